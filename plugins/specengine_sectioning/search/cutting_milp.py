"""Cuts a park into sections by a mixed-integer programme: a multiple knapsack with a budget of switch zones."""

from itertools import permutations

from .cutting import Layout, Packing
from .milp import Programme

# Past this many destinations the rows that rank them cost more time than they save.
MOST_RANKED = 40


def branch_and_bound(packing: Packing, nodes: int) -> tuple[Layout, int]:
    """The best layout found, and a merit that none exceeds."""
    destinations, weight = range(len(packing.sizes)), packing.most_zones + 1
    programme = Programme()
    served = [programme.variable(-flow * weight) for flow in packing.flows]
    placed = [[programme.variable() for _ in destinations] for _ in packing.rooms]
    zones = [programme.variable(1, max(packing.sections_that_fit(room) - 1, 0)) for room in packing.rooms]
    running_zones = programme.variable(1, packing.most_zones)

    for d in destinations:
        programme.require({served[d]: -1} | {track[d]: 1 for track in placed}, least=0, most=0)
    for track, room, track_zones in zip(placed, packing.rooms, zones, strict=True):
        programme.require(dict(zip(track, packing.sizes, strict=True)), most=room)
        programme.require(dict.fromkeys(track, 1) | {track_zones: -1}, most=1)
        programme.require({track_zones: 1, running_zones: -1}, most=0)
    programme.require(dict.fromkeys([*zones, running_zones], 1), most=packing.most_zones)

    # These rows exclude no optimum, and shorten the search a good deal.
    programme.require(dict(zip(served, packing.sizes, strict=True)), most=sum(packing.rooms))
    for a, b in permutations(destinations[:MOST_RANKED], 2):
        if _serve_first(packing, a, b):
            programme.require({served[a]: 1, served[b]: -1}, least=0)

    answer = programme.minimise(nodes)
    layout = tuple(tuple(d for d in destinations if answer.values and answer.values[track[d]]) for track in placed)
    return layout, int(min(-answer.bound, sum(packing.flows) * weight))


def _serve_first(packing: Packing, a: int, b: int) -> bool:
    """Whether `a` can always take `b`'s place with no loss."""
    sizes, flows = packing.sizes, packing.flows
    return flows[a] >= flows[b] and (sizes[a], -flows[a], a) < (sizes[b], -flows[b], b)
