"""Compiles an expression into a function that works it out, exactly where that is possible."""

from __future__ import annotations

import math
import operator as operators
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from datetime import timedelta
from fractions import Fraction
from functools import cached_property
from itertools import repeat
from typing import Any

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.expression import BINDERS, COMPARISONS, Node, Number, Operation, Slot, slots_in
from specengine.maths.functions import FUNCTIONS, SERIES, whole_number
from specengine.maths.integer_arithmetic import compile_ratio
from specengine.maths.interpolation import FORMULAS, OutsideTableError, surrounding
from specengine.maths.precision import (
    EXACT_BITS,
    INTERMEDIATE_BITS,
    MAGNITUDE_BITS,
    PRECISION,
    InexactError,
    bounded,
    outside_domain,
    power,
    significant,
)
from specengine.maths.roots import only_root

Arguments = Sequence[Any]
"""One Fraction a parameter, or a list of them for a parameter that a series runs over."""
Compiled = Callable[[Arguments], Any]
"""It gives a Fraction; or, for a test and its sides, a bool or a label."""

_TESTS = {
    "<": operators.lt,
    "<=": operators.le,
    ">": operators.gt,
    ">=": operators.ge,
    "=": operators.eq,
    "!=": operators.ne,
}
_NOISE = Fraction(1, 10 ** (PRECISION - 5))
_TICK = timedelta(microseconds=1)
_TICKS_AN_HOUR = timedelta(hours=1) // _TICK
_terms_worked = ContextVar("terms_worked", default=0)


class ZeroDivisorError(ArithmeticError):
    def __init__(self, divisor: Node) -> None:
        self.divisor = divisor


class Evaluator:
    """Works one expression out, for any arguments. One that `is_a_part` of a formula may be a larger number."""

    def __init__(self, node: Node, is_a_part: bool = False) -> None:
        self._node, self._most_bits = node, INTERMEDIATE_BITS if is_a_part else MAGNITUDE_BITS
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
                _terms_worked.set(0)
                return bounded(self._exactly(arguments), True, self._most_bits), True
            except InexactError:
                pass
        _terms_worked.set(0)
        return significant(bounded(self._closely(arguments), False, self._most_bits), PRECISION), False

    def holds(self, arguments: Arguments, exact: bool = True) -> bool:
        """For a test."""
        _terms_worked.set(0)
        try:
            return bool((self._exactly if exact else self._closely)(arguments))
        except InexactError:
            return bool(self._closely(arguments))


