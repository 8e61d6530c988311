"""Expressions compiled to exact evaluators. What cannot be exact is worked to PRECISION significant digits."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import repeat
from typing import Any

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.expression import ROUNDINGS, SERIES, TRANSCENDENTAL, Node, Number, Operation, Slot, slots_in
from specengine.maths.integer_arithmetic import compile_ratio
from specengine.maths.numbers import round_half_up, show

PRECISION = 40
_GUARD_DIGITS = 20
_EXACT_BITS = int(limits.EXACT_DIGITS * math.log2(10))
_MAGNITUDE_BITS = int(limits.MAGNITUDE_DIGITS * math.log2(10))

Arguments = Sequence[Any]
"""One Fraction a parameter, or a list of them for a parameter that a series runs over."""
Compiled = Callable[[Arguments], Fraction]


class ZeroDivisorError(ArithmeticError):
    def __init__(self, divisor: Node) -> None:
        self.divisor = divisor


class _InexactError(ArithmeticError):
    """The exact evaluator met a number that no manageable fraction equals."""


class Evaluator:
    """Works one expression out, for any arguments."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._quickly = compile_ratio(node)

    @cached_property
    def _exactly(self) -> Compiled:
        return _compile(self._node, exact=True)

    @cached_property
    def _closely(self) -> Compiled:
        return _compile(self._node, exact=False)

    def __call__(self, arguments: Arguments, exact: bool = True) -> tuple[Fraction, bool]:
        """The value, and whether it is exact. `exact` says whether the arguments are."""
        if exact and self._quickly:
            try:
                top, bottom = self._quickly(arguments)
                if top.bit_length() < _MAGNITUDE_BITS > bottom.bit_length():
                    return Fraction(top, bottom), True
            except ZeroDivisionError:
                pass  # The general way names the divisor.
        if exact:
            try:
                return _bounded(self._exactly(arguments), exact=True), True
            except _InexactError:
                pass
        return significant(_bounded(self._closely(arguments), exact=False), PRECISION), False


def significant(number: Fraction, digits: int) -> Fraction:
    """The number rounded to at least so many significant digits."""
    return round_half_up(number, digits - int(_bits(number) * math.log10(2)) + 1)


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() - number.denominator.bit_length()


def _bounded(number: Fraction, exact: bool) -> Fraction:
    top, bottom = number.numerator.bit_length(), number.denominator.bit_length()
    if abs(top - bottom) > _MAGNITUDE_BITS:
        raise _too_large()
    if top > _EXACT_BITS or bottom > _EXACT_BITS:
        if exact:
            raise _InexactError
        return significant(number, PRECISION + _GUARD_DIGITS)
    return number


def _too_large() -> SpecError:
    return SpecError(
        "limit",
        _(
            "A number here is beyond the limit of 1e{limit}, or nearer to 0 than 1e-{limit}",
            limit=limits.MAGNITUDE_DIGITS,
        ),
        hint=_("Check the exponents and the units"),
    )


def _compile(node: Node, exact: bool) -> Compiled:
    if isinstance(node, Number):
        value = node.value
        return lambda arguments: value
    if isinstance(node, Slot):
        position = node.position
        return lambda arguments: arguments[position]
    parts = [_compile(operand, exact) for operand in node.operands]
    if node.operator in SERIES:
        return _series(node, parts[0], exact)
    if node.operator in ("+", "*"):
        return _chain(node.operator, parts, exact)
    if node.operator == "/":
        return _quotient(parts[0], parts[1], node.operands[1])
    function = _function(node, exact)
    return lambda arguments: function(*[part(arguments) for part in parts])


def _chain(operator: str, parts: list[Compiled], exact: bool) -> Compiled:
    if len(parts) == 2:
        left, right = parts
        if operator == "+":
            return lambda arguments: left(arguments) + right(arguments)
        return lambda arguments: left(arguments) * right(arguments)
    if operator == "+":
        return lambda arguments: _total((part(arguments) for part in parts), exact)

    def product(arguments: Arguments) -> Fraction:
        result = parts[0](arguments)
        for part in parts[1:]:
            result = _bounded(result * part(arguments), exact)
        return result

    return product


