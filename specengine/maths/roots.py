"""Finds the root of an equation numerically, within bounds and with a fixed amount of work."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from fractions import Fraction
from itertools import pairwise

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.numbers import show
from specengine.maths.precision import PRECISION, significant

FARTHEST = Fraction(10**15)
"""Where the search ends on a side that has no bound."""

_EVEN_SAMPLES, _DECADES = 64, 30
_DIGITS = PRECISION + 8
_MOST_STEPS, _MOST_DIPS = 400, 8
_NEXT_TO_NOTHING = Fraction(1, 10**60)

Point = tuple[Fraction, Fraction]
Gap = Callable[[Fraction], Fraction | None]
"""The left side less the right; None where they have no value."""


def only_root(gap: Gap, low: Fraction, high: Fraction, excluded: Container[Fraction], name: str) -> Fraction:
    """Raises SpecError unless the sides cross exactly once. Roots that lie very close together may go unseen."""
    points = list(_points(gap, low, high))
    for end, inside in ((0, 1), (-1, -2)) if len(points) > 1 else ():  # Noise must not take a root off its bound.
        number, difference = points[end]
        if (
            number
            and number in (low, high)
            and abs(difference) * 10**9 < abs(points[inside][1])
            and abs(number) < FARTHEST
        ):
            points[end] = number, Fraction(0)
    points = sorted({*points, *_dips(gap, points)})
    roots = [number for number, difference in points if not difference and number not in excluded]
    crossings = [(first, second) for first, second in pairwise(points) if first[1] * second[1] < 0]
    roots += [root for pair in crossings[:_EVEN_SAMPLES] if (root := _narrowed(gap, *pair)) is not None]
    if len(roots) == 1:
        return roots[0]
    ends = {"name": name, "low": significant(low, 4), "high": significant(high, 4)}
    if not roots:
        message = _("The equation has no root for {name} from {low} to {high}", **ends)
        raise SpecError("no-root", message, hint=_("Check the inputs of this step"))
    found = [show(significant(root, 10)) for root in sorted(roots)[:4]] + ["…"] * (len(roots) > 4)
    message = _(
        "The equation has several roots for {name} from {low} to {high}: {roots}", roots="; ".join(found), **ends
    )
    raise SpecError("several-roots", message, hint=_("Narrower bounds on the unknown would pick one"))


def _points(gap: Gap, low: Fraction, high: Fraction) -> Iterator[Point]:
    """Evenly spread; ever closer to each end and to 0; and up to the edge of where the sides have a value."""
    width = high - low
    samples = {low + width * step / _EVEN_SAMPLES for step in range(_EVEN_SAMPLES + 1)}
    factors = (1, 2, 5) if width > FARTHEST / 2 else (1,)
    sizes = [width * factor / 10**decade for decade in range(1, _DECADES) for factor in factors]
    ends = [end for end in (low, high, Fraction(0)) if low <= end <= high and abs(end) < FARTHEST]
    samples |= {end + sign * size for end in ends for size in sizes for sign in (1, -1)} | set(ends)
    tried = [(number, gap(number)) for number in sorted(samples) if low <= number <= high]
    for before, (number, difference), after in zip([tried[0], *tried], tried, [*tried[1:], tried[-1]], strict=False):
        if difference is not None:
            yield from _edge(gap, (number, difference), before[0]) if before[1] is None else ()
            yield number, difference
            yield from _edge(gap, (number, difference), after[0]) if after[1] is None else ()


def _dips(gap: Gap, points: list[Point]) -> Iterator[Point]:
    """Where the sides come near and part again between samples, they may have crossed twice."""
    nearest = [
        (abs(at), before, after, 1 if at > 0 else -1)
        for (before, at_before), (_number, at), (after, at_after) in zip(points, points[1:], points[2:], strict=False)
        if 0 < at * at < min(at * at_before, at * at_after)
    ]
    for _size, low, high, sign in sorted(nearest)[:_MOST_DIPS]:
        for _step in range(_EVEN_SAMPLES):
            thirds = [significant(low + (high - low) * part / 5, _DIGITS) for part in (2, 3)]
            first, second = map(gap, thirds)
            if first is None or second is None:
                break
            if min(first * sign, second * sign) < 0:
                yield from zip(thirds, (first, second), strict=True)
                break
            low, high = (low, thirds[1]) if first * sign < second * sign else (thirds[0], high)


def _edge(gap: Gap, inside: Point, outside: Fraction) -> Iterator[Point]:
    start = inside
    for _step in range(_EVEN_SAMPLES):
        middle = (inside[0] + outside) / 2
        if (difference := gap(middle)) is None:
            outside = middle
        else:
            inside = middle, difference
    yield from [inside] * (inside is not start)


def _narrowed(gap: Gap, first: Point, second: Point) -> Fraction | None:
    """By chords, with every third step a halving. None at a pole or a jump, where the sides pass without meeting."""
    (a, at_a), (b, at_b) = first, second
    weight = Fraction(1)
    for step in range(_MOST_STEPS):
        if abs(b - a) <= max(abs(b) / 10**_DIGITS * 1000, _NEXT_TO_NOTHING):
            break
        chord = (a * at_b - b * at_a * weight) / (at_b - at_a * weight)
        number = significant((a + b) / 2 if step % 3 == 2 else chord, _DIGITS)
        if not (difference := gap(number)):
            return None if difference is None else number
        if difference * at_b < 0:
            a, at_a, weight = b, at_b, Fraction(1)
        else:
            weight /= 2
        b, at_b = number, difference
    return b if abs(at_b) * 10**15 <= max(abs(first[1]), abs(second[1])) else None
