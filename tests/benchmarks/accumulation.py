"""Times `specengine run` on made-up logs, and a sweep of the train size: python -m tests.benchmarks.accumulation"""

import random
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

from specengine import Engine
from tests.benchmarks.measuring import SPECENGINE, medians

SPEC = 'station "Benchmark" { accumulation from "destinations.csv" { arrivals = table "log.csv" } }'


def write_station(folder, rows, destinations):
    chance, now, lines = random.Random(1), datetime(2020, 1, 1), ["time,destination,wagons"]
    for _ in range(rows):
        now += timedelta(minutes=chance.randint(1, 20))
        lines.append(f"{now:%d.%m.%Y %H:%M},D{chance.randrange(destinations)},{chance.randint(1, 20)}")
    (folder / "log.csv").write_text("\n".join(lines))
    (folder / "destinations.csv").write_text("name,train_size\n" + "".join(f"D{n},57\n" for n in range(destinations)))
    (folder / "log.station").write_text(SPEC)
    return folder / "log.station"


def time_sweep(spec, sizes):
    evaluation = Engine().evaluate(spec)
    evaluation["D0.flow"]
    start = time.process_time()
    for size in sizes:
        evaluation.assign("D0.train_size", str(size))
        evaluation["D0.wagon_hours"]
    return time.process_time() - start


def main():
    with tempfile.TemporaryDirectory() as folder:
        for rows, destinations in ((25_000, 1), (50_000, 1), (100_000, 30), (100_000, 1)):
            spec = write_station(Path(folder), rows, destinations)
            ((seconds, memory),) = medians([[SPECENGINE, "run", spec]], rounds=3)
            print(f"{rows:>7} rows, {destinations:>2} destinations: {seconds:.2f} s {memory:.0f} MB")
        sizes = range(40, 91)
        print(f"{len(sizes)} train sizes over the last log, once read: {time_sweep(spec, sizes):.2f} s of CPU time")


if __name__ == "__main__":
    main()
