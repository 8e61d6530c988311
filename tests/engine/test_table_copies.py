"""Blocks that name one table each see it under their own paths."""

import pytest

from specengine import diff, record, sensitivity, verify
from specengine.maths.derivation import derivation


def station(tmp_path, rows, first=1):
    lines = [f"{hour},{first if hour == 1 else hour % 7 + 1},{'AB'[hour % 2]}" for hour in range(rows)]
    (tmp_path / "log.csv").write_text("\n".join(["time,wagons,destination", *lines]))
    return "\n".join(f'accumulation {name} {{ train_size = 10; arrivals = table "log.csv" }}' for name in "AB")


@pytest.mark.parametrize("rows", [20, 300])
def test_a_result_rests_on_its_own_blocks_cells(run, tmp_path, rows):
    results = run(station(tmp_path, rows), tmp_path)
    for name in "AB":
        paths = {value.path for value in derivation(results[f"{name}.measured_wagon_hours"]) if value.path}
        assert {path[0] for path in paths} == {name}
        assert f"{name}.arrivals[1].time" in paths  # The log's start, which is found once for both.
    assert verify(record(results)).ok


@pytest.mark.parametrize("rows", [20, 300])
def test_diff_blames_the_blocks_own_cell(run, tmp_path, rows):
    before = run(station(tmp_path, rows), tmp_path)
    after = run(station(tmp_path, rows, first=5), tmp_path)
    changes = {change.name: change.causes for change in diff(before, after).results}
    assert changes["B.wagons_arrived"] == ("B.arrivals[2].wagons",)


def test_each_blocks_cell_has_its_own_elasticity(engine, tmp_path):
    (tmp_path / "work.csv").write_text("operation;per_day;duration, min\nform;6;40\n")
    blocks = "; ".join(f'lead_track {name} {{ operations = table "work.csv" }}' for name in "abcd")
    text = f'station "S" {{ {blocks}; let all = a.utilisation + b.utilisation + c.utilisation + d.utilisation }}'
    found = sensitivity(tmp_path / "s.station", "all", text=text, engine=engine)
    assert [found[f"{name}.operations[1].duration"].elasticity for name in "abcd"] == [0.25] * 4
