"""States the problem of cutting a park's tracks into sections, and scores any answer to it."""

from collections.abc import Sequence
from fractions import Fraction

from attrs import frozen

Layout = tuple[tuple[int, ...], ...]
"""For each sorting track, the destinations that have a section on it."""


@frozen
class Packing:
    """The problem once the running track is chosen, in whole steps. Tracks come longest first.

    Sizes and rooms each include one switch zone, which turns eq. 3 into a plain sum of sizes within the room.
    """

    sizes: Sequence[int]
    flows: Sequence[int]
    rooms: Sequence[int]
    most_zones: int
    most_sections: int
    """On one track."""

    def sections_that_fit(self, room: int) -> int:
        count = 0
        for size in sorted(self.sizes):
            room -= size
            count += room >= 0
        return min(count, self.most_sections)

    def merit(self, layout: Layout) -> int:
        """Flow first, then fewer zones, as one number."""
        flow = sum(self.flows[destination] for track in layout for destination in track)
        return flow * (self.most_zones + 1) - switch_zones(layout)


def switch_zones(layout: Layout) -> int:
    """Eq. 2 for every sorting track; the running track has as many zones as the track with most."""
    zones = [len(track) - 1 for track in layout if track]
    return sum(zones) + max(zones, default=0)


@frozen
class PlanProblem:
    tracks: Sequence[Fraction]
    """Useful lengths, in the order that the tracks lie."""
    needs: Sequence[Fraction]
    """The shortest section that will do, by destination."""
    flows: Sequence[Fraction]
    switch_zone: Fraction
    max_dead_share: Fraction
    running: int | None = None

    @property
    def most_zones(self) -> int:
        ever_needed = 2 * len(self.needs)
        if not self.switch_zone:
            return ever_needed
        return min(ever_needed, self.max_dead_share * sum(self.tracks) // self.switch_zone)

    def most_sections(self, running: int) -> int:
        """The running track must have some length left between its own zones."""
        return -(-self.tracks[running] // self.switch_zone) if self.switch_zone else len(self.needs)

    def flow(self, layout: Layout) -> Fraction:
        return sum((self.flows[destination] for track in layout for destination in track), Fraction(0))

    def spare(self, track: int, destinations: Sequence[int]) -> Fraction:
        zones = max(len(destinations) - 1, 0)
        return self.tracks[track] - sum(self.needs[d] for d in destinations) - zones * self.switch_zone

    def allows(self, running: int, layout: Layout) -> bool:
        """Here `layout` has an entry for every track, an empty one for the running track."""
        placed = [destination for track in layout for destination in track]
        return (
            not layout[running]
            and len(placed) == len(set(placed))
            and all(self.spare(track, held) >= 0 for track, held in enumerate(layout))
            and max(map(len, layout)) <= self.most_sections(running)
            and switch_zones(layout) <= self.most_zones
        )
