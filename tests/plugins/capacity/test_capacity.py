from fractions import Fraction

import pytest

HUMP = """hump { trains = 40; interval = 12 min; failure_factor = 0; conflict_factor = 1; resorting_factor = 1
  permissible = 0.75 }"""
LEAD = """lead_track lead { maintenance = 1 h; operations = table {
  | operation | per_day | duration, min | constant |
  | forming   | 20      | 30            | no       |
  | local     | 4       | 45            | yes      |
} }"""


def throat(*rows, fields=""):
    table = "\n".join(f"| {row} |" for row in ("route | elements | duration, min | per_day | constant | trains", *rows))
    return f"throat t {{ failure_factor = 0; conflict_factor = 0.9; {fields}\nroutes = table {{\n{table}\n}} }}"


def charts_of(results, path):
    return next(block for block in results.blocks if block.path == path).charts()


@pytest.mark.parametrize("name", ["capacity", "station-x"])
def test_the_examples_hold(cli, specs, name):
    assert cli("run", specs / f"{name}.station").exit_code == 0


def test_every_row_of_the_papers_tables_is_a_cited_step(engine, specs):
    results = engine.run(specs / "capacity.station")
    cited = {value.origin.formula.citation.where for value in results.values.values() if value.kind == "formula"
             and getattr(value.origin, "formula", None) and value.origin.formula.citation}  # fmt: skip
    rows = {3: 6, 4: 7, 5: 2}
    assert cited >= {f"table {table}, row {row + 1}" for table, count in rows.items() for row in range(count)}


def test_explain_shows_the_winners_beside_the_others(engine, specs):
    lines = [
        line.split() for line in str(engine.run(specs / "capacity.station").explain("inbound.capacity")).split("\n")
    ]
    for start in (["→", "b", "0.2256"], ["d", "0.1607"], ["→", "hump", "75.81"], ["arrivals", "80.98"]):
        assert start in [line[: len(start)] for line in lines]


def test_the_papers_symbols(engine, specs):
    results = engine.run(specs / "capacity.station")
    assert "μ_пвт · Т / (1440 · α_гір - Т_пост)" in str(results.explain("hump.utilisation", lang="uk"))


def test_overload_is_a_failed_rule_with_its_margin(run):
    results = run(HUMP, set=["hump.trains=108"])
    binding, advisory = results.verdicts
    assert (results.exit_code, binding.status, advisory.status) == (1, "fail", "warn")
    assert binding.comparisons[0].margin == Fraction("-0.15")


def test_a_hump_without_operations_says_so(run):
    results = run(HUMP)
    assert results["hump.capacity"].number == 120
    assert "no-operations" in [found.code for found in results.diagnostics]


def test_a_stated_hump_is_not_given_a_constant_time_of_zero(run):
    assert "hump.constant_time" in run("hump { capacity = 90 }").not_computed


def test_a_lead_track(run):
    results = run(LEAD)
    assert (results["lead.utilisation"].number, results["lead.limit"].number) == (Fraction(1, 2), Fraction("0.7"))
    assert results["lead.limit"].kind == "constant"


@pytest.mark.parametrize(
    ("fields", "limit"),
    [
        ("role = transit", "1"),
        ("role = departure; permissible = 0.58; unevenness = 0.4", "0.812"),
        ("role = receiving; permissible = 0.9; unevenness = 0.3", "1"),
    ],
)
def test_a_parks_limit(run, fields, limit):
    assert run(f"park {{ utilisation = 0.5; {fields} }}")["park.limit"].number == Fraction(limit)


def test_on_a_tie_the_first_named_group_is_the_design_element(run):
    assert run(throat("r | z a | 5 | 10 | no | yes"))["t.design_element"].text == "z"


def test_a_route_occupies_a_group_once(run):
    assert run(throat("r | a a | 5 | 10 | no | yes"))["t.variable_time"].number == 50


def test_constant_trains_do_not_add_to_a_throats_capacity(run):
    results = run(throat("goods | a | 6 | 10 | no | yes", "passenger | a | 8 | 12 | yes | yes"))
    assert results["t.capacity"].number == (1296 - 96) / 6


def test_a_stated_design_element_is_the_one_used(run):
    results = run(throat("r | a | 5 | 10 | no | yes", "s | b | 2 | 10 | no | no", fields='design_element = "b"'))
    assert results["t.variable_time"].number == 20


