"""Cuts a park into sections by trying every subset of the destinations, for tight fits that defeat branching."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from .cutting import Layout, Packing
from .subsets import UNREACHED, add_one, subset_sums

Family = NDArray[np.bool_]


def exhaust(packing: Packing) -> Layout:
    """The layout of greatest merit."""
    flows = subset_sums(packing.flows).astype(np.int64) * (packing.most_zones + 1)
    counts = subset_sums([1] * len(packing.sizes))
    best: Layout = ((),) * len(packing.rooms)
    for cap in range(1, packing.sections_that_fit(packing.rooms[0]) + 1):
        # families[t]: the subsets that occupy exactly the t longest tracks, with at most `cap` sections on each.
        families = [counts == 0]
        for used, room in enumerate(packing.rooms, 1):
            families.append(_fill_track(families[-1], packing.sizes, room, cap))
            zones = counts - used + cap - 1
            merits = np.where(families[-1] & (zones <= packing.most_zones), flows - zones, 0)
            if merits.max() > packing.merit(best):
                best = _unpack(packing, families, int(merits.argmax()), cap)
    return best


def _fill_track(family: Family, sizes: Sequence[int], room: int, cap: int) -> Family:
    loads = np.where(family, 0, UNREACHED).astype(np.int32)
    grown = np.zeros_like(family)
    for _ in range(cap):
        loads = add_one(loads, dict(enumerate(sizes)))
        if loads.min() > room:
            break
        grown |= loads <= room
    return grown


def _unpack(packing: Packing, families: Sequence[Family], subset: int, cap: int) -> Layout:
    layout: list[tuple[int, ...]] = [()] * len(packing.rooms)
    for track in reversed(range(len(families) - 1)):
        members = [d for d in range(len(packing.sizes)) if subset >> d & 1]
        layout[track] = next(
            held
            for count in range(1, cap + 1)
            for held in combinations(members, count)
            if families[track][subset - sum(1 << d for d in held)]
            and sum(packing.sizes[d] for d in held) <= packing.rooms[track]
        )
        subset -= sum(1 << d for d in layout[track])
    return tuple(layout)
