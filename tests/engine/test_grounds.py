"""A plugin's `if` is part of the derivation, and declared ranges hold for what is computed."""

from pathlib import Path

import pytest

from specengine import Engine, record, render_report, sensitivity, solve, sweep, verify
from specengine.audit.storage import digest_of

PARCELS = "parcels = table {\n| size |\n| 2 |\n| 3 |\n| 7 |\n}"


@pytest.fixture(scope="module")
def branching():
    return Engine([Path(__file__).with_name("branching.py")])


@pytest.fixture
def tariff(run, branching):
    return lambda fields: run(f"tariff t {{ {fields} }}", engine=branching)


def study(function, branching, fields, *arguments, **options):
    return function("s.station", *arguments, text=f'station "S" {{ {fields} }}', engine=branching, **options)


@pytest.mark.parametrize(
    ("fields", "path", "why"),
    [
        ("weight = 1", "fee", "since weight = 1 < 5"),
        ("weight = 5", "fee", "since weight = 5 ≥ 5"),
        ("weight = 4.99999", "fee", "since weight = 4.99999 < 5"),
        ("weight = 1; distance = 150", "haul", "since distance = 150"),
        ("weight = 1; distance = 150", "by_shared_work", "since distance = 150 ≥ 100 or crew = 1 > 50"),
        ("weight = 1", "by_shared_work", "since not [distance = 10 ≥ 100 or crew = 1 > 50]"),
        ("weight = 1", "dearer", "since haul = 30 > fee = 2"),
        (f"weight = 1; {PARCELS}", "parcels[3].charge", "since size = 7 ≥ 5"),
    ],
)
def test_every_output_says_why_a_formula_applies(tariff, fields, path, why):
    results = tariff(fields)
    explanation = results.explain(f"t.{path}")
    assert why in " ".join(explanation.text().split())
    assert "since" in explanation._repr_markdown_()
    assert why in render_report(results, ".md").decode().replace("\\", "")


def test_a_validation_or_a_plain_formula_gives_no_reason(tariff):
    assert "since" not in tariff("weight = 1").explain("t.wages").text()


def test_what_was_compared_is_explained_too(run, branching):
    results = run("let far = 3 * 50; tariff t { weight = 1; distance = far }", engine=branching)
    assert [step.path for step in results.explain("t.by_shared_work").steps] == ["far", "t.by_shared_work"]


def test_the_checker_redoes_the_comparisons(tariff):
    made = record(tariff("weight = 1"))
    assert verify(made).ok
    decision = next(entry for entry in made["grounds"] if entry["kind"] == "decision")
    decision["condition"]["operator"] = {"<": ">", ">": "<"}[decision["condition"]["operator"]]
    for value in (True, False):  # Either the decision is wrong, or the reason does not hold.
        decision["value"] = value
        assert verify({**made, "digest": digest_of(made)}).fault.id.startswith("g")


@pytest.mark.parametrize("path", ["t.haul", "t.by_shared_work"])
def test_sensitivity_lists_an_input_that_only_chooses(branching, path):
    found = study(sensitivity, branching, "let far = 50; tariff t { weight = 1; distance = 3 * far }", path)
    assert (found["far"].derivative, found["far"].cause) == (None, "switch")
    assert "decides which formula" in repr(found)
    assert found["t.crew"].elasticity == 1


def test_a_cell_that_stands_at_a_change_of_formula_has_no_derivative(branching):
    fields = "tariff t { weight = 1; parcels = table {\n| size |\n| 5 |\n} }"
    influence = study(sensitivity, branching, fields, "t.parcels[1].charge")["t.parcels[1].size"]
    assert (influence.derivative, influence.cause) == (None, "switch")


def test_a_result_outside_its_range_is_not_computed_and_no_default_hides_that(tariff):
    results = tariff("weight = 3; most = 3.5")
    assert "t.spare" not in results and "t.allowance" not in results
    assert str(results.not_computed["t.spare"].explanation) == "`t.spare` comes to -0.5, and must be at least 0"
    assert {(found.severity, found.code) for found in results.diagnostics} == {("warning", "out-of-range")}
    assert results["t.fee"].number == 6


def test_sweep_and_solve_keep_out_of_there(branching):
    fields = "tariff t { weight = 3; most = 10 }"
    points = study(sweep, branching, fields, vary="t.weight=8..10:1", show="t.spare")
    assert [point.shown[0] is None for point in points] == [False, False, True]
    assert study(solve, branching, fields, "t.weight", so_that="t.spare = -0.5").status == "none"


@pytest.mark.parametrize(("share", "warns"), [("45", True), ("45 %", False), ("0.45", False), ("40 + 5", True)])
def test_a_bare_number_for_a_percentage(tariff, share, warns):
    assert [found.code for found in tariff(f"weight = 1; share = {share}").diagnostics] == ["doubtful-percent"] * warns
