"""Works powers and the like to 40 digits where they cannot be exact, and keeps numbers within the limits of size."""

from __future__ import annotations

import math
from fractions import Fraction

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import Text, _
from specengine.maths.numbers import round_half_up, show

PRECISION = 40
_GUARD_DIGITS = 20
EXACT_BITS = int(limits.EXACT_DIGITS * math.log2(10))
MAGNITUDE_BITS = int(limits.MAGNITUDE_DIGITS * math.log2(10))
INTERMEDIATE_BITS = int(limits.INTERMEDIATE_DIGITS * math.log2(10))


class InexactError(ArithmeticError):
    """The exact evaluator met a number that no manageable fraction equals."""


def significant(number: Fraction, digits: int) -> Fraction:
    """The number rounded to at least so many significant digits."""
    return round_half_up(number, digits - int(_bits(number) * math.log10(2)) + 1)


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() - number.denominator.bit_length()


def bounded(number: Fraction, exact: bool, most_bits: int = INTERMEDIATE_BITS) -> Fraction:
    top, bottom = number.numerator.bit_length(), number.denominator.bit_length()
    if abs(top - bottom) > most_bits:
        raise too_large()
    if top > EXACT_BITS or bottom > EXACT_BITS:
        if exact:
            raise InexactError
        return significant(number, PRECISION + _GUARD_DIGITS)
    return number


def too_large() -> SpecError:
    return SpecError(
        "limit",
        _(
            "A number here is beyond the limit of 1e{limit}, or nearer to 0 than 1e-{limit}",
            limit=limits.MAGNITUDE_DIGITS,
        ),
        hint=_("Check the exponents and the units"),
    )


def power(base: Fraction, exponent: Fraction, exact: bool) -> Fraction:
    if base < 0 and exponent.denominator != 1:
        raise outside_domain(_("{number} is negative, so it has no root or fractional power", number=show(base)))
    if base in (0, 1, -1):
        return Fraction(base**exponent.numerator)  # 0 to a negative power raises ZeroDivisionError.
    if abs(exponent) * abs(math.log2(abs(base.numerator)) - math.log2(base.denominator)) > INTERMEDIATE_BITS:
        raise too_large()
    root = base if exponent.denominator == 1 else _exact_root(base, exponent.denominator)
    if root is not None and abs(exponent.numerator) * max(map(int.bit_length, root.as_integer_ratio())) <= EXACT_BITS:
        return Fraction(root**exponent.numerator)
    return approximately("power", exact, base, exponent)


def _exact_root(number: Fraction, degree: int) -> Fraction | None:
    from sympy import integer_nthroot

    if degree > EXACT_BITS:
        return None
    (top, top_exact), (bottom, bottom_exact) = (integer_nthroot(part, degree) for part in number.as_integer_ratio())
    return Fraction(int(top), int(bottom)) if top_exact and bottom_exact else None


def approximately(function: str, exact: bool, *numbers: Fraction) -> Fraction:
    if exact:
        raise InexactError
    import mpmath

    with mpmath.workdps(PRECISION + _GUARD_DIGITS):
        result = getattr(mpmath, function)(*(mpmath.mpf(number.numerator) / number.denominator for number in numbers))
        if result and abs(mpmath.mag(result)) > INTERMEDIATE_BITS:
            raise too_large()
        return Fraction(mpmath.nstr(result, PRECISION + _GUARD_DIGITS))


def outside_domain(message: Text) -> SpecError:
    return SpecError("out-of-range", message, hint=_("Check the inputs of this step"))
