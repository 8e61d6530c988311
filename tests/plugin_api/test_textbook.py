"""The five calculations of examples/textbook, against arithmetic done here in floats."""

import copy
import math
import zipfile
from fractions import Fraction
from io import BytesIO
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

import specengine as se
from specengine.audit.storage import digest_of

FOLDER = Path(__file__).parents[2] / "examples/textbook"
SPEC = FOLDER / "textbook.station"


@pytest.fixture(scope="module")
def book():
    return se.Engine([FOLDER])


@pytest.fixture(scope="module")
def results(book):
    return book.run(SPEC)


def value(book, path, **settings):
    return book.run(SPEC, set={name.replace("__", "."): given for name, given in settings.items()})[path]


@pytest.mark.parametrize(("teams", "traffic"), [(1, "0.5"), (4, "2.6"), (150, "140")])
def test_erlangs_formula_against_a_direct_sum(book, teams, traffic):
    offered, weights = Fraction(traffic), [Fraction(1)]
    for state in range(1, teams + 1):  # The chain of births and deaths; its tail is a geometric series.
        weights.append(weights[-1] * offered / state)
    tail = weights[-1] / (1 - offered / teams)
    found = value(book, "inspection.waiting", inspection__teams=teams, inspection__traffic=traffic)
    assert found.exact and found.number == tail / (sum(weights[:-1]) + tail)


@settings(max_examples=20)
@given(st.fractions(0, 6, max_denominator=10), st.integers(500, 3000))
def test_two_way_interpolation_is_linear_along_each_way(book, gradient, mass):
    def along(low, high, share):
        return Fraction(low) + (Fraction(high) - Fraction(low)) * share

    share = Fraction(mass - 500, 2500)
    level, gentle, steep = (along(*ends, share) for ends in (("1", "1.1"), ("1.05", "1.3"), ("1.2", "1.8")))
    due = along(level, gentle, gradient / 2) if gradient < 2 else along(gentle, steep, (gradient - 2) / 4)
    gradient = f"{gradient.numerator} ‰ / {gradient.denominator}"
    assert value(book, "pull.factor", pull__gradient=gradient, pull__mass=f"{mass} t").number == due


def test_norms_and_cases(results):
    assert results["pull.time"].number == Fraction("1.4") * Fraction("1.29") * Fraction("1.1")
    assert results["push.base"].number == Fraction("3.4")


def test_a_spec_replaces_a_cited_table_or_one_of_its_cells(book, run):
    block = "length = 250 m; brakes = on; gradient = 0 ‰; mass = 500 t; air = 5 °C"
    table = "table {\n| norm_brakes | up_to, km | time, s |\n| on | 1 | 90 |\n}"
    spec = f"movement a {{ {block} }}; movement b {{ {block} }}; movement own {{ {block}; times = {table} }}"
    results = run(spec, engine=book, set={"b.times[2].time": "2 min"})
    assert [results[f"{name}.time"].number for name in ("a", "b", "own")] == [Fraction("1.4"), 2, Fraction("1.5")]


def test_leaving_a_table_shows_the_value_and_the_range(book):
    (error,) = book.run(SPEC, set={"pull.gradient": "7 ‰"}).errors
    assert error.code == "outside-table" and "gradient = 7 ‰" in str(error) and "from 0 ‰ to 6 ‰" in str(error)


def test_a_wagons_speed_section_by_section(results):
    speed = 1.4
    for row, (length, gradient) in enumerate([(40, 45), (60, 12), (90, 7), (120, 2)], start=1):
        drag = 17.8 * 8.5 / (258 * 25) * (speed**2 + 25 + 10 * speed * math.sqrt(3) / 2)
        speed = math.sqrt(speed**2 + 19.2 * length * (gradient - 4 - drag) * 1e-3)
        assert float(results[f"wagon.sections[{row}].speed"]) == pytest.approx(speed, rel=1e-12)


def test_a_failing_step_in_a_table_names_its_row(book):
    (error,) = book.run(SPEC, set={"wagon.sections[3].gradient": "-30 ‰"}).errors
    assert "`wagon.sections[3].speed`: Speed at the end" in str(error) and error.place.line == 15


def test_a_beam_in_kilonewtons_and_megapascals(results):
    assert str(results["axle.stress"].unit) == "MPa"
    assert float(results["axle.stress"]) == pytest.approx(12e3 * 1.5 / 4 / (math.pi * 0.08**3 / 32) / 1e6, rel=1e-12)


@pytest.mark.parametrize(("reynolds", "roughness"), [(4000, 0), (200_000, 0.15), (10**8, 5)])
def test_colebrook_against_fixed_point_iteration(book, reynolds, roughness):
    inverse_root = 7
    for _ in range(200):
        inverse_root = -2 * math.log10(roughness / 370 + 2.51 * inverse_root / reynolds)
    found = value(book, "main.friction", main__reynolds=reynolds, main__roughness=f"{roughness} mm")
    assert float(found) == pytest.approx(inverse_root**-2, rel=1e-13)


