"""Writes a block's section of a note, and what a note closes with."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

import attrs

from specengine.base.messages import _
from specengine.base.version import __version__
from specengine.document import caveats
from specengine.document.calculation import figures, last_step
from specengine.document.context import Inline
from specengine.document.note_context import NoteContext
from specengine.document.note_steps import capitalised, note_step, sentence, stated
from specengine.document.parts import Code, Paragraph, Part, Spans, TableRow, joined
from specengine.document.row_limits import MOST_LISTED, MOST_ROWS
from specengine.document.step_grouping import member_name
from specengine.document.step_plan import PlannedStep, Section, Sheet
from specengine.document.value_tables import matrix_tables, sheet_table
from specengine.document.verdict_tables import checks_table, condition_spans, status
from specengine.engine.verdicts import Verdict
from specengine.engine.wording import WORST_FIRST
from specengine.maths.derivation import step_key
from specengine.maths.procedures import Found
from specengine.maths.quantities import Label
from specengine.maths.values import Value

_MOST_INPUTS_IN_A_SENTENCE = 2


def section_parts(context: NoteContext, section: Section) -> Iterator[Part]:
    context.enter(section)
    first = section.blocks[0]
    yield from _inputs(context, section)
    views = [view for sheet in section.sheets for view in _views(sheet)]
    for step in (None, *section.steps):
        yield from [note_step(context, step)] if step else ()
        for view in (it for it in views if last_step(it, section) is step):
            yield from _table(context, view)
    if section.grid:
        yield from sheet_table(context, section.grid, section.title)
    elif rest := [it for it in (*first.headlines, *first.worked_lets) if not _is_shown(context, section, it)]:
        words = joined("; ", (stated(context, it) for it in rest))
        yield sentence([capitalised(words[0]), *words[1:]] if isinstance(words[0], str) else words)
        yield from matrix_tables(context, rest)
    rules = sorted(
        (it for block in section.blocks for it in block.verdicts if it.kind == "rule"), key=_first_of_its_title()
    )
    for _title, alike in groupby(rules, lambda it: it.title):
        yield _check(context, list(alike))
    yield from figures(context, section)
    context.enter(None)


def declarations(context: NoteContext) -> Iterator[Part]:
    """All that qualifies the results, in one place."""
    if doubtful := [it for it in context.verdicts if it.status != "pass" and it.expectation is None]:
        yield from checks_table(context, _("The checks in table {number} fail or were not made."), doubtful)
    yield from caveats.printed_figures(context)
    if warnings := [it for it in context.remarks if it.severity == "warning"]:
        yield Paragraph(context.spans(_("The input gave these warnings:")), "lead")
        yield context.items([context.spans(it.message) for it in warnings[:MOST_ROWS]])
    yield from caveats.assumptions(context)
    formulas, procedures = ([it for it in context.additions if (it[0] == "(") is is_one] for is_one in (True, False))
    if formulas:
        message = _(
            "These formulas come from none of the sources, and are added by specengine: {list}",
            list=Inline(joined(", ", formulas)),
        )
        yield sentence(context.spans(message))
    if procedures:
        message = _("These counts and searches are specengine's own: {list}", list=Inline(joined(", ", procedures)))
        yield sentence(context.spans(message))


def identification(context: NoteContext, digest: str) -> Iterator[Part]:
    yield context.paragraph(
        _(
            "The calculation was made with specengine {version}. It works on unrounded values; figures are rounded "
            "only to be shown. Its audit record has this SHA-256 digest, by which this note can be checked against it:",
            version=__version__,
        )
    )._replace(style="lead")
    yield Paragraph([Code(digest)])


def _first_of_its_title() -> Callable[[Verdict], int]:
    order: dict[object, int] = {}
    return lambda verdict: order.setdefault(verdict.title, len(order))


def _is_shown(context: NoteContext, section: Section, value: Value) -> bool:
    if step_key(value) in context.plan.steps or context.plan.named(context.plan.source(value)) is value:
        return value.origin.is_step or value.kind == "stated"
    return context.standing.get(context.locale.symbol(value.about)) == context.identity(value)


def _inputs(context: NoteContext, section: Section) -> Iterator[Part]:
    """A field is given where a step takes it. Here are the `let`s, and the fields that no step takes."""
    block = section.blocks[0]
    lets = set(map(block.scope.path_of, block.scope.lets))

    def is_listed(value: Value) -> bool:
        if context.plan.source(value).origin.is_step and value.path not in lets:
            return False
        is_described = not isinstance(value.about.label, str) or bool(context.locale.symbol(value.about))
        return (value.path in lets and is_described) or id(context.plan.source(value)) not in context.plan.taken

    def row(value: Value) -> TableRow:
        label = [capitalised(context.text(context.wording(value.about)))]
        source = context.plan.source(value)
        before = context.amount(source) if source.magnitude != value.magnitude and source.origin.is_step else []
        return TableRow(
            [label, context.symbol(value.about), joined(" = ", [before, context.amount(value)]), context.where(value)]
        )

    values = [it for it in block.inputs if is_listed(it)]
    words = [stated(context, it) for it in values]  # Either way, their symbols are explained here.
    if len(values) > _MOST_INPUTS_IN_A_SENTENCE:
        header = [_("Quantity"), _("Symbol"), _("Value"), _("Source")]
        yield from context.table(
            _("The inputs are given in table {number}."), _("Inputs"), header, context.rows(values, row)
        )
    elif values:
        yield sentence(context.spans(_("It takes: {values}", values=Inline(joined("; ", words)))))
    yield from matrix_tables(context, block.inputs)


def _views(sheet: Sheet) -> Iterator[Sheet]:
    """A table's given columns come before the steps that use them, and those that are worked out come after."""
    table = sheet.table
    assert table is not None
    worked = [
        name
        for name in table.results
        if name in sheet.columns
        and not all(
            name in row and row[name].written and not row[name].origin.is_step for row in sheet.rows[:MOST_ROWS]
        )
    ]
    if table.is_computed or not worked:
        yield sheet
        return

    def is_working(step: PlannedStep) -> bool:
        return isinstance(step.values[0].origin, Found) or member_name(step.values[0]) in worked

    given = {name: about for name, about in sheet.columns.items() if name not in worked}
    yield attrs.evolve(sheet, columns=given, steps=[it for it in sheet.steps if not is_working(it)])
    steps = [it for it in sheet.steps if is_working(it)]
    if any(it.is_in_a_sheet or isinstance(it.values[0].origin, Found) for it in steps):
        names = [*[name for name, about in given.items() if isinstance(about, Label)][:1], *worked]
        results = table._replace(label=_("{title}: results", title=table.label), is_computed=True)
        yield attrs.evolve(sheet, columns={name: sheet.columns[name] for name in names}, steps=steps, table=results)


