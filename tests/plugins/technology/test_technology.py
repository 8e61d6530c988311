"""Each method against the formulas as the manual prints them, worked here in plain fractions."""

import math
from fractions import Fraction as F

import pytest
from hypothesis import given, settings, strategies as st

from specengine import verify
from specengine.audit.recording import record

few = settings(max_examples=15)
tenths = st.integers(1, 300).map(lambda n: F(n, 10))
counts = st.integers(1, 70)


def table(header, rows):
    return "table {\n" + "".join(f"| {' | '.join(map(str, row))} |\n" for row in (header, *rows)) + "}"


def numbers(results, *names):
    assert results.errors == []
    return [results[f"b.{name}"].number for name in names]


def test_the_printed_figures(engine, specs):
    results = engine.run(specs / "technology.station", strict=True)
    assert results.exit_code == 0
    assert round(float(results["queue.wait"]), 2) == 10.72 and str(results["queue.wait"].unit) == "min"
    assert results["finishing.time"].number == F("8.1")
    assert round(float(results["locomotives.needed"]), 3) == 0.852
    assert verify(record(results)).ok


@few
@given(st.lists(st.tuples(counts, st.integers(0, 1439), st.integers(0, 1439)), min_size=1, max_size=6), st.booleans())
def test_dwell_is_the_same_from_durations_clock_times_and_dates(run, stays, dated):
    def moment(minutes):
        return f"2025-05-{1 + minutes // 1440:02} " * dated + f"{minutes // 60 % 24}:{minutes % 60:02}"

    by_times = table(("wagons", "start", "end"), [(n, moment(at), moment(at + long)) for n, at, long in stays])
    by_length = table(("wagons", "duration, min"), [(n, long) for n, _at, long in stays])
    hours = sum(F(n * long, 60) for n, _at, long in stays)
    for trains in (by_times, by_length):
        results = run(f"observed_dwell b {{ trains = {trains} }}")
        assert results.diagnostics == []
        assert numbers(results, "wagon_hours", "mean") == [hours, hours / sum(n for n, *_ in stays)]


@few
@given(st.integers(1, 99), tenths)
def test_a_queue_with_random_arrivals_and_service_waits_as_m_m_1_does(run, percent, rate):
    results = run(
        f"queue_wait b {{ load = {percent} %; rate = {float(rate)} 1/h; arrival_variation = 1; service_variation = 1 }}"
    )
    service_rate = rate / F(percent, 100)
    assert numbers(results, "wait") == [60 * (1 / (service_rate - rate) - 1 / service_rate)]


@few
@given(counts, st.integers(0, 20), st.integers(0, 15), tenths)
def test_the_line_and_the_tracks_that_it_needs(run, trains, other, passenger, least):
    results = run(f"""
        line_interval b {{ trains = {trains}; other_trains = {other}; passenger_trains = {passenger}
          line_capacity = 150; removal_factor = 1.8; reserve_factor = 1.15; least_interval = {float(least)} min }}
        track_count park {{ occupation = 1.5 h; interval = b.interval }}""")
    removal, reserve = F("1.8"), F("1.15")
    mean = (1440 - F(1440, 150) * (reserve * passenger * removal + (reserve - 1) * (trains + other))) / trains
    due = [(trains + other) / (150 - removal * passenger), mean, (least + mean) / 2]
    assert numbers(results, "load", "mean_interval", "interval") == due
    assert results["park.tracks"].number == math.ceil(90 / due[2] + 1)


@few
@given(st.lists(st.tuples(tenths, counts), min_size=1, max_size=5), st.integers(0, 200))
def test_locomotives(run, operations, breaks):
    rows = table(("duration, min", "per_day"), [(float(time), n) for time, n in operations])
    results = run(f"locomotive_count b {{ operations = {rows}; breaks = {breaks} min }}")
    work = sum(time * n for time, n in operations)
    whole = next(count for count in range(1, 99) if count * (1440 - breaks) >= work)
    assert numbers(results, "work", "locomotives", "load") == [work, whole, work / (whole * (1440 - breaks))]


@few
@given(st.lists(st.tuples(st.sampled_from([1, 499, 500, 501, 1500]), counts), min_size=1, max_size=5))
def test_a_half_trip_takes_the_first_band_that_holds_it(run, trips):
    norms = table(("up_to, km", "a, min", "b, s"), [(0.5, 1, 3), (1.5, 2, 6)])
    results = run(f"movement b {{ norms = {norms}; half_trips = {table(('length, m', 'wagons'), trips)} }}")
    times = [(1 + F(wagons, 20)) * (1 if length <= 500 else 2) for length, wagons in trips]
    assert numbers(results, "time", "half_trips[1].time") == [sum(times), times[0]]


def test_assembly_and_inspection(run):
    results = run("pickup_assembly b { tracks = 4; wagons = 30; per_track = 1.8 min; per_wagon = 0.3 min }")
    assert numbers(results, "time") == [F("16.2")]
    wagons = table(("count", "per_wagon, min"), [(45, 1), (20, 0.8)])
    results = run(f"inspection b {{ wagons = {wagons}; allowed = 20 min }}")
    assert numbers(results, "work", "groups", "time") == [61, 4, F(61, 4)]


@pytest.mark.parametrize(
    "block",
    [
        "queue_wait { load = 1; rate = 2 trains/h; arrival_variation = 1; service_variation = 1 }",
        "locomotive_count { breaks = 24 h }",
        "line_interval { trains = 1; other_trains = 0; passenger_trains = 6; line_capacity = 12; removal_factor = 2 }",
    ],
)
def test_inputs_that_would_give_nonsense_are_refused(run, block):
    assert [error.code for error in run(block).errors] == ["out-of-range"]


def test_no_coefficient_has_a_default(engine):
    kinds = [kind for kind in engine.vocabulary.kinds.values() if kind.plugin == "technology"]
    defaults = {name for kind in kinds for name, member in kind.visible.items() if member.default}
    assert len(kinds) == 9 and defaults == {"extra_tracks", "unevenness"}


def test_bands_out_of_order_are_refused(run):
    norms = "| up_to, m | a, min | b, min/wagon |\n| 500 | 2 | 0.1 |\n| 200 | 1 | 0.1 |"
    trips = "| length, m | wagons |\n| 100 | 10 |"
    results = run(f"movement m {{\nhalf_trips = table {{\n{trips}\n}}\nnorms = table {{\n{norms}\n}}\n}}")
    assert [error.code for error in results.errors] == ["out-of-range"]
