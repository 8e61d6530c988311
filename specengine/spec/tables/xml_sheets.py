"""Reads Excel's "XML Spreadsheet 2003", which many programs export under the name `.xls`."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from specengine.spec.tables.number_formats import stored_iso, stored_number
from specengine.spec.tables.raw_rows import Raw, Stored
from specengine.spec.tables.sheets import NO_VALUE, Sheet
from specengine.spec.tables.workbook_xml import guarded, xml_elements

_NAMED_FORMATS = {
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "yyyy-mm-dd"),
    **dict.fromkeys(("Medium Time", "Short Time"), "h:mm"),
    **dict.fromkeys(("General Number", "Scientific", "Yes/No", "True/False", "On/Off"), ""),
    **dict.fromkeys(("Standard", "Currency"), "#,##0.00"),
    "Euro Currency": "#,##0.00 €",
    "Long Time": "h:mm:ss",
    "Fixed": "0.00",
    "Percent": "0.00%",
}
_OPENING, _WHOLE = ("Worksheet", "Table", "Column", "Date1904"), ("Style", "Row", "WorksheetOptions")
_MOST_COLUMNS = 16_384


def xml_sheets(text: str, file: str) -> list[Sheet]:
    reader = _Reader(file)
    with guarded(file):
        for element in xml_elements(text.lstrip(), _OPENING, _WHOLE):
            reader.take(element)
    return reader.sheets


class _Reader:
    def __init__(self, file: str) -> None:
        self.sheets: list[Sheet] = []
        self._file, self._counts_from_1904 = file, False
        self._formats: dict[str | None, str] = {}
        self._column_styles: dict[int, str | None] = {}
        self._table_style: str | None = None
        self._line = self._column = 0

    def take(self, element: Element) -> None:
        match element.tag:
            case "Date1904":
                self._counts_from_1904 = True
            case "Style":
                own = element.find("NumberFormat")
                code = self._formats.get(element.get("Parent"), "") if own is None else own.get("Format", "")
                self._formats[element.get("ID", "")] = _NAMED_FORMATS.get(code, code)
            case "Worksheet":
                self.sheets.append(Sheet(self._file, element.get("Name", "")))
                self._line, self._column, self._column_styles = 0, 0, {}
            case "WorksheetOptions":
                self.sheets[-1].is_visible = "Hidden" not in element.findtext("Visible", "")
            case "Table":
                self._table_style = element.get("StyleID")
            case "Column":
                first = _index(element, self._column)
                self._column = min(first + int(element.get("Span", 0)), _MOST_COLUMNS)
                self._column_styles |= dict.fromkeys(range(first, self._column + 1), element.get("StyleID"))
            case "Row":
                self._row(element, self.sheets[-1])

    def _row(self, row: Element, sheet: Sheet) -> None:
        line, column = _index(row, self._line), 0
        if row.get("Hidden") == "1":
            sheet.hidden.add(line)
        for cell in row.iterfind("Cell"):
            column, across = _index(cell, column), max(0, int(cell.get("MergeAcross", 0)))
            style = cell.get("StyleID") or row.get("StyleID") or self._column_styles.get(column) or self._table_style
            sheet.add(line, column - 1, self._value(cell, self._formats.get(style or "Default", "")))
            sheet.merge(line, column - 1, int(cell.get("MergeDown", 0)) + 1, across + 1)
            column += across
        self._line = line + int(row.get("Span", 0))

    def _value(self, cell: Element, number_format: str) -> Raw:
        data = cell.find("Data")
        kind, text = ("", "") if data is None else (data.get("Type"), "".join(data.itertext()))
        if not text.strip():
            return NO_VALUE if cell.get("Formula") and kind != "String" else ""
        if kind == "Number":
            try:
                return stored_number(text, number_format, self._counts_from_1904)
            except ValueError:  # Exports call anything in a column of numbers a number.
                return text
        if kind == "DateTime":
            return stored_iso(text.strip(), number_format, self._counts_from_1904)
        if kind == "Boolean":
            return "TRUE" if text.strip().lower() in ("1", "true") else "FALSE"
        return Stored("error", text) if kind == "Error" else text


def _index(element: Element, previous: int) -> int:
    index = int(element.get("Index", previous + 1))
    if index <= max(previous, 0):
        raise ValueError(index)
    return index
