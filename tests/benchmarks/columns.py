"""A whole `run` of a long table's computed column with a look-up in each row, beside a plugin's plain formula.

python -m tests.benchmarks.columns [ROWS]
"""

import random
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measuring import medians

PLUGIN = """
from typing import Annotated
from specengine import About, Block, Quantity, Row, Source, Table, Value, block, hookimpl, result, total

Length = Annotated[Value, Quantity("l", "m", "Length")]
Wagons = Annotated[Value, Quantity("m", "wagons", "Wagons")]
Pace = Annotated[Value, Quantity("a", "min/m", "Time for a metre")]
Each = Annotated[Value, Quantity("b", "min/wagon", "Time for a wagon")]
Time = Annotated[Value, Quantity("t", "min", "Time")]
paper = Source("Made up", "Made up")

@paper.formula()
def trip_time(a: Pace, l: Length, b: Each, m: Wagons) -> Time:
    return a * l + b * m

@paper.formula()
def all_time(time: Time) -> Time:
    return total(time)

class Trip(Row):
    l: Length
    m: Wagons
    time = result(trip_time)

@block("trips")
class Trips(Block):
    a: Pace
    b: Each
    rows: Annotated[Table[Trip], About("Trips")]
    time = result(all_time, headline=True, time="rows.time")

@hookimpl
def specengine_register(registry):
    registry.add(Trips)
"""
NORMS = "let norms = table {\n| up_to, m | a, min |\n" + "".join(f"| {n * 300} | {n}.5 |\n" for n in range(1, 11)) + "}"
COLUMN = "let rows.time in min = lookup(norms.a; norms.up_to >= l) + b * m"
SPECS = {
    "a plugin's formula": 'trips { a = 0.002 min/m; b = 0.05 min/wagon; rows = table "trips.csv" }',
    "a computed column": f"""{NORMS}
        let b = 0.05 min/wagon; let rows = table "trips.csv"
        {COLUMN}
        let all = sum(rows.time)""",
    "a method's column": f"""{NORMS}
        method moves {{
          input rows columns {{ input l in m; input m in wagons }}
          input norms columns {{ input up_to in m; input a in min }}
          input b in min/wagon
          {COLUMN}
          result time in min = sum(rows.time)
        }}
        moves {{ b = 0.05 min/wagon; norms = norms; rows = table "trips.csv" }}""",
}


def main(rows):
    chance = random.Random(1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lines = (f"{chance.randint(100, 30000) / 10};{chance.randint(0, 70)}\n" for _ in range(rows))
        (folder / "trips.csv").write_text("l, m;m, wagons\n" + "".join(lines))
        (folder / "trips.py").write_text(PLUGIN)
        for number, text in enumerate(SPECS.values()):
            (folder / f"{number}.station").write_text(f"station S {{\n{text}\n}}")
        run = (sys.executable, "-m", "specengine", "run", "--plugin", folder / "trips.py")
        taken = medians([(*run, folder / f"{number}.station") for number in range(len(SPECS))], rounds=3)
    for title, (seconds, memory) in zip(SPECS, taken, strict=True):
        print(f"{title:20} {seconds:5.2f} s {memory:4.0f} MB {seconds / taken[0][0]:5.2f}×")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
