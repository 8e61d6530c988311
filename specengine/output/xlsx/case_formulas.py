"""Spreadsheet formulas for cases, look-ups, interpolation, sums over ranges and numeric roots."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.evaluator import Arguments, Evaluator, corners_of, series_rows, whole_range
from specengine.maths.expression import BINDERS, COMPARISONS, TESTS, Node, Operation, Slot, cases_of, gap_of, slots_in
from specengine.maths.interpolation import FORMULAS
from specengine.maths.root_checks import slope_at
from specengine.output.xlsx.book import Live
from specengine.output.xlsx.cell_formulas import (
    NO_VALUE,
    NOISE,
    Cells,
    Formulas,
    Written,
    compared,
    contents,
    number,
    outcome,
)

_HALVINGS = 62
_REACH = 1000
"""A workbook looks for a root up to so many times its present size away."""


class CaseFormulas(Formulas):
    """What no longer has an answer after an input is changed shows #N/A, and never the old number."""

    def _written(self, node: Operation, arguments: Arguments) -> Written:
        if node.operator in TESTS:
            return self._test(node, arguments)
        match node.operator:
            case "word":
                return Written(str(self._book.stash(_("Text that a formula uses"), [node.name])))
            case "if":
                return self._cases(node, arguments)
            case "lookup":
                return self._lookup(node, arguments)
            case "interpolate":
                return self._interpolation(node, arguments)
            case "root":
                return self._root(node, arguments)
            case "sum_over" | "product_over":
                return self._over_a_range(node, arguments)
        return super()._written(node, arguments)

    def _test(self, node: Operation, arguments: Arguments) -> Written:
        """AND and OR would work all their parts out, and would not go item by item in an array."""
        parts = [self._node(operand, arguments) for operand in node.operands]
        depth = 3 + max(part.depth for part in parts)
        if node.operator in COMPARISONS:
            kinds = (_kind(side, arguments) for side in node.operands)
            kind = next((it for it in kinds if isinstance(it, str | bool)), None)
            return Written(f"({compared(kind, node.operator, *(part.enclosed for part in parts))})", depth=depth)
        text = f"NOT({parts[0].text})" if node.operator == "not" else parts[-1].text
        for part in reversed(parts[:-1]):
            text = f"IF({part.text},{text},FALSE)" if node.operator == "and" else f"IF({part.text},TRUE,{text})"
        return Written(text, depth=depth + len(parts))

    def _cases(self, node: Operation, arguments: Arguments) -> Written:
        if not node.operands:
            return Written("NA()")
        test, term = cases_of(node)[0]
        if test is None:
            return self._node(term, arguments)
        parts = [self._node(part, arguments) for part in (test, term, Operation("if", node.operands[2:]))]
        return Written(f"IF({','.join(part.text for part in parts)})", depth=1 + max(part.depth for part in parts))

    def _lookup(self, node: Operation, arguments: Arguments) -> Written:
        term, test = node.operands
        rows = list(series_rows(node, arguments))
        if not rows:
            return Written("NA()")
        if (
            len(rows) > 1
            and self._suits_ranges(test, arguments, in_an_array_formula=True)
            and _has_lists(test, arguments)
        ):
            tests = self._node(test, self._ranged(test, arguments)).text
        else:
            tests = self._column(test, rows)
        evaluator = Evaluator(test)
        found = next((at for at, row in enumerate(rows) if outcome(test, row, evaluator) is True), None)
        row = self._aside(f"MATCH(TRUE,{tests},0)", NO_VALUE if found is None else found + 1)
        in_the_row = [
            Cells(f"INDEX({self._as_range(given)},{row})", given[found or 0].magnitude, given[0].magnitude)
            if type(given) is tuple and at in slots_in(term)
            else given
            for at, given in enumerate(arguments)
        ]
        written = self._node(term, in_the_row)
        return (
            written if _has_lists(term, arguments) else Written(f"IF({row}>0,{written.text})", depth=written.depth + 1)
        )

    def _interpolation(self, node: Operation, arguments: Arguments) -> Written:
        rows, corners = list(series_rows(node, arguments)), []
        if len(rows) < 2:
            return Written("NA()")
        with suppress(ArithmeticError, SpecError):
            corners = [rows[corner] for corner in corners_of(node, contents(node, arguments), True)]
        values, ends, matches = self._column(node.operands[0], rows), [], [""]
        for axis, point in zip(node.operands[1::2], node.operands[2::2], strict=True):
            marks, at = self._column(axis, rows), self._node(point, arguments).enclosed
            below, above = (outcome(axis, corners[side]) if corners else NO_VALUE for side in (0, -1))
            is_off = f"MAX(MIN({marks})-{at},{at}-MAX({marks}))>{NOISE}*ABS({at})"
            high = self._aside(f"IF({is_off},NA(),MIN(IF({marks}>MAX({at},MIN({marks})),{marks},MAX({marks}))))", above)
            low = self._aside(f"MAX(IF({marks}<{high},{marks},MIN({marks})))", below)
            ends += [Cells(low, below), Cells(high, above), Cells(at, outcome(point, arguments))]
            matches = [f"{match}*({marks}={end})" for match in matches for end in (low, high)]
        cells = []
        for at_corner, match in enumerate(matches):
            content = outcome(node.operands[0], corners[at_corner]) if corners else NO_VALUE
            cells.append(Cells(self._aside(f"INDEX({values},MATCH(1,1{match},0))", content), content))
        return self._node(FORMULAS[len(node.operands) // 2], [*cells, *ends])

    def _over_a_range(self, node: Operation, arguments: Arguments) -> Written:
        body, *ends = node.operands
        low, high = (self._node(end, arguments).enclosed for end in ends)
        function, nothing = ("SUM", 0) if node.operator == "sum_over" else ("PRODUCT", 1)
        if self._suits_ranges(body, arguments, in_an_array_formula=True):
            indices = f'(ROW(INDIRECT("A1:A"&ROUND({high}-{low}+1,0)))+{low}-1)'
            index = Cells(indices)
            terms = f"{function}({self._node(body, [*arguments, index]).text}+0*{indices})"
            is_whole = f"ABS({low}-ROUND({low},0))+ABS({high}-ROUND({high},0))<1E-9"
            return Written(
                self._aside(f"IF({is_whole},IF({high}={low}-1,{nothing},{terms}),NA())", outcome(node, arguments))
            )
        first, last = (outcome(end, arguments) for end in ends)
        if not isinstance(first, Fraction) or not isinstance(last, Fraction) or outcome(node, arguments) == NO_VALUE:
            return Written("NA()")
        rows = [
            [*arguments, Cells(number(Fraction(it)).enclosed, Fraction(it))] for it in whole_range(first, last, False)
        ]
        whole = (
            self._operation(BINDERS[node.operator], [(body, row) for row in rows]) if rows else Written(str(nothing))
        )
        as_written = f"AND({low}={number(first).text},{high}={number(last).text})"
        return Written(f"IF({as_written},{whole.text},NA())", depth=whole.depth + 1)

    def _root(self, node: Operation, arguments: Arguments) -> Written:
        """A cell for each halving. Where the sides have no value, it moves towards the present root."""
        gap, root = gap_of(node), outcome(node, arguments)
        low, high = (outcome(end, arguments) for end in node.operands[1:3])
        assert isinstance(root, Fraction) and isinstance(low, Fraction) and isinstance(high, Fraction)
        size = abs(root) or Fraction(1)
        low, high = max(low, root - _REACH * size), min(high, root + _REACH * size)
        towards = "+" if slope_at(gap, contents(gap, [*arguments, Cells("", root)])[:-1], root) < 0 else "-"

        def gap_at(text: str, content: Fraction) -> str:
            return self._node(gap, [*arguments, Cells(text, content)]).enclosed

        guess = (low + high) / 2
        cell, step = self._aside(number(guess).text, guess), (high - low) / 4
        for _halving in range(_HALVINGS):
            side = f"IFERROR({towards}SIGN({gap_at(cell, guess)}),SIGN({number(root).text}-{cell}))"
            guess += step * ((root > guess) - (root < guess))
            cell, step = self._aside(f"{cell}+{side}*{number(step).enclosed}", guess), step / 2
        hair = number(size / 10**9).enclosed
        before, after = (f"IFERROR({gap_at(f'({cell}{sign}{hair})', root)},0)" for sign in "-+")
        is_a_root = f"AND({before}*{after}<=0,ABS({gap_at(cell, root)})<=ABS({before})+ABS({after}))"
        return Written(self._aside(f"IF({is_a_root},{cell},NA())", root))

    def _aside(self, formula: str, content: object) -> str:
        return str(self._book.stash(_("Parts of a long formula"), [Live(formula, content, is_array=True)]))

    def _ranged(self, node: Node, arguments: Arguments) -> list[Any]:
        used = slots_in(node)
        return [
            Cells(str(self._as_range(given)), None, given[0].magnitude)
            if type(given) is tuple and at in used
            else given
            for at, given in enumerate(arguments)
        ]

    def _column(self, node: Node, rows: Sequence[Arguments]) -> str:
        """A range that holds what the node comes to in each row."""
        if isinstance(node, Slot) and not isinstance(rows[0][node.position], Cells):
            return str(self._as_range([row[node.position] for row in rows]))
        return str(self._stashed([(node, row) for row in rows], [self._node(node, row) for row in rows]))


def _has_lists(node: Node, arguments: Arguments) -> bool:
    return any(type(arguments[slot]) is tuple for slot in slots_in(node))


def _kind(side: Node, arguments: Arguments) -> object:
    """Something of the type that a side of a comparison has."""
    if isinstance(side, Slot):
        given = arguments[side.position]
        return given.sample if isinstance(given, Cells) else given.magnitude
    return side.name if isinstance(side, Operation) and side.operator == "word" else None
