"""Reads a cross table, such as a row a train and a column a destination, as one row for each filled cell."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from specengine.base.diagnostics import Diagnostic, Place, SpecError, stated_twice
from specengine.base.messages import _
from specengine.maths.quantities import CrossTable
from specengine.maths.unit_names import UnitNames
from specengine.spec.tables.cells import Cell, Column, Contents, Line, Renaming
from specengine.spec.tables.header_search import find_header
from specengine.spec.tables.heading_matching import Vocabulary
from specengine.spec.tables.raw_rows import Grid
from specengine.spec.tables.renamings import RenamedVocabulary, faulty_entries
from specengine.spec.tables.table_diagnostics import Problems
from specengine.spec.tables.table_reader import read_table
from specengine.spec.tables.totals import Totals


def read_cross_table(
    form: CrossTable,
    grid: Grid,
    columns: Sequence[Column],
    units: UnitNames,
    *,
    comma_is_decimal: bool = False,
    renamings: Sequence[Renaming] = (),
) -> Contents:
    """A table that has the column `form.headings` is an ordinary one. In the other form, `form.cells` is a total."""
    is_ordinary = any(entry.column == form.headings for entry in renamings)
    is_faulty = any(faulty_entries(renamings, [column.name for column in columns]))
    labels = [] if is_ordinary or is_faulty else _labels(form, grid, RenamedVocabulary(columns, units, renamings))
    if not labels:
        return read_table(grid, columns, units, comma_is_decimal=comma_is_decimal, renamings=renamings)
    cells = next(column for column in columns if column.name == form.cells)._replace(required=False)
    kept = [column for column in columns if column.name not in (form.headings, form.cells)]
    spread = [cells._replace(name=label, aliases=()) for label in labels]
    read = read_table(grid, [*kept, cells, *spread], units, comma_is_decimal=comma_is_decimal, renamings=renamings)
    totals = [name for name in read.headers if name == form.cells or (name in labels and Totals.label([name]))]
    headings = {
        name: Cell(name, place) for name, place in read.headers.items() if name in labels and name not in totals
    }
    lines, doubts, seen = [], list[Diagnostic](), dict[tuple[object, ...], Place]()
    for place, row in read.lines:
        common = {column.name: row[column.name] for column in kept if column.name in row}
        name = tuple(cell.content for cell in common.values())
        if seen.setdefault(name, place) != place:
            doubts.append(stated_twice(name, place, seen[name], _("Keep one of them")).diagnostic)
        filled = {label: row[label] for label in headings if label in row}
        lines += [Line(place, {**common, form.headings: headings[it], form.cells: filled[it]}) for it in filled]
        doubts += _wrong_totals([row[name] for name in totals if name in row], list(filled.values()))
    headers = {column.name: read.headers[column.name] for column in kept if column.name in read.headers}
    headers |= dict.fromkeys((form.headings, form.cells), read.headers.get(labels[0], read.place))
    problems = Problems()
    problems.extend(doubts)
    return Contents(read.place, headers, lines, [*read.diagnostics, *problems.listed()])


def _labels(form: CrossTable, grid: Grid, vocabulary: Vocabulary) -> list[str]:
    """The headings that are labels; none in an ordinary table, or in one whose faults its reader will report."""
    try:
        layout, index, joined = find_header(grid, vocabulary, Problems())
    except SpecError:
        return []
    texts = joined or [text for row in layout.head(index + 1)[index:] for text in layout.texts(row)]
    found = {text: vocabulary.find(text) for text in texts}
    named = {match[0].name for match in found.values() if match}
    if form.headings in named or not named - {form.cells}:
        return []
    return [text for text, match in found.items() if text and not match]


def _wrong_totals(totals: Sequence[Cell], parts: Sequence[Cell]) -> Iterator[Diagnostic]:
    numbers = [cell.content for cell in parts if isinstance(cell.content, Fraction)]
    for total in totals if len(numbers) == len(parts) else ():
        if isinstance(total.content, Fraction) and total.content != sum(numbers):
            message = _("This total is {total}, but its row adds up to {sum}", total=total.content, sum=sum(numbers))
            yield Diagnostic("warning", "totals-row", message, total.place, _("The total was not used: check the row"))
