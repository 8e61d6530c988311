import json
import shutil
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings, strategies as st

from specengine.audit.diff.changes import diff


@pytest.fixture
def causes(engine, specs):
    """What each changed result or verdict is put down to, when a bundled spec is run with settings or edited."""

    def causes(spec, settings=(), old="", new=""):
        file = specs / f"{spec}.station"
        text = file.read_text("utf-8")
        assert old in text
        differences = diff(engine.run(file), engine.run(engine.load(file, text=text.replace(old, new)), set=settings))
        return {change.name: set(change.causes) for change in differences.results + differences.verdicts}

    return causes


def test_each_result_has_its_own_causes(causes):
    found = causes("regulation", {"electric.corner_share": "40 %", "diesel.train_rate": "1 rub/(wagon*km)"})
    assert found["electric.difference"] == found["electric.choice"] == {"electric.corner_share"}
    assert found["diesel.break_even_share"] == {"diesel.train_rate"}
    assert found["expect electric.difference"] == {"electric.corner_share"}
    assert "electric.break_even_share" not in found


def test_a_change_that_loses_a_minimum_is_no_cause(causes):
    found = causes("capacity", {"entry.conflict_factor": 0.9, "hump.failure_factor": 0.06})
    assert found["entry.capacity"] == {"entry.conflict_factor"}
    assert found["inbound.capacity"] == {"hump.failure_factor"}


def test_a_new_winner_is_put_down_to_what_made_it_win(causes):
    found = causes("capacity", {"arrivals.tracks": 3, "entry.conflict_factor": 0.9})
    assert found["inbound.bottleneck"] == {"arrivals.tracks"}


def test_a_change_that_is_swallowed_is_no_cause(run):
    text = "let a = 1.2; let b = 1; let c = 1; let zero = 0; let y = ceil(a) + b * zero + c"
    (change,) = diff(run(text), run(text, set={"a": 1.7, "b": 5, "c": 2})).results
    assert (change.name, change.causes) == ("y", ("c",))


def test_what_steers_a_plugin_is_found_and_marked(engine, specs, causes):
    assert causes("capacity", {"arrivals.role": "transit", "hump.bundles": 5})["arrivals.limit"] == {"arrivals.role"}
    assert "cycle.push_tracks" in causes("capacity", {"cycle.push_tracks": 2, "cycle.gap": "1 min"})["hump.capacity"]
    assert causes("capacity", (), "arrivals, hump]", "arrivals]")["inbound.capacity"] == {"inbound.through"}
    flags = {"hump.operations[2].constant": False, "entry.routes[6].constant": False}
    differences = diff(specs / "capacity.station", engine.run(specs / "capacity.station", set=flags), engine=engine)
    change = next(change for change in differences.results if change.name == "hump.constant_time")
    assert change.causes == change.inferred == ("hump.operations[2].constant",)


def test_a_row_that_is_added(causes):
    row = "| from repair      | 2       | 6             | yes      |"
    found = causes("capacity", (), row, f"{row}\n| more | 1 | 1 | yes |")["hump.constant_time"]
    assert {"hump.operations[5].duration", "hump.operations[5].per_day"} <= found
    assert all(path.startswith("hump.operations[5].") for path in found)


def test_a_cell_that_falls_back_on_its_default_is_a_cause_of_a_procedures_answer(engine, runs):
    base = runs["presorting"]
    changed = engine.run(base.spec, set={"T1.wagons[1].count": 2})
    for pair in ((base, changed), (changed, base)):
        assert {change.causes for change in diff(*pair).results} == {("T1.wagons[1].count",)}


def test_a_stated_result_cuts_off_what_lay_beneath(causes):
    found = causes("capacity", {"cycle.interval": "15 min", "cycle.reversal": "1 min"})
    assert found["hump.capacity"] == {"cycle.interval"}


def test_an_edited_expression_is_its_own_cause(run):
    differences = diff(run("let a = 1; let b = a + 1; let c = b * 2"), run("let a = 1; let b = a + 2; let c = b * 2"))
    assert [change.name for change in differences.inputs] == ["b"]
    assert {change.name: change.causes for change in differences.results} == {"b": ("b",), "c": ("b",)}


