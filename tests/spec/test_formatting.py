import codecs
import re
import shutil
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

from specengine.spec.formatter import format_spec

UNTIDY = """

# Южная
station   "Южная # 1"
{

\tlet size=57wagons # usual
    let  longer_name = - 2*(size+1)   # signed


  train a{destinations=[1,2,3];first_off=last}
  train b { wagons = table {   # by the list
|destination|count|
  |:--|--:|
      # the head
| "a|b" | 2|  # quoted
|Київ|10| } }
  rule "Short" :
a.size<=max( 3 ,4 )
  let lengths = [
  310,  # first
        250
      ]m source "Plan"
system odd {   }

}"""
TIDY = """\
# Южная
station "Южная # 1" {
  let size = 57 wagons               # usual
  let longer_name = -2 * (size + 1)  # signed

  train a { destinations = [1, 2, 3]; first_off = last }
  train b {
    wagons = table {  # by the list
      | destination | count |
      | :---------- | ----: |
      # the head
      | "a|b"       | 2     |  # quoted
      | Київ        | 10    |
    }
  }
  rule "Short":
    a.size <= max(3, 4)
  let lengths = [
    310,  # first
    250
  ] m  source "Plan"
  system odd {}
}
"""
SMALL = 'station "Южная станция" {\nlet длина=5 м # путь приёма\n}\n'
SMALL_TIDY = 'station "Южная станция" {\n  let длина = 5 м  # путь приёма\n}\n'


def test_the_style():
    assert format_spec(UNTIDY) == TIDY
    assert format_spec(TIDY) == TIDY


def test_signs_that_the_author_lined_up_stay_so():
    aligned = "a      = 1\nbcd    = 2\nlonger = 3\n\nx = 1\nyz = 2\n"
    assert format_spec("a   = 1\nbcd = 2\nlonger=3\n\nx    = 1\nyz = 2") == aligned == format_spec(aligned)


@pytest.mark.parametrize(
    "expression",
    ["2 m ^ 2", "2 m^2", "18 330 rub", "[1,5; 2]", "5 1/day", "3 km/h / 2", "odd.3448.size", "a[2].b", "«a  #  b»"],
)
def test_spaces_that_carry_meaning_stay(expression):
    assert format_spec(f"let  x={expression}") == f"let x = {expression}\n"


@pytest.mark.parametrize("text", ["a  {", "x  =  = 1", "x  = [1,5]", "x  = table {\n| a | b\n}", 'x  = "a', "\0  "])
def test_text_with_a_syntax_error_is_untouched(text):
    assert format_spec(text) == text


def test_a_text_keeps_its_mark_and_line_ends():
    assert format_spec("\ufeff" + SMALL.replace("\n", "\r\n")) == "\ufeff" + SMALL_TIDY.replace("\n", "\r\n")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "cp1251"),
        (b"", "cp866"),
    ],
)
def test_a_file_keeps_its_encoding_and_line_ends(cli, tmp_path, mark, encoding, line_end):
    spec = tmp_path / "a.station"
    spec.write_bytes(mark + SMALL.replace("\n", line_end).encode(encoding))
    assert cli("fmt", spec).exit_code == 0
    assert spec.read_bytes() == mark + SMALL_TIDY.replace("\n", line_end).encode(encoding)


def test_check_changes_nothing(cli, tmp_path):
    spec = tmp_path / "a.station"
    spec.write_text(SMALL, "utf-8")
    assert cli("fmt", "--check", spec).exit_code == 1
    assert spec.read_text("utf-8") == SMALL
    spec.write_text(SMALL_TIDY, "utf-8")
    assert cli("fmt", "--check", spec).exit_code == 0


def test_a_bad_file_does_not_stop_the_others(cli, tmp_path):
    broken, good, hidden = tmp_path / "a.station", tmp_path / "part/b.station", tmp_path / ".copy/c.station"
    for spec, text in ((broken, "station  x {\n  let y = = 1\n}"), (good, SMALL), (hidden, SMALL)):
        spec.parent.mkdir(exist_ok=True)
        spec.write_text(text, "utf-8")
    (tmp_path / "empty").mkdir()
    outcome = cli("fmt", tmp_path / "absent.station", tmp_path / "empty", tmp_path)
    assert outcome.exit_code == 2
    assert "a.station:2" in outcome.stderr and "let y = = 1" in outcome.stderr
    assert outcome.stderr.count("missing-file") == 2
    assert broken.read_text("utf-8").startswith("station  x")
    assert (good.read_text("utf-8"), hidden.read_text("utf-8")) == (SMALL_TIDY, SMALL)


