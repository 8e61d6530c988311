"""The `report` command and the files that it leaves."""

import os
import shutil
import subprocess
import sys

import pytest

from specengine import SpecError, render_report
from tests.document import samples

FORMAT_PLUGIN = """
from specengine import ReportFormat, hookimpl

def write(document):
    {body}

@hookimpl
def specengine_register(registry):
    registry.add(ReportFormat("{suffix}", write))
"""


@pytest.fixture
def folder(tmp_path, specs):
    for name in ("half-trips.station", "half-trips.csv"):
        shutil.copy(specs / name, tmp_path)
    return tmp_path


def test_a_failing_rule_is_reported_with_exit_1(cli, tmp_path):
    outcome = cli("report", samples.SPEC, "--plugin", samples.PLUGIN, "-o", tmp_path / "r.MD")
    assert outcome.exit_code == 1 and "checks that FAIL: 1" in outcome.stdout
    assert "**FAILS**" in (tmp_path / "r.MD").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "options", "complaint"),
    [
        ("old.md", ["--set", "recorded.speed=3 kg"], "error["),
        ("old.md", ["--only", "recorded.tiem"], "Did you mean `time`?"),
        ("old.md", ["--only", "a b"], "error["),
        ("new.doc", [], "Did you mean `.docx`?"),
        ("new", [], "Choose from: .md"),
        ("absent/new.md", [], "Create the folder"),
    ],
)
def test_with_wrong_input_nothing_is_written(cli, folder, name, options, complaint):
    (folder / "old.md").write_text("old")
    before = sorted(folder.iterdir())
    outcome = cli("report", folder / "half-trips.station", "-o", folder / name, *options)
    assert outcome.exit_code == 2 and complaint in outcome.stderr
    assert sorted(folder.iterdir()) == before and (folder / "old.md").read_text() == "old"


def test_a_wrong_scenario_stops_the_report(run):
    with pytest.raises(SpecError, match="Scenario «bad»"):
        render_report(run('let a = 1\nlet b = 1 / a\nscenario "bad" { a = 0 }'), ".md")


def test_an_input_file_is_never_overwritten(cli, folder):
    table = (folder / "half-trips.csv").read_bytes()
    (folder / "alias.md").symlink_to("half-trips.csv")
    outcome = cli("report", folder / "half-trips.station", "-o", folder / "alias.md")
    assert outcome.exit_code == 2 and "own input files" in outcome.stderr
    assert (folder / "half-trips.csv").read_bytes() == table


@pytest.mark.parametrize(
    ("suffix", "body", "expected"),
    [
        (".txt", "return f'{document.locale.language} {document.results.station}'.encode()", None),
        (".txt", "return 1 / 0", "raised ZeroDivisionError"),
        (".txt", "return 'text'", "returns bytes, not str"),
        (".pdf", "return b''", "`.pdf` is provided by both `specengine` and"),
    ],
)
def test_a_plugin_may_add_a_format(cli, folder, suffix, body, expected):
    (folder / "mine.py").write_text(FORMAT_PLUGIN.format(suffix=suffix, body=body))
    file = folder / f"r{suffix}"
    outcome = cli("report", folder / "half-trips.station", "--plugin", folder / "mine.py", "-o", file)
    if expected is None:
        assert outcome.exit_code == 0 and file.read_text() == "en Sectioned yard"
    else:
        assert outcome.exit_code == 2 and expected in outcome.stderr and "mine" in outcome.stderr
        assert not file.exists()


def test_a_chart_that_fails_stops_the_report(cli, tmp_path):
    plugin = tmp_path / "broken.py"
    plugin.write_text(
        samples.PLUGIN.read_text("utf-8").replace("return TreeChart(", "return 1 / 0 + TreeChart("), "utf-8"
    )
    outcome = cli("report", samples.SPEC, "--plugin", plugin, "-o", tmp_path / "r.html")
    assert outcome.exit_code == 2 and "ZeroDivisionError" in outcome.stderr and not (tmp_path / "r.html").exists()


def test_the_bytes_are_the_same_from_another_folder_and_process(tmp_path):
    shutil.copy(samples.SPEC, tmp_path)
    shutil.copy(samples.PLUGIN, tmp_path)
    script = (
        f"import specengine\nresults = specengine.run('{samples.SPEC.name}', plugins=['{samples.PLUGIN.name}'])\n"
        f"for suffix in {samples.FORMATS}: specengine.write_report(results, 'r' + suffix, lang='uk')"
    )
    environment = {**os.environ, "PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True)
    for suffix in samples.FORMATS:
        assert (tmp_path / f"r{suffix}").read_bytes() == render_report(samples.every_origin(), suffix, lang="uk")
