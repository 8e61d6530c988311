"""Comparisons that keep both sides, so that a verdict can show them and the margin."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, ClassVar, Literal

import attrs

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.conversions import unlike
from specengine.maths.evaluator import compared
from specengine.maths.expression import OPPOSITES
from specengine.maths.formula import convert
from specengine.maths.grounds import is_asked_by_a_plugin, recording
from specengine.maths.origins import Constant, Origin
from specengine.maths.quantities import NAMELESS
from specengine.maths.units import ONE, common_unit
from specengine.maths.values import Magnitude, Value, as_magnitude, require

_UNCITED = Constant()


class _Combinable:
    def __bool__(self: Any) -> bool:
        holds: bool = self._holds()
        if (grounds := recording.get()) is not None and is_asked_by_a_plugin():
            grounds.tests.append(ground(self, holds))
        return holds

    def __and__(self, other: Condition) -> Combination:
        return Combination("and", (self, other))  # type: ignore[arg-type]

    def __or__(self, other: Condition) -> Combination:
        return Combination("or", (self, other))  # type: ignore[arg-type]

    def __invert__(self) -> Combination:
        return Combination("not", (self,))  # type: ignore[arg-type]


@attrs.frozen(eq=False)
class Comparison(_Combinable):
    """Two values in one unit, and how they are meant to relate. Combine with `&`, `|` and `~`."""

    left: Value
    operator: str
    right: Value

    def _opposite(self) -> Condition:
        return Comparison(self.left, OPPOSITES[self.operator], self.right)

    def _holds(self) -> bool:
        left, right = self.left._state[0], self.right._state[0]  # `magnitude` would ask who is reading.
        return compared(left, self.operator, right, self.left.exact and self.right.exact)

    @property
    def margin(self) -> Fraction | None:
        """How far the sides are from failing (negative: from holding). Only an ordering of numbers has one."""
        left, right = self.left.magnitude, self.right.magnitude
        if self.operator in ("=", "!=") or not isinstance(left, Fraction) or not isinstance(right, Fraction):
            return None
        return left - right if self.operator.startswith(">") else right - left

    @property
    def values(self) -> tuple[Value, ...]:
        return (self.left, self.right)

    @property
    def comparisons(self) -> tuple[Comparison, ...]:
        return (self,)


@attrs.frozen(eq=False)
class Combination(_Combinable):
    operator: Literal["and", "or", "not"]
    parts: tuple[Condition, ...]

    def _opposite(self) -> Condition:
        return self.parts[0] if self.operator == "not" else ~self

    def _holds(self) -> bool:
        if self.operator == "not":
            return not self.parts[0]
        return all(self.parts) if self.operator == "and" else any(self.parts)

    @property
    def values(self) -> tuple[Value, ...]:
        return tuple(value for part in self.parts for value in part.values)

    @property
    def comparisons(self) -> tuple[Comparison, ...]:
        return tuple(comparison for part in self.parts for comparison in part.comparisons)


Condition = Comparison | Combination


@attrs.frozen(eq=False)
class Decided(Origin):
    """Yes or no, as a condition holds or not."""

    condition: Condition
    is_step: ClassVar[bool] = True

    @property
    def inputs(self) -> Sequence[Value]:
        return self.condition.values


def decided(condition: Condition) -> Value:
    """Whether the condition holds, as a value."""
    return Value(bool(condition), ONE, Decided(condition), NAMELESS)


def ground(condition: Condition, holds: bool) -> Value:
    """A test that was made, in the form in which it says yes."""
    return Value(True, ONE, Decided(condition if holds else condition._opposite()), NAMELESS)


def compare(left: Value, operator: str, right: object) -> Comparison:
    """A bare `right` is taken in the unit of `left`."""
    if not isinstance(right, Value):
        right = Value(as_magnitude(right), left.unit, _UNCITED, left.about)
    require(left, right)
    kind = type(left._state[0])
    if kind is not type(right._state[0]) or (operator not in ("=", "!=") and kind in (str, bool, tuple)):
        first, second = (f'"{it._state[0]}"' if type(it._state[0]) is str else it for it in (left, right))
        raise SpecError(
            "wrong-type",
            _("{left} and {right} cannot be compared with `{sign}`", left=first, right=second, sign=operator),
            hint=_("Compare numbers with numbers; compare names, choices and lists with `=` or `!=`"),
        )
    if left.unit == right.unit:
        return Comparison(left, operator, right)
    if _is_bare_zero(left) or _is_bare_zero(right):
        return Comparison(left, operator, right)
    unit = common_unit(left.unit, right.unit)
    if unit is None:
        error, culprit = unlike(left.unit, right.unit)
        side = (left, right)[culprit]
        raise error.at(None if side.path else side.place)
    if unit.is_plain:
        unit = ONE
    return Comparison(convert(left, unit), operator, convert(right, unit))


def _is_bare_zero(value: Value) -> bool:
    magnitude: Magnitude = value.magnitude
    return value.unit == ONE and magnitude == 0 and value.path is None
