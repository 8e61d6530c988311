"""The log of operations: when each train reached each stage, and what it held or waited for meanwhile."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from specengine_yard_day import yard as y


class Inbound:
    """A train to be humped. A stage that it has not reached when the run ends stands at `never`."""

    def __init__(self, row: int, arrival: y.Arrival, tick: int, never: int) -> None:
        self.row, self.name, self.groups, self.roll = row, arrival.train, arrival.groups, arrival.roll
        self.wagons = sum(count for _destination, count in arrival.groups)
        self.arrived = tick
        self.admitted = self.inspection = self.inspected = self.run_in = self.at_hump = never
        self.push = self.pushed = self.rolled = self.trimmed = never
        self.track = self.crew = self.locomotive = 0
        self.follows: Inbound | None = None
        """The train before it in a listed order."""
        self.turn = never
        """From when the order lets it be humped."""


class Outbound:
    """A train that is formed here or, if it has no `destination`, passes through. `sources` brought its wagons."""

    def __init__(self, name: str, wagons: int, direction: str, destination: int | None, tick: int, never: int) -> None:
        self.name, self.wagons, self.direction, self.destination = name, wagons, direction, destination
        self.appeared = tick
        """When it was closed, or arrived."""
        self.finishing = self.finished = self.on_track = self.placed = self.returned = never
        self.inspection = self.inspected = self.departed = never
        self.locomotive = self.track = self.crew = 0
        self.path: str | None = None
        """The number of the path that it was given, which may be blank."""
        self.sources: Sequence[Inbound] = ()


class Step(NamedTuple):
    """A group joins its destination, and `left` wagons stay once any trains have closed. The stock has no `train`."""

    tick: int
    wagons: int
    left: int
    train: Inbound | None


class Log(NamedTuple):
    """Trains in the order that they appeared, and each destination's steps."""

    inbound: list[Inbound]
    outbound: list[Outbound]
    steps: list[list[Step]]


class Stretch(NamedTuple):
    resource: str
    start: int
    end: int
    train: Inbound | Outbound
    unit: int = 0


def holds(yard: y.Yard, log: Log) -> Iterator[Stretch]:
    """Each time that a resource was held."""
    for train in log.inbound:
        on_hump = train.push + yard.times.hump_lag
        yield Stretch(y.RECEIVING_TRACKS, train.admitted, train.pushed, train, train.track)
        yield Stretch(y.ARRIVAL_CREWS, train.inspection, train.inspected, train, train.crew)
        yield Stretch(y.HUMP_LOCOMOTIVES, train.run_in, train.trimmed, train, train.locomotive)
        yield Stretch(y.HUMP, on_hump, on_hump + yard.times.on_hump(train.roll), train)
    for leaving in log.outbound:
        if leaving.destination is not None:
            yield Stretch(y.FORMATION_LOCOMOTIVES, leaving.finishing, leaving.returned, leaving, leaving.locomotive)
        yield Stretch(y.DEPARTURE_TRACKS, leaving.on_track, leaving.departed, leaving, leaving.track)
        yield Stretch(y.DEPARTURE_CREWS, leaving.inspection, leaving.inspected, leaving, leaving.crew)


def waits(log: Log) -> Iterator[Stretch]:
    """Each time that a train waited for a resource. A wait for its turn in a listed order is not among them."""
    for train in log.inbound:
        yield from _lasting(
            train,
            (y.RECEIVING_TRACKS, train.arrived, train.admitted),
            (y.ARRIVAL_CREWS, train.admitted, train.inspection),
            (y.HUMP_LOCOMOTIVES, train.turn, train.run_in),
            (y.HUMP, train.at_hump, train.push),
        )
    for leaving in log.outbound:
        yield from _lasting(
            leaving,
            (y.FORMATION_LOCOMOTIVES, leaving.appeared, leaving.finishing),
            (y.DEPARTURE_TRACKS, leaving.finished, leaving.on_track),
            (y.DEPARTURE_CREWS, leaving.placed, leaving.inspection),
            (y.PATHS, leaving.inspected, leaving.departed),
        )


def _lasting(train: Inbound | Outbound, *spans: tuple[str, int, int]) -> list[Stretch]:
    return [Stretch(resource, start, end, train) for resource, start, end in spans if end > start]


class DeadlockError(Exception):
    """Every receiving track holds a train that a listed order puts after one that cannot get in."""

    def __init__(self, trains: Sequence[Inbound]) -> None:
        super().__init__()
        awaited = trains[0]
        while awaited in trains and awaited.follows:
            awaited = awaited.follows
        self.waiting, self.awaited = [train.name for train in trains], awaited.name
