"""Whatever is written gives results or diagnostics. SPECENGINE_FUZZ=5000 tries that many specs."""

import json
import os
from random import Random

from hypothesis import Phase, given, note, settings, strategies as st

import specengine as se
from specengine.output.printers.diagnostics_text import render_diagnostics
from specengine.output.reports import render_report
from specengine.tools.translator.translation import translate
from tests.engine.programs import program


def try_out(engine, folder, text):
    """Whether it ran without errors."""

    def run(text):
        spec = engine.load(folder / "fuzz.station", text=text)
        return engine.run(spec, scenario=next(iter(spec.scenarios), None))

    results = run(text)
    assert [it for it in results.diagnostics if it.code == "internal" or it.code.startswith("plugin")] == []
    for it in results.diagnostics:
        assert render_diagnostics([it], engine.locale("ru"), results) and (it.place or it.severity != "error")
    tidy = se.format_spec(text)
    assert se.format_spec(tidy) == tidy
    again = run(tidy)
    assert [it.code for it in again.errors] == [it.code for it in results.errors]
    if results.errors:
        return False
    assert amounts(again) == amounts(results)
    if not engine.check(results.spec).errors:
        language = ("en", "ru", "uk")[len(text) % 3]
        assert amounts(run(translate(engine, folder / "fuzz.station", text, language))) == amounts(results)
    assert render_report(results, ".md") and render_report(results, ".xlsx")
    verification = se.verify(json.loads(json.dumps(se.record(results))))
    assert verification.ok, verification.text()
    return True


def amounts(results):
    return {path: (value.magnitude, value.unit) for path, value in results.values.items()}


def test_any_spec_gives_results_or_diagnostics(engine, tmp_path):
    ran = []

    @settings(max_examples=int(os.environ.get("SPECENGINE_FUZZ", 100)), phases=[Phase.generate])
    @given(st.integers(0, 2**32).map(Random).map(program))
    def attempt(text):
        note(text)
        ran.append(try_out(engine, tmp_path, text))

    attempt()
    assert 0.15 < sum(ran) / len(ran) < 0.85  # Or the specs would test only one half.
