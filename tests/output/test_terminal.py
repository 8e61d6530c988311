import pytest

from specengine.engine.explanation import Explanation
from specengine.output.printers.run_summary import summary
from specengine.output.terminal import Screen

TERMINAL = Screen(80, is_narrow=True)


@pytest.fixture(scope="module")
def results(engine, specs):
    return engine.run(specs / "capacity.station")


@pytest.mark.parametrize("lang", ["en", "ru", "uk"])
def test_a_terminal_gets_every_word_and_no_line_too_long(results, lang):
    locale = results.locale(lang)
    explanation = Explanation(results["inbound.capacity"], locale)
    for text in (summary(results, locale, TERMINAL), explanation.text(TERMINAL)):
        assert [line for line in text.split("\n") if len(line) > 80] == []
    assert summary(results, locale, TERMINAL).split() == summary(results, locale, Screen(80)).split()


def test_a_pipe_keeps_a_verdict_on_one_line(results):
    lines = summary(results, results.locale(), Screen(40)).split("\n")
    assert any("keeps the reserve" in line and "margin" in line for line in lines)
