import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from specengine.spec.formatter import format_spec
from specengine.tools.examples import examples

ROOT = Path(__file__).parents[2]


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("lang", ["en", "ru", "uk"])
def test_the_starter_runs_and_is_tidy(cli, engine, tmp_path, lang):
    assert cli("init", tmp_path / "new/my station", "--lang", lang).exit_code == 0
    spec = tmp_path / "new/my station/yard.station"
    results = engine.run(spec, strict=True)
    assert results.ok and not engine.check(spec).diagnostics
    utilisation = 1.04 * (40 * 14 + 16 * 2) * 1.05 / (1440 * 0.97 - 3 * 8 - 30)
    assert float(results["hump.capacity"].number) == pytest.approx(40 / utilisation)
    assert format_spec(spec.read_text("utf-8")) == spec.read_text("utf-8")


def test_every_spec_of_the_checkout_is_an_example(cli, specs):
    names = {
        path.name.removesuffix(".station") for path in specs.iterdir() if path.is_dir() or path.suffix == ".station"
    }
    assert set(cli("init", "--list-examples").stdout.split()) == names
    assert examples()["regulation"] == specs / "regulation.station"


@pytest.mark.parametrize("name", examples())
def test_an_example_is_copied_with_all_that_it_reads(cli, engine, tmp_path, name):
    outcome = cli("init", tmp_path, "--example", name)
    assert outcome.exit_code == 0
    assert not engine.run(outcome.stdout.split()[-1], searches=False).errors


def test_an_example_brings_no_other_files(cli, tmp_path):
    cli("init", tmp_path, "--example", "half-trips")
    assert set(files_in(tmp_path)) == {"half-trips.station", "half-trips.csv"}


def test_nothing_is_overwritten_or_half_written(cli, tmp_path):
    (tmp_path / "half-trips.csv").write_bytes(b"mine")
    outcome = cli("init", tmp_path, "--example", "half-trips")
    assert outcome.exit_code == 2 and "half-trips.csv" in outcome.stderr
    assert cli("init", tmp_path / "half-trips.csv/inside").exit_code == 2
    assert cli("init", tmp_path / "new" / ("long" * 100)).exit_code == 2
    assert os.listdir(tmp_path) == ["half-trips.csv"] and files_in(tmp_path) == {"half-trips.csv": b"mine"}


def test_an_unknown_example_gets_a_suggestion(cli, tmp_path):
    outcome = cli("init", tmp_path / "new", "--example", "regulaton")
    assert outcome.exit_code == 2 and "Did you mean `regulation`?" in outcome.stderr
    assert not (tmp_path / "new").exists()


def test_a_wheel_carries_the_examples_and_templates(tmp_path, specs):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    assert files_in(tmp_path / "site/specengine_examples") == files_in(specs)
    templates = "specengine/tools/templates"
    assert files_in(tmp_path / "site" / templates) == files_in(ROOT / templates) != {}
    shutil.copy(specs / "regulation.station", tmp_path / "site/specengine_examples/only-here.station")
    init = [sys.executable, "-m", "specengine", "init", tmp_path / "new", "--example", "only-here"]
    subprocess.run(init, cwd=tmp_path / "site", check=True, capture_output=True)
    assert set(files_in(tmp_path / "new")) == {"only-here.station"}
