"""Reads the times of a timetable as minutes from the start of the first day run."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from fractions import Fraction
from typing import NamedTuple

from specengine import Value, _
from specengine_yard_day.inputs import Inputs
from specengine_yard_day.yard import DAY

_MICROSECOND = timedelta(microseconds=1)
_TIME_COLUMNS = {"arrivals": "time", "transit": "time", "departures": "time", "breaks": "start"}


class Clock(NamedTuple):
    """`day_start` is in minutes after midnight. `first_date` is None where the arrivals repeat daily."""

    day_start: Fraction
    first_date: datetime | None

    def minutes(self, moment: Value) -> Fraction:
        when = moment.magnitude
        if isinstance(when, datetime) and self.first_date:
            return _minutes_between(self.first_date, when) - self.day_start
        return (moment.number * 60 - self.day_start) % DAY


def is_dated(moment: Value) -> bool:
    return isinstance(moment.magnitude, datetime)


def times_in(block: Inputs, *tables: str) -> Iterator[Value]:
    for name in tables or _TIME_COLUMNS:
        for table in block.given(name):
            yield from table.column(_TIME_COLUMNS[name])


def clock_of(block: Inputs) -> Clock:
    """A dated run starts with the day of its first train."""
    first = block.arrivals[0].time
    if is_dated(block.day_start) or not 0 <= block.day_start.number <= 24:
        hint = _('Write `18 h` or `"18:00"`')
        raise block.error("out-of-range", _("`day_start` is not a time of day"), at=block.day_start, hint=hint)
    for moment in times_in(block):
        if is_dated(moment) and not is_dated(first):
            message = _("This time has a date, but the arrivals have none and repeat daily")
            raise block.error("mixed-times", message, at=moment, hint=_("Remove the date, or date the arrivals too"))
        if not is_dated(moment) and not 0 <= moment.number <= 24:
            message = _("{time} is not a time of day", time=moment)
            hint = _(
                "Write a time after midnight as `01:30`: it repeats daily. For several days, give every row its date"
            )
            raise block.error("out-of-range", message, at=moment, hint=hint)
    day_start = block.day_start.number * 60 % DAY
    dates = [it.magnitude for it in times_in(block, "arrivals", "transit") if isinstance(it.magnitude, datetime)]
    if not dates:
        return Clock(day_start, None)
    midnight = datetime.combine(min(dates).date(), time())
    return Clock(day_start, midnight - timedelta(days=_minutes_between(midnight, min(dates)) < day_start))


def _minutes_between(earlier: datetime, later: datetime) -> Fraction:
    return Fraction((later - earlier) // _MICROSECOND, timedelta(minutes=1) // _MICROSECOND)
