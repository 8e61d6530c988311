"""Turns a spec's arithmetic into a formula like any other, checking its units and writing in the conversions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from specengine.base.diagnostics import Place, SpecError, suggestion
from specengine.base.messages import Message, _
from specengine.engine import doubts
from specengine.engine.doubts import Operand
from specengine.engine.traits import SpecQuantity, Traits, traits_of
from specengine.maths.evaluator import Evaluator, ZeroDivisorError
from specengine.maths.expression import Node, Number, Operation, Slot, scaled
from specengine.maths.formula import Definition, Formula, magnitudes, mixed_currencies, unlike, wrong_dimension
from specengine.maths.functions import FUNCTIONS, IN_SPECS, ROUNDINGS, SERIES
from specengine.maths.quantities import Parameter, own_words
from specengine.maths.unit_proof import named
from specengine.maths.units import ONE, BaseUnit, Unit, common_unit, conversion, is_time_a_day
from specengine.maths.values import Value
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression

if TYPE_CHECKING:
    from specengine.engine.expression_reader import Reader

_OVER_LISTS = {series.name: operator for operator, series in SERIES.items()} | {"mean": "sum"}
_HIGHEST_POWER = 99
_MOST_FACTORS_KEPT = 8


class _Term(NamedTuple):
    node: Node
    unit: Unit
    place: Place
    traits: Traits = Traits()
    items: int = 1
    """How many numbers went into it, for a mean."""

    @property
    def is_zero(self) -> bool:
        """A 0 with no unit suits any."""
        return self.traits.literal == 0


class Arithmetic:
    """Builds one expression. Each value that it refers to becomes a parameter, named as it was written."""

    def __init__(self, reader: Reader) -> None:
        self._reader, self._report = reader, reader.scope.report_all
        self._parameters: list[Parameter] = []
        self._arguments: list[Value | tuple[Value, ...]] = []
        self._slots: dict[str, Slot] = {}

    def value(self, expression: Expression) -> Value:
        term = _tidied(self._term(expression))
        definition = Definition(term.node, tuple(self._parameters))
        formula = Formula("expression", SpecQuantity("", term.unit, term.traits), lambda: definition, role="expression")
        try:
            return formula.apply(self._arguments)
        except SpecError as error:
            raise error.at(expression.place) from None

    def _term(self, expression: Expression) -> _Term:
        place = expression.place
        match expression:
            case nodes.NumberLiteral():
                literal = self._reader.number(expression)
                return _Term(
                    Number(literal.number, literal.unit, written=True), literal.unit, place, traits_of(literal)
                )
            case nodes.Group(_place, inner):
                return self._term(inner)._replace(place=place)
            case nodes.Unary(_place, "-", operand):
                term = self._term(operand)
                return _Term(Operation("neg", (term.node,)), term.unit, place, term.traits._replace(literal=None))
            case nodes.Chain(_place, ["+" | "-", *_rest] as operators, operands):
                (first, *rest), traits = self._matched([self._term(operand) for operand in operands], are_added=True)
                signed = (
                    Operation("neg", (t.node,)) if sign == "-" else t.node
                    for sign, t in zip(operators, rest, strict=True)
                )
                return _Term(Operation("+", (first.node, *signed)), first.unit, place, traits)
            case nodes.Chain(_place, ["*" | "/", *_rest] as operators, operands):
                return self._product(operators, [self._term(operand) for operand in operands], place)
            case nodes.Chain(_place, ["^"], [base, exponent]):
                return self._power(self._term(base), self._term(exponent), place)
            case nodes.Call():
                return self._call(expression)
        value = self._reader.value(expression)
        if isinstance(value.magnitude, tuple):
            raise _not_a_number(value, place, _("Take one item, as in `list[1]`, or use `sum`, `mean`, `min` or `max`"))
        return _Term(self._slot(expression, value), value.unit, place, traits_of(value))

    def _matched(self, terms: list[_Term], are_added: bool = False) -> tuple[list[_Term], Traits]:
        """Terms that are added or compared, in one unit; and the traits of what they come to."""
        matched, measured = _in_one_unit(terms), [term for term in terms if not term.is_zero] or terms
        if len(measured) > 1:
            vocabulary = self._reader.scope.evaluation.vocabulary
            self._report(doubts.about_matching(list(map(self._operand, measured)), vocabulary, are_added))
        first = measured[0].traits if measured[0].unit == matched[0].unit else Traits(raw_unit=matched[0].unit)
        return matched, _together(first, measured)._replace(factors=())

    def _product(self, operators: Sequence[str], terms: Sequence[_Term], place: Place) -> _Term:
        vocabulary, traits = self._reader.scope.evaluation.vocabulary, terms[0].traits
        first, *rest = map(_without_percent, terms)
        factors, unit = [first.node], first.unit
        for operator, term in zip(operators, rest, strict=True):
            if unit.currency and term.unit.currency and unit.currency is not term.unit.currency:
                raise mixed_currencies(unit.currency, term.unit.currency).at(term.place)
            self._report(doubts.about_plugins_units([unit, term.unit], term.place, vocabulary))
            power, has_two_units = 1 if operator == "*" else -1, bool(unit.factors and term.unit.factors)
            unit = _modest(unit * term.unit**power, term.place)
            factors = [*factors, term.node] if power == 1 else [Operation("/", (_times(factors), term.node))]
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
        return _tidied(_Term(_times(factors), unit, place, traits))

    def _operand(self, term: _Term) -> Operand:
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

    def _power(self, base: _Term, exponent: _Term, place: Place) -> _Term:
        base, exponent = _tidied(_without_percent(base)), _in_unit(exponent, ONE)
        node, traits = Operation("^", (base.node, exponent.node)), _together(Traits(), [base, exponent])
        if not base.unit.factors:
            return _Term(node, ONE, place, traits)
        try:
            power, _exact = Evaluator(exponent.node)(magnitudes(self._arguments))
        except ZeroDivisorError:
            return _Term(node, ONE, place)  # Reported when the whole is worked out.
        unit = _raised(base, power)
        return _Term(node, unit, place, traits._replace(raw_unit=unit))

    def _call(self, call: nodes.Call) -> _Term:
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
            return _Term(Operation(name, tuple(term.node for term in terms)), terms[0].unit, call.place, traits)
        is_a_root = FUNCTIONS[name].units == "root"
        terms = [_tidied(_without_percent(term)) if is_a_root else _in_unit(term, ONE) for term in terms]
        unit = _raised(terms[0], Fraction(1, 2))
        node = Operation(name, tuple(term.node for term in terms))
        return _Term(node, unit, call.place, _together(Traits(raw_unit=unit), terms))

    def _rounding(self, name: str, written: list[_Term], place: Place) -> _Term:
        terms, (rounded, *step) = _in_one_unit(written), map(self._operand, written)
        self._report(doubts.about_rounding(name, rounded, step[0] if step else None, place))
        operands = [term.node for term in terms]
        if (
            not step and rounded.traits.in_percent and not rounded.unit.factors
        ):  # To a whole percent, as if written out.
            operands.append(Number(Fraction(1, 100)))
        traits = _together(rounded.traits, written)._replace(factors=())
        return _Term(Operation(name, tuple(operands)), terms[0].unit, place, traits)

    def _over_lists(self, name: str, call: nodes.Call) -> _Term:
        items = [
            item
            for argument in map(nodes.unbracketed, call.arguments)
            for item in (map(nodes.unbracketed, argument.items) if isinstance(argument, nodes.Listing) else [argument])
        ]
        reduced = [self._reduced(name, item) for item in items] or [
            _Term(Number(Fraction(0)), ONE, call.place, items=0)
        ]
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
        return _Term(node, terms[0].unit, call.place, traits)

    def _reduced(self, name: str, item: Expression) -> _Term:
        if isinstance(item, nodes.Path) and isinstance((value := self._reader.value(item)).magnitude, tuple):
            node = Operation(_OVER_LISTS[name], (self._slot(item, value),))
            return _Term(node, value.unit, item.place, traits_of(value), len(value.items))
        return self._term(item)


def _together(traits: Traits, terms: Sequence[_Term]) -> Traits:
    is_bare, is_pinned = all(term.traits.is_bare for term in terms), all(term.traits.is_pinned for term in terms)
    return traits._replace(literal=None, has_a_spare_zero=False, is_bare=is_bare, is_pinned=is_pinned)


def _in_one_unit(terms: list[_Term]) -> list[_Term]:
    measured = [term for term in terms if not term.is_zero] or terms
    unit = measured[0].unit
    for term in measured[1:]:
        shared = common_unit(unit, term.unit)
        if shared is None:
            error, culprit = unlike(unit, term.unit)
            raise error.at((measured[0], term)[culprit].place)
        unit = shared
    return [term._replace(unit=unit) if term.is_zero else _in_unit(term, unit) for term in terms]


def _in_unit(term: _Term, unit: Unit) -> _Term:
    if term.unit == unit:
        return term
    factor = conversion(term.unit, unit)
    if factor is None:
        raise wrong_dimension(term.unit, unit).at(term.place)
    if isinstance(term.node, Number) and term.unit.is_plain:
        return term._replace(
            node=Number(term.node.value * factor, unit if unit.is_plain else ONE, written=True), unit=unit
        )
    return term._replace(node=scaled(term.node, factor, unit / term.unit, _("Change of unit"), written=True), unit=unit)


def _without_percent(term: _Term) -> _Term:
    return _in_unit(term, ONE) if term.unit.is_plain else term


def _times(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Operation("*", tuple(factors))


def _tidied(term: _Term) -> _Term:
    """km/h · min is so many km. A day that divides stays apart, since min/day is what a hump's times are in."""
    if len(term.unit.factors) < 2:
        return term
    unit = _merged(term.unit, keep_per_day=True)
    if is_time_a_day(unit) and (unit.currency or any(base.name == "year" for base, _power in unit.factors)):
        unit = _merged(unit, keep_per_day=False)  # Nothing is measured in rub·h/day or year/day.
    if unit == term.unit:
        return term
    return term._replace(
        node=scaled(term.node, term.unit.scale / unit.scale, unit / term.unit, _("Change of unit"), written=True),
        unit=unit,
    )


def _merged(unit: Unit, keep_per_day: bool) -> Unit:
    """With one base unit to a dimension: the first that it has."""
    first_of: dict[str | None, BaseUnit] = {}
    return Unit(
        (
            base if keep_per_day and base.name == "day" and power < 0 else first_of.setdefault(base.dimension, base),
            power,
        )
        for base, power in unit.factors
    )


def _raised(base: _Term, power: Fraction) -> Unit:
    if any((own * power).denominator != 1 or abs(own * power) > _HIGHEST_POWER for _base, own in base.unit.factors):
        message = _("{unit} cannot be raised to the power {power}", unit=named(base.unit), power=power)
        raise SpecError(
            "wrong-dimension", message, base.place, _("Divide by a unit amount first, as in `length / 1 m`")
        )
    return base.unit**power


def _modest(unit: Unit, place: Place) -> Unit:
    return _raised(_Term(Number(Fraction(1)), unit, place), Fraction(1))


def _not_a_number(value: Value, place: Place, hint: Message) -> SpecError:
    return SpecError(
        "wrong-type", _("This should be {wanted}, and is `{value}`", wanted=_("a number"), value=value), place, hint
    )
