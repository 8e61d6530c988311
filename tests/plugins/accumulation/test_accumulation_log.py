from datetime import datetime, timedelta
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings, strategies as st

SHARED = "time,destination,wagons\n2025-05-01 06:00,A,30\n2025-05-02 12:00,B,60\n2025-05-03 18:00,A,30\n"

logs = st.lists(st.tuples(st.integers(0, 4 * 70), st.integers(1, 45)), min_size=1, max_size=12)
"""Quarters of an hour from the start, and wagons."""


def logged(*rows, fields="train_size = 50", header="time | wagons"):
    table = "\n".join(f"| {row} |" for row in (header, *rows))
    return f"accumulation a {{ {fields}; arrivals = table {{\n{table}\n}} }}"


def wagon_by_wagon(log, size, opening, end):
    """Each wagon's own wait, and the remainder in each quarter of an hour."""
    waiting, waited, trains, left, held = [0] * opening, 0, 0, [], 0
    for now in range(end):
        for wagons in (wagons for when, wagons in log if when == now):
            before = trains
            for _wagon in range(wagons):
                waiting.append(now)
                if len(waiting) == size:
                    waited, trains, waiting = waited + sum(now - came for came in waiting), trains + 1, []
            left += [len(waiting)] * (trains > before)
        held += left[-1] if left else opening
    return waited + sum(end - came for came in waiting), trains, left, held


@settings(max_examples=60)
@given(logs, st.integers(10, 60), st.integers(0, 9))
def test_the_replay_against_each_wagons_own_wait(run, log, size, opening):
    rows = (f"{when / 4} | {wagons}" for when, wagons in log)
    results = run(logged(*rows, fields=f"train_size = {size}; opening_stock = {opening}; period = 3 days"))
    waited, trains, left, held = wagon_by_wagon(log, size, opening, end=4 * 72)
    assert results["a.measured_wagon_hours"].number == Fraction(waited, 4 * 3)
    assert results["a.trains_formed"].number == trains
    assert results["a.remainder"].number == Fraction(held, 4 * 72)
    if left:
        assert results["a.mean_remainder"].number == Fraction(sum(left), len(left))
    else:
        assert "a.mean_remainder" in results.not_computed
    gone_or_left = results["a.trains_formed"].number * size + results["a.closing_stock"].number
    assert opening + sum(wagons for _when, wagons in log) == opening + 3 * results["a.flow"].number == gone_or_left


@settings(max_examples=25)
@given(logs)
def test_dates_in_order_give_what_hours_in_any_order_give(run, log):
    log = [(3, 5), *log]
    in_order = sorted(log, key=lambda row: row[0])
    start = datetime(2025, 2, 28)
    dated = run(logged(*(f"{start + timedelta(minutes=15 * when)} | {wagons}" for when, wagons in in_order)))
    in_hours = run(logged(*(f"{when / 4} | {wagons}" for when, wagons in log)))
    for name in ("period", "wagon_hours", "measured_wagon_hours", "formula_error"):
        assert dated[f"a.{name}"].number == in_hours[f"a.{name}"].number


@pytest.mark.parametrize(("rows", "mean"), [(["1 | 60", "1 | 5"], 10), (["1 | 5", "1 | 60"], 15)])
def test_rows_at_one_time_arrive_in_file_order(run, rows, mean):
    assert run(logged(*rows))["a.mean_remainder"].number == mean


def test_a_shared_log_has_one_start_and_period(run, tmp_path):
    (tmp_path / "log.csv").write_text(SHARED)
    (tmp_path / "sizes.csv").write_text("destination,train_size\nA,50\nB,50\n")
    results = run('accumulation from "sizes.csv" { arrivals = table "log.csv" }', folder=tmp_path)
    assert [results[f"{name}.flow"].number for name in "AB"] == [20, 20]
    assert results["B.measured_wagon_hours"].number == 10 * 36 / 3


def test_log_name_picks_the_rows(run, tmp_path):
    (tmp_path / "log.csv").write_text(SHARED)
    results = run('accumulation x { train_size = 50; log_name = "B"; arrivals = table "log.csv" }', folder=tmp_path)
    assert results["x.groups_per_day"].number == Fraction(1, 3)


@pytest.mark.parametrize("header", ["Дата | Время | Назначение | Вагонов", "Дата | Час | Призначення | Вагонів"])
def test_russian_and_ukrainian_headings(run, header):
    results = run(logged("01.05.2025 | 18:00 | a | 20", "01.05.2025 | 19:00 | b | 7", header=header))
    assert results["a.measured_wagon_hours"].number == 120


