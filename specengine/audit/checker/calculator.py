"""Works a record's formula out on its arguments: takes its cases, reads its tables, and runs over its lists."""

from __future__ import annotations

import json
import operator
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from specengine.audit.checker.formula_reader import (
    RELATIONS,
    Bound,
    Call,
    Chain,
    Series,
    Term,
    Word,
    names_in,
    parse,
    tokens,
)
from specengine.audit.checker.operations import Operations, differ_by_noise, no_value
from specengine.audit.faults import WrongError, excerpt
from specengine.base import limits
from specengine.base.messages import _

Item = Fraction | str | bool
Arguments = Mapping[str, Any]
"""For each name an `Item`, a list of them, or a `Part`."""

TESTS: dict[str, Callable[[Any, Any], bool]] = dict(
    zip(RELATIONS, (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne), strict=True)
)
CASES = ("if", "lookup", "interpolate")
_LINEAR = parse(tokens("y0 + (y1 - y0) * ((x - x0) / (x1 - x0))"))
_BILINEAR = parse(
    tokens(
        "(y0 * (x1 - x) * (z1 - z) + y1 * (x1 - x) * (z - z0) + y2 * (x - x0) * (z1 - z) + y3 * (x - x0) * (z - z0))"
        " / ((x1 - x0) * (z1 - z0))"
    )
)


class Part(NamedTuple):
    """A term with the arguments that it is to be worked on."""

    term: Term
    arguments: Arguments


