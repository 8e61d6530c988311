from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings, strategies as st

CYCLE = """hump_cycle c {
  wagons = 50; cuts = 10; wagon_length = 15 m; humping_speed = 5 km/h
  run_in_distance = 1 km; run_in_speed = 15 km/h; push_distance = 250 m; push_speed = 10 km/h
}"""
DWELL = "arrival = 45 min; breakup = c.interval; accumulation = 5 h; formation = 0.5 h; departure = 1 h; flow = 2400"


def settings_for(**fields):
    return [f"c.{name}={value}" for name, value in fields.items()]


def test_the_cycle_worked_by_hand(run):
    results = run(CYCLE, set=settings_for(reversal="9 s", unsecuring="2 min", finishing="1 min"))
    times = {name: results[f"c.{name}"].number for name in ("run_in", "push", "roll", "trim", "cycle", "interval")}
    assert times == {
        "run_in": Fraction("6.15"),
        "push": Fraction("1.5"),
        "roll": Fraction("8.55"),
        "trim": 3,
        "cycle": Fraction("20.2"),
        "interval": Fraction("20.2"),
    }


@pytest.mark.parametrize(
    ("fields", "interval"),
    [
        ({"locomotives": 2}, "13.05"),
        ({"locomotives": 2, "push_tracks": 2, "gap": "1 min"}, "12.55"),
        ({"locomotives": 1, "push_tracks": 2, "gap": "1 min"}, "17.05"),
    ],
)
def test_the_slower_of_locomotives_and_hump_sets_the_interval(run, fields, interval):
    assert run(CYCLE, set=settings_for(**fields))["c.interval"].number == Fraction(interval)


def test_two_push_tracks_need_a_gap(run):
    results = run(CYCLE, set=settings_for(push_tracks=2))
    assert results.not_computed["c.interval"].needs == (("c.gap",),)


def test_more_cuts_than_wagons(run):
    (error,) = run(CYCLE, set=settings_for(cuts=51)).errors
    assert "50 wagons cannot have 51 cuts" in str(error)


@settings(max_examples=30)
@given(st.integers(1, 4), st.integers(1, 2), st.integers(0, 5), st.integers(0, 40))
def test_the_working_graph_has_no_overlap_and_no_slack(run, locomotives, tracks, gap, unsecuring):
    fields = settings_for(locomotives=locomotives, push_tracks=tracks, gap=f"{gap} min", unsecuring=f"{unsecuring} min")
    (graph,) = run(CYCLE, set=fields).blocks[1].charts()
    lanes = {}
    for span in graph.spans:
        lanes.setdefault(str(span.lane), []).append((span.start, span.end))
    assert len(lanes) == locomotives + 1
    pauses = [[after[0] - before[1] for before, after in pairwise(sorted(spans))] for spans in lanes.values()]
    assert all(pause >= 0 for lane in pauses for pause in lane)
    assert not any(pauses[0]) or not any(pauses[-1]), "the first locomotive or the hump never stands idle"


def test_flat_sorting(run):
    results = run("flat_sorting f { per_cut = 0.8 min; cuts = 20; per_wagon = 24 s; wagons = 55 }")
    assert results["f.time"].number == 38


def test_dwell_takes_minutes_from_another_block(run):
    results = run(f"{CYCLE}\ndwell {{ {DWELL} }}")
    total = Fraction("7.25") + Fraction("17.05") / 60
    assert (results["dwell.total"].number, results["dwell.working_fleet"].number) == (total, 100 * total)


def test_no_part_of_the_dwell_is_taken_for_zero(run):
    (error,) = run(f"{CYCLE}\ndwell {{ {DWELL.replace('formation = 0.5 h;', '')} }}").errors
    assert "needs formation" in str(error)
