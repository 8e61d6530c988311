"""The sections that qualify a report: what was assumed, what disagrees with a printed figure, and what is missing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from specengine.base.diagnostics import SEVERITIES, Diagnostic
from specengine.base.messages import Message, Text, _
from specengine.document import verdict_tables
from specengine.document.context import Context
from specengine.document.parts import Amount, Code, Emphasis, Items, Paragraph, Part, Spans, Strong, TableRow, joined
from specengine.document.row_limits import MOST_LISTED
from specengine.document.step_grouping import member_name
from specengine.document.step_plan import has_values
from specengine.engine.survey import BlockResults
from specengine.engine.verdicts import Verdict
from specengine.maths.origins import Constant
from specengine.maths.values import Value
from specengine.plugin.kinds import Kind
from specengine.plugin.sources import OWN


def assumptions(context: Context) -> Iterator[Part]:
    blocks = [it for it in context.blocks if has_values(it) or not context.document.is_note]
    said: set[Text] = set()
    for kind in dict.fromkeys(block.kind for block in blocks):
        if new := [text for text in kind.assumptions if text not in said and _applies(context, kind, text)]:
            said.update(new)
            context.kind_in_hand = kind
            title, items = Strong(context.text(kind.label)), [context.spans(text) for text in new]
            if context.document.is_note:
                yield Paragraph(joined(" ", [[Emphasis(f"{title.text}.")], *items]))
            else:
                yield from (Paragraph([title], "lead"), Items(items))
    context.kind_in_hand = None
    named = [value for block in blocks for value in _named_values(block)]
    for value in named:
        if type(value.origin) is Constant:
            context.anchors.of(value)
    yield from _constants(context)
    yield from _stated(context, [value for value in named if value.written and value.written.stated])


def printed_figures(context: Context) -> Iterator[Part]:
    compared = [verdict for verdict in context.verdicts if verdict.expectation is not None]
    header = [_("Quantity"), _("Computed"), _("Printed")]
    if differing := [verdict for verdict in compared if verdict.status != "pass"]:
        lead = context.pointer(_("The discrepancies are given in table {number}."))
        rows = context.rows(differing, lambda it: TableRow([*_figures(context, it), _why(context, it)]))
        yield from context.table(lead, _("Discrepancies with printed figures"), [*header, _("Outcome")], rows)
    if agreeing := [verdict for verdict in compared if verdict.status == "pass"]:
        lead = context.pointer(_("The results that agree with their printed figures are given in table {number}."))
        rows = context.rows(agreeing, lambda it: TableRow(_figures(context, it)))
        yield from context.table(lead, _("Results that agree with printed figures"), header, rows)


def gaps(context: Context) -> Iterator[Part]:
    absent = [(block, *entry) for block in context.document.blocks for entry in _absent(block)]
    skipped = [verdict for verdict in context.document.verdicts if verdict.status == "skipped"]
    if not absent and not skipped:
        yield context.paragraph(_("Every result was computed, and every check was made."))
    if absent:
        lead = context.pointer(_("The results that were not computed are given in table {number}."))
        rows = context.rows(absent, lambda entry: _absent_row(context, *entry))
        yield from context.table(lead, _("Results not computed"), [_("Quantity"), _("Reason")], rows)
    if skipped:
        yield from verdict_tables.checks_table(
            context, context.pointer(_("The checks that were not made are given in table {number}.")), skipped
        )
    if remarks := context.remarks:
        lead = context.pointer(_("Warnings and notes about the input are given in table {number}."))
        rows = context.rows(sorted(remarks, key=lambda it: it.severity == "note"), lambda it: _remark(context, it))
        yield from context.table(lead, _("Warnings and notes"), [_("Remark"), _("Place")], rows)


def _applies(context: Context, kind: Kind, assumption: Text) -> bool:
    """A note leaves out one that is about `members` which no block of its kind has."""
    words = assumption.template if isinstance(assumption, Message) else str(assumption)
    named = set(words.split("`")[1::2]) & set(kind.members)
    blocks = (it for it in context.results.blocks if it.kind is kind)
    had = ({*map(member_name, (*it.inputs, *it.results, *(table.as_value for table in it.tables)))} for it in blocks)
    return not context.document.is_note or any(named <= names for names in had)


def _named_values(block: BlockResults) -> Iterator[Value]:
    yield from (*block.inputs, *block.results)
    for table in block.tables:
        names = [it.name for it in table.columns if it.methods or (it.default and it.default.magnitude is not None)]
        yield from (row[name] for name in names for row in table.rows if name in row)


def _constants(context: Context) -> Iterator[Part]:
    rows = []
    for anchor, values in list(context.anchors.constants.values()):
        value = next(iter(values.values()))
        assert isinstance(value.origin, Constant)
        used = context.users(anchor, (_without_row(it.path) for it in values.values() if it.path))
        source: Spans = joined(
            ", ", [[context.text(_("default"))] * value.origin.is_default, context.cite(value.origin.citation)]
        )
        label = joined(" ", [[context.text(context.wording(value.about))], context.symbol(value.about)])
        amount = context.signed(context.locale.amount(value))
        if context.document.is_note:
            amount = "".join(it.text if isinstance(it, Amount) else str(it) for it in context.amount(value))
            source = context.cite(value.origin.citation) or source or [context.text(OWN.name)]
        if value.origin.table is not None:
            label, amount = [context.text(value.origin.table)], context.text(_("table"))
            used = context.users(anchor, ((it.path or "").rpartition("[")[0] for it in values.values()))
        rows.append(TableRow([label, [amount], source, used or ["—"]], anchor))
    if rows:
        lead = _("Table {number} gives the values that come from the methods, not from the spec.")
        yield from context.table(
            lead, _("Defaults and constants"), [_("Quantity"), _("Value"), _("Source"), _("Used for")], rows
        )


def _without_row(path: str) -> str:
    table, bracket, rest = path.rpartition("[")
    number, _bracket, column = rest.partition("]")
    return table + column if bracket and number.isdigit() else path


def _stated(context: Context, values: Sequence[Value]) -> Iterator[Part]:
    if values:
        lead = _("The results in table {number} are stated in the spec, and are used as they are.")
        rows = context.rows(
            values, lambda it: TableRow([context.label(it), context.amount(it), context.provenance(it)])
        )
        yield from context.table(lead, _("Stated values"), [_("Quantity"), _("Value"), _("Source")], rows)


def _figures(context: Context, verdict: Verdict) -> list[Spans]:
    expectation = verdict.expectation
    assert expectation is not None
    actual = Amount(context.signed(context.text(expectation.actual_as_printed)), context.anchors.of(expectation.actual))
    figure = Amount(context.signed(context.text(expectation.figure)), context.anchors.of_place(verdict.place))
    printed: Spans = [figure]
    if expectation.tolerance is not None:
        printed = [*printed, " ± ", context.text(expectation.tolerance)]
    if (written := expectation.printed.written) and written.source:
        printed = [*printed, f" ({written.source})"]
    return [verdict_tables.title(context, verdict), [actual], printed]


def _why(context: Context, verdict: Verdict) -> Spans:
    assert verdict.expectation is not None
    why, status = verdict.expectation.disputed, verdict_tables.status(context, verdict)
    if why is not None and verdict.status == "fail":
        return context.spans(_("{detail}: they agree, so it is no longer disputed", detail=status))
    return [status] if why is None else [status, f": {why}"]


def _absent(block: BlockResults) -> Iterable[tuple[Text, list[str]]]:
    """Results of one block that lack the same thing, together."""
    alike: dict[Text, list[str]] = {}
    for path, lack in block.not_computed.items():
        alike.setdefault(lack.within(block.path).explanation, []).append(path)
    return alike.items()


def _absent_row(context: Context, block: BlockResults, reason: Text, paths: list[str]) -> TableRow:
    def named(path: str) -> Spans:
        member = block.kind.members.get(path.removeprefix(f"{block.path}."))
        label = member.about.label if member else _column_label(block, path)
        return joined(" ", [[context.text(label)] * bool(label), [Code(path)]])

    more = [context.text(_("… and {count} more", count=len(paths) - 3 * MOST_LISTED))] * (len(paths) > 3 * MOST_LISTED)
    return TableRow([joined("; ", [*map(named, paths[: 3 * MOST_LISTED]), more]), context.spans(reason)])


def _column_label(block: BlockResults, path: str) -> Text:
    columns = ((f"{table.path}.{it.name}", it.about.label) for table in block.tables for it in table.columns)
    return dict(columns).get(_without_row(path), "")


def _remark(context: Context, diagnostic: Diagnostic) -> TableRow:
    place = diagnostic.place
    severity = Strong(
        context.text(SEVERITIES[diagnostic.severity]), "doubt" if diagnostic.severity == "warning" else "plain"
    )
    # A place in a plugin's code is a path on this machine, and would make the report differ from one to the next.
    where: Spans = [context.place(place)] if place and context.anchors.of_file(place.file) else ["—"]
    return TableRow([[severity, ": ", *context.spans(diagnostic.message)], where])
