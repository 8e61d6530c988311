import csv
import gc
import io
import json
from fractions import Fraction
from itertools import islice

import openpyxl
import pytest
from hypothesis import given, settings, strategies as st

from specengine import SpecError
from specengine.base import limits
from specengine.whatif.entry_points import sweep

DEPOTS = "depot east { load = 20; price = 2; crews = 1 }; depot west { load = 30; price = 5; crews = 1 }"
SHARE = ("--vary", "electric.corner_share=0..150:50 %", "--show", "electric.difference")


def numbers(points):
    return [[None if it is None else it.magnitude for it in (*point.varied, *point.shown)] for point in points]


@pytest.mark.parametrize("traction", ["electric", "diesel"])
def test_tables_2_and_3_of_the_regulation_paper(cli, specs, traction):
    names = ["cost_sort_first", "cost_send_direct", "difference"]
    shown = [part for name in names for part in ("--show", f"{traction}.{name}")]
    vary = f"{traction}.corner_share=0..100:2 %"
    printed = cli("sweep", specs / "regulation.station", "--vary", vary, *shown, "--format", "csv")
    header, *rows = csv.reader(io.StringIO(printed.stdout))
    assert header == [f"{traction}.corner_share", *(f"{traction}.{name} (rub)" for name in names)]
    found = {100 * Fraction(row[0]): row[1:4] for row in rows}
    paper = csv.DictReader((specs / "regulation-tables.csv").read_text().splitlines())
    expected = {int(row["corner_percent"]): [row[it] for it in names] for row in paper if row["traction"] == traction}
    assert len(found) == 51 and len(expected) == 9
    assert {share: found[share] for share in expected} == expected


def test_train_size_over_a_log(engine, specs):
    shown = ["logged.trains_formed", "logged.closing_stock", "logged.measured_wagon_hours"]
    points = sweep(specs / "accumulation.station", vary="logged.train_size=45..70:5", show=shown, engine=engine)
    minutes = [90, 360, 675, 1140, 1665, 2040, 2430, 2760, 2880]
    for size, trains, left, wagon_hours in numbers(points):
        stock = waiting = 0
        for at, wagons in enumerate([18, 12, 27, 9, 41, 6, 22, 11]):
            stock = (stock + wagons) % size
            waiting += stock * (minutes[at + 1] - minutes[at])
        assert (trains, left, wagon_hours) == (*divmod(146, size), waiting / 120)


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ("4..6 km/h", [4, 5, 6]),
        ("4 km/h..5 km/h:0,5 km/h", [4, 4.5, 5]),
        ("6..4:1 км/ч", [6, 5, 4]),
        ("4..9:2 km/h", [4, 6, 8, 9]),
        ("5..5 km/h", [5]),
        ("1..2 m/s", [3.6, 7.2]),
        ("4,6 km/h", [4, 6]),
        ("4,5; 6 km/h", [4.5, 6]),
        ("4,5, 6 km/h", [4.5, 6]),
        ("[4, 6] km/h", [4, 6]),
        ("1 m/s, 6 km/h", [3.6, 6]),
        ("cycle.push_speed, 6 km/h", [8, 6]),
        ([4, 4.1, Fraction(9, 2), "1 m/s"], [4, 4.1, 4.5, 3.6]),
    ],
)
def test_ranges_and_lists(engine, specs, levels, expected):
    points = sweep(specs / "capacity.station", vary={"cycle.humping_speed": levels}, show="cycle.roll", engine=engine)
    assert [float(point.varied[0]) for point in points] == expected
    assert len(points) == len(expected)