def test_what_does_not_apply_to_a_throat_is_not_computed(run):
    results = run(throat("shunting | a | 5 | 10 | no | no", fields="simultaneous = 1"))
    assert results.ok
    assert {"t.capacity", "t.complexity"} <= set(results.not_computed)


@pytest.mark.parametrize(
    "headings",
    [
        "Маршрут;Элементы;Продолжительность, мин;Количество в сутки;Постоянная;Поездной",
        "Маршрут;Елементи;Тривалість, хв;Кількість за добу;Постійна;Поїзний",
    ],
)
def test_russian_and_ukrainian_headings(run, tmp_path, headings):
    (tmp_path / "routes.csv").write_text(f"{headings}\nприём;1 3;4,5;20;нет;да\n", encoding="utf-8")
    results = run('throat { failure_factor = 0; conflict_factor = 1; routes = table "routes.csv" }', folder=tmp_path)
    assert results["throat.capacity"].number == 320


def test_elements_of_one_name_are_told_apart_by_path(run):
    humps = "system odd { hump { capacity = 90 } }; system even { hump { capacity = 80 } }"
    results = run(f"{humps}\ntraffic both {{ through = [odd.hump, even.hump, even.hump] }}")
    assert results["both.bottleneck"].text == "even.hump"


def test_a_traffics_charts(run):
    results = run(f"{HUMP}\nthroat t {{ capacity = 200 }}\ntraffic x {{ through = [t, hump] }}", set=["hump.trains=96"])
    capacities, loads = charts_of(results, "x")
    assert [(bar.label, float(bar.value), bar.highlighted) for bar in capacities.bars] == [
        ("t", 200, False),
        ("hump", 120, True),
    ]
    assert [(float(bar.value), float(bar.limit), bar.highlighted) for bar in loads.bars] == [(0.8, 0.75, True)]


@pytest.mark.parametrize(
    ("statements", "code", "words"),
    [
        (HUMP.replace("trains = 40", "trains = 0"), "no-traffic", "`hump` has no traffic"),
        (throat("r | a | 5 | 0 | no | yes", "s | a | 5 | 0 | no | yes"), "no-traffic", "`t` has no traffic"),
        (throat("r | a | 5 | 0 | no | yes", "s | a | 5 | 9 | no | no"), "no-traffic", "`t` has no traffic"),
        ("park { role = transit; trains = 5; utilisation = 0 }", "no-traffic", "`park` has no traffic"),
        (HUMP.replace("{", "{ maintenance = 24 h;"), "no-time-left", "constant work takes 1440 min/day"),
        (LEAD.replace("1 h", "22 h"), "no-time-left", "constant work takes 1500 min/day"),
        (throat("r | a | 5 | 3 | no | yes", "p | b | 500 | 3 | yes | no"), "no-time-left", "Switch group `b` of `t`"),
        (throat("r | a | 5 | 3 | no | yes", "p | a | 450 | 3 | yes | no"), "no-time-left", "only 1296 min/day"),
        (throat("r | [] | 5 | 3 | no | yes"), "empty", "«r» has nothing under `elements`"),
        (throat("r | | 5 | 3 | no | yes"), "empty-cell", "`elements`"),
        (throat(), "empty", "has no routes"),
        (throat("r | a | 5 | 3 | no | yes", fields='design_element = "b"'), "unknown-name", "switch group `b`"),
        (HUMP.replace("conflict_factor = 1", "conflict_factor = 97"), "out-of-range", "at most 1"),
        (HUMP.replace("failure_factor = 0", "failure_factor = 1.05"), "out-of-range", "below 1"),
        (HUMP.replace("{", "{ retarder_time = 10 min;"), "missing-input", "needs bundles"),
        ("traffic { through = [] }", "empty", "no element"),
        (f"{LEAD}\ntraffic {{ through = [lead] }}", "no-capacity", "a lead track has only a load"),
        ("hump { utilisation = 0.3 }; traffic { through = [hump] }", "no-capacity", "needs hump.trains"),
    ],
)
def test_wrong_input_gets_one_message(run, statements, code, words):
    (error,) = run(statements).errors
    assert error.code == code
    assert words in str(error)
