"""Plugins written here use the public API alone, as a stranger's would."""

from fractions import Fraction
from typing import Annotated

import attrs
import pytest

import specengine as se
from specengine import Block, Engine, Quantity, Value, block, extend, hookimpl, result, rule

paper = se.Source("Made up", "A made-up paper")
AXLE = se.BaseUnit("axle", "axle", plural="axles", aliases=("осей",))
Mass = Annotated[Value, Quantity("Q", "t", "Mass", above=0)]
Axles = Annotated[Value, Quantity("n", se.unit("axles", AXLE), "Axles", minimum=1)]
Load = Annotated[Value, Quantity("q", se.unit("t/axle", AXLE), "Axle load")]
Budget = Annotated[Value, Quantity("B", "money", "Budget")]


@paper.formula("eq. 1")
def load(mass: Mass, axles: Axles) -> Load:
    return mass / axles


@paper.formula("eq. 2")
def mass(load: Load, axles: Axles) -> Mass:
    return load * axles


@block("weighing")
class Weighing(Block):
    mass: Mass
    axles: Axles
    load = result(load, headline=True)
    mass_from_load = se.alternative("mass", mass)


@extend("relocation")
class Budgeted(Block):
    budget: Budget

    @rule("The move is within budget")
    def within_budget(self):
        return self.move_cost <= self.budget


def plugin(*things, name="mine"):
    @hookimpl
    def specengine_register(self, registry):
        registry.add(*things)

    return type(name, (), {"specengine_register": specengine_register})


MOVE = "relocation r { wagons = 71; idle_time = 4 h; distance = 3 km; %s }\n"


def test_a_plugin_adds_a_kind_a_unit_and_a_rule_on_anothers_block(run):
    results = run(
        MOVE % "budget = 400 rub" + "weighing w { mass = 94 000 kg; axles = 4 осей }",
        engine=Engine([plugin(Weighing, Budgeted)]),
    )
    assert str(results["w.load"]) == "23.5 t/axle"
    (failed,) = [verdict for verdict in results.verdicts if verdict.status == "fail"]
    assert (str(failed.name), failed.condition.margin, results.exit_code) == ("r: The move is within budget", -50, 1)


def test_engines_do_not_share_plugins(run):
    Engine([plugin(Weighing)])
    assert [error.code for error in run("weighing { }", engine=Engine()).errors] == ["unknown-block"]


def test_either_of_two_gives_the_other(run):
    engine = Engine([plugin(Weighing)], installed=False)
    assert run("weighing w { load = 20 t/axle; axles = 4 axles }", engine=engine)["w.mass"].number == 80
    (error,) = run("weighing w { axles = 4 axles }", engine=engine).errors
    assert (error.code, str(error.message)) == ("missing-input", "`w` gives no result: needs mass")


def test_an_extension_gives_anothers_field_an_alternative(run):
    @extend("relocation")
    class FromATrain(Block):
        train: Annotated[se.Train, se.About("Train")]
        wagons_in_it = se.alternative("wagons")(lambda self: self.train.size)

    spec = "train { destinations = [1, 2] }; relocation r { train = train; idle_time = 1 h; distance = 0 m }"
    assert run(spec, engine=Engine([plugin(FromATrain)]))["r.saving"].number == Fraction("31.8")


@pytest.mark.parametrize("thing", [Weighing, Budgeted])
def test_two_providers_of_one_name_are_both_named(thing):
    (error,) = Engine([plugin(thing, name="first"), plugin(thing, name="second")]).diagnostics
    assert error.code == "plugin-clash"
    assert "`first` and `second`" in str(error.message)


