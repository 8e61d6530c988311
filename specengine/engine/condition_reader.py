"""Reads a spec's conditions, item by item where they hold lists, and the labels that conditions pick."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import Any

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _
from specengine.engine import doubts, references
from specengine.engine.call_forms import name_of
from specengine.engine.input_checks import as_option, fit, respelt
from specengine.engine.lists import first_item, first_that_holds, picked, require_one_length, side_by_side
from specengine.engine.scope import Scope, scope_of
from specengine.maths.conditions import Combination, Condition, Decided, compare, decided
from specengine.maths.numbers import WrittenNumber
from specengine.maths.origins import Written
from specengine.maths.quantities import NAMELESS, About, Choice, Label
from specengine.maths.values import Value, listed
from specengine.spec.clauses import Clause, Head
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression, is_logical
from specengine.spec.syntax.spelling import spelt


class ConditionReader(ABC):
    """The part of `Reader` that compares, and all that arithmetic needs of it."""

    scope: Scope
    known: dict[int, Value]
    clause: Clause | None
    head: Head | None = None
    """What is being defined, as the expression `whole`."""
    whole: Expression | None = None

    @abstractmethod
    def value(self, expression: Expression) -> Value: ...
    @abstractmethod
    def value_for(self, expression: Expression, about: About) -> Value: ...
    @abstractmethod
    def number(self, literal: nodes.NumberLiteral) -> Value: ...
    @abstractmethod
    def stands_for(self, path: nodes.Path) -> Expression | None: ...
    @abstractmethod
    def home(self, path: nodes.Path, wants_block: bool = False) -> Scope | None: ...

    def defines(self, head: Head, expression: Expression) -> None:
        self.head, self.whole = head, nodes.unbracketed(expression)

    def language_at(self, place: Place) -> str:
        return self.scope.evaluation.spec.files.language_at(place)

    def knows(self, path: nodes.Path) -> bool:
        return self.home(path) is not None

    def varies_by_row(self, expression: Expression) -> bool:
        """Whether, in a computed column, it reads anything of its own row."""
        for part in nodes.parts_of(expression) if self.scope.owner else ():
            if isinstance(part, nodes.Call) and part.function.text == "previous":
                return True
            if isinstance(part, nodes.Path):
                meaning = self.stands_for(part)
                if self.varies_by_row(meaning) if meaning else self.home(part) is self.scope:
                    return True
        return False

    def condition(self, expression: Expression) -> Condition:
        """One over lists holds if it does for every item."""
        found = self.conditions(expression)
        if not isinstance(found, list):
            return found
        if not found:
            raise SpecError(
                "empty", _("These lists have no items to compare"), expression.place, _("Give at least one")
            )
        return found[0] if len(found) == 1 else Combination("and", tuple(found))

    def decision(self, expression: Expression, by_item: bool = False) -> Value:
        """Yes or no; or a list of them."""
        found = self.conditions(expression, by_item)
        return listed(map(decided, found), NAMELESS) if isinstance(found, list) else decided(found)

    def conditions(self, expression: Expression, by_item: bool = False) -> Condition | list[Condition]:
        """Two lists are equal or not as wholes, unless they are taken `by_item`."""
        match expression:
            case nodes.Group(_place, inner):
                return self.conditions(inner, by_item)
            case nodes.Unary(_place, "not", operand):
                found = self.conditions(operand, by_item)
                return [~it for it in found] if isinstance(found, list) else ~found
            case nodes.Chain(place, ["and" | "or" as operator, *_rest], operands):
                return _combined(operator, [(spelt(it), self.conditions(it, by_item)) for it in operands], place)
            case nodes.Relation(place, operators, operands):
                pairs = zip(operators, pairwise(operands), strict=True)
                parts = [(spelt(left), self._comparison(left, sign, right, by_item)) for sign, (left, right) in pairs]
                return parts[0][1] if len(parts) == 1 else _combined("and", parts, place)
        value = self.value(expression)
        if not isinstance(first_item(value).magnitude, bool):
            hint = _("Compare it with something, as in `hump.reserve >= 15 %`")
            raise SpecError("wrong-type", _("A condition is needed here"), expression.place, hint)
        origin = value.root.origin
        if by_item and isinstance(origin, Decided) and any(isinstance(it.magnitude, tuple) for it in origin.inputs):
            message = _("`{name}` compares two lists as wholes, and not item by item", name=spelt(expression))
            hint = _("For item by item, write the comparison here instead of its name")
            self.scope.report_all([Diagnostic("warning", "doubtful-list", message, expression.place, hint)])
        if isinstance(value.magnitude, tuple):
            return [compare(item, "=", True) for item in value.items]
        return compare(value, "=", True)

    def sides(self, left: Expression, right: Expression) -> tuple[Value, Value]:
        """A bare word on either side may be one of the other's choices."""

        def suiting(side: Expression, other: Value) -> Value:
            is_a_word = isinstance(side, nodes.Path) and len(side.steps) == 1 and self.home(side) is None
            is_one = is_a_word or isinstance(side, nodes.NumberLiteral | nodes.StringLiteral)
            value = self.side(side, first_item(other) if is_one else other)
            if is_a_word and not self.scope.evaluation.is_a_proof:
                self.scope.report_all(doubts.about_bare_word(value, other, side.place))
            return value

        if isinstance(left, nodes.Path) and self.home(left) is None and isinstance(right, nodes.Path):
            second = self.side(right)
            first = suiting(left, second)
        else:
            first = self.side(left)
            second = suiting(right, first)
        if isinstance(first_item(first).magnitude, str):
            labels = (*self._labels(left, first), *self._labels(right, second))
            self.scope.report_all(doubts.about_labels((label, right.place) for label in dict.fromkeys(labels)))
        return self._as_option_of(first, second, left.place), self._as_option_of(second, first, right.place)

    def _labels(self, side: Expression, value: Value) -> Sequence[object]:
        """The first row answers for its whole column, since the rows after it may reuse its formula unread."""
        row = self.scope
        if row.parent and row.owner and isinstance(side, nodes.Path) and self.home(side) is row and not row.row_above():
            name = references.name_in(row, str(side.keys[0]), side.place)
            cells = (scope_of(it).row_cells.get(name, value) for it in row.parent.get(row.owner))
            return [cell.magnitude for cell in cells]
        return value.magnitude if isinstance(value.magnitude, tuple) else [value.magnitude]

    def _as_option_of(self, value: Value, other: Value, place: Place) -> Value:
        """A choice, or a Russian or Ukrainian word for one, may come by way of a `let` or a table."""
        if (language := self.language_at(place)) == "en":
            return value
        item = first_item(other)
        return as_option(value, item.about if isinstance(item.about, Choice) else item.root.about, language)

    def side(self, expression: Expression, other: Value | None = None) -> Value:
        """One side of a comparison, read to suit the other."""
        about = None if other is None else other.about
        if name_of(expression) == "empirical":
            about = None  # It would take the other side's unit, which nothing fixes.
        if other is not None and isinstance(other.magnitude, str) and not isinstance(about, Choice):
            about = Label("")
        value = self.value(expression) if about is None else respelt(self.value_for(expression, about), about)
        value = value if other is None else self._as_option_of(value, other, expression.place)
        if other is not None and isinstance(about, Choice):
            fit(value, about, other.path or "", expression.place)
        if value.path is None and value.written is None:
            return value.named(about if isinstance(about, Choice) else value.about, None, Written(expression.place))
        return value

    def is_wordy(self, expression: Expression) -> bool:
        """Whether it gives something other than numbers, as far as that shows without working anything out."""
        expression = nodes.unbracketed(expression)
        if isinstance(expression, nodes.Call):
            name, given = name_of(expression), expression.arguments
            if name == "previous":
                return self.is_wordy(given[1])
            return any(map(self.is_wordy, (*given[1::2], given[-1]) if name == "if" else given[: name == "lookup"]))
        if isinstance(expression, nodes.Listing):
            return any(map(self.is_wordy, expression.items[:1]))
        if isinstance(expression, nodes.Path):
            with suppress(SpecError):  # Reported when it is read.
                return not isinstance(first_item(self.value(expression)).magnitude, Fraction | tuple)
        return isinstance(expression, nodes.StringLiteral | nodes.Truth) or is_logical(expression)

    def picked(self, call: nodes.Call, about: About | None) -> Value:
        """What `if` or `lookup` gives where that is a label or a flag."""
        if call.function.text == "lookup":
            return self._looked_up(call)
        *pairs, otherwise = call.arguments
        terms, tests = (
            (*pairs[1::2], otherwise),
            [(spelt(test), self.conditions(test, by_item=True)) for test in pairs[::2]],
        )
        known: dict[int, Value] = {}
        for term in terms if self.scope.evaluation.is_a_proof and about is None else ():
            self.value(term)  # Any case may be taken.

        def case(conditions: Sequence[Condition], row: int | None) -> Value:
            position, grounds = first_that_holds(conditions)
            if (at := -1 if position is None else position) not in known:
                known[at] = self.value(terms[at]) if about is None else self.value_for(terms[at], about)
            value = known[at]
            if row is not None and isinstance(value.magnitude, tuple):
                require_one_length([(tests[0][0], rows or ()), (spelt(terms[at]), value.items)], call.place)
                value = value.items[row]
            return picked(value, grounds, call.place)

        rows: list[list[Condition]] | None = side_by_side(tests, call.place)
        if rows is None:
            return case([test for _text, test in tests if not isinstance(test, list)], None)
        items = [case(conditions, row) for row, conditions in enumerate(rows)]
        if len({(type(item.magnitude), item.unit) for item in items}) > 1:
            hint = _("Make them all numbers, or put each in quotes")
            raise SpecError("wrong-type", _("The items of a list must be of one kind"), call.place, hint)
        return listed(items, NAMELESS)

    def _looked_up(self, call: nodes.Call) -> Value:
        term, test = call.arguments
        zero = nodes.NumberLiteral(term.place, "0", WrittenNumber(Fraction(0), 0), None)
        self.value(nodes.Call(call.place, call.function, (zero, test)))  # It has the errors of any look-up.
        column, tests = self.value(term), self.conditions(test, by_item=True)
        assert isinstance(tests, list)
        items = column.items if isinstance(column.magnitude, tuple) else (column,)
        require_one_length([(spelt(term), items), (spelt(test), tests)], call.place)
        row, grounds = first_that_holds(tests)
        return picked(items[row or 0], grounds, call.place)

    def _comparison(
        self, left: Expression, operator: str, right: Expression, by_item: bool
    ) -> Condition | list[Condition]:
        values = self.sides(left, right)
        parts = [list(it.items) if isinstance(it.magnitude, tuple) else it for it in values]
        are_wholes = not by_item and operator in ("=", "!=") and all(isinstance(part, list) for part in parts)
        rows: list[list[Value]] | None = (
            None if are_wholes else side_by_side([(spelt(left), parts[0]), (spelt(right), parts[1])], right.place)
        )
        comparisons = [
            _compared(first, operator, second, right.place) for first, second in ([values] if rows is None else rows)
        ]
        self._doubt_matching(values if not rows else rows[0], [left, right])
        return comparisons[0] if rows is None else comparisons

    def _doubt_matching(self, values: Sequence[Value], expressions: Sequence[Expression]) -> None:
        pairs = zip(values, expressions, strict=True)
        operands = [doubts.Operand.of(value, it.place) for value, it in pairs if isinstance(value.magnitude, Fraction)]
        if len(operands) > 1:
            self.scope.report_all(doubts.about_matching(operands, self.scope.evaluation.vocabulary))


def _compared(first: Value, operator: str, second: Value, place: Place) -> Condition:
    if first.unit != second.unit:  # A 0 with no unit suits any, also under a name.
        first, second = (it.named(it.about, None) if it.path and it.magnitude == 0 else it for it in (first, second))
    try:
        return compare(first, operator, second)
    except SpecError as error:
        raise error.at(place) from None


def _combined(
    operator: Any, parts: Sequence[tuple[str, Condition | list[Condition]]], place: Place
) -> Condition | list[Condition]:
    rows: list[list[Condition]] | None = side_by_side(parts, place)
    if rows is None:
        return Combination(operator, tuple(part for _text, part in parts if not isinstance(part, list)))
    return [Combination(operator, tuple(row)) for row in rows]
