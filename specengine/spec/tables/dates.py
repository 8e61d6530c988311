"""Reads dates with a time of day. The order of day and month is settled for a column as a whole."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime, timedelta

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.spec.tables.number_cells import bad_cell
from specengine.spec.tables.raw_rows import excerpt

_MONTHS = (
    "jan янв січ", "feb фев лют", "mar мар бер", "apr апр кві", "may май мая тра", "jun июн чер",
    "jul июл лип", "aug авг сер", "sep сен вер", "oct окт жов", "nov ноя лис", "dec дек гру",
)  # fmt: skip
_MONTH_BY_START = {start: number for number, starts in enumerate(_MONTHS, 1) for start in starts.split()}
_TIME = re.compile(
    r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]{1,9}))?)?(?: ?([ap])\.?m\.?)?"
    r"(?: ?(z|utc|[-+][0-9]{2}(?::?[0-5][0-9])?))?",
    re.IGNORECASE,
)
_TIME_START = re.compile(r"(?:^|[ T_])(?=[0-9]{1,2}:)")
_YEAR_FIRST = re.compile(r"([0-9]{4})([-./])([0-9]{1,2})\2([0-9]{1,2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-./]) ?([0-9]{1,2})\2 ?([0-9]{4}|(?<!-)[0-9]{2})")
_EITHER_ORDER = re.compile(r"(?<![0-9])([0-9]{1,2})([-/]) ?([0-9]{1,2})\2 ?[0-9]{2}")
_DAY_AND_NAME = re.compile(r"([0-9]{1,2})[-. ]([^\W\d_]{3,9})\.?,?[-. ]([0-9]{4}|[0-9]{2})")
_NAME_AND_DAY = re.compile(r"([^\W\d_]{3,9})\.? ([0-9]{1,2}),? ([0-9]{4})")
_AFTER_YEAR = re.compile(r" ?(?:г|р|года|року)?\.?,?(?: (?:в|о|at))?$")
_YEARS = range(1901, 2200)
"""A spreadsheet shows a small number under a date's format as a day in 1900."""


def shown_order(texts: Iterable[str]) -> bool | None:
    """Whether the dates written with `/` or `-` put the month first, if any of them shows it."""
    for text in texts:
        if date := _EITHER_ORDER.search(text):
            first, second = int(date[1]), int(date[3])
            if min(first, second) <= 12 < max(first, second):
                return second > 12
    return None


class DateReader:
    """Reads one column. Times with an offset from UTC are brought to the first one's clock."""

    def __init__(self, month_first: bool | None, is_declared: bool) -> None:
        self._month_first, self._is_declared = month_first, is_declared
        self._days: dict[str, datetime | None] = {}
        self._times: dict[str, timedelta | None] = {"": timedelta()}
        self._offset: timedelta | None = None
        self._has_offsets: bool | None = None

    def known(self, text: str) -> datetime | None:
        """The quick way through a long log, whose days and times of day recur."""
        day_text, _space, time_text = text.partition(" ")
        day, time = self._days.get(day_text), self._times.get(time_text)
        return None if day is None or time is None else day + time

    def read(self, text: str) -> datetime | None:
        """None if the text does not have the form of a date."""
        split = _TIME_START.search(text)
        day_text, time_text = (text[: split.start()], text[split.end() :]) if split else (text, "")
        if not day_text:  # The time may come first: 01:30 01.05.2025.
            time_text, _space, day_text = text.partition(" ")
        try:
            if day_text not in self._days:
                self._days[day_text] = self._day(day_text)
            day = self._days[day_text]
            if day is not None and time_text not in self._times:
                self._times[time_text] = self._time(time_text)
        except ValueError:
            raise bad_cell(
                _("There is no such date or time as `{text}`", text=excerpt(text)),
                _("Write the day first, as in `31.05.2025 14:30`, or `2025-05-31 14:30`"),
            ) from None
        time = self._times.get(time_text)
        return None if day is None or time is None else day + time

    def _day(self, text: str) -> datetime | None:
        text = _AFTER_YEAR.sub("", text, count=1)
        if date := _YEAR_FIRST.fullmatch(text):
            return _midnight(date[1], int(date[3]), int(date[4]))
        if date := _YEAR_LAST.fullmatch(text):
            day, month = int(date[1]), int(date[3])
            if date[2] != "." and self._month_first is None and day != month and max(day, month) <= 12:
                raise _either_order(text)
            if self._month_first and (date[2] != "." or self._is_declared):
                day, month = month, day
            return _midnight(date[4], month, day)
        if (date := _DAY_AND_NAME.fullmatch(text)) and (named := _MONTH_BY_START.get(date[2][:3].casefold())):
            return _midnight(date[3], named, int(date[1]))
        if (date := _NAME_AND_DAY.fullmatch(text)) and (named := _MONTH_BY_START.get(date[1][:3].casefold())):
            return _midnight(date[3], named, int(date[2]))
        return None

    def _time(self, text: str) -> timedelta | None:
        time = _TIME.fullmatch(text)
        if time is None:
            return None
        hour, minute, second = int(time[1]), int(time[2]), int(time[3] or 0)
        if time[5]:
            if not 1 <= hour <= 12:
                raise ValueError(text)
            hour = hour % 12 + 12 * (time[5] in "pP")
        if (hour, minute, second) > (24, 0, 0) or minute > 59 or second > 59:
            raise ValueError(text)
        microsecond = int((time[4] or "").ljust(6, "0")[:6])
        return timedelta(0, (hour * 60 + minute) * 60 + second, microsecond) + self._shift(time[6])

    def _shift(self, zone: str | None) -> timedelta:
        if self._has_offsets is None:
            self._has_offsets = zone is not None
        if self._has_offsets != (zone is not None):
            raise bad_cell(
                _("Some times in this column have a time zone and some do not"), _("Write them all by the same clock")
            )
        offset = timedelta()
        if zone and zone[0] in "+-":
            offset = timedelta(hours=int(zone[1:3]), minutes=int(zone[3:].lstrip(":") or 0)) * int(f"{zone[0]}1")
        if self._offset is None:
            self._offset = offset
        return self._offset - offset


def _midnight(year: str, month: int, day: int) -> datetime:
    number = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 70 else 1900)
    if number not in _YEARS:
        raise ValueError(year)
    return datetime(number, month, day)


def _either_order(text: str) -> SpecError:
    return SpecError(
        "ambiguous-date",
        _("`{text}` may have the day first or the month first, and no date in its column shows which", text=text),
        hint=_("Write `31.05.2025` or `2025-05-31`, or add `(dd/mm/yyyy)` or `(mm/dd/yyyy)` to the heading"),
    )
