"""Warns of arithmetic that can be done, but most likely does not mean what its author thinks."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import Text, _
from specengine.engine.traits import Traits, has_other_sizes, traits_of
from specengine.maths.numbers import show_in_full
from specengine.maths.origins import Literal
from specengine.maths.quantities import NAMELESS, About, Choice, item_of
from specengine.maths.unit_names import minds_case
from specengine.maths.units import ONE, PI, BaseUnit, Unit
from specengine.maths.values import Value
from specengine.plugin.registry import Vocabulary
from specengine.spec.tables.cells import Cell
from specengine.spec.tables.word_cells import appearance, look_alike

_PRINTED = {text: text for text in ("0.06", "3.6", "24", "60", "100", "180", "365", "1000", "1440", "3600")}
_PRINTED |= {"16.7": "50/3", "57.3": "180", "9.8": "9.80665", "9.81": "9.80665"}  # π is left out of a degree here.
_TEXTBOOK_FACTORS = {
    Fraction(text) ** sign: Fraction(exact) ** sign for text, exact in _PRINTED.items() for sign in (1, -1)
}
"""Multipliers that textbooks print, each with the exact change of unit that it stands for."""
_MOST_UNITS_TRIED = 4
_STEEPEST = Fraction(1, 10)
"""A bare number beside ‰ is believed only below this."""
_LIKE_DECIMALS = (1, 2, 3, 4)


class Operand(NamedTuple):
    """`number` is given only where it is made of numbers with no unit."""

    unit: Unit
    traits: Traits
    place: Place
    number: Fraction | None = None

    @classmethod
    def of(cls, value: Value, place: Place) -> Operand:
        traits = traits_of(value)
        is_a_number = traits.is_bare and isinstance(value.magnitude, Fraction)
        return cls(value.unit, traits, place, value.number if is_a_number else None)


def about_matching(
    operands: Sequence[Operand], vocabulary: Vocabulary, are_added: bool = False
) -> Iterator[Diagnostic]:
    """Of amounts that are added or compared. A share added to a small number, as in `1.04 + p`, is usual."""
    if any(it.traits.is_share for it in operands):
        for operand in operands:
            if operand.number is not None and (abs(operand.number) >= 10 if are_added else abs(operand.number) > 1):
                yield _not_a_percentage(operand.number, operand.place)
    if ratio := next((it.unit for it in operands if it.unit.is_scaled_ratio), None):
        for operand in operands[are_added and operands[0].number == 1 :]:  # `1 + i` is usual.
            if operand.number is not None and abs(operand.number) >= _STEEPEST:
                yield _not_in(ratio, operand.number, operand.place)
    measured = [it for it in operands if it.unit.dimensions]
    for operand in operands if measured else ():
        lacks_a_count = has_other_sizes(operand.unit) and any(
            _counts(it.unit) - _counts(operand.unit) for it in measured
        )
        is_a_percentage = operand.traits.in_percent and not operand.unit.dimensions
        if is_a_percentage or (lacks_a_count and _has_a_measure(operand.unit)):
            other = next(it.unit for it in measured if it.unit != operand.unit)
            message = _(
                "`{unit}` is taken for `{other}` here",
                unit="%" if is_a_percentage else operand.unit,
                other=other,
            )
            hint = _("They measure different things. Multiply or divide by the count, or write the whole unit")
            yield _warning("doubtful-unit", message, operand.place, hint)
    yield from about_plugins_units([it.unit for it in operands], operands[-1].place, vocabulary)


def about_stating(value: Value, about: About, place: Place, vocabulary: Vocabulary) -> Iterator[Diagnostic]:
    """Of a value, as it was written, for a field that is so described."""
    if not (_is_a_share(about) or vocabulary.unrelated_units):
        return
    items = value.items if isinstance(value.magnitude, tuple) else [value]
    numbers = (Operand.of(item, place).number for item in items if _is_a_share(about))
    quantity: Any = item_of(about)
    # A number that the field refuses gets an error of its own.
    large = (it for it in numbers if it is not None and abs(it) > 1 and quantity.admits(it / about.unit.scale))
    yield from (_not_a_percentage(number, place) for number in itertools.islice(large, 1))
    yield from about_plugins_units([value.unit, about.unit], place, vocabulary)


def about_cells(cells: Iterable[Cell], about: About, vocabulary: Vocabulary) -> Iterator[Diagnostic]:
    """Of the first doubtful cell of a column."""
    for cell in cells if _is_a_share(about) or vocabulary.unrelated_units else ():
        for item in cell.content if isinstance(cell.content, tuple) else (cell,):
            if isinstance(item.content, Fraction):
                value = Value(item.content, item.unit or ONE, Literal(item.decimals), NAMELESS)
                if found := list(about_stating(value, about, item.place, vocabulary)):
                    yield from found
                    return


def about_bare_word(word: Value, other: Value, place: Place) -> Iterator[Diagnostic]:
    """An unknown name that is compared with a column of labels would otherwise just match nothing."""
    labels = other.magnitude if isinstance(other.magnitude, tuple) and isinstance(word.magnitude, str) else ()
    if labels and word.magnitude not in labels and not isinstance(word.about, Choice):
        message = _("`{name}` names nothing, so it is read as a label, which no row has", name=word.text)
        hint = _("Put a label in quotes. A column needs its table's name before it")
        yield _warning("doubtful-labels", message, place, hint)


def about_labels(labels: Iterable[tuple[object, Place]]) -> Iterator[Diagnostic]:
    """Of labels that are listed together or compared."""
    first: dict[str, str] = {}
    for label, place in labels:
        if isinstance(label, str) and (other := first.setdefault(appearance(label), label)) != label:
            yield look_alike(label, other, place)


def about_plugins_units(units: Sequence[Unit], place: Place, vocabulary: Vocabulary) -> Iterator[Diagnostic]:
    """Two plugins may each call a dimension `force`, and measure it from a different unit. Raises SpecError if so."""
    if not vocabulary.unrelated_units:
        return
    bases = {root for unit in units for base, _power in unit.factors for root in base.roots}
    for first, second in (pair for pair in vocabulary.unrelated_units if pair[0] in bases and pair[1] in bases):
        hint = _("Their plugins share only the name of the dimension. Write each plugin's fields in its own units")
        if first.scale == second.scale:
            message = _("Nothing says how `{first}` converts to `{second}`", first=first.name, second=second.name)
            raise SpecError("wrong-dimension", message, place, hint)
        factor = first.scale / second.scale
        message = _("1 {first} is taken for {factor} {second}", first=first.name, factor=factor, second=second.name)
        yield _warning("doubtful-unit", message, place, hint)


def about_rounding(name: str, rounded: Operand, step: Operand | None, place: Place) -> Iterator[Diagnostic]:
    if step is None and not rounded.traits.is_pinned and rounded.unit.factors:
        message = _(
            "This is rounded to a multiple of 1 {unit}, only because of how its inputs are written", unit=rounded.unit
        )
        counts = Unit((base, 1) for base in _counts(rounded.unit))
        unit = counts if counts.factors and counts.dimensions == rounded.unit.dimensions else rounded.unit
        example = f"{name}(…, 1 {unit.spelt(plural=False)})"
        yield _warning(
            "doubtful-step", message, place, _("Give the step with its unit, as in `{example}`", example=example)
        )
    elif step is None and rounded.traits.is_share and not rounded.traits.in_percent:
        message = _("This share is rounded to a multiple of 100 %")
        yield _warning(
            "doubtful-step",
            message,
            place,
            _("Give the step with its unit, as in `{example}`", example=f"{name}(…, 1 %)"),
        )
    elif step is not None and step.number and rounded.unit.is_scaled_ratio and step.number >= _STEEPEST:
        yield _not_in(rounded.unit, step.number, step.place)._replace(code="doubtful-step")
    elif step is None or step.number is None or step.traits.has_a_spare_zero:
        return
    elif rounded.traits.in_percent or (rounded.traits.is_share and Fraction(1, 10) <= step.number < 1):
        yield _not_a_percentage(step.number, step.place)._replace(code="doubtful-step")
    elif name == "round" and step.traits.literal in _LIKE_DECIMALS:  # A spreadsheet's ROUND(x, 2) counts decimals.
        digits = str(step.number)
        message = _("This rounds to a multiple of {step}, and not to so many decimals", step=digits)
        hint = _(
            "Write `{decimals}` for decimals, or `{multiple}` for a multiple",
            decimals=f"0.{'1':0>{digits}}",
            multiple=f"{digits}.0",
        )
        yield _warning("doubtful-step", message, step.place, hint)


def about_raised_name(name: str, stem: str, place: Place) -> Diagnostic:
    message = _("`{name}` means this value, and not a power of `{stem}`", name=name, stem=stem)
    return _warning("doubtful-name", message, place, _("Give it a name with no superscript"))


def about_factors(product: Traits, place: Place, bases: Sequence[BaseUnit]) -> Diagnostic | None:
    """Textbooks write `0.06 * l / v` for minutes, because they do not carry units. Here they are carried."""
    suspects = [it for it in product.factors if it in _TEXTBOOK_FACTORS]
    changes = _changes_of_unit(product.raw_unit, bases) - {1} if suspects else set()
    if not any(
        it in changes
        for it in (math.prod(map(_TEXTBOOK_FACTORS.__getitem__, suspects)), *map(_TEXTBOOK_FACTORS.get, suspects))
    ):
        return None
    factor = next((it for it in suspects if _TEXTBOOK_FACTORS[it] in changes), suspects[0])
    shown = show_in_full(factor if show_in_full(factor) in _PRINTED else 1 / factor)
    message = _("{factor} looks like a change of unit, but units are converted without it", factor=Fraction(shown))
    hint = _(
        "Remove it. If it is a coefficient of its own, give it a unit or write `{exact}`",
        exact=shown + ("0" if "." in shown else ".0"),
    )
    return _warning("doubtful-factor", message, place, hint)


def _changes_of_unit(unit: Unit, bases: Sequence[BaseUnit]) -> set[Fraction]:
    """What a number in this unit is multiplied by, to be in any other that measures the same."""

    def scales(base: BaseUnit) -> list[Fraction]:
        # A length in metres is multiplied by 100 for many reasons, and seldom to get centimetres.
        like = (it for it in bases if it.dimension == base.dimension and (minds_case(base) or not minds_case(it)))
        return [size(base), *map(size, like)] + [Fraction(1)] * (not base.dimensions)

    def size(base: BaseUnit) -> Fraction:
        return base.scale / PI**base.pi_power

    ways = [{Fraction((size(base) / scale) ** power) for scale in scales(base)} for base, power in unit.factors]
    return {math.prod(way, start=Fraction(1)) for way in itertools.product(*ways[:_MOST_UNITS_TRIED])}


def _is_a_share(about: About) -> bool:
    return about.unit.is_percent or getattr(item_of(about), "percent", False)


def _counts(unit: Unit) -> set[BaseUnit]:
    return {base for base, power in unit.factors if base.counting and power > 0}


def _has_a_measure(unit: Unit) -> bool:
    """`30 1/day` may stand for trains a day, but `1 h` does not stand for a wagon-hour."""
    return any(power > 0 and not base.counting for base, power in unit.factors)


def _not_a_percentage(number: Fraction, place: Place) -> Diagnostic:
    message = _("With no `%`, {number} means {percent} %", number=number, percent=100 * number)
    return _warning(
        "doubtful-percent",
        message,
        place,
        _("Write `{number} %` or `{percent} %`", number=number, percent=100 * number),
    )


def _not_in(ratio: Unit, number: Fraction, place: Place) -> Diagnostic:
    message = _("With no unit, {number} means {amount} {unit}", number=number, amount=number / ratio.scale, unit=ratio)
    return _warning("doubtful-unit", message, place, _("Write it as in `12 {unit}`", unit=ratio))


def _warning(code: str, message: Text, place: Place, hint: Text) -> Diagnostic:
    return Diagnostic("warning", code, message, place, hint)
