"""Finds faults in a column of times that no single cell shows."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, time
from fractions import Fraction
from itertools import pairwise

from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import _
from specengine.spec.tables.cells import Cell
from specengine.spec.tables.heading_matching import Heading
from specengine.spec.tables.raw_rows import Raw, Stored

_DATES_AS_NUMBERS = ((30_000, 70_000), (10**6, 10**15))
"""A spreadsheet's count of days from 1900, for 1982 to 2091; and 20250501, or the seconds since 1970."""
_Dates = Sequence[tuple[datetime, Raw, Place]]
_Hours = Sequence[tuple[Fraction, Raw, Cell]]


def moment_doubts(heading: Heading, raws: Sequence[Raw], cells: Sequence[Cell | None]) -> Iterator[Diagnostic]:
    dates, hours = [], []
    for raw, cell in zip(raws, cells, strict=True):
        if cell and isinstance(cell.content, datetime):
            dates.append((cell.content, raw, cell.place))
        elif cell and isinstance(cell.content, Fraction):
            hours.append((cell.content, raw, cell))
    if dates and hours:
        message = _("The column `{name}` mixes dates with times that have no date", name=heading.text)
        odd_one = dates[0][2] if len(dates) < len(hours) else hours[0][2].place
        yield Diagnostic("error", "bad-cell", message, odd_one, _("Give every row its date"))
    elif dates:
        if heading.column.is_log:
            yield from _without_times(heading, dates)
        yield from _half_converted(dates)
    elif hours:
        yield from _lost_format(heading, hours)
        if heading.column.is_log:
            yield from _without_dates(heading, hours)
        yield from _dotted_times(heading, hours)


def _without_times(heading: Heading, dates: _Dates) -> Iterator[Diagnostic]:
    only = dates[0][1] if len(dates) == 1 else ""
    # One moment may well be at midnight. With seconds, that is how exports pad a date.
    is_meant = isinstance(only, str) and only and (heading.date_position is not None or only.count(":") == 1)
    if not is_meant and all(moment.time() == time.min for moment, _raw, _place in dates):
        message = _("The dates in the column `{name}` have no time of day, and were read as 00:00", name=heading.text)
        hint = _("Write the time after each date, or in a column headed `time`")
        yield Diagnostic("warning", "no-time", message, heading.place, hint)


def _half_converted(dates: _Dates) -> Iterator[Diagnostic]:
    """A spreadsheet set to the other order swaps day and month where it can, and leaves the rest as text."""
    if {(isinstance(raw, Stored), moment.day > 12) for moment, raw, _place in dates} == {(True, False), (False, True)}:
        message = _("Only the dates up to the 12th are stored as dates, so their day and month may be swapped")
        first = next(place for _moment, raw, place in dates if isinstance(raw, Stored))
        yield Diagnostic("warning", "ambiguous-date", message, first, _("Check them against the source"))


def _lost_format(heading: Heading, hours: _Hours) -> Iterator[Diagnostic]:
    if all(
        cell.unit is None and any(low < number < high for low, high in _DATES_AS_NUMBERS)
        for number, _raw, cell in hours
    ):
        message = _("The column `{name}` seems to hold dates that lost their format", name=heading.text)
        hint = _("Format the cells as dates; if they are hours, add `, h` to the heading")
        yield Diagnostic("error", "bad-cell", message, hours[0][2].place, hint)


def _dotted_times(heading: Heading, hours: _Hours) -> Iterator[Diagnostic]:
    """10.15 is how many write a quarter past ten. A workbook drops the last zero of 10.30."""
    example = None
    for number, raw, cell in hours:
        text = raw.strip(' "') if isinstance(raw, str) else raw.shown or raw.text
        is_bare = isinstance(raw, Stored) and not raw.shown
        clock = re.fullmatch("([0-9]{1,2})(?:[.,]([0-5][0-9]?))?", text)
        if cell.unit or number > 24 or not clock:
            return
        minutes = clock[2] or ""
        if minutes.strip("0") and (len(minutes) == 2 or (is_bare and minutes != "5")):
            example = example or (text, f"{clock[1]}:{minutes:0<2}", cell.place)
    if example:
        message = _(
            "`{text}` was read as a decimal number of hours, and not as {clock}", text=example[0], clock=example[1]
        )
        hint = _("Write times with a colon; if they are decimal hours, add `, h` to the heading")
        yield Diagnostic("warning", "doubtful-time", message, example[2], hint)


def _without_dates(heading: Heading, hours: _Hours) -> Iterator[Diagnostic]:
    """Times of day that start again may be the next day's."""
    if not all(number <= 24 and ":" in (raw if isinstance(raw, str) else raw.text) for number, raw, _cell in hours):
        return
    if step_back := next((later[2] for earlier, later in pairwise(hours) if later[0] < earlier[0]), None):
        message = _("The times in the column `{name}` go back here, but were all read as one day's", name=heading.text)
        hint = _("For several days add a column headed `date`; for one, sort the rows by time")
        yield Diagnostic("warning", "no-date", message, step_back.place, hint)
