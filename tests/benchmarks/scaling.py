"""How a whole `run` grows with the station, its tables and its chains: python -m tests.benchmarks.scaling"""

import random
import re
import shutil
import tempfile
from pathlib import Path

from tests.benchmarks.measuring import SPECENGINE, SPECS, medians


def showcases(folder, count):
    shutil.copytree(SPECS / "showcase", folder, dirs_exist_ok=True)
    body = re.search(r'station "\w+" \{(.*?)  scenario', (folder / "showcase.station").read_text(), re.DOTALL)[1]
    return "\n".join(f"system s{number} {{ {body} }}" for number in range(count))


def half_trips(folder, count):
    draw = random.Random(1).randint
    (folder / "t.csv").write_text(
        "length,wagons\n" + "".join(f"{draw(100, 999)},{draw(0, 60)}\n" for _ in range(count))
    )
    return 'breakup { half_trips = table "t.csv" }'


def references(_folder, count):
    return "\n".join(f"let x{number} = x{number + 1} + 1 m" for number in range(count)) + f"\nlet x{count} = 0 m"


if __name__ == "__main__":
    for make, counts in {
        showcases: (1, 10, 100),
        half_trips: (10, 10_000, 100_000),
        references: (500, 5000, 50_000),
    }.items():
        for count in counts:
            with tempfile.TemporaryDirectory() as name:
                spec = Path(name, "a.station")
                spec.write_text(f"station A {{\n{make(Path(name), count)}\n}}")
                ((seconds, memory),) = medians([[SPECENGINE, "run", spec]], rounds=3)
            print(f"{make.__name__:12} {count:7} {seconds:6.2f} s {memory:5.0f} MB")
