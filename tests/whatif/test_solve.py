import math
from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies as st

from specengine import SpecError
from specengine.whatif.entry_points import solve

DEPOT = "depot { load = 20; price = 2; crews = 1 }"


@pytest.fixture(scope="session")
def solved(station):
    def solved(formula, condition, **options):
        return solve(**station(f"let x = 1.5; let y = {formula}"), path="x", so_that=f"y {condition}", **options)

    return solved


def values(solution):
    return [float(end.value) for end in solution.boundaries]


@pytest.mark.parametrize(("traction", "printed"), [("electric", "55.38 %"), ("diesel", "59.88 %")])
def test_the_regulation_papers_break_even_shares(cli, specs, traction, printed):
    path = f"{traction}.corner_share"
    asked = ("solve", specs / "regulation.station", "--for", path, "--so-that", f"{traction}.difference = 0")
    text = cli(*asked)
    assert text.exit_code == 0 and text.stdout.startswith(f"{path} = {printed}\n") and "Solved for y" in text.stdout
    run = cli(*asked, "--format", "json").json()
    assert run["results"][path]["exact"] == run["results"][f"{traction}.break_even_share"]["exact"]
    assert run["results"][f"{traction}.difference"]["exact"] == "0"
    assert (run["solution"]["method"], run["solution"]["confirmed"]) == ("closed_form", True)


@pytest.mark.parametrize(
    "path",
    [
        "cycle.humping_speed",
        "cycle.push_distance",
        "hump.conflict_factor",
        "hump.failure_factor",
        "hump.interval",
        "hump.operations[1].duration",
        "hump.approaches[1].trains",
    ],
)
def test_the_derivation_gives_the_root_and_a_run_confirms_it_exactly(engine, specs, path):
    found = solve(specs / "capacity.station", path, so_that="hump.capacity = 76 trains/day", engine=engine)
    assert (found.status, found.method) == ("solved", "closed_form")
    assert found.nearest.steps[-1].number == found.value.number
    assert engine.run(specs / "capacity.station", set=[found.setting])["hump.capacity"].number == 76


def test_a_whole_number_field_gets_the_boundary_that_brute_force_finds(engine, specs):
    spec, goal = specs / "capacity.station", "hump.capacity >= 85 trains/day"
    enough = [n for n in range(45, 60) if engine.evaluate(spec, set={"cycle.wagons": n})["hump.capacity"] >= 85]
    assert 45 <= max(enough) < 59
    tracks = [n for n in range(1, 20) if engine.evaluate(spec, set={"arrivals.tracks": n})["arrivals.capacity"] >= 130]
    assert solve(spec, "arrivals.tracks", so_that="arrivals.capacity >= 130", engine=engine).value.number == tracks[0]
    assert math.floor(solve(spec, "train_size", so_that=goal, engine=engine).value.number) == max(enough)


def test_no_whole_number_is_passed_off_as_a_root(station):
    spec = station(DEPOT + "; let staff = 4 * depot.crews")
    missed = solve(**spec, path="depot.crews", so_that="staff = 10")
    assert (missed.status, missed.exit_code) == ("none", 1)
    assert "at 2: staff = 8" in repr(missed) and "at 3: staff = 12" in repr(missed)
    assert solve(**spec, path="depot.crews", so_that="staff >= 10").value.number == 3
    assert solve(**spec, path="depot.crews", so_that="staff < 12").value.number == 2


def test_a_let_that_feeds_a_whole_number_is_whole(station):
    spec = station("let n = 1; depot { load = 20; price = 2; crews = n }; let staff = 4 * n")
    assert solve(**spec, path="n", so_that="staff >= 1001").value.number == 251


