from fractions import Fraction

import pytest
from hypothesis import assume, given, settings, strategies as st

from specengine import SpecError, Value
from specengine.maths.origins import Literal
from specengine.whatif.entry_points import sensitivity

STEP = Fraction(1, 10**14)


def difference(engine, spec, path, varied, direction):
    """A finite difference, from two evaluations made from nothing."""
    nudged = engine.evaluate(spec)
    nudged.assign(
        varied.path, Value(varied.value.number + direction * STEP, varied.value.unit, Literal(), varied.value.about)
    )
    return (nudged[path].number - engine.evaluate(spec)[path].number) / (direction * STEP)


def close(found, expected):
    return float(found) == pytest.approx(float(expected), rel=1e-7, abs=1e-7)


formulas = st.recursive(
    st.sampled_from(["a", "b", "c", "2"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            [
                *("({} + {})", "({} - {})", "({} * {})", "({} / {})", "min({}, {})", "max({}, {})", "mean({}, {})"),
                *("abs({})", "sqrt({})", "({})^2", "({})^(-1.5)", "(a^min({}, 3))", "(-{})"),
            ]
        ),
        inner,
        inner,
    ),
    max_leaves=6,
)


@settings(max_examples=150)
@given(formulas, formulas, st.tuples(*[st.sampled_from(["1", "2", "0.5", "3.7"])] * 3))
def test_derivatives_equal_finite_differences(station, inner, outer, numbers):
    """So few numbers make many ties: each side of those is checked too."""
    lets = "; ".join(f"let {name} = {number}" for name, number in zip("abc", numbers, strict=True))
    arguments = station(f"{lets}; let d = {inner}; let y = d * {outer.replace('c', 'd')}")
    engine, spec = arguments["engine"], arguments["engine"].load(arguments["spec"], text=arguments["text"])
    assume(not engine.run(spec).errors)
    for influence in sensitivity(**arguments, path="y"):
        assert influence.cause in (None, "outweighed", "tie", "singular")
        sides = influence.one_sided if influence.derivative is None else [influence.derivative] * 2
        for direction, side in zip((-1, 1), sides, strict=True):
            assert side is None or close(side, difference(engine, spec, "y", influence, direction))


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("capacity.station", "inbound.capacity"),
        ("capacity.station", "arrivals.capacity_ratio"),
        ("regulation.station", "diesel.break_even_share"),
        ("accumulation.station", "published.wagon_hours"),
    ],
)
def test_the_plugins_derivatives_equal_finite_differences(engine, specs, name, path):
    spec, checked = engine.load(specs / name), 0
    for influence in sensitivity(specs / name, path, engine=engine):
        try:
            expected = difference(engine, spec, path, influence, 1)
        except SpecError:  # A whole number, or one at the top of its range.
            continue
        assert close(influence.derivative, expected), influence.path
        checked += 1
    assert checked >= 3


def test_functions_beyond_arithmetic(station):
    arguments = station("depot { load = 20; price = 2; crews = 1 }")
    engine, spec = arguments["engine"], arguments["engine"].load(arguments["spec"], text=arguments["text"])
    found = sensitivity(**arguments, path="depot.curve")
    assert len(found.influences) == 2 and not any(it.exact for it in found)
    assert all(close(it.derivative, difference(engine, spec, "depot.curve", it, 1)) for it in found)


def test_inputs_are_ranked_by_exact_elasticity(station):
    found = sensitivity(**station("let a = 3 m; let b = 2 km; let c = 5; let y = a * c^2 / (b + 1000 m)"), path="y")
    assert [(it.path, it.elasticity) for it in found] == [("c", 2), ("a", 1), ("b", Fraction(-2, 3))]


def test_an_input_is_followed_through_references_and_changes_of_unit(engine, specs):
    paths = {it.path for it in sensitivity(specs / "regulation.station", "diesel.cost_send_direct", engine=engine)}
    assert {"electric.wagons", "diesel.transfer_distance"} <= paths
    assert not {"diesel.wagons", "diesel.return_distance"} & paths


