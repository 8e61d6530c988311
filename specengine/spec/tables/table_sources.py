"""Opens a table where it is kept: in the spec itself, in a CSV or TSV file, or in a workbook."""

from __future__ import annotations

import re
from pathlib import Path

from specengine.base import limits
from specengine.base.diagnostics import Place, SpecError
from specengine.base.encodings import OLD_OFFICE_START, ZIP_START, decode
from specengine.base.file_reading import SourceFile, read_bytes, source_file
from specengine.base.messages import _
from specengine.spec.tables.consist_messages import consist_messages
from specengine.spec.tables.delimited import delimited_layouts
from specengine.spec.tables.inline import InlineRow, inline_grid, split_row, split_rows
from specengine.spec.tables.raw_rows import Grid
from specengine.spec.tables.sheets import Sheet, chosen_sheets

__all__ = ["TABLE_SUFFIXES", "Grid", "InlineRow", "file_grid", "inline_grid", "split_row", "split_rows"]

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".html", ".htm", ".xml")
_MARKUP = re.compile(
    r"\s*(?:<(?:[?!]|(?:html|head|meta|title|body|style|link|table|div|p|h[1-6]|center|font|(?:\w+:)?workbook)[\s>])"
    r"|(?P<archive>MIME-Version:))",
    re.IGNORECASE,
)


def file_grid(path: Path, name: str, sheet: str | None) -> tuple[Grid, SourceFile]:
    """A table file, known by its content and not by its extension."""
    data = read_bytes(path, name, limits.TABLE_BYTES)
    text, notes = ("", []) if data.startswith((ZIP_START, OLD_OFFICE_START)) else decode(data, name)
    sheets = _sheets(data, text, name)
    if sheets is not None:
        layouts = chosen_sheets(sheets, name, sheet)
        notes = [note._replace(place=layouts[0].place) for note in notes]
        return Grid(layouts[0].place, layouts, notes), source_file(path, name, data, None)
    if messages := consist_messages(text, name, sheet):
        return Grid(messages[0].place, messages, notes), source_file(path, name, data, text)
    if sheet is not None:
        raise SpecError(
            "unknown-sheet", _("`{name}` is a text file, and has no sheets", name=name), hint=_("Remove `sheet`")
        )
    return Grid(Place(name), delimited_layouts(text, name), notes), source_file(path, name, data, text)


def _sheets(data: bytes, text: str, name: str) -> list[Sheet] | None:
    """None for plain text. A format's reader is imported only when a file needs it."""
    if data.startswith(OLD_OFFICE_START):
        from specengine.spec.tables.calamine_sheets import xls_sheets

        return xls_sheets(data, name)
    if data.startswith(ZIP_START):
        from specengine.spec.tables.workbook_reader import xlsx_sheets
        from specengine.spec.tables.workbook_xml import Archive

        if "META-INF/manifest.xml" not in (archive := Archive(data, name)):
            return xlsx_sheets(archive)
        from specengine.spec.tables.calamine_sheets import ods_sheets

        return ods_sheets(data, archive)
    markup = _MARKUP.match(text)
    if markup is None:
        return None
    if re.search(r"<(?:\w+:)?Workbook\b[^>]*urn:schemas-microsoft-com:office:spreadsheet", text[:5000]):
        from specengine.spec.tables.xml_sheets import xml_sheets

        return xml_sheets(text, name)
    from specengine.spec.tables.html_sheet import html_sheet

    if not markup["archive"] and (page := html_sheet(text, name)):
        return [page]
    kind = "MHTML" if markup["archive"] else "XML" if text.lstrip().startswith("<?xml") else "HTML"
    raise SpecError(
        "bad-workbook",
        _("`{name}` is an {format} file, and has no table that can be read", name=name, format=kind),
        hint=_("Open it in Excel or LibreOffice, and save it as XLSX or CSV"),
    )
