"""Judges rules and `expect` lines."""

from __future__ import annotations

from fractions import Fraction
from typing import Literal, NamedTuple

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import Text, _
from specengine.engine.expression_reader import Reader
from specengine.engine.references import home_of, in_english
from specengine.engine.scope import FailedError, Scope
from specengine.maths import origins
from specengine.maths.citations import Citation
from specengine.maths.conditions import Comparison, Condition, compare
from specengine.maths.conversions import wrong_dimension
from specengine.maths.layout import Numeral
from specengine.maths.locale import is_percentage
from specengine.maths.numbers import round_half_up, show_fixed
from specengine.maths.units import conversion
from specengine.maths.values import NotComputedError, Value
from specengine.plugin.kinds import Member
from specengine.spec.syntax import nodes

Status = Literal["pass", "fail", "warn", "disputed", "skipped"]


class Expectation(NamedTuple):
    """A result beside a figure printed elsewhere. Both are as written: `printed` is in its own unit."""

    actual: Value
    printed: Value
    tolerance: Value | None = None
    disputed: str | None = None

    @property
    def actual_as_printed(self) -> Text:
        """The result in the printed figure's unit and to its digits."""
        return _as_printed(self.actual, self.printed, more_digits=self.tolerance is not None)

    @property
    def figure(self) -> Text:
        """The printed figure, with its trailing zeros."""
        return _as_printed(self.printed, self.printed)


class Verdict(NamedTuple):
    """`path` is the block that it is about. It has a `condition` if a rule, an `expectation` if an `expect`, and
    only a `reason` if it was skipped."""

    kind: Literal["rule", "expect"]
    title: Text
    path: str
    status: Status
    place: Place
    condition: Condition | None = None
    expectation: Expectation | None = None
    reason: Text | None = None
    binding: bool = True
    citation: Citation | None = None

    @property
    def name(self) -> Text:
        return (
            _("{path}: {title}", path=self.path, title=self.title) if self.path and self.kind == "rule" else self.title
        )

    @property
    def comparisons(self) -> tuple[Comparison, ...]:
        return () if self.condition is None else self.condition.comparisons

    @property
    def values(self) -> tuple[Value, ...]:
        """All that it rests on."""
        if self.expectation is not None:
            return tuple(value for value in self.expectation[:3] if isinstance(value, Value))
        return () if self.condition is None else self.condition.values


_AFTER_AN_ERROR = _("it depends on something that has an error")


def judge_rule(scope: Scope, member: Member) -> Verdict | None:
    """A plugin's rule; None where it does not apply."""
    verdict = Verdict(
        "rule", member.about.label, scope.path, "skipped", scope.place, binding=member.binding, citation=member.citation
    )
    try:
        condition = scope.get(member.name)
    except FailedError:
        return verdict._replace(reason=_AFTER_AN_ERROR)
    except NotComputedError as absence:
        lack = absence.lack.within(scope.path)
        why, hint = lack.explanation, _("State what it needs to have it checked")
        if lack.needs and lack.absent and lack.needs != (lack.absent,):
            why = _("needs {names}", names=lack.absent)
            hint = _("State that, or have it computed, which {needs}", needs=lack.explanation)
        if not lack.postponed:
            message = _(
                "`{path}`: the rule «{title}» was not checked: {why}", path=scope.path, title=verdict.title, why=why
            )
            scope.report(Diagnostic("warning", "rule-skipped", message, scope.place, hint))
        return verdict._replace(reason=why)
    if condition is None:
        return None
    return verdict._replace(status="pass" if condition else "fail" if member.binding else "warn", condition=condition)


def judge(scope: Scope, requirement: nodes.Rule | nodes.Expect) -> Verdict:
    """A rule or an `expect` of the spec's own."""
    reader, place = Reader(scope), nodes.place_of(requirement)
    if isinstance(requirement, nodes.Rule):
        verdict = Verdict("rule", requirement.title.text, scope.path, "skipped", place)
    else:
        target = in_english(home_of(scope, requirement.target, None) or scope, requirement.target)
        path = f"{scope.path}.{target}" if scope.path else str(target)
        verdict = Verdict("expect", f"expect {path}", scope.path, "skipped", place)
    try:
        if isinstance(requirement, nodes.Rule):
            condition = reader.condition(requirement.condition)
            return verdict._replace(status="pass" if condition else "fail", condition=condition)
        return _judge_expectation(reader, requirement, verdict)
    except NotComputedError as absence:
        return verdict._replace(reason=absence.lack.explanation)
    except SpecError as error:
        scope.report(error.at(place).diagnostic)
    except FailedError:
        pass
    return verdict._replace(reason=_AFTER_AN_ERROR)


