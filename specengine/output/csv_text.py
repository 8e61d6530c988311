"""Writes CSV in which no text can be taken for a formula by a spreadsheet."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Sequence

from specengine.engine.results import Results
from specengine.engine.results_json import value_json

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def results_csv(results: Results) -> str:
    rows: list[Sequence[object]] = [("path", "value", "unit", "exact", "origin")]
    for path, value in results.values.items():
        entry = value_json(value)
        rows.append((path, entry["value"], entry["unit"], _Trusted(entry["exact"] or ""), entry["origin"]))
    return csv_text(rows)


class _Trusted(str):
    """Text of the engine's own making, such as the fraction -3/2."""


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe before it."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows([_csv_cell(cell) for cell in row] for row in rows)
    return buffer.getvalue()


def _csv_cell(cell: object) -> object:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, list):
        return json.dumps(cell, ensure_ascii=False)
    return f"'{cell}" if type(cell) is str and (cell.lstrip(" ").startswith(_FORMULA_STARTS)) else cell
