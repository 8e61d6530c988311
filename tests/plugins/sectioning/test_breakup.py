import csv
from fractions import Fraction
from itertools import groupby, pairwise, permutations

import pytest
from hypothesis import given, settings, strategies as st

# Sections 1-3 are the running track's.
PARK = """sectioned_park p { crossover = 40 m; wagon_length = 15 m; max_dead_share = 20 %
  tracks = table {
    | track | useful_length, m | sections, m |
    | 0     | 700              | 200 220 200 |
    | 1     | 700              | 45 300 275  |
  } }
"""


def table(header, *rows):
    return "table {\n" + "".join(f"| {' | '.join(map(str, row))} |\n" for row in [header, *rows]) + "}"


def planned(consist, fields=""):
    """The train's rows stand on lines 9 and on."""
    wagons = table(["destination", "count"], *consist)
    return f"{PARK}train t {{ wagons = {wagons} }}\nbreakup b {{ park = p; train = t; {fields} }}"


def test_table_3_to_its_printed_digits(engine, specs):
    results = engine.run(specs / "half-trips.station")
    assert results.ok
    assert not results.diagnostics
    printed = [row["note"].split()[1] for row in csv.DictReader((specs / "half-trips.csv").read_text().splitlines())]
    assert len(printed) == 40
    for row, figure in enumerate(printed, start=1):
        hundredths = int(results[f"recorded.half_trips[{row}].time"].number * 100 + Fraction(1, 2))
        assert hundredths == Fraction(figure) * 100, row


def test_eq_7_gives_the_total_only_with_a_once_a_half_trip(engine, specs):
    results = engine.run(specs / "half-trips.station")
    a, b, c = (results[f"recorded.{term}_term"].number for term in ("fixed", "wagon", "length"))
    assert results["recorded.time"].number == 40 * a + b * 400 + c * 17455 == Fraction(35371, 500)


def test_a_table_has_half_as_many_cuts_as_rows_rounded_up(run):
    trips = table(["length, m", "wagons"], *[(500, 0)] * 3)
    results = run(f"breakup b {{ half_trips = {trips}; uncoupling = 30 s; extra_time = 2 min; speed = 10 km/h }}")
    assert results["b.cuts"].number == 2
    assert results["b.time"].number == 3 * (Fraction("0.2035") + 3) + 1 + 2


def test_a_park_without_a_train_is_told_of_both_ways(run):
    (error,) = run(PARK + "breakup b { park = p }").errors
    assert "needs half_trips; or train" in str(error.message)


def test_the_papers_own_headings_are_read_and_its_times_worked_again(run, tmp_path):
    (tmp_path / "t.csv").write_text(
        "№ п/р;Операция;Длина полурейса, м;Количество вагонов;Продолжительность, мин\n1;Заезд МЛ;570;20;9,99\n", "utf-8"
    )
    results = run('breakup b { half_trips = table "t.csv" }', folder=tmp_path)
    assert results["b.time"].number == Fraction("2.30175")
    assert results["b.half_trips[1].note"].text == "Заезд МЛ"


def test_the_papers_train_planned(engine, specs):
    results = engine.run(specs / "sectioning.station")
    assert results.ok
    assert results["planned.best_status"].text == "optimal"
    assert results["planned.best_time"].number == results["planned.best_time_bound"].number
    assert results["planned.best_saving"].number == Fraction("0.0024") * (11720 - 10500)


def test_the_move_list(run):
    results = run(planned([(6, 2), (4, 1)], "lead_distance = 100 m"))
    columns = ("move", "section", "wagons", "length")
    rows = [tuple(results[f"b.half_trips[{row}].{name}"].magnitude for name in columns) for row in range(1, 5)]
    assert rows == [
        ("push", "6", 3, 100 + 420 + 40 + Fraction(275, 2)),
        ("pull_out", "6", 1, Fraction(275, 2) + 40 + 420),
        ("push", "4", 1, 40 + Fraction(45, 2)),
        ("pull_out", "4", 0, Fraction(45, 2) + 40 + 100),
    ]
    assert [results[f"b.half_trips[{row}].uncouple"].number for row in (1, 3)] == [2, 1]


def time_by_hand(matrix, running, places, consist):
    """Eq. 8 whole, from section to section, and eq. 7 with the paper's printed A, B and C."""
    cuts = [(places[name], len(list(run))) for name, run in groupby(consist)]
    stops = [(0, 0, 0), *((x, abs(track - running), matrix[track][x]) for (track, x), _ in cuts), (0, 0, 0)]
    distance = sum(
        Fraction(one + other, 2) + sum(matrix[running][min(x1, x2) : max(x1, x2)]) + 35 * (y1 + y2)
        for (x1, y1, one), (x2, y2, other) in pairwise(stops)
    )
    moved = sum(2 * sum(size for _, size in cuts[at:]) - cuts[at][1] for at in range(len(cuts)))
    return 2 * len(cuts) * Fraction("0.50875") + moved * Fraction("0.02125") + distance * Fraction("0.0024")


