"""What a report holds, whatever its format."""

import itertools
import re

import pytest

from specengine import SpecError, build_document, record, render_report, verify
from specengine.document.parts import Amount, Equation, Figure, Grid, Heading, Link, Listing, Step, flattened
from specengine.document.step_grouping import copied
from specengine.maths.derivation import derivation
from specengine.maths.formula import Applied
from specengine.maths.layout import Numeral
from specengine.maths.origins import Literal, Origin
from tests.document import samples


def inside(thing, kind):
    if isinstance(thing, kind):
        yield thing
    elif isinstance(thing, list | tuple) and not isinstance(thing, Figure):
        for part in thing:
            yield from inside(part, kind)


def anchors(document):
    found = {}
    for part in flattened(document.parts):
        for thing in (part, *getattr(part, "rows", ()), *(part.lines if isinstance(part, Listing) else ())):
            if anchor := getattr(thing, "anchor", ""):
                assert anchor not in found
                found[anchor] = thing
    return found


def markdown(results, **options):
    return render_report(results, ".md", **options).decode()


def section(text, title):
    return re.search(rf"^## [\d ]*{title}\n(.*?)(?=^## |\Z)", text, re.S | re.M)[1]


def test_the_sample_that_every_output_is_tested_on_has_every_kind_of_origin():
    results = samples.every_origin()
    roots = [*results.values.values(), *(value for verdict in results.verdicts for value in verdict.values)]
    present = {type(value.origin).__name__ for value in derivation(*roots)}
    assert present == {kind.__name__ for kind in Origin.__subclasses__()}


def test_every_kind_of_origin_has_a_form_in_the_record_the_workbook_and_explain():
    results = samples.every_origin()
    assert verify(record(results)).ok
    assert render_report(results, ".xlsx").startswith(b"PK")
    for path in results.values:
        explanation = results.explain(path)
        for number in range(1, len(explanation.steps) + 1):
            assert f"{number}. " in explanation.text() and f"**{number}\\. " in explanation._repr_markdown_()


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize("sample", [samples.every_origin, samples.showcase])
def test_every_number_leads_to_its_own_step_or_line(sample, full):
    results = sample()
    document = build_document(results, full=full)
    targets = anchors(document)
    assert {span.anchor for span in inside(document.parts, Amount | Link)} - {""} <= targets.keys()
    numerals = [numeral for numeral in inside(document.parts, Numeral) if numeral.value is not None]
    assert len(numerals) > 50
    for root in (numeral.value.root for numeral in numerals):
        if type(root.origin) is Literal and root.place:
            lines = results.text_of(root.place.file).split("\n")
            assert targets[document.anchor_of(root)].text == lines[root.place.line - 1].rstrip()


@pytest.mark.parametrize("sample", [samples.every_origin, samples.showcase])
def test_in_full_every_formula_behind_every_result_is_worked(sample):
    results = sample()
    document = build_document(results, full=True)
    targets = anchors(document)
    worked = [it for it in derivation(*results.values.values()) if type(it.origin) is Applied]
    for value in (it for it in worked if it.origin.formula.role != "conversion" and copied(it) is None):
        equations = [
            it
            for it in inside(targets[document.anchor_of(value)], Equation)
            if it.number or it.anchor in ("", document.anchor_of(value))
        ]
        assert value.digits in [numeral.digits for numeral in inside(equations[-1], Numeral)]


def test_steps_are_numbered_in_order_and_the_verdicts_come_first():
    document = build_document(samples.showcase())
    steps = [part.anchor for part in document.parts if isinstance(part, Step)]
    assert steps == [f"s{number}" for number in range(1, len(steps) + 1)]
    sections = [part.anchor for part in document.parts if isinstance(part, Heading) and part.level == 1]
    assert sections == ["summary", "calculation", "scenarios", "assumptions", "gaps", "versions", "sources", "spec"]
    assert len(document.parts[1].rows) == len(samples.showcase().verdicts)


def test_formulas_are_numbered_without_gaps():
    numbers = [it.number for it in inside(build_document(samples.showcase()).parts, Equation) if it.number]
    assert len(numbers) > 100 and numbers == [f"({number})" for number in range(1, len(numbers) + 1)]


