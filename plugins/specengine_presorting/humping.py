"""Simulates humping the waiting trains in a given order, to find the outbound trains and their cuts."""

from collections.abc import Mapping, Sequence

import attrs

from specengine_presorting.cuts import Cut, cuts_by_yard, total_cuts
from specengine_presorting.yard_tree import Plan, Way


@attrs.frozen
class Outbound:
    """The `number`-th train (from 1) of a leg. `sources` gives each wagon's waiting train, None for the stock."""

    leg: str
    number: int
    wagons: tuple[Way, ...]
    sources: tuple[int | None, ...]


Counted = tuple[Outbound, Mapping[Way, Sequence[Cut]]]
"""An outbound train, and its cuts at each yard."""


@attrs.frozen
class Humping:
    """Waiting trains in arrival order, each with its wagons as they go over the hump. An order lists their indices."""

    plan: Plan
    trains: Sequence[Sequence[Way]]
    sizes: Mapping[str, int]
    stock: Sequence[Way] = ()
    max_delay: int | None = None
    count_local: bool = True

    @property
    def arrival_order(self) -> tuple[int, ...]:
        return tuple(range(len(self.trains)))

    def allows(self, order: Sequence[int]) -> bool:
        return self.max_delay is None or all(place - train <= self.max_delay for place, train in enumerate(order))

    def outbound(self, order: Sequence[int]) -> list[Outbound]:
        """Every outbound train, leg by leg; what is left on a track is one more."""
        tracks: dict[str, list[tuple[Way, int | None]]] = {leg: [] for leg in self.plan.first_legs}
        for source in (None, *order):
            for way in self.stock if source is None else self.trains[source]:
                if way:
                    tracks[way[0]].append((way, source))
        formed = []
        for leg, track in tracks.items():
            for number, start in enumerate(range(0, len(track), self.sizes[leg]) if track else (), 1):
                wagons, sources = zip(*track[start : start + self.sizes[leg]], strict=True)
                formed.append(Outbound(leg, number, wagons, sources))
        return formed

    def counted(self, order: Sequence[int]) -> list[Counted]:
        return [(train, cuts_by_yard(self.plan, train.wagons, self.count_local)) for train in self.outbound(order)]

    def cuts(self, order: Sequence[int]) -> int:
        return sum(total_cuts(found) for _train, found in self.counted(order))
