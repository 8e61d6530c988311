"""Chooses the range of values in which `solve` looks, and the samples that it tries there."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.precision import significant
from specengine.maths.quantities import Quantity
from specengine.whatif.varied_input import Input

Bounds = tuple[Fraction | None, Fraction | None]
"""None is no bound."""

_LADDER = (Fraction(1), Fraction(3, 2), Fraction(2), Fraction(3), Fraction(5), Fraction(7))
_DECADES = 6


class Window(NamedTuple):
    """The stretch that is scanned. Algebra may find roots beyond it, anywhere within `allowed`."""

    low: Fraction
    high: Fraction
    allowed: Bounds
    centre: Fraction
    whole: bool

    def admits(self, number: Fraction) -> bool:
        return _within(number, self.allowed)

    def samples(self, count: int) -> list[Fraction]:
        """Evenly spaced numbers, closer ones round the centre, and a ladder where the window spans many sizes.

        The nearest to the centre come first.
        """
        span = self.high - self.low
        if self.whole and span <= 2 * count:
            numbers = {self.low + step for step in range(int(span) + 1)}
        else:
            size = abs(self.centre) or Fraction(1)
            is_wide = span > 100 * size
            evenly = count // 8 if is_wide else count
            numbers = {self.low + span * step / evenly for step in range(evenly)}
            rungs = _LADDER[:: 1 if count >= 64 else 3]
            powers = range(-_DECADES, _DECADES + 1) if is_wide else ()
            ladder = (rung * Fraction(10) ** (math.floor(math.log10(size)) + it) for it in powers for rung in rungs)
            numbers = {significant(it, 12) for it in numbers} | {sign * it for it in ladder for sign in (1, -1)}
            near = 1 if self.whole else significant(size / count, 2)
            numbers |= (
                {self.centre + near * step for step in range(-count // 2, count // 2 + 1)} if count >= 64 else set()
            )
            numbers |= {self.low, self.high, self.centre, Fraction(0)}
        numbers = {Fraction(round(number)) if self.whole else number for number in numbers}
        return sorted((it for it in numbers if self.low <= it <= self.high), key=lambda it: (abs(it - self.centre), it))


def allowed_range(unknown: Input, between: Bounds) -> Bounds:
    """What both the field's declaration and the user allow."""
    about = unknown.about
    declared: Bounds = (None, None)
    if isinstance(about, Quantity):
        declared = (_first(about.minimum, about.above), _first(about.maximum, about.below))
    lows, highs = ([it for it in pair if it is not None] for pair in zip(declared, between, strict=True))
    low, high = max(lows, default=None), min(highs, default=None)
    if low is not None and high is not None and low > high:
        raise _nothing_allowed(unknown)
    return low, high


def window(unknown: Input, allowed: Bounds, whole: bool, reach: int = 10**_DECADES) -> Window:
    """Where there is no bound, look up to `reach` times as far as the present value."""
    low, high = allowed
    centre = Fraction(1) if unknown.current is None else unknown.current.number
    if not _within(centre, allowed):
        centre = (low + high) / 2 if low is not None and high is not None else _first(low, high) or Fraction(0)
    size = (abs(centre) or Fraction(1)) * reach
    start, end = -size if low is None else low, size if high is None else high
    if whole:
        start, end = Fraction(math.ceil(start)), Fraction(math.floor(end))
    if start > end:
        raise _nothing_allowed(unknown)
    return Window(start, end, allowed, centre, whole)


def _within(number: Fraction, bounds: Bounds) -> bool:
    return (bounds[0] is None or bounds[0] <= number) and (bounds[1] is None or number <= bounds[1])


def _first(*bounds: Fraction | None) -> Fraction | None:
    return next((bound for bound in bounds if bound is not None), None)


def _nothing_allowed(unknown: Input) -> SpecError:
    message = _("`--between` holds no value that `{path}` may take", path=unknown.path)
    return SpecError("out-of-range", message, hint=_("Correct the value, or check its unit"))
