"""Runs a yard's timetable on SimPy, and logs each operation."""

from collections.abc import Callable, Generator, Sequence
from itertools import pairwise
from operator import itemgetter
from random import Random
from typing import Any

from simpy import Environment, Event

from specengine_yard_day import yard as y
from specengine_yard_day.log import DeadlockError, Inbound, Log, Outbound, Step
from specengine_yard_day.queues import Paths, Pool, Request

_Process = Generator[Event, Any, None]


def simulate(
    yard: y.Yard, days: int, spread: int = 0, seed: str = "", on_day: Callable[[], None] = lambda: None
) -> Log:
    """Each arrival moves at random, by whole seconds, within ± `spread` seconds."""
    run = _Run(yard, days * yard.day)
    run.start(spread, seed)
    for day in range(1, days + 1):
        run.env.run(until=day * yard.day)
        on_day()
    return run.log


class _Run:
    def __init__(self, yard: y.Yard, end: int) -> None:
        self.yard, self.times, self.end, self.env = yard, yard.times, end, Environment()
        self.never = 2 * end + yard.day
        self.log = Log([], [], [[] for _destination in yard.destinations])
        self.pools = {name: Pool(self.env, stage, self._breaks(name)) for stage, name in enumerate(y.RESOURCES)}
        self.pools[y.HUMP_LOCOMOTIVES].choose = self._next_to_hump
        directions = {it.direction for it in yard.departures or ()}
        self.paths = {name: Paths(self.env, len(y.RESOURCES), self._paths(name)) for name in directions}
        self.stock = [0] * len(yard.destinations)
        self.sources: list[list[Inbound]] = [[] for _destination in yard.destinations]
        self.promised = [it.stock % it.train_size for it in yard.destinations]
        """What each destination will hold once the trains that have a locomotive are humped."""
        self.taken: dict[Inbound, int] = {}
        """Those trains, each with its place among them."""

    @property
    def now(self) -> int:
        return int(self.env.now)

    def start(self, spread: int, seed: str) -> None:
        yard = self.yard
        for row, destination in enumerate(yard.destinations):
            self._join(row, destination.stock, None)
        coming: list[tuple[int, int, _Process]] = []
        by_day: dict[tuple[int, int], Inbound] = {}
        for row, arrival in enumerate(yard.arrivals):
            for day, tick in self._arrivals(arrival.when, spread, f"{seed} {arrival.train}"):
                by_day[row, day] = train = Inbound(row, arrival, tick, self.never)
                coming.append((tick, row, self._inbound(train)))
        for row, transit in enumerate(yard.transit, len(yard.destinations)):
            for _day, tick in self._arrivals(transit.when, spread, f"{seed} {transit.train}"):
                passing = Outbound(transit.train, transit.wagons, transit.direction, None, tick, self.never)
                coming.append((tick, row, self._transit(passing, row)))
        for day in range(-2, self.end // yard.day + 1) if yard.listed else ():
            shift = [by_day[row, day + late] for row, late in yard.listed if (row, day + late) in by_day]
            for before, train in pairwise(shift):
                train.follows = before
        self.env.process(self._timetable(sorted(coming, key=itemgetter(0, 1))))

    def _arrivals(self, when: y.When, spread: int, seed: str) -> list[tuple[int, int]]:
        """The day and the tick of each. A train has its own random numbers, so that scenarios are compared fairly."""
        seed += "" if when.is_daily else f" {when.tick // self.yard.day}"  # A dated train's number may come again.
        second, chance, day = self.yard.minute // 60, Random(seed) if spread else None, self.yard.day
        due = when.ticks(day, -day, self.end + 2 * day) if when.is_daily else [when.tick]
        moved = [tick + chance.randint(-spread, spread) * second if chance else tick for tick in due]
        if not when.is_daily:
            return [(0, max(0, moved[0]))]
        return [(number, tick) for number, tick in enumerate(moved, start=-1) if tick >= 0]

    def _breaks(self, resource: str) -> list[list[tuple[int, int]]]:
        lag = self.times.hump_lag if resource == y.HUMP else 0  # The hump is asked for when the push starts.
        units = (self.yard.stoppages(resource, unit, self.end + lag) for unit in range(self.yard.counts[resource]))
        return [[(start - lag, end - lag) for start, end in spans] for spans in units]

    def _paths(self, direction: str) -> list[tuple[int, str]]:
        own = (it for it in self.yard.departures or () if it.direction == direction)
        paths = [(tick, it.train) for it in own for tick in it.when.ticks(self.yard.day, 0, self.never)]
        return sorted(paths, key=itemgetter(0))

    def _timetable(self, coming: Sequence[tuple[int, int, _Process]]) -> _Process:
        for tick, _row, process in coming:
            yield self.env.timeout(tick - self.now)
            self.env.process(process)

    def _inbound(self, train: Inbound) -> _Process:
        tracks, crews, locomotives, hump = (self.pools[name] for name in y.INBOUND)
        times, pause = self.times, self.env.timeout
        self.log.inbound.append(train)
        train.track = yield tracks.request(train, train.row)
        train.admitted = self.now
        train.crew = yield crews.request(train, train.row)
        train.inspection = self.now
        yield pause(times.arrival_inspection)
        train.inspected = self.now
        train.turn = self.never if train.follows else train.inspected
        crews.release(train.crew)
        train.locomotive = yield locomotives.request(train, train.row)
        train.run_in = self.now
        yield pause(times.run_in)
        train.at_hump = self.now
        yield hump.request(train, self.taken[train])
        train.push = self.now
        pause(times.on_hump(train.roll)).callbacks.append(lambda _event: hump.release(0))
        yield pause(times.push)
        train.pushed = self.now
        tracks.release(train.track)
        yield pause(train.roll)
        train.rolled = self.now
        for destination, wagons in train.groups:
            self._join(destination, wagons, train)
        yield pause(times.trim)
        train.trimmed = self.now
        locomotives.release(train.locomotive)

    def _next_to_hump(self, waiting: Sequence[Request]) -> int | None:
        trains: list[Inbound] = [request.train for request in waiting]
        destinations = self.yard.destinations
        if self.yard.closing_first:
            closed = [
                sum((self.promised[to] + n) // destinations[to].train_size for to, n in it.groups) for it in trains
            ]
            place = closed.index(max(closed))
        else:
            free = (at for at, train in enumerate(trains) if train.follows is None or train.follows in self.taken)
            place = next(free, -1)
        if place < 0:
            if len(trains) == self.yard.counts[y.RECEIVING_TRACKS]:
                raise DeadlockError(trains)
            return None
        train = trains[place]
        self.taken[train] = len(self.taken)
        if train.follows:
            train.turn = max(train.inspected, train.follows.turn)
        for to, wagons in train.groups if self.yard.closing_first else ():
            self.promised[to] = (self.promised[to] + wagons) % destinations[to].train_size
        return place

    def _join(self, row: int, wagons: int, source: Inbound | None) -> None:
        destination, now = self.yard.destinations[row], self.now
        closed, self.stock[row] = divmod(self.stock[row] + wagons, destination.train_size)
        self.log.steps[row].append(Step(now, wagons, self.stock[row], source))
        last = [source] if source else []
        self.sources[row] += last
        for _train in range(closed):
            train = Outbound(destination.name, destination.train_size, destination.direction, row, now, self.never)
            train.sources, self.sources[row] = self.sources[row], list(last)
            self.log.outbound.append(train)
            self.env.process(self._formed(train, row))
        if not self.stock[row]:
            self.sources[row] = []

    def _formed(self, train: Outbound, row: int) -> _Process:
        locomotives, times, pause = self.pools[y.FORMATION_LOCOMOTIVES], self.times, self.env.timeout

        def come_back(_event: Event) -> None:
            train.returned = self.now
            locomotives.release(train.locomotive)

        train.locomotive = yield locomotives.request(train, row)
        train.finishing = self.now
        yield pause(self.yard.destinations[row].finishing)
        train.finished = self.now
        train.track = yield self.pools[y.DEPARTURE_TRACKS].request(train, row)
        train.on_track = self.now
        pause(times.transfer + times.locomotive_return).callbacks.append(come_back)
        yield pause(times.transfer)
        yield from self._leaving(train, row)

    def _transit(self, train: Outbound, rank: int) -> _Process:
        self.log.outbound.append(train)
        train.finishing = train.finished = self.now
        train.track = yield self.pools[y.DEPARTURE_TRACKS].request(train, rank)
        train.on_track = self.now
        yield from self._leaving(train, rank)

    def _leaving(self, train: Outbound, rank: int) -> _Process:
        crews = self.pools[y.DEPARTURE_CREWS]
        train.placed = self.now
        train.crew = yield crews.request(train, rank)
        train.inspection = self.now
        yield self.env.timeout(self.times.departure_inspection)
        train.inspected = self.now
        crews.release(train.crew)
        if self.yard.departures is not None:
            tick, train.path = yield self.paths[train.direction].request(train, rank)
            yield self.env.timeout(tick - self.now)
        train.departed = self.now
        self.pools[y.DEPARTURE_TRACKS].release(train.track)
