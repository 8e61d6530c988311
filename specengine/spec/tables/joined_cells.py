"""Makes one value of neighbouring cells: a date and its time, or hours and their minutes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from specengine.maths.numbers import MINUSES, read_number

_ZERO_DAYS = (
    r"30[-./]12[-./](?:18)?99|12/30/(?:18)?99|1899-12-30|00?[./]0?1[./]1900|1/0/1900|01[./]01[./]0001|0001-01-01"
)
_OTHER_DUMMY_DAYS = r"31[-./]12[-./]1899|12/31/1899|1899-12-31|0?1[-./]0?1[-./]{0}|{0}-01-01".format(
    "(?:1753|1900|1904|1970|2000|2001)"
)
_TIME_AFTER = r"(?:[ T]([0-9]{1,2}:.*))?"
_ON_DAY_ZERO = re.compile(rf"(?:{_ZERO_DAYS}){_TIME_AFTER}")
_ON_A_DUMMY_DAY = re.compile(rf"({_ZERO_DAYS}|{_OTHER_DUMMY_DAYS}){_TIME_AFTER}")
_MIDNIGHT = re.compile(
    r",?[ T](?:0?0:00(?::00(?:[.,]0+)?)?|12:00(?::00)? ?AM)(?: ?(?:Z|UTC|[-+][0-9]{2}(?::?[0-9]{2})?))?$", re.IGNORECASE
)
_HAS_DATE = re.compile(r"[0-9][-./][0-9]{1,2}[-./][0-9]|[0-9][- ][^\W\d_]{3,9}[- ][0-9]")
_HAS_TIME = re.compile(r"[ T][0-9]{1,2}:[0-9]{2}")
_NO_DATE = re.compile(rf"[{MINUSES} .]*|01\.01\.0001|0001-01-01")


def without_day_zero(text: str) -> str:
    """Access, Excel and 1C keep a bare time as one on the first day of their calendars."""
    time = _ON_DAY_ZERO.fullmatch(text)
    return time[1] if time and time[1] else text


class DatesAndTimes:
    """Joins a column of dates with one of times. Exports pad a date with midnight, and a time with a dummy day."""

    def __init__(self) -> None:
        self._dummy_day: str | None = None
        self._days: dict[str, str] = {}

    def day(self, text: str) -> str:
        if text not in self._days:
            day = _MIDNIGHT.sub("", text)
            self._days[text] = "" if _NO_DATE.fullmatch(day) else day
        return self._days[text]

    def clock(self, text: str) -> str:
        if len(text) > 5 and (padded := _ON_A_DUMMY_DAY.fullmatch(text)):
            self._dummy_day = self._dummy_day or padded[1]
            if padded[1] == self._dummy_day:  # The day after a dummy one is no dummy: it may mean tomorrow.
                return padded[2] or "0:00"
        return "" if text in MINUSES else text

    @staticmethod
    def has_date(clock: str) -> bool:
        return len(clock) > 5 and _HAS_DATE.search(clock) is not None

    def joined(self, day: str, clock: str) -> str:
        """Empty if either is missing."""
        if self.has_date(clock):
            return clock
        if timed := _HAS_TIME.search(day):
            return day if _minutes(clock) in ("", _minutes(day[timed.start() + 1 :])) else f"{day} {clock}"
        return f"{day} {clock}" if day and clock else ""


def _minutes(clock: str) -> str:
    return ":".join(part.zfill(2) for part in clock.split(":")[:2]) if clock else ""


def added_parts(texts: Sequence[str], sizes: Sequence[Fraction], as_clock: bool) -> str:
    """The sum of parts of those sizes: as a clock's time if they are seconds. What is no number is left as written."""
    filled = [(read_number(text), size) for text, size in zip(texts, sizes, strict=True) if text not in MINUSES]
    if not filled or not all(number and number.value >= 0 for number, _size in filled):
        return " / ".join(filter(None, texts))
    total = sum((number.value * size for number, size in filled if number), Fraction())
    if as_clock:
        return f"{round(total) // 3600}:{round(total) // 60 % 60:02}:{round(total) % 60:02}"
    return f"{Decimal(total.numerator) / total.denominator:f}"
