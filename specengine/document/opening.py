"""A report's cover and its summary. An audit opens with the summary, and a note concludes with it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import attrs

from specengine.base.messages import Message, _
from specengine.document.context import Context
from specengine.document.legends import in_words
from specengine.document.parts import (
    Code,
    Cover,
    Link,
    Paragraph,
    Part,
    Spans,
    Strong,
    TableRow,
    Tone,
    joined,
)
from specengine.document.phrasing import capitalised
from specengine.document.step_grouping import member_name
from specengine.document.step_plan import Section
from specengine.document.value_tables import sheet_table
from specengine.document.verdict_tables import checks_table
from specengine.engine.document_details import Details
from specengine.engine.results import overall
from specengine.engine.survey import BlockResults
from specengine.maths.values import Value
from specengine.plugin.core_blocks import Train

_MOST_BLOCKS_LISTED = 6


def cover(context: Context) -> Cover:
    results, text, only = context.results, context.text, context.document.only
    is_note = context.document.is_note
    station, title = _("Station «{name}»", name=results.station), (context.document.details or Details()).title
    facts = [station] * bool(title) + [_("Calculated from `{file}`", file=results.spec.files.main)] * (not is_note)
    facts += [_("Scenario: {name}", name=results.scenario)] * (results.scenario is not None)
    facts += [_("Set: {settings}", settings=Code("; ".join(results.settings)))] * bool(results.settings)
    facts += [_("An extract: only `{paths}` and what that rests on", paths=only)] * bool(only)
    return Cover(
        text(_("Calculation note") if is_note else _("Calculation report")),
        title or text(station),
        _outcome(context),
        [context.spans(fact) for fact in facts],
        [text(_("Calculated by")), text(_("Checked by"))],
        text(_("Contents")),
    )


def summary(context: Context) -> Iterator[Part]:
    verdicts = context.document.verdicts
    if shown := [it for it in verdicts if it.kind == "rule" or it.status in ("fail", "skipped")]:
        yield from checks_table(context, context.pointer(_("The checks are given in table {number}.")), shown)
    yield from _headlines(context)
    if pointers := list(_pointers(context)):
        yield Paragraph([context.text(_("Read these results together with the following:"))], "lead")
        yield context.items(pointers)


def conclusion(context: Context) -> Iterator[Part]:
    """A note's summary, which comes after its calculation."""
    yield from _headlines(context)
    if rules := [it for it in context.verdicts if it.kind == "rule"]:
        held = sum(it.status == "pass" for it in rules)
        yield context.paragraph(
            _("All the conditions that were checked hold.")
            if held == len(rules)
            else _(
                "Of the conditions checked, {count} of {all} hold; the next section lists the others.",
                count=held,
                all=len(rules),
            )
        )


def _outcome(context: Context) -> Strong:
    results = context.results
    has_doubts = any(verdict.status != "pass" for verdict in results.verdicts)
    tone: Tone = "bad" if not results.ok else "doubt" if has_doubts else "good" if results.verdicts else "plain"
    if context.document.is_note and tone in ("good", "plain"):  # Its conclusion says so.
        return Strong("")
    if context.document.only:
        return Strong(context.text(_("For the whole station, {outcome}", outcome=overall(results))), tone)
    return Strong(context.text(_("Outcome: {outcome}", outcome=overall(results))), tone)


def _leading(context: Context, block: BlockResults) -> list[Value]:
    """A block's headline results, and what its `let`s work out."""
    if context.document.is_note and block.kind.cls is Train and not context.document.only:
        return block.worked_lets  # A train's size is data, and no finding.
    return [*block.headlines, *(() if context.document.only else block.worked_lets)]


def _headlines(context: Context) -> Iterator[Part]:
    def row(entry: Spans | Value) -> TableRow:
        if not isinstance(entry, Value):
            return TableRow([entry], is_heading=True)
        words = context.text(context.wording(entry.about))
        label = [capitalised(words) if context.document.is_note else words]
        amount = context.marked(in_words(context, entry, context.amount(entry)), entry)
        return TableRow(
            [label, context.symbol(entry.about), amount, [] if context.document.is_note else context.where(entry)]
        )

    entries: list[Spans | Value] = []
    latest: Link | None = None
    long_ones = [it for it in context.plan.sections if it.grid and len(it.blocks) > _MOST_BLOCKS_LISTED]
    for section in (it for it in context.plan.sections if it not in long_ones):
        for block in section.blocks:
            if values := _leading(context, block):
                is_its_own = block.path and (section.grid or section.anchor.startswith("b"))
                title = context.outline.title(block, alone=True) if is_its_own or not section.title else section.title
                heading = Link(context.text(title), section.anchor)
                entries += [*[[heading]] * (heading != latest), *values]
                latest = heading
    if entries:
        lead, header = (
            context.pointer(_("The main results are given in table {number}.")),
            [_("Quantity"), _("Symbol"), _("Value"), _("Source")],
        )
        yield from context.table(lead, _("Main results"), header, context.rows(entries, row))
    for section in long_ones:
        yield from _headline_grid(context, section)


def _headline_grid(context: Context, section: Section) -> Iterator[Part]:
    assert section.grid is not None
    columns = {member_name(value): value.about for block in section.blocks for value in _leading(context, block)}
    if columns:
        yield from sheet_table(context, attrs.evolve(section.grid, columns=columns, steps=[]), section.title)


def _pointers(context: Context) -> Iterator[Spans]:
    """What qualifies the results, each with the way to its section."""
    blocks = context.document.blocks
    statuses = Counter(verdict.status for verdict in context.document.verdicts)
    stated = sum(value.kind == "stated" for block in blocks for value in block.results)
    warnings = sum(diagnostic.severity == "warning" for diagnostic in context.remarks)
    counts: list[tuple[Message, int, str]] = [
        (_("results that are stated, not computed"), stated, "assumptions"),
        (_("printed figures that are disputed"), statuses["disputed"], "figures"),
        (_("results that were not computed"), sum(len(block.not_computed) for block in blocks), "gaps"),
        (_("warnings about the input"), warnings, "gaps"),
    ]
    for what, count, anchor in counts:
        if count:
            yield joined(": ", [[Link(context.text(what), anchor)], [str(count)]])
