"""Long columns reuse one row's formula. They must give what each row would on its own, also after a change."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings, strategies as st

import specengine

COLUMNS = """
let k = 3
let norms = table {
  | up_to, m | a, min |
  | 40       | 1      |
  | 100      | 2.5    |
}
let t.time in s = lookup(norms.a; norms.up_to >= l) + if(n > 2; n * k * 1 s; l / (k * 1 m/s))
let t.before = previous(after; 0)
let t.after = before + time
let t.share = time / sum(t.time)
let t.area = l^2 * sum(range(1; n))
let total = sum(t.after * t.share)
"""
rows = st.lists(st.tuples(st.integers(1, 100), st.integers(1, 5)), min_size=1, max_size=8)


def spec(engine, rows):
    lines = "".join(f"| {length} | {n} |\n" for length, n in rows)
    return engine.load("test.station", text=f"station S {{ let t = table {{\n| l, m | n |\n{lines}}}\n{COLUMNS} }}")


def by_hand(rows, k=3):
    times = [(60 if length <= 40 else 150) + (n * k if n > 2 else F(length, k)) for length, n in rows]
    return times, sum(sum(times[: at + 1]) * F(time) / sum(times) for at, time in enumerate(times))


@settings(max_examples=25)
@given(rows)
def test_every_row_is_what_plain_arithmetic_gives(engine, rows):
    results, (times, total) = engine.run(spec(engine, rows)), by_hand(rows)
    assert results.diagnostics == []
    assert (results["t.time"].magnitude, results["total"].number) == (tuple(times), total)
    assert results["t.area"].magnitude == tuple(length**2 * n * (n + 1) // 2 for length, n in rows)
    assert specengine.verify(specengine.record(results)).ok


@settings(max_examples=15)
@given(rows, st.integers(1, 9), st.integers(1, 100))
def test_a_changed_input_or_cell_reaches_every_row(engine, rows, k, length):
    evaluation = engine.evaluate(spec(engine, rows))
    assert evaluation["total"].number == by_hand(rows)[1]
    evaluation.assign("k", str(k))
    assert evaluation[f"t[{len(rows)}].time"].number == by_hand(rows, k)[0][-1]
    assert evaluation["total"].number == by_hand(rows, k)[1]
    evaluation.assign("t[1].l", f"{length} m")
    assert evaluation["total"].number == by_hand([(length, rows[0][1]), *rows[1:]], k)[1]


def test_a_long_running_total_needs_no_stack_and_shares_its_sum(engine):
    rows = [(at % 100 + 1, 3) for at in range(1500)]
    evaluation = engine.evaluate(spec(engine, rows))
    assert evaluation["t[1500].after"].number == sum(by_hand(rows)[0])
    shares = evaluation["t.share"].items
    assert len({id(share.origin.arguments[1]) for share in shares}) == 1


def test_a_fault_in_every_row_is_not_reported_for_each(engine):
    results = engine.run(spec(engine, [(500, 1)] * 300))
    assert [found.code for found in results.diagnostics].count("outside-table") < 30


@pytest.fixture
def acceptance(specs):
    return specs / "own-methods.station"


def test_the_acceptance_spec_has_no_warning_and_its_record_verifies(engine, acceptance):
    results = engine.run(acceptance, strict=True)
    assert (results.exit_code, results.diagnostics) == (0, [])
    assert specengine.verify(specengine.record(results), against=acceptance).ok
    station = results.blocks[0]
    assert [value.path for value in station.inputs] == ["l", "v", "i", "k"]


def test_studies_see_through_a_method(cli, acceptance):
    wagons = "transfer.trips[3].m"
    solved = cli("solve", acceptance, "--for", wagons, "--so-that", "transfer.time = 11.32 min", "--format", "json")
    assert "40" in solved.stdout and solved.exit_code == 0
    swept = cli("sweep", acceptance, "--vary", f"{wagons}=0,20", "--show", "transfer.time", "--format", "csv")
    assert [line.split(",")[:2] for line in swept.stdout.splitlines()[1:]] == [["0", "9.32"], ["20", "10.32"]]
    assert wagons in cli("sensitivity", acceptance, "transfer.time").stdout
