"""Whole-process times of reports: Markdown of many half-trips beside efficalc, and the showcase as PDF.

python -m venv peer && peer/bin/pip install efficalc==1.2.7
python -m tests.benchmarks.reports [--peer peer/bin/python] [--rows 20000] [--runs 5]
"""

import argparse
import os
import random
import re
import tempfile
from pathlib import Path

from tests.benchmarks.measuring import SPECENGINE, SPECS, medians

SHOWCASE = SPECS / "showcase" / "showcase.station"
SPEC = 'station "Benchmark" { breakup recorded { half_trips = table "half-trips.csv" } }\n'

# The peer does the least that gives each half-trip's formula, substitution and result. It checks no units, and
# writes neither the totals nor the rest of a report.
PEER = r"""
import csv, sys
from efficalc import Calculation, Input, brackets

alpha, beta, speed = Input(r"\alpha", 0.0407), Input(r"\beta", 0.0017), Input("v", 25, "km/h")
lines = []
with open(sys.argv[1], newline="") as file:
    for length, wagons in list(csv.reader(file))[1:]:
        length, wagons = Input("L", int(length), "m"), Input("m", int(wagons))
        step = Calculation("t", brackets(alpha + beta * wagons) * speed / 2 + 0.06 * length / speed, "min")
        lines.append(f"t = {step.str_symbolic()} = {step.str_substituted()} = {step.str_result_with_unit()}")
with open(sys.argv[2], "w") as file:
    file.write("\n".join(lines))
"""


def compare(commands, runs):
    times = [seconds for seconds, _memory in medians(list(commands.values()), runs)]
    for name, seconds in zip(commands, times, strict=True):
        print(f"{name:<40}{seconds:7.2f} s")
    return times


def report(spec, output, *options):
    return [SPECENGINE, "report", spec, "-o", output, *options]


def half_trips(folder, rows, peer, runs):
    chance = random.Random(1)
    lines = (f"{chance.randint(100, 1000)},{chance.randint(0, 60)}\n" for _ in range(rows))
    table, ours, theirs = folder / "half-trips.csv", folder / "ours.md", folder / "theirs.md"
    table.write_text('"length, m",wagons\n' + "".join(lines))
    (folder / "trips.station").write_text(SPEC)
    commands = {f"specengine, {rows} half-trips": report(folder / "trips.station", ours)}
    if peer:
        commands["efficalc, the same steps"] = [peer, "-c", PEER, table, theirs]
    times = compare(commands, runs)
    results = re.findall(r"\(0\.0407 \+ 0\.0017 · \d+\) .* = ([\d.]+) min", ours.read_text("utf-8"))
    assert len(results) == rows
    if peer:
        others = re.findall(r"= +([\d.]+)[^=\n]*$", theirs.read_text(), re.MULTILINE)
        assert all(abs(float(one) - float(other)) < 0.006 for one, other in zip(results, others, strict=True))
        print(f"specengine is {times[1] / times[0]:.2f} times as fast")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--peer", help="a Python that has efficalc")
    parser.add_argument("--rows", type=int, default=20_000)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Both programs start from compiled modules, as they do when installed.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")
        half_trips(folder, options.rows, options.peer, options.runs)
        pdfs = {f"showcase, PDF, {lang}": report(SHOWCASE, folder / "s.pdf", "--lang", lang) for lang in ("en", "ru")}
        compare(pdfs, options.runs)


if __name__ == "__main__":
    main()