@pytest.mark.parametrize("lang", ["en", "ru", "uk"])
def test_a_choice_is_compared_under_the_words_that_name_its_winner(lang):
    results = samples.showcase()
    meaning = results.locale(lang).text(results["corner.choice"].about.options["sort_first"])
    text = markdown(results, lang=lang, only="corner.choice")
    assert f"- {meaning}: 2509" in text and "- sort_first" not in text
    assert text.count(meaning) == 3  # The summary, the candidates and the winner.


def test_margins_and_figures_typed_in_another_unit_lead_somewhere(run):
    document = build_document(run('relocation r { wagons = 5; distance = 1500 m }\nrule "r": r.distance < 2 km'))
    leading = {it.text.replace("\u00a0", " "): it.anchor for it in inside(document.parts, Amount)}
    assert "distance = 1500 m" in anchors(document)[leading["1500 m"]].text
    assert leading["0.5 km"] == leading["1.5 km"] == "s1"


def test_by_gost_the_text_refers_to_every_table_and_figure(engine, specs):
    document = build_document(engine.run(specs / "thirty-days" / "thirty-days.station"), lang="ru")
    numbered = [it for it in flattened(document.parts) if isinstance(it, Grid | Figure)]
    assert any("(часть 2 из" in it.caption for it in numbered)
    assert {it.anchor for it in numbered} <= {link.anchor for link in inside(document.parts, Link)}


def test_a_check_that_was_not_made_is_not_listed_again_as_a_warning(engine, specs):
    gaps = section(markdown(engine.run(specs / "station-x.station")), "What was not computed or checked")
    assert gaps.count("not checked") == 5 and "Warnings and notes" not in gaps


def test_a_long_sum_of_ones_is_abridged_unless_in_full(run):
    results = run("train t { wagons = table {\n| destination |\n" + "| a |\n" * 40 + "} }")
    short, full = (list(inside(build_document(results, full=it).parts, Numeral)) for it in (False, True))
    assert len(short) < 15 and len(full) == 41 and short[-1].digits == "40"


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_no_count_a_day_reads_as_a_mixed_fraction(lang):
    text = markdown(samples.showcase(), lang=lang)
    assert text.count("⁻¹") > 10 and not re.search(r"[\d\]] 1/\w", text)


def test_within_a_block_no_step_uses_a_later_one():
    document = build_document(samples.showcase())
    starts = [at for at, part in enumerate(document.parts) if isinstance(part, Heading)]
    for start, end in itertools.pairwise(starts):
        steps = [part for part in document.parts[start:end] if isinstance(part, Step)]
        for at, step in enumerate(steps):
            assert not {link.anchor for link in inside(step, Link)} & {later.anchor for later in steps[at + 1 :]}


def test_what_qualifies_the_results_is_all_there():
    results = samples.every_origin()
    text = markdown(results)
    summary = section(text, "Verdicts and main results")
    assert summary.index("**FAILS**") < summary.index("**advice**") < summary.index("**not checked**")
    assert "4 (not proved best)" in summary and "12.5 (stated)" in summary
    assumed = section(text, "Assumptions, defaults and stated values")
    assert "Everything here is made up." in assumed and "| 2 | default, Test paper, table 1 |" in assumed
    assert re.search(r"`stated.spread` \| 12.5 \| .*source: A report", assumed)
    assert "| 13 % | 50 % | **disputed**: A misprint |" in section(text, "Comparison with printed figures")
    assert "`stated.unmet` | needs extra" in section(text, "What was not computed or checked")
    assert results.spec.files.read[samples.SPEC.name].sha256 in section(text, "Versions and input files")
    assert "Test paper" in section(text, "Sources cited")
    assert "`stated.weight` | 2 | 3 |" in section(text, "Scenarios compared")
    assert r"\$y\$: 0.04167 (step 7) — **the least**" in text and "number 1 wins" in text
    assert "not proved best. Bound on «Count»: 2" in text and "Δz · w′_i + 1 = σ - Δz" in text


