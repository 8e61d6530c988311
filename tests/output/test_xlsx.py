"""The workbook is read as a user reads it, recalculated by LibreOffice, and compared with the engine."""

import io
import math
import random
import re
import shutil
import subprocess
import zipfile
from datetime import datetime
from fractions import Fraction
from functools import cache
from pathlib import Path

import openpyxl
import pytest

from specengine import Engine
from specengine.engine.wording import STATUSES
from specengine.output.reports import render_report

ROOT = Path(__file__).parents[2]
NAMES = ("capacity", "half-trips", "own-methods", "technology", "regulation", "station-x", "showcase/showcase")
SPECS = [*(ROOT / f"specs/{name}.station" for name in NAMES), *sorted(ROOT.glob("examples/*/*.station"))]
WITH_PROCEDURES = ("capacity", "showcase")
INPUT, PARTLY, FROZEN, FIXED = "FFFFF9CC", "FFFCE0C0", "FFE7E6E6", "FFE4DFEC"
TERMS = 600

LANGUAGE = f"""
let a = 3; let b = 2; let t = 7.3 min; let name = "Путь"
let powers = -a^2 + (-a)^2 - 2^(b^b) + a^(-b)
let signs = a - (b - a) - (-b) + a / (b * a) / b - a * (b + 1)
let steps = ceil(0.1 * a / 0.1) + floor(-a / b) + round(-a / b) + ceil(-a / b) + floor(0.7 + 0.1, 0.8)
let timed = round(t, 0.5 min) + ceil(t, 30 s) + 1 h / a
let roots = sqrt(a) + abs(b - a) + a^(1 / 3)
let sizes = [a, 4, b * 5]
let stats = sum(sizes) + mean(sizes) + min(sizes) + max(sizes, 1)
let decided = a > b and not (name = "путь" or t < 1 min)
let long = {" + ".join(f"a * {n} - b" for n in range(1, 700))}
let many = max({", ".join(f"a * {n % 97} - {n}" for n in range(300))})
let deep = {"ceil(" * 40}a / 7{")" * 40}
rule "Exactly at the limit": 0.1 * a + 0.2 * a <= 0.3 * a
rule "Within a range": 1 < a < 4 or b = 5
rule "Decided": decided
expect t = 0.12 h
expect t = 7 min within 5 %
expect t = 440 s within 0.1 min
expect a = 4 disputed "A misprint"
expect name = "Путь"
"""

OPTIONS = """
dwell { arrival = 1 h; wait_breakup = 0.25 h; breakup = f.time; accumulation = 5 h; formation = 1 h; departure = 1 h
  let wait_departure = 2 h }
flat_sorting f { cuts = 20; wagons = 55; per_cut = 0.8 min; per_wagon = 0.4 min; trimming = 0.06 min/wagon }
hump idle { interval = 12 min; maintenance = 60 min; conflict_factor = 0.97; resorting_factor = 1; failure_factor = 0 }
hump busy { interval = 12 min; maintenance = 60 min; conflict_factor = 0.97; resorting_factor = 1; failure_factor = 0
  trains = 50; free_time = coursework; permissible = 0.8 }
throat t { failure_factor = 0; conflict_factor = 0.9; routes = table {
  | route | switches | duration, min | per_day | trains |
  | in    | 1 3 5    | 5             | 40      | yes    |
  | out   | 5 7      | 4             | 30      | yes    |
} }
"""
OPTIONS_CHANGED = {
    "dwell.wait_breakup": 0.5,
    "f.trimming": 0.1,
    "idle.interval": 10,
    "busy.maintenance": 90,
    "t.routes[2].per_day": 70,
}

CHOICE = """
method m { input mode where mode = "fast" or mode = "slow"; result r = if(mode = "slow"; 1; 2) }
m a { mode = fast }
"""

