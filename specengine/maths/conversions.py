"""Writes a change of unit into a formula, and words the errors for units that do not convert."""

from __future__ import annotations

from fractions import Fraction

from specengine.base.diagnostics import Related, SpecError
from specengine.base.messages import Text, _
from specengine.maths.expression import Node, Number, Operation
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.unit_proof import named
from specengine.maths.units import BaseUnit, Unit, conversion, in_currency
from specengine.maths.values import Value


def scaled(node: Node, factor: Fraction, unit: Unit, label: Text, written: bool = False) -> Node:
    """The node times a conversion factor whose unit is `unit`, written as a division where that reads better."""
    if factor == 1:
        return node
    if factor.numerator == 1:
        return Operation("/", (node, Number(1 / factor, unit**-1, label, written)))
    return Operation("*", (node, Number(factor, unit, label, written)))


def wrong_dimension(given: Unit, wanted: Unit) -> SpecError:
    if given.currency and wanted.currency and given.currency is not wanted.currency:
        return mixed_currencies(given.currency, wanted.currency)
    if not given.factors:
        return SpecError(
            "missing-unit",
            _("This number needs a unit"),
            hint=_("Write one that converts to `{unit}`", unit=_with_example_currency(wanted)),
        )
    hint = _("Use a unit that converts to `{unit}`", unit=_with_example_currency(wanted))
    per = next((base for base, power in given.factors if base.counting and power == -1), None)
    spare = (base for base, power in given.factors if base.counting and power == 1 and len(given.factors) > 1)
    if per and conversion(given * Unit([(per, 1)]), wanted):
        hint = _("It is a rate: multiply it by a count, as in `* 1 {name}`", name=per.name)
    elif count := next((base for base in spare if (given / Unit([(base, 1)])).dimensions == wanted.dimensions), None):
        hint = _("Give a factor a unit that ends in `/{name}`, or divide by `1 {name}`", name=count.name)
    return SpecError(
        "wrong-dimension",
        _("{given} does not convert to {wanted}", given=named(given), wanted=named(wanted)),
        hint=hint if wanted.factors else _("Leave the unit out"),
    )


def unlike(first: Unit, second: Unit) -> tuple[SpecError, int]:
    """The error for two amounts that cannot be added or compared, and which is at fault: a bare one, if any."""
    return (wrong_dimension(second, first), 1) if first.factors else (wrong_dimension(first, second), 0)


def _with_example_currency(unit: Unit) -> Unit:
    return in_currency(unit, declared_unit("rub").currency)


def mixed_currencies(first: BaseUnit, second: BaseUnit, *values: Value) -> SpecError:
    return SpecError(
        "mixed-currency",
        _("Sums in {first} and in {second} cannot be mixed", first=first.name, second=second.name),
        hint=_("State every rate and sum in one currency, including those that have a default"),
        related=[Related(value.place, _("this is {value}", value=value)) for value in values if value.place],
    )
