"""Tells which declared column each heading of a table means."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from specengine.base.diagnostics import Diagnostic, Place, Related, SpecError, nearest
from specengine.base.messages import _
from specengine.maths.unit_names import GENERAL, UnitNames
from specengine.maths.units import Unit, conversion, in_currency
from specengine.spec.tables.cells import Column
from specengine.spec.tables.raw_rows import Layout, Row, excerpt
from specengine.spec.tables.table_diagnostics import Problems

_LONGEST_HEADING = 200
_SHAPES = str.maketrans("авекмнорстухіёї", "abekmhopctyxiei", " _-‐‑–.:*'’ʼ`\"#")
_SUFFIXES = (r"(.+?) ?[(\[](.*)[)\]][.:]?", r"(.+), ?(.+)")
_COUNT_WORDS = frozenset({"", "-", "шт", "штук", "ед", "од", "pcs", "раз", "разів"})
_DATE_PATTERN = re.compile(r"(?:(?:[dmyhsдмгрчсx]{1,4}|хв|год)(?:[-./: ]+|$)){2,}", re.IGNORECASE)


def shape(heading: str) -> str:
    """What is left of a heading when spellings that people take for the same are made the same."""
    return heading.casefold().translate(_SHAPES)


_DATE_HEADINGS = frozenset(map(shape, ("date", "дата")))
_UNIT_HEADINGS = tuple(map(shape, ("unit", "ед. изм", "единиц", "од. вим", "одиниц", "currency", "валюта")))
_DAY_HEADINGS = tuple(map(shape, ("date", "дата", "day", "день", "сутки", "доба")))
_TIME_HEADINGS = frozenset(map(shape, ("time", "время", "час")))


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

    def __init__(self, columns: Sequence[Column], units: UnitNames) -> None:
        self.columns, self.units = columns, units
        self._units_read: dict[str, Unit | None] = {}
        self._by_spelling = {alias: column for column in columns for alias in column.aliases}
        self._by_spelling |= {column.name: column for column in columns}
        self._by_shape = {shape(spelling): column for spelling, column in self._by_spelling.items()}
        self._by_shape |= {shape(column.name): column for column in columns}

    def find(self, heading: str) -> tuple[Column, str] | None:
        """The column that a heading names, and what follows the name: usually a unit."""
        if not heading or len(heading) > _LONGEST_HEADING:
            return None
        for name, suffix in self._readings(heading):
            column = self._named(name)
            if column and (not suffix or column.kind in ("number", "moment") or _is_flag_legend(column, suffix)):
                return column, suffix
        return None

    def suits(self, column: Column, suffix: str) -> bool:
        """Whether what follows a column's name makes sense there."""
        return column.kind == "flag" or self.is_unit(suffix, column) or bool(_DATE_PATTERN.fullmatch(suffix))

    def resembled(self, heading: str, among: Sequence[Column]) -> str | None:
        """The heading of one of these columns that an unknown one may have been meant for."""
        heading = heading[:_LONGEST_HEADING]
        known = [spelling for column in among for spelling in (column.name, *column.aliases)]
        for name, _suffix in self._readings(heading):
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

    def _readings(self, heading: str) -> Iterator[tuple[str, str]]:
        yield heading, ""
        for pattern in _SUFFIXES:
            if parts := re.fullmatch(pattern, heading):
                yield parts[1].rstrip(", "), parts[2].strip()
        parts = re.fullmatch(r"(.+?)(?: in| в)?[ _]([^ _]+)", heading)
        if parts and self.is_unit(parts[2], self._named(parts[1])):
            yield parts[1], parts[2]

    def _named(self, name: str) -> Column | None:
        return self._by_spelling.get(name) or self._by_shape.get(shape(name) or name)


def _is_flag_legend(column: Column, suffix: str) -> bool:
    return column.kind == "flag" and suffix.casefold().replace(" ", "") in ("yes/no", "да/нет", "так/ні")


def _month_first(pattern: str) -> bool | None:
    order = re.search(r"(?<![\w./-])(?:([mм]+)[-./][dд]+|[dд]+[-./][mм]+)[-./]", pattern.casefold())
    return bool(order[1]) if order else None


