"""Queues for SimPy that serve a tie by the row of its table, and hand out the lowest-numbered free unit."""

from bisect import bisect_right, insort
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from simpy import Environment, Event
from simpy.events import NORMAL, EventPriority


class Request(NamedTuple):
    tick: int
    rank: int
    serial: int
    train: Any
    granted: Event


class _Settling(Event):
    """Comes after everything else of its instant, so that all who ask at that instant are in the queue."""

    def __init__(self, env: Environment, stage: int, delay: int, action: Callable[[Event], None]) -> None:
        self.env, self.callbacks, self._ok, self._value = env, [action], True, None
        env.schedule(self, EventPriority(NORMAL + 1 + stage), delay)


class Queue:
    """First come, first served. Of queues that settle at one instant, the earlier `stage` goes first."""

    def __init__(self, env: Environment, stage: int) -> None:
        self.env, self.waiting = env, list[Request]()
        self._stage, self._asked, self._due = stage, 0, set[int]()

    @property
    def now(self) -> int:
        return int(self.env.now)

    def request(self, train: object, rank: int) -> Event:
        self._asked += 1
        request = Request(self.now, rank, self._asked, train, Event(self.env))
        insort(self.waiting, request)
        self.settle_at(request.tick)
        return request.granted

    def settle_at(self, tick: int) -> None:
        if tick not in self._due:
            self._due.add(tick)
            _Settling(self.env, self._stage, tick - self.now, self._settle)

    def serve(self) -> None:
        raise NotImplementedError

    def _settle(self, _event: Event) -> None:
        self._due.discard(self.now)
        self.serve()


class Pool(Queue):
    """Tracks, crews or locomotives, each with its breaks. `choose` gives the place in the queue to serve, if any."""

    def __init__(self, env: Environment, stage: int, breaks: Sequence[Sequence[tuple[int, int]]]) -> None:
        super().__init__(env, stage)
        self._breaks, self._free = breaks, list(range(len(breaks)))
        self.choose: Callable[[Sequence[Request]], int | None] = lambda _waiting: 0

    def release(self, unit: int) -> None:
        insort(self._free, unit)
        if self.waiting:
            self.settle_at(self.now)

    def serve(self) -> None:
        now = self.now
        for unit in tuple(self._free):
            if not self.waiting:
                return
            breaks = self._breaks[unit]
            begun = bisect_right(breaks, now, key=itemgetter(0))
            if begun and breaks[begun - 1][1] > now:
                self.settle_at(breaks[begun - 1][1])
            elif (place := self.choose(self.waiting)) is not None:
                self._free.remove(unit)
                self.waiting.pop(place).granted.succeed(unit)


class Paths(Queue):
    """One direction's paths, in order. A train is given the first that is unused and not yet gone."""

    def __init__(self, env: Environment, stage: int, paths: Sequence[tuple[int, str]]) -> None:
        super().__init__(env, stage)
        self._paths = iter(paths)

    def serve(self) -> None:
        now = self.now
        for request in self.waiting:
            if path := next((path for path in self._paths if path[0] >= now), None):
                request.granted.succeed(path)
        self.waiting.clear()
