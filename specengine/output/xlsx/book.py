"""Wraps the workbook being written: its sheets, addresses and styles. Text is always written as text."""

from __future__ import annotations

import io
import re
import textwrap
from collections.abc import Sequence
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from specengine.base.diagnostics import SpecError
from specengine.base.messages import Text, _
from specengine.maths.locale import Locale

ALARM = "⚠"
"""Starts the text of a cell that warns; conditional formats look for it."""
FIRST_ROW = 3
"""A title, the warning line and the headings stand above."""

_ROWS, _LONGEST_NAME, _LONGEST_TEXT = 1_048_576, 31, 32_000
_LINE_HEIGHT, _MOST_LINES = 15, 12
_DAY_ZERO, _FIRST_SOUND_DAY = datetime(1899, 12, 30), datetime(1900, 3, 1)
_CREATED = datetime(2000, 1, 1)  # The same input gives the same bytes.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_BOX = {"border": 1, "border_color": "#BFBFBF", "align": "right"}
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "wrapped": {"text_wrap": True, "align": "left", "indent": 1},
    "faint": {"font_color": "#666666", "text_wrap": True, "align": "left", "indent": 1},
    "remark": {"font_color": "#666666"},
    "title": {"bold": True, "font_size": 14},
    "strong": {"bold": True},
    "alarm": {"bold": True, "font_color": "#C00000"},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3864", "text_wrap": True, "align": "center"},
    "heading": {"bold": True, "bg_color": "#D9E1F2"},
    "link": {"font_color": "#0563C1", "underline": 1, "align": "left", "indent": 1},
    "centred": {"align": "center"},
    "computed": {"align": "right"},
    "input": {**_BOX, "bg_color": "#FFF9CC", "font_color": "#0000CC"},
    "partly": {**_BOX, "bg_color": "#FCE0C0", "font_color": "#0000CC"},
    "frozen": {**_BOX, "bg_color": "#E7E6E6"},
    "fixed": {**_BOX, "bg_color": "#E4DFEC", "italic": True},
}


class Ref(NamedTuple):
    """A cell or, with a `height`, a stretch of a column. It prints with its sheet's name."""

    sheet: str
    row: int
    column: int
    height: int = 1

    def __str__(self) -> str:
        last = f":{xl_rowcol_to_cell(self.row + self.height - 1, self.column)}" if self.height > 1 else ""
        return f"'{self.sheet}'!{xl_rowcol_to_cell(self.row, self.column)}{last}"

    def down(self, rows: int) -> Ref:
        return Ref(self.sheet, self.row + rows, self.column)


class Live(NamedTuple):
    """A formula, without its `=`, and what the engine says that it comes to."""

    formula: str
    result: object
    is_array: bool = False


