"""Chooses the unit in which a person would give a product: MPa for kN/cm², and metres for ‰·m."""

from __future__ import annotations

import math
from functools import lru_cache

from specengine.maths.unit_names import ENERGY, FORCE, PER_MILLE, POWER, PRESSURE, unit as declared_unit
from specengine.maths.units import ANGLE, ONE, BaseUnit, Exponent, Unit

_MECHANICAL = {"length", "mass", "time"}
_NAMED = tuple(map(declared_unit, ("N", "kN", "Pa", "kPa", "MPa", "W", "kW")))
_WORK = tuple(map(declared_unit, ("J", "kWh")))
_MOMENTS = tuple(map(declared_unit, ("N*m", "kN*m")))
_METRE, _SECOND, _HOUR = map(declared_unit, ("m", "s", "h"))


@lru_cache(maxsize=1024)
def customary(unit: Unit) -> Unit:
    """A unit of the same dimensions. One with no derived part is left as it is."""
    unit = Unit(factor for factor in unit.factors if not _is_spent(*factor, unit))
    part = Unit(factor for factor in unit.factors if _is_mechanical(*factor))
    if len(part.factors) < 2 or not any(base.definition for base, _power in part.factors):
        return unit
    simpler = _simpler(part)
    return unit if simpler == part else simpler * (unit / part)


def _is_spent(base: BaseUnit, power: Exponent, unit: Unit) -> bool:
    """Whether a gradient or an angle has done its work as a multiplier, as in a fall or the length of an arc."""
    rest = unit / Unit([(base, power)])
    if base.dimension == ANGLE:
        return power > 0 and dict(rest.dimensions).get("length", 0) > 0
    if base.dimension != PER_MILLE:
        return False
    if power < 0:  # min/‰ is a rate, and m/‰ a length.
        return dict(rest.dimensions).keys() <= {"length"}
    return power > 1 or any(other > 0 for _base, other in rest.factors)


def _is_mechanical(base: BaseUnit, power: Exponent) -> bool:
    is_a_period = power < 0 and base.name in ("day", "year")  # kWh/day is no power.
    return bool(base.dimensions) and dict(base.dimensions).keys() <= _MECHANICAL and not is_a_period


def _simpler(part: Unit) -> Unit:
    powers, kinds = dict(part.dimensions), {base.dimension for base, _power in part.factors}
    if not powers:
        return ONE
    if kinds & {ENERGY, POWER} and ("mass" in powers or not kinds & {FORCE, PRESSURE}):
        # kWh/km is a consumption, although it has the dimensions of a force.
        if powers.keys() == {"time"}:
            return (_HOUR if any(base.name == "kWh" for base, _power in part.factors) else _SECOND) ** powers["time"]
        return _nearest(part, (*_WORK, *(_NAMED if kinds & {"time", POWER} else ())))
    if not kinds & {FORCE, PRESSURE}:
        return part
    if "mass" in powers:
        is_usual = kinds == {FORCE, "length"} and (part.dimensions == _WORK[0].dimensions or _is_by_weight(part))
        return part if is_usual else _nearest(part, (*_NAMED, *_MOMENTS))
    if kinds == {FORCE, "mass"} and part.scale != 1:
        return part  # A specific resistance, in N/t.
    lengths = (Unit([(base, 1)]) for base, _power in part.factors if base.dimension == "length")
    length = _METRE if "time" in powers else next(lengths, _METRE)
    return length ** powers.get("length", 0) * _SECOND ** powers.get("time", 0)


def _is_by_weight(part: Unit) -> bool:
    """Whoever works in kgf and tf wants kgf/cm², and not pascals."""
    return any(base.name in ("kgf", "tf") for base, _power in part.factors)


def _nearest(part: Unit, choices: tuple[Unit, ...]) -> Unit:
    def distance(choice: Unit) -> float:
        ratio = choice.scale / part.scale
        return abs(math.log(ratio.numerator) - math.log(ratio.denominator))

    return min((choice for choice in choices if choice.dimensions == part.dimensions), key=distance, default=part)
