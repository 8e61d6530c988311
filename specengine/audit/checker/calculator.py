"""Does the checker's arithmetic: in fractions where it can, and in Python's decimals for roots and the like."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator, Mapping, Sequence
from decimal import Context, Decimal, localcontext
from fractions import Fraction

from specengine.audit.checker.formula_reader import Call, Chain, Series, Term
from specengine.audit.faults import WrongError, beyond_limit, excerpt
from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _

Arguments = Mapping[str, Fraction | Sequence[Fraction]]

DIGITS = 80
NOISE_DIGITS = 35
"""Approximate numbers that agree to so many digits are equal."""
_LONGEST_BITS = 10 * limits.EXACT_DIGITS
_LARGEST_BITS = 35 * limits.MAGNITUDE_DIGITS
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_PI = Decimal("3.141592653589793238462643383279502884197169399375105820974944592307816406286208998628034825")
_ERF_IS_ONE_FROM = 15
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


class Calculator:
    """Works out one step. In an `approximate` one, noise in the last digits does not tip a rounding over."""

    def __init__(self, effort: Effort, approximate: bool, digits: int = DIGITS) -> None:
        self._effort, self._approximate, self._digits = effort, approximate, digits
        self.has_rounded = False

    def value(self, term: Term, arguments: Arguments) -> Fraction:
        if type(term) is Fraction:
            return term
        if type(term) is str:
            return number_of(term, arguments)
        if type(term) is Chain:
            result = self.value(term.operands[0], arguments)
            for sign, operand in zip(term.signs, term.operands[1:], strict=True):
                result = self._apply(sign, result, self.value(operand, arguments))
            return result
        if type(term) is Series:
            return self._series(term.function, [self.value(term.term, row) for row in rows_of(term, arguments)])
        assert isinstance(term, Call)
        return self._call(term.function, [self.value(operand, arguments) for operand in term.operands])

    def winner(self, term: Term, arguments: Arguments) -> int | None:
        """Which term of a `min` or `max` wins, from 0; the first, on a tie. None for any other formula."""
        if not isinstance(term, Call | Series) or term.function not in ("min", "max"):
            return None
        numbers = [self.value(*part) for part in parts_of(term, arguments)]
        return numbers.index(self._series(term.function, numbers))

    def _apply(self, sign: str, left: Fraction, right: Fraction) -> Fraction:
        if sign == "^":
            return self._power(left, right)
        if sign == "/" and not right:
            raise _no_value()
        self._effort.spend_on(left, right)
        result: Fraction = _OPERATIONS[sign](left, right)
        top, bottom = result.numerator.bit_length(), result.denominator.bit_length()
        if abs(top - bottom) > _LARGEST_BITS:
            raise _too_large()
        return result if max(top, bottom) <= _LONGEST_BITS else self._closely("plus", result)

    def _series(self, function: str, numbers: list[Fraction]) -> Fraction:
        if not numbers and function != "sum":
            raise _no_value()
        result = numbers[0] if numbers else Fraction(0)
        for number in numbers[1:]:
            if function in ("min", "max"):
                self._effort.spend_on(result, number)
                result = min(result, number) if function == "min" else max(result, number)
            else:
                result = self._apply("+", result, number)
        return result / len(numbers) if function == "mean" else result

    def _call(self, function: str, numbers: list[Fraction]) -> Fraction:
        number = numbers[0]
        match function:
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
                raise _no_value()
            case "exp" if abs(number) > _LARGEST_BITS // 2:
                raise _too_large()
        if number == (1 if function == "ln" else 0):
            return Fraction(1 if function == "exp" else 0)
        return self._closely(function, number)

    def _rounded(self, function: str, number: Fraction, step: Fraction = Fraction(1)) -> Fraction:
        if step <= 0:
            raise _no_value()
        steps = self._apply("/", number, step)
        self._effort.spend_on(steps, steps)
        if self._approximate:
            steps = Fraction(_decimal(steps, Context(NOISE_DIGITS + 1)))
        whole = half_up(steps, 0) if function == "round" else {"ceil": math.ceil, "floor": math.floor}[function](steps)
        return self._apply("*", Fraction(whole), step)

    def _power(self, base: Fraction, exponent: Fraction) -> Fraction:
        if (base == 0 and exponent < 0) or (base < 0 and exponent.denominator != 1):
            raise _no_value()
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
            return Fraction(self._erf(*operands) if function == "erf" else getattr(context, function)(*operands))
        except ArithmeticError:
            raise _too_large() from None

    def _erf(self, x: Decimal) -> Decimal:
        """By the series 2/√π · exp(-x²) · Σ 2ⁿ x²ⁿ⁺¹ / (2n+1)!!, whose terms do not cancel."""
        if abs(x) >= _ERF_IS_ONE_FROM:
            return Decimal(1).copy_sign(x)
        with localcontext(Context(self._digits + 5)):
            total, term, odd, ratio = Decimal(0), x, 1, 2 * x * x
            while total + term != total:
                odd += 2
                total, term = total + term, term * ratio / odd
            self._effort.spend(odd)
            return Context(self._digits).plus(2 / _PI.sqrt() * (-x * x).exp() * total)


def number_of(name: str, arguments: Arguments) -> Fraction:
    number = arguments[name]
    if type(number) is not Fraction:
        raise WrongError(_("`{name}` is a list where the formula takes one number", name=excerpt(name)))
    return number


def rows_of(series: Series, arguments: Arguments) -> Iterator[Arguments]:
    """The arguments for each item: lists give their items in turn, and the rest repeat."""
    used = [(name, arguments[name]) for name in series.names]
    for row in range(length_of(series, arguments)):
        yield {name: given if isinstance(given, Fraction) else given[row] for name, given in used}


def length_of(series: Series, arguments: Arguments) -> int:
    lengths = {len(given) for name in series.names if not isinstance(given := arguments[name], Fraction)}
    if len(lengths) > 1:
        raise WrongError(_("its lists differ in length"))
    return lengths.pop() if lengths else 1


def parts_of(term: Chain | Call | Series, arguments: Arguments) -> list[tuple[Term, Arguments]]:
    """The operands, or the items of a series, each with its arguments."""
    if isinstance(term, Series):
        return [(term.term, row) for row in rows_of(term, arguments)]
    return [(operand, arguments) for operand in term.operands]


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


def _no_value() -> WrongError:
    return WrongError(_("it has no value: it divides by zero, or takes a function outside its domain"))


def _too_large() -> SpecError:
    return beyond_limit(_("a number in its working is too large or too small"))
