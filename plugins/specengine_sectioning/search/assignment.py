"""Finds which section to give each destination, so that a train is broken up over the shortest distance.

Only the distance depends on the mapping, and eq. 6 is linear in it, so the shortest is also the fastest.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from attrs import frozen

from .assignment_walk import Walk, improve
from .whole_steps import common_step

# The exact search keeps a four-byte cell for every section and subset of destinations: 20 destinations, 48 sections.
MOST_CELLS = 48 << 20
MOST_STEPS = 2**29


@frozen
class Berth:
    """A section as the search sees it: its column from 0, the wagons it holds, and the way in and out for one cut."""

    column: int
    holds: int
    visit: Fraction


@frozen
class AssignmentProblem:
    stops: Sequence[int]
    """Each cut's destination, numbered from 0, in the order of uncoupling."""
    wagons: Sequence[int]
    """Wagons by destination."""
    berths: Sequence[Berth]
    gaps: Sequence[Fraction]
    """Distance from each column to the next."""

    def allows(self, choice: Sequence[int]) -> bool:
        fits = all(self.berths[berth].holds >= wagons for berth, wagons in zip(choice, self.wagons, strict=True))
        return fits and len(set(choice)) == len(choice)

    def distance(self, choice: Sequence[int]) -> Fraction:
        """The plain definition: from the first column to every cut's section in turn, and back."""
        starts = [Fraction(0), *accumulate(self.gaps)]
        visited = [self.berths[choice[stop]] for stop in self.stops]
        legs = Counter(pairwise([0, *(berth.column for berth in visited), 0]))
        along = sum(times * abs(starts[a] - starts[b]) for (a, b), times in legs.items())
        return along + sum((berth.visit for berth in visited), Fraction(0))


@frozen
class Assignment:
    choice: tuple[int, ...]
    """Each destination's berth."""
    distance: Fraction
    bound: Fraction
    """No mapping is shorter."""

    @property
    def optimal(self) -> bool:
        return self.distance == self.bound


def best_assignment(
    problem: AssignmentProblem, present: Sequence[int] | None = None, *, most_cells: int = MOST_CELLS
) -> Assignment | None:
    """The best mapping found, or None if there is none. The `present` one is kept unless another beats it."""
    start = _any_choice(problem)
    if start is None:
        return None
    known = [tuple(present)] if present is not None and problem.allows(present) else []
    step, walk = _in_whole_steps(problem)
    if len(problem.berths) << len(problem.wagons) <= most_cells:
        from .assignment_tables import shortest

        found, steps = shortest(walk)
        bound = steps * step
    else:
        found, bound = improve(walk, known[0] if known else start), _order_free_bound(problem)
    choice = min([*known, tuple(found)], key=problem.distance)
    if not problem.allows(choice) or bound > problem.distance(choice):
        raise ArithmeticError("the search for the best assignment failed its own check")
    return Assignment(choice, problem.distance(choice), bound)


def _any_choice(problem: AssignmentProblem) -> tuple[int, ...] | None:
    """The largest group in the longest section, and so on down: if that does not fit, nothing does."""
    if len(problem.wagons) > len(problem.berths):
        return None
    groups = sorted(range(len(problem.wagons)), key=lambda group: -problem.wagons[group])
    berths = sorted(range(len(problem.berths)), key=lambda berth: -problem.berths[berth].holds)
    choice = tuple(berth for _, berth in sorted(zip(groups, berths, strict=False)))
    return choice if problem.allows(choice) else None


def _order_free_bound(problem: AssignmentProblem) -> Fraction:
    """Whichever column is the farthest, it is reached and left; at best the most cuts go to the nearest sections."""
    cuts = sorted(Counter(problem.stops).values(), reverse=True)
    bounds = []
    for farthest in {berth.column for berth in problem.berths}:
        visits = sorted(berth.visit for berth in problem.berths if berth.column <= farthest)
        if len(visits) >= len(cuts):
            inside = sum((times * visit for times, visit in zip(cuts, visits, strict=False)), Fraction(0))
            bounds.append(inside + 2 * sum(problem.gaps[:farthest]))
    return min(bounds)


def _in_whole_steps(problem: AssignmentProblem) -> tuple[Fraction, Walk]:
    visits = [berth.visit for berth in problem.berths]
    longest = (len(problem.stops) + 1) * (max(visits, default=Fraction(0)) + sum(problem.gaps))
    step = common_step([*visits, *problem.gaps], longest, MOST_STEPS)
    cuts = Counter(problem.stops)
    prices = [
        {group: cuts[group] * (berth.visit // step) for group, size in enumerate(problem.wagons) if size <= berth.holds}
        for berth in problem.berths
    ]
    columns = [berth.column for berth in problem.berths]
    return step, Walk.through(problem.stops, len(problem.wagons), prices, columns, [g // step for g in problem.gaps])