def _table(context: NoteContext, view: Sheet) -> Iterator[Part]:
    assert view.table is not None
    label = view.table.label
    yield from sheet_table(context, view, capitalised(label.replace("_", " ")) if isinstance(label, str) else label)
    for name, about in view.columns.items():
        if symbol := context.locale.symbol(about):
            context.meanings[symbol] = context.text(context.wording(about))
            context.standing.pop(symbol, None)
        context.cells.update(id(row[name].root) for row in view.rows[:MOST_ROWS] if name in row)


def _check(context: NoteContext, verdicts: Sequence[Verdict]) -> Paragraph:
    """One rule, for a block or for all its rows; the worst come first."""
    ordered = sorted(verdicts, key=lambda it: WORST_FIRST.index(it.status))
    worst = [it for it in ordered if it.status == ordered[0].status]
    details: list[Spans] = [
        context.spans(it.reason) if it.condition is None else condition_spans(context, it.condition, margins=False)
        for it in worst[:MOST_LISTED]
    ]
    message = _(
        "The condition «{title}»{cited}: {details} — {status}",
        title=worst[0].title,
        cited=Inline(context.cited(worst[0].citation)),
        details=Inline(joined("; ", [*details, ["…"] * (len(worst) > MOST_LISTED)])),
        status=status(context, worst[0]),
    )
    return sentence(context.spans(message))