class Book:
    def __init__(self, locale: Locale, title: str) -> None:
        self.locale = locale
        self._file = io.BytesIO()
        self._workbook = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._workbook.set_properties({"title": _printable(title), "created": _CREATED})
        self._sheets: dict[str, Any] = {}
        self._formats: dict[tuple[str, str, bool], Any] = {}
        self._widths: dict[tuple[str, int], float] = {}
        self._lines: dict[tuple[str, int], int] = {}
        self.summary, self.verdicts, self.inputs, self.calculation = (
            self.add_sheet(name) for name in (_("Summary"), _("Verdicts"), _("Inputs"), _("Calculation"))
        )
        self._auxiliary: Ref | None = None

    def __getitem__(self, sheet: str) -> Any:
        return self._sheets[sheet.casefold()]

    def add_sheet(self, wanted: Text) -> str:
        """The sheet's name: the end of the one wanted, in characters that are safe, and unlike any other."""
        stem = re.sub(r"[^\w. ]|[^\0-\uffff]", "_", self.locale.text(wanted))
        name, number = stem[-_LONGEST_NAME:], 1
        while name.casefold() in self._sheets or name.casefold() == "history":  # Excel keeps that one for itself.
            number += 1
            name = f"{stem} {number}"[-_LONGEST_NAME:]
        sheet = self._sheets[name.casefold()] = self._workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return name

    def put(self, at: Ref, content: object, style: str = "plain", digits: str = "", wrap: bool = False) -> None:
        """`digits` is a number format."""
        if at.row >= _ROWS:
            message = _("The calculation needs more rows than a worksheet has")
            raise SpecError("limit", message, hint=_("Report a part of it with `--only`"))
        sheet, row, column = self[at.sheet], at.row, at.column
        plain = self._plain(content.result if isinstance(content, Live) else content)
        if isinstance(plain, str) and (wrap or _STYLES[style].get("text_wrap")):
            self._fit_row(at, plain, self._widths[at.sheet, column])
        if isinstance(content, Live):
            formula, look = "=" + content.formula.replace(f"'{at.sheet}'!", ""), self._format(style, digits, wrap)
            sheet.write_formula(row, column, f"{{{formula}}}" if content.is_array else formula, look, plain)
        elif isinstance(plain, str):
            self._put_text(sheet, at, plain, self._format(style, "@" * (0 < len(plain) < 256), wrap))
        else:
            write = sheet.write_boolean if isinstance(plain, bool) else sheet.write_number
            write(row, column, plain, self._format(style, digits, wrap))

    def stash(self, what: Text, contents: Sequence[object]) -> Ref:
        """Put these one under another on the auxiliary sheet."""
        if self._auxiliary is None:
            self._auxiliary = Ref(self.add_sheet(_("Auxiliary")), FIRST_ROW, 1)
            self[self._auxiliary.sheet].hide()
            self[self._auxiliary.sheet].set_column(0, 0, 60)
            self[self._auxiliary.sheet].set_column(1, 40, 24)
            self.put(
                Ref(self._auxiliary.sheet, 0, 0), _("Cells that other formulas use. Leave them as they are"), "title"
            )
        start = self._auxiliary
        if start.row + len(contents) >= _ROWS:
            start = Ref(start.sheet, FIRST_ROW, start.column + 2)
        self._auxiliary = start.down(len(contents))
        self.put(start._replace(column=start.column - 1), what, "remark")
        for position, content in enumerate(contents):
            self.put(start.down(position), content)
        return start._replace(height=len(contents))

    def start_sheet(self, sheet: str, title: Text, columns: Sequence[tuple[Text, float]]) -> None:
        """The title, and the headings with their widths."""
        self.put(Ref(sheet, 0, 0), title, "title")
        for column, (heading, width) in enumerate(columns):
            self.set_width(sheet, column, width)
            self.put(Ref(sheet, FIRST_ROW - 1, column), heading, "header")
        self[sheet].freeze_panes(FIRST_ROW, 0)
        self[sheet].repeat_rows(FIRST_ROW - 1)

    def set_width(self, sheet: str, column: int, width: float) -> None:
        self[sheet].set_column(column, column, width)
        self._widths[sheet, column] = width

    def put_across(self, at: Ref, text: Text, columns: int) -> None:
        """Text from this cell to the last of a sheet's columns."""
        self[at.sheet].merge_range(at.row, at.column, at.row, columns - 1, "")
        shown = str(self._plain(text))
        self._put_text(self[at.sheet], at, shown, self._format("wrapped", "", True))
        self._fit_row(at, shown, sum(self._widths[at.sheet, column] for column in range(at.column, columns)))

    def band(self, sheet: str, row: int, text: Text, width: int) -> None:
        for column in range(width):
            self.put(Ref(sheet, row, column), "" if column else text, "heading")

    def link(self, at: Ref, sheet: str, text: Text) -> None:
        self[at.sheet].write_url(at.row, at.column, f"internal:'{sheet}'!A1")
        self.put(at, text, "link")

    def highlight(self, cells: Ref, condition: str, colour: str = "#C00000", struck: bool = False) -> None:
        """`condition` is written for the first of the cells."""
        look = self._workbook.add_format({"font_color": colour, "font_strikeout": struck, "bold": not struck})
        rule = {"type": "formula", "criteria": f"={condition}", "format": look}
        if cells.height > 0:
            self[cells.sheet].conditional_format(
                cells.row, cells.column, cells.row + cells.height - 1, cells.column, rule
            )

    def mark_stale(self, values: Ref, state: Ref, *, by_row: bool = True) -> None:
        """Strike values out while their state, in each row or above the column, is a warning."""
        warns = f'LEFT({xl_rowcol_to_cell(state.row, state.column, not by_row, True)},1)="{ALARM}"'
        self.highlight(values, warns, struck=True)
        self.highlight(state, warns)

    def quoted(self, wording: Text) -> str:
        """Wording of our own, as a string in a formula."""
        return '"' + self.locale.text(wording).replace('"', '""') + '"'

    def finish(self) -> bytes:
        self._workbook.close()
        return self._file.getvalue()

    def _plain(self, content: object) -> str | bool | float:
        if isinstance(content, bool):
            return content
        if isinstance(content, Fraction | int | float):
            return float(content)
        if isinstance(content, datetime) and content >= _FIRST_SOUND_DAY:
            return (content.replace(tzinfo=None) - _DAY_ZERO) / timedelta(days=1)
        text = _printable(self.locale.text(content))
        return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"

    def _fit_row(self, at: Ref, text: str, width: float) -> None:
        """Not every program makes room for wrapped text on opening a file, so the height is reckoned here."""
        letters = int(width * 0.92) - 1
        if len(text) > letters or "\n" in text:
            parts = text[: letters * _MOST_LINES].splitlines()
            lines = min(_MOST_LINES, sum(len(textwrap.wrap(part, letters)) for part in parts))
            if lines > self._lines.get((at.sheet, at.row), 1):
                self._lines[at.sheet, at.row] = lines
                self[at.sheet].set_row(at.row, _LINE_HEIGHT * lines)

    def _put_text(self, sheet: Any, at: Ref, text: str, look: Any) -> None:
        if not text:
            sheet.write_blank(at.row, at.column, None, look)
        elif text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup.
            sheet.write_rich_string(at.row, at.column, text[0], text[1], text[2:], look)
        else:
            sheet.write_string(at.row, at.column, text, look)

    def _format(self, style: str, digits: str, wrap: bool) -> Any:
        if (style, digits, wrap) not in self._formats:
            properties = {"valign": "top", "num_format": digits or "General", "text_wrap": wrap, **_STYLES[style]}
            self._formats[style, digits, wrap] = self._workbook.add_format(properties)
        return self._formats[style, digits, wrap]


def _printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)
