import csv
from fractions import Fraction
from itertools import pairwise
from statistics import mean

import pytest
import sympy

from specengine_accumulation import formulas

AVERAGES = "accumulation a { flow = 120; train_size = 60; mean_group = 10; remainder = 6 }"


@pytest.mark.parametrize("name", ["accumulation.station", "thirty-days/thirty-days.station"])
def test_the_examples_hold(cli, specs, name):
    assert cli("run", specs / name).exit_code == 0


def test_the_triangle_and_the_rectangle_make_the_papers_short_form():
    m, m_g, m_o = sympy.symbols("m m_g m_o", positive=True)

    def at(formula, **values):
        return formula.expression.subs({symbol: values[symbol.name] for symbol in formula.expression.free_symbols})

    n = sympy.Symbol("n", positive=True)
    (groups,) = sympy.solve(at(formulas.intermediate_group, train_size=m, remainder=m_o, groups_per_train=n) - m_g, n)
    both = at(
        formulas.wagon_hours,
        group_wagon_hours=at(formulas.triangle, groups_per_train=groups, intermediate_group=m_g),
        remainder_wagon_hours=at(formulas.rectangle, remainder=m_o),
    )
    assert sympy.simplify(both - 12 * (m - m_g + m_o)) == 0


def test_the_means_of_the_papers_table(run, specs):
    with (specs / "accumulation-table.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    fields = ("flow", "train_size", "remainder", "mean_group")
    bodies = ("; ".join(f"{name} = {row[name]}" for name in fields) for row in rows)
    results = run("\n".join(f"accumulation r{number} {{ {body} }}" for number, body in enumerate(bodies)))

    def column(name):
        return [float(results[f"r{number}.{name}"]) for number in range(len(rows))]

    def mean_ratio(name):
        return round(mean(left / group for left, group in zip(column("remainder"), column(name), strict=True)), 2)

    assert len(rows) == 84
    assert mean_ratio("mean_group") == 0.90
    assert round(mean(float(row["printed_remainder_to_intermediate"]) for row in rows), 2) == 0.90
    assert mean_ratio("intermediate_group") == 0.99
    assert round(mean(column("parameter")), 2) == 11.98


@pytest.mark.parametrize("groups", ["mean_group = 10", "groups_per_day = 12"])
def test_averages_worked_by_hand(run, groups):
    results = run(AVERAGES.replace("mean_group = 10", groups))
    expected = {
        "groups_per_day": 12, "mean_group": 10, "trains_per_day": 2, "accumulation_time": 12, "group_interval": 2,
        "groups_per_train": 6, "intermediate_group": 9, "closing_group": 15, "wagon_hours": 684,
        "parameter": Fraction("11.4"), "standard_wagon_hours": 720, "official_wagon_hours_low": 480,
        "official_wagon_hours_high": 690, "mean_wait": Fraction("5.7"),
    }  # fmt: skip
    assert {name: results[f"a.{name}"].number for name in expected} == expected


def test_a_stated_parameter_is_used_and_compared_with_the_formula(run):
    results = run(AVERAGES, set=["a.parameter=10 h"])
    assert (results["a.wagon_hours"].number, results["a.formula_wagon_hours"].number) == (600, 684)
    assert any("its inputs give 11.4 h" in str(found) for found in results.diagnostics)


def test_groups_larger_than_a_train_get_a_warning(run):
    results = run(AVERAGES, set=["a.mean_group=61"])
    assert results.ok
    assert "outside-method" in [found.code for found in results.diagnostics]


def test_a_remainder_is_less_than_a_train(run):
    (error,) = run(AVERAGES, set=["a.remainder=60"]).errors
    assert "a full train of 60 wagons or more" in str(error)


def test_the_area_under_the_average_graph_is_the_wagon_hours(run):
    (plot,) = run(AVERAGES).blocks[1].charts()
    points = plot.curves[0].points
    assert points[-1][0] == 24
    assert sum((end - start) * stock for (start, stock), (end, _next) in pairwise(points)) == 684


def test_less_than_one_group_a_train_cannot_be_stated(run):
    """It would give -528 wagon-hours, without the warning that a computed one gets."""
    results = run("accumulation a { flow = 200; train_size = 50; groups_per_train = 0.5; remainder = 2 }")
    assert [error.code for error in results.errors] == ["out-of-range"]
