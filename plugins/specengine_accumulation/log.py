"""Reads a log of arriving wagon groups: the period that it covers, and the rows of one destination."""

import unicodedata
from datetime import datetime, time, timedelta
from difflib import SequenceMatcher
from fractions import Fraction
from itertools import pairwise
from math import lcm
from operator import itemgetter
from typing import Annotated, NamedTuple

from specengine import Block, Label, Moment, Quantity, Row, Table, Value, _, optional, suggestion
from specengine_accumulation.replay import Group

_TICK = timedelta(microseconds=1)
_HOURS_IN_A_DAY = 24
_SUSPECT_SILENCE = 7 * _HOURS_IN_A_DAY
_MOST_MISTYPED_ROWS = 2
_LIKENESS_OF_A_TYPO = 0.8

Time = Annotated[Value, Moment("Time of arrival on the track")]
GroupSize = Annotated[Value, Quantity("m_i", "wagons", "Wagons in the arriving group", minimum=1, whole=True)]
Destination = Annotated[Value, Label("Destination of the group")]
LogName = Annotated[Value, Label("Name of the destination in the log")]


class Arrival(Row):
    """It has no results, so that one log is read once for all the blocks that name it."""

    time: Time
    wagons: GroupSize
    destination: Destination = optional()


class Clock(NamedTuple):
    """Counts whole ticks from the log's start. `start` is None where times are hours."""

    start: datetime | None
    ticks_an_hour: int

    def tick(self, moment: Value) -> int:
        when = moment.magnitude
        if isinstance(when, datetime) and self.start:
            return (when - self.start) // _TICK
        return int(moment.number * self.ticks_an_hour)

    def hours(self, tick: int | Fraction) -> Fraction:
        return Fraction(tick, self.ticks_an_hour)

    def reading(self, tick: int) -> datetime | Fraction:
        """A tick as the log would write it."""
        return self.start + tick * _TICK if self.start else self.hours(tick)


class Extent(NamedTuple):
    """The whole log's first and last times, and the two on either side of its longest silence."""

    clock: Clock
    first: Value
    last: Value
    silence: tuple[Value, Value]

    def hours(self, moment: Value) -> Fraction:
        return self.clock.hours(self.clock.tick(moment))


def extent_of(log: Table[Arrival]) -> Extent:
    times = log.column("time")
    dates = [moment.magnitude for moment in times if isinstance(moment.magnitude, datetime)]
    if dates:
        clock = Clock(datetime.combine(min(dates).date(), time()), timedelta(hours=1) // _TICK)
    else:
        clock = Clock(None, lcm(*{moment.number.denominator for moment in times}))
    ordered = sorted(zip(map(clock.tick, times), times, strict=True), key=itemgetter(0))
    before, after = max(pairwise([ordered[0], *ordered]), key=lambda pair: pair[1][0] - pair[0][0])
    return Extent(clock, ordered[0][1], ordered[-1][1], (before[1], after[1]))


def checked_extent(block: Block, log: Table[Arrival]) -> Extent:
    if not log:
        hint = _("List the groups that arrived, or state `flow`, `mean_group` and `remainder` instead")
        raise block.error("empty", _("The log of arrivals has no rows"), at=log, hint=hint)
    extent = log.once(extent_of)
    if extent.hours(extent.first) < 0:
        message = _("The arrival at {time} is before the log starts", time=extent.first)
        raise block.error("outside-period", message, at=extent.first, hint=_("Count the hours from 0"))
    return extent


def whole_days(block: Block, extent: Extent) -> int:
    """The hours through the end of the log's last day. One mistyped date would stretch them, so that is looked for."""
    last = extent.hours(extent.last)
    period = (last // _HOURS_IN_A_DAY + 1) * _HOURS_IN_A_DAY
    before, after = extent.silence
    suspect = max(_SUSPECT_SILENCE, period // 2)
    hint = _("Check the times, or state `period`")
    if extent.hours(after) - extent.hours(before) > suspect:
        message = _("Nothing arrives between {first} and {second}, most of the period", first=before, second=after)
        block.warn("log-gap", message, at=after, hint=hint)
    elif extent.hours(extent.first) > suspect:
        message = _("The log starts at 0 h, and nothing arrives until {time}, most of the period", time=extent.first)
        block.warn("log-gap", message, at=extent.first, hint=hint)
    elif extent.clock.start is None and last and not last % _HOURS_IN_A_DAY:
        message = _("The arrival at {time} opens a new day, so the period is {hours} h", time=extent.last, hours=period)
        block.note("log-period", message, at=extent.last)
    return period


def require_within(block: Block, log: Table[Arrival], extent: Extent, period: Value) -> None:
    if extent.hours(extent.last) <= period.number:
        return
    late = next(row.time for row in log if extent.hours(row.time) > period.number)
    message = _(
        "The arrival at {time} is outside the period, which lasts {period} h from {start}",
        time=late,
        period=period.number,
        start=extent.clock.start or 0,
    )
    raise block.error("outside-period", message, at=late, hint=_("Correct the time, or lengthen `period`"))


def rows_for(block: Block, log: Table[Arrival], log_name: Value) -> Table[Arrival]:
    """The rows of one destination: the one stated, or else the block's name. Without that column, all rows."""
    is_stated = block.is_given("log_name")
    if "destination" not in log.columns:
        if is_stated:
            hint = _("Add the column, or remove `log_name` to use every row")
            raise block.error("missing-column", _("The log has no `destination` column"), at=log_name, hint=hint)
        return log
    names, unnamed = log.once(_destinations_of)
    if unnamed:
        hint = _("Fill it in: in a log with a `destination` column, every row needs one")
        raise block.error("empty", _("This arrival has no destination"), at=unnamed, hint=hint)
    name = log_name.text if is_stated else block.name
    if name not in names:
        message = _("The log has no arrivals for `{name}`", name=name)
        hint = _('{choices} (`log_name = "…"` gives the name that the log uses)', choices=suggestion(name, names))
        raise block.error("unknown-destination", message, at=log_name, hint=hint)
    for other in names:
        rows = log.where("destination", other)
        if other != name and _is_misspelling(other, name, len(rows)):
            message = _("The rows for `{other}` are not counted for `{name}`", other=other, name=name)
            hint = _("If they are one destination, spell them alike")
            block.warn("similar-destination", message, at=rows[0].destination, hint=hint)
    return log.where("destination", name)


def _is_misspelling(label: str, name: str, rows: int) -> bool:
    """The same letters and digits; or nearly the same letters, in too few rows to be a destination of its own."""
    first, second = ("".join(filter(str.isalnum, unicodedata.normalize("NFKC", text))) for text in (label, name))
    if [*filter(str.isdigit, first)] != [*filter(str.isdigit, second)]:
        return False
    first, second = first.casefold(), second.casefold()
    return first == second or (
        rows <= _MOST_MISTYPED_ROWS and SequenceMatcher(None, first, second).ratio() >= _LIKENESS_OF_A_TYPO
    )


def _destinations_of(log: Table[Arrival]) -> tuple[dict[str, None], Arrival | None]:
    """The destinations in the order first named, and the first row that names none."""
    unnamed = next((row for row in log if not row.is_given("destination")), None)
    return {} if unnamed else dict.fromkeys(cell.text for cell in log.column("destination")), unnamed


def groups_of(rows: Table[Arrival], clock: Clock) -> list[Group]:
    """In order of time. The sort is stable, so rows at one time keep the file's order."""
    ticks, wagons = map(clock.tick, rows.column("time")), (cell.whole for cell in rows.column("wagons"))
    return sorted(zip(ticks, wagons, strict=True), key=itemgetter(0))
