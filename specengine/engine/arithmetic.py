"""Turns a spec's arithmetic into a formula like any other, checking its units and writing in the conversions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from specengine.base.diagnostics import Diagnostic, Place, SpecError, suggestion
from specengine.base.messages import Message, _
from specengine.maths.evaluator import Evaluator, ZeroDivisorError
from specengine.maths.expression import Node, Number, Operation, Slot, scaled
from specengine.maths.formula import Definition, Formula, magnitudes, mixed_currencies, unlike, wrong_dimension
from specengine.maths.functions import FUNCTIONS, IN_SPECS, ROUNDINGS, SERIES
from specengine.maths.quantities import Parameter, own_words
from specengine.maths.unit_proof import is_zero, named
from specengine.maths.units import ONE, BaseUnit, Unit, common_unit, conversion, is_time_a_day
from specengine.maths.values import Value
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression

if TYPE_CHECKING:
    from specengine.engine.expression_reader import Reader

_OVER_LISTS = {series.name: operator for operator, series in SERIES.items()} | {"mean": "sum"}
_HIGHEST_POWER = 99
_LIKE_DECIMALS = ("1", "2", "3", "4")


class _Term(NamedTuple):
    node: Node
    unit: Unit
    place: Place
    items: int = 1
    """How many numbers went into it, for a mean."""


class Arithmetic:
    """Builds one expression. Each value that it refers to becomes a parameter, named as it was written."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._parameters: list[Parameter] = []
        self._arguments: list[Value | tuple[Value, ...]] = []
        self._slots: dict[str, Slot] = {}

    def value(self, expression: Expression) -> Value:
        term = _tidied(self._term(expression))
        definition = Definition(term.node, tuple(self._parameters))
        formula = Formula("expression", own_words("", term.unit), lambda: definition, role="expression")
        try:
            return formula.apply(self._arguments)
        except SpecError as error:
            raise error.at(expression.place) from None

    def _term(self, expression: Expression) -> _Term:
        place = expression.place
        match expression:
            case nodes.NumberLiteral():
                literal = self._reader.number(expression)
                return _Term(Number(literal.number, literal.unit, written=True), literal.unit, place)
            case nodes.Group(_place, inner):
                return self._term(inner)._replace(place=place)
            case nodes.Unary(_place, "-", operand):
                term = self._term(operand)
                return _Term(Operation("neg", (term.node,)), term.unit, place)
            case nodes.Chain(_place, ["+" | "-", *_rest] as operators, operands):
                first, *rest = terms = _in_one_unit([self._term(operand) for operand in operands])
                signed = (
                    Operation("neg", (t.node,)) if sign == "-" else t.node
                    for sign, t in zip(operators, rest, strict=True)
                )
                return _Term(Operation("+", (first.node, *signed)), terms[0].unit, place)
            case nodes.Chain(_place, ["*" | "/", *_rest] as operators, operands):
                return _product(operators, [_without_percent(self._term(operand)) for operand in operands], place)
            case nodes.Chain(_place, ["^"], [base, exponent]):
                return self._power(self._term(base), self._term(exponent), place)
            case nodes.Call():
                return self._call(expression)
        value = self._reader.value(expression)
        if isinstance(value.magnitude, tuple):
            raise _not_a_number(value, place, _("Take one item, as in `list[1]`, or use `sum`, `mean`, `min` or `max`"))
        return _Term(self._slot(expression, value), value.unit, place)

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
        node = Operation("^", (base.node, exponent.node))
        if not base.unit.factors:
            return _Term(node, ONE, place)
        try:
            power, _exact = Evaluator(exponent.node)(magnitudes(self._arguments))
        except ZeroDivisorError:
            return _Term(node, ONE, place)  # Reported when the whole is worked out.
        return _Term(node, _raised(base, power), place)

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
        terms = _in_one_unit([self._term(argument) for argument in call.arguments])
        if FUNCTIONS[name].units == "plain":
            terms = [_in_unit(term, ONE) for term in terms]
        if FUNCTIONS[name].units == "root":
            base = _tidied(_without_percent(terms[0]))
            return _Term(Operation(name, (base.node,)), _raised(base, Fraction(1, 2)), call.place)
        if name in ROUNDINGS and (doubt := _doubt_about_step(call, terms[0].unit)):
            self._reader.scope.report(doubt)
        return _Term(Operation(name, tuple(term.node for term in terms)), terms[0].unit, call.place)

    def _over_lists(self, name: str, call: nodes.Call) -> _Term:
        items = [
            item
            for argument in call.arguments
            for item in (argument.items if isinstance(argument, nodes.Listing) else [argument])
        ]
        terms = _in_one_unit(
            [self._reduced(name, item) for item in items] or [_Term(Number(Fraction(0)), ONE, call.place, 0)]
        )
        count = sum(term.items for term in terms)
        if count == 0 and name != "sum":
            message = _("There is nothing to take the least, the greatest or the mean of")
            raise SpecError("empty", message, call.place, _("Give at least one"))
        node = terms[0].node
        if len(terms) > 1:
            node = Operation(name if name in ("min", "max") else "+", tuple(term.node for term in terms))
        if name == "mean":
            node = Operation("/", (node, Number(Fraction(count))))
        return _Term(node, terms[0].unit, call.place)

    def _reduced(self, name: str, item: Expression) -> _Term:
        if isinstance(item, nodes.Path) and isinstance((value := self._reader.value(item)).magnitude, tuple):
            node = Operation(_OVER_LISTS[name], (self._slot(item, value),))
            return _Term(node, value.unit, item.place, len(value.items))
        return self._term(item)


