"""Plugins whose own units are spelt like built-in ones, or like each other's."""

from fractions import Fraction
from typing import Annotated

import pytest

from specengine import BaseUnit, Block, Engine, Quantity, Value, block, derived_unit, hookimpl, unit

MM = BaseUnit("mm", "length", Fraction(1, 1000), names={"ru": "мм"})
KN = BaseUnit("kN", "force")
MPA = BaseUnit("MPa", "stress")
PERMILLE = BaseUnit("permille", None, Fraction(1, 1000))
DEGC = BaseUnit("degC", "temperature")


def plugin(kind, text, *own):
    @block(kind)
    class Holder(Block):
        amount: Annotated[Value, Quantity("x", unit(text, *own), "Amount")]

    class Plugin:
        @hookimpl
        def specengine_register(self, registry):
            registry.add(Holder, *own)

    return Plugin()


@pytest.fixture
def outcome(run):
    def outcome(statements, *plugins):
        results = run(statements, engine=Engine(plugins, installed=False))
        return [found.code for found in results.diagnostics] or str(results["x.amount"])

    return outcome


@pytest.mark.parametrize(
    ("text", "written", "due"),
    [
        ("mm", "2 m + 5 ММ", "2005 mm"),
        ("kN/m", "6 KN / 2 m", "3 kN/m"),
        ("kN/mm^2", "6 kN / 2 mm^2", "3 kN/mm²"),
        ("MPa", "2 * 5 mpa", "10 MPa"),
        ("permille", "0.012", "12 permille"),
        ("degC", "20 degC + 5 degc", "25 degC"),
    ],
)
def test_a_plugins_own_unit_wins(outcome, text, written, due):
    assert outcome(f"a x {{ amount = {written} }}", plugin("a", text, MM, KN, MPA, PERMILLE, DEGC)) == due


@pytest.mark.parametrize(("own", "written"), [(KN, "5 N"), (KN, "5 кН"), (DEGC, "5 K"), (MPA, "5 N/mm²")])
def test_built_in_units_do_not_convert_to_a_plugins_dimension(run, own, written):
    engine = Engine([plugin("a", own.name, own)], installed=False)
    (error,) = run(f"a x {{ amount = {written} }}", engine=engine).diagnostics
    assert error.code == "wrong-dimension"
    assert "of its own" in str(error.hint)


def test_a_field_in_a_built_in_unit_takes_the_spelling_that_another_plugin_took(outcome):
    plugins = plugin("old", "kN", KN), plugin("new", "N")
    assert outcome("old y { amount = 1 kN }; new x { amount = 5 kN }", *plugins) == "5000 N"
    assert outcome("old y { amount = 1 kN }; new x { amount = y.amount }", *plugins) == ["wrong-dimension"]


@pytest.mark.parametrize(
    ("first", "second", "due"),
    [
        (derived_unit("bar", 100, "kPa"), derived_unit("bar", 10, "N/cm²"), "2 bar"),
        (BaseUnit("bar", "push"), BaseUnit("bar", "push"), "2 bar"),
        (derived_unit("bar", 100, "kPa"), derived_unit("bar", 1, "kPa"), ["plugin-clash"]),
    ],
)
def test_two_definitions_of_a_unit_agree_if_they_are_equal(outcome, first, second, due):
    plugins = plugin("a", "bar", first), plugin("b", "bar", second)
    assert outcome("b y { amount = 2 bar }; a x { amount = y.amount }", *plugins) == due


def test_a_unit_derived_in_an_unrelated_dimension_does_not_convert_silently(outcome):
    push, shove = BaseUnit("push", "effort"), BaseUnit("shove", "effort")
    heave = derived_unit("heave", 10, unit("shove", shove))
    assert outcome("a x { amount = 1 heave }", plugin("a", "push", push), plugin("b", "heave", heave)) == [
        "wrong-dimension"
    ]
