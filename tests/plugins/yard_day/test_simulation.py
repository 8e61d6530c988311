"""The simulation against things that are independent of it."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given, settings

from specengine_yard_day import yard as y
from specengine_yard_day.coping import TRIAL_DAYS, shortage
from specengine_yard_day.intervals import relative_margin, student
from specengine_yard_day.log import holds
from specengine_yard_day.simulation import simulate
from specengine_yard_day.tally import STAGES, Tally, tally
from tests.plugins.yard_day.yards import DAY, stepped, yards


def reached(trains, stages, end):
    rows = ([train.name, *(min(getattr(train, stage, end), end) for stage in stages)] for train in trains)
    return sorted(rows)


@settings(max_examples=60)
@given(yards())
def test_it_agrees_with_stepping_through_the_minutes(yard):
    log, (humped, leaving), end = simulate(yard, 2), stepped(yard, 2), 2 * DAY
    stages = ("arrived", "admitted", "inspected", "run_in", "push", "rolled")
    assert reached(log.inbound, stages, end) == reached(humped, stages, end)
    stages = ("appeared", "placed", "departed")
    assert reached(log.outbound, stages, end) == reached(leaving, stages, end)
    taken = [(it.track, it.crew, it.locomotive) for it in log.inbound if it.run_in < end]
    assert taken == [(it.track, it.crew, it.locomotive) for it in humped if hasattr(it, "run_in")]


@settings(max_examples=60)
@given(yards())
def test_wagons_are_conserved_and_the_parts_add_up(yard):
    log, end = simulate(yard, 3), 2 * DAY
    sums = tally(yard, log, DAY, end)
    receiving = sum(it.wagons for it in log.inbound if it.admitted < end <= it.rolled)
    sorting = sum([step.left for step in steps if step.tick < end][-1] for steps in log.steps)
    formed = sum(it.wagons for it in log.outbound if it.destination is not None and it.appeared < end <= it.departed)
    assert sums["opening"] + sums["arrived"] - sums["departed"] == sums["closing"] == receiving + sorting + formed
    assert sum(sums[stage] for stage in STAGES) == sums["stay"] > 0


@settings(max_examples=60)
@given(yards())
def test_nothing_is_held_twice_or_taken_in_a_break(yard):
    log, spans = simulate(yard, 3), defaultdict(list)
    for hold in holds(yard, log):
        if hold.start < 3 * DAY:
            spans[hold.resource, hold.unit].append((hold.start, hold.end))
    for (resource, unit), held in spans.items():
        assert unit < yard.counts[resource]
        assert all(first[1] <= second[0] for first, second in pairwise(sorted(held)))
        for stop in (it for it in yard.breaks if it.resource == resource and it.number in (0, unit + 1)):
            assert all((start - stop.when.tick) % DAY >= stop.duration for start, _end in held)
    used = [(it.direction, it.departed) for it in log.outbound if it.departed < 3 * DAY]
    assert yard.departures is None or len(set(used)) == len(used)


@settings(max_examples=25)
@given(yards())
def test_a_yard_copes_just_when_its_backlog_stays_bounded(yard):
    def backlog(days):
        waiting = sum(it.arrived < days * DAY <= it.rolled for it in long.inbound)
        return waiting + sum(it.appeared < days * DAY <= it.departed for it in long.outbound)

    long = simulate(yard, 100)
    grows = min(map(backlog, range(90, 100))) > max(map(backlog, range(20, 40)))
    assert (shortage(yard, simulate(yard, TRIAL_DAYS), 3, lambda days: simulate(yard, days)) is not None) == grows


def test_random_arrivals_at_one_crew_approach_the_pollaczek_khinchine_wait():
    chance, now, arrivals, service, load = Random(1), 0.0, [], 1200, 0.6
    for number in range(12_000):
        now += chance.expovariate(load / service)
        arrivals.append(y.Arrival(str(number), y.When(round(now), is_daily=False), [(0, 1)], 1))
    counts = dict.fromkeys(y.RESOURCES, 1) | {y.RECEIVING_TRACKS: 40}
    yard = y.Yard(60, counts, y.Times(service, 0, 0, 0, 0, 0, 0), arrivals, [y.Destination("A", 10**6, 0, "", 0)])
    trains = simulate(yard, int(now / yard.day) + 2).inbound
    wait = sum(train.inspection - train.arrived for train in trains) / len(trains)
    assert wait == pytest.approx(load * service / (2 * (1 - load)), rel=0.08)


def test_student_against_its_printed_table():
    assert [round(student(degrees), 3) for degrees in (1, 2, 9, 30, 120)] == [12.706, 4.303, 2.262, 2.042, 1.980]


def test_a_margin_worked_by_hand():
    # The mean is 10 and the standard deviation 2, so the margin is 4.303 · 2 / √3.
    runs = [Tally(stay=stay, moved=2 * stay) for stay in (8, 10, 12)]
    assert round(10 * relative_margin(runs, ["stay"]), 2) == Fraction("4.97")
    assert relative_margin(runs, ["stay"], ["moved"]) == 0