@pytest.mark.parametrize(
    ("vary", "show", "code"),
    [
        ("cycle.humping_speed=4..6", "cycle.roll", "missing-unit"),
        ("cycle.humping_speed=4..6 min", "cycle.roll", "wrong-dimension"),
        ("cycle.humping_speed=4..6:0 km/h", "cycle.roll", "out-of-range"),
        ("cycle.humping_speed=4..6:-1 km/h", "cycle.roll", "out-of-range"),
        ("cycle.humping_speed=4.. km/h", "cycle.roll", "syntax"),
        ("cycle.humping_speed=4,05,6 km/h", "cycle.roll", "syntax"),
        ("cycle.humping_speed", "cycle.roll", "syntax"),
        ("cycle.humping_sped=4..6 km/h", "cycle.roll", "unknown-field"),
        ("cycle.cuts=4..6", "cycle.rol", "unknown-name"),
        ("cycle.cuts=4..6", "cycle", "wrong-type"),
        ("arrivals.role=1..2", "cycle.roll", "wrong-type"),
        ("hump.operations[9].duration=1..2 min", "cycle.roll", "out-of-range"),
        (["cycle.cuts=4..6", "cycle.cuts=7"], "cycle.roll", "duplicate"),
        ("cycle.cuts=1..1e99", "cycle.roll", "limit"),
        (["cycle.cuts=1..1001", "cycle.wagons=1..1000"], "cycle.roll", "limit"),
    ],
)
def test_wrong_input_is_refused_before_any_row(engine, specs, vary, show, code):
    with pytest.raises(SpecError) as raised:
        next(iter(sweep(specs / "capacity.station", vary=vary, show=show, engine=engine)))
    assert raised.value.diagnostic.code == code


def test_a_sweep_at_the_limit_starts_at_once(station):
    points = sweep(**station("let x = 1; let y = 2 * x"), vary=f"x=1..{limits.SWEEP_POINTS}", show="y")
    assert numbers(islice(points, 2)) == [[1, 2], [2, 4]]


def test_a_grid_repeats_only_what_depends_on_the_change(station, searches):
    points = sweep(**station(DEPOTS), vary=["east.load=7, 8", "east.price=1..3"], show=["east.haul", "west.haul"])
    assert numbers(points) == [[load, price, (load - 6) * price, 25] for load in (7, 8) for price in (1, 2, 3)]
    assert searches == {"east": 2, "west": 1}
    assert [str(it.message) for it in points.diagnostics if it.code == "independent"] == [
        "`west.haul` does not depend on `east.load`, `east.price`"
    ]


def test_a_failing_point_has_its_own_reason_and_the_rest_go_on(station):
    spec = station("let x = 0; let a = 6 / x; let b = 6 / (x - 1); let c = sqrt(x)")
    points = list(sweep(**spec, vary="x=-1..1", show=["a", "b", "c"]))
    assert numbers(points) == [[-1, -6, -3, None], [0, None, -6, 0], [1, 6, None, 1]]
    assert ["negative" in str(points[0].reason), "`x` is 0" in str(points[1].reason)] == [True, True]
    assert [it and "`x - 1` is 0" in str(it) for it in points[2].reasons] == [None, True, None]


def test_words_can_be_varied(engine, specs):
    points = sweep(
        specs / "capacity.station", vary="hump.operations[1].constant=yes,no", show="hump.constant_time", engine=engine
    )
    assert numbers(points) == [[True, 176], [False, 144]]


CHANGES = {
    "train_size": ["45 wagons", "60 wagons", "0 wagons"],
    "cycle.locomotives": ["1", "2", "3"],
    "cycle.humping_speed": ["4 km/h", "0 km/h", "cycle.push_speed"],
    "cycle.roll": ["7 min", "9 min"],
    "hump.interval": ["12 min", "cycle.interval"],
    "hump.utilisation": ["0.5", "0.9"],
    "hump.conflict_factor": ["0.05", "0.97"],
    "hump.operations[2].duration": ["4 min", "900 min"],
    "hump.operations[1].constant": ["yes", "no"],
    "hump.approaches[1].trains": ["0", "70"],
    "entry.routes[1].per_day": ["2", "90"],
    "arrivals.tracks": ["1", "9"],
}
WATCHED = ["hump.capacity", "cycle.interval", "inbound.capacity", "inbound.bottleneck", "arrivals.capacity_ratio"]


def outcome(source, path):
    try:
        return source[path].magnitude
    except SpecError:
        return None


@settings(max_examples=25)
@given(st.lists(st.sampled_from([(path, it) for path in CHANGES for it in CHANGES[path]]), min_size=1, max_size=8))
def test_working_out_again_equals_a_fresh_run(engine, specs, changes):
    spec = engine.load(specs / "capacity.station")
    evaluation, made = engine.evaluate(spec), {}
    for path, text in changes:
        for watched in WATCHED:
            outcome(evaluation, watched)
        evaluation.assign(path, text)
        made[path] = text
        fresh = engine.run(spec, set=made)
        assert [outcome(evaluation, it) for it in WATCHED] == [outcome(fresh, it) for it in WATCHED]


