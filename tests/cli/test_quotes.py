"""cmd.exe is simulated: it splits a line at spaces, and passes single quotes on."""

import re
import shlex
import sys

import pytest

from specengine.output.shell_quoting import as_typed, setting_as_typed


@pytest.fixture(autouse=True)
def spec(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.station").write_text(
        """station A {
          let a = 1 km/h; let b = a * 2
          system "ПП-2 50%" { let c = 1 }
          scenario "Кам'янка" { a = 2 km/h }
          scenario "'Odd'" { a = 3 km/h }
        }""",
        encoding="utf-8",
    )


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("run a.station --set 'a=5 km/h'", '"a=5 km/h"'),
        ("run a.station --set 'a=5'", '"a=5"'),
        ("run a.station --set='a=5'", '--set="a=5"'),
        ("run a.station --set a='5 km/h'", '"a=5 km/h"'),
        ("check a.station --set 'a=5 km/h'", '"a=5 km/h"'),
        ("run a.station --scenario 'Кам'янка'", '"Кам\'янка"'),
        ("run 'a.station'", '"a.station"'),
        ("--lang 'ru' run a.station", '"ru"'),
        ("explain a.station 'b'", '"b"'),
        ("sweep a.station --vary 'a=1,2' --show b", '"a=1,2"'),
        ("solve a.station --for a --so-that 'b=4km/h'", '"b=4km/h"'),
        ("solve a.station --for a --so-that 'b", '"b …"'),
        ("solve a.station --for a --so-that b=4km/h --between '1..3km/h'", '"1..3km/h"'),
        ("record a.station -o 'r.json'", '"r.json"'),
        ("init 'new'", '"new"'),
    ],
)
def test_single_quotes_are_named_with_the_remedy(cli, tmp_path, line, remedy):
    outcome = cli(*line.split())
    assert (outcome.exit_code, set(re.findall(r"error\[(.*?)\]", outcome.stderr))) == (2, {"single-quotes"})
    assert outcome.stderr.rstrip().endswith(f": {remedy}")
    assert [file.name for file in tmp_path.iterdir()] == ["a.station"]


def test_apostrophes_that_belong_are_left_alone(cli, tmp_path):
    (tmp_path / "'b.station'").write_text("station B { }")
    assert [cli("run", "a.station", "--scenario", name).exit_code for name in ("Кам'янка", "'Odd'")] == [0, 0]
    assert "unknown-scenario" in cli("run", "'b.station'", "--scenario", "Кам'янка").stderr
    assert "Text goes in double quotes" in cli("run", "a.station", "--set", "a='text'").stderr


def test_what_solve_prints_can_be_typed_again(cli):
    path = '"ПП-2 50%".c'
    printed = cli("solve", "a.station", "--for", path, "--so-that", f"{path} * 2 = 7").stdout
    (typed,) = re.findall(r"--set (.*):", printed)
    assert typed == '"«ПП-2 50%».c=3.5"'
    again = cli("run", "a.station", "--format", "json", "--set", *shlex.split(typed))
    assert again.json()["results"][path]["value"] == 3.5


@pytest.mark.parametrize(
    ("setting", "on_windows", "elsewhere"),
    [
        ('"Парк «А»".x=1', '"«Парк «А»».x=1"', '"«Парк «А»».x=1"'),
        ('"a»".x=1', '"""a»"".x=1"', "'\"a»\".x=1'"),
        (r'"a\"b".x=1', r'"""a\\""b"".x=1"', r"""'"a\"b".x=1'"""),
        ('"$a".x=1', '"«$a».x=1"', "'«$a».x=1'"),
    ],
)
def test_a_name_that_no_quoting_suits_everywhere_is_quoted_for_this_system(monkeypatch, setting, on_windows, elsewhere):
    for platform, typed in (("win32", on_windows), ("linux", elsewhere)):
        monkeypatch.setattr(sys, "platform", platform)
        assert setting_as_typed(setting) == typed
        assert as_typed("my yard/a.station") == '"my yard/a.station"'
