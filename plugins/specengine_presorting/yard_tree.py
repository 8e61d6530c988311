"""Turns a formation plan into a tree of the yards that wagons pass through, rooted at this station."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Literal

import attrs

Way = tuple[str, ...]
"""A node of the tree: the yards that a wagon passes after this station, the node's own yard last."""

Fault = Literal["empty", "cycle", "second-parent", "second-root", "repeated-leg", "repeated-route", "too-deep"]
MOST_LEVELS = 50


class PlanError(ValueError):
    """The rows describe no tree. `rows` (from 0) and `yards` say where."""

    def __init__(self, fault: Fault, rows: Sequence[int] = (), yards: Sequence[str] = ()) -> None:
        super().__init__(f"{fault}: {', '.join(yards)}")
        self.fault = fault
        self.rows = tuple(rows)
        self.yards = tuple(yards)


@attrs.frozen(slots=False)
class Plan:
    """`nodes` are in level order, the root `()` first; `ways` gives the node at which each destination's wagons end."""

    root: str
    nodes: tuple[Way, ...]
    ways: Mapping[str, Way] = attrs.field(hash=False)

    @classmethod
    def from_legs(cls, legs: Sequence[tuple[str, str]]) -> "Plan":
        if not legs:
            raise PlanError("empty")
        row_into = _row_into_each_yard(legs)
        roots = {start: row for row, (start, _) in reversed(list(enumerate(legs))) if start not in row_into}
        ways = {yard: _way_to(yard, legs, row_into) for yard in row_into}
        if len(roots) > 1:
            named = sorted(roots, key=roots.__getitem__)
            raise PlanError("second-root", [roots[yard] for yard in named], named)
        (root,) = roots
        return cls(root, _in_level_order(ways.values()), {root: (), **ways})

    @classmethod
    def from_routes(cls, root: str, routes: Sequence[tuple[str, Sequence[str]]]) -> "Plan":
        if not routes:
            raise PlanError("empty")
        ways: dict[str, Way] = {}
        for row, (destination, via) in enumerate(routes):
            if destination in ways:
                raise PlanError("repeated-route", [list(ways).index(destination), row], [destination])
            ways[destination] = _way_through(root, via, destination, row)
        nodes = _in_level_order(way[:level] for way in ways.values() for level in range(1, len(way) + 1))
        # A yard on the way needs no row of its own while there is only one way to it.
        reached = Counter(node[-1] for node in nodes[1:])
        implied = {node[-1]: node for node in nodes[1:] if reached[node[-1]] == 1}
        return cls(root, nodes, {root: (), **implied, **ways})

    @cached_property
    def children(self) -> Mapping[Way, Sequence[Way]]:
        found: dict[Way, list[Way]] = {node: [] for node in self.nodes}
        for node in self.nodes[1:]:
            found[node[:-1]].append(node)
        return found

    @cached_property
    def names(self) -> Mapping[Way, str]:
        """A yard that is reached in several ways is named by the whole way: `A → C`."""
        reached = Counter(node[-1] for node in self.nodes[1:])
        named = {node: node[-1] if reached[node[-1]] == 1 else " → ".join(node) for node in self.nodes[1:]}
        return {(): self.root, **named}

    @property
    def first_legs(self) -> list[str]:
        return [node[0] for node in self.children[()]]

    def adjacency(self) -> list[list[int]]:
        """The paper's matrix A over `nodes`: +1 along a leg, −1 against it."""
        place = {node: index for index, node in enumerate(self.nodes)}
        matrix = [[0] * len(place) for _ in place]
        for node in self.nodes[1:]:
            start, end = place[node[:-1]], place[node]
            matrix[start][end], matrix[end][start] = 1, -1
        return matrix


def _row_into_each_yard(legs: Sequence[tuple[str, str]]) -> dict[str, int]:
    row_into: dict[str, int] = {}
    for row, (start, end) in enumerate(legs):
        if start == end:
            raise PlanError("cycle", [row], [start, end])
        if end in row_into:
            earlier = legs[row_into[end]][0]
            if earlier == start:
                raise PlanError("repeated-leg", [row_into[end], row], [start, end])
            raise PlanError("second-parent", [row_into[end], row], [end, earlier, start])
        row_into[end] = row
    return row_into


def _way_to(yard: str, legs: Sequence[tuple[str, str]], row_into: Mapping[str, int]) -> Way:
    back: dict[str, None] = {}
    while yard in row_into:
        if yard in back:
            passed = list(back)
            cycle = [yard, *reversed(passed[passed.index(yard) :])]
            raise PlanError("cycle", sorted(row_into[end] for _, end in pairwise(cycle)), cycle)
        back[yard] = None
        if len(back) > MOST_LEVELS:
            end = next(iter(back))
            raise PlanError("too-deep", [row_into[end]], [end])
        yard = legs[row_into[yard]][0]
    return tuple(reversed(back))


def _way_through(root: str, via: Sequence[str], destination: str, row: int) -> Way:
    """`via` may or may not spell out the two ends of the route."""
    yards = list(via) if via and via[0] == root else [root, *via]
    if yards[-1] != destination:
        yards.append(destination)
    if len(yards) - 1 > MOST_LEVELS:
        raise PlanError("too-deep", [row], [destination])
    for place, yard in enumerate(yards):
        if yard in yards[:place]:
            raise PlanError("cycle", [row], yards[yards.index(yard) : place + 1])
    return tuple(yards[1:])


def _in_level_order(ways: Iterable[Way]) -> tuple[Way, ...]:
    return tuple(sorted(dict.fromkeys([(), *ways]), key=len))