@pytest.mark.parametrize(
    ("body", "code"),
    [
        (lambda self: 1 / 0, "plugin-error"),
        (lambda self: 5, "plugin-result"),
        (lambda self: self.mass * 2, "plugin-arithmetic"),
        (lambda self: self.mass, "plugin-units"),
        (lambda self: self.masss, "plugin-declaration"),
        (lambda self: load(self.mass, 4), "plugin-call"),
    ],
)
def test_a_plugin_that_fails_is_named_and_the_rest_runs(run, body, code):
    @block("faulty")
    class Faulty(Block):
        mass: Mass

        @result
        def broken(self) -> Load:
            return body(self)

    results = run(MOVE % "" + "faulty f { mass = 1 t }; let x = f.broken", engine=Engine([plugin(Faulty)]))
    (error,) = results.errors
    assert (error.code, error.place.file) == (code, __file__)
    assert "`mine`" in str(error.message)
    assert results["r.move_cost"].number == 450


@pytest.mark.parametrize("source", ["import nothing_of_the_kind", "def (", "raise SystemExit(3)", "x = 1"])
def test_a_plugin_that_does_not_load(run, tmp_path, source):
    (tmp_path / "broken.py").write_text(source)
    results = run(MOVE % "", engine=Engine([tmp_path / "broken.py"]))
    (error,) = results.errors
    assert "`broken`" in str(error.message)
    assert results["r.move_cost"].number == 450


def test_results_are_worked_out_once_and_again_only_where_an_input_changes(engine):
    calls = []

    @block("counted")
    class Counted(Weighing):
        @result
        def twin(self) -> Axles:
            calls.append(self.name)
            return self.axles

    engine = Engine([plugin(Counted)], installed=False)
    text = """station A {
      counted a { axles = 4 axles }; counted b { axles = a.twin + a.twin }; counted c { axles = 1 axle }
    }"""
    station = engine.evaluate(engine.load("a.station", text=text))
    assert [station[f"{name}.twin"].number for name in "bc"] == [8, 1]
    station.assign("a.axles", "6 axles")
    assert [station[f"{name}.twin"].number for name in "bc"] == [12, 1]
    assert calls == ["b", "a", "c", "b", "a"]


def test_a_method_applies_a_formula_by_its_parameters_names(run):
    @paper.formula()
    def mean_load(mass: Mass, axles: Axles) -> Load:
        return se.total(mass) / axles

    class Wagon(se.Row):
        mass: Annotated[Value, Quantity("Q", "t", "Mass", aliases="масса; маса")]
        loaded: Annotated[Value, se.Flag("Loaded")]

    @block("rake", assumptions="One sentence.")
    class Rake(Block):
        wagons: Annotated[se.Table[Wagon], se.About("Wagons")]
        axles: Axles

        @result
        def load(self) -> Load:
            return self.apply(mean_load, self.wagons.where("loaded", True))

    spec = (
        "rake { axles = 8 axles; wagons = table {\n| маса, т | loaded |\n| 90 | yes |\n| 20 | no |\n| 70 | yes |\n} }"
    )
    results = run(spec, engine=Engine([plugin(Rake)], installed=False))
    assert results["rake.load"].number == 20
    assert list(map(str, results.blocks[1].kind.assumptions)) == ["One sentence."]


def test_blocks_are_frozen_attrs_instances(run):
    train = run("train t { destinations = [1] }").evaluation.station.children["t"].handle(se.Train)
    assert attrs.has(type(train))
    with pytest.raises(AttributeError):
        train.first_off = "last"


def test_a_misspelt_member_is_reported_only_while_it_is_read():
    @block("careless")
    class Careless(Block):
        axles: Axles

        @result
        def twin(self) -> Axles:
            return self.axels if self.axles == 1 else self.axles

    engine = Engine([plugin(Careless)], installed=False)
    station = engine.evaluate(engine.load("a.station", text="station A { careless { axles = 1 axle } }"))
    with pytest.raises(se.SpecError, match="axels"):
        station["careless.twin"]
    station.assign("careless.axles", "2 axles")
    assert (station["careless.twin"].number, station.diagnostics) == (2, [])
