"""The table of functions: for each, its value, its rule for units, and its forms in sympy, print and spreadsheets.

A new function is an entry here, and another in the record's checker, which does its own arithmetic on purpose.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from specengine.base.messages import _
from specengine.maths.numbers import round_half_up, show
from specengine.maths.precision import (
    MAGNITUDE_BITS,
    PRECISION,
    approximately,
    outside_domain,
    power,
    significant,
    too_large,
)


class Function(NamedTuple):
    """It is printed as its name and its operands in brackets, unless it has a `sign`."""

    value: Callable[..., Fraction]
    """Takes whether the answer has to be exact, and then the operands."""
    units: Literal["same", "plain", "root"]
    """The operands and the result share one unit; or all are plain numbers; or the result has the unit's root."""
    sympy: str | Callable[..., Any]
    """Its name in sympy, or what builds it from the sympy module and the operands."""
    spreadsheet: str
    """`{}` stands for the operands."""
    operands: Literal["one", "many", "one and a step"] = "one"
    """With a step, the two forms above are those of rounding to a whole number, and are given the number of steps."""
    sign: Literal["root"] | None = None
    inverse: str | None = None
    """The function that undoes it, for `solve`."""
    takes_ranges: bool = True
    """Whether a spreadsheet works it cell by cell when it is given a range."""
    in_specs: bool = True


class Series(NamedTuple):
    """It takes one operand, which is worked once for each item of the lists in its slots."""

    name: str
    """As it is printed, and as a spec calls it."""
    joined_by: str
    """The operator between its terms when they are written out. A mean is then divided by their number."""
    spreadsheet: str


def _erf(exact: bool, number: Fraction) -> Fraction:
    return approximately("erf", exact, number) if number else number


def _exp(exact: bool, number: Fraction) -> Fraction:
    if abs(number) > MAGNITUDE_BITS:
        raise too_large()
    return approximately("exp", exact, number) if number else Fraction(1)


def _ln(exact: bool, number: Fraction) -> Fraction:
    if number <= 0:
        raise outside_domain(_("{number} is not above 0, so it has no logarithm", number=show(number)))
    return Fraction(0) if number == 1 else approximately("ln", exact, number)


def _rounding(name: str, to_whole: Callable[[Fraction], Fraction | int], sympy: Any, spreadsheet: str) -> Function:
    def value(exact: bool, number: Fraction, step: Fraction = Fraction(1)) -> Fraction:
        if step <= 0:
            raise outside_domain(_("The step of `{function}` must be above 0", function=name))
        # Noise in the last digits of an approximate number must not tip it over a step.
        return to_whole(number / step if exact else significant(number / step, PRECISION - 5)) * step

    return Function(value, "same", sympy, spreadsheet, "one and a step", takes_ranges=False)


def _half_up_in_sympy(sympy: Any, steps: Any) -> Any:
    return sympy.sign(steps) * sympy.floor(sympy.Abs(steps) + sympy.S.Half)


FUNCTIONS = {
    "min": Function(lambda exact, *numbers: min(numbers), "same", "Min", "MIN({})", "many", takes_ranges=False),
    "max": Function(lambda exact, *numbers: max(numbers), "same", "Max", "MAX({})", "many", takes_ranges=False),
    "abs": Function(lambda exact, number: abs(number), "same", "Abs", "ABS({})"),
    "sqrt": Function(
        lambda exact, number: power(number, Fraction(1, 2), exact), "root", "sqrt", "SQRT({})", sign="root"
    ),
    "round": _rounding("round", lambda steps: round_half_up(steps, 0), _half_up_in_sympy, "ROUND({},0)"),
    "ceil": _rounding("ceil", math.ceil, "ceiling", "(-INT(-{}))"),
    "floor": _rounding("floor", math.floor, "floor", "INT({})"),
    "erf": Function(_erf, "plain", "erf", "ERF({})", takes_ranges=False, in_specs=False),
    "exp": Function(_exp, "plain", "exp", "EXP({})", inverse="ln", in_specs=False),
    "ln": Function(_ln, "plain", "log", "LN({})", inverse="exp", in_specs=False),
}
SERIES = {
    "least": Series("min", "min", "MIN"),
    "greatest": Series("max", "max", "MAX"),
    "sum": Series("sum", "+", "SUM"),
    "mean": Series("mean", "+", "AVERAGE"),
}
ROUNDINGS = tuple(name for name, function in FUNCTIONS.items() if function.operands == "one and a step")
IN_SPECS = tuple(
    dict.fromkeys(
        [*(series.name for series in SERIES.values()), *(name for name, it in FUNCTIONS.items() if it.in_specs)]
    )
)
"""The names that a spec can call."""
