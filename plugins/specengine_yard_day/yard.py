"""A yard and its timetable as plain numbers. Time is whole ticks from the start of the first day run."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

DAY = 1440
"""In minutes."""
RECEIVING_TRACKS, ARRIVAL_CREWS = "receiving_tracks", "arrival_crews"
HUMP_LOCOMOTIVES, HUMP, FORMATION_LOCOMOTIVES = "hump_locomotives", "hump", "formation_locomotives"
DEPARTURE_TRACKS, DEPARTURE_CREWS, PATHS = "departure_tracks", "departure_crews", "paths"
INBOUND = (RECEIVING_TRACKS, ARRIVAL_CREWS, HUMP_LOCOMOTIVES, HUMP)
OUTBOUND = (FORMATION_LOCOMOTIVES, DEPARTURE_TRACKS, DEPARTURE_CREWS)
RESOURCES = (*INBOUND, *OUTBOUND)
"""In the order that a wagon meets them."""


class When(NamedTuple):
    """A moment that comes once or, if `is_daily`, on every day: then `tick` is that of the first."""

    tick: int
    is_daily: bool = True

    def ticks(self, day: int, start: int, end: int) -> Sequence[int]:
        """Each time that it comes from `start` until `end`."""
        if self.is_daily:
            return range(start + (self.tick - start) % day, end, day)
        return [self.tick] if start <= self.tick < end else []


class Arrival(NamedTuple):
    """`groups` pair the row of a destination with its wagons, in the order of those rows."""

    train: str
    when: When
    groups: Sequence[tuple[int, int]]
    roll: int


class Destination(NamedTuple):
    name: str
    train_size: int
    stock: int
    direction: str
    finishing: int


class Transit(NamedTuple):
    train: str
    when: When
    wagons: int
    direction: str


class Departure(NamedTuple):
    direction: str
    when: When
    train: str = ""


class Break(NamedTuple):
    """`number` is that of the one track, crew or locomotive that stops, from 1; 0 stops them all."""

    resource: str
    when: When
    duration: int
    number: int = 0


class Times(NamedTuple):
    """`gap` is None with one push track."""

    arrival_inspection: int
    run_in: int
    push: int
    trim: int
    transfer: int
    locomotive_return: int
    departure_inspection: int
    gap: int | None = None

    def on_hump(self, roll: int) -> int:
        return roll + self.trim + (self.push if self.gap is None else self.gap)

    @property
    def hump_lag(self) -> int:
        """From the start of a push until it holds the hump."""
        return 0 if self.gap is None else self.push


class Yard(NamedTuple):
    """`departures` is None where trains leave when ready. `listed` are rows of `arrivals` in their humping order, each
    with 1 if it belongs to the shift that began the day before. `day_start` is the time of day at tick 0."""

    minute: int
    """Ticks in a minute: a multiple of 60 at which every stated time is whole."""
    counts: Mapping[str, int]
    times: Times
    arrivals: Sequence[Arrival]
    destinations: Sequence[Destination]
    departures: Sequence[Departure] | None = None
    transit: Sequence[Transit] = ()
    breaks: Sequence[Break] = ()
    closing_first: bool = False
    listed: Sequence[tuple[int, int]] = ()
    day_start: int = 0

    @property
    def day(self) -> int:
        return self.minute * DAY

    @property
    def hour(self) -> int:
        return self.minute * 60

    @property
    def is_dated(self) -> bool:
        return not self.arrivals[0].when.is_daily

    def stoppages(self, resource: str, unit: int, end: int) -> list[tuple[int, int]]:
        """The breaks of one track, crew or locomotive that begin before `end`; those that touch are joined."""
        own = (it for it in self.breaks if it.resource == resource and it.number in (0, unit + 1))
        spans = sorted((at, at + it.duration) for it in own for at in it.when.ticks(self.day, -it.duration, end))
        joined: list[tuple[int, int]] = []
        for start, finish in spans:
            if joined and start <= joined[-1][1]:
                joined[-1] = joined[-1][0], max(finish, joined[-1][1])
            else:
                joined.append((start, finish))
        return joined