@pytest.mark.parametrize("vary", ["cycle.humping_speed=1..900 km/h", "hump.operations[2].duration=0..90:0.1 min"])
def test_nothing_piles_up(engine, specs, vary):
    points = iter(sweep(specs / "capacity.station", vary=vary, show="hump.capacity", engine=engine))
    alive = []
    for _ in range(2):
        assert len(numbers(islice(points, 150))) == 150
        gc.collect()
        alive.append(len(gc.get_objects()))
    assert alive[1] - alive[0] < 100


def test_text_and_json(cli, specs):
    spec = specs / "regulation.station"
    printed = cli("sweep", spec, *SHARE)
    assert printed.exit_code == 0 and "1 of 4" in printed.stderr
    assert [line.split()[:2] for line in printed.stdout.splitlines()[3:]] == [["100", "4060.55"], ["150", "—"]]
    header, first, *_rest, last = cli("sweep", spec, *SHARE, "--format", "json").json()
    assert header == ["electric.corner_share", "electric.difference (rub)"]
    assert first == [0, -5039.45]
    assert last[0] == 1.5 and last[1].startswith("not computed: ") and "at most" in last[1]
    assert cli("sweep", spec, *SHARE, "--strict").exit_code == 1


def test_files(cli, specs, tmp_path):
    spec = specs / "regulation.station"
    for name in ("a.xlsx", "a.json", "a.svg", "a.png"):
        assert cli("sweep", spec, *SHARE, "-o", tmp_path / name).exit_code == 0
    rows = list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.values)
    assert rows[:2] == [("electric.corner_share", "electric.difference, rub"), (0, -5039.45)]
    assert rows[-1][1].startswith("not computed: ")
    assert json.loads((tmp_path / "a.json").read_text())[2] == [0.5, -489.45]
    assert "<svg" in (tmp_path / "a.svg").read_text()
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("a.doc", SHARE),
        ("a.csv", ("--vary", "electric.corner_share=2, 3", "--show", "electric.difference")),
        ("a.svg", (*SHARE, "--show", "electric.break_even_share")),
        ("a.svg", (*SHARE[:2], "--show", "electric.choice")),
    ],
)
def test_a_refused_file_is_left_as_it_was(cli, specs, tmp_path, name, arguments):
    (tmp_path / name).write_text("old")
    assert cli("sweep", specs / "regulation.station", *arguments, "-o", tmp_path / name).exit_code == 2
    assert (tmp_path / name).read_text() == "old"


def test_an_input_table_is_not_overwritten(cli, tmp_path):
    (tmp_path / "log.csv").write_text(log := "time,wagons\n1,20\n5,40\n")
    (tmp_path / "s.station").write_text('station "S" { let x = 1; accumulation { arrivals = table "log.csv" } }')
    printed = cli("sweep", tmp_path / "s.station", "--vary", "x=1,2", "--show", "x", "-o", tmp_path / "log.csv")
    assert printed.exit_code == 2 and (tmp_path / "log.csv").read_text() == log


def test_users_text_stays_text(station, tmp_path):
    points = sweep(**station('let name = "a"; let same = name'), vary={"name": ['"=1+1"', '"b"']}, show="same")
    points.save(tmp_path / "a.xlsx")
    points.save(tmp_path / "a.csv")
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert (tmp_path / "a.csv").read_text().splitlines()[1] == "'=1+1,'=1+1"


def test_a_chart_has_a_curve_a_level_and_gaps(station):
    chart = sweep(**station("let x = 1; let k = 1; let y = k / x"), vary=["x=-2..2", "k=2, 4"], show="y").chart()
    assert [(str(curve.label), curve.points) for curve in chart.curves] == [
        ("k = 2", [(-2, -1), (-1, -2)]),
        ("k = 2", [(1, 2), (2, 1)]),
        ("k = 4", [(-2, -2), (-1, -4)]),
        ("k = 4", [(1, 4), (2, 2)]),
    ]


def test_each_failed_result_has_its_own_reason(cli, tmp_path):
    (tmp_path / "a.station").write_text("station A { let x = 2; let a = 1 / x; let b = sqrt(x - 1); let c = a + 1 }")
    printed = cli("sweep", tmp_path / "a.station", "--vary", "x=2, 0", "--show", "b", "--show", "c", "--format", "json")
    _x, b, c = printed.json()[-1]
    assert ("negative" in b, "Division" in b, "negative" in c, "Division" in c) == (True, False, False, True)