CASES = """
let x = 3; let n = 4; let kind = "b"; let turn = 40°
let xs = [6, 0, 2] m; let ys = [5, 1, 2] min; let kinds = ["a", "B", "b"]; let k = range(0; n)
let cased = if(x > 4 and 1 / (x - 3) < 1; 1 / (x - 3); x = 3 or not kind = "b"; 2; 7)
let found = lookup(2 * ys; xs <= x * 1 m and kinds = kind)
let by_rows = lookup(ys; max(x; 1) * 1 m >= xs and xs > 0)
let between = interpolate(ys; xs; x * 100 cm)
let summed = sum(x^k / factorial(k)) + sum(if(k > 1; k; 0))
let each = sum(if(xs > x * 1 m; ys; 0)) + count(xs >= x * 1 m) * 1 min + count(kinds) * 1 s
let angles = sin(turn) + cos(turn) * tan(turn) + atan(x) + asin(1 / x) + acos(1 / x) + lg(x) + log(x; 2) + pi
let rounded = sum(ceil(range(1; 3) / x))
"""
TEXTBOOK = {"inspection.teams": 9, "pull.length": 700, "pull.brakes": "off", "pull.gradient": 1, "pull.air": -30}
TEXTBOOK |= {"pull.mass": 3000, "main.reynolds": 4000, "main.roughness": 3, "wagon.angle": 170}

BRANCHING = """
let wanted = 2
tariff t {
  weight = 1; distance = 20; crew = wanted; most = 50
  parcels = table {
    | size |
    | 2    |
    | 7    |
  }
}
let twice = 2 * t.fee
"""
BRANCHES = {
    "same-branch": {"t.weight": 4, "t.parcels[1].size": 3},
    "other-branch": {"t.weight": 10},
    "other-row-branch": {"t.parcels[1].size": 6},
    "read": {"t.distance": 200},
    "refused": {"t.most": 0.5},
    "below-range": {"t.weight": -1},
    "referred-out-of-range": {"wanted": 2.5},
    "computed-out-of-range": {"t.weight": 4.5, "t.most": 4.75},
}
SHARED_LOG = """
let log = table {{
  | time | wagons | destination |
  {}
}}
accumulation A {{ train_size = 20; arrivals = log }}
accumulation B {{ train_size = 20; arrivals = log }}
"""

DATES = """
accumulation a {{
  train_size = 50
  arrivals = table {{
    | time             | wagons |
    | 2025-05-01 23:50 | 20     |
    | {}               | 35     |
    | 2025-05-03 06:07 | 20     |
  }}
}}
let times = a.arrivals.time; let first = a.arrivals[1].time; let second = a.arrivals[2].time
let gap = second - first + 5 min
let per_gap = 1 h / (second - first)
let at_the_limit = if(second - first = 20 min; 1; 2) + ceil(second - first; 10 min) / 1 min
let held = sum(a.arrivals.wagons * (times - first))
let late = sum(if(times >= second; times - second; 0))
let size = lookup(a.arrivals.wagons; times - first > 1 h and times >= second)
"""

THROAT = """
throat entry {{
  failure_factor = 0.01; conflict_factor = 0.92; simultaneous = 2
  routes = table {{
    | route | elements | duration, min | per_day | constant | trains |
    {}
  }}
}}"""


@cache
def rendered(results):
    return render_report(results, ".xlsx")


class Workbook:
    """Finds cells by the paths that are printed beside them or above them."""

    def __init__(self, data, values=False):
        self.book = openpyxl.load_workbook(io.BytesIO(data), data_only=values)
        self.cells, self.states = {}, {}
        summary, self.verdicts, inputs, calculation, *others = self.book.worksheets
        self.warning = summary["A2"].value or ""
        for row in (row for sheet in (inputs, calculation) for row in sheet.iter_rows(min_row=4, max_col=6)):
            self.cells[row[1].value], self.states[row[1].value] = row[3], row[5].value or ""
        for sheet in (sheet for sheet in others if sheet["A3"].value):
            table = sheet["A1"].value.rpartition(": ")[2]
            for heading, _how, state, *cells in sheet.iter_cols(min_col=2, min_row=3):
                for number, cell in enumerate(cells, start=1):
                    path = f"{table}[{number}].{heading.value.splitlines()[-1]}"
                    self.cells[path], self.states[path] = cell, state.value or ""

    def colour(self, path):
        return self.cells[path].fill.fgColor.rgb

    def is_stale(self, path):
        return self.states[path].startswith("⚠")

    def statuses(self):
        return [(row[1].value, row[6].value or "") for row in self.verdicts.iter_rows(min_row=4) if row[0].value]

    def formulas(self):
        cells = (cell for sheet in self.book for row in sheet.iter_rows() for cell in row if cell.data_type == "f")
        return [getattr(cell.value, "text", cell.value) for cell in cells]