@given(
    matrix=st.lists(st.lists(st.integers(15, 120), min_size=3, max_size=3), min_size=3, max_size=3),
    running=st.integers(0, 2),
    consist=st.lists(st.sampled_from("ABCD"), min_size=1, max_size=9),
    order=st.permutations(range(6)),
)
@settings(max_examples=40)
def test_planned_and_best_times_against_eq_8_by_hand(run, matrix, running, consist, order):
    sections = [(track, x) for track in range(3) if track != running for x in range(3)]
    names = sorted(set(consist))
    present = {name: sections[at] for name, at in zip(names, order, strict=False)}
    tracks = table(
        ["track", "useful_length, m", "sections, m"], *((t, 999, " ".join(map(str, matrix[t]))) for t in range(3))
    )
    assignment = table(["destination", "section"], *((name, 3 * t + x + 1) for name, (t, x) in present.items()))
    results = run(
        f"""sectioned_park p {{ tracks = {tracks}; running_track = {running}; crossover = 35 m; wagon_length = 15 m }}
        train t {{ destinations = [{", ".join(consist)}] }}
        breakup b {{ park = p; train = t; assignment = {assignment} }}"""
    )

    def fits(places):
        return all(15 * consist.count(name) <= matrix[track][x] for name, (track, x) in places.items())

    assert results["b.time"].number == time_by_hand(matrix, running, present, consist)
    assert results.exit_code == (0 if fits(present) else 1)
    mappings = filter(fits, (dict(zip(names, c, strict=True)) for c in permutations(sections, len(names))))
    best = min((time_by_hand(matrix, running, places, consist) for places in mappings), default=None)
    assert results["b.best_status"].text == ("infeasible" if best is None else "optimal")
    if best is not None:
        answer = {name: divmod(int(number) - 1, 3) for name, number in results["b.best_assignment"].magnitude}
        assert results["b.best_time"].number == time_by_hand(matrix, running, answer, consist) == best


def test_an_overfull_section_fails_at_the_row_that_overfills_it(run):
    assert run(planned([(4, 2), (5, 1), (4, 1)])).ok
    results = run(planned([(4, 2), (5, 1), (4, 2), (6, 1), (4, 1)]))
    (warning,) = results.diagnostics
    assert (results.exit_code, warning.code, warning.place.line) == (1, "overfull-section", 11)
    assert "Section 4 overflows at row 3 of the train: wagons sent 5, room for 3" in str(warning.message)
    assert dict(results["b.best_assignment"].magnitude)["4"] != "4"


def test_destinations_that_share_a_section_fill_it_together(run):
    assignment = "assignment = " + table(["destination", "section"], ("A", 4), ("B", 4))
    assert [run(planned([("A", 2), ("B", count)], assignment)).exit_code for count in (1, 2)] == [0, 1]


def test_follow_best_needs_no_assignment(run):
    results = run(planned([("Port", 4), ("Mill", 3)], "follow_best = yes"))
    assert dict(results["b.best_assignment"].magnitude) == {"Port": "5", "Mill": "4"}
    assert results["b.time"].number == results["b.best_time"].number


def test_a_search_that_proves_nothing_gives_its_bound(run):
    rows = [(track, 1500, "200 210 220 230 240") for track in range(6)]
    tracks = table(["track", "useful_length, m", "sections, m"], *rows)
    consist = ", ".join(str(6 + step * 7 % 24) for step in range(40))
    results = run(
        f"""sectioned_park p {{ tracks = {tracks}; crossover = 40 m; wagon_length = 15 m }}
        train t {{ destinations = [{consist}] }}; breakup b {{ park = p; train = t; lead_distance = 50 m }}"""
    )
    assert results["b.best_status"].text == "feasible"
    assert results["b.best_time_bound"].number < results["b.best_time"].number < results["b.time"].number


ONE_TRIP = table(["length, m", "wagons"], (100, 1))


@pytest.mark.parametrize(
    ("statements", "code", "line"),
    [
        (planned([(5, 1), (7, 1)]), "unknown-section", 10),
        (planned([(5, 1), ("05", 1)]), "unknown-section", 10),
        (planned([(5, 1), (6, 1), (2, 1)]), "running-track", 11),
        (planned([("A", 1)], "assignment = " + table(["destination", "section"], ("A", 9))), "unknown-section", 13),
        (planned([("A", 1), (5, 1)], "assignment = " + table(["destination", "section"], ("A", 4))), "unassigned", 10),
        (planned([(4, 1)]).replace("200 220 200", "700"), "short-running-track", 9),
        (planned([("A", 99)], "follow_best = yes"), "infeasible", 11),
        (planned([(5, 1)], f"half_trips = {ONE_TRIP}"), "conflict", 11),
        ("breakup b { half_trips = " + table(["length, m", "wagons"], (100, 1.5)) + " }", "out-of-range", 3),
        ("breakup b { speed = 15 km/h }", "missing-input", 1),
    ],
)
def test_wrong_input_is_reported_at_its_row(run, statements, code, line):
    assert [(error.code, error.place.line) for error in run(statements).errors] == [(code, line)]
