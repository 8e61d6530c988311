"""Turns what a spec states into the plain yard that is simulated."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from specengine import Row, Table, Value, _, require
from specengine_yard_day import yard as y
from specengine_yard_day.checks import MakeUp, listed_rows
from specengine_yard_day.clock import Clock, is_dated, times_in
from specengine_yard_day.inputs import Inputs
from specengine_yard_day.yard import DAY

_LONGEST_SHIFT = 6 * 60
"""In minutes. Listed trains that arrive so close together are one shift, even if a day begins among them."""
_COUNTED = [name for name in y.RESOURCES if name != y.HUMP]


def inputs_of(block: Inputs) -> list[Value | Table[Row]]:
    """All that `yard_of` reads."""
    tables = block.given("arrivals", "wagons", "destinations", "departures", "transit", "breaks")
    consists = [train.wagons for trains in block.given("trains") for train in trains]
    fields = [*_COUNTED, "push_tracks", *_durations(block), "order", "day_start"]
    return [*tables, *(block[name] for name in fields), *consists]


def yard_of(block: Inputs, clock: Clock, make_up: MakeUp) -> y.Yard:
    durations = {name: block[name] for name in _durations(block)}
    require(*(block[name] for name in _COUNTED), *durations.values())
    rolls, finishings = _own_or(block, block.arrivals, "roll"), _own_or(block, block.destinations, "finishing")
    breaks = block.breaks if block.is_given("breaks") else ()
    lengths = [*durations.values(), *rolls, *finishings, *(row.duration for row in breaks)]
    numbers = [clock.day_start, *(it.number for it in lengths), *map(clock.minutes, times_in(block))]
    minute = lcm(60, *{number.denominator for number in numbers})

    def ticks(duration: Value) -> int:
        return int(duration.number * minute)

    def when(moment: Value) -> y.When:
        return y.When(int(clock.minutes(moment) * minute), not is_dated(moment))

    counts = {y.HUMP: 1} | {name: block[name].whole for name in _COUNTED}
    for stop in breaks:
        if stop.is_given("number") and stop.number > counts[stop.resource.text]:
            message = _(
                "There is no number {number}: the yard has {count}",
                number=stop.number,
                count=counts[stop.resource.text],
            )
            raise block.error(
                "out-of-range", message, at=stop.number, hint=_("Correct it, or leave it empty to stop all")
            )
        if not is_dated(stop.start) and stop.duration >= DAY:
            message = _("A break that comes every day lasts a whole day or more")
            raise block.error("out-of-range", message, at=stop.duration, hint=_("Correct the value, or check its unit"))
    departures = None
    if block.is_given("departures"):
        departures = [y.Departure(row.direction.text, when(row.time), _text(row, "train")) for row in block.departures]
    return y.Yard(
        minute,
        counts,
        y.Times(**{name: ticks(durations[name]) for name in y.Times._fields if name in durations}),
        [
            y.Arrival(row.train.text, when(row.time), groups, ticks(roll))
            for row, groups, roll in zip(block.arrivals, make_up, rolls, strict=True)
        ],
        [
            y.Destination(
                row.name, row.train_size.whole, _whole(row, "stock"), _text(row, "direction"), ticks(finishing)
            )
            for row, finishing in zip(block.destinations, finishings, strict=True)
        ],
        departures,
        [
            y.Transit(row.train.text, when(row.time), row.wagons.whole, _text(row, "direction"))
            for row in (block.transit if block.is_given("transit") else ())
        ],
        [y.Break(row.resource.text, when(row.start), ticks(row.duration), _whole(row, "number")) for row in breaks],
        block.order.magnitude == "closing_first",
        _listed_order(block, clock),
        int(clock.day_start * minute),
    )


def _durations(block: Inputs) -> list[str]:
    """Those that are needed: a time that every row has for itself is not."""
    names = [name for name in y.Times._fields if name != "gap" or block.push_tracks > 1]
    tables: dict[str, Table[Row]] = {"roll": block.arrivals, "finishing": block.destinations}
    return names + [name for name, rows in tables.items() if not all(row.is_given(name) for row in rows)]


def _own_or(common: Inputs, rows: Sequence[Row], name: str) -> list[Value]:
    return [row[name] if row.is_given(name) else common[name] for row in rows]


def _text(row: Row, column: str) -> str:
    return row[column].text if row.is_given(column) else ""


def _whole(row: Row, column: str) -> int:
    return row[column].whole if row.is_given(column) else 0


def _listed_order(block: Inputs, clock: Clock) -> list[tuple[int, int]]:
    """`Yard.listed`. It warns where the list keeps a train waiting for hours."""
    rows = listed_rows(block)
    due = [clock.minutes(block.arrivals[row].time) for row in rows]
    first = Fraction()
    if not clock.first_date:
        first = next((it for it in sorted(due) if all((other - it) % DAY <= _LONGEST_SHIFT for other in due)), first)
    late = [int(minutes < first) for minutes in due]
    latest = 0
    for place, row in enumerate(rows):
        wait = due[latest] + late[latest] * DAY - due[place] - late[place] * DAY
        if wait > _LONGEST_SHIFT:
            message = _(
                "`order` keeps train {name} waiting for train {other}, which arrives {hours} h after it",
                name=block.arrivals[row].train.text,
                other=block.arrivals[rows[latest]].train.text,
                hours=wait / 60,
            )
            hint = _("The list is followed within each day: check it, and check `day_start`")
            block.warn("long-wait", message, at=block.order, hint=hint)
            break
        latest = place if wait < 0 else latest
    return list(zip(rows, late, strict=True))
