"""Words that every kind of output shares: where a value came from, how a search ended, what a verdict says."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, starmap

from specengine.base.messages import Message, Text, _, first_few
from specengine.engine.step_remarks import case_reasons
from specengine.engine.verdicts import Verdict
from specengine.maths.conditions import Comparison, Condition, Decided
from specengine.maths.contests import Chosen
from specengine.maths.derivation import reasons
from specengine.maths.formula import Applied
from specengine.maths.layout import CONNECTIVES, RELATIONS
from specengine.maths.locale import Locale, is_percentage
from specengine.maths.numbers import show, usual_decimals
from specengine.maths.origins import Constant, Listed, Literal, Same, Tabulated, is_conversion
from specengine.maths.procedures import Found, Procedure
from specengine.maths.values import Value

STATUSES = {
    "pass": _("holds"),
    "fail": _("FAILS"),
    "warn": _("advice"),
    "disputed": _("disputed"),
    "skipped": _("not checked"),
}
NOTHING = "—"
WORST_FIRST = ("fail", "warn", "skipped", "disputed", "pass")
_MOST_HOPS_SHOWN = _MOST_REASONS = 4
_MOST_EXTRA_DIGITS = 40


def is_step(value: Value) -> bool:
    """Whether something was worked out to get this very value, as against being given or referred to."""
    origin = value.origin
    if isinstance(origin, Listed):
        return any(not isinstance(item.root.origin, Literal) for item in origin.items)
    if isinstance(origin, Tabulated):
        return value.written is None and any(is_step(cell.root) for cell in origin.cells())
    return origin.is_step


def provenance(value: Value, locale: Locale, step_of: Callable[[Value], Text | None]) -> str:
    """Where a value came from: its line, its citation or its step, and the references on the way there."""
    hops: list[str] = []
    while True:
        hops.append(", ".join(locale.text(part) for part in _own_provenance(value, locale, step_of, named=bool(hops))))
        if not isinstance(value.origin, Same):
            break
        value = value.origin.target if len(hops) < _MOST_HOPS_SHOWN else value.root
    return " ← ".join(filter(None, hops))


def _own_provenance(
    value: Value, locale: Locale, step_of: Callable[[Value], Text | None], named: bool
) -> Iterator[Text]:
    origin, written = value.origin, value.written
    if named and value.path:
        yield locale.path(value.path)
    if is_step(value) and (step := step_of(value)):
        yield step
    if not is_step(value) and (why := since(value, locale)):
        yield why
    if isinstance(origin, Constant):
        yield from [_("default")] * origin.is_default
        yield from [locale.citation(origin.citation)] if origin.citation else []
    if isinstance(origin, Tabulated) and not written and not is_step(value):
        yield from [str(cell.root.place) for cell in islice(origin.cells(), 1) if cell.root.place]
    if isinstance(origin, Listed) and not written and not is_step(value):
        ends = (item.root.place for item in (*origin.items[:1], *origin.items[-1:]))
        yield " … ".join(dict.fromkeys(str(place) for place in ends if place))
    if written:
        yield from [_("stated")] * written.stated
        yield str(written.place)
        yield from [_("unit assumed")] * written.assumed_unit
        yield from [_("source: {source}", source=written.source)] if written.source else []


def since(value: Value, locale: Locale) -> Message | None:
    """Why a plugin took this formula, or a formula this case, and not another: `since x = 1 < 5`."""
    origin = value.origin
    cases = case_reasons(origin, locale) if type(origin) is Applied and origin.formula.has_cases else None
    if value.grounds is None and cases is None:
        return None
    block = locale.path(value.path or "").rpartition(".")[0]

    def name_of(side: Value) -> str:
        while side.path is None and (is_conversion(side) or isinstance(side.origin, Same)):
            side = side.origin.inputs[0]
        return locale.path(side.path or "").removeprefix(f"{block}.") or (
            locale.symbol(side.about) if side.origin.role == "formula" else ""
        )

    def named(name: str, amount: str) -> str:
        return f"{name} = {amount}" if name else amount

    def held(comparison: Comparison | Value, names: Sequence[str] = ()) -> str:
        if isinstance(comparison, Value):
            return named(names[0], locale.amount(comparison))
        amounts = comparison_sides(comparison, locale)[:2]
        if len(names) == 2 and all(names) and comparison.operator == "=":
            return " = ".join((*names, amounts[1]))
        left, right = map(named, names or map(name_of, comparison.values), amounts)
        return (
            left
            if comparison.operator == "=" and left.endswith(f" = {right}")
            else f"{left} {RELATIONS[comparison.operator]} {right}"
        )

    def worded(reason: Value) -> str:
        if reason.path is None and isinstance(reason.origin, Decided):
            return _joined(reason.origin.condition, locale, lambda comparison, _margins: held(comparison), False)
        return held(reason, [name_of(reason)])

    texts = [*map(worded, reasons(value)[: 10 * _MOST_REASONS]), *starmap(held, cases or ())]
    found = first_few(list(dict.fromkeys(texts)), _MOST_REASONS)
    return _("since {reasons}", reasons="; ".join(map(str, found))) if found else None


def step_title(value: Value) -> Text:
    """What a step is."""
    if isinstance(value.origin, Found):
        return value.origin.procedure.label
    if is_conversion(value):
        return _("{label}: change of unit", label=value.about.label) if value.about.label else _("Change of unit")
    return value.about.label or _("Expression")


def choice_wording(origin: Chosen, step: Text) -> Message:
    contest = origin.contest.root.origin
    assert isinstance(contest, Applied)
    if origin.options:
        return _("That of «{name}», which wins in {step}", name=contest.names[origin.position], step=step)
    return _("The one that wins in {step}", step=step)


def caution(value: Value) -> Message | None:
    """A word for a value that is stated, or is a search's unproved answer."""
    origin = value.root.origin
    if isinstance(origin, Found) and origin.procedure.status == "feasible":
        return _("not proved best")
    return _("stated") if value.kind == "stated" else None


