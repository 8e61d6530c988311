"""A case that is wrong in any one way fails, at the line that is wrong."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import specengine as se
from tests.cases.judging import faults_of
from tests.cases.reading import read_cases

RIGHT = """\
## Sound
let x = 1.5 km  #: x = 3/2 km
let root = sqrt(2)  #: root ~ 1.414
let names = ["007"]  #: names = ["007"]
let big = x > 1 m  #: big = yes
let k = 1; scenario "S" { k = 2 }
let n = 1
rule "Long": x > 1 km  #: pass says '1.5 km > 1 km'
rule "Short": x < 1 km  #: fail
relocation r { break_even_time = 1 h }  #: warning rule-skipped
train t { wagons = table "t.csv" }
#: skipped title 'saves money'
#: no r.saving 'r.distance'
#: explain x '^x = 1.5 km$'
#: exit 1
#: scenario S
#: set n=3
#: k = 2
#: n = 3
#: file t.csv
destination,colour  #: note unknown-column at colour
A,red

## Faulty
let a = 1
let a = 2  #: error duplicate at a column 5 says 'дважды' hint 'имя' see 'впервые'
let b = 1 / 0
#: error division-by-zero
#: no b
#: lang ru
"""


def faults(text, folder):
    return [fault for case in read_cases(text) for fault in faults_of(case, folder)]


def test_right_cases_pass(tmp_path):
    assert faults(RIGHT, tmp_path) == []


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [
        ("3/2 km", "1.5001 km", 2),
        ("3/2 km", "1500 m", 2),
        ("3/2 km", "1.5", 2),
        ("x = 3/2", "y = 3/2", 2),
        ("x = 3/2", "x ~ 1.5", 2),
        ("~ 1.414", "~ 1.415", 3),
        ("~ 1.414", "~ 1.414 m", 3),
        ('#: names = ["007"]', '#: names = ["7"]', 4),
        ("big = yes", "big = 1", 5),
        ("#: pass", "#: warn", 8),
        ("'1.5 km > 1 km'", "'2 km > 1 km'", 8),
        ("'1.5 km > 1 km'", "''", 8),
        ("#: fail", "", 1),
        ("#: pass says '1.5 km > 1 km'", "", 1),
        ("#: warning rule-skipped", "", 1),
        ("#: warning", "#: error", 10),
        ("'saves money'", "'saves time'", 12),
        ("no r.saving 'r.distance'", "no x", 13),
        ("no r.saving 'r.distance'", "no r.savings", 13),
        ("'r.distance'", "'r.price_index'", 13),
        ("'^x = 1.5 km$'", "'^x = 1.5$'", 14),
        ("explain x '^x = 1.5 km$'", "explain x", 14),
        ("exit 1", "exit 0", 15),
        ("exit 1", "exits 1", 15),
        ("#: scenario S", "", 18),
        ("#: set n=3", "", 19),
        ("  #: note unknown-column at colour", "", 1),
        ("  #: note unknown-column at colour\nA,red", "\nA,red  #: note unknown-column", 22),
        ("error duplicate", "error cycle", 26),
        ("at a column", "at let column", 26),
        ("column 5", "column 6", 26),
        ("column 5", "colum 5", 26),
        ("column 5", "column", 26),
        ("'дважды'", "'имя'", 26),
        ("hint 'имя'", "hint 'дважды'", 26),
        ("'впервые'", "'дважды'", 26),
        ("#: lang ru", "", 26),
        ("1 / 0\n", "1 / 0\nlet c = 1\n", 29),
        ("#: error division-by-zero", "", 24),
        ("#: error division-by-zero", "#: error division-by-zero\n#: error division-by-zero", 29),
        ("#: no b", "#: no bb", 29),
    ],
)
def test_one_wrong_expectation_fails(tmp_path, right, wrong, line):
    assert RIGHT.count(right) == 1
    assert line in dict(faults(RIGHT.replace(right, wrong), tmp_path))


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("let x = 1\n#: set x=2", "expects nothing"),
        ('let x = 1  #: x = 1\nrule "r": x > 1', "'kind': 'fail'"),
        ("let x = 1,052  #: warning doubtful-comma\n#: strict", "unexpected exit 1"),
    ],
)
def test_what_is_left_unsaid_fails(tmp_path, body, fault):
    assert fault in faults(f"## A\n{body}", tmp_path)[0][1]


def test_a_record_that_does_not_verify_fails(tmp_path, monkeypatch):
    record = se.record
    monkeypatch.setattr(se, "record", lambda results: {**record(results), "station": "Another"})
    assert "does not verify" in faults("## A\nlet x = 1  #: x = 1", tmp_path)[0][1]


@pytest.mark.parametrize("text", ["# No case", "let x = 1\n## A", "#: x = 1\n## A", "## A\n## A\n"])
def test_a_file_that_would_lose_something_is_refused(text):
    with pytest.raises(ValueError, match="title"):
        read_cases(text)


def test_pytest_names_the_file_and_line(tmp_path):
    (tmp_path / "a.cases").write_text("## Good\nlet я = 1  #: я = 1\n## Bad\nlet x = 1  #: x = 2\n", "utf-8")
    path = os.pathsep.join([str(Path(__file__).parents[2]), *sys.path])
    environment = {**os.environ, "PYTHONPATH": path, "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", "pytest", "-p", "tests.cases.conftest", "--color=no"]
    output = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8").stdout
    assert "a.cases:4: expected x = 2\n    but got 1\n" in output
    assert "1 failed, 1 passed" in output