def _doubt_about_step(call: nodes.Call, unit: Unit) -> Diagnostic | None:
    """A spreadsheet's ROUND(x, 2) counts decimals; and `ceil(50 trains/day * 1 h)` is no whole number of trains."""
    name, last = call.function.text, call.arguments[-1]
    if len(call.arguments) == 1:
        if not (is_time_a_day(unit) and isinstance(last, nodes.Chain) and last.operators[0] in "*/"):
            return None
        message = _("This is rounded to a whole number of {unit}", unit=unit)
        hint = _("Give the step with its unit, as in `{example}`", example=f"{name}(…, 1 train)")
        return Diagnostic("warning", "doubtful-step", message, call.place, hint)
    if name != "round" or not isinstance(last, nodes.NumberLiteral) or last.unit or last.text not in _LIKE_DECIMALS:
        return None
    message = _("This rounds to a multiple of {step}, and not to so many decimals", step=last.text)
    hint = _(
        "Write `{decimals}` for decimals, or `{multiple}` for a multiple",
        decimals=f"0.{'1':0>{last.text}}",
        multiple=f"{last.text}.0",
    )
    return Diagnostic("warning", "doubtful-step", message, last.place, hint)


def _in_one_unit(terms: list[_Term]) -> list[_Term]:
    measured = [term for term in terms if not is_zero(term.node)] or terms
    unit = measured[0].unit
    for term in measured[1:]:
        shared = common_unit(unit, term.unit)
        if shared is None:
            error, culprit = unlike(unit, term.unit)
            raise error.at((measured[0], term)[culprit].place)
        unit = shared
    return [term._replace(unit=unit) if is_zero(term.node) else _in_unit(term, unit) for term in terms]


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
    return term._replace(node=scaled(term.node, factor, unit / term.unit, _("Change of unit")), unit=unit)


def _without_percent(term: _Term) -> _Term:
    return _in_unit(term, ONE) if term.unit.is_plain else term


def _product(operators: Sequence[str], terms: Sequence[_Term], place: Place) -> _Term:
    factors, unit = [terms[0].node], terms[0].unit
    for operator, term in zip(operators, terms[1:], strict=True):
        if unit.currency and term.unit.currency and unit.currency is not term.unit.currency:
            raise mixed_currencies(unit.currency, term.unit.currency).at(term.place)
        unit = _modest(unit * term.unit if operator == "*" else unit / term.unit, term.place)
        if operator == "*":
            factors.append(term.node)
        else:
            factors = [Operation("/", (_times(factors), term.node))]
    return _tidied(_Term(_times(factors), unit, place))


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
        node=scaled(term.node, term.unit.scale / unit.scale, unit / term.unit, _("Change of unit")), unit=unit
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
