"""The 95 % intervals of indicators that are means over runs with random arrivals."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cache
from math import sqrt

import mpmath

from specengine_yard_day.tally import Tally


@cache
def student(degrees: int) -> float:
    """The t that leaves 5 % in the two tails together."""

    def excess(t: float) -> float:
        return float(mpmath.betainc(degrees / 2, 0.5, 0, degrees / (degrees + t * t), regularized=True)) - 0.05

    low, high = 1.9, 13.0
    for _halving in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) > 0 else (low, middle)
    return low


def relative_margin(runs: Sequence[Tally], above: Sequence[Hashable], below: Sequence[Hashable] = ()) -> Fraction:
    """Half the interval, as a share of the mean of the sums `above`, or of its ratio to the mean of those `below`."""
    tops = [sum(sums[key] for key in above) for sums in runs]
    bottoms = [sum(sums[key] for key in below) if below else 1 for sums in runs]
    top, bottom, count = sum(tops), sum(bottoms), len(runs)
    if not top or not bottom:
        return Fraction()
    deviations = (Fraction(a, top) - Fraction(b, bottom) for a, b in zip(tops, bottoms, strict=True))
    variance = sum(float(deviation) ** 2 for deviation in deviations) * count / (count - 1)
    return Fraction(f"{student(count - 1) * sqrt(variance):.6g}")
