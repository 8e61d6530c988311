"""Words a comparison of scenarios as tables, for reports and for the terminal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from specengine.base.messages import Text, _
from specengine.engine.results import Results
from specengine.engine.verdicts import Verdict
from specengine.engine.wording import NOTHING, STATUSES, condition_wording, signed
from specengine.maths.locale import Locale, is_percentage
from specengine.maths.procedures import Evidence
from specengine.maths.values import Value
from specengine.whatif.compare.comparison import ComparedValue, ScenarioComparison, change, differs
from specengine.whatif.derivation_inputs import is_unproved


def comparison_tables(comparison: ScenarioComparison, locale: Locale) -> list[Evidence]:
    names, text = comparison.names, locale.text
    inputs = [[locale.path(row.path), *_input_cells(row, locale)] for row in comparison.inputs]
    results = [
        [locale.path(row.path), *(_result_cell(row.values[0], value, locale) for value in row.values)]
        for row in comparison.results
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


def comparison_notes(comparison: ScenarioComparison) -> Iterator[Text]:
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
