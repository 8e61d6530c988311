"""Flattens a derivation into a list of single operations, which `sensitivity` differentiates and `solve` rearranges."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from specengine.maths.cases import CaseTaken
from specengine.maths.contests import Chosen
from specengine.maths.derivation import derivation
from specengine.maths.evaluator import Evaluator, series_length, series_rows, whole_range
from specengine.maths.expression import BINDERS, CASES, ELAPSED, Node, Number, Operation, Slot, gap_of
from specengine.maths.formula import Applied
from specengine.maths.functions import SERIES
from specengine.maths.origins import Same
from specengine.maths.procedures import Found
from specengine.maths.quantities import Moment
from specengine.maths.root_checks import slope_at
from specengine.maths.values import Value


class Entry(NamedTuple):
    """`operator` is an expression's, or one of these, which stand for a whole `value`:

    `given`, with no operands; `same`, equal to its operand; `chosen`, equal to the first operand after the contest
    that is its second; `procedure`, an answer; `group`, a list, a table or a condition. A `number` is a constant.

    Within a formula, a `case` equals its first operand, and the rest are pairs of what was compared in choosing it.
    An `implicit` root has two: the difference of its equation's sides, and how fast that grows with the root.
    For an operation, `value` is the step that it is part of.
    """

    operator: str
    operands: tuple[int, ...]
    number: Fraction | None
    exact: bool
    value: Value
    constant: Number | None = None


class Tape:
    """`is_given` picks the values whose own derivation is of no interest."""

    def __init__(self, results: Sequence[Value], is_given: Callable[[Value], bool]) -> None:
        self.entries: list[Entry] = []
        self._positions: dict[int, int] = {}
        for value in derivation(*results, stop_at=is_given):
            if is_given(value):
                self._add_value(value, "given", ())
            else:
                self._record(value)

    def position_of(self, value: Value) -> int | None:
        return self._positions.get(id(value))

    def dependents(self, value: Value) -> set[int]:
        """The entries that use a value, its own included."""
        start = self.position_of(value)
        if start is None:
            return set()
        found = {start}
        for position in range(start + 1, len(self.entries)):
            if not found.isdisjoint(self.entries[position].operands):
                found.add(position)
        return found

    def number(self, position: int) -> Fraction:
        number = self.entries[position].number
        assert number is not None
        return number

    def winners(self, position: int) -> list[int]:
        """The operands that a `min` or a `max` equals: several in a tie."""
        entry = self.entries[position]
        numbers = [self.number(operand) for operand in entry.operands]
        best = min(numbers) if entry.operator == "min" else max(numbers)
        return [operand for operand, number in zip(entry.operands, numbers, strict=True) if number == best]

    def behind(self, position: int) -> int:
        """The entry that this one merely repeats, or itself."""
        while self.entries[position].operator == "same":
            position = self.entries[position].operands[0]
        return position

    def _record(self, value: Value) -> None:
        origin, at = value.origin, self._positions
        if isinstance(origin, Applied):
            slots = [
                [at[id(it)] for it in given] if isinstance(given, tuple) else at[id(given)]
                for given in origin.arguments
            ]
            self._add_value(value, "same", (self._operation(origin.formula.tree, slots, value),))
        elif isinstance(origin, Same):
            self._add_value(value, "same", (at[id(origin.target)],))
        elif isinstance(origin, Chosen) and origin.options:
            first = (at[id(origin.options[origin.position])], at[id(origin.contest)])
            self._add_value(value, "chosen", (*first, *(at[id(option)] for option in origin.options)))
        elif isinstance(origin, Found):
            if id(origin.procedure) not in at:  # Its answers may be many, and so may its inputs.
                inputs = tuple(at[id(it)] for it in origin.inputs)
                at[id(origin.procedure)] = self._add(Entry("group", inputs, None, True, value))
            self._add_value(value, "procedure", (at[id(origin.procedure)],))
        else:
            inputs = tuple(at[id(it)] for it in origin.inputs)
            self._add_value(value, "group" if inputs else "given", inputs)

    def _operation(self, node: Node, slots: Sequence[Any], step: Value) -> int:
        if isinstance(node, Number):
            return self._constant(node, step)
        if isinstance(node, Slot):
            position: int = slots[node.position] if node.row is None else slots[node.position][node.row]
            return position
        if node.operator in CASES:
            return self._case(node, slots, step)
        if node.operator in BINDERS:
            return self._root(node, slots, step) if node.operator == "root" else self._over_a_range(node, slots, step)
        if node.operator == ELAPSED:
            return self._elapsed([self._operation(it, slots, step) for it in node.operands], step)
        if node.operator == "count":
            return self._constant(Number(Fraction(series_length(node, slots))), step)
        if node.operator not in SERIES:
            return self._worked(node.operator, [self._operation(it, slots, step) for it in node.operands], step)
        terms = [self._operation(node.operands[0], row, step) for row in series_rows(node, slots)]
        if not terms:
            return self._constant(Number(Fraction(0)), step)
        whole = self._worked(SERIES[node.operator].joined_by, terms, step)
        if node.operator == "mean":
            return self._worked("/", [whole, self._constant(Number(Fraction(len(terms))), step)], step)
        return whole

    def _elapsed(self, dates: Sequence[int], step: Value) -> int:
        """No study moves a date by degrees, so this is a constant, unless a procedure found one of the two."""
        hours, _exact = _evaluator(ELAPSED, 2)(self._contents(dates))
        for entry in (self.entries[self.behind(date)] for date in dates):
            if entry.operator == "procedure":
                return self._add(Entry("procedure", tuple(dates), hours, True, entry.value))
        return self._constant(Number(hours, Moment.unit, written=True), step)

    def _case(self, node: Operation, slots: Sequence[Any], step: Value) -> int:
        taken = CaseTaken(node, self._contents(slots), step.exact)
        position, sides = self._operation(taken.tree, slots, step), []
        for test in taken.tests:
            if isinstance(test, Operation) and not self._compares_labels(test, slots):
                sides += [self._operation(side, slots, step) for side in test.operands]
        return self._chosen_by(position, sides, step)

    def _compares_labels(self, test: Operation, slots: Sequence[Any]) -> bool:
        first = test.operands[0]
        if isinstance(first, Slot):
            return self.entries[self._operation(first, slots, self.entries[-1].value)].number is None
        return isinstance(first, Operation) and first.operator == "word"

    def _over_a_range(self, node: Operation, slots: Sequence[Any], step: Value) -> int:
        low, high = (self._operation(end, slots, step) for end in node.operands[1:])
        numbers = whole_range(self.number(low), self.number(high), step.exact)
        indices = [self._constant(Number(Fraction(number)), step) for number in numbers]
        terms = [self._operation(node.operands[0], [*slots, index], step) for index in indices]
        terms = terms or [self._constant(Number(Fraction(node.operator == "product_over")), step)]
        return self._chosen_by(self._worked(BINDERS[node.operator], terms, step), [low, low, high, high], step)

    def _chosen_by(self, position: int, sides: Sequence[int], step: Value) -> int:
        return self._add(
            self.entries[position]._replace(operator="case", operands=(position, *sides), value=step, constant=None)
        )

    def _root(self, node: Operation, slots: Sequence[Any], step: Value) -> int:
        gap, root = gap_of(node), step.number
        at_the_root = self._operation(gap, [*slots, self._constant(Number(root), step)], step)
        slope = self._constant(Number(slope_at(gap, self._contents(slots), root)), step)
        return self._add(Entry("implicit", (at_the_root, slope), root, False, step))

    def _contents(self, slots: Sequence[Any]) -> list[Any]:
        """The arguments, as an evaluator takes them."""

        def content(position: int) -> object:
            entry = self.entries[position]
            return entry.value.magnitude if entry.number is None else entry.number

        return [list(map(content, given)) if isinstance(given, list) else content(given) for given in slots]

    def _worked(self, operator: str, operands: Sequence[int], step: Value) -> int:
        exact = all(self.entries[operand].exact for operand in operands)
        number, exact = _evaluator(operator, len(operands))([self.number(operand) for operand in operands], exact)
        return self._add(Entry(operator, tuple(operands), number, exact, step))

    def _constant(self, constant: Number, step: Value) -> int:
        return self._add(Entry("number", (), constant.value, True, step, constant))

    def _add_value(self, value: Value, operator: str, operands: tuple[int, ...]) -> None:
        number = value.magnitude if isinstance(value.magnitude, Fraction) else None
        self._positions[id(value)] = self._add(Entry(operator, operands, number, value.exact, value))

    def _add(self, entry: Entry) -> int:
        self.entries.append(entry)
        return len(self.entries) - 1


@lru_cache(maxsize=256)
def _evaluator(operator: str, operands: int = 1) -> Evaluator:
    """The engine's own arithmetic for one operation."""
    return Evaluator(Operation(operator, tuple(map(Slot, range(operands)))), is_a_part=True)