def test_items_of_a_list_are_inputs(station):
    found = sensitivity(**station("let lengths = [300 m, 0.1 km]; let y = sum(lengths)"), path="y")
    assert [(it.path, it.elasticity) for it in found] == [("lengths[1]", 0.75), ("lengths[2]", 0.25)]


@pytest.mark.parametrize(
    ("statements", "path", "causes"),
    [
        ("let a = 2.5; let b = 2; let y = ceil(a) * b + a", "y", {"a": "rounding", "b": None}),
        ("let a = 2; let b = 3; let y = min(a, b)", "y", {"a": None, "b": "outweighed"}),
        ("let a = 2; let b = 2; let y = min(a, b)", "y", {"a": "tie", "b": "tie"}),
        ("let a = 2; let b = a; let y = min(a, b)", "y", {"a": None}),
        ("let a = 2; let b = 9.5; let y = min(a, ceil(b))", "y", {"a": None, "b": "outweighed"}),
        ("let a = 0; let y = 1 + sqrt(a)", "y", {"a": "singular"}),
        ("depot { load = 20; price = 2; crews = 1 }", "depot.haul", {"depot.load": "procedure", "depot.price": None}),
        (
            "depot { load = 20; price = 2; crews = 1 }",
            "depot.cost",
            {"depot.load": None, "depot.price": None, "depot.crews": "switch"},
        ),
        ("depot { load = 10; price = 2; crews = 1 }", "depot.cost", {"depot.load": "switch", "depot.price": None}),
        (
            "depot { load = 20; price = 2; crews = 2 }",
            "depot.cost",
            {"depot.load": None, "depot.price": None, "depot.crews": "switch"},
        ),
        ("depot { load = 2; price = 2; crews = 1 }", "depot.of_the_least", {"depot.load": "tie", "depot.price": "tie"}),
    ],
)
def test_what_breaks_a_derivative_is_said_and_no_number_given(station, statements, path, causes):
    found = sensitivity(**station(statements), path=path)
    assert {it.path: it.cause for it in found} == causes
    for influence in found:
        assert (influence.derivative is None) == (influence.cause not in (None, "outweighed"))
        assert influence.cause is None or str(influence.note).split()[-1] in repr(found)


def test_a_result_of_zero_has_derivatives_but_no_elasticities(station):
    found = sensitivity(**station("let a = 2; let b = 4; let y = 2 * a - b"), path="y")
    assert [(it.derivative, it.elasticity) for it in found] == [(2, None), (-1, None)]


def test_a_long_chain_does_not_overflow(station):
    chain = "; ".join(f"let a{n + 1} = a{n} + 1" for n in range(1100))
    assert sensitivity(**station(f"let a0 = 1; {chain}"), path="a1100")["a0"].derivative == 1


def test_the_tornado_shows_each_side_of_a_tie(station):
    chart = sensitivity(**station("let a = 2; let b = 2; let c = 5; let y = min(a, b) / c^2"), path="y").chart()
    assert [(it.lane, it.start, it.end, "rises" in str(it.group)) for it in chart.spans] == [
        ("c", 0, 2, False),
        ("c", -2, 0, True),
        ("a", -1, 0, False),
        ("b", -1, 0, False),
    ]


def test_command_line(cli, specs, tmp_path):
    spec = specs / "capacity.station"
    printed = cli("sensitivity", spec, "hump.capacity", "--format", "json", "-o", tmp_path / "tornado.svg")
    inputs = {entry["path"]: entry for entry in printed.json()["inputs"]}
    assert printed.exit_code == 0 and "<svg" in (tmp_path / "tornado.svg").read_text()
    assert inputs["hump.resorting_factor"]["elasticity"] == -1
    assert inputs["cycle.locomotives"]["cause"] == "switch"
    assert cli("sensitivity", spec, "hump.capacity", "--format", "csv").stdout.startswith("path,value,unit,elasticity")
    assert cli("sensitivity", spec, "inbound.bottleneck").exit_code == 2
