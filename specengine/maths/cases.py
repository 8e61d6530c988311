"""Works out which case of a formula applies and which rows of a table it reads, leaving plain arithmetic."""

from __future__ import annotations

from fractions import Fraction

from specengine.maths.evaluator import Arguments, Evaluator, corners_of, series_length
from specengine.maths.expression import (
    BINDERS,
    CASES,
    COMPARISONS,
    OPPOSITES,
    Node,
    Number,
    Operation,
    Slot,
    cases_of,
    operations_in,
    with_slots,
)
from specengine.maths.functions import SERIES
from specengine.maths.interpolation import FORMULAS


class CaseTaken:
    """`tree` gives the same number as the formula, for these arguments. Its slots may name rows of lists.

    Within a sum over a range or an equation the cases stay, since they differ from term to term.
    """

    def __init__(self, formula: Node, arguments: Arguments, exact: bool) -> None:
        self._arguments, self._exact = arguments, exact
        self.tests: list[Node] = []
        """All the comparisons and flags that were looked at, each in the form that holds."""
        self.reasons: list[Node] = []
        """Those that a reader needs: not those of the rows that a look-up passed over."""
        self.rows: list[int] = []
        """The rows of tables that are read."""
        self.tree = self._taken(formula)

    def _taken(self, node: Node) -> Node:
        if not isinstance(node, Operation) or not operations_in(node, CASES):
            return node
        if node.operator == "if":
            terms = (self._taken(term) for test, term in cases_of(node) if test is None or self._holds(test))
            return next(terms, node)
        if node.operator == "lookup":
            return self._looked_up(node)
        if node.operator == "interpolate":
            return self._interpolated(node)
        if node.operator in SERIES:
            return self._written_out(node)
        kept = node.operands[:1] if node.operator in BINDERS else ()
        return node._replace(operands=(*kept, *map(self._taken, node.operands[len(kept) :])))

    def _holds(self, test: Node) -> bool:
        if isinstance(test, Operation) and test.operator in ("and", "or"):
            return (all if test.operator == "and" else any)(map(self._holds, test.operands))
        if isinstance(test, Operation) and test.operator == "not":
            return not self._holds(test.operands[0])
        holds = Evaluator(test).holds(self._arguments, self._exact)
        if isinstance(test, Operation) and test.operator in COMPARISONS:
            test = Operation(
                test.operator if holds else OPPOSITES[test.operator], tuple(map(self._taken, test.operands))
            )
        self.tests.append(test)
        self.reasons.append(test)
        return holds

    def _looked_up(self, node: Operation) -> Node:
        (term, test), known = node.operands, len(self.reasons)
        for row in range(series_length(node, self._arguments)):
            del self.reasons[known:]
            if self._holds(self._in_row(test, row)):
                self.rows.append(row)
                break
        return self._taken(self._in_row(term, row))

    def _interpolated(self, node: Operation) -> Node:
        corners = corners_of(node, self._arguments, self._exact)
        self.rows += corners
        parts = [self._in_row(node.operands[0], corner) for corner in corners]
        for axis, point in zip(node.operands[1::2], node.operands[2::2], strict=True):
            low, high = (self._in_row(axis, corner) for corner in (corners[0], corners[-1]))
            self._holds(Operation("and", (Operation(">=", (point, low)), Operation("<=", (point, high)))))
            parts += [low, high, point]
        return self._taken(with_slots(FORMULAS[len(node.operands) // 2], lambda slot: parts[slot.position]))

    def _written_out(self, node: Operation) -> Node:
        count, known = series_length(node, self._arguments), len(self.reasons)
        if node.operator == "count" or not count:
            return node
        terms = tuple(self._taken(self._in_row(node.operands[0], row)) for row in range(count))
        del self.reasons[known:]  # Each term shows which case it took.
        whole = Operation(SERIES[node.operator].joined_by, terms, node.operator) if count > 1 else terms[0]
        return Operation("/", (whole, Number(Fraction(count)))) if node.operator == "mean" and count > 1 else whole

    def _in_row(self, node: Node, row: int) -> Node:
        def item(slot: Slot) -> Slot:
            return slot._replace(row=row) if isinstance(self._arguments[slot.position], list | tuple) else slot

        return with_slots(node, item)