def procedure_status(procedure: Procedure) -> Message | None:
    bound = procedure.bound
    if procedure.status == "feasible" and bound is not None:
        return _(
            "Feasible: the best found, not proved best. Bound on «{what}»: {bound}", what=bound.about.label, bound=bound
        )
    if procedure.status == "infeasible":
        return _("Infeasible: no answer meets the conditions")
    return _("Optimal: proved") if procedure.status == "optimal" else None


def condition_wording(condition: Condition, locale: Locale, margins: bool = True) -> str:
    """Both sides of each comparison, and the margin."""

    def worded(comparison: Comparison, has_margin: bool) -> str:
        left, right, margin = comparison_sides(comparison, locale)
        text = f"{left} {RELATIONS[comparison.operator]} {right}"
        return f"{text} ({locale.text(_('margin {amount}', amount=margin))})" if margin and has_margin else text

    return _joined(condition, locale, worded, margins)


def _joined(condition: Condition, locale: Locale, worded: Callable[[Comparison, bool], str], margins: bool) -> str:
    if isinstance(condition, Comparison):
        return worded(condition, margins)
    margins = margins and condition.operator != "not"  # Under `not`, a margin would read backwards.
    parts = [
        worded(part, margins) if isinstance(part, Comparison) else f"[{_joined(part, locale, worded, margins)}]"
        for part in condition.parts
    ]
    word = locale.text(CONNECTIVES[condition.operator])
    return f"{word} {parts[0]}" if condition.operator == "not" else f" {word} ".join(parts)


def comparison_sides(comparison: Comparison, locale: Locale) -> tuple[str, str, str | None]:
    """The two sides, with as many digits as tell them apart, and the margin if there is one."""
    left, right = comparison.values
    if not isinstance(left.magnitude, Fraction):
        return locale.amount(left), locale.amount(right), None
    as_share = not (left.unit.factors or right.unit.factors) and (is_percentage(left) or is_percentage(right))
    scale, unit = (100 if as_share else 1), (left.unit if left.unit.factors else right.unit)

    def amount(digits: str) -> str:
        return f"{locale.number(digits)} %" if as_share else locale.with_unit(locale.number(digits), unit)

    numbers = [left.number * scale, right.number * scale]
    digits = [show(number) for number in numbers] if as_share else [left.digits, right.digits]
    for extra in range(1, _MOST_EXTRA_DIGITS):
        if _order(*map(Fraction, digits)) == _order(*numbers):
            break
        digits = [show(number, usual_decimals(number) + extra) for number in numbers]
    margin = comparison.margin
    return amount(digits[0]), amount(digits[1]), None if margin is None else amount(show(margin * scale))


def _order(first: Fraction, second: Fraction) -> int:
    return (first > second) - (first < second)


def verdict_detail(verdict: Verdict, locale: Locale) -> str:
    """What a verdict rests on, in one line."""
    if verdict.condition is not None:
        return condition_wording(verdict.condition, locale)
    if verdict.expectation is None:
        return locale.text(verdict.reason)
    expectation = verdict.expectation
    detail = _("computed {actual}, printed {figure}", actual=expectation.actual_as_printed, figure=expectation.figure)
    if expectation.tolerance is not None:
        detail = _("{detail}, within {tolerance}", detail=detail, tolerance=expectation.tolerance)
    if expectation.disputed is not None and verdict.status == "fail":
        detail = _("{detail}: they agree, so it is no longer disputed", detail=detail)
    elif expectation.disputed is not None:
        detail = _("{detail}: {why}", detail=detail, why=expectation.disputed)
    return locale.text(detail)


def signed(number: Fraction, locale: Locale) -> str:
    return "+" * (number > 0) + locale.number(show(number))
