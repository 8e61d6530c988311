"""Solves one small equation for one symbol. Its size is bounded, so sympy cannot run away with it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import sympy

from specengine.maths.expression import Node, Number, Operation, Slot, slots_in
from specengine.maths.functions import FUNCTIONS
from specengine.maths.sympy_bridge import to_sympy, to_tree

_MOST_SYMBOLS = 12
_MOST_EXPANDED = 400
_ONE, _TWO = Number(Fraction(1)), Number(Fraction(2))


def solutions(side: Node, other: Node, unknown: Slot) -> Iterator[Node]:
    """Expressions for the unknown in `side = other`. Some may be spurious: the caller tries them on numbers."""

    def has_it(node: Node) -> bool:
        return unknown.position in slots_in(node)

    if has_it(other) and not has_it(side):
        side, other = other, side
    if has_it(other):
        yield from _by_sympy(_difference(side, [other]), unknown, has_it)
    elif not isinstance(side, Operation):
        yield other
    elif sum(map(has_it, side.operands)) > 1:
        yield from _by_sympy(_difference(side, [other]), unknown, has_it)
    else:
        at = list(map(has_it, side.operands)).index(True)
        for undone in _undone(side, at, other):
            yield from solutions(side.operands[at], undone, unknown)


def _undone(side: Operation, at: int, other: Node) -> list[Node]:
    """What one operand must equal. Undoing one operation at a time keeps the formula in its author's form."""
    rest = [operand for position, operand in enumerate(side.operands) if position != at]
    match side.operator:
        case "+":
            return [_difference(other, rest)]
        case "*":
            return [_quotient(other, _product(rest))]
        case "/":
            return [_product([other, *rest]) if at == 0 else _quotient(rest[0], other)]
        case "sqrt":
            return [Operation("^", (other, _TWO))]
        case "^" if at == 1:
            return [Operation("/", (Operation("ln", (other,)), Operation("ln", (rest[0],))))]
        case "^":
            return [_signed(sign, _root(_signed(inner, other), rest[0])) for sign, inner in ((1, 1), (-1, 1), (-1, -1))]
        case "neg":
            return [_negated(other)]
    inverse = FUNCTIONS[side.operator].inverse
    return [Operation(inverse, (other,))] if inverse else []


def _root(node: Node, degree: Node) -> Node:
    if isinstance(degree, Number) and degree.value == 2:
        return Operation("sqrt", (node,))
    return Operation("^", (node, Operation("/", (_ONE, degree))))


def _signed(sign: int, node: Node) -> Node:
    return node if sign > 0 else _negated(node)


def _negated(node: Node) -> Node:
    if isinstance(node, Operation) and node.operator == "+":
        terms = [_negated(term) for term in node.operands]
        return Operation("+", tuple(sorted(terms, key=lambda term: getattr(term, "operator", "") == "neg")))
    return node.operands[0] if isinstance(node, Operation) and node.operator == "neg" else Operation("neg", (node,))


def _difference(first: Node, others: list[Node]) -> Node:
    return Operation(
        "+", (*_operands_of("+", first), *(it for node in others for it in _operands_of("+", _negated(node))))
    )


def _operands_of(operator: str, node: Node) -> tuple[Node, ...]:
    return node.operands if isinstance(node, Operation) and node.operator == operator else (node,)


def _product(factors: list[Node]) -> Node:
    flat = [it for node in factors for it in _operands_of("*", node)]
    return flat[0] if len(flat) == 1 else Operation("*", tuple(flat))


def _quotient(above: Node, below: Node) -> Node:
    if isinstance(below, Operation) and below.operator == "/":
        return _quotient(_product([above, below.operands[1]]), below.operands[0])
    if isinstance(above, Operation) and above.operator == "/":
        return Operation("/", (above.operands[0], _product([above.operands[1], below])))
    return Operation("/", (above, below))


def _by_sympy(zero: Node, unknown: Slot, has_it: Callable[[Node], bool]) -> Iterator[Node]:
    """Where the unknown stands in several places: the roots of a linear or a quadratic numerator."""
    parts: dict[Node, Slot] = {unknown: Slot(0)}

    def abridged(node: Node) -> Node:
        if isinstance(node, Operation) and (has_it(node) or node.operator == "neg"):
            return Operation(node.operator, tuple(map(abridged, node.operands)))
        if isinstance(node, Number) and node.label is None and not node.unit.factors:
            return node
        return parts.setdefault(node, Slot(len(parts)))

    short = abridged(zero)
    if len(parts) > _MOST_SYMBOLS or max(_terms(short)) > _MOST_EXPANDED:
        return
    symbols = [sympy.Symbol(f"s{position:02}") for position in range(len(parts))]
    top = sympy.expand(sympy.together(to_sympy(short, symbols)).as_numer_denom()[0])
    polynomial = top.as_poly(symbols[0])
    if polynomial is not None and polynomial.degree() in (1, 2):
        coefficients = [sympy.factor_terms(coefficient) for coefficient in polynomial.all_coeffs()]
        yield from (to_tree(root, dict(zip(symbols, parts, strict=True))) for root in _roots(coefficients))


def _roots(coefficients: list[Any]) -> list[Any]:
    if len(coefficients) == 2:
        return [sympy.factor_terms(-coefficients[1]) / coefficients[0]]
    a, b, c = coefficients
    return [
        (-b + sign * sympy.sqrt(b**2 - 4 * a * c)) / (2 * a) for sign in (1, -1) if not (b**2 - 4 * a * c).is_negative
    ]


def _terms(node: Node) -> tuple[int, int]:
    """At most how many terms an expression has above and below the line, multiplied out."""
    if not isinstance(node, Operation):
        return 1, 1
    (top, bottom), *rest = map(_terms, node.operands)
    if node.operator == "^":
        exponent = node.operands[1]
        if not isinstance(exponent, Number) or exponent.value not in (1, 2):
            return _MOST_EXPANDED + 1, 1
        return top ** int(exponent.value), bottom ** int(exponent.value)
    if node.operator not in ("+", "*", "/", "neg"):
        return _MOST_EXPANDED + 1, 1
    for above, below in rest:
        if node.operator == "+":
            top, bottom = top * below + above * bottom, bottom * below
        else:
            top, bottom = (top * above, bottom * below) if node.operator == "*" else (top * below, bottom * above)
    return top, bottom
