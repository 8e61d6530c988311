"""Writes a block's section of a note."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from specengine.base.messages import Text, _
from specengine.document.block_charts import figures
from specengine.document.note_context import NoteContext
from specengine.document.note_procedures import procedure_step
from specengine.document.note_steps import since, value_step, values_table
from specengine.document.note_tables import view_table, views_of
from specengine.document.parts import Grid, Paragraph, Part, Spans, joined
from specengine.document.phrasing import Inline, capitalised, sentence
from specengine.document.repeated_steps import repeats
from specengine.document.row_limits import MOST_LISTED
from specengine.document.step_grouping import member_name, telling_reasons
from specengine.document.step_plan import PlannedStep, Section, let_paths
from specengine.document.value_tables import matrix_tables, sheet_table
from specengine.document.verdict_tables import condition_spans, status
from specengine.engine.verdicts import Verdict
from specengine.engine.wording import WORST_FIRST
from specengine.maths.derivation import step_key
from specengine.maths.procedures import Found
from specengine.maths.values import Value

_MOST_INPUTS_IN_A_SENTENCE = 2


def section_parts(context: NoteContext, section: Section) -> Iterator[Part]:
    context.enter(section)
    yield from _run_together(context, _section(context, section))
    context.enter(None)


def has_content(context: NoteContext, section: Section) -> bool:
    """A block whose values are only passed on has nothing to show."""
    blocks = (it for it in section.blocks if it.verdicts or it.tables)
    return bool(section.steps or section.grid or any(blocks) or _results(section) or _listed(context, section))


def _section(context: NoteContext, section: Section) -> Iterator[Part]:
    yield from _inputs(context, section)
    views = [view for sheet in section.sheets for view in views_of(sheet)]
    for step in (None, *section.steps):
        yield from _step(context, step) if step else ()
        for view in (it for it in views if it.last_step(section) is step):
            yield from view_table(context, view)
    if section.grid:
        yield from sheet_table(context, section.grid, section.title)
    elif rest := [it for it in _results(section) if not _is_shown(context, it)]:
        opening, *words = joined("; ", ([*context.introduced(it), *since(context, it)] for it in rest))
        yield sentence([capitalised(opening) if isinstance(opening, str) else opening, *words])
        yield from matrix_tables(context, rest)
    rules: dict[Text, list[Verdict]] = {}
    for rule in (it for block in section.blocks for it in block.verdicts if it.kind == "rule"):
        rules.setdefault(rule.title, []).append(rule)
    yield from (_check(context, alike) for alike in rules.values())
    yield from figures(context, section)


def _step(context: NoteContext, step: PlannedStep) -> Iterator[Part]:
    value = step.values[0]
    origin = value.origin
    first, *rest = (
        procedure_step(context, value, origin.procedure) if isinstance(origin, Found) else value_step(context, value)
    )
    assert isinstance(first, Paragraph)
    yield from (first._replace(anchor=context.anchors.of_step(step)), *rest)
    is_left_to_its_table = step.is_in_a_sheet and not context.document.full  # Its numbers may first appear there.
    yield from repeats(context, step) if len(step.values) > 1 and not is_left_to_its_table else ()


def _run_together(context: NoteContext, parts: Iterable[Part]) -> list[Part]:
    """The sentence that names a table ends the paragraph before it. A long table goes to the appendix."""
    kept: list[Part] = []
    for part in parts:
        match part, kept[-2:]:
            case Grid(), [Paragraph(style="text") as before, Paragraph(style="lead", anchor="") as lead]:
                kept[-2:] = [before._replace(spans=[*before.spans, " ", *lead.spans], style="lead")]
        if isinstance(part, Grid) and part.anchor in context.appendix:
            context.appendix[part.anchor] = part
            if kept and isinstance(last := kept[-1], Paragraph):
                where = [" ", context.text(_("Long tables are in appendix A."))] * context.is_new("appendix")
                kept[-1] = last._replace(spans=[*last.spans, *where], style="text")
        else:
            kept.append(part)
    return kept


def _results(section: Section) -> list[Value]:
    """With the `let`s that a condition picks a label for."""
    block = section.blocks[0]
    return [*block.headlines, *block.worked_lets, *filter(telling_reasons, block.inputs)]


def _is_shown(context: NoteContext, value: Value) -> bool:
    """Whether the section has given a result already."""
    if value.origin.is_step and (
        step_key(value) in context.plan.steps or context.plan.named(context.plan.source(value)) is value
    ):
        return True
    return (value.kind == "stated" and not value.origin.is_step) or context.standing.get(
        context.locale.symbol(value.about)
    ) == context.identity(value)


def _listed(context: NoteContext, section: Section) -> list[Value]:
    """A field is given where a step takes it. These are the other fields, the `let`s and the stated results."""
    block = section.blocks[0]
    lets = let_paths(block)

    def is_listed(value: Value) -> bool:
        source = context.plan.source(value)
        if value.path in lets and (not isinstance(value.about.label, str) or context.locale.symbol(value.about)):
            return True
        return not source.origin.is_step and id(source) not in context.plan.taken

    stated = (it for it in block.results if it.kind == "stated" and not it.origin.is_step)
    in_a_grid = section.grid.columns if section.grid else ()
    values = (*filter(is_listed, block.inputs), *stated)
    return [it for it in values if member_name(it) not in in_a_grid and not telling_reasons(it)]


def _inputs(context: NoteContext, section: Section) -> Iterator[Part]:
    values = _listed(context, section)
    if len(values) > _MOST_INPUTS_IN_A_SENTENCE:
        yield from values_table(context, _("Inputs"), values)
    elif values:
        yield sentence(
            context.spans(_("We take: {values}", values=Inline(joined("; ", map(context.introduced, values)))))
        )
    yield from matrix_tables(context, section.blocks[0].inputs)


def _detail(context: NoteContext, verdict: Verdict) -> Spans:
    """Nothing for a rule that only asks for the flag of the same name."""
    if verdict.condition is None:
        return context.spans(verdict.reason)
    flags = (context.text(it.about.label) for it in verdict.values if isinstance(it.magnitude, bool))
    return [] if context.text(verdict.title) in flags else condition_spans(context, verdict.condition, margins=False)


def _check(context: NoteContext, verdicts: Sequence[Verdict]) -> Paragraph:
    """One rule, for a block or for all its rows. If it does not hold for all, the worst are shown."""
    worst = min((it.status for it in verdicts), key=WORST_FIRST.index)
    shown = [it for it in verdicts if it.status == worst]
    details = joined("; ", [*(_detail(context, it) for it in shown[:MOST_LISTED]), ["…"] * (len(shown) > MOST_LISTED)])
    message = _(
        "The condition «{title}»{cited}{details} — {status}",
        title=shown[0].title,
        cited=Inline(context.cited(shown[0].citation)),
        details=Inline(details and [": ", *details]),
        status=status(context, shown[0]),
    )
    return sentence(context.spans(message))