def edited(data, changes):
    """Saving through openpyxl drops every stored result, so whatever is read back has been recalculated."""
    workbook, file = Workbook(data), io.BytesIO()
    for path, content in changes.items():
        workbook.cells[path].value = content
    workbook.book.save(file)
    assert not re.search(rb"</f><v>[^<]", zipfile.ZipFile(file).read("xl/worksheets/sheet4.xml"))
    return file.getvalue()


def mismatches(workbook, results):
    """Where the workbook differs from the engine without saying that it is out of date."""
    found = []
    for path, value in results.values.items():
        due = value.magnitude
        if isinstance(due, tuple) or (path not in workbook.cells and workbook.warning) or workbook.is_stale(path):
            continue
        shown = workbook.cells[path].value
        if isinstance(due, Fraction):
            due = pytest.approx(float(due), rel=1e-9, abs=1e-9)
        if (shown if shown is not None else "") != due and not isinstance(due, datetime):
            found.append((path, shown, due))
    for (status, state), verdict in zip(workbook.statuses(), results.verdicts, strict=not workbook.warning):
        if not state.startswith("⚠") and status != str(STATUSES[verdict.status]):
            found.append((str(verdict.name), status, verdict.status))
    return found


def nudges(results, workbook, colour):
    """Slightly smaller values for some inputs of a colour: as cell contents, and as settings."""
    paths = [path for path in workbook.cells if path and workbook.colour(path) == colour]
    paths = [path for path in paths if path[-1] != "]" and path in results]
    changes, settings = {}, {}
    for path in random.Random(1).sample(paths, len(paths)):
        value = results[path]
        if value.kind == "input" and type(value.magnitude) is Fraction and len(changes) < 12:
            new = value.number - 1 if value.number.denominator == 1 else value.number * Fraction(97, 100)
            if value.number and new and getattr(value.about, "admits", bool)(new):
                changes[path], settings[path] = float(new), f"{float(new):.15g} {value.unit}"
    return changes, settings


@pytest.fixture(scope="module")
def engine_for(engine):
    """The textbook example has a `movement` of its own."""
    with_examples = Engine([ROOT / "examples/on_time", ROOT / "examples/textbook"])
    return lambda spec: engine if spec.stem == "technology" else with_examples


