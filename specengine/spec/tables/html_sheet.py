"""Reads the tables of a web page, which many programs export under the name `.xls`, as Excel does: as one sheet."""

from __future__ import annotations

import re
from html.parser import HTMLParser
from pathlib import PurePath

from specengine.base import limits
from specengine.spec.tables.number_formats import stored_as_shown
from specengine.spec.tables.raw_rows import MOST_ROWS_AROUND, Raw, too_many_rows
from specengine.spec.tables.sheets import Sheet
from specengine.spec.tables.workbook_xml import guarded

_DATE_OR_TIME = re.compile(r"[0-9]:[0-9]|[0-9][-./ ](?:[0-9]{1,2}|[^\W\d_]{3,9}\.?)[-./ ][0-9]{2}(?:[0-9]{2})?\b")
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_WIDEST_SPAN = 1000


def html_sheet(text: str, file: str) -> Sheet | None:
    """None if the page has no table."""
    page = _Page(Sheet(file, PurePath(file).stem))
    with guarded(file):
        try:
            page.feed(text)
            page.close()
        except AssertionError as error:  # How the parser refuses a mangled declaration.
            raise ValueError from error
        if page.open_tables:  # Cut short, so rows may be missing.
            raise EOFError
    return page.sheet if page.line else None


class _Page(HTMLParser):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet, self.line, self.open_tables = sheet, 0, 0
        self._position = 0
        self._is_in_row = False
        self._cell: dict[str, str | None] | None = None
        self._pieces: list[str] = []
        self._covered_until: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._close_cell()
        if tag == "table":
            self.open_tables += 1
            self._is_in_row, self._covered_until = False, {}
        elif tag == "tr":
            self._open_row(dict(attrs))
        elif tag in ("td", "th"):
            if not self._is_in_row:
                self._open_row({})
            self._cell = dict(attrs)
        elif tag in ("br", "p", "div", "li"):
            self._pieces.append(" ")
        elif tag == "sup":  # Or a footnote's mark would become a digit of its number.
            self._pieces.append("^")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._close_cell()
            self._is_in_row &= tag in ("td", "th")
        if tag in ("table", "html"):
            self.open_tables = max(0, self.open_tables - 1) if tag == "table" else 0
            self.line += bool(self.line)

    def handle_data(self, data: str) -> None:
        if self._cell is not None and self.cdata_elem not in ("script", "style"):
            self._pieces.append(data)

    def _open_row(self, attributes: dict[str, str | None]) -> None:
        self.line, self._position, self._is_in_row = self.line + 1, 0, True
        if self.line > 2 * (limits.TABLE_ROWS + MOST_ROWS_AROUND):
            raise too_many_rows(self.sheet.place)
        if "hidden" in attributes or _HIDDEN.search(attributes.get("style") or ""):
            self.sheet.hidden.add(self.line)

    def _close_cell(self) -> None:
        cell, text, self._cell, self._pieces = self._cell, "".join(self._pieces), None, []
        if cell is None:
            return
        while self._covered_until.get(self._position, 0) > self.line:
            self._position += 1
        height, width = _span(cell.get("rowspan")), min(_span(cell.get("colspan")), _WIDEST_SPAN)
        self.sheet.add(self.line, self._position, _value(text, cell.get("x:num") or cell.get("sdval")))
        self.sheet.merge(self.line, self._position, height, width)
        if height > 1:
            end = min(self._position + width, limits.TABLE_COLUMNS)
            self._covered_until |= dict.fromkeys(range(self._position, end), self.line + height)
        self._position += width


def _span(written: str | None) -> int:
    digits = re.match(r"\s*([0-9]{1,7})", written or "")
    return max(1, int(digits[1])) if digits else 1


def _value(shown: str, number: str | None) -> Raw:
    """Excel and LibreOffice keep the exact number beside the rounded text."""
    if number and re.fullmatch(r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,2})?", number):
        is_word = number in ("0", "1") and re.match(r"\s*(?:#\w|Err:|[^\W\d]+\s*$)", shown)  # An error, or TRUE.
        if not is_word and not _DATE_OR_TIME.search(shown):
            return stored_as_shown(float(number), shown)
    return shown
