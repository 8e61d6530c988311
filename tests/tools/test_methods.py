"""`describe`, `fmt` and `plugin test` on methods. The norms are made up."""

import pytest

from specengine import format_spec

LIBRARY = """\
# Made up.
method trip "A trip" source "Notes" {
  input l "Length" in m where l > 0 m
  input line
  input v "Speed" in km/h where v > l / 1 min = 6 km/h
  input crew where crew > 5 * l / 1 m
  input norms columns { input line; input a in min } = table {
    | line | a, min |
    | east | 1.25   |
  }
  let a = lookup(norms.a; norms.line = line)  source "table 2"
  result t "Time" symbol "T_r" in min = a + l / v
  rule "It is short": t <= 30 min
}
"""


@pytest.fixture
def library(tmp_path):
    (tmp_path / "own.station").write_text(LIBRARY, "utf-8")
    return tmp_path / "own.station"


def test_a_method_is_described(cli, library):
    page = cli("describe", "trip", "--spec", library)
    words = " ".join(page.stdout.split())
    expected = ["Length; above 0", "6 km/h Speed", "v > l / 1 min", "east 1.25", "t = a + l / v", "t <= 30 min"]
    assert (page.exit_code, [it for it in expected if it not in words]) == (0, [])
    assert cli("describe", library).stdout == page.stdout


def test_its_example_runs_although_the_usual_placeholders_would_not(cli, library, run):
    results = run(LIBRARY + cli("describe", library, "--snippet").stdout)
    assert results.errors == [] and results["my_trip.t"].number > 1.25


def test_its_source_is_printed(cli, library):
    assert cli("describe", "trip", "--spec", library, "--source").stdout == LIBRARY
    refusal = cli("describe", "hump", "--source")
    assert refusal.exit_code == 2 and "written in Python" in refusal.stderr


def test_a_faulty_method_is_reported(cli, library):
    library.write_text(LIBRARY.replace("a + l / v", "a + l"), "utf-8")
    outcome = cli("describe", library)
    assert (outcome.exit_code, outcome.stdout) == (2, "") and "a + l" in outcome.stderr


def test_the_new_syntax_is_laid_out(specs):
    for text in (LIBRARY, (specs / "own-methods.station").read_text("utf-8")):
        assert format_spec(text) == text
    untidy = 'method  m "M"{input  a in °  where(a>0 °)=1 °\nlet x in m     = 1 m\nresult yy in m = x}'
    tidy = 'method m "M" {\n  input a in ° where (a > 0°) = 1°\n  let x in m     = 1 m\n  result yy in m = x\n}\n'
    assert format_spec(untidy) == tidy


def test_a_plugin_of_methods_is_tested(cli, tmp_path):
    files = {
        "own.py": "from pathlib import Path\nfrom specengine import hookimpl\n@hookimpl\n"
        "def specengine_register(registry):\n"
        "    registry.add_methods(Path(__file__).with_name('own.station'))\n"
        "    registry.add_translations(Path(__file__).with_name('translations.toml'))\n",
        "own.station": 'method twice { input x "Length" in m; input z in m; result y "Twice" = 2 * x; let k = 3 }',
        "translations.toml": '[Length]\nru = "Длина"\nuk = "Довжина"\n[Width]\nru = "Ширина"\n'
        '["own.station".Length]\nsymbols = "Д"\n["own.station".Height]\nsymbols = "В"\n',
        "example.station": "station S { twice { x = 2 m }; expect twice.y = 4 m }",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    outcome = cli("plugin", "test", tmp_path / "own.py")
    said = " ".join(outcome.stderr.split())
    expected = ["«Twice» has no translation", "no method says «Width»", "«Height» matches no", "uses `z`"]
    assert (outcome.exit_code, [it for it in expected if it not in said]) == (0, []), said
    assert "«Length»" not in said
