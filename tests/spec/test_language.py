import pytest
from hypothesis import given, strategies as st

from tests.calculator import calculate

arithmetic = st.recursive(
    st.sampled_from(["1", "2", "0.5", "7", "12.25"]),
    lambda parts: (
        st.builds("{} {} {}".format, parts, st.sampled_from("+-*/"), parts)
        | st.builds(str.format, st.sampled_from(["({})", "-{}", "({})^2", "abs({})", "max({}, 3)"]), parts)
    ),
    max_leaves=10,
)


@given(arithmetic)
def test_precedence_is_the_usual_one(run, expression):
    results = run(f"let x = {expression}")
    try:
        assert results["x"].number == calculate(expression) if results.ok else calculate(expression) is None
    except ZeroDivisionError:
        assert [error.code for error in results.errors] == ["division-by-zero"]


def test_an_expression_cell_follows_an_assignment(engine):
    text = "station A { let n = 3\ntrain { wagons = table {\n| destination | count |\n| A | =n * 2 |\n} } }"
    evaluation = engine.evaluate(engine.load("a.station", text=text))
    assert evaluation["train.size"].number == 6
    evaluation.assign("n", "5")
    assert evaluation["train.size"].number == 10


def test_settings_may_be_a_mapping(run):
    results = run("train { wagons = table {\n| destination |\n| A |\n| B |\n} }", set={"train.wagons[2].count": 9})
    assert results["train.size"].number == 10


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_specs_as_windows_saves_them(engine, tmp_path, encoding):
    text = "station «Южная» {\r\n  let длина\u00a0= 1\u00a0200,5 м – 0,5 м # парк приёма\r\n}\r\n"
    (tmp_path / "a.station").write_bytes(text.encode(encoding))
    results = engine.run(tmp_path / "a.station")
    assert (results.ok, results.station, results["длина"].number) == (True, "Южная", 1200)
