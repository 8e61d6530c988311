"""A table before its columns are known: rows of cells as they were written or stored."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _

MOST_ROWS_AROUND = 100
"""Title, header and totals rows, which the limit on rows leaves out."""
_INVISIBLE = re.compile("[\u00ad\u200b\u200c\u200e\u200f\u202a-\u202e\u2060\ufeff]")


class Stored(NamedTuple):
    """A workbook cell that is more than text. `text` writes its value: a date in ISO form, a share with `%`."""

    kind: Literal["number", "date", "time", "error", "formula", "merged"]
    text: str
    suffix: str = ""
    """What the format of a number writes beside it: perhaps its unit."""
    is_grouped: bool = False
    shown: str = ""
    """A number as its format displays it, if it has one."""
    scale: int | None = 0
    """The power of ten by which the format divides a number; None if it makes the digits look like something else."""


Raw = str | Stored


class Row(NamedTuple):
    """In a text file the cells keep their padding and quotes, so `start`, the first one's column, locates them all."""

    line: int
    cells: Sequence[Raw]
    start: int = 1


class Layout:
    """One way to take a source as rows: a text split at one separator, or one sheet of a workbook."""

    separator: str | None = None
    is_inline = False

    def __init__(self, place: Place) -> None:
        self.place = place
        self.diagnostics: list[Diagnostic] = []
        self.merges: dict[tuple[int, int], tuple[int, int]] = {}
        """The height and width of each merged cell, by its row's number and its position."""

    def merged_width(self, line: int, position: int) -> int:
        return self.merges.get((line, position), (1, 1))[1]

    def head(self, count: int) -> Sequence[Row]:
        """The first rows, as far as they can be read: enough to look for the header."""
        head: list[Row] = []
        try:
            for row in self.rows():
                head.append(row)
                if len(head) == count:
                    break
        except SpecError:
            pass  # If this layout is chosen, reading it in full reports the error.
        return head

    def rows(self) -> Iterator[Row]:
        """The rows that hold anything."""
        raise NotImplementedError

    def unquoted(self, text: str) -> str:
        return text

    def text(self, raw: Raw) -> str:
        """What a cell says, without quotes, padding or invisible characters."""
        return tidy(self.unquoted(raw)) if isinstance(raw, str) else tidy(raw.text)

    def texts(self, row: Row) -> list[str]:
        return [self.text(raw) for raw in row.cells]

    def cell_place(self, row: Row, index: int) -> Place:
        raise NotImplementedError

    def row_place(self, row: Row) -> Place:
        raise NotImplementedError


class TextLayout(Layout):
    """Rows of a text, whose cells are one character apart."""

    def cell_place(self, row: Row, index: int) -> Place:
        line, start = row.line, row.start
        cells: Sequence[str] = row.cells  # type: ignore[assignment]
        if index:
            before = " ".join(cells[:index])
            if "\n" in before:
                line, start = line + before.count("\n"), len(before) - before.rfind("\n") + 1
            else:
                start += len(before) + 1
        cell = cells[index] if index < len(cells) else ""
        shown = cell.strip()
        if shown != cell:
            start += cell.find(shown)
        return tuple.__new__(Place, (self.place.file, line, start, _first_line_length(shown), None))

    def row_place(self, row: Row) -> Place:
        text = " ".join(row.cells)  # type: ignore[arg-type]
        return tuple.__new__(Place, (self.place.file, row.line, row.start, _first_line_length(text), None))


class Grid(NamedTuple):
    """A table's source. Of its layouts, the reader takes the one whose header fits the columns that it wants."""

    place: Place
    layouts: Sequence[Layout]
    diagnostics: Sequence[Diagnostic] = ()


def tidy(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def excerpt(text: str) -> str:
    """As much of a cell as a message quotes."""
    return text if len(text) <= 60 else text[:59] + "…"


def too_many_rows(place: Place) -> SpecError:
    return SpecError(
        "limit",
        _("The table has more rows than the limit of {limit}", limit=limits.TABLE_ROWS),
        place,
        _("Split it into smaller files"),
    )


def too_many_columns(place: Place) -> SpecError:
    return SpecError(
        "limit",
        _("The table has more columns than the limit of {limit}", limit=limits.TABLE_COLUMNS),
        place,
        _("Remove the columns that are not needed"),
    )


def far_cell(place: Place) -> Diagnostic:
    message = _("Cells to the right of column {limit} were not read", limit=limits.TABLE_COLUMNS)
    return Diagnostic("warning", "unknown-column", message, place, _("Remove them, or move them next to the table"))


def _first_line_length(text: str) -> int:
    return (text.index("\n") if "\n" in text else len(text)) or 1
