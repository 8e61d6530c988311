"""Plugins that know nothing of each other, that fail to load, or that work in floating point."""

from fractions import Fraction
from typing import Annotated

import pytest

from specengine import BaseUnit, Block, Engine, Quantity, Source, Value, block, hookimpl, result, solve, unit


def plugin_with(*units):
    @block(f"load_{units[0].name}")
    class Load(Block):
        force: Annotated[Value, Quantity("F", unit(units[0].name, *units), "Force")]

    class Plugin:
        @hookimpl
        def specengine_register(self, registry):
            registry.add(Load, *units)

    return Plugin()


USES = [
    "load_aN x { force = 1 bf }",
    "let x = 1 aN + 1 bf",
    "let x = 1 aN / 1 bf",
    'rule "r": 1 aN <= 2 bf',
    "let x = [1 aN, 1 bf]",
    'load_aN from "loads.csv"',
]


@pytest.mark.parametrize("statement", USES)
@pytest.mark.parametrize(("scale", "due"), [(1, ("error", "wrong-dimension")), (9, ("warning", "doubtful-unit"))])
def test_units_that_only_share_a_dimensions_name_never_convert_silently(run, tmp_path, statement, scale, due):
    (tmp_path / "loads.csv").write_text("name;force, bf\nx;1\n")
    engine = Engine([plugin_with(BaseUnit("aN", "push")), plugin_with(BaseUnit("bf", "push", scale))], installed=False)
    assert [found[:2] for found in run(statement, tmp_path, engine).diagnostics] == [due]
    assert run("load_aN x { force = 1 aN }; load_bf y { force = 1 bf }", engine=engine).diagnostics == []


def test_units_that_one_plugin_relates_convert(run):
    small = BaseUnit("aN", "push")
    engine = Engine([plugin_with(small), plugin_with(BaseUnit("bf", "push", 9), small)], installed=False)
    results = run("load_aN x { force = 1 bf }", engine=engine)
    assert (results["x.force"].number, results.diagnostics) == (9, [])


def test_a_plugin_that_fails_to_load_is_reported_before_its_unknown_blocks(run, tmp_path):
    (tmp_path / "broken.py").write_text("1 / 0\n")
    results = run("gadget g {}", engine=Engine([tmp_path / "broken.py"], installed=False))
    assert [found.code for found in results.diagnostics] == ["plugin-error", "unknown-block"]


Number = Annotated[Value, Quantity("x", "", "Number", minimum=0, maximum=50)]
Answer = Annotated[Value, Quantity("y", "", "Answer")]


@block("floating")
class Floating(Block):
    x: Number

    @result(headline=True)
    def y(self) -> Answer:
        found = Source("Made up", "Made up").procedure("Iteration", inputs=[self.x])
        return found.answer(Answer, float(self.x) ** 1.7 - 3, exact=False)


class FloatingPlugin:
    @hookimpl
    def specengine_register(self, registry):
        registry.add(Floating)


@pytest.mark.parametrize("target", ["0", "1/3", "7.123456789012345678", "100/7"])
def test_solve_takes_a_procedures_answer_that_meets_the_target_to_its_last_digits(target):
    engine = Engine([FloatingPlugin], installed=False)
    text = 'station "S" { floating f { x = 1 } }'
    found = solve("s.station", "f.x", so_that=f"f.y = {target}", text=text, engine=engine)
    assert (found.status, found.exit_code) == ("solved", 0)
    assert float(found.value) == pytest.approx(float(Fraction(target) + 3) ** (1 / 1.7), rel=1e-12)
