"""Checks that a record's results, verdicts and `ok` are those of its steps."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from specengine.audit.checker import formula_reader
from specengine.audit.checker.amounts import Content, Entry, as_data, exact_number
from specengine.audit.checker.ledger import Ledger
from specengine.audit.checker.operations import half_up
from specengine.audit.faults import WrongError, excerpt, require_equal
from specengine.base.messages import _

_ORIGINS = {"answer": "procedure", **{kind: kind for kind in ("input", "default", "constant", "reference")}}


def check_result(path: str, result: Entry, ledger: Ledger) -> None:
    entry = ledger.by_path.get(path)
    if entry is None:
        raise WrongError(_("no input or step gives it"))
    content, unit, approximate = ledger.read(entry["id"])
    require_equal("exact", result["exact"], str(content) if isinstance(content, Fraction) and not approximate else None)
    require_equal("value", result["value"], as_data(content))
    require_equal("unit", result["unit"], unit)
    require_equal("origin", result["origin"], _origin(entry, ledger))


def check_verdict(check: Entry, verdict: Entry, ledger: Ledger) -> None:
    """`check` is the verdict as `run` prints it, and `verdict` what it rests on."""
    require_equal("kind", check["kind"], verdict["kind"])
    require_equal("binding", check["binding"], verdict["binding"])
    status, comparisons = "skipped", []
    if "condition" in verdict:
        status = "pass" if ledger.holds(verdict["condition"]) else "fail" if verdict["binding"] else "warn"
        comparisons = list(comparisons_in(verdict["condition"]))
    elif "expectation" in verdict:
        agrees = _agrees(verdict["expectation"], ledger)
        statuses = ("disputed", "fail") if "disputed" in verdict["expectation"] else ("fail", "pass")
        status = statuses[agrees]
    require_equal("status", check["status"], status)
    require_equal("comparisons", len(check["comparisons"]), len(comparisons))
    for printed, comparison in zip(check["comparisons"], comparisons, strict=True):
        _check_sides(printed, comparison, ledger)


def check_ok(record: Entry) -> None:
    statuses = {check["status"] for check in record["checks"]}
    severities = {diagnostic["severity"] for diagnostic in record["diagnostics"]}
    warns = "warn" in statuses or "warning" in severities
    require_equal("ok", record["ok"], not ("fail" in statuses or "error" in severities or (record["strict"] and warns)))


def comparisons_in(condition: Entry) -> Iterator[Entry]:
    if condition["operator"] in ("and", "or", "not"):
        for part in condition["parts"]:
            yield from comparisons_in(part)
    else:
        yield condition


def _origin(entry: Entry, ledger: Ledger) -> str:
    kind = entry["kind"]
    if entry.get("stated") or kind in _ORIGINS:
        return "stated" if entry.get("stated") else _ORIGINS[kind]
    is_conversion = kind == "formula" and ledger.methods[entry["method"]]["role"] == "conversion"
    return "input" if "place" in entry and (is_conversion or kind in ("list", "table")) else "formula"


def _check_sides(printed: Entry, comparison: Entry, ledger: Ledger) -> None:
    (left, unit, _approximate), right = ledger.read(comparison["left"]), ledger.read(comparison["right"]).content
    sign, margin = comparison["operator"], None
    if sign not in ("=", "!=") and isinstance(left, Fraction) and isinstance(right, Fraction):
        margin = as_data(left - right if sign.startswith(">") else right - left)
    due = {"left": as_data(left), "operator": sign, "right": as_data(right), "margin": margin, "unit": unit}
    for key, thing in due.items():
        require_equal(key, printed[key], thing)


def _agrees(expectation: Entry, ledger: Ledger) -> bool:
    actual, printed = ledger.read(expectation["actual"]), ledger.read(expectation["printed"])
    tolerance = ledger.number(expectation["tolerance"]) if "tolerance" in expectation else None
    approximate, figures = actual.approximate or printed.approximate, iter(expectation["figures"])

    def agrees(computed: Content, due: Content) -> bool:
        if isinstance(computed, tuple) and isinstance(due, tuple):
            ledger.effort.spend(len(due) + 1)
            return all(list(map(agrees, computed, due))) and len(computed) == len(due)
        if not isinstance(computed, Fraction) or not isinstance(due, Fraction):
            return ledger.compare(computed, "=", due, approximate)
        figure = next(figures, None)
        if figure is None:
            raise WrongError(_("its lists differ in length"))
        ledger.effort.spend_on(computed, computed)
        number = computed * exact_number(figure["factor"])
        require_equal("computed", figure["computed"], as_data(number))
        if tolerance is not None:
            allowance = tolerance * exact_number(figure.get("tolerance_factor", "1"))
            return abs(number - due) <= allowance * (abs(due) if figure.get("relative") else 1)
        if "digits" not in figure:
            return ledger.compare(number, "=", due, approximate)
        digits = formula_reader.figure(figure["digits"])
        if digits is None or digits.number != due:
            raise WrongError(_("{digits} is not the figure that it expects", digits=excerpt(figure["digits"])))
        return half_up(number, digits.decimals) == due

    return agrees(actual.content, printed.content)
