"""A comparison of scenarios as tables, text, JSON and CSV."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from specengine.engine.verdicts import Verdict
from specengine.i18n.locale import Locale, is_percentage
from specengine.maths.procedures import Evidence
from specengine.maths.values import Value
from specengine.messages import Text, _
from specengine.report.data import FORMAT, csv_text, diagnostic_json, plain_data, value_json, verdict_json
from specengine.report.terminal import Screen, columns
from specengine.report.wording import STATUSES, condition_wording
from specengine.results import Results
from specengine.whatif.figures import NOTHING, is_unproved, signed
from specengine.whatif.scenarios import ComparedValue, ScenarioComparison, change, differs


def tables(comparison: ScenarioComparison, locale: Locale) -> list[Evidence]:
    names, text = comparison.names, locale.text
    inputs = [[row.path, *_input_cells(row, locale)] for row in comparison.inputs]
    results = [
        [row.path, *(_result_cell(row.values[0], value, locale) for value in row.values)] for row in comparison.results
    ]
    verdicts = [
        [text(_("All rules")), *(text(_outcome(run)) for run in comparison.runs)],
        *([text(rule.name), *(_verdict_cell(it, locale) for it in rule.verdicts)] for rule in comparison.verdicts),
    ]
    found = [
        Evidence(_("What the scenarios set"), [_("Input"), *names], inputs),
        Evidence(_("Results by scenario"), [_("Result"), *names], results),
        Evidence(_("Verdicts by scenario"), [_("Rule"), *names], verdicts if comparison.rules else []),
    ]
    return [table for table in found if table.rows]


def notes(comparison: ScenarioComparison) -> Iterator[Text]:
    if len(comparison.runs) == 1:
        yield _("The spec has no scenarios")
        return
    if not comparison.results:
        yield _("No result differs from the base") if comparison.everything else _("No headline result differs")
    elif not comparison.show:
        yield _("Results that are the same in every scenario are left out")
    for position, (name, run) in enumerate(zip(comparison.names, comparison.runs, strict=True)):
        if run.errors:
            yield _("«{name}» has errors, so its results are incomplete", name=name)
        values = [value for row in comparison.results if (value := row.values[position]) is not None]
        if is_unproved(*values):
            yield _("In «{name}», a search's answer is not proved best", name=name)
    if any(verdict.kind == "expect" for verdict in comparison.runs[0].verdicts):
        yield _("`expect` lines are about the base, and are not compared")


def as_text(comparison: ScenarioComparison, locale: Locale, screen: Screen | None = None) -> str:
    """Scenarios that do not fit across the screen go on in another panel, again beside the base."""
    screen, found = screen or Screen(), tables(comparison, locale)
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
    return "\n".join([*lines, *(screen.paint(f"{locale.text(note)}.", "faint") for note in notes(comparison))])


def as_json(comparison: ScenarioComparison, locale: Locale) -> dict[str, Any]:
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


def as_csv(comparison: ScenarioComparison, locale: Locale) -> str:
    rows: list[Sequence[object]] = [["path", "kind", "unit", "base", *(run.scenario for run in comparison.runs[1:])]]
    for kind, compared in (("input", comparison.inputs), ("result", comparison.results)):
        for row in compared:
            first = next((value for value in row.values if value is not None), None)
            cells = row.wordings or [_in_unit_of(first, value) for value in row.values]
            rows.append([row.path, kind, "" if first is None else str(first.unit), *cells])
    for name, verdicts in comparison.rules:
        rows.append([locale.text(name), "rule", "", *(verdict and verdict.status for verdict in verdicts)])
    return csv_text(rows)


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


def _input_cells(row: ComparedValue, locale: Locale) -> list[str]:
    if row.wordings:
        return [wording or NOTHING for wording in row.wordings]
    return [NOTHING if value is None else locale.amount(value) for value in row.values]


def _result_cell(base: Value | None, value: Value | None, locale: Locale) -> str:
    if value is None:
        return NOTHING
    amount, difference = locale.amount(value), change(base, value)
    if base is None or difference is None or not differs(base, value):
        return amount
    if is_percentage(base):
        return f"{amount} ({locale.text(_('{amount} pp', amount=signed(100 * difference, locale)))})"
    # A percentage of a base that is nil or negative, or across a change of sign, would mislead.
    if base.number <= 0 or value.number < 0:
        return f"{amount} ({signed(difference, locale)})"
    return f"{amount} ({signed(100 * difference / base.number, locale)} %)"


def _verdict_cell(verdict: Verdict | None, locale: Locale) -> str:
    if verdict is None:
        return NOTHING
    status = locale.text(STATUSES[verdict.status])
    if verdict.condition is None:
        return status
    return f"{status}: {condition_wording(verdict.condition, locale, margins=False)}"


def _outcome(run: Results) -> Text:
    statuses = Counter(verdict.status for verdict in run.verdicts if verdict.kind == "rule")
    if run.errors:
        return _("wrong input")
    if statuses["fail"]:
        return _("FAIL: {count} of {all}", count=statuses["fail"], all=statuses.total())
    return _("hold: {count} of {all}", count=statuses["pass"], all=statuses.total())