def test_a_repeated_formula_is_worked_once_and_in_full_for_every_row(engine, specs):
    results = engine.run(specs / "half-trips.station")
    short, full = (next(inside(build_document(results, full=it).parts, Step)) for it in (False, True))
    assert [len(list(inside(step, Equation))) for step in (short, full)] == [2, 41]
    (table,) = (it for it in inside(build_document(results).parts, Grid) if it.caption.endswith("Half-trips"))
    assert [row.cells[-1][0].text for row in table.rows] == [
        results[f"recorded.half_trips[{number}].time"].digits for number in range(1, 41)
    ]


def test_blocks_made_by_a_table_share_one_section(run, tmp_path):
    rows = "".join(f"d{number},{100 + number},10\n" for number in range(12))
    (tmp_path / "d.csv").write_text(f"name,flow,parameter\n{rows}")
    results = run('accumulation from "d.csv" { train_size = 50 }', folder=tmp_path)
    document = build_document(results.raise_for_errors())
    assert len([part for part in document.parts if isinstance(part, Heading) and part.level == 2]) == 1
    shown = {amount.text for amount in inside(list(inside(document.parts, Grid)), Amount)}
    assert {results[f"d{number}.mean_wait"].digits for number in range(12)} <= shown


def test_a_long_table_is_cut_short_and_says_so(tmp_path):
    results = samples.half_trips(tmp_path, 3000)
    document = build_document(results)
    assert max(len(table.rows) for table in inside(document.parts, Grid)) < 40
    assert {span.anchor for span in inside(document.parts, Amount | Link)} - {""} <= anchors(document).keys()
    page = render_report(results, ".html").decode()
    assert len(page) < 120_000 and "rows left out: 2967" in page


def test_a_long_log_stays_short_even_in_markdown(run, tmp_path):
    rows = "".join(f"{number},{number % 7 + 1}\n" for number in range(6000))
    (tmp_path / "log.csv").write_text(f'"time, min",wagons\n{rows}')
    results = run('accumulation a { train_size = 50; arrivals = table "log.csv" }', folder=tmp_path)
    assert len(markdown(results)) < 30_000


def test_a_long_chain_of_references_needs_no_deep_stack(run):
    results = run("\n".join(f"let v{number} = v{number + 1} + 1" for number in range(1500)) + "\nlet v1500 = 0")
    assert "v0 = 1499 + 1 = 1500" in markdown(results)


def test_only_reports_a_result_and_all_that_it_rests_on(engine, specs):
    results = engine.run(specs / "regulation.station")
    text = markdown(results, only="diesel.cost_sort_first").partition("## Appendix")[0]
    assert re.findall(r"\*\*Step \d+\.\*\* .*`(.*)`", text) == [
        f"diesel.{name}" for name in ("transfer_distance", "transfer_cost", "corner_rehumping_cost", "cost_sort_first")
    ]
    assert "An extract" in text and "`hump_rate`" in text and "`train_rate`" not in text
    assert "| 3424.85 rub |" in section(text, "Verdicts and main results")


def test_only_takes_blocks_tables_cells_and_inputs():
    results = samples.every_origin()
    assert [block.path for block in build_document(results, only=["stated"]).blocks] == ["stated"]
    assert [block.path for block in build_document(results, only='"<i>|$z$"').blocks] == ['"<i>|$z$"']
    for path in ("stated.items", "stated.items[1].scaled"):
        assert "y = 2 · 4^2 - 4 / 3 = 30.67" in markdown(results, only=path)
    assert "1.5e-12" in section(markdown(results, only="tiny"), "Verdicts and main results")
    with pytest.raises(SpecError, match="Did you mean `stated`"):
        build_document(results, only="statd")


@pytest.mark.parametrize("statements", ["", 'rule "r": 1 < 2', "system s { }", "let names = []"])
@pytest.mark.parametrize("suffix", samples.FORMATS)
def test_a_station_with_next_to_nothing_in_it_has_a_report(run, statements, suffix):
    assert len(render_report(run(statements), suffix)) > 300


def test_a_scenario_and_settings_are_named_and_their_numbers_lead_somewhere(engine, specs):
    results = engine.run(specs / "regulation.station", scenario="Only corner wagons", set={"electric.wagons": 50})
    document = build_document(results)
    assert anchors(document)[document.anchor_of(results["diesel.wagons"])].text.startswith("electric.wagons")
    text = markdown(results)
    assert "Scenario: Only corner wagons" in text and "Set: `electric.wagons" in text
    assert "Scenarios compared" not in text
