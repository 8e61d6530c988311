"""The optimisers against brute force."""

from fractions import Fraction
from itertools import pairwise, permutations, product
from random import Random

import pytest
from hypothesis import given, settings, strategies as st

from specengine_sectioning.search.assignment import AssignmentProblem, Berth, best_assignment
from specengine_sectioning.search.best_cutting import section_plan
from specengine_sectioning.search.cutting import PlanProblem, switch_zones
from specengine_sectioning.search.uncut import own_tracks


def lengths(low, high):
    return st.integers(2 * low, 2 * high).map(lambda halves: Fraction(halves, 2))


@st.composite
def trains_in_parks(draw):
    labels = draw(st.lists(st.integers(0, 3), min_size=1, max_size=9))
    stops = [sorted(set(labels)).index(label) for label in labels]
    berths = st.builds(Berth, st.integers(0, 3), st.integers(1, 6), lengths(50, 400))
    return AssignmentProblem(
        stops,
        [stops.count(stop) for stop in range(max(stops) + 1)],
        draw(st.lists(berths, min_size=2, max_size=6)),
        draw(st.lists(lengths(1, 400), min_size=3, max_size=3)),
    )


def walked(problem, choice):
    visited = [problem.berths[choice[stop]] for stop in problem.stops]
    legs = pairwise([0, *(berth.column for berth in visited), 0])
    return sum(berth.visit for berth in visited) + sum(sum(problem.gaps[min(leg) : max(leg)]) for leg in legs)


def shortest_by_brute_force(problem):
    choices = permutations(range(len(problem.berths)), len(problem.wagons))
    fitting = (c for c in choices if all(problem.berths[b].holds >= w for b, w in zip(c, problem.wagons, strict=True)))
    return min((walked(problem, choice) for choice in fitting), default=None)


@given(trains_in_parks())
@settings(max_examples=150)
def test_assignment_is_the_shortest_of_all(problem):
    found, shortest = best_assignment(problem), shortest_by_brute_force(problem)
    if shortest is None:
        assert found is None
    else:
        assert found.optimal
        assert found.distance == walked(problem, found.choice) == shortest


@given(trains_in_parks())
@settings(max_examples=15)
def test_local_search_brackets_the_shortest(problem):
    found, shortest = best_assignment(problem, most_cells=0), shortest_by_brute_force(problem)
    assert (found is None) == (shortest is None)
    if found:
        assert found.bound <= shortest <= found.distance == walked(problem, found.choice)


def test_local_search_comes_close_and_repeats_itself():
    dice = Random(3)
    stops = [*range(14), *(dice.randrange(14) for _ in range(36))]
    dice.shuffle(stops)
    berths = [Berth(x, 12, Fraction(dice.randrange(150, 320) + 80 * y)) for x in range(4) for y in range(1, 5)]
    problem = AssignmentProblem(stops, [stops.count(d) for d in range(14)], berths, [Fraction(250)] * 3)
    exact, local = best_assignment(problem), best_assignment(problem, most_cells=0)
    assert not local.optimal
    assert local.bound < exact.distance <= local.distance <= exact.distance * Fraction(102, 100)
    assert local == best_assignment(problem, most_cells=0)


def test_present_assignment_is_kept_on_a_tie():
    problem = AssignmentProblem([0, 1], [1, 1], [Berth(0, 5, Fraction(100))] * 2, [])
    assert [best_assignment(problem, present).choice for present in [(0, 1), (1, 0)]] == [(0, 1), (1, 0)]
    assert len(set(best_assignment(problem, (0, 0)).choice)) == 2


def test_lengths_too_fine_for_the_tables_cost_the_proof_but_not_the_bound():
    berths = [Berth(x % 2, 5, 200 + Fraction(x + 1, 10**15 + 37)) for x in range(4)]
    problem = AssignmentProblem([0, 1, 2, 0], [2, 1, 1], berths, [Fraction(100)])
    found = best_assignment(problem)
    assert not found.optimal
    assert found.bound < shortest_by_brute_force(problem) <= found.distance < found.bound + Fraction(1, 1000)


