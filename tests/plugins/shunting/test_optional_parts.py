from fractions import Fraction
from itertools import combinations

import pytest

from specengine import record, verify

DWELL = "arrival = 45 min; breakup = 15 min; accumulation = 5 h; formation = 0.5 h; departure = 1 h; flow = 2400"
LEAD = "cuts = 20; wagons = 55; per_cut = 0.8 min; per_wagon = 0.4 min"
MINUTES = {"wait_breakup": 6, "wait_formation": 12, "wait_departure": 24}


def formula_of(results, path):
    made = record(results)
    assert verify(made).ok
    return next(step["formula"] for step in made["steps"] if step["path"] == path)


@pytest.mark.parametrize("waits", [it for count in range(4) for it in combinations(MINUTES, count)])
def test_each_stated_wait_is_added(run, waits):
    results = run(f"dwell {{ {DWELL} }}", set={f"dwell.{name}": f"{MINUTES[name]} min" for name in waits})
    hours = Fraction(450 + sum(MINUTES[name] for name in waits), 60)
    assert (results["dwell.total"].number, results["dwell.working_fleet"].number) == (hours, 100 * hours)
    assert [name for name in MINUTES if f"dwell.{name}" in results] == list(waits)
    assert ("wait" in formula_of(results, "dwell.total")) == bool(waits)


def test_trimming_adds_its_time_for_each_wagon(run):
    results = run(f"flat_sorting f {{ {LEAD}; trimming = 3.6 s/wagon }}")
    assert results["f.time"].number == 16 + 22 + Fraction("3.3")
    assert "trimming" in formula_of(results, "f.time")


def test_a_let_of_the_same_name_is_no_wait_and_no_trimming(run):
    lets = "; ".join(f"let {name} = 1 h" for name in MINUTES)
    results = run(f"dwell {{ {DWELL}; {lets} }}\nflat_sorting f {{ {LEAD}; let trimming = 1 min/wagon }}")
    assert (results["dwell.total"].number, results["f.time"].number) == (Fraction("7.5"), 38)
    assert formula_of(results, "dwell.total") == "arrival + breakup + accumulation + formation + departure"
    assert "trimming" not in formula_of(results, "f.time")


@pytest.mark.parametrize("heading", ["Ожидание отправления, мин", "Очікування відправлення, хв"])
def test_a_wait_from_a_table(run, tmp_path, heading):
    (tmp_path / "waits.csv").write_text(f"name;{heading}\nodd;30\neven;\n", encoding="utf-8")
    results = run(f'dwell from "waits.csv" {{ {DWELL} }}', folder=tmp_path)
    assert (results["odd.total"].number, results["even.total"].number) == (8, Fraction("7.5"))
