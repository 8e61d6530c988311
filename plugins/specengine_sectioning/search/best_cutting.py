"""Finds how to cut a park so that the most daily wagons have a section of their own, with the fewest switch zones."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from attrs import evolve, frozen

from .cutting import Layout, Packing, PlanProblem, switch_zones
from .cutting_milp import branch_and_bound
from .milp import LARGEST
from .whole_steps import common_step

# Effort is counted in table cells and in nodes, never in seconds, so that every machine gives the same answer.
QUICK_CELLS = 1 << 26
MOST_CELLS = 1 << 32
MOST_TABULATED = 21
PROBE_NODES = 50
NODES = 2000


@frozen
class Plan:
    running: int
    layout: Layout
    """For every track, its destinations from the lead end: the busiest first."""
    flow: Fraction
    bound: Fraction
    """No plan serves more."""
    optimal: bool
    """Proved best in flow and, for that flow, in switch zones."""


def nodes_for(problem: PlanProblem, effort: Fraction) -> int:
    """A node costs more in a larger programme, so a park past 6 tracks and 24 destinations gets fewer."""
    size = len(problem.tracks) * len(problem.needs)
    return ceil(effort * NODES * Fraction(6 * 24, max(size, 6 * 24)) ** 2)


def section_plan(problem: PlanProblem, *, nodes: int = NODES, most_cells: int = MOST_CELLS) -> Plan:
    plans = [_plan_around(problem, running, nodes, most_cells) for running in _running_tracks(problem)]
    best = max(plans, key=lambda plan: (plan.flow, -switch_zones(plan.layout)))
    return evolve(best, bound=max(plan.bound for plan in plans), optimal=all(plan.optimal for plan in plans))


def _running_tracks(problem: PlanProblem) -> Iterator[int]:
    """The shortest track (of equals, the most central) is the best to give up, unless it cannot hold its own zones."""
    if problem.running is not None:
        yield problem.running
        return
    tracks = problem.tracks
    wanted = max(count for count in range(len(problem.needs) + 1) if _could_share_a_track(problem, count))
    for track in sorted(range(len(tracks)), key=lambda t: (tracks[t], abs(2 * t - len(tracks) + 1))):
        yield track
        if problem.most_sections(track) >= wanted:
            return


def _could_share_a_track(problem: PlanProblem, count: int) -> bool:
    return sum(sorted(problem.needs)[:count]) + (count - 1) * problem.switch_zone <= max(problem.tracks)


def _plan_around(problem: PlanProblem, running: int, nodes: int, most_cells: int) -> Plan:
    tracks = sorted(set(range(len(problem.tracks))) - {running}, key=lambda t: (-problem.tracks[t], t))
    longest = problem.tracks[tracks[0]] if tracks else Fraction(0)
    wanted = [d for d, need in enumerate(problem.needs) if need <= longest and problem.flows[d] > 0]
    if not wanted:
        return Plan(running, ((),) * len(problem.tracks), Fraction(0), Fraction(0), optimal=True)
    wanted.sort(key=lambda d: -problem.flows[d])
    flow_step, packing = _in_whole_steps(problem, running, tracks, wanted)
    found, merit_bound = _solve(packing, nodes, most_cells)

    held = {track: tuple(wanted[d] for d in sorted(members)) for track, members in zip(tracks, found, strict=True)}
    layout = _trimmed(problem, running, tuple(held.get(track, ()) for track in range(len(problem.tracks))))
    weight, flow = packing.most_zones + 1, problem.flow(layout)
    bound = min(ceil(Fraction(merit_bound, weight)) * flow_step, problem.flow((tuple(wanted),)))
    if flow > bound:
        raise ArithmeticError("the search for the best sections failed its own check")
    return Plan(running, layout, flow, bound, optimal=flow / flow_step * weight - switch_zones(layout) == merit_bound)


def _in_whole_steps(
    problem: PlanProblem, running: int, tracks: list[int], wanted: list[int]
) -> tuple[Fraction, Packing]:
    sizes = [problem.needs[d] + problem.switch_zone for d in wanted]
    rooms = [problem.tracks[track] + problem.switch_zone for track in tracks]
    flows = [problem.flows[d] for d in wanted]
    step, flow_step = common_step(sizes, rooms[0], LARGEST), common_step(flows, max(flows), LARGEST // 10)
    return flow_step, Packing(
        sizes=[size // step for size in sizes],
        flows=[ceil(flow / flow_step) for flow in flows],
        rooms=[room // step for room in rooms],
        most_zones=problem.most_zones,
        most_sections=problem.most_sections(running),
    )


def _solve(packing: Packing, nodes: int, most_cells: int) -> tuple[Layout, int]:
    """HiGHS proves most parks at its first node; the tables take longer, but always as long."""
    count, cap = len(packing.sizes), packing.sections_that_fit(packing.rooms[0])
    cells = len(packing.rooms) * (cap * (cap + 1) // 2) * count << count
    if cells > most_cells or count > MOST_TABULATED:
        return branch_and_bound(packing, nodes)
    if cells > QUICK_CELLS:
        layout, bound = branch_and_bound(packing, PROBE_NODES)
        if packing.merit(layout) == bound:
            return layout, bound
    from .cutting_tables import exhaust

    layout = exhaust(packing)
    return layout, packing.merit(layout)


def _trimmed(problem: PlanProblem, running: int, layout: Layout) -> Layout:
    """Check the layout in exact arithmetic. Where rounding let a track overfill, its smallest flow gives way."""
    kept = tuple(held[:-1] if problem.spare(track, held) < 0 else held for track, held in enumerate(layout))
    if kept != layout:
        return _trimmed(problem, running, kept)
    if not problem.allows(running, layout):
        raise ArithmeticError("the search for the best sections failed its own check")
    return layout
