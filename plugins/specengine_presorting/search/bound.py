"""A lower bound on the cuts of any humping order, from a linear programme that every real order satisfies.

It gives each train one successor and each track's outbound trains a place to end, fractions and cycles allowed.
Two trains' cuts join at a yard either because one follows the other, or across trains that bring that yard nothing.
"""

from math import ceil

import numpy as np
from numpy.typing import ArrayLike, NDArray

from specengine_presorting.search.bit_sets import Indices, Masks, count
from specengine_presorting.search.track_effects import Tables, Track

MOST_ENTRIES = 400_000  # pairs of trains times the labels at a train's ends: the size of the programme


def lower_bound(tables: Tables) -> int:
    whole = tables.unbroken()
    heads, tails = int(count(whole.first).sum()), int(count(whole.last).sum() + count(tables.stock_mask).sum())
    if tables.trains * (tables.trains + heads + tails) <= MOST_ENTRIES:
        return max(tables.fewest_runs, _programme(tables).least() + tables.stock_cuts)
    unjoined = tables.stock_cuts + sum(int(track.effects.cuts.min(axis=0).sum()) for track in tables.tracks)
    return max(tables.fewest_runs, unjoined - min(heads, tails))


class Programme:
    """Least cost over non-negative columns."""

    def __init__(self) -> None:
        import highspy

        self.solver = highspy.Highs()  # type: ignore[no-untyped-call]
        self.solver.setOptionValue("output_flag", False)
        self.solver.setOptionValue("solver", "ipm")

    def columns(self, costs: ArrayLike) -> Indices:
        costs = np.asarray(costs, dtype=np.float64)
        added = self.solver.getNumCol() + np.arange(costs.size)
        self.solver.addVars(costs.size, np.zeros(costs.size), np.full(costs.size, np.inf))
        self.solver.changeColsCost(costs.size, added.astype(np.int32), costs.ravel())
        return added.reshape(costs.shape)

    def total(self, columns: Indices, value: int, weights: ArrayLike = 1) -> None:
        self._row(columns.ravel(), np.broadcast_to(weights, columns.shape).ravel(), value, value)

    def at_most(self, lesser: Indices, *greater: Indices) -> None:
        columns = np.concatenate([lesser, *greater])
        self._row(columns, np.where(np.arange(len(columns)) < len(lesser), -1, 1), 0, np.inf)

    def _row(self, columns: Indices, weights: ArrayLike, low: float, high: float) -> None:
        self.solver.addRow(low, high, len(columns), columns.astype(np.int32), np.asarray(weights, dtype=np.float64))

    def least(self) -> int:
        self.solver.run()
        if self.solver.getModelStatus().name != "kOptimal":
            return 0
        return ceil(self.solver.getObjectiveValue() - 0.01)  # the margin is far above the solver's tolerance


def _programme(tables: Tables) -> Programme:
    programme, whole, members = Programme(), tables.unbroken(), tables.trains + 1
    # The stock closes the ring of successors: it has a tail and no head.
    nothing = np.zeros_like(tables.stock_mask)
    ends = (
        np.hstack([whole.first, nothing]),
        np.hstack([whole.last, tables.stock_mask]),
        np.hstack([whole.keep, nothing]),
    )
    follows = programme.columns(np.zeros((members, members)))
    programme.total(follows.diagonal(), 0)
    for line in (*follows, *follows.T):
        programme.total(line, 1)
    for track in tables.tracks:
        rooms = _rooms(programme, track)
        own = [masks[track.words] for masks in ends]
        for bit in track.bits:
            first, last, keep = (_has(masks, bit) for masks in own)
            joins, across = programme.columns([-1]), programme.columns([0])
            programme.at_most(joins, follows[np.outer(last, first)], across)
            _limit_ends(programme, joins, across, follows, (last, first, keep), rooms, _has(track.effects.last, bit))
            _limit_ends(programme, joins, across, follows.T, (first, last, keep), rooms, _has(track.effects.first, bit))
    return programme


def _rooms(programme: Programme, track: Track) -> Indices:
    """Each train meets one room on the track, and together they complete all of its outbound trains."""
    rooms = programme.columns(track.effects.cuts)
    for choice in rooms.T:
        programme.total(choice, 1)
    completed = np.maximum(0, (track.wagons - np.arange(1, len(rooms) + 1)[:, None]) // track.size + 1)
    completed[-1] = 0
    programme.total(rooms[-1, track.wagons >= track.size], 0)
    programme.total(rooms, (track.stock % track.size + int(track.wagons.sum())) // track.size, completed)
    return rooms


def _limit_ends(
    programme: Programme,
    joins: Indices,
    across: Indices,
    neighbour: Indices,
    labelled: tuple[NDArray[np.bool_], ...],
    rooms: Indices,
    survives: NDArray[np.bool_],
) -> None:
    """A join needs an end with this label, which neither its neighbour nor the end of an outbound train cuts off."""
    own, facing, keep = labelled
    programme.at_most(across, neighbour[np.outer(own, keep)])
    used = programme.columns(np.zeros(int(own.sum())))
    programme.at_most(joins, used)
    for end, train in zip(used[:, None], np.flatnonzero(own), strict=True):
        programme.at_most(end, neighbour[train, facing | keep])
        if train < rooms.shape[1]:
            programme.at_most(end, rooms[survives[:, train], train])


def _has(masks: Masks, bit: int) -> NDArray[np.bool_]:
    present: NDArray[np.bool_] = masks[bit // 64] & np.uint64(1 << bit % 64) != 0
    return present
