"""A hump with no trains or with the other free time, and a throat described by its switches."""

from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies as st

from specengine import record, verify
from specengine.tools.reference.snippets import snippet

HUMP = "interval = 12 min; maintenance = 60 min; conflict_factor = 0.97; resorting_factor = 1; failure_factor = 0"
OPERATION = "operations = table {{\n| operation | per_day | duration, min | constant |\n| o | 5 | 10 | {} |\n}}"


def hump(run, fields="", **changes):
    return run(f"hump {{ {HUMP}; {fields} }}", set={f"hump.{name}": value for name, value in changes.items()})


def throat(*rows, column="switches", fields=""):
    table = "\n".join(f"| {row} |" for row in (f"route | {column} | duration, min | per_day | trains", *rows))
    return f"throat t {{ failure_factor = 0; conflict_factor = 0.9; {fields}\nroutes = table {{\n{table}\n}} }}"


def elements_of(results):
    (table,) = (table for table in results.blocks[1].tables if table.path == "t.elements")
    return {name: row["load"].number for name, row in zip(table.names, table.rows, strict=True)}


def test_the_printed_capacity_of_a_hump_without_trains(run):
    results = hump(run, "train_size = 50")
    assert (results["hump.capacity"].number, results["hump.wagon_capacity"].number) == (Fraction("111.4"), 5570)
    assert results.exit_code == 0 and "hump.utilisation" in results.not_computed
    assert verify(record(results)).ok


@pytest.mark.parametrize(("form", "free"), [("paper", "1286.8"), ("coursework", "1290.1")])
def test_both_forms_with_and_without_trains(run, form, free):
    """1440 · 0.97 − 110, and (1440 − 110) · 0.97."""
    fields, changes = OPERATION.format("yes"), {"free_time": form, "resorting_factor": 1.1, "failure_factor": 0.05}
    idle, busy = hump(run, fields, **changes), hump(run, fields, trains=40, **changes)
    a_train = 12 * Fraction("1.1") * Fraction("1.05")
    assert idle["hump.capacity"].number == busy["hump.capacity"].number == Fraction(free) / a_train
    assert busy["hump.utilisation"].number == 40 * a_train / Fraction(free)
    assert busy["hump.useful_factor"].number == Fraction(free) / 1584
    assert verify(record(idle)).ok and verify(record(busy)).ok


@pytest.mark.parametrize("fields", [OPERATION.format("no"), "operations_time = 50 min"])
def test_variable_operations_need_the_trains(run, fields):
    (error,) = hump(run, fields).errors
    assert error.code == "missing-input" and "needs trains" in str(error)


@pytest.mark.parametrize("stated", ["utilisation = 0.5", "variable_time = 500 min", "wagon_capacity = 5000"])
def test_a_hump_of_stated_figures_gets_no_capacity_without_trains(run, stated):
    assert ("hump.trains",) in hump(run, stated).not_computed["hump.capacity"].needs


def test_each_form_has_its_own_limit_of_constant_work(run):
    assert [error.code for error in hump(run, maintenance="1400 min").errors] == ["no-time-left"]
    assert hump(run, "free_time = coursework", maintenance="1400 min")["hump.capacity"].number == Fraction(97, 30)
    assert [error.code for error in hump(run, "free_time = coursework", maintenance="24 h").errors] == ["no-time-left"]


def test_a_let_called_free_time_chooses_nothing(run):
    assert hump(run, 'let free_time = "coursework"')["hump.capacity"].number == Fraction("111.4")


@pytest.mark.parametrize("column", ["switches", "Номера стрелок", "Номери стрілок"])
def test_switches_that_are_always_used_together_are_one_element(run, column):
    results = run(throat("in | 1 3 5 | 6 | 40 | yes", "out | 7 5 9 | 4 | 30 | yes", column=column))
    assert elements_of(results) == {"1 + 3": Fraction(1, 6), "5": Fraction(1, 4), "7 + 9": Fraction(1, 12)}
    assert results["t.capacity"].number == 70 * 1296 / 360
    assert not results.diagnostics and verify(record(results)).ok


@settings(max_examples=20)
@given(st.lists(st.lists(st.sampled_from("123456"), min_size=1, max_size=5), min_size=1, max_size=4))
def test_grouping_changes_no_figure_and_joins_all_that_it_can(run, routes):
    rows = [f"r{n} | {' '.join(route)} | {n + 2} | 10 | yes" for n, route in enumerate(routes)]
    joined, apart = (run(throat(*rows, column=it, fields="simultaneous = 2")) for it in ("switches", "elements"))
    for path in ("t.utilisation", "t.capacity", "t.complexity"):
        assert joined[path].number == apart[path].number
    element_of = {switch: name for name in elements_of(joined) for switch in name.split(" + ")}
    assert {switch: elements_of(joined)[name] for switch, name in element_of.items()} == elements_of(apart)
    for a in element_of:
        for b in element_of:
            assert (element_of[a] == element_of[b]) == all((a in route) == (b in route) for route in routes)


@pytest.mark.parametrize("name", ["3", "1 + 3"])
def test_a_design_element_may_be_named_by_one_of_its_switches(run, name):
    results = run(throat("in | 1 3 5 | 6 | 40 | yes", "out | 5 | 4 | 30 | yes", fields=f'design_element = "{name}"'))
    assert results["t.variable_time"].number == 240


def test_listed_groups_win_over_switches_beside_them(run):
    results = run(throat("in | a b | 1 3 | 6 | 40 | yes", column="elements | switches"))
    assert list(elements_of(results)) == ["a", "b"]
    assert [found.code for found in results.diagnostics] == ["unused-input"]


@pytest.mark.parametrize(
    ("statements", "code", "words"),
    [
        (throat("r | no | 5 | 3 | yes", column="constant"), "missing-column", "`elements` nor `switches`"),
        (throat("r | 1 | 5 | 3 | yes", "s | | 5 | 3 | yes"), "empty-cell", "«s» has nothing under `switches`"),
        (throat("r | a | | 5 | 3 | yes", "s | | 1 | 5 | 3 | yes", column="elements | switches"), "empty-cell", "«s»"),
    ],
)
def test_every_route_lists_something_in_the_same_column(run, statements, code, words):
    (error,) = run(statements).errors
    assert error.code == code and words in str(error)


def test_the_throat_that_describe_offers_still_runs(engine, run):
    assert not run(snippet(engine.vocabulary.kinds["throat"], engine)).errors
