"""An expression in the order that its author wrote it. Evaluators, printers and the unit proof all read this tree."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from specengine.base.messages import Text
from specengine.maths.functions import SERIES
from specengine.maths.units import ONE, Unit


class Number(NamedTuple):
    """A constant. `label` says what it is; `written` marks one in a spec's expression, shown with its unit."""

    value: Fraction
    unit: Unit = ONE
    label: Text | None = None
    written: bool = False


class Slot(NamedTuple):
    """The formula's parameter at this position."""

    position: int


class Operation(NamedTuple):
    """`+` and `*` take any number of operands; `/` and `^` two; `neg` one. A `neg` within a sum is a subtraction.

    Any other operator is a name from the tables in functions.py.
    """

    operator: str
    operands: tuple[Node, ...]


Node = Number | Slot | Operation


def walk(node: Node) -> Iterator[Node]:
    """The node and all below it, left to right."""
    yield node
    if isinstance(node, Operation):
        for operand in node.operands:
            yield from walk(operand)


def slots_in(node: Node) -> list[int]:
    """The positions of the parameters used, in the order of their first appearance."""
    return list(dict.fromkeys(part.position for part in walk(node) if isinstance(part, Slot)))


def series_in(node: Node) -> list[Operation]:
    return [part for part in walk(node) if isinstance(part, Operation) and part.operator in SERIES]


def joined(operator: str, left: Node, right: Node) -> Operation:
    """`left + right` or `left * right`; a run of the same operator stays flat."""
    if isinstance(left, Operation) and left.operator == operator:
        return Operation(operator, (*left.operands, right))
    return Operation(operator, (left, right))


def scaled(node: Node, factor: Fraction, unit: Unit, label: Text, written: bool = False) -> Node:
    """The node times a conversion factor whose unit is `unit`, written as a division where that reads better."""
    if factor == 1:
        return node
    if factor.numerator == 1:
        return Operation("/", (node, Number(1 / factor, unit**-1, label, written)))
    return Operation("*", (node, Number(factor, unit, label, written)))