@pytest.mark.parametrize(
    ("formula", "condition", "roots", "method"),
    [
        ("x * x", "= 2", [-math.sqrt(2), math.sqrt(2)], "closed_form"),
        ("(x * x - 2)^2", "= 0", [-math.sqrt(2), math.sqrt(2)], "closed_form"),
        ("(x - 1.001) * (x - 1.002)", "= 0", [1.001, 1.002], "closed_form"),
        ("x * x", "= x + 1", [(1 - math.sqrt(5)) / 2, (1 + math.sqrt(5)) / 2], "closed_form"),
        ("max(x, 2 * x - 3, -x)", "= 7", [-7, 5], "closed_form"),
        ("abs(x - 1)", "= 0", [1], "closed_form"),
        ("2^x", "= 10", [math.log2(10)], "closed_form"),
        ("sqrt(x)", "= 5000.5", [5000.5**2], "closed_form"),
        ("x", "= 1e20", [1e20], "closed_form"),
        ("x^3 + x", "= 10", [2], "polynomial"),
        ("sqrt(x) + x", "= 5", [(11 - math.sqrt(21)) / 2], "bracketing"),
        ("x^50 + x^52", "= 2", [-1, 1], "bracketing"),
        ("x^40 + x^20", "= 6", [-(2 ** (1 / 20)), 2 ** (1 / 20)], "bracketing"),
    ],
)
def test_every_root_is_found_once(solved, formula, condition, roots, method):
    found = solved(formula, condition)
    assert values(found) == pytest.approx(roots, rel=1e-14)
    assert all(stretch.is_point for stretch in found.stretches)
    assert (found.method, found.confirmed, found.status) == (method, True, "several" if roots[1:] else "solved")


def test_a_rounded_root_is_not_called_exact(solved):
    assert [solved("x * x", f"= {it}").to_json()["solution"]["exact"] for it in (2, 4)] == [None, "2"]
    assert not solved("2^x", "= 10").value.exact
    assert solved("sqrt(x)", "= 3.7").value.number == Fraction("13.69")


@pytest.mark.parametrize(
    ("formula", "condition", "said"),
    [
        ("1 / (x - 3)", "= 0", "closest"),
        ("1 / (x * x - 2)", "= 0", "closest"),
        ("1 / (sqrt(x) + x - 5)", "= 0", "closest"),
        ("(x * x - 1) / (x - 1)", "= 2", "closest"),
        ("x * x", "= -1", "at 0: y = 0"),
        ("ceil(x)", "= 3.5", "at 3: from y = 3 to y = 4"),
        ("7", "= 0", "does not change"),
    ],
)
def test_poles_holes_and_jumps_are_no_roots(solved, formula, condition, said):
    found = solved(formula, condition)
    assert (found.status, found.value, found.exit_code) == ("none", None, 1)
    assert said in repr(found)


@pytest.mark.parametrize(
    ("formula", "condition", "headline"),
    [
        ("3 * x", ">= 1", "x ≥ 0.3333"),
        ("3 * x", "< 6", "x < 2"),
        ("x * x", "<= 2", "-1.414 ≤ x ≤ 1.414"),
        ("min(x, 5)", "= 5", "x ≥ 5"),
        ("ceil(x)", "= 3", "2 < x ≤ 3"),
        ("round(x, 0.1)", ">= 2.5", "x ≥ 2.45"),
        ("1 / (x - 3)", "> 0", "x > 3"),
        ("1 / ((x - 1.001) * (x - 1.002))", "< 0", "1.001 < x < 1.002"),
        ("x", "> 3 and y <= 8", "3 < x ≤ 8"),
    ],
)
def test_a_boundary_has_its_side_and_its_run_meets_the_condition(solved, formula, condition, headline):
    found = solved(formula, condition)
    assert repr(found).splitlines()[0] == headline
    assert found.confirmed and bool(found.condition)


def test_a_boundary_is_also_given_rounded_the_safe_way(solved):
    assert "holds: 0.3334" in repr(solved("3 * x", ">= 1"))
    assert "Rounded so" not in repr(solved("3 * x", "<= 1"))


def test_a_condition_that_always_holds_has_no_boundary(solved):
    found = solved("x * x", ">= -1")
    assert (found.status, found.value, found.exit_code) == ("throughout", None, 0)


