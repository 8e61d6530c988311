"""Turns the trials of `solve` into the ranges where the condition holds, and the values that bound them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple

from specengine.maths.numbers import round_half_up
from specengine.maths.values import Value
from specengine.whatif.solve.closed_form import closed_form
from specengine.whatif.solve.goal import Trial
from specengine.whatif.solve.scan import EDGE_DIGITS, Scan, simplest
from specengine.whatif.varied_input import Input

_MOST_DERIVED = 10
_SPARE_DIGITS = 4
_FLOATING_HAIR = Fraction(1, 10**13)
_MOST_WRITTEN = 10**45


class End(NamedTuple):
    """One end of a stretch. A `boundary` has the condition failing beyond it; any other end is where the field's
    range, the search, or what can be computed ends. `steps` derive a boundary in closed form."""

    value: Value
    included: bool
    boundary: bool
    steps: tuple[Value, ...] = ()
    by_algebra: bool = False
    just_inside: Fraction | None = None

    @property
    def witness(self) -> Fraction:
        """The number to run with: the boundary, or one next to it if the condition does not hold on it."""
        return self.value.number if self.just_inside is None else self.just_inside


class Stretch(NamedTuple):
    """Values at which the condition holds. For a root, the two ends are one."""

    low: End
    high: End

    @property
    def is_point(self) -> bool:
        return self.low.value.number == self.high.value.number


def stretches(scan: Scan) -> list[Stretch]:
    trials, found = scan.in_order(), list[Stretch]()
    for holds, group in groupby(range(len(trials)), lambda at: trials[at].holds):
        first, *rest = group
        last = rest[-1] if rest else first
        if not holds:
            continue
        derives = len(found) < _MOST_DERIVED
        if _is_root(scan, trials[first], trials[last]):
            root = _boundary(scan, trials[first], trials[first], scan.digits, derives)
            found.append(Stretch(root, root))
        else:
            found.append(Stretch(_end(scan, trials[first::-1], derives), _end(scan, trials[last:], derives)))
    return found


def jumps(scan: Scan) -> Iterator[tuple[Trial, Trial]]:
    """Where an equation's sides pass each other without meeting, the nearest to the present value first."""
    pairs = [
        (low, high)
        for low, high in pairwise(scan.in_order())
        if low.sign
        and high.sign
        and low.sign != high.sign
        and scan.are_adjacent(low, high)
        and low.number not in scan.poles
    ]
    yield from sorted(pairs, key=lambda pair: abs(pair[0].number - scan.window.centre))


def _is_root(scan: Scan, first: Trial, last: Trial) -> bool:
    """A procedure that works in floating point gives one answer over a hair's breadth of its input."""
    is_a_hair = scan.are_adjacent(first, last) or last.number - first.number <= abs(first.number) * _FLOATING_HAIR
    return first.sign == last.sign == 0 and (first is last or (not scan.window.whole and is_a_hair))


def _end(scan: Scan, outward: Sequence[Trial], derives: bool) -> End:
    """`outward` are the trials from the last one in a stretch on, away from it."""
    inside, unknown = outward[0], scan.goal.unknown
    low, high = sorted((inside, outward[:2][-1]), key=lambda trial: trial.number)
    if low is high or not scan.are_adjacent(low, high):  # The window ends here, or the effort did.
        return End(unknown.value(inside.number), included=True, boundary=False)
    digits = scan.digits if outward[1].sign is not None else min(scan.digits, EDGE_DIGITS)
    at = inside if scan.window.whole else _at_the_change(scan, low, high, inside, digits)
    beyond = next((trial for trial in outward[1:] if trial.sign is not None), None)
    if beyond is None or beyond.holds:
        return End(_value(unknown, at.number, _is_round(scan, at.number, digits)), at.holds, boundary=False)
    return _boundary(scan, at, inside, digits, derives)


def _at_the_change(scan: Scan, low: Trial, high: Trial, inside: Trial, digits: int) -> Trial:
    """A root; or the round number between two trials, if there is one."""
    for trial in (low, high):
        if trial.sign == 0 and (not _is_flat(scan, trial) or _is_algebraic(scan, trial.number, exactly=True)):
            return trial
    number = simplest(low.number, high.number)
    return scan.goal.at(number) if _is_round(scan, number, digits) else inside


def _boundary(scan: Scan, at: Trial, inside: Trial, digits: int, derives: bool) -> End:
    steps = closed_form(at) if derives and (at.sign == 0 or scan.window.whole) else []
    if steps and not _is_close(scan, steps[-1].number, at.number):
        steps = []
    is_exact = _is_exact(scan, at, digits)
    if not is_exact and steps and steps[-1].exact and (closer := scan.goal.at(steps[-1].number)).sign == 0:
        at, is_exact = closer, True
    is_exact = is_exact and max(abs(at.number.numerator), at.number.denominator) < _MOST_WRITTEN
    number = at.number if is_exact else _shortened(scan, at.number, inside, digits)
    just_inside = None if at.holds else _shortened(scan, at.number, inside, digits)
    value = _value(scan.goal.unknown, number, is_exact)
    return End(value, at.holds, True, tuple(steps), _is_algebraic(scan, at.number), just_inside)


def _is_exact(scan: Scan, at: Trial, digits: int) -> bool:
    if at.number in scan.approximate:
        return False
    if _is_round(scan, at.number, digits) or _is_algebraic(scan, at.number, exactly=True):
        return True
    has_exact_sides = at.equation is not None and all(side.exact for side in at.equation.values)
    return at.sign == 0 and has_exact_sides and not _is_flat(scan, at)


def _is_round(scan: Scan, number: Fraction, digits: int) -> bool:
    """Whether a fraction is too simple to lie in so narrow a bracket by chance."""
    return scan.window.whole or bool(abs(number.numerator) * number.denominator < 10 ** (min(digits, 16) - 3))


def _is_close(scan: Scan, number: Fraction, other: Fraction) -> bool:
    reach = 1 if scan.window.whole else (abs(other) or 1) * Fraction(1, 10 ** (scan.digits - _SPARE_DIGITS))
    return abs(number - other) < reach


def _is_algebraic(scan: Scan, number: Fraction, exactly: bool = False) -> bool:
    roots = [root for found in scan.branches.values() for root in found]
    return (number, True) in roots if exactly else any(_is_close(scan, root, number) for root, _is_exact in roots)


def _is_flat(scan: Scan, trial: Trial) -> bool:
    """Whether the sides are equal next to this trial too."""
    pairs = (pair for pair in pairwise(scan.in_order()) if trial.number in (pair[0].number, pair[1].number))
    return any(low.sign == high.sign == 0 for low, high in pairs)


def _shortened(scan: Scan, number: Fraction, inside: Trial, digits: int) -> Fraction:
    """To the digits that are sure, and rounded the way in which the condition holds."""
    decimals = digits - _SPARE_DIGITS - 1 - math.floor(math.log10(abs(number) or 1))
    nearest, step = round_half_up(number, decimals), Fraction(10) ** -decimals
    if inside.equation is not None and inside.equation.operator == "=" and not _is_flat(scan, inside):
        return nearest
    return next((it for it in (nearest, nearest + step, nearest - step) if scan.goal.at(it).holds), inside.number)


def _value(unknown: Input, number: Fraction, exact: bool) -> Value:
    value = unknown.value(number)
    return Value(number, value.unit, value.origin, value.about, unknown.path, exact=exact)
