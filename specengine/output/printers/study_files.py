"""Saves a sweep or a tornado chart to a file."""

from __future__ import annotations

import io
import os
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from specengine.base.diagnostics import SpecError, raise_first_error
from specengine.base.file_writing import write_atomically
from specengine.base.messages import _
from specengine.maths.locale import Locale
from specengine.output.printers.sweep_rows import csv_lines, data_cells, json_lines, table
from specengine.plugin.chart_descriptions import Chart
from specengine.whatif.sensitivity.influences import Sensitivity
from specengine.whatif.study import Study
from specengine.whatif.sweep.points import Sweep

PICTURES = (".svg", ".png")
SWEEP_FILES = (".csv", ".json", ".xlsx", *PICTURES)


def save_sweep(sweep: Sweep, file: str | os.PathLike[str], locale: Locale, form: str | None = None) -> None:
    """Nothing is written unless some point has a result."""
    path = Path(file)
    suffix = suffix_of(path, SWEEP_FILES, form)
    if suffix in PICTURES:
        chart = sweep.chart()
    elif suffix == ".csv":
        data = _encoded(csv_lines(sweep, locale, form == "excel-csv"))
    else:
        data = _workbook(sweep, locale) if suffix == ".xlsx" else _encoded(json_lines(sweep, locale))
    raise_first_error(sweep.diagnostics)
    write(sweep.study, path, picture(chart, suffix, locale) if suffix in PICTURES else data)


def write(study: Study, path: Path, data: bytes) -> None:
    """Write a file, unless it is one that the spec reads."""
    if path.exists():
        # A study reads only the tables that it needs, and the others must not be overwritten either.
        study.run(searches=False).spec.files.refuse_to_overwrite(path)
    write_atomically(path, data)


def suffix_of(path: Path, known: Sequence[str], form: str | None = None) -> str:
    """`form` is a format that was asked for besides, and must suit the name."""
    if path.suffix.lower() not in known:
        message = _("The name `{name}` does not say what kind of file to write", name=path.name)
        raise SpecError("unknown-format", message, hint=_("Choose from: {names}", names=list(known)))
    suiting = ["csv", "excel-csv"] if path.suffix.lower() == ".csv" else [path.suffix.lower()[1:]]
    if form is not None and form not in suiting:
        message = _("The format `{format}` does not suit the name `{name}`", format=form, name=path.name)
        raise SpecError("unknown-format", message, hint=_("Leave the format out, or change the name's ending"))
    return path.suffix.lower()


def picture(chart: Chart, suffix: str, locale: Locale) -> bytes:
    from specengine.output.charts import chart_png, chart_svg

    return chart_png(chart, locale) if suffix == ".png" else chart_svg(chart, locale).encode()


def _encoded(lines: Iterable[str]) -> bytes:
    buffer = io.BytesIO()
    buffer.writelines(line.encode() for line in lines)
    return buffer.getvalue()


def _workbook(sweep: Sweep, locale: Locale) -> bytes:
    import xlsxwriter

    columns, points = table(sweep, for_readers=False)
    buffer = io.BytesIO()
    with tempfile.TemporaryDirectory() as scratch:
        with xlsxwriter.Workbook(buffer, {"constant_memory": True, "tmpdir": scratch}) as book:
            sheet, bold = book.add_worksheet(locale.text(_("Sweep"))), book.add_format({"bold": True})
            share = book.add_format({"num_format": "0.00%"})
            styles = [share if getattr(it.about, "percent", False) and not it.unit.factors else None for it in columns]
            for at, heading in enumerate(column.heading(locale) for column in columns):
                sheet.set_column(at, at, max(12, len(heading) + 3))
                sheet.write_string(0, at, heading, bold)
            sheet.freeze_panes(1, 0)
            for number, point in enumerate(points, start=1):
                for at, content in enumerate(data_cells(columns, point, locale)):
                    _write(sheet, number, at, content, styles[at], locale)
        return buffer.getvalue()


def _write(sheet: Any, row: int, column: int, content: object, style: object, locale: Locale) -> None:
    if type(content) in (int, float):
        sheet.write_number(row, column, content, style)
    else:
        sheet.write_string(row, column, locale.text(content))  # Never `write`, which takes `=…` for a formula.


def save_tornado(study: Sensitivity, file: str | os.PathLike[str], locale: Locale, top: int) -> None:
    suffix = suffix_of(Path(file), PICTURES)
    write(study.study, Path(file), picture(study.chart(top), suffix, locale))
