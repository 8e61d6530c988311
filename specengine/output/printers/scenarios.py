"""Prints a comparison of scenarios as text, JSON and CSV."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from specengine.base.messages import _
from specengine.document.scenario_tables import comparison_notes, comparison_tables
from specengine.engine.results_json import FORMAT, diagnostic_json, plain_data, value_json, verdict_json
from specengine.maths.locale import Locale
from specengine.maths.values import Value
from specengine.output.csv_text import csv_text
from specengine.output.terminal import Screen, columns
from specengine.whatif.compare.comparison import ComparedValue, ScenarioComparison, change


def comparison_text(comparison: ScenarioComparison, locale: Locale, screen: Screen | None = None) -> str:
    """Scenarios that do not fit across the screen go on in another panel, again beside the base."""
    screen, found = screen or Screen(), comparison_tables(comparison, locale)
    rows: list[list[str]] = []
    for table in found if len(comparison.runs) > 1 else ():
        rows += [[screen.paint(locale.text(cell), "strong") for cell in table.columns]]
        rows += [*([locale.text(cell) for cell in row] for row in table.rows), [""] * len(table.columns)]
    title = screen.paint(locale.text(_("Station «{name}»", name=comparison.runs[0].station)), "strong")
    lines = [title, ""]
    if settings := comparison.runs[0].settings:
        lines.insert(1, locale.text(_("Set: {settings}", settings="; ".join(settings))))
    for panel in _panels(rows, screen.width):
        lines += columns(([row[at] for at in panel] for row in rows), "  ")
    return "\n".join(
        [*lines, *(screen.paint(f"{locale.text(note)}.", "faint") for note in comparison_notes(comparison))]
    )


def comparison_json(comparison: ScenarioComparison, locale: Locale) -> dict[str, Any]:
    base = comparison.runs[0]

    def entries(rows: Sequence[ComparedValue]) -> dict[str, list[Any]]:
        return {row.path: _json_cells(row) for row in rows}

    return {
        "format": FORMAT,
        "station": base.station,
        "ok": comparison.exit_code == 0,
        "scenarios": [run.scenario for run in comparison.runs],
        "inputs": entries(comparison.inputs),
        "results": entries(comparison.results),
        "checks": [
            {"name": locale.text(name), "verdicts": [it and verdict_json(it, locale) for it in verdicts]}
            for name, verdicts in comparison.rules
        ],
        "diagnostics": [diagnostic_json(it, locale, base) for it in (*base.diagnostics, *comparison.diagnostics)],
    }


def comparison_csv(comparison: ScenarioComparison, locale: Locale, for_excel: bool = False) -> str:
    rows: list[Sequence[object]] = [["path", "kind", "unit", "base", *(run.scenario for run in comparison.runs[1:])]]
    for kind, compared in (("input", comparison.inputs), ("result", comparison.results)):
        for row in compared:
            first = next((value for value in row.values if value is not None), None)
            cells = row.wordings or [_in_unit_of(first, value) for value in row.values]
            rows.append([row.path, kind, "" if first is None else str(first.unit), *cells])
    for name, verdicts in comparison.rules:
        rows.append([locale.text(name), "rule", "", *(verdict and verdict.status for verdict in verdicts)])
    return csv_text(rows, for_excel)


def _panels(rows: Sequence[Sequence[str]], width: int) -> list[list[int]]:
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    panels: list[list[int]] = []
    for position in range(2, len(widths)):
        if not panels or sum(widths[at] for at in (*panels[-1], position)) > width:
            panels.append([0, 1])
        panels[-1].append(position)
    return panels


def _json_cells(row: ComparedValue) -> list[Any]:
    if row.wordings:
        return [it and {"value": it, "exact": None, "unit": "", "origin": "input"} for it in row.wordings]
    return [None if value is None else value_json(value) for value in row.values]


def _in_unit_of(first: Value | None, value: Value | None) -> object:
    if first is None or value is None:
        return None
    if (difference := change(first, value)) is not None:
        return plain_data(first.number + difference)
    return plain_data(value.magnitude) if value.unit == first.unit else str(value)
