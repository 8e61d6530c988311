"""Beam search for a good humping order, for when there are too many trains to prove the best."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from specengine_presorting.search.bit_sets import (
    CHUNK,
    Costs,
    Indices,
    Masks,
    Step,
    cheapest,
    count,
    fingerprint,
    run_starts,
    trace_back,
)
from specengine_presorting.search.effort import Search
from specengine_presorting.search.track_effects import Tables

MOST_BYTES = 400_000_000
SCALE = 16  # scores are whole sixteenths of a cut: rounding cannot differ between machines
PARTNERS = 3
SPARE = 2  # candidates built for each place in the beam, since many turn out to be twins
BARRED = np.iinfo(np.int32).max


class Beam(NamedTuple):
    waiting: NDArray[np.bool_]  # by [state, train]
    key: Masks  # a hash of the set of humped trains
    received: Indices
    mask: Masks
    cuts: Costs
    expected: Costs  # what the humped trains would be expected to cost


class Prices(NamedTuple):
    """What a train adds in a good order, and how many joins its tail usually gives."""

    cuts: Costs
    tail: Costs


def prices(tables: Tables) -> Prices:
    """Without these the beam would spend the easy trains first, and be left with the awkward ones."""
    whole = tables.unbroken()
    joins = SCALE * count(whole.last[:, :, None] & whole.first[:, None, :])
    np.fill_diagonal(joins, -BARRED // 2)
    partners = min(PARTNERS, tables.trains - 1)
    head, tail = np.zeros((2, tables.trains), dtype=np.int64)
    for _ in range(8):
        tail = (tail + np.sort(joins - head, axis=1)[:, -partners:].sum(axis=1) // partners) // 2
        head = (head + np.sort(joins.T - tail, axis=1)[:, -partners:].sum(axis=1) // partners) // 2
    usual = np.zeros(tables.trains, dtype=np.int64)
    for track in tables.tracks:
        cuts = SCALE * track.effects.cuts.astype(np.int64)
        usual += cuts[-1] + (cuts - cuts[-1]).sum(axis=0) // track.size
    return Prices((usual - head - tail).astype(np.int32), tail.astype(np.int32))


def work_per_width(tables: Tables) -> int:
    trains, tracks, words = tables.trains, len(tables.tracks), tables.words
    return trains * (trains * (10 + 2 * tracks + 4 * words) + 400 + 80 * tracks + 100 * words)


def widest(tables: Tables) -> int:
    return MOST_BYTES // (22 * tables.trains + 70 * len(tables.tracks) + 100 * tables.words + 200)


def sweep(tables: Tables, width: int, search: Search) -> None:
    price, history = prices(tables), []
    zero = np.zeros(1, dtype=np.int32)
    waiting = np.ones((1, tables.trains), dtype=np.bool_)
    beam = Beam(waiting, zero.astype(np.uint64), tables.stock, tables.stock_mask, zero + tables.stock_cuts, zero)
    for place in range(tables.trains):
        scores = _scores(tables, beam, price, place).ravel()
        chosen = cheapest(scores, SPARE * width)
        chosen = chosen[scores[chosen] != BARRED]
        beam, step = _advance(tables, beam, price, chosen[np.argsort(scores[chosen], kind="stable")], width)
        history.append(step)
        search.spend(width * work_per_width(tables) // tables.trains)
    best = int(beam.cuts.argmin())
    search.offer(trace_back(history, best), int(beam.cuts[best]))


def _scores(tables: Tables, beam: Beam, price: Prices, place: int) -> Costs:
    """By [state, train]: how far behind expectation the state is once it humps that train."""
    scores = np.empty(beam.waiting.shape, dtype=np.int32)
    rows, block = tables.rows(beam.received), CHUNK // 4 // tables.trains + 1
    allowance = price.cuts + (price.tail if place < tables.trains - 1 else 0)
    for low in range(0, len(scores), block):
        part = slice(low, low + block)
        first = np.zeros((tables.words, *scores[part].shape), dtype=np.uint64)
        cuts = np.repeat(beam.cuts[part, None], tables.trains, axis=1)
        for track, row in zip(tables.tracks, rows, strict=True):
            cuts += track.effects.cuts.take(row[part], axis=0)
            first[track.words] |= track.effects.first.take(row[part], axis=1)
        cuts -= count(first & beam.mask[:, part, None])
        scores[part] = SCALE * cuts - beam.expected[part, None] - allowance
    scores[~beam.waiting] = BARRED
    if (due := place - tables.max_delay) >= 0:
        scores[beam.waiting[:, due], due + 1 :] = BARRED
    return scores


def _advance(tables: Tables, beam: Beam, price: Prices, ranked: Indices, width: int) -> tuple[Beam, Step]:
    """Of the candidates with the same trains and the same last train, only the best goes on."""
    parent, train = np.divmod(ranked, tables.trains)
    key = beam.key[parent] + _keys(tables.trains)[train]
    twins = fingerprint(train, key[None])
    together = np.argsort(twins, kind="stable")
    kept = np.sort(together[run_starts(twins[together])])[:width]
    parent, train = parent[kept], train[kept]
    received, mask, waiting = beam.received.take(parent, axis=1), beam.mask.take(parent, axis=1), beam.waiting[parent]
    effects = tables.effects(tables.rows(received), train)
    waiting[np.arange(len(train)), train] = False
    following = Beam(
        waiting,
        key[kept],
        received + tables.wagons.take(train, axis=1),
        mask & effects.keep | effects.last,
        beam.cuts[parent] + effects.cuts - count(mask & effects.first),
        beam.expected[parent] + price.cuts[train],
    )
    return following, (parent.astype(np.int32), train.astype(np.int32))


def _keys(trains: int) -> Masks:
    return fingerprint(np.arange(1, trains + 1), np.zeros((3, trains), dtype=np.uint64))
