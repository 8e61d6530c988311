import csv
from fractions import Fraction

import pytest
from hypothesis import given, strategies as st

FLOW = """corner_flow c { hump_rate = 70 rub; shunting_rate = 3.9 rub/km; train_rate = 2.51 rub/km
  transfer_distance = 3.1 km; bypass_distance = 3 km; return_distance = 3.1 km; %s }"""


def test_the_papers_figures(engine, specs):
    results = engine.run(specs / "regulation.station")
    assert results.ok
    assert not results.diagnostics


def test_tables_2_and_3_exactly(engine, specs):
    rows = list(csv.DictReader((specs / "regulation-tables.csv").read_text().splitlines()))
    assert len(rows) == 18
    for row in rows:
        traction = row.pop("traction")
        results = engine.run(
            specs / "regulation.station", set={f"{traction}.corner_share": f"{row.pop('corner_percent')} %"}
        )
        assert {name: results[f"{traction}.{name}"].number for name in row} == {
            name: Fraction(row[name]) for name in row
        }


@given(st.integers(1, 120))
def test_the_costs_are_equal_at_the_break_even_share_whatever_the_train(run, wagons):
    results = run(
        FLOW % f"wagons = {wagons}; corner_share = 1"
        + "\n"
        + FLOW.replace(" c ", " d ") % f"wagons = {wagons}; corner_share = c.break_even_share"
    )
    assert (results["d.difference"].number, results["d.choice"].text) == (0, "sort_first")
    assert results["c.break_even_share"].digits == "0.5538"
    assert results["c.total_sort_first"].number - results["c.cost_sort_first"].number == 70 * wagons


def test_nothing_is_saved_at_the_break_even_time(run):
    move = "relocation %s { wagons = 71; idle_time = %s; distance = 3.5 km; price_index = 1.3 }\n"
    assert run(move % ("a", "4 h") + move % ("b", "a.break_even_time"))["b.saving"].number == 0


def test_the_share_counted_from_a_consist(run):
    results = run("train t { destinations = [A, B, 7, A] }\n" + FLOW % "train = t; corner_destinations = [A, 7, C]")
    assert (results["c.wagons"].number, results["c.corner_share"].number) == (4, Fraction(3, 4))
    assert [found.code for found in results.diagnostics] == ["unused-destination"]


def test_a_break_even_out_of_reach_is_said(run):
    results = run(FLOW % "wagons = 65; corner_share = 1", set={"c.bypass_distance": "100 km"})
    assert results["c.break_even_share"].number > 1
    assert [found.code for found in results.diagnostics] == ["no-break-even"]


def test_the_chart_crosses_at_the_break_even(run):
    (plot,) = run(FLOW % "wagons = 65; corner_share = 1").blocks[1].charts()
    assert [[float(cost) for _share, cost in curve.points] for curve in plot.curves] == [
        [785.85, 5335.85],
        [5825.3, 1275.3],
    ]
    assert float(plot.markers[-1].x) == pytest.approx(55.38, abs=0.005)