@pytest.mark.parametrize(
    ("name", "other", "warns"),
    [("Rowan", "Rowan.", True), ("Rowan", "Rowna", True), ("Rowan", "Oak", False), ("Track 1", "Track 2", False)],
)
def test_a_misspelt_destination_is_not_dropped_in_silence(run, name, other, warns):
    fields, header = f'train_size = 50; log_name = "{name}"', "time | wagons | destination"
    results = run(logged(f"1 | 5 | {name}", f"2 | 5 | {other}", fields=fields, header=header))
    assert ("similar-destination" in [found.code for found in results.diagnostics]) == warns


def test_a_stated_period_is_not_compared_with_the_default(run):
    results = run(logged("1 | 30", "9 | 30", fields="train_size = 50; period = 36 h"))
    assert results["a.flow"].number == 40
    assert "stated-differs" not in [found.code for found in results.diagnostics]


def test_a_sweep_of_the_train_size_replays_the_log(engine, specs):
    evaluation = engine.evaluate(specs / "accumulation.station")
    formed = []
    for size in (50, 20, 146):
        evaluation.assign("logged.train_size", str(size))
        formed.append(evaluation["logged.trains_formed"].whole)
    assert formed == [2, 7, 1]


def test_the_explanation_of_a_long_log_is_no_longer(run):
    def lines(rows):
        results = run(logged(*(f"{hour} | 17" for hour in range(1, rows))))
        return str(results.explain("a.measured_wagon_hours")).count("\n")

    assert lines(2000) <= lines(100) + 3 < 70


def test_the_area_under_the_graph_is_what_was_measured(engine, specs):
    (plot,) = engine.run(specs / "accumulation.station").blocks[-1].charts()
    area = sum((end - start) * stock for (start, stock), (end, _next) in pairwise(plot.curves[0].points))
    assert area == 2 * Fraction("422.75")


@pytest.mark.parametrize(
    ("statements", "code"),
    [
        (logged("01.05.2025 01:00 | 30", "01.05.2052 01:00 | 30"), "log-gap"),
        (logged("500 | 30", "505 | 30"), "log-gap"),
        (logged("2 | 30", "24 | 30"), "log-period"),
        (logged("2 | 30"), "no-train"),
    ],
)
def test_a_doubtful_log_is_pointed_out(run, statements, code):
    results = run(statements)
    assert results.ok
    assert code in [found.code for found in results.diagnostics]


@pytest.mark.parametrize(
    ("statements", "code", "line"),
    [
        (logged(), "empty", 1),
        (logged("1 | 5", "32.13.2025 | 4"), "bad-cell", 4),
        (logged("1 | 5", "-1 | 4"), "outside-period", 4),
        (logged("1 | 5", "25 | 4", "30 | 4", fields="train_size = 50; period = 1 day"), "outside-period", 4),
        (logged("1 | 5", "2 | 4.5"), "out-of-range", 4),
        (logged("1 | 5", fields="train_size = 50.5"), "out-of-range", 1),
        (logged("1 | 5", fields="train_size = 50; opening_stock = 50"), "out-of-range", 1),
        (logged("1 | 5 | b", header="time | wagons | destination"), "unknown-destination", 1),
        (logged("1 | 5 | a", "2 | 5 |", header="time | wagons | destination"), "empty", 4),
        (logged("1 | 5", fields='train_size = 50; log_name = "b"'), "missing-column", 1),
    ],
)
def test_wrong_input_gets_one_message_at_its_row(run, statements, code, line):
    (error,) = run(statements).errors
    assert (error.code, error.place.line) == (code, line)


def differences(results):
    return [str(found.message) for found in results.diagnostics if found.code == "log-differs"]


@pytest.mark.parametrize(("hours", "warns"), [(9, True), (9.6, False), (12, False), (16, False), (16.5, True)])
def test_a_formula_more_than_a_quarter_off_the_log_warns(run, hours, warns):
    """Two groups of 25 a day: the formula gives 300 wagon-hours, and the log 25 for each hour between them."""
    results = run(logged("0 | 25", f"{hours} | 25"))
    assert results["a.formula_error"].number == 12 / Fraction(str(hours)) - 1
    assert ["`mean_wait` uses the formula's" in it for it in differences(results)] == [True] * warns
    assert results["a.mean_wait"].number == 6


@pytest.mark.parametrize(
    ("name", "value", "wait"),
    [("wagon_hours", "measured_wagon_hours", 2), ("parameter", "10 h", 10), ("mean_wait", "3 h", 3)],
)
def test_the_warning_names_what_is_stated_instead(run, name, value, wait):
    results = run(logged("0 | 25", "4 | 25", fields=f"train_size = 50; {name} = {value}"))
    (message,) = differences(results)
    assert f"follows the stated `{name}`" in message and results["a.mean_wait"].number == wait


def test_a_log_with_no_wait_differs_only_from_a_formula_with_some(run):
    assert differences(run(logged("4 | 25", "4 | 25")))
    assert not differences(run(logged("4 | 50")))
