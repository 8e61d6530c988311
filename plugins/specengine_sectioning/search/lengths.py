"""The length of every section of a plan. Sections fill their track, so only the switch zones are dead."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from .cutting import PlanProblem
from .plan import Plan


def section_lengths(problem: PlanProblem, plan: Plan) -> list[list[Fraction]]:
    """By track. The running track gets a section in every column, and a track that nobody needs stays whole."""
    needs = [[problem.needs[destination] for destination in held] or [Fraction(0)] for held in plan.layout]
    tracks = [_stretched(held, useful, problem.switch_zone) for held, useful in zip(needs, problem.tracks, strict=True)]
    tracks[plan.running] = _alongside(tracks, problem.tracks[plan.running], problem.switch_zone)
    return tracks


def _alongside(tracks: Sequence[Sequence[Fraction]], useful: Fraction, zone: Fraction) -> list[Fraction]:
    """Eq. 8 takes the running track's sections for the distances between columns, so each is its column's mean."""
    columns = max(map(len, tracks))
    passed = [[track[x] for track in tracks if x + 1 < len(track)] for x in range(columns - 1)]
    means = [Fraction(ceil(sum(column) / len(column))) for column in passed]
    rest = useful - sum(means) - zone * len(means)
    return [*means, rest] if rest > 0 else _stretched([Fraction(0)] * columns, useful, zone)


def _stretched(needs: Sequence[Fraction], useful: Fraction, zone: Fraction) -> list[Fraction]:
    """Share the spare length equally, in whole metres where there is enough of it; the last section takes the rest."""
    room = useful - zone * (len(needs) - 1)
    share = (room - sum(needs)) / len(needs)
    lengths = [need + share if share < 1 else Fraction((need + share) // 1) for need in needs[:-1]]
    return [*lengths, room - sum(lengths)]