def _judge_expectation(reader: Reader, expect: nodes.Expect, verdict: Verdict) -> Verdict:
    actual = reader.value(expect.target)
    printed = as_written(reader.side(expect.value, actual))
    if expect.source and printed.path is None:
        written = origins.Written(expect.value.place, expect.source)
        printed = Value(printed.magnitude, printed.unit, printed.origin, printed.about, None, written, printed.exact)
    tolerance = None if expect.tolerance is None else reader.side(expect.tolerance)
    try:
        holds = agrees(actual, printed, tolerance)
    except SpecError as error:
        raise error.at(expect.value.place) from None
    status: Status = "pass" if holds else "fail"
    if expect.disputed is not None:
        status = "fail" if holds else "disputed"
    return verdict._replace(status=status, expectation=Expectation(actual, printed, tolerance, expect.disputed))


def as_written(figure: Value) -> Value:
    """The number that was written, if this is only that in another unit: its digits say how closely to compare."""
    before = figure
    while origins.is_conversion(before.root):
        before = before.root.origin.inputs[0]
    return before if isinstance(before.root.origin, origins.Literal) else figure


def is_relative(tolerance: Value, actual: Value, printed: Value) -> bool:
    """`within 5 %` means percentage points beside a percentage, and otherwise a part of the figure."""
    return tolerance.unit.is_percent and not (printed.unit.is_percent or is_percentage(actual))


def agrees(actual: Value, printed: Value, tolerance: Value | None = None) -> bool:
    """Whether a result, in the written unit and rounded half-up to the written digits, is the printed figure."""
    if isinstance(actual.magnitude, tuple) and isinstance(printed.magnitude, tuple):
        pairs = zip(actual.items, printed.items, strict=False)
        return all([agrees(*pair, tolerance) for pair in pairs]) and len(actual.items) == len(printed.items)  # noqa: C419
    if not isinstance(actual.magnitude, Fraction) or not isinstance(printed.magnitude, Fraction):
        return bool(compare(actual, "=", printed))
    number = _in_unit_of(actual, printed)
    if tolerance is not None:
        return abs(number - printed.number) <= _allowance(tolerance, actual, printed)
    origin = printed.root.origin
    if isinstance(origin, origins.Literal):
        return round_half_up(number, origin.decimals) == printed.number
    return bool(compare(actual, "=", printed))


def _in_unit_of(actual: Value, printed: Value) -> Fraction:
    factor = conversion(printed.unit, actual.unit)
    if factor is None:
        raise wrong_dimension(printed.unit, actual.unit)
    return actual.number / factor


def _allowance(tolerance: Value, actual: Value, printed: Value) -> Fraction:
    """In the figure's unit, which is also that of a bare tolerance."""
    if not isinstance(tolerance.magnitude, Fraction) or tolerance.number < 0:
        raise SpecError(
            "out-of-range",
            _("A tolerance is a number, 0 or more"),
            tolerance.place,
            _("Write, for example, `{example}`", example="within 0.5 min"),
        )
    if not tolerance.unit.factors:
        return tolerance.number
    if is_relative(tolerance, actual, printed):
        return abs(printed.number) * tolerance.number * tolerance.unit.scale
    factor = conversion(tolerance.unit, printed.unit)
    if factor is None and (inverse := conversion(printed.unit, tolerance.unit)):
        factor = 1 / inverse
    if factor is None:
        raise wrong_dimension(tolerance.unit, printed.unit).at(tolerance.place)
    return tolerance.number * factor


def _as_printed(value: Value, printed: Value, more_digits: bool = False) -> Text:
    origin = printed.root.origin
    if not isinstance(value.magnitude, Fraction) or not isinstance(origin, origins.Literal):
        return _("{value}", value=value)
    digits = show_fixed(_in_unit_of(value, printed), origin.decimals + 2 * more_digits)
    return _("{value}", value=Numeral(digits, printed.unit))
