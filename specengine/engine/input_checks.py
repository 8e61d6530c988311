"""Checks a value against the type and range that its plugin declares, and converts it to the declared unit."""

from __future__ import annotations

from datetime import datetime
from fractions import Fraction
from functools import lru_cache

from specengine.base.diagnostics import Place, SpecError, suggestion
from specengine.base.messages import Message, _
from specengine.engine.traits import SpecQuantity, traits_of
from specengine.maths.conversions import wrong_dimension
from specengine.maths.formula import convert
from specengine.maths.numbers import round_half_up, show_in_full
from specengine.maths.origins import Literal, Written
from specengine.maths.quantities import About, Choice, Flag, Label, ListOf, Moment, Quantity, item_of
from specengine.maths.unit_names import built_in_twin
from specengine.maths.units import ONE, Unit, conversion, from_no_unit, in_currency
from specengine.maths.values import Lack, Magnitude, NotComputedError, Value, listed
from specengine.plugin.kinds import Member
from specengine.plugin.member_words import choice_in
from specengine.spec.tables.cells import Cell
from specengine.spec.tables.dates import DateReader
from specengine.spec.tables.number_cells import clock_hours

_SURE_DECIMALS = 12
_BOUNDS = {">=": _("at least {bound}"), ">": _("above {bound}"), "<=": _("at most {bound}"), "<": _("below {bound}")}


class OutOfRangeError(NotComputedError):
    """This very value is outside its declared range. What rests on it lacks a value too, and needs no warning."""


def require_in_range(value: Value) -> Value:
    magnitude, _unit, _origin, about, _path, _written, _exact = value._state  # This runs for every result.
    about = about.item if type(about) is ListOf else about
    if isinstance(about, Quantity) and about.bounds:
        for number in (magnitude,) if type(magnitude) is Fraction else _numbers_in(magnitude):
            if not about.is_within_bounds(number if value.exact else round_half_up(number, _SURE_DECIMALS)):
                found = Value(number, value.unit, value.origin, Quantity("", ONE, ""))
                bounds = range_of(about)[about.whole :]
                why = _("`{path}` comes to {value}, and must be {range}", path=value.path, value=found, range=bounds)
                raise OutOfRangeError(Lack(reason=why, out_of_range=True))
    return value


def _numbers_in(magnitude: Magnitude) -> list[Fraction]:
    if isinstance(magnitude, tuple):
        return [number for item in magnitude for number in _numbers_in(item)]
    return [magnitude] if isinstance(magnitude, Fraction) else []


def fit(value: Value, about: About, name: str, place: Place) -> Value:
    try:
        return _fitted(value, about, name)
    except SpecError as error:
        raise error.at(place) from None


def bare_zero_as(value: Value, about: About) -> Value:
    """A `0` that is written with no unit takes the one that is wanted. Anything else stays as it is."""
    is_bare_zero = type(value.origin) is Literal and value.magnitude == Fraction(0) and not value.unit.factors
    return Value(Fraction(0), about.unit, value.origin, about) if is_bare_zero else value


def as_option(value: Value, about: About, language: str) -> Value:
    """A Russian or Ukrainian word for one of the choices, as that choice. Anything else stays as it is."""
    choice = None if language == "en" else choice_in(about)
    if choice and isinstance(value.magnitude, tuple):
        items = [as_option(item, choice, language) for item in value.items]
        return value if all(new is old for new, old in zip(items, value.items, strict=True)) else listed(items, about)
    if choice and isinstance(value.magnitude, str) and (option := choice.option(value.text, language)) != value.text:
        return Value(option, ONE, Literal(), choice, None, value.root.written)
    return value


def cell_value(cell: Cell, member: Member, path: str, in_file: bool) -> Value:
    """A cell as a named value. In a file, a column that names no unit has the documented one."""
    about = member.about
    content = cell.content
    if type(content) is Fraction and isinstance(about, Quantity):
        is_assumed = _is_unit_assumed(cell.unit, about.unit, in_file)
        if is_assumed is not None and about.admits(content):
            written = Written(cell.place, None, not member.is_field, is_assumed)
            return Value(content, about.unit, Literal(cell.decimals), about, path, written)
    value, is_assumed = _read_cell(cell, about, in_file)
    return fit(value, about, member.name, cell.place).named(
        about, path, Written(cell.place, None, not member.is_field, is_assumed)
    )


@lru_cache(maxsize=256)
def _is_unit_assumed(given: Unit | None, wanted: Unit, in_file: bool) -> bool | None:
    """None where a number in this unit is not simply taken as it is."""
    if wanted.has_money:
        return None
    factor = from_no_unit(wanted) if given is None else conversion(given, wanted)
    if factor is None and given is None and in_file:
        return True
    return False if factor == 1 else None


def _read_cell(cell: Cell, about: About, in_file: bool) -> tuple[Value, bool]:
    content, unit = cell.content, cell.unit
    if isinstance(content, tuple):
        item = item_of(about)
        parts = [_read_cell(part, item, in_file) for part in content]
        fitted = (fit(value, item, "", part.place) for (value, _assumed), part in zip(parts, content, strict=True))
        items = [value.named(item, None, Written(part.place)) for value, part in zip(fitted, content, strict=True)]
        return listed(items, about), any(is_assumed for _value, is_assumed in parts)
    is_assumed = False
    if unit is None and isinstance(content, Fraction):
        is_assumed = (
            from_no_unit(about.unit) is None and not about.unit.has_money and (in_file or isinstance(about, Moment))
        )
        unit = about.unit if is_assumed else ONE
    return Value(content, unit or ONE, Literal(cell.decimals), about), is_assumed


