"""Reads the sheets of an XLSX file as rows of cells.

Read straight from the XML in one pass. Libraries give a cell's value or its formula but not both, so they cannot tell
a formula that was never calculated from an empty cell; nor do they give merged cells while streaming.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from specengine.base import limits
from specengine.spec.tables.number_formats import stored_iso, stored_number
from specengine.spec.tables.raw_rows import MOST_ROWS_AROUND, Raw, Stored, too_many_rows
from specengine.spec.tables.sheets import NO_VALUE, Sheet
from specengine.spec.tables.workbook_parts import Package, SheetEntry, unescaped
from specengine.spec.tables.workbook_xml import CHUNK, Archive, guarded, local, xml_parser

_MERGE = re.compile(rb"""mergeCell\s[^<>]*?ref=["']([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})""")
_CALCULATED = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*<(?:\w+:)?v\b[^<>/]*>(?!0?</)")


def xlsx_sheets(archive: Archive) -> list[Sheet]:
    package = Package(archive)
    return [_XlsxSheet(package, entry) for entry in package.sheets]


class _XlsxSheet(Sheet):
    def __init__(self, package: Package, entry: SheetEntry) -> None:
        super().__init__(package.name, entry.name, entry.is_visible)
        self._package, self._part = package, entry.part

    def filled_rows(self) -> Iterator[tuple[int, list[Raw]]]:
        with guarded(self._package.name):
            xml = self._package.read(self._part)
            if xml.count(b"</v></c></row>") > limits.TABLE_ROWS + MOST_ROWS_AROUND:
                raise too_many_rows(self.place)
            for first, top, last, bottom in _MERGE.findall(xml):
                left, right = _position(first.decode()), _position(last.decode())
                self.merge(int(top), left, int(bottom) - int(top) + 1, right - left + 1)
            reader = _SheetReader(self._package, self, xml)
            for start in range(0, len(xml) + 1, CHUNK):
                reader.parser.Parse(xml[start : start + CHUNK], start + CHUNK > len(xml))
                yield from reader.finished
                reader.finished.clear()


class _SheetReader:
    def __init__(self, package: Package, sheet: Sheet, xml: bytes) -> None:
        self.finished: list[tuple[int, list[Raw]]] = []
        self.parser = xml_parser()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self._package, self._sheet = package, sheet
        # Programs that write formulas without calculating them store 0 for each, and ask for a calculation on loading.
        self._has_stand_ins = package.awaits_calculation and not _CALCULATED.search(xml)
        self._numbers: dict[tuple[str, str], Stored] = {}
        self._cells: list[Raw] = []
        self._pieces: list[str] = []
        self._inline: list[str] = []
        self._attributes: dict[str, str] = {}
        self._line = self._position = 0
        self._is_phonetic = self._has_formula = self._has_value = False

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self._attributes, self._has_formula, self._has_value = attributes, False, False
        elif tag == "v":
            self.parser.CharacterDataHandler, self._has_value = self._pieces.append, True
        elif tag == "t" and not self._is_phonetic:
            self.parser.CharacterDataHandler, self._has_value = self._inline.append, True
        elif tag == "row":
            self._line, self._position = int(attributes.get("r") or self._line + 1), -1
            if attributes.get("hidden") in ("1", "true"):
                self._sheet.hidden.add(self._line)
        elif tag == "rPh":
            self._is_phonetic = True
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
            if (self._pieces or self._inline or self._has_formula) and (value := self._value()):
                if self._position == len(self._cells) < limits.TABLE_COLUMNS:
                    self._cells.append(value)
                else:
                    self._sheet.put(self._cells, self._line, self._position, value)
        elif tag == "row":
            if self._cells:
                self.finished.append((self._line, self._cells))
                self._cells = []
        elif tag == "rPh":
            self._is_phonetic = False
        elif ":" in tag:
            self._end(local(tag))

    def _value(self) -> Raw:
        written, kind = "".join(self._pieces), self._attributes.get("t", "n")
        self._pieces.clear()
        if self._inline:  # Some programs store the value twice, as a number and as a text.
            if kind == "inlineStr" or not written:
                written, kind = "".join(self._inline), "inlineStr"
            self._inline.clear()
        if self._has_formula and (self._has_stand_ins or not (written or (kind == "str" and self._has_value))):
            return NO_VALUE
        if kind == "n":
            key = (written, self._attributes.get("s", "0"))
            if (number := self._numbers.get(key)) is None:
                number_format = self._package.formats.get(key[1], "")
                number = self._numbers[key] = stored_number(written, number_format, self._package.counts_from_1904)
            return number
        if kind == "b":
            return "TRUE" if written in ("1", "true") else "FALSE"
        if kind == "e":
            return Stored("error", written)
        if kind == "d":
            number_format = self._package.formats.get(self._attributes.get("s", "0"), "")
            return stored_iso(written.strip(), number_format, self._package.counts_from_1904)
        text = self._package.strings[int(written)] if kind == "s" else unescaped(written)
        return "" if text.isspace() else text


@lru_cache(maxsize=1024)
def _position(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1