@pytest.fixture(scope="module")
def cases(engine_for, run):
    """By name: the workbook to recalculate, and the engine's results for the same inputs."""
    found = {}

    def add(name, results, changes=(), changed=None):
        assert list(map(str, (changed or results).errors)) == [], name
        found[name] = edited(rendered(results), dict(changes)), changed or results

    for spec in SPECS:
        engine = engine_for(spec)
        results = engine.run(spec)
        add(spec.stem, results)
        for name, colour in [("changed", INPUT), *[("partly", PARTLY)] * (spec.stem in WITH_PROCEDURES)]:
            changes, settings = nudges(results, Workbook(rendered(results)), colour)
            add(f"{spec.stem}-{name}", results, changes, engine.run(results.spec, set=settings))
    capacity = engine.run(ROOT / "specs/capacity.station")
    for name, changes, settings in (
        ("winner", {"entry.routes[4].per_day": 140}, {"entry.routes[4].per_day": 140}),
        ("bottleneck", {"arrivals.tracks": 3}, {"arrivals.tracks": 3}),
        ("flag", {"hump.operations[2].constant": False}, {"hump.operations[2].constant": False}),
        ("choice", {"arrivals.role": "transit"}, {"arrivals.role": "transit"}),
        ("count", {"cycle.push_tracks": 2}, {"cycle.push_tracks": 2, "cycle.gap": "1 min"}),
    ):
        add(name, capacity, changes, engine.run(capacity.spec, set=settings))
    regulation = engine.run(ROOT / "specs/regulation.station")
    found["ru"] = edited(render_report(regulation, ".xlsx", lang="ru"), {"diesel.corner_share": 0.9}), regulation
    add("language", run(LANGUAGE))
    add("language-changed", run(LANGUAGE), {"a": 5, "t": 7.75}, run(LANGUAGE, set={"a": 5, "t": "7.75 min"}))
    add("options", run(OPTIONS))
    settings = {path: f"{it} {run(OPTIONS)[path].unit}" for path, it in OPTIONS_CHANGED.items()}
    add("options-changed", run(OPTIONS), OPTIONS_CHANGED, run(OPTIONS, set=settings))
    add("form", run(OPTIONS), {"busy.free_time": "paper"}, run(OPTIONS, set={"busy.free_time": "paper"}))
    add("switch", run(OPTIONS), {"t.routes[2].switches": "3"}, run(OPTIONS, set={"t.routes[2].switches": '["3"]'}))
    for name, word in [("own-choice", "slow"), ("no-choice", "Slow")]:
        add(name, run(CHOICE), {"a.mode": word})
    add("cases", run(CASES))
    add("cases-changed", run(CASES), {"x": 5.5, "turn": 100}, run(CASES, set={"x": 5.5, "turn": "100°"}))
    add("cases-off", run(CASES), {"x": 7, "n": 6, "kind": "c"})
    textbook = engine.run(ROOT / "examples/textbook/textbook.station")
    settings = {path: f"{it} {textbook[path].unit}" for path, it in TEXTBOOK.items()}
    add("textbook-far", textbook, TEXTBOOK, engine.run(textbook.spec, set=settings))
    engine = Engine([ROOT / "tests/engine/branching.py"])
    branching = run(BRANCHING, engine=engine)
    for name, changes in BRANCHES.items():
        changed = run(BRANCHING, engine=engine, set=changes)
        found[name] = edited(rendered(branching), changes), changed
    log = "\n".join(f"| {hour} | {hour % 7 + 1} | {'AB'[hour % 2]} |" for hour in range(80))
    add("shared", run(SHARED_LOG.format(log)), {"A.arrivals[2].wagons": 9})
    dates, moved = run(DATES.format("2025-05-02 00:10")), datetime(2025, 5, 2, 7, 41)
    add("dates", dates)
    add("dates-changed", dates, {"a.arrivals[2].time": moved}, run(DATES.format(moved)))
    rows = "\n".join(f"| r{n} | a | {n % 7 + 1} s | 1 | {'no' if n % 2 else 'yes'} | yes |" for n in range(TERMS))
    long = THROAT.format(rows)
    add("long", run(long), {"entry.routes[8].per_day": 90}, run(long, set={"entry.routes[8].per_day": 90}))
    return found


@pytest.fixture(scope="module")
def recalculated(request, tmp_path_factory):
    office = shutil.which("soffice") or shutil.which("libreoffice")
    if office is None:
        pytest.skip("LibreOffice is not installed, so workbooks cannot be recalculated")
    cases, folder = request.getfixturevalue("cases"), tmp_path_factory.mktemp("office")
    for name, (data, _results) in cases.items():
        (folder / f"{name}.xlsx").write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "out"]
    subprocess.run([*command, *(f"{name}.xlsx" for name in cases)], cwd=folder, check=True, timeout=600)
    return lambda name: (Workbook((folder / "out" / f"{name}.xlsx").read_bytes(), values=True), cases[name][1])


@pytest.mark.parametrize("change", ["", "-changed"])
@pytest.mark.parametrize("name", [*(spec.stem for spec in SPECS), "language", "cases", "options"])
def test_recalculation_agrees_with_the_engine(recalculated, name, change):
    workbook, results = recalculated(name + change)
    assert workbook.warning == ""
    assert not any(map(workbook.is_stale, workbook.states))
    assert mismatches(workbook, results) == []


@pytest.mark.parametrize("name", WITH_PROCEDURES)
def test_whatever_differs_after_a_procedures_input_changes_is_marked(recalculated, name):
    workbook, results = recalculated(f"{name}-partly")
    assert "out of date" in workbook.warning
    assert mismatches(workbook, results) == []