def _fitted(value: Value, about: About, name: str) -> Value:
    magnitude = value.magnitude
    if isinstance(about, Choice) and about.or_list and isinstance(magnitude, tuple):
        about = about.or_list
    if isinstance(about, ListOf):
        if not isinstance(magnitude, tuple):
            raise _wrong_type(value, _("a list"), _("Put the items in square brackets: `[1, 2, 3]`"))
        items = value.items
        fitted = [_fitted_item(item, about.item, name) for item in items]
        return value if all(new is old for new, old in zip(fitted, items, strict=True)) else listed(fitted, about)
    if isinstance(about, Moment) and isinstance(magnitude, str):
        return _date(value, about)
    if isinstance(about, Quantity) or (isinstance(about, Moment) and not isinstance(magnitude, datetime)):
        return _number(value, about, name)
    if isinstance(about, Flag) and not isinstance(magnitude, bool):
        raise _wrong_type(value, _("yes or no"), _("Write `yes` or `no`"))
    if isinstance(about, Label | Choice) and not isinstance(magnitude, str):
        raise _wrong_type(value, _("text"), _('Text goes in double quotes: `"like this"`'))
    if isinstance(about, Choice) and magnitude not in about.options:
        message = _("`{word}` is not one of the choices for `{name}`", word=magnitude, name=name)
        raise SpecError("unknown-choice", message, hint=suggestion(str(magnitude), about.options))
    return value


def _fitted_item(item: Value, about: About, name: str) -> Value:
    try:
        return _fitted(item, about, name)
    except SpecError as error:
        raise error.at(item.place) from None


def _date(value: Value, about: Moment) -> Value:
    if (hours := clock_hours(value.text)) is not None:
        return Value(hours, about.unit, Literal(), about, None, value.root.written)
    moment = DateReader(None, is_declared=False).read(value.text)
    if moment is None:
        hint = _("Write, for example, `{example}`", example='"2025-05-01 14:30"')
        raise _wrong_type(value, _("a date and time"), hint)
    return Value(moment, ONE, Literal(), about, None, value.root.written)


def _number(value: Value, about: About, name: str) -> Value:
    if not isinstance(value.magnitude, Fraction):
        raise _wrong_type(value, _("a number"), _("Write a number and its unit, without quotes"))
    unit = in_currency(about.unit, value.unit.currency)
    if value.unit is not unit:
        value = respelt(value, about)
        factor = conversion(value.unit, unit)
        if factor is None or lacks_its_ratio(value, unit):
            raise wrong_dimension(value.unit, unit)
        if factor == 1 and type(value.origin) is Literal and value.path is None:
            value = Value(value.magnitude, unit, value.origin, about, None, value.written)
        else:
            value = convert(value, unit)
    if isinstance(about, Quantity) and not about.admits(value.number):
        raise _out_of_range(value, about, name)
    return value


def lacks_its_ratio(value: Value, unit: Unit) -> bool:
    """A height over a length converts to ‰, but a 12 that is simply written is not 12 000 ‰."""
    if value.unit.factors or not unit.is_scaled_ratio or value.magnitude == 0:
        return False
    return (type(value.origin) is Literal and value.path is None) or traits_of(value).is_bare


def _in_built_in_units(value: Value, wanted: Unit) -> Value:
    """A written `5 kN` suits a field in the built-in kN, even where another plugin has taken that spelling."""
    if type(value.root.origin) is not Literal or not (value.path is None or isinstance(value.about, SpecQuantity)):
        return value
    if conversion(value.unit, wanted) is not None:
        return value
    unit = Unit((built_in_twin(base) or base, power) for base, power in value.unit.factors)
    if conversion(unit, wanted) is None:
        return value
    return Value(value.magnitude, unit, value.root.origin, value.about, None, value.root.written)


def respelt(value: Value, about: About) -> Value:
    """`30 s/cut` as `30 s`, where the quantity is in `min` and also in `min/cut`."""
    if isinstance(value.magnitude, Fraction):
        value = _in_built_in_units(value, in_currency(about.unit, value.unit.currency))
    if not isinstance(about, Quantity) or not about.also_in or not isinstance(value.magnitude, Fraction):
        return value
    if conversion(value.unit, in_currency(about.unit, value.unit.currency)) is not None:
        return value
    for other in about.also_in:
        if conversion(value.unit, in_currency(other, value.unit.currency)) is not None:
            twin = value if value.path is None else value.named(value.about, None)
            unit = value.unit * about.unit / other
            return Value(twin.magnitude, unit, twin.origin, twin.about, None, twin.written, exact=twin.exact)
    return value


def _out_of_range(value: Value, about: Quantity, name: str) -> SpecError:
    hint = _("Correct the value, or check its unit")
    if about.percent and value.number > 1 and about.admits(value.number / 100):
        hint = _("A share is a fraction of 1. For a percentage write `{number} %`", number=show_in_full(value.number))
    found = Value(
        value.magnitude, value.unit, Literal() if value.kind == "input" else value.origin, Quantity("", ONE, "")
    )
    what = f"`{name}`" if name else about.label
    return SpecError(
        "out-of-range",
        _("{what} must be {range}, and is {value}", what=what, range=range_of(about), value=found),
        hint=hint,
    )


def range_of(about: Quantity) -> list[Message]:
    """A quantity's bounds, in words."""
    bounds = (_BOUNDS[sign]._replace(arguments=(("bound", bound),)) for sign, bound in about.bounds.items())
    return [*[_("a whole number")] * about.whole, *bounds]


def _wrong_type(value: Value, wanted: Message, hint: Message) -> SpecError:
    return SpecError(
        "wrong-type", _("This should be {wanted}, and is `{value}`", wanted=wanted, value=value), hint=hint
    )
