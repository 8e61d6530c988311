"""Finds the rows of a table on either side of a point, and holds the formulas that interpolate between them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.expression import Node, Operation, Slot, less
from specengine.maths.numbers import show


class OutsideTableError(ArithmeticError):
    """No row of a table suits. The formula that knows the values' names and units words the error."""

    def __init__(self, reader: Operation) -> None:
        self.reader = reader


def _linear() -> Node:
    first, second, low, high, point = map(Slot, range(5))
    share = Operation("/", (less(point, low), less(high, low)))
    return Operation("+", (first, Operation("*", (less(second, first), share))))


def _bilinear() -> Node:
    """Each corner's value counts by the area between the point and the corner across from it."""
    left, right, x, low, high, z = map(Slot, range(4, 10))
    areas = product((less(right, x), less(x, left)), (less(high, z), less(z, low)))
    terms = tuple(Operation("*", (Slot(corner), *area)) for corner, area in enumerate(areas))
    return Operation("/", (Operation("+", terms), Operation("*", (less(right, left), less(high, low)))))


FORMULAS = {1: _linear(), 2: _bilinear()}
"""By the number of axes. Their slots are the corners' values, and then for each axis its two ends and the point."""


def surrounding(reader: Operation, axes: Sequence[Sequence[Fraction]], point: Sequence[Fraction]) -> list[int]:
    """The rows at the corners round a point, the lowest first. The table may be in any order."""
    rows: dict[tuple[Fraction, ...], int] = {}
    for row, place in enumerate(zip(*axes, strict=True)):
        if rows.setdefault(place, row) != row:
            message = _("The table has two rows for {point}", point=list(map(show, place)))
            raise SpecError("duplicate", message, hint=_("Keep one of them"))
    sides = []
    for axis, number in zip(axes, point, strict=True):
        marks = sorted(set(axis))
        if len(marks) < 2 or not marks[0] <= number <= marks[-1]:
            raise OutsideTableError(reader)
        above = min(bisect_right(marks, number), len(marks) - 1)
        sides.append((marks[above - 1], marks[above]))
    if missing := [corner for corner in product(*sides) if corner not in rows]:
        message = _("The table has no row for {point}", point=list(map(show, missing[0])))
        raise SpecError("missing-input", message, hint=_("Give a row for each pair of values"))
    return [rows[corner] for corner in product(*sides)]
