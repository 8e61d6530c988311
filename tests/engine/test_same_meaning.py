"""A value means the same however it is reached: named or written out, bracketed or not, swept or set."""

from fractions import Fraction

import pytest
from hypothesis import assume, given, settings, strategies as st

from specengine import compare, sensitivity, sweep
from specengine.maths.locale import is_percentage

PLAIN = ["0", "1", "2", "0.06", "60", "24", "50", "100", "0.1", "60.0", "55.38 %", "5 %", "140 %", "lead.reserve"]
TIMES = ["90 min", "1.5 h", "40 s", "r.idle_time"]
OTHERS = ["500 m", "1.2 km", "5 km/h", "57 wagons", "50 trains/day", "1000 rub/h", "3 min/wagon"]
OPERATIONS = "table {\n| operation | per_day | duration, min |\n| sort | 10 | 30 |\n| form | 4 | 45 |\n}"
BLOCKS = f"""
relocation r {{ wagons = 50; idle_time = 135 min; distance = 2 km }}
let operations = {OPERATIONS}
lead_track lead {{ operations = operations }}
lead_track other {{ operations = operations }}
"""
PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2}


def trees(leaves):
    def grown(branches):
        return st.one_of(
            st.tuples(st.sampled_from("+-*/*/"), branches, branches),
            st.tuples(st.sampled_from(["min", "max", "sum", "mean", "round", "ceil"]), branches, branches),
            st.tuples(st.sampled_from(["round", "ceil", "floor", "abs", "neg"]), branches),
        )

    return st.recursive(st.sampled_from(leaves), grown, max_leaves=5).filter(lambda tree: isinstance(tree, tuple))


def written(tree, least=0, dress=lambda route, text: None, route=()):
    """With as few brackets as will do. `dress` may put other text in a part's place."""
    if isinstance(tree, str):
        return dress(route, tree) or tree
    operator, *operands = tree
    rank = PRECEDENCE.get(operator, 0)
    parts = [written(it, rank and rank + at, dress, (*route, at)) for at, it in enumerate(operands)]
    text = f" {operator} ".join(parts) if rank else f"{operator}({'; '.join(parts)})".replace("neg(", "-(", 1)
    return dress(route, text) or (f"({text})" if 0 < rank < least or (operator == "neg" and least) else text)


def routes(tree, route=()):
    yield route
    for at, operand in enumerate(() if isinstance(tree, str) else tree[1:]):
        yield from routes(operand, (*route, at))


def amount(value):
    return value.number * value.unit.scale, value.unit.dimensions, is_percentage(value)


def codes(diagnostics):
    return {found.code for found in diagnostics if found.severity != "note"}


@settings(max_examples=500)
@given(st.one_of(trees(PLAIN), trees(PLAIN + TIMES), trees(PLAIN + TIMES + OTHERS)), st.data())
def test_naming_or_bracketing_a_part_changes_no_result_and_no_warning(run, tree, data):
    rule = data.draw(st.sampled_from(["", "<= 50", "> 0", "< 30 %", "< 2 h"]))

    def outcome(statements, expression):
        judged = f'rule "r": {expression} {rule}' if rule else ""
        return run(f"{BLOCKS}\n{statements}\nlet x = {expression}\n{judged}")

    plainly = outcome("", written(tree))
    if plainly.errors and rule:
        rule, plainly = "", run(f"{BLOCKS}\nlet x = {written(tree)}")
    assume(not plainly.errors)
    chosen, lets = data.draw(st.sampled_from(list(routes(tree)))), []

    def name(route, text):
        return route == chosen and (lets.append(f"let first = {text}; let part = first") or "part")

    named = written(tree, dress=name)
    bracketed = written(tree, dress=lambda route, text: route == chosen and f"({text})")
    for results in (outcome(lets[0], named), outcome("", bracketed)):
        assert codes(results.diagnostics) == codes(plainly.diagnostics)
        assert amount(results["x"]) == amount(plainly["x"])
        assert [verdict.status for verdict in results.verdicts] == [verdict.status for verdict in plainly.verdicts]


INPUTS = {
    "t": ["1.5 h", "100 min", "5000 s"],
    "p": ["0.3", "12.5 %", "60"],
    "n": ["40", "61 wagons"],
    "k": ["60", "60.0", "2", "0"],
    "r.idle_time": ["2.5 h", "50 min"],
    "lead.operations[1].duration": ["0.4 h", "20 min"],
    "other.operations[2].per_day": ["7"],
}
LETS = "let t = 90 min; let p = 55.38 %; let n = 57 wagons; let k = 3"
VARIED = ["t", "p", "n", "k", "r.idle_time", "lead.utilisation", "other.utilisation", "2", "20 min"]


def spec(tree, more=""):
    return f'station "S" {{ {BLOCKS}\n{LETS}\nlet x = {written(tree)}\n{more}\n}}'


@settings(max_examples=200)
@given(trees(VARIED), st.sampled_from([(path, level) for path, levels in INPUTS.items() for level in levels]))
def test_a_sweep_and_a_scenario_give_what_a_setting_gives(engine, tree, change):
    path, level = change
    text = spec(tree, f'scenario "s" {{ {path} = {level} }}')
    loaded = engine.load("s.station", text=text)
    assume(not engine.run(loaded).errors)
    run = engine.run(loaded, set={path: level})
    due = None if run.errors else (run["x"].number, run["x"].unit)

    swept = sweep("s.station", text=text, engine=engine, vary={path: level}, show="x")
    ((shown,),) = (point.shown for point in swept)
    scenario = compare("s.station", text=text, engine=engine).runs[1]
    assert (None if shown is None else (shown.number, shown.unit)) == due
    assert (None if scenario.errors else (scenario["x"].number, scenario["x"].unit)) == due
    assert codes(scenario.diagnostics) == codes(run.diagnostics)
    assert run.errors or codes(swept.diagnostics) == codes(run.diagnostics)


@settings(max_examples=120)
@given(trees(VARIED))
def test_a_derivative_is_what_a_small_setting_gives(engine, tree):
    loaded = engine.load("s.station", text=spec(tree))
    base = engine.run(loaded)
    assume(not base.errors)
    slopes = {it.path: it.derivative for it in sensitivity("s.station", "x", text=spec(tree), engine=engine)}
    for path in (path for path in INPUTS if slopes.get(path, 0) is not None):
        step, value = Fraction(1, 10**12), base[path]
        moved = engine.run(loaded, set={path: f"{float(value.number):.4f} {value.unit} + 1e-12 {value.unit}"})
        if not moved.errors:
            found = (moved["x"].number - base["x"].number) / step
            assert float(found) == pytest.approx(float(slopes.get(path, 0)), rel=1e-6, abs=1e-6), path