def _compile(node: Node, exact: bool) -> Compiled:
    if isinstance(node, Number):
        value = node.value
        return lambda arguments: value
    if isinstance(node, Slot):
        position, row = node
        return (lambda arguments: arguments[position]) if row is None else lambda arguments: arguments[position][row]
    if node.operator == "root":
        return _root(node, exact)
    parts = [_compile(operand, exact) for operand in node.operands]
    if node.operator in FUNCTIONS:
        function = FUNCTIONS[node.operator].value
        return lambda arguments: function(exact, *[part(arguments) for part in parts])
    if node.operator in SERIES:
        return _series(node, parts[0], exact)
    if node.operator in BINDERS:
        return _over_a_range(node, parts, exact)
    if node.operator in COMPARISONS:
        return lambda arguments: compared(parts[0](arguments), node.operator, parts[1](arguments), exact)
    match node.operator:
        case "+" | "*":
            return _chain(node.operator, parts, exact)
        case "/":
            return _dividing(lambda arguments: parts[0](arguments) / parts[1](arguments), node.operands[1])
        case "^":
            return _dividing(lambda arguments: power(parts[0](arguments), parts[1](arguments), exact), node.operands[0])
        case "neg":
            return lambda arguments: -parts[0](arguments)
        case "and" | "or":
            joined = all if node.operator == "and" else any
            return lambda arguments: joined(part(arguments) for part in parts)
        case "not":
            return lambda arguments: not parts[0](arguments)
        case "elapsed":
            return lambda arguments: Fraction((parts[0](arguments) - parts[1](arguments)) // _TICK, _TICKS_AN_HOUR)
        case "word":
            return lambda arguments: node.name
        case "if":
            return _cases(parts)
        case "lookup":
            return _lookup(node, *parts)
    return _interpolation(node, parts, exact)


def compared(left: Any, sign: str, right: Any, exact: bool) -> bool:
    """Approximate numbers that differ only in their last digits are equal."""
    if not exact and type(left) is Fraction and type(right) is Fraction and abs(left - right) <= abs(left) * _NOISE:
        left = right
    return bool(_TESTS[sign](left, right))


def _cases(parts: list[Compiled]) -> Compiled:
    def cases(arguments: Arguments) -> Any:
        for test, term in zip(parts[::2], parts[1::2], strict=False):
            if test(arguments):
                return term(arguments)
        if len(parts) % 2 == 0:
            raise SpecError(
                "no-case", _("None of the formula's cases applies"), hint=_("Check the inputs of this step")
            )
        return parts[-1](arguments)

    return cases


def _lookup(node: Operation, term: Compiled, test: Compiled) -> Compiled:
    used = slots_in(node)

    def lookup(arguments: Arguments) -> Any:  # It may run for every row of a long table, so it copies little.
        row, columns = list(arguments), [(at, arguments[at]) for at in used if type(arguments[at]) in (list, tuple)]
        for number in range(len(columns[0][1]) if columns else 1):
            for at, column in columns:
                row[at] = column[number]
            if test(row):
                return term(row)
        raise OutsideTableError(node)

    return lookup


def _interpolation(node: Operation, parts: list[Compiled], exact: bool) -> Compiled:
    formula = _compile(FORMULAS[len(parts) // 2], exact)

    def interpolation(arguments: Arguments) -> Any:
        rows, corners = _corners(node, parts, arguments, exact)
        numbers = [parts[0](rows[corner]) for corner in corners]
        for axis, point in zip(parts[1::2], parts[2::2], strict=True):
            numbers += [axis(rows[corners[0]]), axis(rows[corners[-1]]), point(arguments)]
        return formula(numbers)

    return interpolation


def corners_of(node: Operation, arguments: Arguments, exact: bool) -> list[int]:
    """The rows between which an interpolation lies."""
    try:
        return _corners(node, [_compile(operand, exact) for operand in node.operands], arguments, exact)[1]
    except InexactError:
        return corners_of(node, arguments, exact=False)


def _corners(node: Operation, parts: list[Compiled], arguments: Arguments, exact: bool) -> tuple[list[Any], list[int]]:
    rows = list(series_rows(node, arguments))
    axes, point = [[axis(row) for row in rows] for axis in parts[1::2]], [part(arguments) for part in parts[2::2]]
    if not exact:  # Noise must not take a point off the table's edge.
        point = [
            next((it for it in axis if compared(it, "=", at, exact)), at) for axis, at in zip(axes, point, strict=True)
        ]
    return rows, surrounding(node, axes, point)


def whole_range(low: Fraction, high: Fraction, exact: bool) -> range:
    """Both ends are included. It is empty if `high` is just below `low`."""
    first, last = whole_number(low, exact), whole_number(high, exact)
    if first is None or last is None or last < first - 1:
        raise outside_domain(
            _("A range runs upward between whole numbers, and not from {low} to {high}", low=low, high=high)
        )
    if last - first >= limits.RANGE_ITEMS:
        message = _("A range has more than the limit of {limit} numbers", limit=limits.RANGE_ITEMS)
        raise SpecError("limit", message, hint=_("Check the inputs of this step"))
    return range(first, last + 1)


def _over_a_range(node: Operation, parts: list[Compiled], exact: bool) -> Compiled:
    body, low, high = parts

    def over_a_range(arguments: Arguments) -> Fraction:
        indices = whole_range(low(arguments), high(arguments), exact)
        _terms_worked.set(_terms_worked.get() + len(indices))
        if _terms_worked.get() > limits.TERMS:
            message = _("The sums of this formula have more than the limit of {limit} terms", limit=limits.TERMS)
            raise SpecError("limit", message, hint=_("Check the inputs of this step"))
        terms = (body([*arguments, Fraction(index)]) for index in indices)
        return _total(terms, exact) if node.operator == "sum_over" else _product(terms, exact)

    return over_a_range


def _root(node: Operation, exact: bool) -> Compiled:
    equation = node.operands[0]
    assert isinstance(equation, Operation)
    left, right, *ends = (_compile(part, exact=False) for part in (*equation.operands, *node.operands[1:]))

    def root(arguments: Arguments) -> Fraction:
        def gap(number: Fraction) -> Fraction | None:
            try:
                difference: Fraction = left([*arguments, number]) - right([*arguments, number])
            except (ZeroDivisorError, OutsideTableError, SpecError):
                if _terms_worked.get() > limits.TERMS:
                    raise
                return None
            return significant(difference, 2 * PRECISION)

        if exact:
            raise InexactError
        low, high, *excluded = (end(arguments) for end in ends)
        return only_root(gap, low, high, excluded, node.name)

    return root


def _product(factors: Iterable[Fraction], exact: bool) -> Fraction:
    result = Fraction(1)
    for factor in factors:
        result = bounded(result * factor, exact)
    return result


def _chain(operator: str, parts: list[Compiled], exact: bool) -> Compiled:
    if len(parts) == 2:
        left, right = parts
        if operator == "+":
            return lambda arguments: left(arguments) + right(arguments)
        return lambda arguments: left(arguments) * right(arguments)
    if operator == "+":
        return lambda arguments: _total((part(arguments) for part in parts), exact)
    return lambda arguments: _product((part(arguments) for part in parts), exact)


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

    def quotient(arguments: Arguments) -> Any:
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
        if node.operator == "count":
            return Fraction(series_length(node, arguments))
        terms: list[Fraction] = [body(row) for row in series_rows(node, arguments)]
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