@st.composite
def parks_to_cut(draw):
    count = draw(st.integers(1, 5))
    tracks = draw(st.lists(st.one_of(lengths(30, 100), lengths(300, 900), lengths(600, 900)), min_size=2, max_size=4))
    return PlanProblem(
        tracks,
        draw(st.lists(lengths(40, 500), min_size=count, max_size=count)),
        draw(st.lists(lengths(0, 6), min_size=count, max_size=count)),
        Fraction(draw(st.sampled_from([40, 40, 0, 75]))),
        Fraction(draw(st.sampled_from([10, 20, 5, 0, 100])), 100),
        draw(st.sampled_from([None, None, 1])),
    )


def score(problem, running, places):
    """(flow, -zones) of giving each destination its place (a track or None), or None if that breaks a limit."""
    held = [[d for d, place in enumerate(places) if place == track] for track in range(len(problem.tracks))]
    zones = [max(len(track) - 1, 0) for track in held]
    zones[running] = max(zones)
    used = [
        sum(problem.needs[d] for d in track) + z * problem.switch_zone for track, z in zip(held, zones, strict=True)
    ]
    if held[running] or used[running] >= problem.tracks[running]:
        return None
    if any(length > useful for length, useful in zip(used, problem.tracks, strict=True)):
        return None
    if sum(zones) * problem.switch_zone > problem.max_dead_share * sum(problem.tracks):
        return None
    return sum(problem.flows[d] for track in held for d in track), -sum(zones)


def score_plan(problem, plan):
    places = {d: track for track, held in enumerate(plan.layout) for d in held}
    return score(problem, plan.running, [places.get(d) for d in range(len(problem.needs))])


def best_by_brute_force(problem):
    tracks = range(len(problem.tracks))
    scores = (
        score(problem, running, places)
        for running in (tracks if problem.running is None else [problem.running])
        for places in product([None, *(t for t in tracks if t != running)], repeat=len(problem.needs))
    )
    return max(filter(None, scores))


@given(parks_to_cut())
@settings(max_examples=80)
def test_tables_and_highs_both_find_the_best_plan(problem):
    best = best_by_brute_force(problem)
    for plan in section_plan(problem), section_plan(problem, most_cells=0):
        assert plan.optimal
        assert score_plan(problem, plan) == (plan.flow, -switch_zones(plan.layout)) == best
        assert plan.bound == plan.flow


def tight_park(seed, count, tracks):
    dice = Random(seed)
    needs = [Fraction(dice.randint(150, 450)) for _ in range(count)]
    useful = [Fraction(dice.randint(850, 1100)) for _ in range(tracks)]
    return PlanProblem(useful, needs, [need // 7 + dice.randint(0, 4) for need in needs], Fraction(40), Fraction(1, 5))


@pytest.mark.parametrize("seed", range(4))
def test_a_search_cut_short_says_so_and_its_bound_holds(seed):
    problem = tight_park(seed, 15, 5)
    exact, hurried = section_plan(problem), section_plan(problem, nodes=1, most_cells=0)
    assert exact.optimal
    assert score_plan(problem, hurried) <= score_plan(problem, exact)
    assert hurried.bound >= exact.flow
    assert not hurried.optimal or score_plan(problem, hurried) == score_plan(problem, exact)


def test_a_fit_missed_by_a_hair_is_not_accepted():
    hair = Fraction(1, 10**12)
    needs, flows = [Fraction(480), 480 + hair], [Fraction(2), Fraction(1)]
    plan = section_plan(PlanProblem([Fraction(1000)] * 2, needs, flows, Fraction(40), Fraction(1)))
    assert plan.flow == 2
    assert plan.optimal == (plan.bound == 2)


@given(parks_to_cut())
def test_uncut_park_sorts_the_fewest_wagons_twice(problem):
    tracks, needs, flows = problem.tracks, problem.needs, problem.flows

    def served(places):
        taken = [track for track in places if track is not None]
        fits = all(track is None or tracks[track] >= need for track, need in zip(places, needs, strict=True))
        flow = sum(flow for flow, track in zip(flows, places, strict=True) if track is not None)
        has_room_for_the_rest = flow == sum(flows) or len(taken) < len(tracks)
        return flow if fits and has_room_for_the_rest and len(set(taken)) == len(taken) else -1

    given_out = own_tracks(tracks, needs, flows)
    most = max(map(served, product([None, *range(len(tracks))], repeat=len(needs))))
    assert served([given_out.get(d) for d in range(len(needs))]) == most