class HeaderReader:
    """Matches one header row to the wanted columns, and reports what does not match."""

    def __init__(self, layout: Layout, row: Row, vocabulary: Vocabulary, problems: Problems) -> None:
        self._layout, self._row, self._vocabulary = layout, row, vocabulary
        self._problems = problems
        self._texts = layout.texts(row)
        self._found: dict[str, Heading] = {}

    def read(self, first: tuple[Column, int] | None) -> list[Heading]:
        """`first` is the column that stands at a given position whatever its heading says."""
        unknown, doubtful = [], []
        date_position, time_position = self._split_moment()
        for position, text in enumerate(self._texts):
            place, found = self._layout.cell_place(self._row, position), self._vocabulary.find(text)
            if first and position == first[1]:
                self._add_first(Heading(first[0], position, text or first[0].name, place), found)
            elif position == time_position and date_position is not None:
                moment = next(column for column in self._vocabulary.columns if column.kind == "moment")
                order = _month_first(self._texts[date_position])
                self._add(Heading(moment, position, text, place, None, order, date_position))
            elif position == date_position:
                continue
            elif found and self._vocabulary.suits(*found):
                self._add(self._with_suffix(Heading(found[0], position, text, place), found[1]))
            elif found:
                doubtful.append((Heading(found[0], position, text, place), found[1]))
            elif self._is_torn_unit(position):
                message = _("The comma before the unit `{unit}` splits its heading in two", unit=text)
                self._problems.add(
                    "error", "unknown-column", message, place, _("Put the unit in brackets: `length (m)`")
                )
            elif text:
                unknown.append((text, place))
        for heading, suffix in doubtful:
            if heading.column.name in self._found:  # `wagons (empty)` beside `wagons` is another column.
                unknown.append((heading.text, heading.place))
            else:
                self._add(self._with_suffix(heading, suffix))
        if not any(map(self._vocabulary.find, self._texts)) and any(
            re.fullmatch("[0-9][0-9 .,:/-]*", text) for text, _place in unknown
        ):
            names = [column.name for column in self._vocabulary.columns]
            raise SpecError(
                "missing-column",
                _("The table seems to have no header"),
                self._layout.row_place(self._row),
                _("Start with a header: {names}", names=names),
            )
        for text, place in unknown:
            self._report_unknown(text, place)
        self._report_missing()
        return sorted(self._found.values(), key=lambda heading: heading.position)

    def _is_torn_unit(self, position: int) -> bool:
        """Under `length, m` without quotes, `570,5` would be read as 570."""
        text = self._texts[position]
        return (
            self._layout.separator == ","
            and text != ""
            and any(
                one.column.kind == "number" and one.unit is None and self._vocabulary.is_unit(text, one.column)
                for one in self._found.values()
                if one.position == position - 1
            )
        )

    def _add_first(self, heading: Heading, named: tuple[Column, str] | None) -> None:
        self._add(heading)
        others = filter(None, map(self._vocabulary.find, self._texts[heading.position + 1 :]))
        if named and all(column is not named[0] for column, _suffix in others):
            message = _("The first column gives the names, so it was not read as `{name}`", name=named[0].name)
            self._problems.add(
                "warning", "unknown-column", message, heading.place, _("Put a column of names before it")
            )

    def _split_moment(self) -> tuple[int | None, int | None]:
        """The positions of a date column and a time column that together give the table's only moment."""
        moments = [column for column in self._vocabulary.columns if column.kind == "moment"]
        dates, times = [], []
        for position, text in enumerate(self._texts):
            found = self._vocabulary.find(text)
            if found and found[0].kind != "moment":
                continue
            if shape(text.partition(" ")[0]) in _DATE_HEADINGS:
                dates.append(position)
            elif found or shape(text) in _TIME_HEADINGS:
                times.append(position)
        return (dates[0], times[0]) if len(moments) == len(dates) == len(times) == 1 else (None, None)

    def _with_suffix(self, heading: Heading, suffix: str) -> Heading:
        if heading.column.kind == "flag":
            return heading
        if heading.column.kind == "moment" and _DATE_PATTERN.fullmatch(suffix):
            return heading._replace(month_first=_month_first(suffix))
        try:
            return heading._replace(unit=self._vocabulary.unit(suffix))
        except SpecError as error:
            self._problems.extend([error.at(heading.place).diagnostic])
            return heading

    def _add(self, heading: Heading) -> None:
        earlier = self._found.setdefault(heading.column.name, heading)
        if earlier is not heading:
            message = _("The table has the column `{name}` twice", name=heading.column.name)
            related = Related(earlier.place, _("The first is here"))
            hint = _("Remove or rename one of them")
            self._problems.extend([Diagnostic("error", "duplicate-column", message, heading.place, hint, (related,))])

    def _report_unknown(self, text: str, place: Place) -> None:
        absent = [column for column in self._vocabulary.columns if column.name not in self._found]
        meant = self._vocabulary.resembled(text, absent)
        hint = _("Did you mean `{name}`?", name=meant) if meant else None
        if hint is None and absent:
            hint = _("Columns that the table may also have: {names}", names=[column.name for column in absent])
        if self._layout.is_inline:
            message = _("Unknown column `{name}`", name=excerpt(text))
            self._problems.add("error", "unknown-column", message, place, hint or _("Remove it, or make it a comment"))
            return
        is_of_units = shape(text).startswith(_UNIT_HEADINGS)
        if is_of_units:
            hint = _("A unit goes in its column's heading, as in `length, m`, or after each number")
        is_of_days = shape(text).startswith(_DAY_HEADINGS) and any(
            one.column.kind == "moment" and one.date_position is None for one in self._found.values()
        )
        message = _("The column `{name}` is unknown, and was not read", name=excerpt(text))
        self._problems.add(
            "warning" if meant or is_of_units or is_of_days else "note", "unknown-column", message, place, hint
        )

    def _report_missing(self) -> None:
        for column in self._vocabulary.columns:
            if column.required and column.name not in self._found:
                self._problems.add(
                    "error",
                    "missing-column",
                    _("The table has no column `{name}`", name=column.name),
                    self._layout.row_place(self._row),
                    _("Add it under one of these headings: {names}", names=[column.name, *column.aliases]),
                )
