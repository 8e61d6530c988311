"""Finds roots by algebra, where the condition is a ratio of polynomials in the unknown."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

from sympy import QQ, Poly, Rational, Symbol
from sympy.polys.fields import field

from specengine.maths.derivation import inputs_first
from specengine.whatif.tape import Tape

Polynomial = tuple[Fraction, ...]
"""Coefficients, the highest first."""

_HIGHEST_DEGREE = 8
_MOST_BITS = 4000
_FIELD, _UNKNOWN = field("x", QQ)


class Branch(NamedTuple):
    """The difference of an equation's sides, as `top` over `bottom`."""

    top: Polynomial
    bottom: Polynomial

    def gives(self, number: Fraction, difference: Fraction) -> bool:
        top, bottom = (reduce(lambda so_far, term: so_far * number + term, part, Fraction(0)) for part in self)
        return top == difference * bottom


class _NoAlgebraError(Exception):
    """The unknown passes through something that is not arithmetic, or the polynomials grow too large."""


def followed_operand(tape: Tape, position: int) -> int | None:
    """The one operand that an entry equals at this point, as a min equals its winner."""
    entry = tape.entries[position]
    if entry.operator in ("min", "max"):
        return tape.winners(position)[0]
    return entry.operands[0] if entry.operator in ("same", "chosen", "case") else None


def moving_entries(tape: Tape, unknown: int) -> set[int]:
    """The entries that move with the unknown on this branch: what loses a min or a max moves nothing."""
    moving = {unknown}
    for position in range(unknown + 1, len(tape.entries)):
        if not moving.isdisjoint(operands := tape.entries[position].operands):
            followed = followed_operand(tape, position)
            if not moving.isdisjoint(operands if followed is None else (followed,)):
                moving.add(position)
    return moving


def branch(tape: Tape, unknown: int, left: int, right: int) -> Branch | None:
    """The difference of two sides near this point. None unless it is a ratio of polynomials of modest size."""
    functions: dict[int, Any] = {unknown: _UNKNOWN}

    def function(position: int) -> Any:
        if position not in moving:
            return _FIELD(QQ(*tape.number(position).as_integer_ratio()))
        return functions[position]

    moving = moving_entries(tape, unknown)
    try:
        for position in _needed(tape, moving - {unknown}, (left, right)):
            followed = followed_operand(tape, position)
            if followed is not None:
                functions[position] = function(followed)
            elif tape.entries[position].operator in ("procedure", "group"):
                return None
            else:
                operands = [function(operand) for operand in tape.entries[position].operands]
                functions[position] = _modest(_operation(tape, position, operands, moving))
        difference = _modest(function(left) - function(right))
    except (_NoAlgebraError, ZeroDivisionError):
        return None
    scale = difference.denom.LC
    return Branch(_coefficients(difference.numer / scale), _coefficients(difference.denom / scale))


def real_roots(coefficients: Polynomial, digits: int) -> list[tuple[Fraction, bool]]:
    """Each real root, and whether that is it exactly; if not, it is right to so many significant digits."""
    if len(coefficients) <= 2:
        return [(-constant / coefficients[0], True) for constant in coefficients[1:]]
    roots: list[tuple[Fraction, bool]] = []
    whole = Poly([Rational(*it.as_integer_ratio()) for it in coefficients], Symbol("x"), domain=QQ)
    for factor, _times in whole.factor_list()[1]:
        if factor.degree() == 1:
            roots.append((_fraction(-factor.nth(0) / factor.nth(1)), True))
            continue
        for low, high in factor.intervals(sqf=True, fast=True):
            while abs(high - low) * 10**digits > min(abs(low), abs(high)):
                low, high = factor.refine_root(low, high, steps=8, fast=True)
            roots.append((_fraction(low + high) / 2, False))
    return roots


def _needed(tape: Tape, moving: set[int], sides: Sequence[int]) -> list[int]:
    def used_by(position: int) -> set[int]:
        followed = followed_operand(tape, position)
        return moving.intersection(tape.entries[position].operands if followed is None else [followed])

    return sorted(inputs_first(moving.intersection(sides), used_by, key=int))


def _operation(tape: Tape, position: int, operands: Sequence[Any], moving: set[int]) -> Any:
    entry = tape.entries[position]
    match entry.operator:
        case "+":
            return reduce(lambda total, term: _modest(total + term), operands)
        case "*":
            return reduce(lambda product, factor: _modest(product * factor), operands)
        case "/":
            return operands[0] / operands[1]
        case "neg":
            return -operands[0]
        case "abs":
            return -operands[0] if tape.number(entry.operands[0]) < 0 else operands[0]
        case "^" if entry.operands[1] not in moving:
            exponent = tape.number(entry.operands[1])
            if exponent.denominator == 1 and abs(exponent) <= _HIGHEST_DEGREE:
                return operands[0] ** exponent.numerator
    raise _NoAlgebraError


def _modest(function: Any) -> Any:
    for part in (function.numer, function.denom):
        sizes = (int(it).bit_length() for number in part.values() for it in (number.numerator, number.denominator))
        if part.degree() > _HIGHEST_DEGREE or max(sizes, default=0) > _MOST_BITS:
            raise _NoAlgebraError
    return function


def _coefficients(polynomial: Any) -> Polynomial:
    return tuple(Fraction(int(it.numerator), int(it.denominator)) for it in polynomial.to_dense())


def _fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))
