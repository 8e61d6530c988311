"""Past a limit there is a refusal, below it a result, and whatever the input never a crash."""

import json
import re
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

from specengine.base import limits
from specengine.output.printers.diagnostics_text import render_diagnostics
from specengine.output.printers.run_summary import summary

SPECS = Path(__file__).parents[2] / "specs"


@pytest.mark.parametrize(
    "statements",
    [
        "let x = 9^9^9",
        "let x = 0.5^(10^50)",
        "let x = 1e999999999",
        "let x = " + "9" * 5000,
        "let x0 = 10\n" + "\n".join(f"let x{n + 1} = x{n} * x{n}" for n in range(60)),
        "let x = " + "(" * 5000 + "1" + ")" * 5000,
        "let x = " + "-" * 5000 + "y",
        "let x = " + "1^" * 5000 + "1",
        "let x = " + "1/" * 5000 + "1",
        'rule "r": ' + "not " * 5000 + "yes",
        "system a {" * 500 + "}" * 500,
        "let x0 = [1, 1]\n" + "\n".join(f"let x{n + 1} = [x{n}, x{n}]" for n in range(60)),
        "let x0 = [1]\n" + "\n".join(f"let x{n + 1} = [x{n}]" for n in range(3000)),
        "#" + "x" * limits.SPEC_BYTES,
    ],
    ids=lambda statements: statements[:24],
)
def test_past_a_limit(engine, tmp_path, statements):
    (tmp_path / "a.station").write_text(f"station A {{\n{statements}\n}}")
    assert [error.code for error in engine.run(tmp_path / "a.station").errors] == ["limit"]


def test_includes_that_multiply(run, tmp_path):
    for level in range(20):
        (tmp_path / f"{level}.station").write_text(f'include "{level + 1}.station"\n' * 2 * (level < 19))
    assert [error.code for error in run('include "0.station"', tmp_path).errors] == ["limit"]


def test_fractions_that_grow_without_end_become_approximate(run):
    squarings = "\n".join(f"let x{n + 1} = x{n} * x{n}" for n in range(30))
    value = run(f"let x0 = 1 + 1e-9\n{squarings}").raise_for_errors()["x30"]
    assert not value.exact
    assert float(value) == pytest.approx(2.926308, rel=1e-6)  # e to the power of 2^30 / 10^9


@pytest.mark.parametrize("link", ["x{}", "x{} + 1", "(" * 24 + "x{}" + " + 0)" * 23 + " + 1)"], ids=len)
def test_a_chain_of_references(run, link):
    length = 5000 if len(link) < 10 else 100
    chain = "\n".join(f"let x{n} = {link.format(n + 1)}" for n in range(length))
    results = run(f"{chain}\nlet x{length} = 0").raise_for_errors()
    assert results["x0"].number == (length if "+" in link else 0)
    assert f"x{length}" in str(results.explain("x0"))


def test_a_long_cycle_is_one_error(run):
    results = run("\n".join(f"let x{n} = x{(n + 1) % 3000}" for n in range(3000)))
    assert [error.code for error in results.errors] == ["cycle"]


def test_a_long_sum(run):
    results = run("let x = " + " + ".join(["1 m"] * 5000))
    assert results["x"].number == 5000
    assert "5000 m" in str(results.explain("x"))


def test_a_link_out_of_the_folder_is_outside(run, tmp_path):
    (tmp_path / "secret.station").write_text("let x = 1")
    (tmp_path / "spec").mkdir()
    (tmp_path / "spec/link.station").symlink_to(tmp_path / "secret.station")
    assert [error.code for error in run('include "link.station"', tmp_path / "spec").errors] == ["outside-folder"]


WORDS = """
    0 1 -1 0,5 1e90 1e-90 999999 yes not and let rule expect scenario table from source within disputed include
    m min h/day rub wagons hump cycle entry train system station capacity [] [1] "" sum( round( mean( .time
"""
PIECES = [
    *'{}[]();,=.|\n"#-+*/^%<\\\0«',
    *WORDS.split(),
]
SEEDS = [re.findall(r"\w+|\s+|.", spec.read_text("utf-8")) for spec in sorted(SPECS.glob("*.station"))]


@st.composite
def damaged_specs(draw):
    words = list(draw(st.sampled_from(SEEDS)))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(words) - 1))
        words[at : at + draw(st.integers(0, 3))] = [draw(st.sampled_from(PIECES) | st.sampled_from(words))]
    return "".join(words)


soup = st.lists(st.sampled_from(PIECES), max_size=12).map(lambda words: f"station A {{ let x = {' '.join(words)} }}")


@settings(max_examples=400)
@given(damaged_specs() | soup | st.text(max_size=60), st.sampled_from(["en", "uk"]))
def test_any_text_gives_a_result_or_a_diagnostic(engine, text, lang):
    results = engine.run(engine.load(SPECS / "fuzz.station", text=text), searches=False)
    locale = results.locale(lang)
    assert results.errors or results.blocks
    assert not [error for error in results.errors if error.code.startswith("plugin") or error.place is None]
    assert bool(render_diagnostics(results.diagnostics, locale, results)) == bool(results.diagnostics)
    assert bool(summary(results, locale, everything=True)) == bool(results.blocks)
    assert json.dumps(results.to_json(lang))
    for path in list(results.values)[-3:]:
        assert path in str(results.explain(path, lang=lang))