def test_between_chooses_the_root(solved):
    assert values(solved("x * x", "= 4", between="-5..0")) == [-2]
    assert solved("x * x", "= 4", between="3..9").status == "none"


def test_the_fields_range_and_the_plugins_choice_of_formula_are_kept(station):
    def load_for(cost):
        return solve(**station(DEPOT), path="depot.load", so_that=f"depot.cost = {cost}")

    assert values(load_for(12)) == [6]  # The formula in force at 20 would give 2.
    assert "jump" in repr(load_for(40))
    assert load_for(900).status == "none"


def test_a_choice_has_its_boundary(engine, specs):
    spec = specs / "regulation.station"
    found = solve(spec, "diesel.corner_share", so_that="diesel.choice = send_direct", engine=engine)
    assert found.value.number == engine.run(spec)["diesel.break_even_share"].number
    assert found.results["diesel.choice"].text == "send_direct"


def test_a_search_is_bracketed_with_few_trials(station, searches):
    found = solve(**station(DEPOT), path="depot.load", so_that="depot.haul <= 10")
    assert (found.value.number, found.method, found.confirmed) == (35, "bracketing", True)
    assert searches["depot"] < 60


def test_a_search_needs_a_range(station):
    spec = station("let q = 20; depot { load = q; price = 2; crews = 1 }")
    with pytest.raises(SpecError, match="between"):
        solve(**spec, path="q", so_that="depot.haul <= 10")


def test_the_work_is_bounded(solved, station, monkeypatch):
    monkeypatch.setattr("specengine.whatif.solve.solution._MOST_TRIALS", 600)
    teeth = solved("977 * sqrt(abs(x)^3) - floor(977 * sqrt(abs(x)^3))", "= 0.51")
    assert not teeth.scan.is_complete and "limit on trials" in repr(teeth)
    chain = "; ".join(f"let a{n + 1} = a{n} * a{n} / 4 + 1 / (a{n} + {n + 1})" for n in range(7))
    found = solve(**station(f"let a0 = 1; {chain}"), path="a0", so_that="a7 = 1", between="0..9")
    assert found.method == "bracketing" and float(found.results["a7"]) == pytest.approx(1)


@settings(max_examples=12)
@given(st.sets(st.fractions(-50, 50, max_denominator=9), min_size=2, max_size=5))
def test_planted_roots_are_found_and_a_planted_pole_is_not(solved, planted):
    pole, *roots = planted
    formula = " * ".join(f"(x - ({root}))" for root in roots) + f" / (x - ({pole}))"
    assert [end.value.number for end in solved(formula, "= 0").boundaries] == sorted(roots)


@pytest.mark.parametrize(
    ("path", "condition", "more", "code"),
    [
        ("cycle.humping_sped", "hump.capacity = 90", (), "unknown-field"),
        ("cycle.humping_speed", "hump.capacty = 90", (), "unknown-name"),
        ("cycle.humping_speed", "hump.capacity = 90 km", (), "wrong-dimension"),
        ("cycle.humping_speed", "hump.capacity", (), "wrong-type"),
        ("cycle.humping_speed", "hump.capacity >=", (), "syntax"),
        ("cycle.humping_speed", "hump.capacity = 90", ("--between", "3..9"), "missing-unit"),
        ("cycle.humping_speed", "hump.capacity = 90", ("--between", "-9..-3 km/h"), "out-of-range"),
        ("cycle.humping_speed", "hump.capacity = 90", ("--set", "nope=1"), "unknown-name"),
        ("arrivals.role", "hump.capacity = 90", (), "wrong-type"),
    ],
)
def test_wrong_input(cli, specs, path, condition, more, code):
    printed = cli("solve", specs / "capacity.station", "--for", path, "--so-that", condition, *more, "--format", "json")
    assert printed.exit_code == 2 and f"error[{code}]" in printed.stderr
    assert not printed.json()["ok"] and printed.json()["diagnostics"][-1]["code"] == code