class Calculator(Operations):
    def value(self, term: Term, arguments: Arguments) -> Fraction:
        number = self._item(term, arguments)
        if type(number) is not Fraction:
            raise WrongError(_("it compares things that cannot be compared"))
        return number

    def winner(self, term: Term, arguments: Arguments) -> int | None:
        """Which term of a `min` or `max` wins, from 0; the first, on a tie. None for any other formula."""
        if not isinstance(term, Call | Series) or term.function not in ("min", "max"):
            return None
        numbers = [self.value(*part) for part in parts_of(term, arguments)]
        return numbers.index(self._series(term.function, numbers))

    def taken(self, call: Call, arguments: Arguments) -> Part:
        """What one of `CASES` stands for on these arguments."""
        operands = call.operands
        if call.function == "interpolate":
            return self._between_rows(call, arguments)
        if call.function == "lookup":
            found = (Part(operands[0], row) for row in _rows(call, arguments) if self._holds(operands[1], row))
        else:
            cases = [
                *zip(operands[::2], operands[1::2], strict=False),
                *[(None, it) for it in operands[-1:]] * (len(operands) % 2),
            ]
            found = (Part(term, arguments) for test, term in cases if test is None or self._holds(test, arguments))
        if (part := next(found, None)) is None:
            raise WrongError(_("none of its cases or rows applies"))
        return part

    def has_a_root(self, root: Bound, arguments: Arguments, near: Fraction, within: Fraction) -> bool:
        """Whether the sides meet so near to a number, within the bounds. At a pole they pass without meeting."""
        if not isinstance(root.body, Chain) or root.body.signs != ("=",):
            raise no_value()
        low, high = (self.value(end, arguments) for end in root.ends)
        gap = Chain(("-",), root.body.operands)
        points = (max(low, near - within), min(max(low, near), high), min(high, near + within))
        before, at, after = (self.value(gap, {**arguments, root.variable: point}) for point in points)
        is_at_a_bound = points[1] in (low, high) and abs(at) * 10 <= abs(after - before)
        do_cross = before * after <= 0 and abs(at) <= max(abs(before), abs(after))
        return points[0] <= points[2] and (not at or do_cross or is_at_a_bound)

    def _item(self, term: Term, arguments: Arguments) -> Item:
        if type(term) is Fraction:
            return term
        if type(term) is str:
            given = item_of(term, arguments)
            return self._item(*given) if isinstance(given, Part) else given
        if type(term) is Chain:
            return self._chain(term, arguments)
        if type(term) is Series:
            if term.function == "count":
                return Fraction(length_of(term, arguments))
            return self._series(term.function, [self.value(term.term, row) for row in rows_of(term, arguments)])
        if type(term) is Bound:
            return self._over_a_range(term, arguments)
        if type(term) is Word:
            return label_of(term.quoted)
        assert isinstance(term, Call)
        if term.function in CASES:
            return self.value(*self.taken(term, arguments))
        if term.function == "elapsed":
            later, earlier = (_seconds(self._item(operand, arguments)) for operand in term.operands)
            return (later - earlier) / 3600
        if term.function == "not":
            return not self._holds(term.operands[0], arguments)
        return self._call(term.function, [self.value(operand, arguments) for operand in term.operands])

    def _chain(self, chain: Chain, arguments: Arguments) -> Item:
        sign = chain.signs[0]
        if sign in ("and", "or"):
            return (all if sign == "and" else any)(self._holds(operand, arguments) for operand in chain.operands)
        if sign in TESTS:
            left, right = (self._item(side, arguments) for side in chain.operands)
            if type(left) is not type(right):
                raise WrongError(_("it compares things that cannot be compared"))
            return TESTS[sign](self._snapped(left, [right]), right)
        result = self.value(chain.operands[0], arguments)
        for sign, operand in zip(chain.signs, chain.operands[1:], strict=True):
            result = self._apply(sign, result, self.value(operand, arguments))
        return result

    def _holds(self, test: Term, arguments: Arguments) -> bool:
        self._effort.spend(2)
        outcome = self._item(test, arguments)
        if not isinstance(outcome, bool):
            raise WrongError(_("it compares things that cannot be compared"))
        return outcome

    def _snapped(self, item: Any, marks: Sequence[Any]) -> Any:
        """The mark that an approximate number equals but for noise, or else the number."""
        if not self._approximate or type(item) is not Fraction:
            return item
        return next((mark for mark in marks if differ_by_noise(item, mark)), item)

    def _between_rows(self, call: Call, arguments: Arguments) -> Part:
        axes, points = call.operands[1::2], call.operands[2::2]
        rows = list(_rows(Call("", (call.operands[0], *axes)), arguments))
        self._effort.spend(len(rows))
        by_place = {tuple(self.value(axis, row) for axis in axes): row for row in rows}
        sides = []
        for along, point in enumerate(points):
            marks = sorted({place[along] for place in by_place})
            number = self._snapped(self.value(point, arguments), marks)
            if len(by_place) < len(rows) or len(marks) < 2 or not marks[0] <= number <= marks[-1]:
                raise WrongError(_("none of its cases or rows applies"))
            above = min(bisect_right(marks, number), len(marks) - 1)
            sides.append(marks[above - 1 : above + 1])
        if any(corner not in by_place for corner in product(*sides)):
            raise WrongError(_("none of its cases or rows applies"))
        corners = [by_place[corner] for corner in product(*sides)]
        parts = {f"y{at}": Part(call.operands[0], row) for at, row in enumerate(corners)}
        for name, axis, point in zip("xz", axes, points, strict=False):
            parts |= {
                name: Part(point, arguments),
                f"{name}0": Part(axis, corners[0]),
                f"{name}1": Part(axis, corners[-1]),
            }
        return Part(_LINEAR if len(axes) == 1 else _BILINEAR, parts)

    def _over_a_range(self, bound: Bound, arguments: Arguments) -> Fraction:
        low, high = (self.whole(self.value(end, arguments)) for end in bound.ends)
        if bound.function == "root" or not -1 <= high - low < limits.RANGE_ITEMS:
            raise no_value()
        sign, result = ("+", Fraction(0)) if bound.function == "sum" else ("*", Fraction(1))
        self._effort.spend((high - low + 1) * (len(repr(bound.body)) // 50 + 1))
        scope = {name: arguments[name] for name in names_in(bound)}
        for index in range(low, high + 1):
            result = self._apply(sign, result, self.value(bound.body, {**scope, bound.variable: Fraction(index)}))
        return result


def _seconds(item: Item) -> Fraction:
    """From the start of the calendar to a date and time, which a record gives as ISO text with no time zone."""
    with suppress(ValueError):
        if isinstance(item, str) and (moment := datetime.fromisoformat(item)).tzinfo is None:
            whole = ((moment.toordinal() * 24 + moment.hour) * 60 + moment.minute) * 60 + moment.second
            return whole + Fraction(moment.microsecond, 10**6)
    raise WrongError(_("`{text}` is not a date and time", text=excerpt(str(item))))


def label_of(quoted: str) -> str:
    try:
        return str(json.loads(quoted))
    except ValueError:
        raise WrongError(_("its formula or substitution cannot be read at `{word}`", word=excerpt(quoted))) from None


def item_of(name: str, arguments: Arguments) -> Item | Part:
    if name not in arguments:
        raise WrongError(_("its arguments are not those that its formula takes"))
    given: Item | Part | list[Item] = arguments[name]
    if isinstance(given, list):
        raise WrongError(_("`{name}` is a list where the formula takes one number", name=excerpt(name)))
    return given


def _rows(call: Call, arguments: Arguments) -> Iterator[Arguments]:
    return rows_of(Series(call.function, call, tuple(names_in(call))), arguments)


def rows_of(series: Series, arguments: Arguments) -> Iterator[Arguments]:
    """The arguments for each item: lists give their items in turn, and the rest repeat."""
    used = [(name, arguments[name]) for name in series.names if name in arguments]
    for row in range(length_of(series, arguments)):
        yield {name: given[row] if isinstance(given, list) else given for name, given in used}


def length_of(series: Series, arguments: Arguments) -> int:
    lengths = {len(given) for name in series.names if isinstance(given := arguments.get(name), list)}
    if len(lengths) > 1:
        raise WrongError(_("its lists differ in length"))
    return lengths.pop() if lengths else 1


def parts_of(term: Chain | Call | Series, arguments: Arguments) -> list[tuple[Term, Arguments]]:
    """The operands, or the items of a series, each with its arguments."""
    if isinstance(term, Series):
        return [(term.term, row) for row in rows_of(term, arguments)]
    return [(operand, arguments) for operand in term.operands]