@pytest.mark.parametrize(("name", "path"), [("form", "busy.utilisation"), ("switch", "t.elements[1].element")])
def test_another_form_or_other_switches_are_marked(recalculated, name, path):
    workbook, _results = recalculated(name)
    assert "out of date" in workbook.warning and workbook.is_stale(path)


def test_a_methods_choice_is_followed_and_any_other_word_is_marked(recalculated):
    chosen, misspelt = recalculated("own-choice")[0], recalculated("no-choice")[0]
    assert (chosen.cells["a.r"].value, chosen.warning) == (1, "") and misspelt.is_stale("a.r")


def test_cases_rows_limits_and_roots_are_live(recalculated):
    workbook, results = recalculated("textbook-far")
    assert workbook.warning == "" and mismatches(workbook, results) == []


@pytest.mark.parametrize(("name", "gap"), [("dates", 25), ("dates-changed", 476)])
def test_the_time_between_two_dates_is_live(recalculated, name, gap):
    workbook, results = recalculated(name)
    assert mismatches(workbook, results) == [] and workbook.cells["gap"].value == pytest.approx(gap / 60, abs=1e-13)
    assert not any(map(workbook.is_stale, ["gap", "per_gap", "at_the_limit", "held", "late", "size"]))


def test_what_has_left_its_table_has_no_number(recalculated):
    cells = recalculated("cases-off")[0].cells
    assert [cells[path].value for path in ("found", "between")] == ["#N/A"] * 2
    assert cells["summed"].value == pytest.approx(sum(7**k / math.factorial(k) for k in range(7)) + 20)


def test_changing_inputs_changes_results(recalculated):
    before, after = (recalculated(name)[0].cells for name in ("regulation", "regulation-changed"))
    assert sum(before[path].value != after[path].value for path in before) > 25


def test_winners_and_what_they_pick_are_live(recalculated):
    workbook, results = recalculated("winner")
    assert workbook.cells["entry.design_element"].value == "d"
    assert mismatches(workbook, results) == []
    assert [path for path in results.values if path in workbook.states and workbook.is_stale(path)] == [
        "entry.complexity"
    ]
    workbook, results = recalculated("bottleneck")
    assert workbook.cells["inbound.bottleneck"].value == "arrivals"
    assert "FAILS" in [status for status, _state in workbook.statuses()[:-2]]
    assert mismatches(workbook, results) == []


@pytest.mark.parametrize(
    ("name", "stale"), [("flag", "hump.utilisation"), ("choice", "arrivals.limit"), ("count", "inbound.capacity")]
)
def test_a_change_that_formulas_cannot_follow_is_announced(recalculated, name, stale):
    workbook, results = recalculated(name)
    assert "out of date" in workbook.warning
    assert workbook.is_stale(stale)
    assert not workbook.is_stale("entry.utilisation")
    assert mismatches(workbook, results) == []


def test_a_change_within_a_plugins_branch_is_followed(recalculated):
    workbook, results = recalculated("same-branch")
    assert (workbook.warning, workbook.cells["t.fee"].value) == ("", 8)
    assert mismatches(workbook, results) == []


@pytest.mark.parametrize(
    ("name", "stale", "live"),
    [
        ("other-branch", ["t.fee", "twice"], ["t.haul"]),
        ("other-row-branch", ["t.parcels[1].charge"], ["t.fee"]),
        ("read", ["t.haul", "t.by_shared_work"], ["t.fee"]),
        ("refused", ["t.fee", "t.haul", "twice"], []),
        ("below-range", ["t.weight", "t.fee"], ["t.haul"]),
        ("referred-out-of-range", ["t.crew", "t.wages"], ["t.fee"]),
        ("computed-out-of-range", ["t.spare"], ["t.fee"]),
    ],
)
def test_what_a_plugin_would_work_out_otherwise_or_refuse_is_marked(recalculated, name, stale, live):
    workbook, results = recalculated(name)
    assert "out of date" in workbook.warning
    assert [path for path in (*stale, *live) if workbook.is_stale(path)] == stale
    assert mismatches(workbook, results) == []


def test_a_long_table_that_two_blocks_name_has_one_sheet_that_serves_both(recalculated):
    workbook, _results = recalculated("shared")
    assert "B.arrivals[2].wagons" not in workbook.cells
    assert workbook.is_stale("B.wagons_arrived")


