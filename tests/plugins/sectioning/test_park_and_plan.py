from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies as st

PARK = """sectioned_park p { %s
  tracks = table {
    | Путь | Полезная длина, м | Секции, м | Стрелочный участок, м |
    | 1    | 500               | 200 260   |                       |
    | 2    | 500               | 230 240   | 30                    |
    | 3    | 480               | 480       |                       |
  } }"""


def plan(tracks, destinations, fields=""):
    track_rows = "".join(f"| {name} | {length} |\n" for name, length in enumerate(tracks, start=1))
    rows = "".join(f"| D{at} | {m} | {deviation} | {flow} |\n" for at, (m, deviation, flow) in enumerate(destinations))
    return f"""section_plan s {{ wagon_length = 15 m; reserve_factor = 1.5; {fields}
      destinations = table {{\n| destination | wagons | deviation | flow |\n{rows}}}
      {f"tracks = table {{{chr(10)}| track | useful_length, m |{chr(10)}{track_rows}}}" if tracks else ""} }}"""


def charts_of(results, path):
    return next(block for block in results.blocks if block.path == path).charts()


def test_the_papers_park_is_over_its_own_limit_and_misses_eq_3_with_its_own_zone(engine, specs):
    results = engine.run(specs / "sectioning.station")
    assert results["bowl.dead_share"].number == Fraction(438, 4268)
    assert [verdict.path for verdict in results.verdicts if verdict.status == "warn"] == ["bowl"]
    assert (16, 4, 3) in results["bowl.coordinates"].magnitude
    assert results["bowl.matrix"].magnitude[3] == (310, 250, 240, 150)
    quoted = engine.run(specs / "sectioning.station", set={"bowl.tracks[2].switch_zone": "40 m"})
    assert [verdict.path for verdict in quoted.verdicts if verdict.status == "fail"] == ["bowl.tracks[2]"]


def test_a_track_without_its_own_zone_takes_the_parks(run):
    assert run(PARK % "").ok
    results = run(PARK % "switch_zone = 41 m")
    assert [results[f"p.tracks[{row}].needed_length"].number for row in (1, 2, 3)] == [501, 500, 480]
    assert [results[f"p.tracks[{row}].switch_zones"].number for row in (1, 2, 3)] == [1, 1, 0]
    assert results.exit_code == 1


def test_a_running_track_in_the_middle(run):
    results = run(PARK % "running_track = 2")
    assert results["p.coordinates"].magnitude == ((1, 1, 1), (2, 2, 1), (3, 1, 0), (4, 2, 0), (5, 1, 1))
    assert results["p.section_count"].number == 3
    (drawing,) = charts_of(results, "p")
    assert [(span.start, span.end) for span in drawing.spans] == [(0, 200), (240, 500), (0, 230), (260, 500), (0, 480)]
    assert [(str(line.from_lane), str(line.to_lane)) for line in drawing.connectors] == [("Track 2", "Track 1")]


def test_a_running_track_without_every_column_is_warned_about(run):
    assert [warning.code for warning in run(PARK % "running_track = 3").diagnostics] == ["short-running-track"]


def test_eq_1_needs_no_tracks(run):
    results = run(plan([], [(10, 2, 5), (4, 0, 1)]))
    assert results.ok
    assert results["s.destinations[1].reserve_length"].number == 45
    assert results["s.destinations[1].required_length"].number == 195
    assert results["s.required_length"].number == 255


def test_a_plan_worked_by_hand(run):
    """Sections of 300 m: two fit on a track. The uncut park gives D0 and D1 a track each, and mixes the rest."""
    costs = "sorting_time = 2 min; uncut_sorting_time = 1.5 min; crossover_cost = 73000 UAH; resorting_cost = 10 UAH"
    results = run(plan([700, 650, 700], [(20, 0, flow) for flow in (50, 40, 30, 20, 10)], costs))
    expected = {
        "status": "optimal",
        "chosen_running_track": "2",
        "unplaced": ("D4",),
        "served_flow": 140,
        "switch_zones": 3,
        "dead_share": Fraction(120, 2050),
        "sorted_twice": 10,
        "uncut_sorted_twice": 60,
        "shunting_time": 2 * 160,
        "uncut_shunting_time": 315,
        "time_saving": -5,
        "crossovers": 2,
        "payback": Fraction(2 * 73000, 365 * 10 * 50),
    }
    assert {name: results[f"s.{name}"].magnitude for name in expected} == expected


