"""A part of a spec's expression with its unit, and the conversions that are written in to make units agree."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.engine.traits import Traits
from specengine.maths.conversions import scaled, unlike, wrong_dimension
from specengine.maths.customary_units import customary
from specengine.maths.expression import CHANGE_OF_UNIT, Node, Number, Operation
from specengine.maths.unit_names import FORCE, unit as declared_unit
from specengine.maths.unit_proof import named
from specengine.maths.units import ONE, BaseUnit, Unit, common_unit, conversion, is_time_a_day

_HIGHEST_POWER = 99
_PER_MILLE = declared_unit("‰")


class Term(NamedTuple):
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


def together(traits: Traits, terms: Sequence[Term]) -> Traits:
    is_bare, is_pinned = all(term.traits.is_bare for term in terms), all(term.traits.is_pinned for term in terms)
    return traits._replace(literal=None, has_a_spare_zero=False, is_bare=is_bare, is_pinned=is_pinned)


def in_one_unit(terms: list[Term]) -> list[Term]:
    measured = [term for term in terms if not term.is_zero] or terms
    unit = measured[0].unit
    for term in measured[1:]:
        shared = common_unit(unit, term.unit)
        if shared is None:
            error, culprit = unlike(unit, term.unit)
            raise error.at((measured[0], term)[culprit].place)
        unit = shared
    return [term._replace(unit=unit) if term.is_zero else in_unit(term, unit) for term in terms]


def in_unit(term: Term, unit: Unit) -> Term:
    if term.unit == unit:
        return term
    factor = conversion(term.unit, unit)
    if factor is None:
        raise wrong_dimension(term.unit, unit).at(term.place)
    if isinstance(term.node, Number) and term.unit.is_plain:
        return term._replace(
            node=Number(term.node.value * factor, unit if unit.is_plain or unit.is_scaled_ratio else ONE, written=True),
            unit=unit,
        )
    return term._replace(node=scaled(term.node, factor, unit / term.unit, CHANGE_OF_UNIT, written=True), unit=unit)


def unconverted(term: Term, wanted: Unit) -> Term:
    """Without the change of unit that it ends with, so that one factor takes it to the wanted unit, and not two."""
    match term.node:
        case Operation("*" | "/" as sign, [inner, Number(unit=unit, label=label)]) if label == CHANGE_OF_UNIT:
            before = term.unit * unit if sign == "/" else term.unit / unit
            if not unit.pi_power and term.unit != wanted and before.dimensions == wanted.dimensions:
                return term._replace(node=inner, unit=before) if conversion(before, wanted) else term
    return term


def without_percent(term: Term) -> Term:
    return in_unit(term, ONE) if term.unit.is_plain else term


def times(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Operation("*", tuple(factors))


def tidied(term: Term) -> Term:
    """km/h · min is so many km. A day that divides stays apart, since min/day is what a hump's times are in."""
    if len(term.unit.factors) < 2 and not term.unit.is_scaled_ratio:
        return term
    if term.unit.agrees_with(_PER_MILLE) and all(base.dimension == FORCE for base, _power in term.unit.factors):
        return term  # kgf/tf and N/kN.
    unit = _merged(customary(term.unit), keep_per_day=True)
    if is_time_a_day(unit) and (unit.currency or any(base.name == "year" for base, _power in unit.factors)):
        unit = _merged(unit, keep_per_day=False)  # Nothing is measured in rub·h/day or year/day.
    if unit == term.unit:
        return term
    return term._replace(
        node=scaled(term.node, term.unit.scale / unit.scale, unit / term.unit, CHANGE_OF_UNIT, written=True),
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


def raised(base: Term, power: Fraction) -> Unit:
    if any((own * power).denominator != 1 or abs(own * power) > _HIGHEST_POWER for _base, own in base.unit.factors):
        message = _("{unit} cannot be raised to the power {power}", unit=named(base.unit), power=power)
        raise SpecError(
            "wrong-dimension", message, base.place, _("Divide by a unit amount first, as in `length / 1 m`")
        )
    return base.unit**power


def modest(unit: Unit, place: Place) -> Unit:
    return raised(Term(Number(Fraction(1)), unit, place), Fraction(1))
