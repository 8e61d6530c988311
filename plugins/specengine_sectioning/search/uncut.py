"""Allots the tracks of a park with no sections, for comparison: one a destination, and one for all the rest."""

from collections.abc import Sequence
from fractions import Fraction


def own_tracks(tracks: Sequence[Fraction], needs: Sequence[Fraction], flows: Sequence[Fraction]) -> dict[int, int]:
    """The track of each destination that has one, chosen so that the fewest wagons are sorted twice."""
    shortest_first = sorted(range(len(tracks)), key=tracks.__getitem__)
    busiest_first = sorted((d for d, flow in enumerate(flows) if flow), key=lambda d: -flows[d])

    def share_out(free: list[int]) -> dict[int, int]:
        given = {}
        for destination in busiest_first:
            track = next((track for track in free if tracks[track] >= needs[destination]), None)
            if track is not None:
                given[destination] = track
                free.remove(track)
        return given

    everyone = share_out(list(shortest_first))
    return everyone if len(everyone) == len(busiest_first) else share_out(shortest_first[1:])
