"""CPU time to record, verify, compare and write as a workbook: a long sum of half-trips, and a long chain.

python -m tests.benchmarks.audit
"""

import random
import tempfile
import time
from pathlib import Path

from specengine import Engine, diff, record, render_report, verify, write_record


def half_trips(folder, count):
    rng = random.Random(1)
    rows = "".join(f"{rng.randrange(100, 900)},{rng.randrange(30)}\n" for _ in range(count))
    (folder / "trips.csv").write_text(f'"length, m",wagons\n{rows}')
    return 'breakup recorded { half_trips = table "trips.csv" }', "recorded.speed=20 km/h"


def chain(_folder, count):
    return "let x0 = 1\n" + "".join(f"let x{n + 1} = x{n}{' + 1' * (n % 2)}\n" for n in range(count)), "x0=2"


def timed(label, work, *arguments):
    start = time.process_time()
    outcome = work(*arguments)
    print(f"  {label} {time.process_time() - start:.2f} s", end="", flush=True)
    return outcome


def measure(engine, folder, make, count):
    statements, setting = make(folder, count)
    spec, file = folder / "bench.station", folder / "bench.json"
    spec.write_text(f'station "Bench" {{\n{statements}\n}}')
    results = engine.run(spec)
    print(f"{make.__name__} {count}:", end="")
    timed("record", lambda: write_record(record(results), file))
    assert timed("verify", verify, file).ok
    assert not timed("diff", diff, file, record(engine.run(spec, set=[setting]))).same
    timed("xlsx", render_report, results, ".xlsx")
    print(f"  record of {file.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for make, counts in ((half_trips, (2_000, 20_000)), (chain, (500, 5_000))):
            for count in counts:
                measure(Engine(), Path(scratch), make, count)
