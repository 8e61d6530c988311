"""Units as products of named base units, and conversion between them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import attrs

from specengine.maths.numbers import exact_number

MONEY_DIMENSION = "money"
ANGLE = "angle:rad"
"""The colon keeps a built-in dimension apart from any that a plugin calls `angle` or `force`."""
CELSIUS, KELVIN = "temperature:°C", "temperature:K"
"""Two dimensions, since a number of °C does not say whether it is a temperature or a difference of two."""
PI = Fraction("3.14159265358979323846264338327950288419716939937510")
"""Stands for π in scales. `scaled` takes it out again, and writes π itself into the formula."""
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
FROM_SUPERSCRIPTS = str.maketrans(SUPERSCRIPTS, "0123456789-")
_TO_SUPERSCRIPTS = str.maketrans("0123456789-", SUPERSCRIPTS)
Exponent = int | Fraction


@attrs.frozen(eq=False)
class BaseUnit:
    """A named unit: `scale` of its dimension's reference unit.

    `names` gives the name shown in each language other than English; those and `aliases` are accepted in specs.
    A `counting` unit (wagon, train) may be left out where a field's unit has it.
    """

    name: str
    dimension: str | None
    scale: Fraction = attrs.field(default=Fraction(1), converter=exact_number)
    aliases: tuple[str, ...] = ()
    names: Mapping[str, str] = attrs.field(factory=dict)
    plural: str | None = None
    counting: bool = False
    names_as_divisor: Mapping[str, str] = attrs.field(factory=dict)
    """Shown, but not read, where a language words it differently after a slash."""
    definition: Unit | None = attrs.field(default=None, kw_only=True)
    """What a derived unit is a multiple of. Its `dimension` then only groups it with its like."""
    pi_power: int = attrs.field(default=0, kw_only=True)
    """How many times `PI` is a factor of its scale."""

    @property
    def dimensions(self) -> frozenset[tuple[str, Exponent]]:
        if self.definition is not None:
            return self.definition.dimensions
        return frozenset([(self.dimension, 1)] if self.dimension else [])

    @property
    def roots(self) -> tuple[BaseUnit, ...]:
        """The units that it rests on, which are not derived themselves."""
        if self.definition is None:
            return (self,)
        return tuple(root for base, _ in self.definition.factors for root in base.roots)

    def is_defined_as(self, other: BaseUnit) -> bool:
        return (self.name, self.dimensions, self.scale) == (other.name, other.dimensions, other.scale)

    @property
    def is_currency(self) -> bool:
        return self.dimension is not None and self.dimension.startswith(f"{MONEY_DIMENSION}:")


MONEY = BaseUnit("money", MONEY_DIMENSION, names={"ru": "ден.ед.", "uk": "грош.од."})
"""Stands, in declarations, for whichever currency the spec uses."""


class Unit:
    """A product of powers of base units, kept in the order written. Equal units have the same factors."""

    __slots__ = ("_hash", "_key", "currency", "dimensions", "factors", "has_money", "pi_power", "scale")

    def __init__(self, factors: Iterable[tuple[BaseUnit, Exponent]] = ()) -> None:
        powers: dict[BaseUnit, Exponent] = {}
        for base, power in factors:
            powers[base] = powers.get(base, 0) + power
        self.factors = tuple((base, _whole(power)) for base, power in powers.items() if power)
        dimensions: dict[str, Exponent] = {}
        self.scale = Fraction(1)
        self.pi_power = int(sum(base.pi_power * power for base, power in self.factors))
        for base, power in self.factors:
            self.scale *= Fraction(base.scale**power)
            for dimension, times in base.dimensions:
                dimensions[dimension] = dimensions.get(dimension, 0) + power * times
        self.dimensions = frozenset(item for item in dimensions.items() if item[1])
        self.currency = next((base for base, _ in self.factors if base.is_currency), None)
        self.has_money = self.currency is not None or any(base is MONEY for base, _ in self.factors)
        self._key = frozenset(self.factors)
        self._hash = hash(self._key)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Unit) and self._key == other._key)

    def __hash__(self) -> int:
        return self._hash

    def __mul__(self, other: Unit) -> Unit:
        return Unit(self.factors + other.factors)

    def __truediv__(self, other: Unit) -> Unit:
        return self * other**-1

    def __pow__(self, exponent: Exponent) -> Unit:
        return Unit((base, power * exponent) for base, power in self.factors)

    def __str__(self) -> str:
        """The unit as a spec spells it: `rub/(wagon*h)`. A plain number has the empty string."""
        return self.spelt()

    def __repr__(self) -> str:
        return f"Unit({str(self)!r})"

    def spelt(self, language: str = "en", times: str = "*", plural: bool = True, raised: bool = False) -> str:
        """`raised` writes whole powers as superscripts."""
        return _spelt(self.factors, language, times, plural, raised)

    def agrees_with(self, other: Unit) -> bool:
        """Whether a number in one unit is the same number in the other."""
        return self.dimensions == other.dimensions and self.scale == other.scale

    @property
    def is_plain(self) -> bool:
        """A bare number or a percentage."""
        return all(base.dimension is None for base, _ in self.factors)

    @property
    def is_percent(self) -> bool:
        return bool(self.factors) and self.is_plain

    @property
    def has_angle(self) -> bool:
        return any(base.dimension == ANGLE for base, _ in self.factors)

    @property
    def is_scaled_ratio(self) -> bool:
        """Such as ‰, kgf/tf or °: it has no dimension, but whoever writes a bare 12 for it means 12 of it."""
        return not self.dimensions and self.scale != 1 and any(base.definition for base, _ in self.factors)


ONE = Unit()


@lru_cache(maxsize=1024)
def in_currency(unit: Unit, currency: BaseUnit | None) -> Unit:
    """A declared unit with `money` replaced by the currency in use."""
    if currency is None or not unit.has_money:
        return unit
    return Unit((currency if base is MONEY else base, power) for base, power in unit.factors)


@lru_cache(maxsize=1024)
def conversion(given: Unit, wanted: Unit) -> Fraction | None:
    """What a number in `given` is multiplied by to be in `wanted`, or None where they measure different things.

    `given` may leave out the counting parts of `wanted` (wagon, train, per day), but what it has must be right.
    """
    given = in_currency(given, wanted.currency)  # A sum over no rows has no currency yet.
    if given == wanted:
        return Fraction(1)
    if is_time_a_day(wanted) and not _has_time(given):
        return None  # min/day has no dimension, but a bare 30 is not thirty days a day.
    if wanted.pi_power and not given.has_angle:
        return None  # A bare 30 would be thirty radians.
    if given.has_angle != wanted.has_angle and _is_a_share(wanted if given.has_angle else given):
        return None  # A gradient is the tangent of its angle.
    if given.dimensions == wanted.dimensions:
        return given.scale / wanted.scale
    if any(not base.dimensions for base, _ in given.factors) or given.is_scaled_ratio:
        return None  # A percentage is no count.
    if is_time_a_day(given) and not is_time_a_day(wanted):
        return None  # Nor is a part of the day.
    written = {base for base, power in given.factors if base.counting or power < 0}
    omissible = [(base, power) for base, power in wanted.factors if _is_counting(base, power) and base not in written]
    for count in range(1, len(omissible) + 1):
        for omitted in combinations(omissible, count):
            rest = wanted / Unit(omitted)
            if rest.dimensions == given.dimensions:
                return given.scale / rest.scale
    return None


def from_no_unit(wanted: Unit) -> Fraction | None:
    """The conversion of a number that is written with no unit. A bare 12 is not 12 000 ‰."""
    return None if wanted.is_scaled_ratio else conversion(ONE, wanted)


def common_unit(first: Unit, second: Unit) -> Unit | None:
    """The unit in which two amounts are added or compared: the first's, unless the second spells out more."""
    for one, other in ((first, second), (second, first)):
        if (is_time_a_day(one) and other.is_plain) or (one.pi_power and not one.dimensions and not other.has_angle):
            return None
    if is_time_a_day(second) and not is_time_a_day(first) and conversion(first, second) is not None:
        return second
    if conversion(second, first) is not None:
        return first
    return second if conversion(first, second) is not None else None


