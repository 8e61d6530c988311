"""Finds a common step for exact numbers, so that the solvers can work in whole multiples of it."""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm


def common_step(numbers: Iterable[Fraction], largest: Fraction, most_steps: int) -> Fraction:
    """The step that divides all `numbers`, or a coarser one if `largest` would take more than `most_steps` of it.

    Callers round towards optimism, so a coarse step can cost a proof but never gives a wrong bound.
    """
    numbers = list(numbers)
    exact = Fraction(gcd(*(n.numerator for n in numbers)), lcm(*(n.denominator for n in numbers)))
    return max(exact, largest / most_steps) or Fraction(1)
