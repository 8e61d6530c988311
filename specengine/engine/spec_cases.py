"""The functions of a spec that choose among numbers: `if`, `lookup`, `interpolate` and `count`, with their tests."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.engine.lists import first_item, is_logical
from specengine.engine.terms import Term
from specengine.engine.traits import Traits
from specengine.maths.expression import Node, Number, Operation
from specengine.maths.units import ONE
from specengine.maths.values import Value
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression
from specengine.spec.syntax.spelling import spelt

if TYPE_CHECKING:
    from specengine.engine.arithmetic import Arithmetic

_OF_THE_NUMBERS = ("missing-input", "outside-table", "division-by-zero", "out-of-range", "empty")
"""Errors that other inputs would not give, so that a case which is not taken may have them."""


def cases(arithmetic: Arithmetic, call: nodes.Call) -> Term:
    *pairs, otherwise = call.arguments
    tests = [_test(arithmetic, test) for test in pairs[::2]]
    terms, traits = arithmetic.matched([_case(arithmetic, term) for term in (*pairs[1::2], otherwise)])
    operands = [part for test, term in zip(tests, terms, strict=False) for part in (test, term.node)]
    return Term(Operation("if", (*operands, terms[-1].node)), terms[0].unit, call.place, traits._replace(is_bare=False))


def lookup(arithmetic: Arithmetic, call: nodes.Call) -> Term:
    with arithmetic.within_a_list():
        term, test = arithmetic.term(call.arguments[0]), _test(arithmetic, call.arguments[1])
    _require_columns(arithmetic, [test], call.arguments[1].place)
    _require_one_table(arithmetic, [term.node, test], call.place)
    return Term(Operation("lookup", (term.node, test)), term.unit, call.place, _read(term))


def interpolate(arithmetic: Arithmetic, call: nodes.Call) -> Term:
    points = [arithmetic.term(point) for point in call.arguments[2::2]]
    for name, slot in list(arithmetic.slots.items()):  # A list of points may be one of the columns.
        if any(slot.position in arithmetic.lists_in(point.node, point.place) for point in points):
            del arithmetic.slots[name]
    with arithmetic.within_a_list():
        term, *axes = (arithmetic.term(column) for column in (call.arguments[0], *call.arguments[1::2]))
    for column in (term, *axes):
        _require_columns(arithmetic, [column.node], column.place)
    _require_one_table(arithmetic, [column.node for column in (term, *axes)], call.place)
    pairs = [side.node for pair in zip(axes, points, strict=True) for side in arithmetic.matched(list(pair))[0]]
    return Term(Operation("interpolate", (term.node, *pairs)), term.unit, call.place, _read(term))


READERS = {"if": cases, "lookup": lookup, "interpolate": interpolate}


def count(arithmetic: Arithmetic, call: nodes.Call) -> Term:
    """How many items a list has; or, of a condition or of flags, how many say yes."""
    (argument,) = call.arguments
    value = None if is_logical(nodes.unbracketed(argument)) else arithmetic.reader.value(argument)
    if value is None or isinstance(first_item(value).magnitude, bool):
        with arithmetic.within_a_list():
            test = _test(arithmetic, argument)
        node = Operation("sum", (Operation("if", (test, Number(Fraction(1)), Number(Fraction(0)))),))
    else:
        kind = str if isinstance(first_item(value).magnitude, str) else Fraction
        node = Operation("count", (arithmetic.slot(spelt(argument), value, argument.place, kind),))
    _require_columns(arithmetic, node.operands, argument.place)
    return Term(node, ONE, call.place)


def _read(column: Term) -> Traits:
    return column.traits._replace(literal=None, is_bare=False, factors=())


def _case(arithmetic: Arithmetic, expression: Expression) -> Term:
    try:
        return arithmetic.term(expression)
    except SpecError as error:
        if error.diagnostic.code not in _OF_THE_NUMBERS:
            raise
        arithmetic.lacks.append(error)
        return Term(Operation("if", (), str(len(arithmetic.lacks) - 1)), ONE, expression.place, Traits(Fraction(0)))


def _test(arithmetic: Arithmetic, expression: Expression) -> Node:
    match expression:
        case nodes.Group(_place, inner):
            return _test(arithmetic, inner)
        case nodes.Unary(_place, "not", operand):
            return Operation("not", (_test(arithmetic, operand),))
        case nodes.Chain(_place, ["and" | "or" as operator, *_rest], operands):
            return Operation(operator, tuple(_test(arithmetic, operand) for operand in operands))
        case nodes.Relation(place, signs, operands):
            pairs = zip(signs, pairwise(operands), strict=True)
            parts = [_comparison(arithmetic, nodes.Relation(place, [sign], list(sides))) for sign, sides in pairs]
            return parts[0] if len(parts) == 1 else Operation("and", tuple(parts))
    arithmetic.reader.conditions(expression)  # It refuses what is no condition.
    return arithmetic.slot(spelt(expression), arithmetic.reader.value(expression), expression.place, bool)


def _comparison(arithmetic: Arithmetic, relation: nodes.Relation) -> Node:
    reader, (sign,), sides = arithmetic.reader, relation.operators, relation.operands
    if not any(map(reader.is_wordy, sides)):
        terms, _traits = arithmetic.matched([arithmetic.term(side) for side in sides])
        return Operation(sign, tuple(term.node for term in terms))
    values = reader.sides(*sides)
    if sign not in ("=", "!=") or not all(isinstance(first_item(value).magnitude, str) for value in values):
        return arithmetic.slot(spelt(relation), reader.decision(relation), relation.place, bool)

    def label(side: Expression, value: Value) -> Node:
        is_a_word = value.path is None and isinstance(value.magnitude, str) and value.grounds is None
        return Operation("word", (), value.text) if is_a_word else arithmetic.slot(spelt(side), value, side.place, str)

    return Operation(sign, tuple(map(label, sides, values)))


def _require_columns(arithmetic: Arithmetic, parts: Sequence[Node], place: Place) -> None:
    if not arithmetic.lists_in(Operation("+", tuple(parts)), place):
        hint = _("Name a table's column, as in `norms.up_to`, or a list")
        raise SpecError("wrong-type", _("A list is needed here"), place, hint)


def _require_one_table(arithmetic: Arithmetic, parts: Sequence[Node], place: Place) -> None:
    """Two tables of one length would otherwise be read row beside row."""
    cells = (
        first_item(arithmetic.values[at]).path or "" for at in arithmetic.lists_in(Operation("+", tuple(parts)), place)
    )
    tables = list(dict.fromkeys(path.rpartition("[")[0] for path in cells if "]." in path))
    if len(tables) > 1:
        message = _("This reads the columns of several tables: {names}", names=tables)
        raise SpecError(
            "wrong-type", message, place, _("Look one value up at a time, as in `{name}[1]`", name=tables[-1])
        )
