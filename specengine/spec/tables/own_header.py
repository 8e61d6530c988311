"""Finds the header of a table whose columns are not known beforehand: the fullest row of words above the data."""

from __future__ import annotations

import re
from collections.abc import Sequence
from statistics import median_high, mode

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.units import Unit
from specengine.spec.tables.cells import Column, Renaming
from specengine.spec.tables.header_search import HEADER_WITHIN, Header, settle_sheet
from specengine.spec.tables.header_tiers import joined_tiers
from specengine.spec.tables.heading_matching import LONGEST_HEADING, Vocabulary, suffixed
from specengine.spec.tables.raw_rows import Grid, Layout, Row
from specengine.spec.tables.renamings import heading_match
from specengine.spec.tables.table_diagnostics import Problems

_DATUM = re.compile(r"[-+−]?[.,]?[0-9][0-9 .,:/TeE+-]*")


class OpenVocabulary(Vocabulary):
    """Knows no column, and so takes any unit for any."""

    def is_unit(self, text: str, column: Column | None = None) -> bool:
        try:
            self.unit(text)
        except SpecError:
            return False
        return True

    def is_torn_off(self, cell: str) -> bool:
        return cell.startswith(" ") and bool(cell.strip()) and self.is_unit(cell)

    def would_change(self, column: Column, unit: Unit) -> bool:
        return column.kind == "number"


def find_own_header(grid: Grid, vocabulary: Vocabulary, renamings: Sequence[Renaming], problems: Problems) -> Header:
    first = grid.layouts[0]
    if first.is_inline:
        rows = first.head(1)
        if not rows or all(_DATUM.fullmatch(text) for text in first.texts(rows[0]) if text):
            raise _no_header(grid)
        return Header(first, 0)
    searches = [_Search(layout, vocabulary, renamings) for layout in grid.layouts]
    if first.place.sheet is None:
        split = next(filter(_Search.is_split, searches), None)  # The separators come likeliest first.
        found = [split] if split else list(filter(_Search.is_one_column, searches))
    else:
        found = [search for search in searches if search.header and search.below()]
        found = found or [search for search in searches if search.header]
    if not found:
        raise _no_header(grid)
    most = max(search.named for search in found)
    headers = [search.header for search in found if search.header and search.named == most]
    if first.place.sheet is not None and len(searches) > 1:
        settle_sheet(headers, problems)
    return headers[0]


def _no_header(grid: Grid) -> SpecError:
    if not list(grid.layouts[0].rows()):  # If the rows cannot be read, this raises the reason.
        return SpecError("empty-table", _("The table is empty"), hint=_("Start with a row of headings"))
    hint = _(
        "Start with a row of headings. If some of them are numbers, name one: `with {example}`",
        example='{ y2025 = "2025" }',
    )
    return SpecError("missing-column", _("The table seems to have no header"), hint=hint)


class _Search:
    """The likeliest header of one layout. `named` counts the entries of `with` that it has."""

    def __init__(self, layout: Layout, vocabulary: Vocabulary, renamings: Sequence[Renaming]) -> None:
        self._layout, self._vocabulary = layout, vocabulary
        self._rows = layout.head(HEADER_WITHIN)
        self._filled = [[text for text in layout.texts(row) if text] for row in self._rows]
        self.header: Header | None = None
        self.named = 0
        options = [self._at(index) for index in range(len(self._rows))]
        counts = [
            sum(any(heading_match(entry, text, vocabulary) for text in self._headings(option)) for entry in renamings)
            for option in options
        ]
        likely = self._likeliest(options) if options else None
        if any(counts) and (likely is None or counts[likely.row_index] < max(counts)):
            likely = options[counts.index(max(counts))]
        if likely:
            self.header, self.named = likely, counts[likely.row_index]

    def below(self) -> Sequence[Row]:
        return self._rows[self.header.row_index + 1 :] if self.header else ()

    def is_split(self) -> bool:
        """Whether the separator makes columns of both the header and the data."""
        if self.header is None:
            return False
        cells, below = self._rows[self.header.row_index].cells, self.below()
        if len(cells) < 2 or 2 * sum(len(row.cells) > 1 for row in below) < len(below):
            return False
        is_spaced = any(str(cell).startswith(" ") for row in below for cell in row.cells[1:])
        torn = [at for at, cell in enumerate(cells) if at and self._vocabulary.is_torn_off(str(cell))]
        if self._layout.separator != "," or is_spaced or not torn or not below:
            return True
        if len(cells) == 2 and any(len(row.cells) == 1 for row in below):
            return False
        if max(len(row.cells) for row in below) >= len(cells):
            raise SpecError(
                "unknown-column",
                _("The comma before the unit `{unit}` splits its heading in two", unit=str(cells[torn[0]]).strip()),
                self._layout.cell_place(self._rows[self.header.row_index], torn[0]),
                _("Put the unit in brackets: `length (m)`. If it is a column's name, remove the space before it"),
            )
        return True

    def is_one_column(self) -> bool:
        if self.header is None or any(len(row.cells) > 1 for row in self._rows[self.header.row_index :]):
            return False
        return not re.search(r"[;\t|]|,(?! )", str(self._rows[self.header.row_index].cells[0]))

    def _at(self, index: int) -> Header:
        pair = self._rows[index : index + 2]
        joined = joined_tiers(self._layout, pair[0], pair[1], self._vocabulary) if len(pair) == 2 else None
        return Header(self._layout, index, joined)

    def _headings(self, option: Header) -> list[str]:
        return list(filter(None, option.joined or self._filled[option.row_index]))

    def _likeliest(self, options: Sequence[Header]) -> Header | None:
        usual = median_high(map(len, self._filled[len(self._filled) // 2 :]))
        candidates: list[Header] = []
        has_data = False
        for option, texts in zip(options, self._filled, strict=True):
            figures = [bool(_DATUM.fullmatch(text)) for text in texts]
            if not any(figures) or (not figures[0] and not has_data and self._heads_figures(option.row_index)):
                candidates += [option] if 2 * len(self._headings(option)) > usual else []
            if any(figures) and len(texts) >= usual and option not in candidates and not texts[0].endswith(":"):
                if candidates:
                    return max(candidates, key=self._rank)
                has_data = True
        # Where the data is words too, only its place tells the header.
        commonest = mode(map(len, self._filled[::-1]))
        full = (it for it in candidates if len(self._headings(it)) >= commonest and self._headings(it)[0][-1] != ":")
        return None if has_data else next(full, candidates[0] if candidates else None)

    def _heads_figures(self, index: int) -> bool:
        """In a two-way table, such as `wagons; 10; 20` over numbers, only the first heading is a word."""
        below = self._filled[index + 1 : index + 3]
        return bool(below) and all(len(it) == len(self._filled[index]) and _DATUM.fullmatch(it[0]) for it in below)

    def _rank(self, option: Header) -> tuple[int, bool, bool, bool]:
        """Of rows as full, a title has a colon, no units, or a blank row under it."""
        headings, (row, below) = self._headings(option), self._rows[option.row_index : option.row_index + 2]
        suffixes = (suffix for heading in headings for _name, suffix in suffixed(heading[:LONGEST_HEADING]))
        has_units = any(map(self._vocabulary.is_unit, suffixes))
        return len(headings), not headings[0].endswith(":"), has_units, below.line == row.line + 1
