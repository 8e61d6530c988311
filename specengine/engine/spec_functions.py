"""The functions that a spec can call on numbers, and what each does with their units."""

from __future__ import annotations

from fractions import Fraction

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.engine import doubts, spec_cases
from specengine.engine.call_forms import name_of
from specengine.engine.formula_builder import FormulaBuilder
from specengine.engine.terms import Term, in_one_unit, in_unit, raised, tidied, together, unconverted, without_percent
from specengine.engine.traits import Traits, has_other_sizes
from specengine.maths.expression import (
    INDEX,
    Node,
    Number,
    Operation,
    bound,
    operations_in,
    walk,
    with_slots,
)
from specengine.maths.functions import FUNCTIONS, ROUNDINGS, SERIES
from specengine.maths.origins import Listed, Literal
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import ONE, Unit, conversion
from specengine.maths.values import Value
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression

_DEGREE, _RADIAN = declared_unit("°"), declared_unit("rad")
_OVER_LISTS = {series.name: operator for operator, series in SERIES.items()} | {"mean": "sum"}


def called(builder: FormulaBuilder, call: nodes.Call) -> Term:
    name = name_of(call) or ""
    if name in spec_cases.READERS:
        return spec_cases.READERS[name](builder, call)
    if name in _OVER_LISTS:
        return _over_lists(builder, name, call)
    rule = "empirical" if name == "empirical" else FUNCTIONS[name].units
    outer = builder.takes_bare_numbers
    builder.takes_bare_numbers = rule == "empirical" or (outer and rule != "of an angle")  # 30° is not 30.
    try:
        written = [builder.term(argument) for argument in call.arguments]
    finally:
        builder.takes_bare_numbers = outer
    if rule == "empirical":
        builder.is_empirical = True
        unit = builder.stated_units.get(id(call), ONE)
        return Term(written[0].node, unit, call.place, Traits(raw_unit=unit))
    if name in ROUNDINGS:
        return _rounding(builder, name, written, call.place)
    if rule == "same":
        terms, traits = builder.matched(written)
        return Term(Operation(name, tuple(term.node for term in terms)), terms[0].unit, call.place, traits)
    if rule == "root":
        terms = [in_unit(it, ONE) if it.unit.is_scaled_ratio else tidied(without_percent(it)) for it in written]
        unit = raised(terms[0], Fraction(1, 2))
    else:
        terms = [as_a_count(term) if rule == "count" else in_unit(term, ONE) for term in written]
        unit = _RADIAN if rule == "an angle" and not outer else ONE
    traits = together(Traits(raw_unit=unit), terms)
    traits = traits._replace(is_bare=traits.is_bare and unit == ONE)
    return Term(Operation(name, tuple(term.node for term in terms)), unit, call.place, traits)


def as_a_count(term: Term) -> Term:
    """So many wagons or tracks may be an exponent, or what a factorial is taken of."""
    is_counted = term.unit.factors and all(base.counting for base, _power in term.unit.factors)
    return term._replace(unit=ONE) if is_counted else in_unit(term, ONE)


def refuse_converting_twice(product: Node, unit: Unit, place: Place) -> None:
    """A spreadsheet needs `angle * pi / 180`. Here the angle would still count as degrees afterwards."""
    is_180 = (isinstance(it, Number) and it.value == 180 and it.label is None for it in walk(product))
    if unit in (_DEGREE, _RADIAN) and operations_in(product, ("pi",)) and any(is_180):
        message = _("An angle in degrees is converted for you, so π here would convert it twice")
        raise SpecError("wrong-dimension", message, place, _("Leave out the π and the 180"))


