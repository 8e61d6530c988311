import csv
import errno
import subprocess
import sys

import pytest

from specengine import __version__


@pytest.fixture
def spec(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(statements):
        (tmp_path / "a.station").write_text(f'station "A" {{\n{statements}\n}}', encoding="utf-8")
        return "a.station"

    return write


def test_json(cli, specs):
    outcome = cli("run", specs / "half-trips.station", "--format", "json")
    data = outcome.json()
    assert (outcome.exit_code, data["format"], data["station"], data["ok"]) == (0, 1, "Sectioned yard", True)
    assert data["results"]["recorded.time"] == {
        "value": 70.742,
        "exact": "35371/500",
        "unit": "min",
        "origin": "formula",
    }
    assert "recorded.half_trips[40].time" in data["results"]
    assert "recorded.half_trips[40].length" not in data["results"]


def test_json_is_printed_for_wrong_input_too(cli, spec):
    outcome = cli("run", spec("  relocation { wagon = 1 }"), "--format", "json")
    (found,) = outcome.json()["diagnostics"]
    assert (outcome.exit_code, outcome.json()["ok"]) == (2, False)
    assert [found[key] for key in ("severity", "code", "file", "line", "column")] == [
        "error",
        "unknown-field",
        "a.station",
        2,
        16,
    ]
    assert cli("run", "nowhere.station", "--format", "json").json()["diagnostics"][0]["code"] == "missing-file"


def test_a_diagnostic_reads_like_a_compilers(cli, spec):
    outcome = cli("check", spec("  relocation { wagon = 1 }"))
    assert outcome.stderr == (
        "error[unknown-field]: `relocation` has no field `wagon`\n"
        " --> a.station:2:16\n"
        "2 |   relocation { wagon = 1 }\n"
        "  |                ^^^^^\n"
        "  = hint: Did you mean `wagons`?\n\n"
    )
    assert "ошибка[unknown-field]: У `relocation` нет поля `wagon`" in cli("check", "a.station", "--lang", "ru").stderr


def test_a_failing_rule_leads_and_exits_1(cli, spec):
    outcome = cli("run", spec('let x = 2 m\nrule "Short": x < 3 m\nrule "Long": x > 3 m'))
    assert outcome.exit_code == 1
    assert " ".join(outcome.stdout.splitlines()[2].split()) == "FAILS Long 2 m > 3 m (margin -1 m)"


def test_run_takes_about_a_screen_and_all_shows_the_rest(cli, specs):
    brief, whole = (cli("run", specs / "capacity.station", *flags).stdout for flags in ([], ["--all"]))
    assert len(brief.splitlines()) < 45
    assert "useful_factor" in whole
    assert "useful_factor" not in brief


def test_text_stays_text_in_csv_and_on_a_terminal(cli, spec):
    rows = list(csv.reader(cli("run", spec('let x = "=1+1"; let y = -1.5'), "--format", "csv").stdout.splitlines()))
    assert [row[1] for row in rows[1:3]] == ["'=1+1", "-1.5"]
    assert "\x1b" not in cli("run", "a.station", "--all", "--set", 'x="\x1b]0;t\x07"').stdout


def test_explain(cli, specs):
    text = " ".join(cli("explain", specs / "half-trips.station", "recorded.half_trips[1].time").stdout.split())
    assert (
        "t = (α + β · m) · v / 2 + 0.06 · L / v = (0.0407 + 0.0017 · 20) · 25 / 2 + 0.06 · 570 / 25 = 2.302 min" in text
    )
    assert all(part in text for part in ("Tereshchenko, eq. 6", "half-trips.csv:2", "default"))


def test_explain_shows_sources_conversions_and_depth(cli, specs):
    def explain(*arguments):
        return cli("explain", specs / "regulation.station", *arguments).stdout

    assert "stated, regulation.station:4, source: Table 1" in explain("published.saving")
    assert "3500 m = 3500 / 1000 = 3.5 km" in explain("example.saving")
    assert "see `example.move_cost`" in explain("example.saving", "--depth", "1")
    assert "= 150 · 3,5 · 1,5" in explain("example.saving", "--lang", "uk")


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("example.savin", "unknown-name"),
        ("example", "wrong-type"),
        ("published.break_even_time", "missing-input"),
        ("a b", "syntax"),
    ],
)
def test_explain_with_a_wrong_path(cli, specs, path, code):
    outcome = cli("explain", specs / "regulation.station", path)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert f"error[{code}]" in outcome.stderr


def test_files_outside_need_a_flag(cli, tmp_path):
    (tmp_path / "rates.station").write_text("let x = 1")
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.station").write_text('station A { include "../rates.station" }')
    assert [cli("run", tmp_path / "in/a.station", *flag).exit_code for flag in ([], ["--allow-outside"])] == [2, 0]


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_do_not_import_sympy(flag):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "specengine", flag], capture_output=True, text=True, check=True
    )
    assert ("explain" if flag == "--help" else __version__) in done.stdout
    assert "sympy" not in done.stderr


def test_explain_says_why_its_exit_code_is_1(cli, specs):
    outcome = cli("explain", specs / "capacity.station", "cycle.push", "--set", "cycle.locomotives=1")
    assert outcome.exit_code == 1
    assert "checks that FAIL" in outcome.stderr


def test_explain_gives_the_lines_of_a_column(cli, specs):
    outcome = cli("explain", specs / "half-trips.station", "recorded.half_trips.length")
    assert "half-trips.csv:2 … half-trips.csv:" in outcome.stdout


def test_a_full_disk_is_no_fault_of_ours(cli, specs, monkeypatch):
    def refuse(*_arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("specengine.cli.session.Session.say", refuse)
    outcome = cli("run", specs / "capacity.station")
    assert outcome.exit_code == 2
    assert "cannot-write" in outcome.stderr
