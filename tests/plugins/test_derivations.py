"""An input that can change a result is in its derivation. Procedures list theirs by hand, so this is checked."""

from fractions import Fraction

import pytest

from specengine import Flag
from specengine.maths.derivation import derivation


def changes(results):
    """A setting for each field, and for each column of a table's second row."""
    for block in results.blocks:
        cells = [
            cell for table in block.tables if not table.is_computed for row in table.rows[1:2] for cell in row.values()
        ]
        for value in (*block.inputs, *cells):
            if value.kind not in ("input", "default"):
                continue
            if isinstance(value.magnitude, Fraction):
                number = value.number + 1 if value.number.denominator == 1 else value.number * Fraction(9, 10)
                yield value.path, f"{float(number)!r} {value.unit}"
            elif isinstance(value.about, Flag) and "]." not in value.path:  # A row's flag decides which sum it is in.
                yield value.path, not value.magnitude


def rests_on(results, path):
    return {value.path for value in derivation(results[path])}


@pytest.mark.parametrize("name", ["showcase/showcase", "accumulation", "presorting"])
def test_what_changes_a_result_is_in_its_derivation(engine, specs, name):
    spec = engine.load(specs / f"{name}.station")
    before, compared, unexplained = engine.run(spec), 0, set()
    for changed, setting in changes(before):
        after = engine.run(spec, set={changed: setting})
        for path in before.values.keys() & after.values.keys():
            if before.values[path].magnitude != after.values[path].magnitude:
                compared += 1
                if changed not in rests_on(before, path) and changed not in rests_on(after, path):
                    unexplained.add((changed, path))
    assert compared > 20
    assert not unexplained
