"""Writes rows of values as a table of a report: a block's own table, or the blocks that one table makes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from specengine.base.messages import Message, Text, _
from specengine.document.column_widths import columns_by_page
from specengine.document.context import Context
from specengine.document.parts import Amount, Grid, Link, Paragraph, Part, Span, Spans, TableRow, joined
from specengine.document.phrasing import Inline, matrix_size
from specengine.document.row_limits import MOST_ROWS, MOST_TERMS
from specengine.document.step_plan import Sheet
from specengine.maths.locale import is_percentage
from specengine.maths.numbers import show
from specengine.maths.quantities import About, Choice, Moment
from specengine.maths.values import Value

_WIDEST_MATRIX = 16
_MOST_TRACED = 4
_MOST_COLUMNS_IN_WORDS = 4


def sheet_table(context: Context, sheet: Sheet, title: Text) -> Iterator[Part]:
    shown = [sheet.rows[at] for at in sheet.shown if at is not None]
    samples = {name: value for row in reversed(shown) for name, value in row.items()}
    key = next((name for name in sheet.columns if _names_the_rows(sheet, name)), None)
    columns = {name: about for name, about in sheet.columns.items() if name in samples and name != key}
    brief = len(columns) > _MOST_COLUMNS_IN_WORDS

    def row(at: int) -> TableRow:
        cells = sheet.rows[at]
        name: Span = Amount(sheet.names[at], context.anchors.of(cells[key])) if key else sheet.names[at]
        if key and isinstance(cells[key].about, Choice):
            (name,) = context.magnitude(cells[key])
        values = (value_cell(context, cells.get(column), samples[column], sheet.table is None) for column in columns)
        return TableRow([[name], *values])

    if not sheet.rows:
        yield context.paragraph(_("{title}: no rows.", title=title))
        return
    first = context.wording(sheet.columns[key]) if key else _("No.") if sheet.table else _("Name")
    header = [first, *(Inline(heading(context, about, samples[name], brief)) for name, about in columns.items())]
    numeric = [at for at, name in enumerate(columns, start=1) if isinstance(samples[name].magnitude, Fraction)]
    explained = [
        [*symbol, f" — {context.meaning(about)}"]
        for about in columns.values()
        if brief and _is_labelled(context, about) and (symbol := context.symbol(about))
    ]
    note = joined(". ", [joined("; ", explained), *_remarks(context, sheet)])
    rows = context.rows(range(len(sheet.rows)), row, is_data=True)
    for part in wide_table(
        context, _lead(context, sheet, title), title, header, rows, numeric, [*note, "."] if note else ()
    ):
        if isinstance(part, Grid) and sheet.table:
            context.tables.setdefault(sheet.table.path, context.numbering.latest["table"])
        yield part


def wide_table(
    context: Context,
    lead: Message | None,
    title: Text,
    header: Sequence[object],
    rows: Sequence[TableRow],
    numeric: Sequence[int],
    note: Spans = (),
) -> Iterator[Part]:
    """A table with too many columns for a page comes in parts, each with the first column."""
    headings = [context.spans(heading) for heading in header]
    parts = (
        [range(len(header))] if context.document.is_linear else columns_by_page(headings, rows, context.document.page)
    )
    count = len(parts)
    for part, kept in enumerate(parts):
        name = _("{title} (part {part} of {count})", title=title, part=part + 1, count=count) if count > 1 else title
        yield from context.table(
            context.pointer(_("{title}: see table {number}.", title=name)) if part else lead,
            name,
            [header[at] for at in kept],
            [TableRow([it.cells[at] for at in kept if at < len(it.cells)], "" if part else it.anchor) for it in rows],
            [position for position, at in enumerate(kept) if at in numeric],
            note if part == count - 1 else (),
        )


def matrix_tables(context: Context, values: Sequence[Value]) -> Iterator[Part]:
    """A table for each of these that is a matrix, unless it is too large for a reader to use."""
    for value in values:
        size = matrix_size(value)
        if size is None:
            continue
        if max(size) > _WIDEST_MATRIX and not context.document.full:
            yield Paragraph(
                context.spans(_("{title}: too large to show here; `--full` shows it.", title=value.about.label)), "note"
            )
            continue
        rows = [
            TableRow([[str(at)], *map(context.magnitude, row.items)]) for at, row in enumerate(value.items, start=1)
        ]
        title = (
            _("{label}, {unit}", label=value.about.label, unit=value.unit) if value.unit.factors else value.about.label
        )
        header = [_("No."), *range(1, size[1] + 1)]
        lead = context.pointer(_("{title}: see table {number}.", title=value.about.label))
        yield from wide_table(context, lead, title, header, rows, range(1, len(header)))


def heading(context: Context, about: About, sample: Value | None, brief: bool, as_put_in: bool = False) -> Spans:
    """A column's heading: its label unless it is to be brief, its symbol and its unit."""
    symbol = context.symbol(about)
    label = [] if symbol and (brief or not _is_labelled(context, about)) else [context.text(context.wording(about))]
    if sample is not None and is_percentage(sample) and not as_put_in:
        return joined(", ", [joined(" ", [label, symbol]), ["%"]])
    is_a_clock = isinstance(about, Moment) and about.daily
    unit = [context.locale.unit(sample.unit)] if sample is not None and sample.unit.factors and not is_a_clock else []
    return joined(", ", [joined(" ", [label, symbol]), unit])


