"""Markdown: every substitution is redone on an independent calculator."""

import itertools
import re
from fractions import Fraction

import pytest

from specengine import render_report
from tests.calculator import calculate
from tests.document import samples

CODE_BLOCK = re.compile(r"^(`{3,})text\n(.*?)\n\1$", re.S | re.M)
ARITHMETIC = re.compile(r"(?:[-+*/^(),.\d ]|e-|min|max|abs|sqrt|erf|exp|ln|ceil|floor|round)+")


def substitutions(text):
    """Each with its result, in ASCII."""
    for _fence, block in CODE_BLOCK.findall(text.partition("\n## Appendix")[0]):
        for line in re.sub(r"\n +", " ", block).split("\n"):
            sides = line.replace("·", "*").split(" = ")
            for side, following in itertools.pairwise(sides):
                shown = re.match(r"-?[\d.]+(e-\d+)?(?=$| [^%-+*/])", following)
                if ARITHMETIC.fullmatch(side) and re.search(r"\d [-+*/] |\(", side) and shown:
                    yield side, shown[0]


def assert_all_come_out(text, at_least):
    found = list(substitutions(text))
    assert len(found) >= at_least
    for substitution, shown in found:
        terms = substitution.split(" + ") if "(" not in substitution else [substitution]  # The calculator recurses.
        assert abs(sum(map(calculate, terms)) - Fraction(shown)) <= Fraction(1, 10 ** len(shown.partition(".")[2]))


@pytest.mark.parametrize(("sample", "at_least"), [(samples.every_origin, 14), (samples.showcase, 150)])
def test_substitutions_give_their_results(sample, at_least):
    assert_all_come_out(render_report(sample(), ".md").decode(), at_least)


def test_every_row_of_a_long_table_is_worked_and_so_is_their_total(tmp_path):
    text = render_report(samples.half_trips(tmp_path, 1200), ".md").decode()
    rows = re.findall(r"^(\d+): +t = \(0.0407 \+ 0.0017 · (\d+)\)", text, re.M)
    assert [(int(row), int(wagons)) for row, wagons in rows] == [(at + 1, at % 60) for at in range(1, 1200)]
    assert max(side.count("+") for side, _shown in substitutions(text)) > 1200
    assert_all_come_out(text, 1200)


def test_in_russian_rows_have_decimal_commas_and_the_units_own_name(engine, specs):
    text = render_report(engine.run(specs / "half-trips.station"), ".md", lang="ru").decode()
    assert "= (0,0407 + 0,0017 · 19) · 25 / 2 + 0,06 · 520 / 25 = 2,161 мин\n" in text


def test_names_stay_text():
    text = CODE_BLOCK.sub("", render_report(samples.every_origin(), ".md").decode())
    prose = re.sub(r"(?<!\\)`.*?`", "", text)
    for name in samples.NAMES:
        assert name in re.sub(r"\\(.)", r"\1", prose)
    assert not re.search(r"(?<!\\)[<>$\[]|^- 1\. ", prose, re.M)
    for table in re.findall(r"(?:^\|.*\n)+", text, re.M):
        assert len({len(re.findall(r"(?<!\\)\|", row)) for row in table.splitlines()}) == 1
