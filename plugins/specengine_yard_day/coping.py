"""Finds whether a yard copes with its timetable and, if its queues grow, which resource is the cause."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from specengine_yard_day import yard as y
from specengine_yard_day.log import Log, waits

TRIAL_DAYS = 16
"""A daily timetable is run for so long, whatever is measured; and for longer while its queues may be growing."""
_LONGER_TRIALS, _LONG_QUEUE = (64, 256), 1
_LEAST_GROWTH, _LEAST_WANDERING_GROWTH = Fraction(1, 4), 2
"""In trains, from one quarter of a longer trial to the next."""
_FEWEST_DATED_DAYS = 3


class Shortage(NamedTuple):
    """The `work` that the timetable brings, and the `room` that there is for it: ticks, or a direction's trains."""

    resource: str
    work: Fraction
    room: int
    direction: str = ""


def shortage(yard: y.Yard, log: Log, days: int, run_for: Callable[[int], Log]) -> Shortage | None:
    """`log` is of the timetable as written. It covers the trial or, if dated, the `days` up to the last measured."""
    days = days if yard.is_dated else 1
    demands = _demands(yard, days)
    worst = max(demands, key=lambda it: it.work / max(it.room, 1))
    if worst.work > worst.room:
        return worst
    for side in (y.INBOUND, y.OUTBOUND):
        if _piles_up(yard, log, side, days) if yard.is_dated else _grows(yard, log, side, run_for):
            return _tightest(yard, log, [it for it in demands if it.resource in side], days)
    return None


def _demands(yard: y.Yard, days: int) -> list[Shortage]:
    """Work against time. This finds even an excess so slight that the queues would take months to show it."""
    times, end = yard.times, days * yard.day
    jobs: dict[str, list[tuple[int | Fraction, int]]] = {name: [] for name in y.RESOURCES}
    joined, leaving = Counter[int](), dict[str, Fraction]()

    def add(count: int | Fraction, **durations: int) -> None:
        for resource, duration in durations.items():
            jobs[resource].append((count, duration))

    def send(count: int | Fraction, direction: str, placing: int) -> None:
        add(count, departure_tracks=placing + times.departure_inspection, departure_crews=times.departure_inspection)
        leaving[direction] = leaving.get(direction, Fraction()) + count

    for train in yard.arrivals:
        count, to_crest = len(train.when.ticks(yard.day, 0, end)), times.run_in + times.push
        add(count, receiving_tracks=times.arrival_inspection + to_crest, arrival_crews=times.arrival_inspection)
        add(count, hump_locomotives=to_crest + train.roll + times.trim, hump=times.on_hump(train.roll))
        for row, wagons in train.groups:
            joined[row] += count * wagons
    for row, destination in enumerate(yard.destinations):
        formed = Fraction(joined[row], destination.train_size)
        add(formed, formation_locomotives=destination.finishing + times.transfer + times.locomotive_return)
        send(formed, destination.direction, times.transfer)
    for transit in yard.transit:
        send(len(transit.when.ticks(yard.day, 0, end)), transit.direction, 0)
    demands = []
    for name, work in jobs.items():
        room = _time_in_service(yard, name, end, max((duration for _count, duration in work), default=0))
        demands.append(Shortage(name, Fraction(sum(count * duration for count, duration in work)), room))
    if yard.departures is not None and not yard.is_dated:
        paths = Counter(departure.direction for departure in yard.departures)
        demands += [Shortage(y.PATHS, trains, paths[name], name) for name, trains in leaving.items()]
    return demands


def _time_in_service(yard: y.Yard, resource: str, end: int, overrun: int) -> int:
    """Of all its units together. Work that has begun may run on into a break, for up to `overrun`."""
    count = yard.counts[resource]
    spans = (span for unit in range(count) for span in yard.stoppages(resource, unit, end))
    lost = (min(finish, end) - max(start + overrun, 0) for start, finish in spans)
    return count * end - sum(time for time in lost if time > 0)


def _queue(log: Log, side: Sequence[str], moments: Sequence[int]) -> list[tuple[Fraction, int]]:
    """The mean and the least number of trains that wait on this side, between each moment and the next."""
    changes = Counter(dict.fromkeys(moments, 0))
    for wait in waits(log):
        if wait.resource in side:
            changes[wait.start] += 1
            changes[wait.end] -= 1
    periods: list[list[tuple[int, int]]] = []
    length = 0
    for tick, until in pairwise(sorted(changes)):
        length += changes[tick]
        if tick in moments[:-1]:
            periods.append([])
        if moments[0] <= tick < moments[-1]:
            periods[-1].append((length, until - tick))
    return [(Fraction(sum(n * time for n, time in it), sum(time for _n, time in it)), min(it)[0]) for it in periods]


def _grows(yard: y.Yard, log: Log, side: Sequence[str], run_for: Callable[[int], Log]) -> bool:
    """Arrivals repeat exactly, so their queue settles or rises. Trains close differently each day, so theirs wanders:
    it may rise twice by chance, or hide a slow rise for weeks."""
    for days in (TRIAL_DAYS, *_LONGER_TRIALS):
        log = log if days == TRIAL_DAYS else run_for(days)
        quarters = _queue(log, side, [quarter * days // 4 * yard.day for quarter in (1, 2, 3, 4)])
        rise = min(later[0] - earlier[0] for earlier, later in pairwise(quarters))
        mean, least = quarters[-1]
        if days > TRIAL_DAYS and (
            rise > _LEAST_GROWTH if side == y.INBOUND else least and rise > _LEAST_WANDERING_GROWTH
        ):
            return True
        if not (rise > 0 if side == y.INBOUND else least or (mean > _LONG_QUEUE and days == TRIAL_DAYS)):
            return False
    return False


def _piles_up(yard: y.Yard, log: Log, side: Sequence[str], days: int) -> bool:
    """Dated trains cannot be run on: on each of the last days, the shortest queue is longer than the day before."""
    if days < _FEWEST_DATED_DAYS:
        return False
    queue = _queue(log, side, [day * yard.day for day in range(days - _FEWEST_DATED_DAYS, days + 1)])
    return all(before[1] < after[1] for before, after in pairwise(queue))


def _tightest(yard: y.Yard, log: Log, demands: Sequence[Shortage], days: int) -> Shortage:
    """A queue backs up through the resources before its cause, so the longest wait would point at the wrong one."""
    end = days * yard.day
    run = end if yard.is_dated else TRIAL_DAYS * yard.day
    for_paths = sum(max(0, min(it.end, run) - it.start) for it in waits(log) if it.resource == y.PATHS)

    def pressure(it: Shortage) -> Fraction:
        standing = Fraction(for_paths * end, run) if it.resource == y.DEPARTURE_TRACKS else 0
        return (it.work + standing) / max(_time_in_service(yard, it.resource, end, 0), 1)

    return max(demands, key=pressure)