@pytest.mark.parametrize("new", ["[1, 5]", "[5]", "[1, 2, 3]"])
def test_a_list_is_the_cause_of_what_reads_its_items(run, new):
    text = "let xs = [1, 2]; let total = sum(xs); let twice = total * 2"
    differences = diff(run(text), run(text, set={"xs": new}))
    assert [change.name for change in differences.inputs] == ["xs"]
    assert {change.name: change.causes for change in differences.results} == {"total": ("xs",), "twice": ("xs",)}


def test_a_consist_given_as_a_list_is_the_cause_of_its_counts(run):
    text = "train T { destinations = [a, b, a] }"
    for new in ("[a, a, b]", "[a, b, a, c]"):
        differences = diff(run(text), run(text, set={"T.destinations": new}))
        assert {change.name: change.causes for change in differences.results}["T.cuts"] == ("T.destinations",)


def test_the_same_amount_written_differently_is_no_change(causes):
    assert causes("regulation", (), "distance = 3500 m", "distance = 3.5 km") == {}


@given(data=st.data())
@settings(max_examples=15)
def test_causes_alone_bring_the_change_about(engine, runs, data):
    """Independent of the tracing: applying just a result's causes must give the very same new value."""
    base = runs[data.draw(st.sampled_from(["capacity", "regulation", "accumulation"]))]
    inputs = {path: it for path, it in base.values.items() if it.kind == "input" and isinstance(it.magnitude, Fraction)}
    paths = data.draw(st.lists(st.sampled_from(sorted(inputs)), min_size=1, max_size=4, unique=True))
    new = {
        path: inputs[path].number - 1 if inputs[path].about.whole else inputs[path].number * (1 - Fraction(n, 100))
        for n, path in enumerate(paths, start=1)
    }
    settings = {path: f"{float(number):.12g} {inputs[path].unit}" for path, number in new.items()}
    changed = engine.run(base.spec, set=settings)
    assume(not changed.errors)
    reruns = {}
    for change in diff(base, changed).results:
        assert change.causes and set(change.causes) <= set(paths)
        if change.causes not in reruns:
            rerun = engine.run(base.spec, set={path: settings[path] for path in change.causes})
            reruns[change.causes] = rerun.to_json()["results"]
        assert reruns[change.causes].get(change.name) == change.after


def test_the_order_of_keys_is_no_change(engine, runs, records):
    changed = engine.run(runs["capacity"].spec, set={"cycle.reversal": "1 min"})
    resaved = json.loads(json.dumps(records["capacity"], sort_keys=True))
    assert {change.causes for change in diff(resaved, changed).results} == {("cycle.reversal",)}


def test_the_command_takes_records_and_specs(cli, specs, tmp_path):
    spec, record = shutil.copy(specs / "capacity.station", tmp_path), tmp_path / "before.record"
    cli("record", spec, "-o", record, "--lang", "ru")
    same = cli("diff", record, spec, "--exit-code")
    assert (same.exit_code, same.stdout) == (0, "No result or verdict differs\n")
    outcome = cli("diff", record, spec, "--scenario", "One locomotive")
    assert (
        outcome.exit_code == 0
        and "holds → FAILS" in outcome.stdout
        and "because of cycle.locomotives" in outcome.stdout
    )
    outcome = cli("diff", record, spec, "--scenario", "One locomotive", "--format", "json", "--exit-code")
    (change,) = outcome.json()["inputs"]
    assert (outcome.exit_code, change["path"], change["before"]["value"], change["after"]["value"]) == (
        1,
        "cycle.locomotives",
        2,
        1,
    )
    assert cli("diff", record, tmp_path / "absent.station").exit_code == 2


def test_an_edited_record_is_compared_with_a_warning(cli, specs, tmp_path):
    text = cli("record", specs / "regulation.station").stdout
    (tmp_path / "a.json").write_text(text, "utf-8")
    (tmp_path / "b.json").write_text(text.replace('"value": 56.55', '"value": 66.55'), "utf-8")
    outcome = cli("diff", tmp_path / "a.json", tmp_path / "b.json")
    assert "does not verify" in outcome.stderr and "56.55 rub → 66.55 rub" in outcome.stdout
