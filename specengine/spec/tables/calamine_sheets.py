"""Reads XLS and ODS workbooks with the calamine library."""

from __future__ import annotations

import io
import re
from datetime import date, time, timedelta

from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import _
from specengine.spec.tables.cell_looks import Look, Looks, ods_looks, xls_looks
from specengine.spec.tables.number_formats import stored_as_shown, stored_iso, stored_number
from specengine.spec.tables.raw_rows import Raw
from specengine.spec.tables.sheets import Sheet, damaged_workbook, locked_workbook
from specengine.spec.tables.workbook_xml import Archive, guarded

_PLAIN = Look()


def xls_sheets(data: bytes, file: str) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:  # An XLSX file with a password is kept in XLS's container.
        raise locked_workbook(file)
    try:
        looked_at = list(xls_looks(data, file))
    except SpecError:
        raise
    except Exception as error:  # xlrd refuses an odd file with an error of any class.
        if "encrypted" in str(error):  # Calamine would only call the format unknown.
            raise locked_workbook(file) from None
        looked_at = []
    return _sheets(data, file, looked_at)


def ods_sheets(data: bytes, archive: Archive) -> list[Sheet]:
    with guarded(archive.name):
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise locked_workbook(archive.name)
        looked_at = ods_looks(archive.read("content.xml"), archive.name)
    return _sheets(data, archive.name, looked_at)


def _sheets(data: bytes, file: str, looked_at: list[tuple[Sheet, Looks]]) -> list[Sheet]:
    import python_calamine as calamine

    known, sheets = {sheet.name: (sheet, looks) for sheet, looks in looked_at}, []
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in (it for it in book.sheets_metadata if it.typ == calamine.SheetTypeEnum.WorkSheet):
            source = book.get_sheet_by_name(about.name)
            sheet, looks = known.get(about.name) or (_without_looks(file, about.name), {})
            sheet.is_visible = about.visible == calamine.SheetVisibleEnum.Visible
            for (top, left), (bottom, right) in source.merged_cell_ranges or ():
                sheet.merge(top + 1, left, bottom - top + 1, right - left + 1)
            top, left = source.start or (0, 0)
            for line, row in enumerate(source.to_python(), top + 1):
                for position, value in enumerate(row, left):
                    if value != "":
                        sheet.add(line, position, _raw(value, looks.get((line, position), _PLAIN)))
            for (line, position), look in looks.items():
                sheet.add(line, position, look.fault or "")
            sheets.append(sheet)
    except (SpecError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in the library is no `Exception`.
        raise damaged_workbook(file) from None
    return sheets


def _without_looks(file: str, name: str) -> Sheet:
    sheet = Sheet(file, name)
    message = _(
        "The formats in `{name}` could not be read: 15 % counts as 0.15, and an error as an empty cell", name=file
    )
    hint = _("Open it in Excel or LibreOffice, and save it as XLSX or CSV")
    sheet.doubts.append(Diagnostic("warning", "bad-workbook", message, sheet.place, hint))
    return sheet


def _raw(value: object, look: Look) -> Raw:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return stored_as_shown(value, look.shown) if look.shown else stored_number(repr(value), look.number_format)
    if isinstance(value, timedelta):
        return stored_number(repr(value / timedelta(1)), look.number_format or "[h]:mm:ss")
    if not (isinstance(value, date | time) or look.is_time):
        return str(value)
    written = value.isoformat() if isinstance(value, date | time) else str(value)
    return stored_iso(written, look.number_format or _time_format(written, look.shown or ""))


def _time_format(written: str, shown: str) -> str:
    """A format like the one that shows an ODS time so. `09:30` may have been typed for either of two times."""
    if re.search("[0-9]{2}[.,][0-9]{1,3}$", shown) and not re.match("[0-9]{4}-", written):
        return "h:mm:ss.0"
    clock, short = re.match("(?:PT)?([0-9]+)[H:]([0-9]+)", written), re.fullmatch("([0-9]+):([0-9]{2})", shown)
    return "h:mm" if clock and short and int(clock[2]) == int(short[2]) else ""
