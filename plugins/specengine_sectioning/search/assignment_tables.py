"""Assigns destinations to sections exactly, by dynamic programming over all subsets of the destinations.

The running track between two columns is run over once for each pair of successive cuts that it separates, so its
cost depends only on which destinations lie before it. That makes the subset a complete state.
"""

import numpy as np

from .assignment_walk import Walk
from .subsets import Table, add_one, only_empty_set, subset_sums


def shortest(walk: Walk) -> tuple[list[int], int]:
    """Each destination's berth, and the total cost. The problem must have a solution."""
    order = sorted(range(len(walk.columns)), key=walk.columns.__getitem__)
    crossings = _crossings(walk)
    table, column = only_empty_set(walk.size), 0
    before = []
    for berth in order:
        if walk.columns[berth] > column:
            table = table + crossings * sum(walk.gaps[column : walk.columns[berth]])
            column = walk.columns[berth]
        before.append(table)
        table = np.minimum(table, add_one(table, walk.prices[berth]))

    choice, placed = [0] * walk.size, (1 << walk.size) - 1
    for berth, earlier in zip(reversed(order), reversed(before), strict=True):
        ways = [(int(earlier[placed]), -1)]
        ways += [(int(earlier[placed ^ 1 << d]) + p, d) for d, p in walk.prices[berth].items() if placed >> d & 1]
        if (destination := min(ways)[1]) >= 0:
            choice[destination] = berth
            placed ^= 1 << destination
    return choice, int(table[-1])


def _crossings(walk: Walk) -> Table:
    """For each subset, how often the locomotive passes between it (with the lead) and the other destinations."""
    table = np.array([sum(links.get(walk.size, 0) for links in walk.links)], dtype=np.int32)
    for destination, links in enumerate(walk.links):
        inside = subset_sums([links.get(other, 0) for other in range(destination)]) + links.get(walk.size, 0)
        table = np.concatenate([table, table + sum(links.values()) - 2 * inside])
    return table
