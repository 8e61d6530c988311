"""The table of functions: for each, its value, its rule for units, and its forms in sympy, print and spreadsheets.

A new function is an entry here, and another in the record's checker, which does its own arithmetic on purpose.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.numbers import round_half_up, show
from specengine.maths.precision import (
    INTERMEDIATE_BITS,
    PRECISION,
    approximately,
    outside_domain,
    power,
    significant,
    too_large,
)

_MOST_EXACT_POWER = 400
_WIDEST_ANGLE = 10**15
_LEFT_OF_PI = Fraction(1, 10 ** (PRECISION - 2))
"""cos 90° comes to 0, and not to what the last digit of π leaves over."""


class Function(NamedTuple):
    """It is printed as its name and its operands in brackets, unless it has a `sign`."""

    value: Callable[..., Fraction]
    """Takes whether the answer has to be exact, and then the operands."""
    units: Literal["same", "plain", "root", "count", "of an angle", "an angle"]
    """The operands and the result share one unit; or all are plain numbers; or the result has the unit's root; or the
    operand may count wagons or the like; or the operand, or the result, is in radians."""
    sympy: str | Callable[..., Any]
    """Its name in sympy, or what builds it from the sympy module and the operands."""
    spreadsheet: str
    """`{}` stands for the operands."""
    operands: Literal["none", "one", "two", "many", "one and a step"] = "one"
    """With a step, the two forms above are those of rounding to a whole number, and are given the number of steps."""
    sign: Literal["root", "π", "!"] | None = None
    inverse: str | None = None
    """The function that undoes it, for `solve`."""
    takes_ranges: bool = True
    """Whether a spreadsheet works it cell by cell when it is given a range."""
    is_smooth: bool = True
    """If not, its value moves in steps, and it has no derivative."""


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
    if abs(number) > INTERMEDIATE_BITS:
        raise too_large()
    return approximately("exp", exact, number) if number else Fraction(1)


def _ln(exact: bool, number: Fraction) -> Fraction:
    if number <= 0:
        raise outside_domain(_("{number} is not above 0, so it has no logarithm", number=show(number)))
    return Fraction(0) if number == 1 else approximately("ln", exact, number)


def _log(exact: bool, number: Fraction, base: Fraction) -> Fraction:
    if base == 1:
        raise outside_domain(_("There is no logarithm to the base 1"))
    whole = round(_bits(number) / (_bits(base) or 1)) if min(number, base) > 0 else 0
    if base > 0 and abs(whole) < _MOST_EXACT_POWER and base**whole == number:
        return Fraction(whole)
    below = _ln(exact, base)
    return _ln(exact, number) / below


def _bits(number: Fraction) -> float:
    return math.log2(number.numerator) - math.log2(number.denominator)


def _of_an_angle(name: str, exact: bool, angle: Fraction) -> Fraction:
    if angle == 0:
        return Fraction(name == "cos")
    if abs(angle) > _WIDEST_ANGLE:
        raise outside_domain(_("{number} is too large for an angle", number=show(angle)))
    found = approximately(name, exact, angle)
    return Fraction(0) if abs(found) < abs(angle) * _LEFT_OF_PI else found


def _tan(exact: bool, angle: Fraction) -> Fraction:
    if not (cosine := _of_an_angle("cos", exact, angle)):
        raise outside_domain(_("A right angle has no tangent"))
    return _of_an_angle("sin", exact, angle) / cosine


def _angle_of(name: str, exact: bool, number: Fraction) -> Fraction:
    if name != "atan" and abs(number) > 1:
        raise outside_domain(_("{number} is not from -1 to 1, so it is no sine or cosine", number=show(number)))
    return Fraction(0) if number == (name == "acos") else approximately(name, exact, number)


def _factorial(exact: bool, number: Fraction) -> Fraction:
    whole = whole_number(number, exact)
    if whole is None or whole < 0:
        raise outside_domain(_("{number} is not a whole number from 0 up, so it has no factorial", number=show(number)))
    if whole > limits.FACTORIAL:
        message = _(
            "The factorial of {number} is beyond the limit of {limit}!", number=show(number), limit=limits.FACTORIAL
        )
        raise SpecError("limit", message, hint=_("Check the inputs of this step"))
    return Fraction(math.factorial(whole))


def whole_number(number: Fraction, exact: bool) -> int | None:
    """Noise in the last digits of an approximate number is passed over."""
    number = number if exact else significant(number, PRECISION - 5)
    return number.numerator if number.denominator == 1 else None


def _rounding(name: str, to_whole: Callable[[Fraction], Fraction | int], sympy: Any, spreadsheet: str) -> Function:
    def value(exact: bool, number: Fraction, step: Fraction = Fraction(1)) -> Fraction:
        if step <= 0:
            raise outside_domain(_("The step of `{function}` must be above 0", function=name))
        # Noise in the last digits of an approximate number must not tip it over a step.
        return to_whole(number / step if exact else significant(number / step, PRECISION - 5)) * step

    return Function(value, "same", sympy, spreadsheet, "one and a step", takes_ranges=False, is_smooth=False)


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
    "erf": Function(_erf, "plain", "erf", "ERF({})", takes_ranges=False),
    "exp": Function(_exp, "plain", "exp", "EXP({})", inverse="ln"),
    "ln": Function(_ln, "plain", "log", "LN({})", inverse="exp"),
    "lg": Function(
        lambda exact, x: _log(exact, x, Fraction(10)), "plain", lambda sympy, x: sympy.log(x, 10), "LOG10({})"
    ),
    "log": Function(_log, "plain", lambda sympy, x, base: sympy.log(x, base), "LOG({})", "two"),
    "sin": Function(partial(_of_an_angle, "sin"), "of an angle", "sin", "SIN({})", inverse="asin"),
    "cos": Function(partial(_of_an_angle, "cos"), "of an angle", "cos", "COS({})", inverse="acos"),
    "tan": Function(_tan, "of an angle", "tan", "TAN({})", inverse="atan"),
    "asin": Function(partial(_angle_of, "asin"), "an angle", "asin", "ASIN({})", inverse="sin"),
    "acos": Function(partial(_angle_of, "acos"), "an angle", "acos", "ACOS({})", inverse="cos"),
    "atan": Function(partial(_angle_of, "atan"), "an angle", "atan", "ATAN({})", inverse="tan"),
    "pi": Function(partial(approximately, "pi"), "plain", lambda sympy: sympy.pi, "PI({})", "none", sign="π"),
    "factorial": Function(_factorial, "count", "factorial", "FACT({})", sign="!", is_smooth=False),
}
SERIES = {
    "least": Series("min", "min", "MIN"),
    "greatest": Series("max", "max", "MAX"),
    "sum": Series("sum", "+", "SUM"),
    "mean": Series("mean", "+", "AVERAGE"),
    "count": Series("count", "+", "COUNTA"),
}
ROUNDINGS = tuple(name for name, function in FUNCTIONS.items() if function.operands == "one and a step")
IN_SPECS = tuple(
    dict.fromkeys(
        [
            *(series.name for series in SERIES.values()),
            *FUNCTIONS,
            "if",
            "range",
            "lookup",
            "interpolate",
            "empirical",
            "previous",
        ]
    )
)
"""The names that a spec can call."""