def test_a_table_file_is_refused(cli, tmp_path, specs):
    table = Path(shutil.copy(specs / "half-trips.csv", tmp_path))
    assert cli("fmt", table).exit_code == 2
    assert table.read_bytes() == (specs / "half-trips.csv").read_bytes()


def findings(results):
    values = {path: (value.magnitude, str(value.unit)) for path, value in results.values.items()}
    return values, [verdict.status for verdict in results.verdicts], [problem.code for problem in results.diagnostics]


def comments(text):
    return re.findall(r"# note \d+", text)


def assert_faithful(engine, path, text):
    formatted = format_spec(text)
    assert format_spec(formatted) == formatted
    assert comments(formatted) == comments(text)
    before, after = (engine.run(engine.load(path, text=version), searches=False) for version in (text, formatted))
    assert findings(after) == findings(before)
    return formatted, before


@settings(max_examples=10)
@given(st.sampled_from(["regulation", "capacity", "accumulation", "sectioning", "station-x"]), st.randoms())
def test_a_disordered_example_gives_the_same_results(engine, specs, name, random):
    def pad(match):
        return random.choice(["", " ", "\t", "   "]) + match[0].strip() + random.choice(["", " ", "  "])

    path = specs / f"{name}.station"
    tidy = format_spec(path.read_text("utf-8"))
    lines = [line if '"' in line or "#" in line else re.sub(r" *[=|{};] *", pad, line) for line in tidy.split("\n")]
    untidy = "\n".join(" " * random.randrange(5) + re.sub(r"\s+=", " =", line.strip()) for line in lines)
    assert format_spec(untidy) == tidy
    noted = [line + random.choice(["", "", f"# note {at}", f"\n\n\n # note {at}"]) for at, line in enumerate(lines)]
    assert_faithful(engine, path, "\n".join(noted))


GAPS = st.sampled_from(["", "", " ", "  ", "\t", "\u00a0"])
ATOMS = st.sampled_from(
    ["1", "2", "250", "0,5", "1.5", "1 250", "3 m", "2m", "4 m^2", "15%", "m", "e", "t.size", "1e3"]
)


def joined(*parts):
    spaced = [piece for part in parts for piece in (st.just(part) if isinstance(part, str) else part, GAPS)]
    return st.tuples(*spaced).map("".join)


EXPRESSIONS = st.recursive(
    ATOMS,
    lambda inner: st.one_of(
        joined(inner, st.sampled_from(["+", "-", "*", "/", "^", "**", "−", "×", "<="]), inner),
        joined("-", inner),
        joined("(", inner, st.sampled_from([")", "\n)", "# note 1\n)"])),
        joined("max", "(", inner, st.sampled_from([",", ";", ",\n"]), inner, ")"),
        joined("[", inner, ",", inner, ",", inner, "]", st.sampled_from(["", "m"])),
    ),
    max_leaves=6,
)


@settings(max_examples=150)
@given(EXPRESSIONS)
def test_any_expression_keeps_its_value(engine, specs, expression):
    text = f"station s{{let m=7;let e=2;train t{{destinations=[1,2,3]}}\nlet x={expression}\n}}"
    formatted, results = assert_faithful(engine, specs / "test.station", text)
    assert results.errors or "\n  let x = " in formatted


def test_pasted_rows_get_bars_and_keep_their_empty_cells():
    formatted = format_spec("let t = table {\na\tb\tc\n\t2\t  # why\n}\n")
    assert formatted == "let t = table {\n  | a | b | c |\n  |   | 2 |   |  # why\n}\n"


@pytest.mark.parametrize("row", ["track #3\t", "a|b\t1", "short"])
def test_pasted_rows_that_bars_would_change_stay(row):
    assert format_spec(f"let  t = table {{\na\tb\n{row}\n}}\n") == f"let t = table {{\na\tb\n{row}\n}}\n"
