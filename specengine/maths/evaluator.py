"""Compiles an expression into a function that works it out, exactly where that is possible."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import repeat
from typing import Any

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.expression import Node, Number, Operation, Slot, slots_in
from specengine.maths.functions import FUNCTIONS, SERIES
from specengine.maths.integer_arithmetic import compile_ratio
from specengine.maths.precision import EXACT_BITS, MAGNITUDE_BITS, PRECISION, InexactError, bounded, power, significant

Arguments = Sequence[Any]
"""One Fraction a parameter, or a list of them for a parameter that a series runs over."""
Compiled = Callable[[Arguments], Fraction]


class ZeroDivisorError(ArithmeticError):
    def __init__(self, divisor: Node) -> None:
        self.divisor = divisor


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
                if top.bit_length() < MAGNITUDE_BITS > bottom.bit_length():
                    return Fraction(top, bottom), True
            except ZeroDivisionError:
                pass  # The general way names the divisor.
        if exact:
            try:
                return bounded(self._exactly(arguments), exact=True), True
            except InexactError:
                pass
        return significant(bounded(self._closely(arguments), exact=False), PRECISION), False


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
        return _dividing(lambda arguments: parts[0](arguments) / parts[1](arguments), node.operands[1])
    if node.operator == "^":
        return _dividing(lambda arguments: power(parts[0](arguments), parts[1](arguments), exact), node.operands[0])
    if node.operator == "neg":
        return lambda arguments: -parts[0](arguments)
    function = FUNCTIONS[node.operator].value
    return lambda arguments: function(exact, *[part(arguments) for part in parts])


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
            result = bounded(result * part(arguments), exact)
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
        if bottom.bit_length() > EXACT_BITS:
            top, bottom = bounded(Fraction(top, bottom), exact).as_integer_ratio()
    return Fraction(top, bottom)


def _dividing(work: Compiled, divisor: Node) -> Compiled:
    """Names the divisor if it turns out to be 0."""

    def quotient(arguments: Arguments) -> Fraction:
        try:
            return work(arguments)
        except ZeroDivisionError:
            raise ZeroDivisorError(divisor) from None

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
