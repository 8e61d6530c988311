"""The graph of which trains have been humped so far, with an optimistic estimate of the cuts still to come.

A set fixes the fill of every track, so an arc (a set, and the train humped next) has one effect. Only the joins
between trains depend on the order within the set.
"""

from collections.abc import Iterator
from math import comb

import attrs
import numpy as np
from numpy.typing import NDArray

from specengine_presorting.search.bit_sets import Costs, Indices, Masks, count, run_starts, spread, without_lowest
from specengine_presorting.search.effort import Search
from specengine_presorting.search.track_effects import Effects, Tables

MOST_TRAINS = 63  # a set is one signed word
MOST_BYTES = 450_000_000


@attrs.frozen(eq=False)
class Layer:
    """The arcs from the sets of one size to those of the next, sorted by their source and then by train."""

    rows: NDArray[np.int32]  # by [track, set]
    starts: Indices
    degrees: Indices
    target: NDArray[np.int32]
    train: NDArray[np.int8]

    def arcs_from(self, nodes: NDArray[np.int32]) -> Iterator[tuple[Indices, Indices]]:
        return spread(self.starts[nodes], self.degrees[nodes])

    def effects(self, tables: Tables, arcs: Indices) -> Effects:
        source = np.searchsorted(self.starts, arcs, side="right") - 1
        return tables.effects([row[source] for row in self.rows], self.train[arcs].astype(np.intp))


@attrs.frozen(eq=False)
class Outlook:
    """From a state with `mask`, no way on through an arc costs less than `cuts - count(mask & joins)`."""

    cuts: Costs
    joins: Masks


def lattice_work(tables: Tables) -> int | None:
    """The work of `build` and `outlooks`, or None if their arrays would not fit in memory."""
    if tables.trains > MOST_TRAINS:
        return None
    nodes = arcs = pairs = entering = widest = 0
    for size in range(tables.trains):
        free, waiting = min(size, tables.max_delay), tables.trains - size
        sets = comb(waiting + free, free)
        forced = comb(waiting + free - 1, free) if size >= tables.max_delay else 0
        leaving = (sets - forced) * waiting + forced
        nodes, arcs, pairs = nodes + sets, arcs + leaving, pairs + entering * leaving // sets
        entering, widest = leaving, max(widest, leaving)
    if nodes * (16 + 4 * len(tables.tracks)) + arcs * (9 + 8 * tables.words) + widest * 80 > MOST_BYTES:
        return None
    return arcs * _arc_work(tables) + pairs * _pair_work(tables)


def _arc_work(tables: Tables) -> int:
    return 100 + 12 * len(tables.tracks) + 20 * tables.words


def _pair_work(tables: Tables) -> int:
    return 12 + 16 * tables.words


def build(tables: Tables) -> list[Layer]:
    layers = []
    sets, received, wagons = np.zeros(1, dtype=np.int64), tables.stock, tables.wagons
    single = 1 << np.arange(tables.trains, dtype=np.int64)
    for size in range(tables.trains):
        due = (1 << max(0, size + 1 - tables.max_delay)) - 1
        allowed = np.array([(sets & bit == 0) & ((sets | bit) & due == due) for bit in single])
        source, train = np.nonzero(allowed.T)
        sets, example, target = np.unique(sets[source] | single[train], return_index=True, return_inverse=True)
        rows = np.array(tables.rows(received), dtype=np.int32)
        layers.append(
            Layer(rows, run_starts(source), np.bincount(source), target.astype(np.int32), train.astype(np.int8))
        )
        received = received[:, source[example]] + wagons[:, train[example]]
    return layers


def outlooks(tables: Tables, layers: list[Layer], search: Search) -> list[Outlook]:
    """Work back from the end, merging all the ways on from an arc into one that is at least as good as each."""
    final = layers[-1].effects(tables, np.arange(len(layers[-1].train)))
    found = [Outlook(final.cuts, final.first)]
    for layer, following in zip(layers[-2::-1], layers[:0:-1], strict=True):
        beyond, arcs = found[-1], len(layer.train)
        outlook = Outlook(np.empty(arcs, dtype=np.int32), np.empty((tables.words, arcs), dtype=np.uint64))
        for arc, onward in following.arcs_from(layer.target):
            low, high = int(arc[0]), int(arc[-1]) + 1
            effects = layer.effects(tables, np.arange(low, high))
            cuts, joins = _merge(effects, arc - low, beyond.cuts.take(onward), beyond.joins.take(onward, axis=1))
            outlook.cuts[low:high], outlook.joins[:, low:high] = cuts + effects.cuts, joins | effects.first
            search.spend((high - low) * _arc_work(tables) + len(arc) * _pair_work(tables))
        found.append(outlook)
    return found[::-1]


def _merge(effects: Effects, arc: Indices, cuts: Costs, joins: Masks) -> tuple[Costs, Masks]:
    """A way that costs d more than the cheapest may leave d of its joins out of the merged mask."""
    cuts -= count(effects.last.take(arc, axis=1) & joins)
    joins &= effects.keep.take(arc, axis=1)
    least = np.minimum.reduceat(cuts, run_starts(arc))
    excess = cuts - least.take(arc)
    merged = np.zeros_like(effects.keep)
    while len(uncovered := np.flatnonzero(count(joins) > excess)):
        arc, excess, joins = arc[uncovered], excess[uncovered], joins.take(uncovered, axis=1)
        spare = int(excess.min())
        now = np.flatnonzero(excess == spare)
        starts = run_starts(arc[now])
        added = without_lowest(joins.take(now, axis=1), spare)
        merged[:, arc[now[starts]]] |= np.bitwise_or.reduceat(added, starts, axis=1)
        joins &= ~merged.take(arc, axis=1)
    return least, merged
