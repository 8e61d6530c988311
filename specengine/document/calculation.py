"""Writes a block's section of an audit: its inputs, steps, tables, checks and charts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from specengine.base.messages import _
from specengine.document.block_charts import figures
from specengine.document.context import Context
from specengine.document.legends import origins
from specengine.document.parts import Code, Link, Paragraph, Part, Spans, TableRow, joined
from specengine.document.repeated_steps import choice
from specengine.document.row_limits import MOST_LISTED
from specengine.document.step_grouping import member_name
from specengine.document.step_plan import PlannedStep, Section
from specengine.document.steps import step_part
from specengine.document.value_tables import matrix_tables, sheet_table
from specengine.document.verdict_tables import check_sentence
from specengine.engine.survey import BlockResults
from specengine.maths.contests import Chosen
from specengine.maths.derivation import step_key
from specengine.maths.origins import Listed
from specengine.maths.values import Value


def section_parts(context: Context, section: Section) -> Iterator[Part]:
    first = section.blocks[0]
    if section.grid:
        message = _(
            "A table makes these blocks, {count} in all. The steps are worked for `{path}`.",
            count=len(section.blocks),
            path=first.path,
        )
        yield Paragraph(context.spans(message), "lead")
    yield from _links(context, first)
    given = [*first.inputs, *(value for value in first.results if value.kind == "stated")]
    if any(value.kind != "default" for value in given):  # The section on defaults lists those again.
        yield from _inputs(context, given)
    yield from _sheets_after(context, section, None)
    for step in section.steps:
        yield step_part(context, step)
        yield from _sheets_after(context, section, step)
    if section.grid:
        yield from sheet_table(context, section.grid, section.title)
    else:
        taken = [value for value in first.results if value.kind != "stated" and not _has_its_own_step(context, value)]
        yield from _other_results(context, taken)
    if len(section.in_detail) < len(section.blocks) and any(
        it.tables or it.kind.of_shape("chart") for it in section.in_detail
    ):
        yield Paragraph(
            context.spans(_("Tables and charts are shown for the first block only; `--full` shows all.")), "note"
        )
    # The summary has every check. Here a block's own conclude its section, and a row's only if it does not hold.
    verdicts = (it for block in section.blocks for it in block.verdicts if it.path == first.path or it.status != "pass")
    rules = [verdict for verdict in verdicts if verdict.kind == "rule"]
    yield from (check_sentence(context, rule) for rule in rules if len(rules) <= MOST_LISTED)
    yield from figures(context, section)


def _has_its_own_step(context: Context, value: Value) -> bool:
    return step_key(value) in context.plan.steps


def _links(context: Context, block: BlockResults) -> Iterator[Part]:
    for name, paths in block.links.items():
        targets = joined(", ", ([Link(path, context.anchors.of_block(path))] for path in paths)) or ["—"]
        yield Paragraph([context.text(block.kind.members[name].about.label), ": ", *targets, "."], "lead")


def _inputs(context: Context, values: Sequence[Value]) -> Iterator[Part]:
    def row(value: Value) -> TableRow:
        name = Code(member_name(value))
        label: Spans = [name] if isinstance(value.about.label, str) else [context.text(value.about.label), " ", name]
        return TableRow([label, context.symbol(value.about), context.amount(value), context.provenance(value)])

    lead = context.pointer(_("The inputs are given in table {number}."))
    yield from context.table(
        lead, _("Inputs"), [_("Quantity"), _("Symbol"), _("Value"), _("Source")], context.rows(values, row)
    )
    yield from matrix_tables(context, values)


def _other_results(context: Context, values: Sequence[Value]) -> Iterator[Part]:
    def item(value: Value) -> Spans:
        source = origins(context, value.origin.items) if isinstance(value.origin, Listed) else context.provenance(value)
        if value.origin.is_step:  # It only copies a value.
            how = (
                context.spans(choice(context, value.origin))
                if isinstance(value.origin, Chosen)
                else context.cite(value.origin.citation)
            )
            source = joined("; ", [context.where(value), how])
        amount = joined(" = ", [context.symbol(value.about), context.amount(value)])
        return [*context.label(value), ": ", *amount, *((" (", *source, ")") if source else ())]

    if values:
        yield Paragraph([context.text(_("Results that need no step of their own:"))], "lead")
        yield context.items([item(value) for value in values])
        yield from matrix_tables(context, values)


def _sheets_after(context: Context, section: Section, step: PlannedStep | None) -> Iterator[Part]:
    for sheet in section.sheets:
        if sheet.table is not None and sheet.last_step(section) is step:
            yield from sheet_table(context, sheet, sheet.table.label)