def _total(terms: Iterable[Fraction], exact: bool) -> Fraction:
    top, bottom = 0, 1
    for term in terms:
        numerator, denominator = term.numerator, term.denominator
        if bottom % denominator:  # Rare after the first few terms, so long sums cost no gcd a term.
            widening = denominator // math.gcd(bottom, denominator)
            top, bottom = top * widening, bottom * widening
        top += numerator * (bottom // denominator)
        if bottom.bit_length() > _EXACT_BITS:
            top, bottom = _bounded(Fraction(top, bottom), exact).as_integer_ratio()
    return Fraction(top, bottom)


def _quotient(dividend: Compiled, divisor: Compiled, divisor_node: Node) -> Compiled:
    def quotient(arguments: Arguments) -> Fraction:
        try:
            return dividend(arguments) / divisor(arguments)
        except ZeroDivisionError:
            raise ZeroDivisorError(divisor_node) from None

    return quotient


def series_length(node: Node, arguments: Arguments) -> int:
    """How many items a series over this operand has."""
    return next((len(arguments[slot]) for slot in slots_in(node) if isinstance(arguments[slot], list | tuple)), 1)


def series_rows(node: Node, arguments: Arguments) -> Iterable[tuple[Any, ...]]:
    """The arguments for each item of a series: lists give their items in turn, and the rest repeat."""
    length, used = series_length(node, arguments), slots_in(node)
    columns = [
        argument if position in used and isinstance(argument, list | tuple) else repeat(argument, length)
        for position, argument in enumerate(arguments)
    ]
    return zip(*columns, strict=True)


def _series(node: Operation, body: Compiled, exact: bool) -> Compiled:
    def series(arguments: Arguments) -> Fraction:
        terms = [body(row) for row in series_rows(node, arguments)]
        if node.operator == "sum":
            return _total(terms, exact)
        if not terms:
            raise SpecError(
                "empty",
                _("There is nothing to take the least, the greatest or the mean of"),
                hint=_("Give at least one"),
            )
        if node.operator == "mean":
            return _total(terms, exact) / len(terms)
        return min(terms) if node.operator == "least" else max(terms)

    return series


def _function(node: Operation, exact: bool) -> Callable[..., Fraction]:
    name = node.operator
    if name in ROUNDINGS:
        return lambda number, step=Fraction(1): _rounded(name, number, step, exact)
    if name in TRANSCENDENTAL:
        return lambda number: _transcendental(name, number, exact)
    functions: dict[str, Callable[..., Fraction]] = {
        "neg": Fraction.__neg__,
        "abs": abs,
        "min": lambda *numbers: min(numbers),
        "max": lambda *numbers: max(numbers),
        "sqrt": lambda number: _power(number, Fraction(1, 2), node, exact),
        "^": lambda base, exponent: _power(base, exponent, node, exact),
    }
    return functions[name]


def _rounded(name: str, number: Fraction, step: Fraction, exact: bool) -> Fraction:
    if step <= 0:
        raise _outside_domain(_("The step of `{function}` must be above 0", function=name))
    # Noise in the last digits of an approximate number must not tip it over a step.
    steps = number / step if exact else significant(number / step, PRECISION - 5)
    if name == "round":
        return round_half_up(steps, 0) * step
    return (math.ceil(steps) if name == "ceil" else math.floor(steps)) * step


def _power(base: Fraction, exponent: Fraction, node: Operation, exact: bool) -> Fraction:
    if base == 0 and exponent < 0:
        raise ZeroDivisorError(node.operands[0])
    if base < 0 and exponent.denominator != 1:
        raise _outside_domain(_("{number} is negative, so it has no root or fractional power", number=show(base)))
    if base in (0, 1, -1):
        return Fraction(base**exponent.numerator)
    if abs(exponent) * abs(math.log2(abs(base.numerator)) - math.log2(base.denominator)) > _MAGNITUDE_BITS:
        raise _too_large()
    root = base if exponent.denominator == 1 else _exact_root(base, exponent.denominator)
    if root is not None and abs(exponent.numerator) * max(map(int.bit_length, root.as_integer_ratio())) <= _EXACT_BITS:
        return Fraction(root**exponent.numerator)
    return _approximately("power", exact, base, exponent)


def _exact_root(number: Fraction, degree: int) -> Fraction | None:
    from sympy import integer_nthroot

    if degree > _EXACT_BITS:
        return None
    (top, top_exact), (bottom, bottom_exact) = (integer_nthroot(part, degree) for part in number.as_integer_ratio())
    return Fraction(int(top), int(bottom)) if top_exact and bottom_exact else None


def _transcendental(name: str, number: Fraction, exact: bool) -> Fraction:
    if name == "ln" and number <= 0:
        raise _outside_domain(_("{number} is not above 0, so it has no logarithm", number=show(number)))
    if name == "exp" and abs(number) > _MAGNITUDE_BITS:
        raise _too_large()
    if number == (name == "ln"):
        return Fraction(name == "exp")
    return _approximately(name, exact, number)


def _approximately(function: str, exact: bool, *numbers: Fraction) -> Fraction:
    if exact:
        raise _InexactError
    import mpmath

    with mpmath.workdps(PRECISION + _GUARD_DIGITS):
        result = getattr(mpmath, function)(*(mpmath.mpf(number.numerator) / number.denominator for number in numbers))
        if result and abs(mpmath.mag(result)) > _MAGNITUDE_BITS:
            raise _too_large()
        return Fraction(mpmath.nstr(result, PRECISION + _GUARD_DIGITS))


def _outside_domain(message: Any) -> SpecError:
    return SpecError("out-of-range", message, hint=_("Check the inputs of this step"))
