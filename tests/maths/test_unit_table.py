from fractions import Fraction

import pint
import pytest

from specengine import derived_unit, unit
from specengine.base.plugin_errors import PluginError
from specengine.maths.conversions import one_in, scaled
from specengine.maths.evaluator import Evaluator
from specengine.maths.expression import Number, Operation, Slot
from specengine.maths.locale import Locale
from specengine.maths.unit_names import BUILT_IN, GENERAL, spellings
from specengine.maths.unit_proof import unit_of
from specengine.maths.units import ONE, Unit, conversion
from specengine.spec.formatter import format_spec

IN_PINT = {"year": "common_year", "°C": "delta_degC", "°": "degree", "‰": "permille", "%": "percent"}
MEASURES = [base for base in BUILT_IN if not (base.counting or base.is_currency)]


def test_every_pair_of_units_converts_as_in_pint():
    registry = pint.UnitRegistry()
    theirs = {base: registry.Quantity(1, IN_PINT.get(base.name, base.name)) for base in MEASURES}
    refused = {frozenset(("°C", "K"))} | {frozenset((angle, share)) for angle in ("°", "rad") for share in "%‰"}
    for first in MEASURES:
        for second in MEASURES:
            ours = conversion(Unit([(first, 1)]), Unit([(second, 1)]))
            if theirs[first].is_compatible_with(theirs[second]) and {first.name, second.name} not in refused:
                assert float(ours) == pytest.approx(theirs[first].to(theirs[second]).m, rel=1e-14), (first, second)
            else:
                assert ours is None, (first, second)


def test_every_unit_has_the_size_and_dimensions_that_pint_gives_it():
    registry = pint.UnitRegistry()
    for base in MEASURES:
        theirs = registry.Quantity(1, IN_PINT.get(base.name, base.name)).to_base_units()
        assert float(base.scale) == pytest.approx(theirs.m, rel=1e-14), base.name
        assert {f"[{name.partition(':')[0]}]": power for name, power in base.dimensions} == dict(theirs.dimensionality)


@pytest.mark.parametrize("base", GENERAL, ids=lambda base: base.name)
def test_every_spelling_reads_as_its_unit_in_a_spec(run, base):
    results = run("\n".join(f"let x{at} = 2 {spelling}" for at, spelling in enumerate(spellings(base))))
    assert {results[f"x{at}"].unit for at in range(len(spellings(base)))} == {Unit([(base, 1)])}


@pytest.mark.parametrize("pair", ["MPa N/mm²", "N kg*m/s^2", "kgf/tf ‰", "N/kN ‰", "kWh кВт·ч", "J N*m", "rad m/m"])
def test_equal_units_agree(pair):
    first, second = map(unit, pair.split())
    assert first.agrees_with(second)


def test_degrees_convert_by_way_of_pi():
    degree, pi = unit("°"), Operation("pi", ())
    node = scaled(Slot(0), conversion(degree, ONE), ONE / degree, "Change")
    assert node == Operation("/", (Operation("*", (Slot(0), pi)), Number(Fraction(180), degree, "Change")))
    assert unit_of(node, [degree]) == ONE


def test_a_converted_angle_is_not_exact(run):
    results = run("let a = 1 rad + 30°; let b = 30° + 1 rad; let arc = 100 m * 30°")
    found = [(round(float(value.number), 4), str(value.unit), value.exact) for value in map(results.__getitem__, "ab")]
    assert found == [(1.5236, "rad", False), (87.2958, "°", False)]
    assert str(results["arc"]) == "52.36 m"


@pytest.mark.parametrize(
    ("ratio", "due"), [("°", 57.29577951308232), ("rad/°", 0.017453292519943295), ("min/day", 1440), ("‰", 1000)]
)
def test_the_number_that_equals_one(ratio, due):
    node = one_in(unit(ratio))
    number, exact = Evaluator(node)([])
    assert (float(number), exact, unit_of(node, [])) == (pytest.approx(due, rel=1e-15), due >= 1000, unit(ratio))


def test_powers_are_raised_for_people_only():
    assert (Locale("ru").unit(unit("kN*s²/cm⁴")), str(unit("kN*s²/cm⁴"))) == ("кН·с²/см⁴", "kN*s^2/cm^4")


def test_the_formatter_keeps_superscripts():
    due = 'station "S" {\n  let a = 0,57² - x² * (1 m² + b)³ * 30°\n}\n'
    assert format_spec('station "S" {\nlet a=0,57²-x²*(1 m² +b)³*30 °\n}') == due


@pytest.mark.parametrize(("size", "of"), [(0, "N"), (1000, "rub"), (Fraction(5, 9), "°C")])
def test_a_derived_unit_that_would_mislead_is_refused(size, of):
    with pytest.raises(PluginError, match="cannot be"):
        derived_unit("own", size, of)
