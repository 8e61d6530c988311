"""Writes CSV, for programs or for Russian and Ukrainian Excel, in which no text can be taken for a formula."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence

from specengine.engine.results import Results
from specengine.engine.results_json import value_json

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_EXCEL_READS = re.compile(r"[=+\-@＝＋－＠#]|(true|false|истина|ложь|істина|хибність)\Z", re.IGNORECASE)
_SHORT_WHOLE = re.compile(r"-?[0-9]{1,15}")
_LETTERS = re.compile(r'[^\W\d_]+|["\[]')
_MONTHS = """january february march april may june july august september october november december
    январь января февраль февраля марта апрель апреля май мая июнь июня июль июля августа сентябрь сентября
    октябрь октября ноябрь ноября декабрь декабря січень січня лютий лютого березень березня квітень квітня
    травень травня червень червня липень липня серпень серпня вересень вересня жовтень жовтня листопада
    грудень грудня"""
_WORDS_IN_NUMBERS = {
    *("e", "е", "t", "a", "p", "am", "pm", "г", "р", "руб", "грн"),
    *(month[:length] for month in _MONTHS.split() for length in range(3, len(month) + 1)),
}


def results_csv(results: Results, for_excel: bool = False) -> str:
    rows: list[Sequence[object]] = [("path", "value", "unit", "exact", "origin")]
    for path, value in results.values.items():
        entry = value_json(value)
        rows.append((path, entry["value"], entry["unit"], _Fraction(entry["exact"] or ""), entry["origin"]))
    return csv_text(rows, for_excel)


class _Fraction(str):
    """An exact number, such as -3/2, which a program must get as it is."""


def csv_text(rows: Iterable[Sequence[object]], for_excel: bool = False) -> str:
    return "".join(csv_rows(rows, for_excel))


def csv_rows(rows: Iterable[Sequence[object]], for_excel: bool = False) -> Iterator[str]:
    """Text that a spreadsheet would take for something else gets an apostrophe before it."""
    buffer, form = io.StringIO(), _excel_cell if for_excel else _csv_cell
    writer = csv.writer(buffer, delimiter=";") if for_excel else csv.writer(buffer, lineterminator="\n")
    buffer.write("\ufeff" * for_excel)
    for row in rows:
        writer.writerow(map(form, row))
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()


def _csv_cell(cell: object) -> object:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, list):
        return json.dumps(cell, ensure_ascii=False)
    return f"'{cell}" if type(cell) is str and (cell.lstrip(" ").startswith(_FORMULA_STARTS)) else cell


def _excel_cell(cell: object) -> object:
    if isinstance(cell, float | list):
        return _with_decimal_commas(cell)
    if not isinstance(cell, str) or (isinstance(cell, _Fraction) and _SHORT_WHOLE.fullmatch(cell)):
        return _csv_cell(cell)
    return f"'{cell}" if _is_number_like(cell.lower()) or _EXCEL_READS.match(cell.strip()) else cell


def _is_number_like(text: str) -> bool:
    """Such as 3/2, 1-2, 12:30, 007, 1e5 and «5 мая», but not a name such as t1."""
    words = _LETTERS.findall(text)
    is_a_name = bool(words) and len(words[0]) == 1 and text.startswith(words[0])
    return any(map(str.isdigit, text)) and _WORDS_IN_NUMBERS.issuperset(words) and not is_a_name


def _with_decimal_commas(item: object) -> str:
    if isinstance(item, list):
        return f"[{'; '.join(map(_with_decimal_commas, item))}]"
    return repr(item).replace(".", ",").upper() if isinstance(item, float) else json.dumps(item, ensure_ascii=False)
