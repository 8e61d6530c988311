"""Shares each track's length among its planned sections, so that only the switch zones between them go unused."""

from collections.abc import Sequence
from fractions import Fraction
from statistics import mean

from .best_cutting import Plan
from .cutting import PlanProblem


def section_lengths(problem: PlanProblem, plan: Plan) -> list[list[Fraction]]:
    """By track. The running track gets a section in every column, and a track that nobody needs stays whole."""
    needs = [[problem.needs[destination] for destination in held] or [Fraction(0)] for held in plan.layout]
    zone, reach = problem.switch_zone, problem.tracks[plan.running]
    tracks = [_stretched(held, useful, zone, reach) for held, useful in zip(needs, problem.tracks, strict=True)]
    tracks[plan.running] = _alongside(tracks, reach, zone)
    return tracks


def _alongside(tracks: Sequence[Sequence[Fraction]], useful: Fraction, zone: Fraction) -> list[Fraction]:
    """Eq. 8 measures the way between columns on the running track, so its sections follow the most cut tracks'."""
    columns = max(map(len, tracks))
    means = [mean(track[x] for track in tracks if len(track) == columns) for x in range(columns)]
    room = useful - zone * (columns - 1)
    shares = [length * room / sum(means) for length in means[:-1]]
    lengths = [Fraction(share // 1) or share for share in shares]
    return [*lengths, room - sum(lengths)]


def _stretched(needs: Sequence[Fraction], useful: Fraction, zone: Fraction, reach: Fraction) -> list[Fraction]:
    """Share the spare length equally, in whole metres where there is enough of it; the last section takes the rest.

    The others get less where their shares would put the last one's start beyond the running track's `reach`.
    """
    zones = len(needs) - 1
    room = useful - zone * zones
    share = (room - sum(needs)) / len(needs)
    slack = reach - 1 - zone * zones - sum(needs[:-1])
    if zones and slack >= 0:
        share = min(share, slack / zones)
    lengths = [need + share if share < 1 else Fraction((need + share) // 1) for need in needs[:-1]]
    return [*lengths, room - sum(lengths)]
