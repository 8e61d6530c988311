"""Turns a spec's arithmetic into a formula like any other, checking its units and writing in the conversions."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from itertools import repeat
from typing import Any

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.engine import doubts, spec_dates, spec_functions
from specengine.engine.call_forms import name_of, runs_over_lists, terms_of
from specengine.engine.formula_builder import FormulaBuilder
from specengine.engine.spec_formulas import formula_of
from specengine.engine.terms import Term, in_unit, modest, raised, tidied, times, together, unconverted, without_percent
from specengine.engine.traits import Traits, traits_of
from specengine.maths.conversions import mixed_currencies, wrong_dimension
from specengine.maths.evaluator import Evaluator
from specengine.maths.expression import (
    Number,
    Operation,
    operations_in,
    slots_in,
)
from specengine.maths.formula import Applied, Formula
from specengine.maths.units import ONE, Unit, is_time_a_day
from specengine.maths.values import Value, listed
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression
from specengine.spec.syntax.spelling import spelt

_MOST_FACTORS_KEPT = 8


class Arithmetic(FormulaBuilder):
    """Builds one expression, and works it out."""

    def value(self, expression: Expression, stated_unit: Unit = ONE) -> Value:
        """A list, if it works item by item. `stated_unit` is that of an `empirical` formula with no `in`."""
        self._whole = nodes.unbracketed(expression)
        head = self.reader.head if self._whole is self.reader.whole else None
        pinned = head.unit if head else None
        if pinned is not None:
            self.stated_units = dict.fromkeys(map(id, terms_of(expression)), pinned)
        term = self.item_by_item(expression)
        if name_of(expression) == "empirical" and (pinned or not stated_unit.has_money):
            term = term._replace(unit=pinned or stated_unit, traits=Traits(raw_unit=pinned or stated_unit))
        else:
            term = tidied(term) if pinned is None else self._in_pinned_unit(tidied(term), pinned)
        kept = sorted(slots_in(term.node))
        formula = formula_of(self, term, kept, head)
        arguments, lists = [_argument(self.values[at]) for at in kept], self.lists_in(term.node, expression.place)
        if not lists:
            return self._applied(formula, arguments, expression.place)
        columns = [given if at in lists else repeat(given) for at, given in zip(kept, arguments, strict=True)]
        rows = enumerate(zip(*columns, strict=False), start=1)
        items = [self._applied(formula, row, expression.place, number) for number, row in rows]
        if head:  # Each item is a step, which would have no name.
            about = copy(formula.result).worded_as(head.about)
            items = [item.named(about, None, None, item.grounds) for item in items]
        return listed(items, formula.result)

    def _in_pinned_unit(self, term: Term, unit: Unit) -> Term:
        if term.traits.is_bare and unit.is_scaled_ratio and not term.unit.factors and not term.is_zero:
            raise wrong_dimension(ONE, unit).at(term.place)
        if unit.is_percent or unit.is_scaled_ratio:  # As in `100 * a / b`.
            product = term.traits._replace(raw_unit=term.traits.raw_unit / unit)
            bases = self.reader.scope.evaluation.vocabulary.units.bases
            if doubt := doubts.about_factors(product, term.place, bases):
                self.report([doubt])
        converted = term._replace(unit=unit) if term.is_zero else in_unit(unconverted(term, unit), unit)
        return converted._replace(traits=Traits(in_percent=unit.is_percent, is_share=unit.is_percent, raw_unit=unit))

    def _applied(self, formula: Formula, arguments: Sequence[Any], place: Place, item: int = 0) -> Value:
        try:
            return formula.apply(arguments)
        except SpecError as error:
            found = error.at(place).diagnostic
        if self.reader.scope.evaluation.is_a_proof:  # Other numbers may do.
            return Value(Fraction(1), formula.result.unit, Applied(formula, tuple(arguments)), formula.result)
        if found.code == "no-case":
            lacking = operations_in(Applied(formula, tuple(arguments)).case_taken().tree, ("if",))
            raise self.lacks[next((int(it.name) for it in lacking if it.name), 0)]
        message = _("Item {number}: {problem}", number=item, problem=found.message) if item else found.message
        raise SpecError.of(found._replace(message=message))

    def term(self, expression: Expression) -> Term:
        place = expression.place
        match expression:
            case nodes.NumberLiteral():
                literal = self.reader.number(expression)
                if self.takes_bare_numbers and literal.unit.factors:
                    message = _("An empirical formula takes bare numbers")
                    raise SpecError("wrong-dimension", message, place, _("Leave the unit out"))
                traits = Traits() if self.takes_bare_numbers else traits_of(literal)
                return Term(Number(literal.number, literal.unit, written=True), literal.unit, place, traits)
            case nodes.Group(_place, inner):
                return self.term(inner)._replace(place=place)
            case nodes.Unary(_place, "-", operand):
                term = self.term(operand)
                return Term(Operation("neg", (term.node,)), term.unit, place, term.traits._replace(literal=None))
            case nodes.Chain(_place, ["+" | "-", *_rest] as operators, operands):
                signs, terms = spec_dates.added(self, operators, operands)
                (first, *rest), traits = self.matched(terms, are_added=True)
                signed = (
                    Operation("neg", (t.node,)) if sign == "-" else t.node for sign, t in zip(signs, rest, strict=True)
                )
                return Term(Operation("+", (first.node, *signed)), first.unit, place, traits)
            case nodes.Chain(_place, ["*" | "/", *_rest] as operators, operands):
                return self._product(operators, [self.term(operand) for operand in operands], place)
            case nodes.Chain(_place, ["^"], [base, exponent]):
                return self._power(self.term(base), self.term(exponent), place)
            case nodes.Call() if not self._is_a_step_of_its_own(expression):
                return spec_functions.called(self, expression)
            case nodes.Path() if meaning := self.reader.stands_for(expression):
                return self.term(meaning)
        value = self._own_step(expression) if isinstance(expression, nodes.Call) else self.reader.value(expression)
        term = Term(self.slot(expression, value, place), value.unit, place, traits_of(value))
        return _bare(term, expression) if self.takes_bare_numbers else term

    def _is_a_step_of_its_own(self, call: nodes.Call) -> bool:
        """In a computed column, a sum that is the same for every row is worked once."""
        if call.function.text in ("range", "previous"):
            return True
        if call is self._whole or not runs_over_lists(call):
            return False
        is_for_all_rows = self.reader.scope.owner and len(call.arguments) == 1 and not self.reader.varies_by_row(call)
        return bool(self._is_within_a_list or is_for_all_rows)

    def _own_step(self, call: nodes.Call) -> Value:
        if id(call) not in self.reader.known:
            is_empirical = self.takes_bare_numbers and call.function.text not in ("range", "previous")
            self.reader.known[id(call)] = (
                Arithmetic(self.reader, True).value(call) if is_empirical else self.reader.value(call)
            )
        return self.reader.known[id(call)]

    def _product(self, operators: Sequence[str], terms: Sequence[Term], place: Place) -> Term:
        vocabulary, traits = self.reader.scope.evaluation.vocabulary, terms[0].traits
        first, *rest = map(without_percent, terms)
        factors, unit = [first.node], first.unit
        for operator, term in zip(operators, rest, strict=True):
            if unit.currency and term.unit.currency and unit.currency is not term.unit.currency:
                raise mixed_currencies(unit.currency, term.unit.currency).at(term.place)
            self.report(doubts.about_plugins_units([unit, term.unit], term.place, vocabulary))
            power, has_two_units = 1 if operator == "*" else -1, bool(unit.factors and term.unit.factors)
            unit = modest(unit * term.unit**power, term.place)
            factors = [*factors, term.node] if power == 1 else [Operation("/", (times(factors), term.node))]
            traits = Traits(
                is_bare=traits.is_bare and term.traits.is_bare,
                # Two units in a product may cancel or not, as trains/day · h does.
                is_pinned=traits.is_pinned and term.traits.is_pinned and not (has_two_units and is_time_a_day(unit)),
                raw_unit=traits.raw_unit * term.traits.raw_unit**power,
                factors=(*traits.factors, *(it**power for it in term.traits.factors if it))[-_MOST_FACTORS_KEPT:],
            )
            if doubt := doubts.about_factors(traits, place, vocabulary.units.bases):
                self.report([doubt])
                traits = traits._replace(factors=())
        spec_functions.refuse_converting_twice(times(factors), unit, place)
        return tidied(Term(times(factors), unit, place, traits))

    def _power(self, base: Term, exponent: Term, place: Place) -> Term:
        base, exponent = tidied(without_percent(base)), spec_functions.as_a_count(exponent)
        node, traits = Operation("^", (base.node, exponent.node)), together(Traits(), [base, exponent])
        if not base.unit.factors:
            return Term(node, ONE, place, traits)
        if self.lists_in(exponent.node, place):
            raise wrong_dimension(base.unit, ONE).at(base.place)
        self.suits_every_row &= not slots_in(exponent.node)
        try:
            power, _exact = Evaluator(exponent.node)(self._numbers())
        except ArithmeticError:
            return Term(node, ONE, place)  # Reported when the whole is worked out.
        unit = raised(base, power)
        return Term(node, unit, place, traits._replace(raw_unit=unit))


def _argument(value: Value) -> Any:
    return value.items if isinstance(value.magnitude, tuple) else value


def _bare(term: Term, name: Expression) -> Term:
    if not term.traits.is_pinned or (term.traits.in_percent and not term.unit.factors):
        message = _(
            "Nothing fixes the unit of `{name}`, so `empirical` cannot take it as a bare number", name=spelt(name)
        )
        hint = _(
            "Say which unit the formula expects, after `in` or in the column's heading: `let x in {unit} = {name}`",
            name=spelt(name),
            unit=str(term.unit) or "%",
        )
        raise SpecError("missing-unit", message, term.place, hint)
    return Term(term.node, ONE, term.place)
