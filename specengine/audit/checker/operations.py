"""Does the checker's single operations: in fractions where it can, and in Python's decimals for roots and the like."""

from __future__ import annotations

import math
import operator
from decimal import Context, Decimal, localcontext
from fractions import Fraction

from specengine.audit.checker.power_series import SERIES
from specengine.audit.faults import WrongError, beyond_limit
from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _

DIGITS = 80
NOISE_DIGITS = 35
"""Approximate numbers that agree to so many digits are equal."""
_LONGEST_BITS = 10 * limits.EXACT_DIGITS
_LARGEST_BITS = 35 * limits.MAGNITUDE_DIGITS
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_COST_OF_A_FUNCTION = 200


class Effort:
    """What may still be spent on long numbers and on functions, in about microseconds. It keeps the time linear."""

    def __init__(self, allowance: int) -> None:
        self._left = allowance

    def spend(self, cost: int) -> None:
        self._left -= cost
        if self._left < 0:
            raise beyond_limit(_("its arithmetic is out of all proportion to its size"))

    def spend_on(self, first: Fraction, second: Fraction) -> None:
        if cost := _bits(first) * _bits(second) >> 18:
            self.spend(cost)


class Operations:
    """The operations of one step. In an `approximate` one, noise in the last digits does not tip a rounding over."""

    def __init__(self, effort: Effort, approximate: bool, digits: int = DIGITS) -> None:
        self._effort, self._approximate, self._digits = effort, approximate, digits
        self.has_rounded = False

    def _apply(self, sign: str, left: Fraction, right: Fraction) -> Fraction:
        if sign == "^":
            return self._power(left, right)
        if sign == "/" and not right:
            raise no_value()
        self._effort.spend_on(left, right)
        result: Fraction = _OPERATIONS[sign](left, right)
        top, bottom = result.numerator.bit_length(), result.denominator.bit_length()
        if abs(top - bottom) > _LARGEST_BITS:
            raise _too_large()
        return result if max(top, bottom) <= _LONGEST_BITS else self._closely("plus", result)

    def _series(self, function: str, numbers: list[Fraction]) -> Fraction:
        if not numbers and function != "sum":
            raise no_value()
        result = numbers[0] if numbers else Fraction(0)
        for number in numbers[1:]:
            if function in ("min", "max"):
                self._effort.spend_on(result, number)
                result = min(result, number) if function == "min" else max(result, number)
            else:
                result = self._apply("+", result, number)
        return result / len(numbers) if function == "mean" else result

    def _call(self, function: str, numbers: list[Fraction]) -> Fraction:
        if function == "pi":
            return self._closely(function)
        number = numbers[0]
        match function:
            case "lg" | "log":
                return self._logarithm(*numbers)
            case "factorial":
                if not 0 <= (whole := self.whole(number)) <= limits.FACTORIAL:
                    raise no_value()
                self._effort.spend(whole // 10)
                return Fraction(math.factorial(whole))
            case "asin" | "acos" if abs(number) > 1:
                raise no_value()
            case "-":
                return -number
            case "abs":
                return abs(number)
            case "min" | "max":
                return self._series(function, numbers)
            case "sqrt":
                return self._power(number, Fraction(1, 2))
            case "round" | "ceil" | "floor":
                return self._rounded(function, *numbers)
            case "ln" if number <= 0:
                raise no_value()
            case "exp" if abs(number) > _LARGEST_BITS // 2:
                raise _too_large()
        if number == (1 if function in ("ln", "acos") else 0):
            return Fraction(1 if function in ("exp", "cos") else 0)
        return self._closely(function, number)

    def _logarithm(self, number: Fraction, base: Fraction = Fraction(10)) -> Fraction:
        found = self._apply("/", self._call("ln", [number]), self._call("ln", [base]))
        whole = round(found)
        is_exact = abs(found - whole) * 10**NOISE_DIGITS < 1 and self._power(base, Fraction(whole)) == number
        return Fraction(whole) if is_exact else found

    def whole(self, number: Fraction) -> int:
        whole = round(number)
        if number != whole and not (self._approximate and differ_by_noise(number, Fraction(whole))):
            raise no_value()
        return whole

    def _rounded(self, function: str, number: Fraction, step: Fraction = Fraction(1)) -> Fraction:
        if step <= 0:
            raise no_value()
        steps = self._apply("/", number, step)
        self._effort.spend_on(steps, steps)
        if self._approximate:
            steps = Fraction(_decimal(steps, Context(NOISE_DIGITS + 1)))
        whole = half_up(steps, 0) if function == "round" else {"ceil": math.ceil, "floor": math.floor}[function](steps)
        return self._apply("*", Fraction(whole), step)

    def _power(self, base: Fraction, exponent: Fraction) -> Fraction:
        if (base == 0 and exponent < 0) or (base < 0 and exponent.denominator != 1):
            raise no_value()
        if base == 0 or abs(base) == 1:
            return base ** (2 - exponent.numerator % 2) if exponent else Fraction(1)
        if abs(exponent) * Fraction(abs(math.log2(abs(base.numerator)) - math.log2(base.denominator))) > _LARGEST_BITS:
            raise _too_large()
        root = base if exponent.denominator == 1 else self._root(base, exponent.denominator)
        if root is not None and abs(exponent.numerator) * _bits(root) <= 2 * _LONGEST_BITS:
            result = root**exponent.numerator
            self._effort.spend_on(result, result)
            return result
        sign = -1 if base < 0 and exponent.numerator % 2 else 1
        return sign * self._closely("power", abs(base), exponent)

    def _root(self, number: Fraction, degree: int) -> Fraction | None:
        top, bottom = (self._whole_root(part, degree) for part in number.as_integer_ratio())
        return Fraction(top, bottom) if top and bottom else None

    def _whole_root(self, number: int, degree: int) -> int | None:
        if degree > number.bit_length():
            return 1 if number == 1 else None
        root = 1 << -(-number.bit_length() // degree)
        while (lower := ((degree - 1) * root + number // root ** (degree - 1)) // degree) < root:
            self._effort.spend(number.bit_length() ** 2 >> 19)
            root = lower
        return root if root**degree == number else None

    def _closely(self, function: str, *numbers: Fraction) -> Fraction:
        self.has_rounded = True
        self._effort.spend(_COST_OF_A_FUNCTION + sum(_bits(number) ** 2 >> 19 for number in numbers))
        context = Context(self._digits, Emin=-_LARGEST_BITS // 3, Emax=_LARGEST_BITS // 3)
        try:
            operands = [_decimal(number, context) for number in numbers]
            if function not in SERIES:
                return Fraction(getattr(context, function)(*operands))
            self._effort.spend(2 * _COST_OF_A_FUNCTION)
            with localcontext(Context(self._digits + 5)):
                return Fraction(context.plus(SERIES[function](*operands)))
        except ArithmeticError:
            raise _too_large() from None


def differ_by_noise(number: Fraction, other: Fraction) -> bool:
    return bool(abs(number - other) * 10**NOISE_DIGITS <= abs(number))


def half_up(number: Fraction, decimals: int) -> Fraction:
    """Rounded to a decimal place; halves go away from zero."""
    above, below = (10**decimals, 1) if decimals >= 0 else (1, 10**-decimals)
    top, bottom = abs(number.numerator) * above, number.denominator * below
    units = (2 * top + bottom) // (2 * bottom)
    return Fraction((-units if number.numerator < 0 else units) * below, above)


def _decimal(number: Fraction, context: Context) -> Decimal:
    return context.divide(Decimal(number.numerator), Decimal(number.denominator))


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def no_value() -> WrongError:
    return WrongError(_("it has no value: it divides by zero, or takes a function outside its domain"))


def _too_large() -> SpecError:
    return beyond_limit(_("a number in its working is too large or too small"))