@pytest.mark.parametrize(
    ("result", "inputs"),
    [
        ("inspection.waiting", ["inspection.traffic"]),
        ("pull.time", ["pull.gradient", "pull.mass", "pull.times[2].time", "pull.factors[4].factor"]),
        ("wagon.speed", ["wagon.angle", "wagon.air", "wagon.sections[2].gradient"]),
        ("axle.stress", ["axle.load"]),
        ("main.friction", ["main.reynolds", "main.roughness"]),
    ],
)
def test_derivatives_against_differences(book, results, result, inputs):
    study = se.sensitivity(SPEC, result, engine=book)
    for path in inputs:
        start = results[path]
        moved = book.run(SPEC, set={path: f"{float(start) + 1e-9:.9f} {start.unit}"})[result]
        assert float(study[path].derivative) == pytest.approx(
            float(moved.number - results[result].number) * 1e9, rel=1e-6
        )


def test_what_only_chooses_has_no_derivative(book):
    study = se.sensitivity(SPEC, "pull.time", engine=book)
    assert [study[path].cause for path in ("pull.air", "pull.length")] == ["switch"] * 2
    assert se.sensitivity(SPEC, "inspection.waiting", engine=book)["inspection.teams"].derivative is None


@pytest.mark.parametrize(
    ("unknown", "goal", "due"),
    [
        ("inspection.teams", "inspection.waiting <= 10 %", 6),
        ("pull.gradient", "pull.factor = 1.47", 5),
        ("pull.length", "pull.base <= 2 min", 300),
        ("axle.diameter", "axle.stress = 100 MPa", (32 * 4.5e6 / math.pi / 100) ** (1 / 3)),
        ("main.roughness", "main.friction = 0.04", 370 * (10**-2.5 - 2.51 * 5 / 200_000)),
    ],
)
def test_solve(book, unknown, goal, due):
    solution = se.solve(SPEC, unknown, so_that=goal, between="1..2 mm" if "rough" in unknown else None, engine=book)
    assert solution.confirmed and float(solution.value) == pytest.approx(due, rel=1e-9)


def test_every_format_has_real_mathematics(results):
    html = se.render_report(results, ".html").decode()
    assert all(part in html for part in ("<munderover><mo>∑", "<mo>{</mo><mtable", "<msubsup>", "m²"))
    assert html.count("Lengths up to <") == 1  # Two blocks use the table.
    word = zipfile.ZipFile(BytesIO(se.render_report(results, ".docx"))).read("word/document.xml").decode()
    assert all(part in word for part in ('<m:begChr m:val="{"/>', "<m:sSubSup>", '<m:chr m:val="∑"/>'))
    assert "Σ(a^k / k!, k, 0, n - 1)" in se.render_report(results, ".md").decode()
    assert se.render_report(results, ".pdf", lang="uk").startswith(b"%PDF")
    assert r"\begin{cases}" in results["pull.time"]._repr_latex_()


def test_only_a_record_that_needs_it_has_format_2(results, run):
    record = se.record(results)
    assert record["format"] == 2 and se.verify(record).ok
    assert [se.record(run(f"let x = 2; let y = x * {it}"))["format"] for it in ("sqrt(x)", "pi", "3e20")] == [1, 2, 2]


@pytest.mark.parametrize(
    ("path", "key", "old", "new"),
    [
        ("pull.base", "substitution", "1.4", "2.5"),
        ("pull.time", "substitution", "* 1.1", "* 1.2"),
        ("pull.factor", "substitution", "1.05", "1.06"),
        ("inspection.idle", "substitution", "4 - 1", "4 - 2"),
        ("main.friction", "substitution", "2.51", "2.52"),
        ("main.friction", "exact", "0.0228", "0.0228000000000000000000000"),
    ],
)
def test_the_checker_finds_a_wrong_case_row_limit_or_root(results, path, key, old, new):
    record = copy.deepcopy(se.record(results))
    (step,) = (it for it in record["steps"] if it["path"] == path)
    assert old in step[key] or key == "exact"
    step[key] = step[key].replace(old, new) if key != "exact" else step[key][:30]
    record["digest"] = digest_of(record)
    assert se.verify(record).fault is not None


def test_a_diff_blames_only_the_rows_that_are_read(book, results):
    changed = book.run(SPEC, set={"pull.times[2].time": "2 min", "pull.times[3].time": "9 min", "main.reynolds": 5000})
    changes = {it.name: it for it in se.diff(se.record(results), se.record(changed)).results}
    assert list(changes["pull.time"].causes) == ["pull.times[2].time"]
    assert list(changes["main.friction"].causes) == ["main.reynolds"]