@pytest.mark.parametrize(
    ("fields", "served"),
    [("min_section = 331 m", 90), ("max_dead_share = 5 %", 120), ("running_track = 1; switch_zone = 51 m", 120)],
)
def test_each_limit_binds(run, fields, served):
    results = run(plan([700, 650, 700], [(20, 0, flow) for flow in (50, 40, 30, 20, 10)], fields))
    assert results["s.served_flow"].number == served


def test_spare_length_does_not_push_a_section_past_the_running_track(run):
    """Equal shares would make two sections of 530 m, and the second would start at 570 m."""
    results = run(plan([500, 1100], [(20, 0, 9), (20, 0, 8)]))
    assert results["s.layout[2].sections"].magnitude == (459, 601)
    assert not results.diagnostics
    too_short = run(plan([300, 1100], [(20, 0, 9), (20, 0, 8)]))
    assert [warning.code for warning in too_short.diagnostics] == ["short-running-track"]


def test_a_plan_that_saves_nothing_has_no_payback(run):
    results = run(plan([700, 700], [(40, 0, 9), (40, 0, 8)], "crossover_cost = 1 EUR; resorting_cost = 1 EUR"))
    assert (results["s.sorted_twice"].number, results["s.uncut_sorted_twice"].number) == (8, 0)
    assert "never pays back" in str(results.not_computed["s.payback"].explanation)


@given(
    tracks=st.lists(st.integers(60, 1100), min_size=2, max_size=4),
    destinations=st.lists(st.tuples(st.integers(1, 30), st.integers(0, 5), st.integers(0, 40)), min_size=1, max_size=8),
    least=st.sampled_from([0, 150]),
)
@settings(max_examples=40)
def test_every_plan_passes_as_a_park(run, tracks, destinations, least):
    results = run(
        plan(tracks, destinations, f"min_section = {least} m")
        + "\nsectioned_park p { tracks = s.layout; running_track = s.chosen_running_track }"
    )
    assert not results.errors
    assert {verdict.status for verdict in results.verdicts} == {"pass"}
    assert results["p.dead_share"].number == results["s.dead_share"].number
    lengths = [length for track in results["p.matrix"].magnitude for length in track]
    served = 0
    for row in range(1, len(destinations) - len(results["s.unplaced"].magnitude) + 1):
        wagons, deviation, flow = destinations[int(results[f"s.assignment[{row}].destination"].text[1:])]
        section = int(results[f"s.assignment[{row}].section"].text)
        assert lengths[section - 1] >= max(least, 15 * (wagons + Fraction(3, 2) * deviation))
        assert results["p.coordinates"].magnitude[section - 1][2] > 0
        served += flow
    assert results["s.served_flow"].number == served


def test_the_example_plan(engine, specs):
    results = engine.run(specs / "section-plan.station")
    assert results.ok
    assert not results.diagnostics
    # The dead share allows 15 zones, which make at most 17 sections: the three smallest flows go without.
    assert (results["plan.status"].text, results["plan.served_flow"].number) == ("optimal", 415 - 6 - 5 - 3)
    (drawing,) = charts_of(results, "plan")
    assert sum(bool(span.label) for span in drawing.spans) == 17


@pytest.mark.parametrize(
    ("statements", "code"),
    [
        (PARK % "running_track = 9", "unknown-track"),
        (PARK.replace("| 3  ", "| 2  ") % "", "duplicate"),
        (PARK.replace("200 260", "200 0") % "", "out-of-range"),
        (plan([700], [(1, 1, 1)]), "too-few-tracks"),
        (plan([700, 700], [(1, 1, 1)] * 101), "limit"),
        (plan([700, 700], [(1, -1, 1)]), "out-of-range"),
    ],
)
def test_wrong_input(run, statements, code):
    assert [error.code for error in run(statements).errors] == [code]
