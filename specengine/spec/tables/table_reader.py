"""Reads a table: finds its header and its data, and turns its cells into typed values."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.maths.unit_names import UnitNames
from specengine.spec.tables.cells import Column, Contents, Line, Renaming
from specengine.spec.tables.column_reader import ColumnReader
from specengine.spec.tables.data_rows import Body
from specengine.spec.tables.header_reader import HeaderReader
from specengine.spec.tables.header_search import find_header
from specengine.spec.tables.heading_matching import Heading, Vocabulary
from specengine.spec.tables.number_cells import NumberReader
from specengine.spec.tables.raw_rows import Grid, Layout, Row, excerpt
from specengine.spec.tables.renamings import RenamedVocabulary, faulty_entries
from specengine.spec.tables.table_diagnostics import Problems


def read_table(
    grid: Grid,
    columns: Sequence[Column],
    units: UnitNames,
    *,
    first_column: Column | None = None,
    comma_is_decimal: bool = False,
    renamings: Sequence[Renaming] = (),
) -> Contents:
    """Read a table. Nothing is raised: every problem is among the diagnostics.

    The leftmost column is `first_column`, if that is given, whatever its heading. `comma_is_decimal` says that the
    spec has shown its comma to be decimal. `renamings` give the table's own headings for some of the columns.
    """
    problems = Problems()
    problems.extend(grid.diagnostics)
    others = [column for column in columns if first_column is None or column.name != first_column.name]
    if faults := list(faulty_entries(renamings, [column.name for column in others])):
        return Contents(grid.place, {}, [], faults)
    try:
        with collector_paused():
            return _read(grid, RenamedVocabulary(others, units, renamings), problems, first_column, comma_is_decimal)
    except SpecError as error:
        problems.extend([error.at(grid.place).diagnostic])
        return Contents(grid.place, {}, [], problems.listed())


@contextmanager
def collector_paused() -> Iterator[None]:
    """A long table is a million small tuples and no cycles: looking for some would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read(
    grid: Grid, vocabulary: RenamedVocabulary, problems: Problems, first_column: Column | None, comma_is_decimal: bool
) -> Contents:
    header = find_header(grid, vocabulary, problems)
    layout = header.layout
    rows = list(layout.rows())
    if not rows:
        names = [column.name for column in vocabulary.columns]
        raise SpecError("empty-table", _("The table is empty"), hint=_("Start with a header: {names}", names=names))
    problems.extend(layout.diagnostics)
    body = Body(header, rows, vocabulary, problems)
    vocabulary.settle(body.texts, partial(layout.cell_place, body.header), problems)
    first = (first_column, body.leftmost()) if first_column else None
    headings = HeaderReader(layout, body.header, body.texts, vocabulary, problems).read(first)
    lines = []
    if headings:
        headings = body.with_units(headings)
        lines = read_lines(layout, body.data(headings), headings, vocabulary, problems, comma_is_decimal)
    return Contents(
        layout.place, {heading.column.name: heading.place for heading in headings}, lines, problems.listed()
    )


def read_lines(
    layout: Layout,
    rows: Sequence[Row],
    headings: Sequence[Heading],
    vocabulary: Vocabulary,
    problems: Problems,
    comma_is_decimal: bool,
) -> list[Line]:
    numbers = NumberReader(vocabulary)
    readers = [ColumnReader(heading, layout, numbers, problems) for heading in headings]
    lines = [tuple.__new__(Line, (layout.row_place(row), {})) for row in rows]
    for heading, reader in zip(headings, readers, strict=True):
        name = heading.column.name
        for (_place, cells), cell in zip(lines, reader.cells(rows), strict=True):
            if cell:
                cells[name] = cell  # type: ignore[index]
    marks = numbers.decimal_marks or ({","} if comma_is_decimal else set())
    for reader in readers:
        for mark, (text, place) in reader.doubtful.items():
            if mark not in marks and (mark == "," or numbers.decimal_marks):
                _doubt(mark, text, place, problems)
    return lines


def _doubt(mark: str, text: str, place: Place, problems: Problems) -> None:
    text = excerpt(text)
    if mark == ",":
        code, message = "doubtful-comma", _("The comma in `{text}` was read as decimal", text=text)
    else:
        code, message = (
            "doubtful-point",
            _("The point in `{text}` was read as decimal, though others are commas", text=text),
        )
    hint = _(
        "Write `{whole}` if it groups thousands, or `{decimal}` if it does not",
        whole=text.replace(mark, ""),
        decimal=text.replace(mark, "." if mark == "," else ","),
    )
    problems.add("warning", code, message, place, hint)
