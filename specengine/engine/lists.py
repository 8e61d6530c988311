"""What a spec does with lists as such: pairing their items, counting out a range, and picking a label."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Sized
from fractions import Fraction
from typing import TypeVar

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.maths.conditions import Condition, compare, ground
from specengine.maths.evaluator import whole_range
from specengine.maths.grounds import Grounds
from specengine.maths.origins import Constant, Listed, Same, Written
from specengine.maths.quantities import NAMELESS
from specengine.maths.units import ONE
from specengine.maths.values import Value

Item = TypeVar("Item")


def first_item(value: Value) -> Value:
    """The value itself, unless it is a list that has items."""
    return value.items[0] if isinstance(value.magnitude, tuple) and value.magnitude else value


def require_one_length(lists: Sequence[tuple[str, Sized]], place: Place) -> None:
    if len({len(items) for _name, items in lists}) > 1:
        lengths = [f"`{name}`: {len(items)}" for name, items in lists]
        message = _("These lists are taken item by item, but differ in length: {lengths}", lengths=lengths)
        raise SpecError("wrong-type", message, place, _("Take them from the same rows"))


def side_by_side(parts: Sequence[tuple[str, Item | list[Item]]], place: Place) -> list[list[Item]] | None:
    """The items of the named lists in turn, with whatever is no list repeated. None if there is no list."""
    lists = [(name, part) for name, part in parts if isinstance(part, list)]
    require_one_length(lists, place)
    rows = range(len(lists[0][1])) if lists else None
    return rows if rows is None else [[it[row] if isinstance(it, list) else it for _name, it in parts] for row in rows]


def counted_out(ends: Sequence[tuple[str, Value]], place: Place, is_a_proof: bool = False) -> Value:
    """`range(a; b)`. Each number has the ends as its grounds, since other ends would give other numbers."""
    for _text, end in ends:
        if not isinstance(end.magnitude, Fraction) or not all(base.counting for base, _power in end.unit.factors):
            message = _("This should be {wanted}, and is `{value}`", wanted=_("a whole number"), value=end)
            raise SpecError("wrong-type", message, place, _("Write, for example, `{example}`", example="range(1; n)"))
    low, high = (end for _text, end in ends)
    try:
        is_stand_in = is_a_proof and any(end.path or end.origin.inputs for end in (low, high))
        wholes = (1, 2) if is_stand_in else whole_range(low.number, high.number, low.exact and high.exact)
        numbers = tuple(map(Fraction, wholes))
    except SpecError as error:
        raise error.at(place) from None
    grounds = _grounds((compare(end, "=", end.number), True) for end in (low, high) if end.path or end.origin.inputs)
    items = tuple(Value(number, ONE, Constant(), NAMELESS, grounds=grounds or None) for number in numbers)
    return Value(numbers, ONE, Listed(items, tuple(ends)), NAMELESS)


def first_that_holds(tests: Iterable[Condition]) -> tuple[int | None, Grounds[Value]]:
    """Its position, if there is one; and the tests that were made, the last first."""
    made: list[tuple[Condition, bool]] = []
    for position, test in enumerate(tests):
        made.append((test, bool(test)))
        if made[-1][1]:
            return position, _grounds(reversed(made))
    return None, _grounds(made)


def picked(value: Value, grounds: Grounds[Value], place: Place) -> Value:
    """A label or a flag that `if` or `lookup` gives. No formula works it out, so it carries its grounds."""
    return Value(
        value.magnitude, value.unit, Same(value, value.root), value.about, None, Written(place), value.exact, grounds
    )


def _grounds(tests: Iterable[tuple[Condition, bool]]) -> Grounds[Value]:
    grounds: Grounds[Value] = Grounds()
    grounds.tests += [ground(*test) for test in tests]
    return grounds
