"""Finds the cuts (runs of wagons bound for one track) that a formed train will make at each later yard."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import attrs

from specengine_presorting.yard_tree import Plan, Way


@attrs.frozen
class Cut:
    """Adjacent wagons that a yard sends to one track. `towards` is the next yard, or None for local wagons."""

    towards: str | None
    wagons: int


def sortings(plan: Plan, way: Way, count_local: bool) -> Iterator[tuple[Way, str | None]]:
    """Each later yard that humps a wagon going this way, with the wagon's label there."""
    for level in range(1, len(way)):
        yield way[:level], way[level]
    if way and count_local and plan.children[way]:
        yield way, None


def cuts_by_yard(plan: Plan, wagons: Sequence[Way], count_local: bool) -> dict[Way, list[Cut]]:
    """The runs of equal labels at each yard that humps some of these wagons, in the plan's order."""
    labels: dict[Way, list[str | None]] = {}
    for way in wagons:
        for yard, label in sortings(plan, way, count_local):
            labels.setdefault(yard, []).append(label)
    return {
        yard: [Cut(label, len(list(run))) for label, run in groupby(labels[yard])]
        for yard in plan.nodes
        if yard in labels
    }


def total_cuts(found: Mapping[Way, Sequence[Cut]]) -> int:
    return sum(map(len, found.values()))


def groups(wagons: Sequence[Way]) -> list[tuple[Way, int]]:
    """Runs of adjacent wagons with one destination, and their lengths: the rows of the paper's matrix B."""
    return [(way, len(list(run))) for way, run in groupby(wagons)]
