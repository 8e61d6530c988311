"""Looks at an equation near a root: whether the root is one, and how steeply the sides cross."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.evaluator import Arguments, Evaluator
from specengine.maths.expression import Node


def slope_at(gap: Node, arguments: Arguments, root: Fraction) -> Fraction:
    """How fast the difference of an equation's sides grows at its root, to about 25 digits. 0 if that is unknown."""
    evaluator, step = Evaluator(gap, is_a_part=True), (abs(root) or Fraction(1)) / 10**15
    try:
        below, above = (evaluator([*arguments, root + side], False)[0] for side in (-step, step))
    except (ArithmeticError, SpecError):
        return Fraction(0)
    return (above - below) / (2 * step)


def confirm_root(gap: Node, arguments: Arguments, root: Fraction, exact: bool) -> None:
    """Raises SpecError unless the sides of an equation meet there, to about twenty digits."""
    with suppress(ArithmeticError, SpecError):
        evaluator, hair = Evaluator(gap, is_a_part=True), (abs(root) or Fraction(1)) / 10**20
        if not (miss := evaluator([*arguments, root], exact)[0]):
            return
        for side in (hair, -hair):
            with suppress(ArithmeticError, SpecError):
                if abs(miss) <= abs(evaluator([*arguments, root + side], False)[0] - miss):
                    return
    raise SpecError("no-root", _("The equation has no root"), hint=_("Check the inputs of this step"))
