"""Finds the provably best humping order, extending partial orders a train at a time and dropping hopeless ones.

A partial order is dropped when its outlook exceeds the best known order, or when another over the same trains is at
least as good whatever follows. States are kept in dictionary order of their trains, which settles ties.
"""

from typing import NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

from specengine_presorting.search.bit_sets import (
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
from specengine_presorting.search.lattice import Layer, Outlook, build, outlooks
from specengine_presorting.search.track_effects import Tables

Nodes = NDArray[np.int32]

MOST_BYTES = 300_000_000
FIRST_WIDTH = 1000
WIDENING = 8
RIVALS = 3  # how many of a set's best states are tried as betters of the rest


class States(NamedTuple):
    node: Nodes
    cuts: Costs
    mask: Masks


class Moves(NamedTuple):
    """Arcs that states may take, each with a lower bound on the whole order."""

    state: Indices
    arc: Indices
    bound: Costs


@attrs.frozen(eq=False)
class Proof:
    tables: Tables
    layers: list[Layer]
    outlooks: list[Outlook]
    search: Search

    @property
    def state_work(self) -> int:
        return 300 + 12 * len(self.tables.tracks) + (60 + 5 * self.tables.trains) * (1 + self.tables.words)

    def sweep(self, width: int) -> bool:
        """Follow at most `width` moves a step. If no hopeful move had to be left, the best order is the answer."""
        search, history = self.search, []
        states = States(np.zeros(1, np.int32), np.array([self.tables.stock_cuts], np.int32), self.tables.stock_mask)
        least_left = search.cuts + 1
        for layer, outlook in zip(self.layers, self.outlooks, strict=True):
            moves, left = self._moves(states, layer, outlook, width)
            least_left = min(least_left, left)
            if not len(moves.arc):
                break
            states, step = self._advance(states, layer, moves)
            history.append(step)
            search.spend(len(moves.arc) * self.state_work)
        else:
            best = int(states.cuts.argmin())
            search.offer(trace_back(history, best), int(states.cuts[best]))
        search.raise_bound(min(least_left, search.cuts))
        return least_left > search.cuts

    def _moves(self, states: States, layer: Layer, outlook: Outlook, width: int) -> tuple[Moves, int]:
        """The most hopeful moves, and the least bound among those left."""
        parts, least_left = [], self.search.cuts + 1
        for state, arc in layer.arcs_from(states.node):
            joined = count(states.mask.take(state, axis=1) & outlook.joins.take(arc, axis=1))
            bound = states.cuts[state] + outlook.cuts[arc] - joined
            hopeful = np.flatnonzero(bound <= min(least_left, self.search.cuts))
            parts.append(Moves(state[hopeful], arc[hopeful], bound[hopeful]))
            if sum(len(part.arc) for part in parts) > 2 * width:
                moves, least_left = _narrowed(parts, width, least_left)
                parts = [moves]
        return _narrowed(parts, width, least_left)

    def _advance(self, states: States, layer: Layer, moves: Moves) -> tuple[States, Step]:
        effects = layer.effects(self.tables, moves.arc)
        node, mask = layer.target[moves.arc], states.mask.take(moves.state, axis=1)
        cuts = states.cuts[moves.state] + effects.cuts - count(mask & effects.first)
        mask &= effects.keep
        mask |= effects.last
        kept = _undominated(node, cuts, mask)
        step = moves.state[kept].astype(np.int32), layer.train[moves.arc[kept]].astype(np.int32)
        return States(node[kept], cuts[kept], mask.take(kept, axis=1)), step


def _narrowed(parts: list[Moves], width: int, least_left: int) -> tuple[Moves, int]:
    state, arc, bound = map(np.concatenate, zip(*parts, strict=True))
    chosen = cheapest(bound, width)
    return Moves(state[chosen], arc[chosen], bound[chosen]), int(np.delete(bound, chosen).min(initial=least_left))


def _undominated(node: Nodes, cuts: Costs, mask: Masks) -> Indices:
    """A state loses to a rival that stays ahead even if every label that only the loser has joins a cut."""
    alive = np.argsort(node.astype(np.int64) << 32 | cuts, kind="stable")
    for rank in range(RIVALS):
        starts = run_starts(node[alive])
        lengths = np.diff(starts, append=len(alive))
        rival = np.repeat(alive[starts + np.minimum(rank, lengths - 1)], lengths)
        lead = cuts[alive] - cuts[rival] - count(mask.take(alive, axis=1) & ~mask.take(rival, axis=1))
        alive = alive[(lead < 0) | (lead == 0) & (alive <= rival)]
    alive = alive[np.argsort(fingerprint(node[alive], mask.take(alive, axis=1)), kind="stable")]
    twin = node[alive[1:]] == node[alive[:-1]]
    for word in mask:
        twin &= word[alive[1:]] == word[alive[:-1]]
    return np.sort(np.delete(alive, np.flatnonzero(twin) + 1))


def prove(tables: Tables, search: Search) -> None:
    """Leave the first optimal order in `search`; if the effort runs out, the best one found and a bound."""
    layers = build(tables)
    proof = Proof(tables, layers, outlooks(tables, layers, search), search)
    widest = MOST_BYTES // (250 + 60 * tables.words + 8 * len(tables.tracks) + 8 * tables.trains)
    width = FIRST_WIDTH
    while not proof.sweep(width):
        wider = min(width * WIDENING, widest, search.left // (tables.trains * proof.state_work))
        if wider <= width:
            return
        width = wider
