"""Made-up traffic of several shapes, and the paper's full enumeration: shared by the tests and the benchmark."""

import random
from itertools import permutations

from specengine_presorting.humping import Humping
from specengine_presorting.yard_tree import Plan

# group: mean wagons in a group; skew: how unequal the flows are; reach: legs that one train has wagons for;
# depth: the chance that a yard hangs on the latest yard of its leg, not on any of them.
SHAPES = {
    "typical": {},
    "single wagons": {"group": 1, "skew": 0},
    "pairs": {"group": 2, "skew": 0},
    "long groups": {"group": 8},
    "skewed": {"skew": 1.5},
    "two legs a train": {"reach": 2},
    "four legs a train": {"reach": 4, "group": 1.5},
    "deep plan": {"depth": 0.8},
    "stock": {"stock": True},
    "no local": {"count_local": False},
    "long outbound": {"size": 1000, "skew": 0},
    "short outbound": {"size": 20},
    "one leg": {"legs": 1},
    "100 destinations": {"destinations": 100, "group": 2, "skew": 0},
}


def made_up(
    trains, seed, *, legs=8, destinations=40, group=3.8, skew=0.7, reach=8, depth=0.0, size=57, stock=False, **options
):
    """Trains of 57 wagons; group lengths are geometric."""
    chance = random.Random(seed)
    branches = [[f"Y{leg}"] for leg in range(legs)]
    rows = [("X", branch[0]) for branch in branches]
    for yard in range(legs, destinations):
        branch = branches[yard % legs]
        rows.append((branch[-1] if chance.random() < depth else chance.choice(branch), f"Y{yard}"))
        branch.append(f"Y{yard}")
    plan = Plan.from_legs(rows)
    weights = {way: rank**-skew for rank, way in enumerate(chance.sample(plan.nodes[1:], destinations), 1)}

    def consist(length):
        served = chance.sample(plan.first_legs, min(reach, legs))
        ways = [way for way in weights if way[0] in served]
        wagons = []
        while len(wagons) < length:
            same = wagons and chance.random() > 1 / group
            wagons.append(wagons[-1] if same else chance.choices(ways, [weights[way] for way in ways])[0])
        return wagons

    waiting = [consist(57) for _ in range(trains)]
    return Humping(plan, waiting, dict.fromkeys(plan.first_legs, size), consist(200 * stock), **options)


def enumerate_orders(humping):
    """The fewest cuts, and the first order that gives them."""
    return min((humping.cuts(order), order) for order in permutations(humping.arrival_order) if humping.allows(order))