def test_choices_and_verdicts_are_live_in_the_readers_language(recalculated):
    workbook, results = recalculated("ru")
    summary = {row[1].value: row[2].value for row in workbook.book.worksheets[0].iter_rows()}
    assert summary["diesel.choice"] == results.locale("ru").magnitude(results["electric.choice"])
    assert results.locale("ru").text(STATUSES["fail"]) in dict(workbook.statuses())


def test_a_long_scattered_sum_is_live(recalculated):
    assert mismatches(*recalculated("long")) == []


def test_formulas_keep_within_excels_limits(cases):
    for name in ("language", "long"):
        for formula in Workbook(cases[name][0]).formulas():
            depth = deepest = 0
            for letter in formula:
                depth += (letter == "(") - (letter == ")")
                deepest = max(deepest, depth)
            assert len(formula) < 8192 and deepest <= 64 and formula.count(",") < 255


@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: spec.stem)
def test_stored_results_are_the_engines(engine_for, spec):
    results = engine_for(spec).run(spec)
    data = rendered(results)
    assert mismatches(Workbook(data, values=True), results) == []
    workbook = Workbook(data)
    for path, value in results.values.items():
        if value.kind == "procedure":
            assert workbook.colour(path) == FIXED
        elif value.kind == "formula" and isinstance(value.magnitude, Fraction):
            assert workbook.cells[path].data_type == "f"


def test_inputs_say_whether_formulas_follow_them(engine):
    workbook = Workbook(render_report(engine.run(ROOT / "specs/capacity.station"), ".xlsx"))
    paths = (
        "cycle.reversal",
        "entry.routes[1].duration",
        "cycle.push_tracks",
        "arrivals.role",
        "entry.routes[1].constant",
    )
    assert [workbook.colour(path) for path in paths] == [INPUT, PARTLY, PARTLY, FROZEN, FROZEN]
    assert workbook.states["arrivals.role"] == "not followed"


@pytest.mark.parametrize("text", ["=1+1", "+cmd|x", "{=A1}", "<r><t>x</t></r>", "http://a.example", "007", "it's"])
def test_text_stays_text(run, text):
    results = run(
        f'let note = "{text}"\nrule "{text}": note = "{text}"\n'
        + THROAT.format("| r | a | 1 | 1 | no | yes |").replace("entry", f'"{text}"')
    )
    workbook = Workbook(render_report(results, ".xlsx"))
    assert (workbook.cells["note"].value, workbook.cells["note"].data_type) == (text, "s")
    assert workbook.verdicts["A4"].value == text
    assert not any(text in re.sub("'.*?'!", "", formula) for formula in workbook.formulas())


def test_only_keeps_what_a_result_needs(engine):
    results = engine.run(ROOT / "specs/capacity.station")
    workbook = Workbook(render_report(results, ".xlsx", only=["hump.utilisation"]), values=True)
    assert workbook.cells["hump.utilisation"].value == pytest.approx(float(results["hump.utilisation"]))
    assert "cycle.reversal" in workbook.cells and "arrivals.tracks" not in workbook.cells


@pytest.mark.parametrize(("lang", "sheet", "unit"), [("ru", "Расчёт", "мин"), ("uk", "Розрахунок", "хв")])
def test_it_is_translated(engine, lang, sheet, unit):
    workbook = Workbook(render_report(engine.run(ROOT / "specs/capacity.station"), ".xlsx", lang=lang))
    cell = workbook.cells["cycle.roll"]
    assert (cell.parent.title, cell.offset(column=1).value) == (sheet, unit)


def test_same_input_same_bytes(cli, tmp_path):
    for name in ("a.xlsx", "b.xlsx"):
        assert cli("report", ROOT / "specs/capacity.station", "-o", tmp_path / name).exit_code == 0
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()


def test_the_summary_marks_a_headline_that_is_stated():
    book = openpyxl.load_workbook(
        io.BytesIO(rendered(Engine().run(ROOT / "specs/showcase/showcase.station"))), data_only=True
    )
    states = {row[1]: row[4] for row in book.worksheets[0].iter_rows(values_only=True)}
    assert states["Cedar.parameter"] == "stated" and not states["Birch.parameter"]