def _is_labelled(context: Context, about: About) -> bool:
    return bool(context.wording(about)) if context.document.is_note else about.label != about.name


def _names_the_rows(sheet: Sheet, column: str) -> bool:
    rows = ((sheet.rows[at], sheet.names[at]) for at in sheet.shown if at is not None)
    return sheet.table is not None and all(column in row and row[column].magnitude == name for row, name in rows)


def value_cell(context: Context, value: Value | None, sample: Value, is_a_block: bool = False) -> Spans:
    """A value under the heading that was made for `sample`."""
    if value is None:
        return ["—"]
    if value.unit != sample.unit or is_percentage(value) != is_percentage(sample):
        spans = context.amount(value)
    elif is_percentage(value):
        spans = [Amount(context.signed(context.locale.number(show(value.number * 100))), context.anchors.of(value))]
    else:
        spans = context.magnitude(value)
    return context.marked(spans, value) if is_a_block or value.kind == "stated" else spans


def _lead(context: Context, sheet: Sheet, title: Text) -> Message | None:
    repeated = [step for step in sheet.steps if step.is_in_a_sheet]
    steps = Inline(joined(", ", ([Link(str(it.number), context.anchors.of_step(it))] for it in repeated)))
    if len(repeated) > 1:
        return _("Steps {steps} are repeated for each row; table {number} gives the results.", steps=steps)
    if repeated:
        return _("Step {steps} is repeated for each row; table {number} gives the results.", steps=steps)
    return context.pointer(_("{title}: see table {number}.", title=title))


def _sources_in_a_note(context: Context, sheet: Sheet) -> Iterator[Spans]:
    """The table's source, and where the cells are worked out that come from other sections."""
    cells = [it for row in sheet.rows[:MOST_ROWS] for name, it in row.items() if name in sheet.columns]
    found: dict[tuple[Span, ...], dict[Value, Spans]] = {}
    for cell in (it for it in cells if context.plan.source(it).origin.is_step and context.where(it)):
        found.setdefault(tuple(context.where(cell)), {})[cell.root] = context.amount(cell)
    many: Spans = [context.text(_("Values that are worked out elsewhere"))]
    worded: list[Spans] = [
        [*(joined(context.locale.separator, amounts.values()) if len(amounts) <= _MOST_TRACED else many), " — ", *where]
        for where, amounts in found.items()
    ]
    if sheet.table and not sheet.table.is_computed:
        norms = (context.where(it) for it in cells[:1] if it.kind == "default")
        if cited := context.source_of(sheet.table.as_value) or next(norms, ()):
            yield [context.text(_("Source")), ": ", *cited]
    yield joined("; ", worded[:MOST_TERMS])


def _remarks(context: Context, sheet: Sheet) -> Iterator[Spans]:
    """Where the rows come from, and what was taken for granted in reading them."""
    if context.document.is_note:
        yield from _sources_in_a_note(context, sheet)
    if sheet.table is None or context.document.is_note:
        return
    first, last = (
        next((cell.place for cell in row.values() if cell.place), None) for row in (sheet.rows[0], sheet.rows[-1])
    )
    origin = context.spans(_("Computed as `{path}`", path=sheet.table.path))
    if not sheet.table.is_computed:
        origin = [context.text(_("Source")), ": ", *context.where(sheet.table.as_value)]
        cited = (cell.origin.citation for cell in sheet.rows[0].values() if cell.kind == "default")
        if sheet.table.as_value.written is None and (citation := next(cited, None)):
            origin = [context.text(_("Source")), ": ", *context.cite(citation)]
    if first and last and not sheet.table.is_computed:
        lines = dict.fromkeys(place._replace(column=1, length=1) for place in (first, last))
        ends = joined(" … ", ([context.place(line)] for line in lines))
        origin = [context.text(_("Source")), ": ", *ends]
    written = sheet.table.as_value.written
    yield (
        [*origin, ", ", *context.spans(_("source: {source}", source=written.source))]
        if written and written.source
        else origin
    )
    assumed = [name for name, cell in sheet.rows[0].items() if cell.written and cell.written.assumed_unit]
    for name in assumed:
        yield context.spans(
            _("The column `{name}` names no unit; {unit} is assumed", name=name, unit=sheet.rows[0][name].unit)
        )
