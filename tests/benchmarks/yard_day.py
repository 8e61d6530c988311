"""Times `specengine run` on the large yard, for many days and many runs: python -m tests.benchmarks.yard_day"""

import shutil
import tempfile
from datetime import date, timedelta
from pathlib import Path

from tests.benchmarks.measuring import SPECENGINE, SPECS, medians

YARD = SPECS / "large-yard" / "large-yard.station"


def dated_copy(folder, days):
    """The same trains, written out for each day under names of their own."""
    shutil.copytree(YARD.parent, folder)
    for name in ("arrivals.csv", "make-up.csv"):
        header, *rows = (folder / name).read_text().splitlines()
        lines = [header]
        for day in range(days):
            written = f"{date(2025, 5, 1) + timedelta(day)} " * (name == "arrivals.csv")
            lines += [row.replace(",", f"-{day},{written}", 1) for row in rows]
        (folder / name).write_text("\n".join(lines))
    return folder / YARD.name


def main():
    with tempfile.TemporaryDirectory() as folder:
        cases = {f"days = {days}": [YARD, "--set", f"day.days={days}"] for days in (1, 30, 60, 120, 240)}
        cases["30 dated days"] = [dated_copy(Path(folder) / "dated", 30), "--set", "day.day_start=0 h"]
        cases["100 random runs"] = [YARD, "--set", "day.arrival_spread=20 min", "--set", "day.runs=100"]
        taken = medians([[SPECENGINE, "run", *arguments] for arguments in cases.values()], rounds=3)
    for name, (seconds, memory) in zip(cases, taken, strict=True):
        print(f"{name:>15}: {seconds:.2f} s {memory:.0f} MB")


if __name__ == "__main__":
    main()
