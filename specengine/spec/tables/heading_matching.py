"""Tells which declared column a heading means."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from specengine.base.diagnostics import Place, SpecError, nearest
from specengine.maths.unit_names import GENERAL, UnitNames
from specengine.maths.units import Unit, conversion, in_currency
from specengine.spec.tables.cells import Column

LONGEST_HEADING = 200
_SHAPES = str.maketrans("авекмнорстухіёї", "abekmhopctyxiei", " _-‐‑–.:*'’ʼ`\"#")
_SUFFIXES = (r"(.+?) ?[(\[](.*)[)\]][.:]?", r"(.+), ?(.+)")
_COUNT_WORDS = frozenset({"", "-", "шт", "штук", "ед", "од", "pcs", "раз", "разів"})
DATE_PATTERN = re.compile(r"(?:(?:[dmyhsдмгрчсx]{1,4}|хв|год)(?:[-./: ]+|$)){2,}", re.IGNORECASE)


def shape(heading: str) -> str:
    """What is left of a heading when spellings that people take for the same are made the same."""
    return heading.casefold().translate(_SHAPES)


class Heading(NamedTuple):
    """A column found in a table: where, under what words, and in what unit."""

    column: Column
    position: int
    text: str
    place: Place
    unit: Unit | None = None
    month_first: bool | None = None
    """The order of a moment column's dates, where the heading gives it: `time (mm/dd/yyyy)`."""
    date_position: int | None = None
    """Where a moment's date stands, if it has a column of its own."""
    parts: tuple[tuple[int, Fraction], ...] = ()
    """Where an amount is split, as into hours and minutes: each part's position, and its size in `unit`."""


class Vocabulary:
    """The headings that the wanted columns go by."""

    renamed: frozenset[str] = frozenset()
    """The columns whose headings the spec gives."""

    def __init__(self, columns: Sequence[Column], units: UnitNames) -> None:
        self.columns, self.units = columns, units
        self._units_read: dict[str, Unit | None] = {}
        self._by_spelling = {alias: column for column in columns for alias in column.aliases}
        self._by_spelling |= {column.name: column for column in columns}
        self._by_shape = {shape(spelling): column for spelling, column in self._by_spelling.items()}
        self._by_shape |= {shape(column.name): column for column in columns}

    def find(self, heading: str) -> tuple[Column, str] | None:
        """The column that a heading names, and what follows the name: usually a unit."""
        if not heading or len(heading) > LONGEST_HEADING:
            return None
        for name, suffix in self.readings(heading):
            column = self._named(name)
            if column and (not suffix or column.kind in ("number", "moment") or is_flag_legend(column, suffix)):
                return column, suffix
        return None

    def is_displaced(self, heading: str) -> bool:
        """Whether a heading would name a column, had the spec not given that column another."""
        return False

    def is_torn_off(self, cell: str) -> bool:
        """Whether a cell of a header that was split at commas may be the unit of the heading before it."""
        return self.is_unit(cell) and not self.find(cell.strip())

    def suits(self, column: Column, suffix: str) -> bool:
        """Whether what follows a column's name makes sense there."""
        return column.kind == "flag" or self.is_unit(suffix, column) or bool(DATE_PATTERN.fullmatch(suffix))

    def would_change(self, column: Column, unit: Unit) -> bool:
        """Whether a column's numbers would mean something else in this unit than they do with none stated."""
        return column.unit is not None and conversion(unit, column.unit) not in (None, 1)

    def resembled(self, heading: str, among: Sequence[Column]) -> str | None:
        """The heading of one of these columns that an unknown one may have been meant for."""
        heading = heading[:LONGEST_HEADING]
        known = [spelling for column in among for spelling in (column.name, *column.aliases)]
        for name, _suffix in self.readings(heading):
            if close := nearest(name, known):
                return close
        words = {shape(word) for word in re.split(r"[\W_]+", heading) if len(word) > 3}
        return next((spelling for spelling in known if shape(spelling) in words), None)

    def unit(self, text: str) -> Unit | None:
        """Read a unit as headings spell it: `ваг / сут`, `в мин.`; `шт.` is no unit at all."""
        if text not in self._units_read:
            self._units_read[text] = self._unit(text)
        return self._units_read[text]

    def _unit(self, text: str) -> Unit | None:
        text = re.sub(r"^(?:in|в|у) ", "", text.strip(" ()[]") if text[:1] in "([" else text.strip())
        if text.rstrip(".").casefold() in _COUNT_WORDS:
            return None
        return self.units.read(re.sub(r" ?([/*·-]) ?| (?:per|в|на|за) ", lambda sign: sign[1] or "/", text))

    def is_unit(self, text: str, column: Column | None = None) -> bool:
        """`N`, `L` and `осей` are often headings themselves, so they count only for a column that takes them."""
        try:
            unit = self.unit(text)
        except SpecError:
            return False
        if unit is None or not any(base in GENERAL for base, _power in unit.factors):
            return True
        wanted = (it.unit for it in ([column] if column else self.columns) if it.unit and it.unit.factors)
        return any(conversion(unit, in_currency(it, unit.currency)) for it in wanted)

    def readings(self, heading: str) -> Iterator[tuple[str, str]]:
        """The ways to take a heading as a name and what follows it."""
        yield heading, ""
        yield from suffixed(heading)
        parts = re.fullmatch(r"(.+?)(?: in| в)?[ _]([^ _]+)", heading)
        if parts and self.is_unit(parts[2], self._named(parts[1])):
            yield parts[1], parts[2]

    def _named(self, name: str) -> Column | None:
        return self._by_spelling.get(name) or self._by_shape.get(shape(name) or name)


def suffixed(heading: str) -> Iterator[tuple[str, str]]:
    """A heading's name and what stands after it in brackets or after a comma."""
    for pattern in _SUFFIXES:
        if parts := re.fullmatch(pattern, heading):
            yield parts[1].rstrip(", "), parts[2].strip()


def is_flag_legend(column: Column, suffix: str) -> bool:
    return column.kind == "flag" and suffix.casefold().replace(" ", "") in ("yes/no", "да/нет", "так/ні")


def month_first_in(pattern: str) -> bool | None:
    order = re.search(r"(?<![\w./-])(?:([mм]+)[-./][dд]+|[dд]+[-./][mм]+)[-./]", pattern.casefold())
    return bool(order[1]) if order else None
