"""Tabulates the cuts that humping one train adds on one sorting track, for every fill of that track.

A bit stands for one label at one yard. A state's mask holds, for each yard, the label of the last wagon that the
unfinished outbound train will bring there. Humping a train then adds `cuts - count(mask & first)` cuts, and leaves
`mask & keep | last`.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import attrs
import numpy as np

from specengine_presorting.cuts import sortings
from specengine_presorting.humping import Humping
from specengine_presorting.search.bit_sets import Costs, Indices, Masks, to_words
from specengine_presorting.yard_tree import Way

Label = tuple[Way, str | None]
Wagon = Sequence[Label]


class Effect(NamedTuple):
    cuts: int
    first: int
    last: int
    keep: int


class Effects(NamedTuple):
    cuts: Costs
    first: Masks
    last: Masks
    keep: Masks


@attrs.frozen(eq=False)
class Track:
    """`effects` are indexed by [row, train], the masks by [word, row, train] over the track's own `words`."""

    size: int
    stock: int
    wagons: Indices
    words: slice
    bits: Sequence[int]
    effects: Effects

    def row(self, received: Indices) -> Indices:
        """The row for a track that has received so many wagons. All rooms that no train can fill share the last."""
        rows: Indices = np.minimum(self.size - received % self.size, len(self.effects.cuts)) - 1
        return rows


@attrs.frozen(eq=False)
class Tables:
    """`stock_cuts` and `stock_mask` are the state before the first train; `fewest_runs` bounds the cuts by counts."""

    trains: int
    max_delay: int
    words: int
    tracks: Sequence[Track]
    stock_cuts: int
    stock_mask: Masks
    fewest_runs: int

    @property
    def stock(self) -> Indices:
        """Wagons by [track, 1]."""
        return np.array([track.stock for track in self.tracks], dtype=np.intp).reshape(-1, 1)

    @property
    def wagons(self) -> Indices:
        """Wagons by [track, train]."""
        return np.array([track.wagons for track in self.tracks], dtype=np.intp).reshape(-1, self.trains)

    def rows(self, received: Indices) -> list[Indices]:
        return [track.row(wagons) for track, wagons in zip(self.tracks, received, strict=True)]

    def effects(self, rows: Sequence[Indices], trains: Indices) -> Effects:
        """What each of `trains` does to all the tracks together, given each track's row."""
        first, last, keep = np.zeros((3, self.words, len(trains)), dtype=np.uint64)
        total = Effects(np.zeros(len(trains), dtype=np.int32), first, last, keep)
        for track, row in zip(self.tracks, rows, strict=True):
            cell = row * self.trains + trains
            np.add(total.cuts, track.effects.cuts.take(cell), out=total.cuts)
            for masks, table in zip(total[1:], track.effects[1:], strict=True):
                masks[track.words] |= table.reshape(len(table), -1).take(cell, axis=1)
        return total

    def unbroken(self) -> Effects:
        """Each train's effect when it completes no outbound train."""
        rows = [np.full(self.trains, len(track.effects.cuts) - 1) for track in self.tracks]
        return self.effects(rows, np.arange(self.trains))


def tabulate(humping: Humping) -> Tables:
    tracks: list[Track] = []
    used = stock_cuts = stock_mask = fewest_runs = 0
    for leg, (stock, *trains) in _labelled_wagons(humping).items():
        everything = [wagon for train in (stock, *trains) for wagon in train]
        size = min(humping.sizes[leg], len(everything) + 1)
        bits = _shared_labels([stock, *trains], used % 64)
        words = slice(used // 64, (used + max(len(bits), 1) + 63) // 64)
        (start,) = _effects(stock, [size], size, bits)
        stock_cuts += start.cuts
        stock_mask |= start.last << 64 * words.start
        fewest_runs += sum(-(-n // size) for n in Counter(label for wagon in everything for label in wagon).values())
        tracks.append(_track(len(stock), trains, size, bits, words))
        used += len(bits)
    width = max((track.words.stop for track in tracks), default=1)
    count = len(humping.trains)
    delay = count if humping.max_delay is None else min(humping.max_delay, count)
    return Tables(count, delay, width, tracks, stock_cuts, to_words([stock_mask], width), fewest_runs)


def _labelled_wagons(humping: Humping) -> dict[str, list[list[Wagon]]]:
    """For each leg on which cuts can arise: the stock's wagons, then each train's."""
    plan = humping.plan
    labels = {way: list(sortings(plan, way, humping.count_local)) for way in plan.nodes}
    legs: dict[str, list[list[Wagon]]] = {leg: [[] for _ in range(len(humping.trains) + 1)] for leg in plan.first_legs}
    for source, train in enumerate([humping.stock, *humping.trains]):
        for way in filter(None, train):
            legs[way[0]][source].append(labels[way])
    return {leg: trains for leg, trains in legs.items() if any(map(any, trains))}


def _shared_labels(trains: Sequence[Sequence[Wagon]], lowest_bit: int) -> dict[Label, int]:
    """Only a label that two trains carry can join their cuts, so only such labels get a bit."""
    carried = Counter(label for train in trains for label in dict.fromkeys(each for wagon in train for each in wagon))
    shared = [label for label, carriers in carried.items() if carriers > 1]
    return {label: 1 << place for place, label in enumerate(shared, lowest_bit)}


def _track(stock: int, trains: Sequence[Sequence[Wagon]], size: int, bits: Mapping[Label, int], words: slice) -> Track:
    longest = max(map(len, trains))
    rooms = [*range(1, min(size, longest) + 1), longest + 1]
    by_train = [_effects(train, rooms, size, bits) for train in trains]
    cuts, *masks = zip(*(effect for by_room in zip(*by_train, strict=True) for effect in by_room), strict=True)
    shape = len(rooms), len(trains)
    first, last, keep = (to_words(column, words.stop - words.start).reshape(-1, *shape) for column in masks)
    effects = Effects(np.array(cuts, dtype=np.int32).reshape(shape), first, last, keep)
    places = [bit.bit_length() - 1 for bit in bits.values()]
    return Track(size, stock, np.array([len(train) for train in trains]), words, places, effects)


def _effects(wagons: Sequence[Wagon], rooms: Sequence[int], size: int, bits: Mapping[Label, int]) -> list[Effect]:
    """The effect of these wagons when the unfinished outbound train has room for each of `rooms` more."""

    @cache
    def piece(start: int, stop: int) -> Effect:
        return _piece(wagons[start:stop], bits)

    def effect(room: int) -> Effect:
        if room > len(wagons):
            return piece(0, len(wagons))
        pieces = [piece(*ends) for ends in pairwise([0, *range(room, len(wagons) + 1, size), len(wagons)])]
        return Effect(sum(each.cuts for each in pieces), pieces[0].first, pieces[-1].last, 0)

    return [effect(room) for room in rooms]


def _piece(wagons: Sequence[Wagon], bits: Mapping[Label, int]) -> Effect:
    """The effect of wagons that all join one outbound train."""
    cuts = first = 0
    latest: dict[Way, Label] = {}
    for wagon in wagons:
        for label in wagon:
            before = latest.get(label[0])
            if before != label:
                cuts += 1
                latest[label[0]] = label
                if before is None:
                    first |= bits.get(label, 0)
    last = sum(bits.get(label, 0) for label in latest.values())
    return Effect(cuts, first, last, sum(bit for (yard, _), bit in bits.items() if yard not in latest))
