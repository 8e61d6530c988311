"""Writes a change of unit into a formula, and words the errors for units that do not convert."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from specengine.base.diagnostics import Related, SpecError
from specengine.base.messages import Message, Text, _
from specengine.maths.expression import CHANGE_OF_UNIT, Node, Number, Operation
from specengine.maths.unit_names import BUILT_IN, GENERAL, built_in_twin, unit as declared_unit
from specengine.maths.unit_proof import named
from specengine.maths.units import CELSIUS, KELVIN, PI, BaseUnit, Unit, conversion, in_currency


def scaled(node: Node, factor: Fraction, unit: Unit, label: Text, written: bool = False) -> Node:
    """The node times a conversion factor whose unit is `unit`, written as a division where that reads better."""
    if unit.pi_power:  # x · π / 180, and x · 180 / π.
        rest, pi = factor * PI**unit.pi_power, _pi_in(unit)
        if unit.pi_power < 0:
            return _times(Operation("*", (node, pi)), rest, unit, label, written)
        return Operation("/", (_times(node, rest, unit, label, written), pi))
    return node if factor == 1 else _times(node, factor, unit, label, written)


def one_in(ratio: Unit) -> Node:
    """The number that equals one in a unit whose parts cancel: 1440 for min/day, 180/π for °, π/180 for rad/°."""
    label, rest = CHANGE_OF_UNIT, PI**ratio.pi_power / ratio.scale
    if not ratio.pi_power:
        return Number(rest, ratio, label)
    pi = _pi_in(ratio)
    return Operation("/", (Number(rest, ratio, label), pi)) if ratio.pi_power > 0 else _times(pi, rest, ratio, label)


def _pi_in(unit: Unit) -> Node:
    pi, count = Operation("pi", ()), abs(unit.pi_power)
    return pi if count == 1 else Operation("^", (pi, Number(Fraction(count))))


def _times(node: Node, factor: Fraction, unit: Unit, label: Text, written: bool = False) -> Node:
    if factor.numerator == 1:
        return Operation("/", (node, Number(1 / factor, unit**-1, label, written)))
    return Operation("*", (node, Number(factor, unit, label, written)))


def wrong_dimension(given: Unit, wanted: Unit) -> SpecError:
    if given.currency and wanted.currency and given.currency is not wanted.currency:
        return mixed_currencies(given.currency, wanted.currency)
    if not given.factors and wanted.is_scaled_ratio:
        hint = _("Write it as in `12 {unit}`", unit=wanted)
        if wanted.has_angle:
            hint = _("Write degrees as `30°`, and radians as `0.5 rad` or `x * 1 rad`")
        return SpecError("missing-unit", _("This number needs a unit"), hint=hint)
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
        hint=_why_apart(given, wanted) or (hint if wanted.factors else _("Leave the unit out")),
    )


def _why_apart(given: Unit, wanted: Unit) -> Message | None:
    """For units that look as if they should convert."""
    left = given / wanted
    if dict(left.dimensions).keys() == {CELSIUS, KELVIN}:
        return _(
            "°C and K start from different zeros. For a temperature write `(t / 1 °C + 273.15) * 1 K` or "
            "`(T / 1 K - 273.15) * 1 °C`; for a difference, `dt * 1 K/°C` or `dT * 1 °C/K`"
        )
    if given.has_angle != wanted.has_angle and not left.dimensions:
        return _("A gradient is not an angle: write `tan(angle)` or `atan(gradient)`")
    own = (base for base, _power in left.factors if base not in BUILT_IN)
    twin = next((base for base in own if built_in_twin(base)), None)
    if twin and any(base in GENERAL for base, _power in left.factors):
        return _(
            "A plugin has a `{name}` of its own, which built-in units do not convert to. "
            "Write its fields in its own units, or remove its `BaseUnit`",
            name=twin.name,
        )
    return None


def unlike(first: Unit, second: Unit) -> tuple[SpecError, int]:
    """The error for two amounts that cannot be added or compared, and which is at fault: a bare one, if any."""
    return (wrong_dimension(second, first), 1) if first.factors else (wrong_dimension(first, second), 0)


def _with_example_currency(unit: Unit) -> Unit:
    return in_currency(unit, declared_unit("rub").currency)


def mixed_currencies(first: BaseUnit, second: BaseUnit, related: Sequence[Related] = ()) -> SpecError:
    return SpecError(
        "mixed-currency",
        _("Sums in {first} and in {second} cannot be mixed", first=first.name, second=second.name),
        hint=_("State every rate and sum in one currency, including those that have a default"),
        related=related,
    )
