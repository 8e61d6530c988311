import io
import json
import os
import site
import statistics
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import openpyxl
import pytest

from specengine import Engine
from specengine.tools.plugin_checks import check_declarations

EXAMPLE = Path(__file__).parents[2] / "examples/on_time"
SPEC = EXAMPLE / "delivery.station"


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def new_project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    call(sys.executable, "-m", "specengine", "plugin", "new", "wheel-wear", cwd=folder)
    return folder / "wheel-wear"


@pytest.fixture(scope="module")
def installed(tmp_path_factory, new_project):
    """The command line in a fresh environment with both plugins. It borrows this one's libraries."""
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    borrowed = "".join(f"import site; site.addsitedir({packages!r})\n" for packages in site.getsitepackages())
    Path(paths["purelib"], "borrowed.pth").write_text(borrowed, "utf-8")
    python = Path(paths["scripts"], "python")
    call(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps", EXAMPLE, new_project)
    return lambda *arguments: call(python, "-m", "specengine", *arguments, cwd=folder)


def test_the_tutorial_plugin_is_short():
    assert len((EXAMPLE / "specengine_on_time.py").read_text("utf-8").splitlines()) < 60


def test_it_runs_once_installed(installed, engine):
    results = json.loads(installed("run", SPEC, "--format", "json", "--strict"))["results"]
    assert results["grain.probability"]["value"] == pytest.approx(statistics.NormalDist(58, 7).cdf(72))
    assert "delivery" not in engine.vocabulary.kinds
    assert "(1 + erf((72 - 58) / (7 · sqrt(2)))) / 2" in installed("explain", SPEC, "grain.probability")
    assert "σ = sqrt(Σ(s^2))" in installed("describe", "delivery")


@pytest.mark.parametrize("suffix", [".md", ".html", ".pdf", ".docx", ".xlsx"])
def test_it_is_reported_in_every_format(installed, tmp_path, suffix):
    installed("report", SPEC, "-o", tmp_path / f"report{suffix}")
    data = (tmp_path / f"report{suffix}").read_bytes()
    if suffix == ".pdf":
        assert data.startswith(b"%PDF-") and data.rstrip().endswith(b"%%EOF")
        return
    if suffix == ".xlsx":
        book = openpyxl.load_workbook(io.BytesIO(data))
        cells = [cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
        formulas = " ".join(getattr(formula, "text", formula) for formula in cells)
        assert "ERF" in formulas and "SQRT(" in formulas
        return
    text = (zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml") if suffix == ".docx" else data).decode()
    root = {".md": "sqrt", ".html": "<msqrt", ".docx": "<m:rad>"}[suffix]
    assert "erf" in text and root in text and "97.72" in text


def test_its_record_is_verified_without_it(installed, cli, tmp_path):
    record = tmp_path / "record.json"
    installed("record", SPEC, "-o", record)
    steps = {step["path"]: step for step in json.loads(record.read_text("utf-8"))["steps"]}
    assert steps["grain.probability"]["shown"] == "0.9772"
    installed("verify", record)
    assert cli("verify", record).exit_code == 0


def test_a_new_project_passes_its_checks_and_its_own_tests(cli, new_project):
    outcome = cli("plugin", "test", new_project, "--strict")
    assert outcome.exit_code == 0 and "1 of 1" in outcome.stdout
    plain = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    assert "2 passed" in call(sys.executable, "-m", "pytest", "-q", cwd=new_project, env=plain)
    assert cli("fmt", "--check", new_project).exit_code == 0


def test_a_new_project_is_installed_and_still_testable(installed, new_project):
    assert "60 wagons" in installed("run", new_project / "example.station")
    assert "The plugin passes" in installed("plugin", "test", new_project)


@pytest.mark.parametrize("name", ["hump", "regulation", "table", "2nd", "горка", "a b", "../up", "", "specengine"])
def test_a_name_that_cannot_work_is_refused(cli, tmp_path, monkeypatch, name):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    assert cli("plugin", "new", name).exit_code == 2
    assert list(tmp_path.rglob("*")) == [tmp_path / "here"]


def test_a_project_is_not_overwritten(cli, new_project, monkeypatch):
    monkeypatch.chdir(new_project.parent)
    assert "file-exists" in cli("plugin", "new", "wheel-wear").stderr


def test_a_file_given_as_a_plugin_is_tested(cli):
    assert "3 of 3" in cli("plugin", "test", "--plugin", EXAMPLE / "specengine_on_time.py").stdout
    assert cli("plugin", "test", EXAMPLE / "absent.py").exit_code == 2


@pytest.mark.parametrize("plugin", Engine().vocabulary.plugins, ids=lambda plugin: plugin.name)
def test_the_bundled_plugins_pass_the_same_checks(plugin, engine):
    own = next(loaded for loaded in engine.vocabulary.plugins if loaded.name == plugin.name)
    assert not [str(problem) for problem in check_declarations(own, engine.vocabulary)]
