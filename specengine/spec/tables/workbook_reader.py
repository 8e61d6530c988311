"""Reads the sheets of an XLSX file as rows of cells.

Read straight from the XML in one pass. Libraries give a cell's value or its formula but not both, so they cannot tell
a formula that was never calculated from an empty cell; nor do they give merged cells while streaming.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError, suggestion
from specengine.base.messages import _
from specengine.spec.tables.number_formats import stored_number
from specengine.spec.tables.raw_rows import (
    MOST_ROWS_AROUND,
    Layout,
    Raw,
    Row,
    Stored,
    tidy,
    too_many_columns,
    too_many_rows,
)
from specengine.spec.tables.workbook_parts import Package, SheetEntry, local, unescaped, xml_parser

_CHUNK = 1 << 15
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})""")
_CALCULATED = re.compile(rb"(?:</f>|<f [^<>]*/>)<v>(?!0?</v>)")
_NO_VALUE = Stored("formula", "=")


def sheet_layouts(data: bytes, name: str, sheet: str | None) -> list[Layout]:
    """The named sheet, or else all that are visible."""
    package = Package(data, name)
    if sheet is None:
        entries = [entry for entry in package.sheets if entry.is_visible] or package.sheets
    else:
        entries = [entry for entry in package.sheets if entry.name == sheet] or [
            entry for entry in package.sheets if tidy(entry.name).casefold() == tidy(sheet).casefold()
        ]
        if not entries:
            message = _("`{name}` has no sheet `{sheet}`", name=name, sheet=sheet)
            raise SpecError("unknown-sheet", message, hint=suggestion(sheet, [entry.name for entry in package.sheets]))
    return [_Sheet(package, entry) for entry in entries]


class _Sheet(Layout):
    def __init__(self, package: Package, entry: SheetEntry) -> None:
        super().__init__(Place(package.name, sheet=entry.name))
        self._package, self._part = package, entry.part

    def rows(self) -> Iterator[Row]:
        with self._package.guarded():
            xml = self._package.read(self._part)
            if xml.count(b"</v></c></row>") > limits.TABLE_ROWS + MOST_ROWS_AROUND:
                raise too_many_rows(self.place)
            reader = _SheetReader(self._package, self.place, xml)
            for start in range(0, len(xml) + 1, _CHUNK):
                reader.parser.Parse(xml[start : start + _CHUNK], start + _CHUNK > len(xml))
                yield from reader.finished
                reader.finished.clear()
        self.diagnostics = [_hidden(self.place, reader.hidden)] if reader.hidden else []

    def cell_place(self, row: Row, index: int) -> Place:
        return tuple.__new__(Place, (self.place.file, row.line, index + 1, 1, self.place.sheet))

    def row_place(self, row: Row) -> Place:
        return tuple.__new__(Place, (self.place.file, row.line, 1, len(row.cells), self.place.sheet))


class _SheetReader:
    def __init__(self, package: Package, place: Place, xml: bytes) -> None:
        self.finished: list[Row] = []
        self.hidden: list[int] = []
        self.parser = xml_parser()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self._package, self._place = package, place
        # Programs that write formulas without calculating them store 0 for each, and ask for a calculation on loading.
        self._has_stand_ins = package.awaits_calculation and not _CALCULATED.search(xml)
        self._merge_ends = {
            (int(top), _position(letters.decode())): int(bottom)
            for letters, top, bottom in _MERGE.findall(xml)
            if top != bottom
        }
        self._merges: dict[int, tuple[int, Stored]] = {}
        self._numbers: dict[tuple[str, str], Stored] = {}
        self._cells: list[Raw] = []
        self._pieces: list[str] = []
        self._attributes: dict[str, str] = {}
        self._line = self._position = self._count = 0
        self._is_hidden = self._has_formula = self._has_value = False

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self._attributes, self._has_formula, self._has_value = attributes, False, False
        elif tag == "v" or tag == "t":
            self.parser.CharacterDataHandler, self._has_value = self._pieces.append, True
        elif tag == "row":
            self._line, self._position = int(attributes.get("r") or self._line + 1), -1
            self._is_hidden = attributes.get("hidden") in ("1", "true")
        elif tag == "f":
            self._has_formula = True
        elif ":" in tag:
            self._start(local(tag), attributes)

    def _end(self, tag: str) -> None:
        if tag == "v" or tag == "t":
            self.parser.CharacterDataHandler = None
        elif tag == "c":
            reference = self._attributes.get("r")
            self._position = _position(reference.rstrip("0123456789")) if reference else self._position + 1
            if (self._pieces or self._has_formula) and (value := self._value()):
                self._put(self._position, value)
        elif tag == "row":
            if self._cells:
                self._finish_row()
        elif ":" in tag:
            self._end(local(tag))

    def _value(self) -> Raw:
        written, kind = "".join(self._pieces), self._attributes.get("t", "n")
        self._pieces.clear()
        if self._has_formula and (self._has_stand_ins or not (written or (kind == "str" and self._has_value))):
            return _NO_VALUE
        if kind == "n":
            key = (written, self._attributes.get("s", "0"))
            if key not in self._numbers:
                number_format = self._package.formats.get(key[1], "")
                self._numbers[key] = stored_number(written, number_format, self._package.counts_from_1904)
            return self._numbers[key]
        if kind == "b":
            return "TRUE" if written in ("1", "true") else "FALSE"
        if kind in ("e", "d"):
            return Stored("error" if kind == "e" else "date", written.replace("T", " "))
        text = self._package.strings[int(written)] if kind == "s" else unescaped(written)
        return "" if text.isspace() else text

    def _put(self, position: int, value: Raw) -> None:
        cells = self._cells
        if position >= limits.TABLE_COLUMNS:
            raise too_many_columns(self._place._replace(line=self._line, column=position + 1))
        if position == len(cells):
            cells.append(value)
        else:
            cells.extend([""] * (position + 1 - len(cells)))
            cells[position] = value

    def _finish_row(self) -> None:
        self._count += 1
        if self._count > limits.TABLE_ROWS + MOST_ROWS_AROUND:
            raise too_many_rows(self._place)
        if self._merge_ends:
            self._spread_merges()
        if self._is_hidden:
            self.hidden.append(self._line)
        self.finished.append(tuple.__new__(Row, (self._line, tuple(self._cells), 1)))
        self._cells.clear()

    def _spread_merges(self) -> None:
        """A cell merged down a column is stored in its first row alone, and stands for the others too."""
        self._merges = {position: merge for position, merge in self._merges.items() if merge[0] >= self._line}
        for position, (_bottom, value) in self._merges.items():
            self._put(position, value)
        for position, raw in enumerate(self._cells):
            if raw and (bottom := self._merge_ends.get((self._line, position))):
                is_sound = isinstance(raw, str) or raw.kind in ("number", "time")
                text = raw if isinstance(raw, str) else raw.text
                self._merges[position] = (
                    bottom,
                    raw if isinstance(raw, Stored) and not is_sound else Stored("merged", text),
                )


@lru_cache(maxsize=1024)
def _position(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _hidden(place: Place, lines: list[int]) -> Diagnostic:
    return Diagnostic(
        "warning",
        "hidden-rows",
        _("Rows that are hidden or filtered out were read too: {count}", count=len(lines)),
        place._replace(line=lines[0]),
        _("Show them, and delete those that do not belong"),
    )
