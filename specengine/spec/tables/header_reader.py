"""Matches a header to the wanted columns, and reports what does not match."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from specengine.base.diagnostics import Diagnostic, Place, Related, SpecError
from specengine.base.messages import _
from specengine.maths.units import conversion
from specengine.spec.tables.cells import Column
from specengine.spec.tables.heading_matching import (
    DATE_PATTERN,
    LONGEST_HEADING,
    Heading,
    Vocabulary,
    month_first_in,
    shape,
    suffixed,
)
from specengine.spec.tables.raw_rows import Layout, Row, excerpt
from specengine.spec.tables.table_diagnostics import Problems

_DATE_HEADINGS = frozenset(map(shape, ("date", "дата")))
_UNIT_HEADINGS = tuple(map(shape, ("unit", "ед. изм", "единиц", "од. вим", "одиниц", "currency", "валюта")))
_DAY_HEADINGS = tuple(map(shape, ("date", "дата", "day", "день", "сутки", "доба")))
_TIME_HEADINGS = frozenset(map(shape, ("time", "время", "час")))


def is_of_dates(heading: str) -> bool:
    return shape(heading.partition(" ")[0]) in _DATE_HEADINGS


class HeaderReader:
    def __init__(self, layout: Layout, row: Row, texts: list[str], vocabulary: Vocabulary, problems: Problems) -> None:
        self._layout, self._row, self._vocabulary = layout, row, vocabulary
        self._problems = problems
        self._texts = texts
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
                order = month_first_in(self._texts[date_position])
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
        self._report_missing([text for text, _place in unknown])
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
        is_renamed = any(column.name in self._vocabulary.renamed for column in moments)
        dates, times = [], []
        for position, text in enumerate(self._texts):
            found = self._vocabulary.find(text)
            if found and found[0].kind != "moment":
                continue
            if is_of_dates(text) and not (found and is_renamed):
                dates.append(position)
            elif found or (shape(text) in _TIME_HEADINGS and not is_renamed):
                times.append(position)
        return (dates[0], times[0]) if len(moments) == len(dates) == len(times) == 1 else (None, None)

    def _with_suffix(self, heading: Heading, suffix: str) -> Heading:
        if heading.column.kind == "flag":
            return heading
        if heading.column.kind == "moment" and DATE_PATTERN.fullmatch(suffix):
            return heading._replace(month_first=month_first_in(suffix))
        try:
            return heading._replace(unit=self._vocabulary.unit(suffix))
        except SpecError as error:
            self._problems.extend([error.at(heading.place).diagnostic])
            return heading

    def _add(self, heading: Heading) -> None:
        earlier = self._found.setdefault(heading.column.name, heading)
        if earlier is not heading:
            self._problems.extend([column_twice(heading.column.name, heading, earlier)])

    def _report_unknown(self, text: str, place: Place) -> None:
        absent = [column for column in self._vocabulary.columns if column.name not in self._found]
        meant = self._vocabulary.resembled(text, absent)
        hint = _("Did you mean `{name}`?", name=meant) if meant else None
        if hint is None and absent:
            hint = _("Columns that the table may also have: {names}", names=[column.name for column in absent])
        if self._layout.is_inline and not self._vocabulary.is_displaced(text):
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

    def _report_missing(self, unread: Sequence[str]) -> None:
        for column in self._vocabulary.columns:
            if column.required and column.name not in self._found and column.name not in self._vocabulary.renamed:
                likeliest = max(unread, key=partial(self._likeness, column), default="…")
                self._problems.add(
                    "error",
                    "missing-column",
                    _("The table has no column `{name}`", name=column.name),
                    self._layout.row_place(self._row),
                    _(
                        "Add it under one of these headings: {names}. If it has another, name that after the table, "
                        "as in `{example}`",
                        names=[column.name, *column.aliases],
                        example=_with_entry(column.name, likeliest),
                    ),
                )

    def _likeness(self, column: Column, heading: str) -> tuple[bool, int]:
        vocabulary, heading = self._vocabulary, heading[:LONGEST_HEADING]
        units = [vocabulary.unit(text) for _name, text in suffixed(heading) if vocabulary.is_unit(text, column)]
        suits = any(unit and column.unit and conversion(unit, column.unit) for unit in units) or not units
        return bool(vocabulary.resembled(heading, [column])), suits + (suits and bool(units))


def _with_entry(name: str, heading: str) -> str:
    quoted = heading[:LONGEST_HEADING].replace("\\", "\\\\").replace('"', '\\"')
    return f'with {{ {name} = "{quoted}" }}'


def column_twice(name: str, heading: Heading, earlier: Heading) -> Diagnostic:
    message, hint = _("The table has the column `{name}` twice", name=name), _("Remove or rename one of them")
    related = Related(earlier.place, _("The first is here"))
    return Diagnostic("error", "duplicate-column", message, heading.place, hint, (related,))
