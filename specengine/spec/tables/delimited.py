"""Splits CSV and TSV into cells. The `csv` module is not used, as it cannot tell where in the file a cell stands."""

from __future__ import annotations

import re
from collections.abc import Iterator

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _
from specengine.spec.tables.raw_rows import (
    MOST_ROWS_AROUND,
    Layout,
    Row,
    TextLayout,
    far_cell,
    too_many_columns,
    too_many_rows,
)

_SEPARATORS = "\t;,|"
_DECLARATION = re.compile(r'\s*"?sep=([^\n"])"?[ \t;,]*(?:\n|$)', re.IGNORECASE)


def delimited_layouts(text: str, name: str) -> list[Layout]:
    """The ways to split the text, likeliest first: a comma also turns up in numbers and headings."""
    if declared := _DECLARATION.match(text):
        return [_Delimited(name, text, declared[1], declared.end())]
    present = [separator for separator in _SEPARATORS if separator in text]
    # An absent separator leaves the lines whole: a single column, which may have decimal commas.
    absent = [separator for separator in _SEPARATORS if separator not in present]
    return [_Delimited(name, text, separator, 0) for separator in present + absent[:1]]


class _Delimited(TextLayout):
    separator: str

    def __init__(self, name: str, text: str, separator: str, start: int) -> None:
        super().__init__(Place(name))
        self.separator, self._text, self._start = separator, text, start
        mark = re.escape(separator)
        padding = rf"[^\S\n{mark}]*+"
        self._cell = re.compile(rf'{padding}"(?:[^"]++|"")*+"{padding}(?=[{mark}\n]|\Z)|[^{mark}\n]*+')
        self._has_content = re.compile(rf'[^\s{mark}"\u200b]').search

    def rows(self) -> Iterator[Row]:
        text, separator, position = self._text, self.separator, self._start
        number, count = text.count("\n", 0, position) + 1, 0
        self.diagnostics.clear()
        while content := self._has_content(text, position):
            start = text.rfind("\n", position, content.start()) + 1
            if start:
                number, position = number + text.count("\n", position, start), start
            end = text.find("\n", position)
            line = text[position:end] if end >= 0 else text[position:]
            if '"' in line:
                cells, end = self._quoted_cells(position, number)
                if end > position + len(line):
                    self._check_swallowed(cells, number)
            else:
                cells, end = line.split(separator, limits.TABLE_COLUMNS), position + len(line)
            if len(cells) > limits.TABLE_COLUMNS and self._has_content(cells.pop()):
                if self._has_content(cells[-1]):
                    raise too_many_columns(Place(self.place.file, number))
                self.diagnostics.append(far_cell(Place(self.place.file, number)))
            count += 1
            if count > limits.TABLE_ROWS + MOST_ROWS_AROUND:
                raise too_many_rows(self.place)
            yield tuple.__new__(Row, (number, tuple(cells), 1))
            number, position = number + 1 + text.count("\n", position, end), end + 1

    def _quoted_cells(self, position: int, number: int) -> tuple[list[str], int]:
        """One row's cells and where it ends. Whatever lies past the last column allowed comes as one more cell."""
        text, cells = self._text, list[str]()
        while len(cells) < limits.TABLE_COLUMNS and (match := self._cell.match(text, position)):
            cell, position = match[0], match.end()
            if cell.lstrip().startswith('"') and cell.count('"') % 2:
                raise SpecError(
                    "bad-row",
                    _("A quote opens in this row and does not close"),
                    Place(self.place.file, number),
                    _('Close the quote; inside a quoted cell a quote is doubled: `""`'),
                )
            cells.append(cell)
            if not text.startswith(self.separator, position):
                return cells, position
            position += 1
        end = text.find("\n", position) % (len(text) + 1)
        return [*cells, text[position:end]], end

    def _check_swallowed(self, cells: list[str], number: int) -> None:
        """Two stray quotes, such as ditto marks, make one cell of all the rows between them."""
        mark = re.escape(self.separator) + "(?! )" * (self.separator == ",")  # A comma and a space are prose.
        lines = self.separator.join(cells).replace(",\n", ", \n").split("\n")[:50]
        are_whole_rows = len(cells) > 1 and all(len(re.findall(mark, line)) == len(cells) - 1 for line in lines if line)
        figures = rf"\n(?:[^\n]*{mark})?[0-9][0-9.,: ]*{mark}" + rf"|{mark} *[0-9][0-9.,: ]*\n" * (
            self.separator != ","
        )
        if are_whole_rows or any("\n" in cell and re.search(figures, cell[:1000]) for cell in cells):
            message = _("A quoted cell runs on from this row over lines that look like other rows")
            hint = _('Close the quote; inside a quoted cell a quote is doubled: `""`')
            self.diagnostics.append(Diagnostic("warning", "bad-row", message, Place(self.place.file, number), hint))

    def unquoted(self, text: str) -> str:
        if '"' not in text:
            return text
        text = text.strip()
        if len(text) > 1 and text[0] == text[-1] == '"' and '"' not in text[1:-1].replace('""', ""):
            text = text[1:-1].replace('""', '"')
        guarded = re.fullmatch(r'="([^"]*)"', text)  # How exports keep Excel from dropping leading zeros.
        return guarded[1] if guarded else text
