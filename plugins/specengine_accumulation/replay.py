"""Replays arrivals on a track to find when trains fill and how long wagons wait, exactly, in whole ticks of time."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

Group = tuple[int, int]
"""The tick at which a group arrives, and its wagons."""


class Departure(NamedTuple):
    """One closing group, the trains that it completes, and the wagons that it leaves behind."""

    tick: int
    closing_group: int
    trains: int
    remainder: int


class Replay(NamedTuple):
    """The areas are in wagon-ticks: under the whole stock, and under the remainders alone."""

    departures: list[Departure]
    closing_stock: int
    stock_area: Fraction
    remainder_area: Fraction


def replay(groups: Iterable[Group], train_size: int, opening_stock: int, end: Fraction) -> Replay:
    """`groups` come in order of time, from tick 0 to `end`."""
    stock = remainder = opening_stock
    now = stock_area = remainder_area = 0
    departures = []
    for tick, wagons in groups:
        stock_area += stock * (tick - now)
        remainder_area += remainder * (tick - now)
        now, stock = tick, stock + wagons
        if stock >= train_size:
            trains, remainder = divmod(stock, train_size)
            stock = remainder
            departures.append(Departure(tick, wagons, trains, remainder))
    return Replay(departures, stock, stock_area + stock * (end - now), remainder_area + remainder * (end - now))


def levels(groups: Iterable[Group], train_size: int, opening_stock: int) -> Iterator[Group]:
    """The stock from each tick on. A closing group gives two levels: before its trains leave, and after."""
    stock = opening_stock
    yield 0, stock
    for tick, wagons in groups:
        stock += wagons
        yield tick, stock
        if stock >= train_size:
            stock %= train_size
            yield tick, stock