def _is_a_share(unit: Unit) -> bool:
    return unit.is_percent or unit.is_scaled_ratio


def _is_counting(base: BaseUnit, power: Exponent) -> bool:
    return base.counting or (base.name == "day" and power == -1)


def _has_time(unit: Unit) -> bool:
    return any(base.dimension == "time" and power > 0 for base, power in unit.factors)


def is_time_a_day(unit: Unit) -> bool:
    """Such as min/day or wagon*h/day, whose two times are kept apart although they would cancel."""
    return _has_time(unit) and any(base.name == "day" and power < 0 for base, power in unit.factors)


def _whole(power: Exponent) -> Exponent:
    return int(power) if power == int(power) else power


@lru_cache(maxsize=1024)
def _spelt(
    factors: tuple[tuple[BaseUnit, Exponent], ...], language: str, times: str, may_be_plural: bool, raised: bool
) -> str:
    def name(base: BaseUnit, power: Exponent, plural: bool = False) -> str:
        word = base.names.get(language) or (base.plural if plural and power == 1 else None) or base.name
        if raised and power != 1 and isinstance(power, int):
            return word + str(power).translate(_TO_SUPERSCRIPTS)
        return word if power == 1 else f"{word}^{power}" if isinstance(power, int) else f"{word}^({power})"

    above = [(base, power) for base, power in factors if power > 0]
    below = [
        (power == -1 and base.names_as_divisor.get(language)) or name(base, -power)
        for base, power in factors
        if power < 0
    ]
    top = times.join(name(base, power, plural=may_be_plural and len(above) == 1) for base, power in above)
    if not below:
        return top
    return f"{top or 1}/" + (below[0] if len(below) == 1 else f"({times.join(below)})")
