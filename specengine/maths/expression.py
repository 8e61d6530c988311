"""An expression in the order that its author wrote it. Evaluators, printers and the unit proof all read this tree."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from specengine.base.messages import Text, _
from specengine.maths.functions import SERIES
from specengine.maths.units import ONE, Unit


class Number(NamedTuple):
    """A constant. `label` says what it is; `written` marks one in a spec's expression, shown with its unit."""

    value: Fraction
    unit: Unit = ONE
    label: Text | None = None
    written: bool = False


class Slot(NamedTuple):
    """The parameter at this position, or one `row` of it. From -1 down: a variable of `BINDERS`, innermost first."""

    position: int
    row: int | None = None


class Operation(NamedTuple):
    """`+` and `*` take any number of operands; `/` and `^` two; `neg` one. A `neg` within a sum is a subtraction.

    `word` is the text `name`, which a label is compared with. A series that is written out has its operator as `name`.
    Any other operator is a name from the tables in functions.py, or is listed below.
    """

    operator: str
    operands: tuple[Node, ...]
    name: str = ""


Node = Number | Slot | Operation

COMPARISONS = ("<", "<=", ">", ">=", "=", "!=")
OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
TESTS = (*COMPARISONS, "and", "or", "not")
CHANGE_OF_UNIT = _("Change of unit")
"""The label of a factor that only converts, by which such a factor is also recognised."""
TABLE_READERS = ("lookup", "interpolate")
"""`lookup` takes a term and a test over lists. `interpolate` takes a list, then one or two lists, each with a point."""
CASES = ("if", *TABLE_READERS)
"""`if` takes pairs of a test and a term, and may end with a term for all other cases. An empty one has no value."""
BINDERS = {"sum_over": "+", "product_over": "*", "root": "="}
"""Each takes a body in the variable `name`, and that variable's least and greatest values.

A root's body is an `=`, and any further operands are those of the two values that it may not take.
"""
ELAPSED = "elapsed"
"""One date and time less another, in hours. Both operands are slots."""
INDEX = "index"
"""Stands for the variable `name` until `bound` gives it its slot."""


def walk(node: Node) -> Iterator[Node]:
    """The node and all below it, left to right."""
    yield node
    if isinstance(node, Operation):
        for operand in node.operands:
            yield from walk(operand)


def slots_in(node: Node) -> list[int]:
    """The positions of the parameters used, in the order of their first appearance."""
    return list(dict.fromkeys(part.position for part in walk(node) if isinstance(part, Slot) and part.position >= 0))


def series_in(node: Node) -> list[Operation]:
    """The parts that run over lists."""
    return operations_in(node, (*SERIES, *TABLE_READERS))


def operations_in(node: Node, operators: Container[str]) -> list[Operation]:
    return [part for part in walk(node) if isinstance(part, Operation) and part.operator in operators]


def with_slots(node: Node, replaced: Callable[[Slot], Node]) -> Node:
    """The expression with something else in place of each parameter."""
    if isinstance(node, Operation):
        return node._replace(operands=tuple(with_slots(operand, replaced) for operand in node.operands))
    return replaced(node) if isinstance(node, Slot) and node.position >= 0 else node


def bound(operator: str, name: str, body: Node, *ends: Node) -> Operation:
    """A sum, a product or a root, in the variable that `INDEX` nodes of this name stand for."""

    def given_slots(node: Node, depth: int) -> Node:
        if not isinstance(node, Operation):
            return node
        if node.operator == INDEX and node.name == name:
            return Slot(-depth)
        inside = (depth + (node.operator in BINDERS and not at) for at in range(len(node.operands)))
        return node._replace(operands=tuple(map(given_slots, node.operands, inside)))

    return Operation(operator, (given_slots(body, 1), *ends), name)


def cases_of(node: Operation) -> list[tuple[Node | None, Node]]:
    """The tests and the terms of an `if`. The term for all other cases has no test."""
    pairs: list[tuple[Node | None, Node]] = list(zip(node.operands[::2], node.operands[1::2], strict=False))
    return [*pairs, (None, node.operands[-1])] if len(node.operands) % 2 else pairs


def joined(operator: str, left: Node, right: Node) -> Operation:
    """`left + right` or `left * right`; a run of the same operator stays flat."""
    if isinstance(left, Operation) and left.operator == operator:
        return Operation(operator, (*left.operands, right))
    return Operation(operator, (left, right))


def renumbered(node: Node, kept: Sequence[int]) -> Node:
    """The expression for a formula that has only these of its parameters."""
    return with_slots(node, lambda slot: slot._replace(position=kept.index(slot.position)))


def less(left: Node, right: Node) -> Operation:
    return Operation("+", (left, Operation("neg", (right,))))


def gap_of(root: Node) -> Node:
    """The left side of a root's equation less the right."""
    return less(*operations_in(root, ("=",))[0].operands)


def single_slots(node: Node) -> Iterator[int]:
    """The parameters that are used outside any series, where they stand for one item."""
    if isinstance(node, Slot):
        yield from [node.position] * (node.position >= 0)
    elif isinstance(node, Operation) and node.operator not in (*SERIES, "lookup"):
        for operand in node.operands[2::2] if node.operator == "interpolate" else node.operands:
            yield from single_slots(operand)
