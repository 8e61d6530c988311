"""Results, verdicts and diagnostics as JSON data: what `run --format json` prints, and what a record starts with."""

from __future__ import annotations

from datetime import datetime
from fractions import Fraction
from typing import Any

from specengine.base.diagnostics import Diagnostic, Place
from specengine.engine.results import Results
from specengine.engine.verdicts import Verdict
from specengine.engine.wording import verdict_detail
from specengine.maths.locale import Locale
from specengine.maths.values import Magnitude, Value

FORMAT = 1


def results_json(results: Results, locale: Locale) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "station": results.station,
        "scenario": results.scenario,
        "ok": results.ok,
        "results": {path: value_json(value) for path, value in results.values.items()},
        "not_computed": {path: locale.text(lack.explanation) for path, lack in results.not_computed.items()},
        "checks": [verdict_json(verdict, locale) for verdict in results.verdicts],
        "diagnostics": [diagnostic_json(diagnostic, locale, results) for diagnostic in results.diagnostics],
    }


def value_json(value: Value) -> dict[str, Any]:
    """`exact` is null for what is no number, and for a number that is not exact."""
    magnitude = value.magnitude
    exact = str(magnitude) if isinstance(magnitude, Fraction) and value.exact else None
    return {"value": plain_data(magnitude), "exact": exact, "unit": str(value.unit), "origin": value.kind}


def plain_data(magnitude: Magnitude) -> Any:
    if isinstance(magnitude, Fraction):
        return magnitude.numerator if magnitude.denominator == 1 else float(magnitude)
    if isinstance(magnitude, tuple):
        return [plain_data(item) for item in magnitude]
    return magnitude.isoformat() if isinstance(magnitude, datetime) else magnitude


def verdict_json(verdict: Verdict, locale: Locale) -> dict[str, Any]:
    entry = {
        "name": locale.text(verdict.name),
        "status": verdict.status,
        "kind": verdict.kind,
        "block": verdict.path,
        "binding": verdict.binding,
        "detail": verdict_detail(verdict, locale),
    }
    sides = [
        {
            "left": plain_data(comparison.left.magnitude),
            "operator": comparison.operator,
            "right": plain_data(comparison.right.magnitude),
            "margin": None if comparison.margin is None else plain_data(comparison.margin),
            "unit": str(comparison.left.unit),
        }
        for comparison in verdict.comparisons
    ]
    return {**entry, "comparisons": sides}


def diagnostic_json(diagnostic: Diagnostic, locale: Locale, results: Results | None = None) -> dict[str, Any]:
    def where(place: Place | None) -> dict[str, Any]:
        if place is None:
            return {"file": None, "line": None, "column": None}
        found = {
            "file": results.path_of(place.file) if results else place.file,
            "line": place.line,
            "column": place.column,
        }
        return found if place.sheet is None else {**found, "sheet": place.sheet}

    return {
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "message": locale.text(diagnostic.message),
        **where(diagnostic.place),
        "hint": locale.text(diagnostic.hint) or None,
        "related": [{"message": locale.text(message), **where(place)} for place, message in diagnostic.related],
    }
