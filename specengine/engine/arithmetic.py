"""Turns a spec's arithmetic into a formula like any other, checking its units and writing in the conversions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

from specengine.base.diagnostics import Place, SpecError, suggestion
from specengine.base.messages import Message, _
from specengine.engine import doubts
from specengine.engine.doubts import Operand
from specengine.engine.terms import Term, in_one_unit, in_unit, modest, raised, tidied, times, together, without_percent
from specengine.engine.traits import SpecQuantity, Traits, traits_of
from specengine.maths.conversions import mixed_currencies
from specengine.maths.evaluator import Evaluator, ZeroDivisorError
from specengine.maths.expression import Number, Operation, Slot
from specengine.maths.formula import Definition, Formula, magnitudes
from specengine.maths.functions import FUNCTIONS, IN_SPECS, ROUNDINGS, SERIES
from specengine.maths.quantities import Parameter, own_words
from specengine.maths.units import ONE, is_time_a_day
from specengine.maths.values import Value
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression

if TYPE_CHECKING:
    from specengine.engine.expression_reader import Reader

_OVER_LISTS = {series.name: operator for operator, series in SERIES.items()} | {"mean": "sum"}
_MOST_FACTORS_KEPT = 8


class Arithmetic:
    """Builds one expression. Each value that it refers to becomes a parameter, named as it was written."""

    def __init__(self, reader: Reader) -> None:
        self._reader, self._report = reader, reader.scope.report_all
        self._parameters: list[Parameter] = []
        self._arguments: list[Value | tuple[Value, ...]] = []
        self._slots: dict[str, Slot] = {}

    def value(self, expression: Expression) -> Value:
        term = tidied(self._term(expression))
        definition = Definition(term.node, tuple(self._parameters))
        formula = Formula("expression", SpecQuantity("", term.unit, term.traits), lambda: definition, role="expression")
        try:
            return formula.apply(self._arguments)
        except SpecError as error:
            raise error.at(expression.place) from None

    def _term(self, expression: Expression) -> Term:
        place = expression.place
        match expression:
            case nodes.NumberLiteral():
                literal = self._reader.number(expression)
                return Term(Number(literal.number, literal.unit, written=True), literal.unit, place, traits_of(literal))
            case nodes.Group(_place, inner):
                return self._term(inner)._replace(place=place)
            case nodes.Unary(_place, "-", operand):
                term = self._term(operand)
                return Term(Operation("neg", (term.node,)), term.unit, place, term.traits._replace(literal=None))
            case nodes.Chain(_place, ["+" | "-", *_rest] as operators, operands):
                (first, *rest), traits = self._matched([self._term(operand) for operand in operands], are_added=True)
                signed = (
                    Operation("neg", (t.node,)) if sign == "-" else t.node
                    for sign, t in zip(operators, rest, strict=True)
                )
                return Term(Operation("+", (first.node, *signed)), first.unit, place, traits)
            case nodes.Chain(_place, ["*" | "/", *_rest] as operators, operands):
                return self._product(operators, [self._term(operand) for operand in operands], place)
            case nodes.Chain(_place, ["^"], [base, exponent]):
                return self._power(self._term(base), self._term(exponent), place)
            case nodes.Call():
                return self._call(expression)
        value = self._reader.value(expression)
        if isinstance(value.magnitude, tuple):
            raise _not_a_number(value, place, _("Take one item, as in `list[1]`, or use `sum`, `mean`, `min` or `max`"))
        return Term(self._slot(expression, value), value.unit, place, traits_of(value))

    def _matched(self, terms: list[Term], are_added: bool = False) -> tuple[list[Term], Traits]:
        """Terms that are added or compared, in one unit; and the traits of what they come to."""
        matched, measured = in_one_unit(terms), [term for term in terms if not term.is_zero] or terms
        if len(measured) > 1:
            vocabulary = self._reader.scope.evaluation.vocabulary
            self._report(doubts.about_matching(list(map(self._operand, measured)), vocabulary, are_added))
        first = measured[0].traits if measured[0].unit == matched[0].unit else Traits(raw_unit=matched[0].unit)
        return matched, together(first, measured)._replace(factors=())

    def _product(self, operators: Sequence[str], terms: Sequence[Term], place: Place) -> Term:
        vocabulary, traits = self._reader.scope.evaluation.vocabulary, terms[0].traits
        first, *rest = map(without_percent, terms)
        factors, unit = [first.node], first.unit
        for operator, term in zip(operators, rest, strict=True):
            if unit.currency and term.unit.currency and unit.currency is not term.unit.currency:
                raise mixed_currencies(unit.currency, term.unit.currency).at(term.place)
            self._report(doubts.about_plugins_units([unit, term.unit], term.place, vocabulary))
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
                self._report([doubt])
                traits = traits._replace(factors=())
        return tidied(Term(times(factors), unit, place, traits))

    def _operand(self, term: Term) -> Operand:
        number = term.traits.literal
        if number is None and term.traits.is_bare:
            with suppress(ZeroDivisorError, SpecError):  # Reported when the whole is worked out.
                number = Evaluator(term.node)(magnitudes(self._arguments))[0]
        return Operand(term.unit, term.traits, term.place, number)

    def _slot(self, expression: Expression, value: Value) -> Slot:
        argument = value.items if isinstance(value.magnitude, tuple) else value
        for item in argument if isinstance(argument, tuple) else (argument,):
            if not isinstance(item.magnitude, Fraction):
                raise _not_a_number(item, expression.place, _("Arithmetic takes numbers only"))
        name = str(expression)
        if name not in self._slots:
            self._slots[name] = Slot(len(self._parameters))
            self._parameters.append(Parameter(name, own_words(name, value.unit)))
            self._arguments.append(argument)
        return self._slots[name]

    def _power(self, base: Term, exponent: Term, place: Place) -> Term:
        base, exponent = tidied(without_percent(base)), in_unit(exponent, ONE)
        node, traits = Operation("^", (base.node, exponent.node)), together(Traits(), [base, exponent])
        if not base.unit.factors:
            return Term(node, ONE, place, traits)
        try:
            power, _exact = Evaluator(exponent.node)(magnitudes(self._arguments))
        except ZeroDivisorError:
            return Term(node, ONE, place)  # Reported when the whole is worked out.
        unit = raised(base, power)
        return Term(node, unit, place, traits._replace(raw_unit=unit))

    def _call(self, call: nodes.Call) -> Term:
        name, count = call.function.text, len(call.arguments)
        if name not in IN_SPECS:
            message = _("Unknown function `{name}`", name=name)
            raise SpecError("unknown-name", message, call.function.place, suggestion(name, IN_SPECS))
        if count == 0 or (name not in _OVER_LISTS and count > 1 + (name in ROUNDINGS)):
            example = (
                f"{name}(a, b)" if name in _OVER_LISTS else f"{name}(t, 1 min)" if name in ROUNDINGS else f"{name}(x)"
            )
            message = _("`{name}` does not take {count} arguments", name=name, count=count)
            raise SpecError("wrong-type", message, call.place, _("Write, for example, `{example}`", example=example))
        if name in _OVER_LISTS:
            return self._over_lists(name, call)
        written = [self._term(argument) for argument in call.arguments]
        if name in ROUNDINGS:
            return self._rounding(name, written, call.place)
        terms, traits = self._matched(written)
        if FUNCTIONS[name].units == "same":
            return Term(Operation(name, tuple(term.node for term in terms)), terms[0].unit, call.place, traits)
        is_a_root = FUNCTIONS[name].units == "root"
        terms = [tidied(without_percent(term)) if is_a_root else in_unit(term, ONE) for term in terms]
        unit = raised(terms[0], Fraction(1, 2))
        node = Operation(name, tuple(term.node for term in terms))
        return Term(node, unit, call.place, together(Traits(raw_unit=unit), terms))

    def _rounding(self, name: str, written: list[Term], place: Place) -> Term:
        terms, (rounded, *step) = in_one_unit(written), map(self._operand, written)
        self._report(doubts.about_rounding(name, rounded, step[0] if step else None, place))
        operands = [term.node for term in terms]
        if (
            not step and rounded.traits.in_percent and not rounded.unit.factors
        ):  # To a whole percent, as if written out.
            operands.append(Number(Fraction(1, 100)))
        traits = together(rounded.traits, written)._replace(factors=())
        return Term(Operation(name, tuple(operands)), terms[0].unit, place, traits)

    def _over_lists(self, name: str, call: nodes.Call) -> Term:
        items = [
            item
            for argument in map(nodes.unbracketed, call.arguments)
            for item in (map(nodes.unbracketed, argument.items) if isinstance(argument, nodes.Listing) else [argument])
        ]
        reduced = [self._reduced(name, item) for item in items] or [Term(Number(Fraction(0)), ONE, call.place, items=0)]
        terms, traits = self._matched(reduced, are_added=name in ("sum", "mean"))
        count = sum(term.items for term in terms)
        if count == 0 and name != "sum":
            message = _("There is nothing to take the least, the greatest or the mean of")
            raise SpecError("empty", message, call.place, _("Give at least one"))
        node = terms[0].node
        if len(terms) > 1:
            node = Operation(name if name in ("min", "max") else "+", tuple(term.node for term in terms))
        if name == "mean":
            node = Operation("/", (node, Number(Fraction(count))))
        return Term(node, terms[0].unit, call.place, traits)

    def _reduced(self, name: str, item: Expression) -> Term:
        if isinstance(item, nodes.Path) and isinstance((value := self._reader.value(item)).magnitude, tuple):
            node = Operation(_OVER_LISTS[name], (self._slot(item, value),))
            return Term(node, value.unit, item.place, traits_of(value), len(value.items))
        return self._term(item)


def _not_a_number(value: Value, place: Place, hint: Message) -> SpecError:
    return SpecError(
        "wrong-type", _("This should be {wanted}, and is `{value}`", wanted=_("a number"), value=value), place, hint
    )
