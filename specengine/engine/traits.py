"""What is known of a number besides its size and its unit: that it was written as a percentage, for example.

Traits follow a number through brackets, `let`s and references, so it means the same however it is reached.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from specengine.maths.layout import Numeral
from specengine.maths.numbers import exact_decimals, show
from specengine.maths.origins import Literal, is_conversion
from specengine.maths.quantities import ListOf, Moment, Quantity
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import ONE, Unit, conversion
from specengine.maths.values import Value

_PERCENT = declared_unit("%")
HALF_A_DAY = 12
"""Times of day that are more hours apart may stand on either side of midnight."""


class Traits(NamedTuple):
    literal: Fraction | None = None
    """Its value, if it is a number written with no unit."""
    has_a_spare_zero: bool = False
    """That number is written as `60.0`, which says that it is meant just as it stands."""
    is_bare: bool = False
    """It is made only of numbers written with no unit."""
    in_percent: bool = False
    """It was written as a percentage, although a `let` keeps it as a fraction of 1."""
    is_share: bool = False
    """It is that, or a plugin shows it as a percentage."""
    is_pinned: bool = True
    """Its unit does not depend on how the spec writes its inputs."""
    raw_unit: Unit = ONE
    """For a product, the unit of its factors before any were converted: m·h/km for a length over a speed."""
    factors: tuple[Fraction, ...] = ()
    """For a product, the numbers with no unit that multiply it."""
    step_unit: Unit | None = None
    """For what is rounded, the unit of the step."""


class SpecQuantity(Quantity):
    """Describes a `let` or an expression. Its label is the spec's own name for it, and is never translated."""

    def __init__(self, name: str, unit: Unit, traits: Traits) -> None:
        super().__init__("", unit, "", percent=traits.in_percent and not unit.factors)
        self.label, self.traits = name, traits


def traits_of(value: Value) -> Traits:
    """A list has the traits of its first item."""
    about, origin, unit = value.about, value.root.origin, value.unit
    if isinstance(value.magnitude, tuple) and not (
        isinstance(about, ListOf) and about.name and not isinstance(about.item, SpecQuantity)
    ):
        items = [traits_of(item) for item in value.items] or [Traits(raw_unit=unit)]
        is_bare, is_pinned = all(it.is_bare for it in items), all(it.is_pinned for it in items)
        return items[0]._replace(literal=None, factors=(), is_bare=is_bare, is_pinned=is_pinned)
    if isinstance(about, SpecQuantity):
        return about.traits if unit.factors else about.traits._replace(is_pinned=True)  # Its units have cancelled.
    if about.name or not isinstance(about.label, str):  # A plugin, an `in` or a heading has declared it.
        is_share = unit.is_percent or getattr(about, "percent", False)
        return Traits(in_percent=unit.is_percent, is_share=is_share, raw_unit=_PERCENT if is_share else unit)
    if is_conversion(value.root):
        return traits_of(origin.inputs[0])
    if isinstance(origin, Literal) and isinstance(value.magnitude, Fraction) and not unit.factors:
        has_a_spare_zero = origin.decimals > (exact_decimals(value.magnitude) or 0)
        return Traits(value.magnitude, has_a_spare_zero, True, factors=() if has_a_spare_zero else (value.magnitude,))
    return Traits(
        in_percent=unit.is_percent, is_share=unit.is_percent, is_pinned=not has_other_sizes(unit), raw_unit=unit
    )


def has_other_sizes(unit: Unit) -> bool:
    """Whether the same amount could be written as another number: minutes could, and wagons could not."""
    return any(base.dimension and not (base.counting or base.is_currency) for base, _power in unit.factors)


def in_unit_of_its_step(value: Value) -> Numeral | None:
    """A bare `let` keeps the unit of what it rounds, since programs read it so. People want that of the step."""
    unit = value.about.traits.step_unit if isinstance(value.about, SpecQuantity) else None
    factor = unit and type(value.magnitude) is Fraction and conversion(value.unit, unit)
    return Numeral(show(value.number * factor), unit) if unit and factor and factor != 1 else None


def is_a_clock(value: Value) -> bool:
    """Whether it is a time with no date, and so a number of hours."""
    return isinstance(value.about, Moment) and type(value.magnitude) is Fraction
