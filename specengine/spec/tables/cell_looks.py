"""Finds what calamine does not tell of an XLS or ODS sheet: formats, errors, merged cells and hidden rows.

Without these, 15 % would be read as 0.15, and `#DIV/0!` as an empty cell that takes its column's default.
"""

from __future__ import annotations

import io
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.spec.tables.raw_rows import MOST_ROWS_AROUND, Stored, too_many_rows
from specengine.spec.tables.sheets import NO_VALUE, Sheet
from specengine.spec.tables.workbook_parts import BUILT_IN_FORMATS
from specengine.spec.tables.workbook_xml import xml_elements

_BYTES_A_CELL = 32
"""Calamine keeps every cell, empty or not, between a sheet's first and its last."""


class Look(NamedTuple):
    """An XLS cell has a format, and an ODS cell the text that is shown."""

    number_format: str = ""
    shown: str | None = None
    is_time: bool = False
    fault: Stored | None = None


Looks = dict[tuple[int, int], Look]
"""By the row's number and the cell's position. A plain cell has none."""


def xls_looks(data: bytes, file: str) -> Iterator[tuple[Sheet, Looks]]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,  # 1C writes the container loosely.
    )
    formats = [Look(_format(book, style.format_key)) for style in book.xf_list]
    cells = 0
    for source in book.sheets():
        sheet, looks = Sheet(file, source.name, not source.visibility), Looks()
        # Calamine keeps no cells that have only a format, and a sheet may have those to its very end.
        filled = {row: at for row in range(source.nrows) for at, it in enumerate(source.row_values(row)) if it != ""}
        height, width = max(filled, default=0) + 1, max(filled.values(), default=0) + 1
        _check_size(cells := cells + height * width, sheet, height, width)
        sheet.hidden = {row + 1 for row, about in source.rowinfo_map.items() if about.hidden}
        for top, bottom, left, right in source.merged_cells:
            sheet.merge(top + 1, left, bottom - top, right - left)
        for row in range(source.nrows):
            for position, kind in enumerate(source.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    error = xlrd.error_text_from_code.get(source.cell_value(row, position), "#N/A")
                    looks[row + 1, position] = Look(fault=Stored("error", error))
                elif kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    looks[row + 1, position] = formats[source.cell_xf_index(row, position)]
        yield sheet, looks


def _format(book: Any, key: int) -> str:
    own = book.format_map.get(key)
    # xlrd fills in the American forms, with a dollar sign, of the formats that a file does not spell out.
    is_spelt_out = own and own.format_str and own.format_str != _american(key)
    return str(own.format_str) if is_spelt_out else BUILT_IN_FORMATS.get(key, "")


def _american(key: int) -> str | None:
    from xlrd.formatting import std_format_strings

    return std_format_strings.get(key)  # type: ignore[no-any-return]


def ods_looks(content: bytes, file: str) -> list[tuple[Sheet, Looks]]:
    found: list[tuple[Sheet, Looks]] = []
    line = widest = cells_before = cells = 0
    for element in xml_elements(content, ("table",), ("table-row", "dde-links", "shapes")):
        if element.tag == "table":
            found.append((Sheet(file, element.get("name", "")), {}))
            line, widest, cells_before = 1, 0, cells
        elif element.tag == "table-row":
            (sheet, looks), position = found[-1], 0
            lines = range(line, line := line + _count(element, "number-rows-repeated"))
            for cell in element:
                positions = range(position, position := position + _count(cell, "number-columns-repeated"))
                spans = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
                sheet.merge(lines.start, positions.start, *spans)
                if not (len(cell) or any("value" in name or name == "formula" for name in cell.attrib)):
                    continue
                widest = max(widest, position)
                cells = cells_before + widest * lines[-1]
                if len(lines) > limits.TABLE_ROWS + MOST_ROWS_AROUND:
                    raise too_many_rows(sheet.place)
                _check_size(cells, sheet, lines[-1], position)
                if look := _ods_look(cell):
                    looks.update(dict.fromkeys(product(lines, positions), look))
                if element.get("visibility") in ("collapse", "filter"):
                    sheet.hidden.update(lines)
    return found


def _count(element: Element, name: str) -> int:
    count = int(element.get(name, 1))
    if count < 1:
        raise ValueError(count)
    return count


def _ods_look(cell: Element) -> Look | None:
    kind, shown = cell.get("value-type"), " ".join("".join(it.itertext()) for it in cell.iterfind("p"))
    if kind == "error" or ("formula" in cell.attrib and shown.startswith(("#", "Err:")) and "value" not in cell.attrib):
        return Look(fault=Stored("error", shown))
    if kind is None and "formula" in cell.attrib and cell.find("p") is None:
        return Look(fault=NO_VALUE)
    if kind == "percentage":
        return Look("" if shown else "0%", shown or None)
    if kind == "currency" and not shown:
        return Look(f'General "{cell.get("currency", "")}"')
    return Look(shown=shown, is_time=kind in ("time", "date")) if kind not in (None, "string", "boolean") else None


def _check_size(cells: int, sheet: Sheet, line: int, column: int) -> None:
    if cells > (limit := limits.WORKBOOK_UNPACKED_BYTES // _BYTES_A_CELL):
        raise SpecError(
            "limit",
            _("With the empty ones, the workbook has more cells than the limit of {limit}", limit=limit),
            sheet.place._replace(line=line, column=column),
            _("Delete stray cells far from the table, or save the file as XLSX"),
        )