def _rounding(builder: FormulaBuilder, name: str, written: list[Term], place: Place) -> Term:
    terms, (rounded, *step) = in_one_unit(written), map(builder.operand, written)
    head, wanted = builder.reader.head, step[0].unit if step and has_other_sizes(step[0].unit) else None
    if wanted and head and not head.is_bare and conversion(terms[0].unit, wanted):
        terms = [in_unit(unconverted(term, wanted), wanted) if not term.is_zero else term for term in written]
        rounded = rounded._replace(traits=Traits(raw_unit=wanted))
    elif not step and head and head.unit and (conversion(rounded.unit, head.unit) or 1) != 1:
        rounded = rounded._replace(traits=rounded.traits._replace(is_pinned=False))  # It is not the unit after `in`.
    builder.report(doubts.about_rounding(name, rounded, step[0] if step else None, place))
    operands = [term.node for term in terms]
    if not step and rounded.traits.in_percent and not rounded.unit.factors:
        operands.append(Number(Fraction(1, 100)))  # To a whole percent, as if it were written out.
    traits = together(rounded.traits, written)._replace(factors=())
    return Term(Operation(name, tuple(operands)), terms[0].unit, place, traits._replace(step_unit=wanted))


def _over_lists(builder: FormulaBuilder, name: str, call: nodes.Call) -> Term:
    if name == "count":
        return spec_cases.count(builder, call)
    items = [
        item
        for argument in map(nodes.unbracketed, call.arguments)
        for item in (map(nodes.unbracketed, argument.items) if isinstance(argument, nodes.Listing) else [argument])
    ]
    reduced = [_reduced(builder, name, item) for item in items] or [Term(Number(Fraction(0)), ONE, call.place, items=0)]
    if len(items) == 1 and builder.reader.varies_by_row(items[0]) and not _runs_over_a_list(reduced[0]):
        message = _("A column's bare name is this row's cell, so `{name}` has only one number here", name=name)
        hint = _("For the whole column, write `{table}.` before its name", table=builder.reader.scope.owner)
        raise SpecError("wrong-type", message, items[0].place, hint)
    terms, traits = builder.matched(reduced, are_added=name in ("sum", "mean"))
    count = sum(term.items for term in terms)
    builder.extremes += [call.place] * (name in FUNCTIONS and 1 < len(terms) < count)
    if count == 0 and name != "sum":
        message = _("There is nothing to take the least, the greatest or the mean of")
        raise SpecError("empty", message, call.place, _("Give at least one"))
    node = terms[0].node
    if len(terms) > 1:
        node = Operation(name if name in ("min", "max") else "+", tuple(term.node for term in terms))
    if name == "mean":
        node = Operation("/", (node, Number(Fraction(count))))
    return Term(node, terms[0].unit, call.place, traits)


def _runs_over_a_list(term: Term) -> bool:
    return isinstance(term.node, Operation) and term.node.operator in (*SERIES, "sum_over")


def _reduced(builder: FormulaBuilder, name: str, item: Expression) -> Term:
    term = builder.item_by_item(item, is_summed=name in ("sum", "mean"))
    lists = builder.lists_in(term.node, term.place)
    if not lists:
        return term._replace(items=1)
    first = builder.values[lists[0]]
    origin, term = first.root.origin, term._replace(items=len(first.items), traits=term.traits._replace(literal=None))
    if name != "sum" or len(lists) > 1 or not isinstance(origin, Listed) or not origin.ends:
        return term._replace(node=Operation(_OVER_LISTS[name], (term.node,)))
    ends = [_end(builder, text, end, term.place) for text, end in origin.ends]
    index = (first.path or "").rpartition(".")[2]
    others = {text for text, slot in builder.slots.items() if slot.position != lists[0]}
    index = index if index.isidentifier() else "k"
    while index in others:
        index += "1"
    body = with_slots(term.node, lambda slot: Operation(INDEX, (), index) if slot.position == lists[0] else slot)
    return term._replace(node=bound("sum_over", index, body, *ends))


def _end(builder: FormulaBuilder, text: str, end: Value, place: Place) -> Node:
    """The range may have been written in another block, where the same name means something else."""
    if end.path is None and isinstance(end.origin, Literal):
        return Number(end.number)
    while text in builder.slots and builder.values[builder.slots[text].position] is not end:
        text += "′"
    return builder.slot(text, end, place)
