"""The time between two dates in the what-if studies, the reports and the record. The data is made up."""

import json
from fractions import Fraction

import pytest

from specengine.audit.checker.formula_check import check_formula
from specengine.audit.checker.formula_reader import parse, tokens
from specengine.audit.checker.operations import Effort
from specengine.audit.faults import WrongError

SPEC = """station "S" {
  accumulation a {
    train_size = 50
    arrivals = table {
      | time             | wagons |
      | 2025-05-01 23:00 | 20     |
      | 2025-05-02 01:30 | 35     |
    }
  }
  let k = 2; let start = a.arrivals[1].time; let end = a.arrivals[2].time
  let x = if(end > start; k * (end - start) + 1 h; 0)
}"""


@pytest.fixture
def printed(cli, tmp_path):
    (spec := tmp_path / "s.station").write_text(SPEC)
    return lambda command, *options: cli(command, str(spec), *options).stdout


def test_studies_see_through_it(printed):
    assert "+2.5 h for +1" in printed("sensitivity", "x")
    assert "k = 4" in printed("solve", "--for", "k", "--so-that", "x = 11 h")
    assert printed("sweep", "--vary", "k=1, 3", "--show", "x", "--format", "csv").count(",8.5") == 1
    moved = printed("run", "--set", 'a.arrivals[2].time="2025-05-02 03:00"', "--format", "json")
    assert json.loads(moved)["results"]["x"]["value"] == 9


def test_a_report_and_a_record_show_both_dates(printed, tmp_path):
    printed("report", "-o", str(tmp_path / "r.html"), "--lang", "ru")
    assert '"02.05.2025 01:30"' in (tmp_path / "r.html").read_text("utf-8").replace("&quot;", '"').replace("\xa0", " ")
    printed("record", "-o", str(tmp_path / "r.json"))
    record = json.loads((tmp_path / "r.json").read_text("utf-8"))
    (step,) = (step for step in record["steps"] if step["path"] == "x")
    assert record["format"] == 2 and 'elapsed("2025-05-02T01:30:00", "2025-05-01T23:00:00")' in step["substitution"]


@pytest.mark.parametrize("end", ["2025-05-02T01:31:00", "2025-05-02T01:30:00+03:00", "soon", Fraction(3), True])
def test_the_checker_works_it_out_itself(end):
    def check(later):
        written = json.dumps(later) if isinstance(later, str) else "yes" if later is True else later
        step = {"substitution": f'elapsed({written}, "2025-05-01T23:00:00")', "shown": "2.5"}
        arguments = {"b": later, "a": "2025-05-01T23:00:00"}
        check_formula(step, parse(tokens("elapsed(b, a)")), arguments, Fraction(5, 2), Effort(1000))

    check("2025-05-02T01:30:00")
    with pytest.raises(WrongError):
        check(end)
