"""Opens a table where it is kept: in the spec itself, in a CSV or TSV file, or in a workbook."""

from __future__ import annotations

from pathlib import Path

from specengine.base import limits
from specengine.base.diagnostics import Place, SpecError
from specengine.base.encodings import OLD_OFFICE_START, ZIP_START, decode
from specengine.base.file_reading import SourceFile, read_bytes, source_file
from specengine.base.messages import _
from specengine.spec.tables.delimited import delimited_layouts
from specengine.spec.tables.inline import InlineRow, inline_grid, split_row
from specengine.spec.tables.raw_rows import Grid

__all__ = ["Grid", "InlineRow", "file_grid", "inline_grid", "split_row"]


def file_grid(path: Path, name: str, sheet: str | None) -> tuple[Grid, SourceFile]:
    """A table file, known by its content and not by its extension."""
    data = read_bytes(path, name, limits.TABLE_BYTES)
    if data.startswith(ZIP_START):
        from specengine.spec.tables.workbook_reader import sheet_layouts

        layouts = sheet_layouts(data, name, sheet)
        return Grid(layouts[0].place, layouts), source_file(path, name, data, None)
    if data.startswith(OLD_OFFICE_START):
        raise SpecError(
            "bad-workbook",
            _("`{name}` is in the old XLS format, or has a password", name=name),
            hint=_("Save it as XLSX without a password, or as CSV"),
        )
    text, notes = decode(data, name)
    if sheet is not None:
        raise SpecError(
            "unknown-sheet", _("`{name}` is a text file, and has no sheets", name=name), hint=_("Remove `sheet`")
        )
    return Grid(Place(name), delimited_layouts(text, name), notes), source_file(path, name, data, text)
