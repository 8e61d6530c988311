import json
import shutil
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

from specengine.audit.recording import record
from specengine.audit.schema_check import record_schema
from specengine.audit.storage import read_record, record_bytes
from specengine.audit.verifying import verify

STORED = Path(__file__).with_name("stored")


def test_a_record_verifies_and_holds_what_run_prints(name, runs, records):
    made, printed = records[name], runs[name].to_json()
    assert verify(made).fault is None
    assert json.loads(record_bytes(made)) == made
    assert all(made[key] == printed[key] for key in printed if key not in ("diagnostics", "format"))


@pytest.mark.parametrize("name", ["every-kind", "presorting", "delivery"])
def test_a_record_fits_the_published_schema(name, records):
    jsonschema.Draft202012Validator.check_schema(record_schema())
    jsonschema.validate(records[name], record_schema())


def test_the_stored_record_still_verifies(stored):
    assert verify(STORED / "format-1.json").ok
    jsonschema.validate(stored, record_schema())
    kinds = record_schema()["$defs"]["step"]["properties"]["kind"]["enum"]
    assert {step["kind"] for step in stored["steps"]} == set(kinds)


def test_a_formula_step_has_its_public_keys(records):
    step = next(step for step in records["capacity"]["steps"] if step["path"] == "cycle.push")
    assert (step["exact"], step["substitution"], step["shown"]) == ("9/4", "0.06 * 300 / 8", "2.25")
    assert step["formula"] == "0.06 * push_distance / push_speed"


def test_the_bytes_do_not_depend_on_the_folder_or_the_process(specs, tmp_path, engine):
    shutil.copy(specs / "sectioning.station", tmp_path)
    command = [sys.executable, "-m", "specengine", "record", "sectioning.station"]
    elsewhere = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert elsewhere == record_bytes(record(engine.run(specs / "sectioning.station")))


def test_verifying_needs_nothing_of_the_engine():
    code = f"""
import sys
from specengine.audit.verifying import verify
assert verify({str(STORED / "format-1.json")!r}).ok
assert not [name for name in sys.modules if name.startswith(("specengine.maths", "specengine.engine", "mpmath"))]
from specengine.cli import cli
assert cli(["verify", {str(STORED / "format-1.json")!r}], standalone_mode=False) == 0
assert not [name for name in sys.modules if name.startswith(("sympy", "specengine_", "pluggy"))]
"""
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)


def test_a_failing_station_has_a_right_record(cli, tmp_path):
    file = tmp_path / "record.json"
    assert cli("record", STORED / "every-kind.station", "-o", file).exit_code == 1
    outcome = cli("verify", file)
    assert outcome.exit_code == 0
    assert "does not pass: The diagonal is short" in outcome.stdout
    assert "Counting the routes" in outcome.stdout and "forged consistently" in outcome.stdout


def test_wrong_input_gives_no_record(cli, specs, tmp_path):
    spec, file = shutil.copy(specs / "capacity.station", tmp_path), tmp_path / "record.json"
    assert cli("record", spec, "--set", "hump.bundles=x", "-o", file).exit_code == 2
    assert not file.exists()
    assert cli("record", spec, "-o", spec).exit_code == 2
    assert Path(spec).read_bytes() == (specs / "capacity.station").read_bytes()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_record_may_be_saved_again_by_another_program(stored, tmp_path, encoding):
    file = tmp_path / "record.json"
    file.write_text(json.dumps(stored, indent=4, sort_keys=True), encoding, newline="\r\n")
    assert read_record(file) == stored and verify(file).ok


class TestAgainst:
    @pytest.fixture
    def spec(self, specs, tmp_path):
        return Path(shutil.copy(specs / "capacity.station", tmp_path / "renamed.station"))

    def test_it_runs_with_the_records_scenario_settings_and_language(self, cli, specs, spec, tmp_path):
        options = ["--scenario", "One locomotive", "--set", "hump.bundles=5", "--lang", "uk", "--strict"]
        cli("record", specs / "capacity.station", *options, "-o", tmp_path / "record.json")
        outcome = cli("verify", tmp_path / "record.json", "--against", spec)
        assert outcome.exit_code == 0
        assert "One locomotive" in outcome.stdout and "hump.bundles=5" in outcome.stdout

    def test_it_names_the_input_that_differs(self, engine, spec):
        made = record(engine.run(spec))
        spec.write_text(spec.read_text().replace("reversal = 0.15", "reversal = 0.25"))
        assert verify(made, against=spec, engine=engine).fault.path == "cycle.reversal"

    def test_it_tells_an_edited_comment_from_an_edited_number(self, engine, spec):
        made = record(engine.run(spec))
        spec.write_text(f"# Checked.\n{spec.read_text()}")
        assert "the results agree, but" in str(verify(made, against=spec, engine=engine).fault)

    def test_it_catches_a_forged_procedure(self, engine, specs, sealed):
        made = record(engine.run(specs / "presorting.station"))
        used = json.dumps([made["verdicts"], [{**step, "id": ""} for step in made["steps"]]])
        answer = next(
            it
            for it in made["steps"]
            if it["kind"] == "answer" and "exact" in it and it["path"] and f'"{it["id"]}"' not in used
        )
        for entry in (answer, made["results"][answer["path"]]):
            entry.update(value=999, exact="999")
        assert verify(sealed(made)).ok
        assert verify(sealed(made), against=specs / "presorting.station", engine=engine).fault.path == answer["path"]

    def test_it_catches_a_consistent_forgery(self, engine, spec, sealed):
        honest, forged = (record(engine.run(spec, set=settings)) for settings in ([], ["hump.bundles=3"]))
        forged = sealed({**forged, "settings": [], "files": honest["files"]})
        assert verify(forged).ok
        assert verify(forged, against=spec, engine=engine).fault.path == "hump.bundles"

    def test_wording_may_differ_only_between_versions_and_that_is_said(self, engine, spec, sealed):
        made = record(engine.run(spec))
        made["methods"][1]["label"] = "Reworded"
        assert not verify(sealed(made), against=spec, engine=engine).ok
        verification = verify(sealed({**made, "specengine": "0.0.1"}), against=spec, engine=engine)
        assert verification.ok and "were not compared" in " ".join(verification.text().split())

    def test_a_scenario_that_the_spec_lacks_is_a_failure(self, engine, specs, spec):
        made = record(engine.run(spec, scenario="One locomotive"))
        assert "do not suit this spec" in str(verify(made, against=specs / "regulation.station", engine=engine).fault)
