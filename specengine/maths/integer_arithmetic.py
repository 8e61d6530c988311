"""Works short formulas of + - * / quickly, on pairs of integers, by reducing the fraction only once at the end."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from specengine.maths.expression import Node, Number, Operation, Slot, walk

Ratio = tuple[int, int]
Compiled = Callable[[Sequence[Any]], Ratio]

_MOST_NODES = 60
"""Unreduced numbers grow with every operation, so a long expression is better off with fractions."""


def compile_ratio(node: Node) -> Compiled | None:
    """None unless the expression is short, and made of + - * / alone. A zero divisor raises ZeroDivisionError."""
    parts = list(walk(node))
    is_plain = all(part.operator in ("+", "*", "/", "neg") for part in parts if isinstance(part, Operation))
    return _compile(node) if is_plain and len(parts) <= _MOST_NODES else None


def _compile(node: Node) -> Compiled:
    if isinstance(node, Number):
        ratio = node.value.as_integer_ratio()
        return lambda arguments: ratio
    if isinstance(node, Slot):
        position = node.position
        if (row := node.row) is not None:
            return lambda arguments: arguments[position][row].as_integer_ratio()
        return lambda arguments: arguments[position].as_integer_ratio()
    parts = [_compile(operand) for operand in node.operands]

    def total(arguments: Sequence[Any]) -> Ratio:
        top, bottom = 0, 1
        for part in parts:
            above, below = part(arguments)
            top, bottom = top * below + above * bottom, bottom * below
        return top, bottom

    def product(arguments: Sequence[Any]) -> Ratio:
        top, bottom = sign, 1
        for part in parts:
            above, below = part(arguments)
            top, bottom = top * above, bottom * below
        return top, bottom

    def quotient(arguments: Sequence[Any]) -> Ratio:
        (top, bottom), (above, below) = parts[0](arguments), parts[1](arguments)
        if not above:
            raise ZeroDivisionError
        return top * below, bottom * above

    sign = -1 if node.operator == "neg" else 1
    return {"+": total, "/": quotient}.get(node.operator, product)
