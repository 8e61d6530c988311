"""Says how an `expect` line compares its two numbers, so that a record's checker or a spreadsheet can redo it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from specengine.engine.verdicts import is_relative
from specengine.maths.origins import Literal
from specengine.maths.units import Unit, conversion
from specengine.maths.values import Value


class FigureTest(NamedTuple):
    """`factor` takes the result into the figure's unit, where it is rounded to `decimals` if that is set.

    A tolerance is multiplied by `tolerance_factor` and, if `relative`, by the size of the figure.
    """

    factor: Fraction
    decimals: int | None
    tolerance_factor: Fraction
    relative: bool


def paired(actual: Value, printed: Value) -> Iterator[tuple[Value, Value]]:
    """The two side by side; lists item by item, as far as the shorter goes."""
    if isinstance(actual.magnitude, tuple) and isinstance(printed.magnitude, tuple):
        for pair in zip(actual.items, printed.items, strict=False):
            yield from paired(*pair)
    else:
        yield actual, printed


def figure_test(actual: Value, printed: Value, tolerance: Value | None) -> FigureTest:
    origin = printed.root.origin
    decimals = origin.decimals if isinstance(origin, Literal) and tolerance is None else None
    test = FigureTest(_factor(actual.unit, printed.unit, by_inverse=True), decimals, Fraction(1), False)
    if tolerance is None or not tolerance.unit.factors:
        return test
    if is_relative(tolerance, actual, printed):
        return test._replace(tolerance_factor=tolerance.unit.scale, relative=True)
    return test._replace(tolerance_factor=_factor(tolerance.unit, printed.unit))


def _factor(given: Unit, wanted: Unit, by_inverse: bool = False) -> Fraction:
    """Either unit may be the one that leaves its counting parts out."""
    direct = None if by_inverse else conversion(given, wanted)
    return direct or 1 / (conversion(wanted, given) or Fraction(1))
