"""The functions of a spec that choose among numbers: `if`, `lookup`, `interpolate` and `count`, with their tests."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from datetime import datetime
from fractions import Fraction
from itertools import pairwise

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.engine.formula_builder import FormulaBuilder
from specengine.engine.lists import first_item
from specengine.engine.spec_dates import are_dates, on_dates
from specengine.engine.terms import Term
from specengine.engine.traits import Traits
from specengine.maths.expression import COMPARISONS, Node, Number, Operation, operations_in, series_in, slots_in
from specengine.maths.units import ONE
from specengine.maths.values import Value
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression, is_logical

OF_THE_NUMBERS = ("missing-input", "outside-table", "division-by-zero", "out-of-range", "empty")
"""Errors that other inputs would not give, so that a case which is not taken may have them."""


def cases(builder: FormulaBuilder, call: nodes.Call) -> Term:
    *pairs, otherwise = call.arguments
    tests = [_test(builder, test) for test in pairs[::2]]
    terms, traits = builder.matched([_case(builder, term) for term in (*pairs[1::2], otherwise)])
    operands = [part for test, term in zip(tests, terms, strict=False) for part in (test, term.node)]
    return Term(Operation("if", (*operands, terms[-1].node)), terms[0].unit, call.place, traits._replace(is_bare=False))


def lookup(builder: FormulaBuilder, call: nodes.Call) -> Term:
    with builder.within_a_list():
        term, test = builder.term(call.arguments[0]), _test(builder, call.arguments[1])
    _require_columns(builder, [test], call.arguments[1].place)
    _require_one_table(builder, [term.node, test], call.place)
    for comparison in operations_in(test, COMPARISONS):
        cells = [first_item(builder.values[at]).path or "" for at in builder.lists_in(comparison, call.place)]
        if len(cells) > 1 and not all("]." in path for path in cells):
            message = _("`lookup` finds one row, so it cannot compare a list with another list")
            raise SpecError(
                "wrong-type",
                message,
                call.arguments[1].place,
                _("Look one value up at a time, as in `{name}[1]`", name="list"),
            )
    return Term(Operation("lookup", (term.node, test)), term.unit, call.place, _read(term))


def interpolate(builder: FormulaBuilder, call: nodes.Call, is_apart: bool = False) -> Term:
    """With `is_apart`, a sum or a look-up in a point is a step of its own, as one over another table has to be."""
    with builder.within_a_list() if is_apart else nullcontext():
        points = [builder.term(point) for point in call.arguments[2::2]]
    for name, slot in list(builder.slots.items()):  # A list of points may be one of the columns.
        if any(slot.position in builder.lists_in(point.node, point.place) for point in points):
            del builder.slots[name]
    with builder.within_a_list():
        term, *axes = (builder.term(column) for column in (call.arguments[0], *call.arguments[1::2]))
    for column in (term, *axes):
        _require_columns(builder, [column.node], column.place)
    _require_one_table(builder, [column.node for column in (term, *axes)], call.place)
    parts = [term.node, *(series for point in points for series in series_in(point.node))]
    lists = (builder.values[at].magnitude for part in parts for at in slots_in(part) if at >= 0)
    if not is_apart and len({len(items) for items in lists if isinstance(items, tuple)}) > 1:
        return interpolate(builder, call, is_apart=True)
    pairs = [side.node for pair in zip(axes, points, strict=True) for side in builder.matched(list(pair))[0]]
    return Term(Operation("interpolate", (term.node, *pairs)), term.unit, call.place, _read(term))


READERS = {"if": cases, "lookup": lookup, "interpolate": interpolate}


def count(builder: FormulaBuilder, call: nodes.Call) -> Term:
    """How many items a list has; or, of a condition or of flags, how many say yes."""
    (argument,) = call.arguments
    value = None if is_logical(nodes.unbracketed(argument)) else builder.reader.value(argument)
    if value is None or isinstance(first_item(value).magnitude, bool):
        with builder.within_a_list():
            test = _test(builder, argument)
        node = Operation("sum", (Operation("if", (test, Number(Fraction(1)), Number(Fraction(0)))),))
    else:
        kind = str if isinstance(first_item(value).magnitude, str) else datetime if are_dates([value]) else Fraction
        node = Operation("count", (builder.slot(argument, value, argument.place, kind),))
    _require_columns(builder, node.operands, argument.place)
    return Term(node, ONE, call.place)


def _read(column: Term) -> Traits:
    return column.traits._replace(literal=None, is_bare=False, factors=())


def _case(builder: FormulaBuilder, expression: Expression) -> Term:
    try:
        return builder.term(expression)
    except SpecError as error:
        if error.diagnostic.code not in OF_THE_NUMBERS:
            raise
        builder.lacks.append(error)
        return Term(Operation("if", (), str(len(builder.lacks) - 1)), ONE, expression.place, Traits(Fraction(0)))


def _test(builder: FormulaBuilder, expression: Expression) -> Node:
    match expression:
        case nodes.Group(_place, inner):
            return _test(builder, inner)
        case nodes.Unary(_place, "not", operand):
            return Operation("not", (_test(builder, operand),))
        case nodes.Chain(_place, ["and" | "or" as operator, *_rest], operands):
            return Operation(operator, tuple(_test(builder, operand) for operand in operands))
        case nodes.Relation(place, signs, operands):
            pairs = zip(signs, pairwise(operands), strict=True)
            parts = [_comparison(builder, nodes.Relation(place, [sign], list(sides))) for sign, sides in pairs]
            return parts[0] if len(parts) == 1 else Operation("and", tuple(parts))
    builder.reader.conditions(expression, by_item=True)  # It refuses what is no condition.
    return builder.slot(expression, builder.reader.value(expression), expression.place, bool)


def _comparison(builder: FormulaBuilder, relation: nodes.Relation) -> Node:
    reader, (sign,), sides = builder.reader, relation.operators, relation.operands
    if not any(map(reader.is_wordy, sides)):
        terms, _traits = builder.matched([builder.term(side) for side in sides])
        return Operation(sign, tuple(term.node for term in terms))
    values = reader.sides(*sides)
    # The comparison of a plugin's dates stays a step of its own, as stored records have it.
    if are_dates(values) and (reader.clause or any(first_item(it).root.about.name for it in values)):
        return on_dates(builder, sign, sides, values)
    if sign not in ("=", "!=") or not all(isinstance(first_item(value).magnitude, str) for value in values):
        return builder.slot(relation, reader.decision(relation, by_item=True), relation.place, bool)

    def label(side: Expression, value: Value) -> Node:
        is_a_word = value.path is None and isinstance(value.magnitude, str) and value.grounds is None
        is_a_word = is_a_word and not reader.varies_by_row(side)  # The first row's `previous` is a word there alone.
        return Operation("word", (), value.text) if is_a_word else builder.slot(side, value, side.place, str)

    return Operation(sign, tuple(map(label, sides, values)))


def _require_columns(builder: FormulaBuilder, parts: Sequence[Node], place: Place) -> None:
    if not builder.lists_in(Operation("+", tuple(parts)), place):
        hint = _("Name a table's column, as in `norms.up_to`, or a list")
        raise SpecError("wrong-type", _("A list is needed here"), place, hint)


def _require_one_table(builder: FormulaBuilder, parts: Sequence[Node], place: Place) -> None:
    """Two tables of one length would otherwise be read row beside row."""
    cells = (first_item(builder.values[at]).path or "" for at in builder.lists_in(Operation("+", tuple(parts)), place))
    tables = list(dict.fromkeys(path.rpartition("[")[0] for path in cells if "]." in path))
    if len(tables) > 1:
        message = _("This reads the columns of several tables: {names}", names=tables)
        raise SpecError(
            "wrong-type", message, place, _("Look one value up at a time, as in `{name}[1]`", name=tables[-1])
        )
