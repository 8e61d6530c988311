"""Whole-process times of reports: Markdown of many half-trips beside efficalc, and the showcase as PDF.

python -m venv /tmp/peer && /tmp/peer/bin/pip install efficalc==1.2.7
python tests/benchmarks/reports.py [--peer /tmp/peer/bin/python] [--rows 20000] [--runs 5]
"""

import argparse
import os
import random
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SHOWCASE = Path(__file__).parents[2] / "specs" / "showcase" / "showcase.station"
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


def timed(command):
    """Seconds by the clock, and of the processor."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    clock, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        sys.exit(done.stderr or done.stdout)
    return clock, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def medians(commands, runs):
    """The commands take turns, after one run each to warm the caches."""
    rounds = [[timed(command) for command in commands.values()] for _ in range(runs + 1)][1:]
    found = {}
    for name, times in zip(commands, zip(*rounds, strict=True), strict=True):
        found[name] = [statistics.median(column) for column in zip(*times, strict=True)]
        print(f"{name:<40}{found[name][0]:7.2f} s by the clock{found[name][1]:7.2f} s of CPU")
    return list(found.values())


def report(spec, output, *options):
    return [sys.executable, "-m", "specengine", "report", spec, "-o", output, *options]


def half_trips(folder, rows, peer, runs):
    chance = random.Random(1)
    lines = (f"{chance.randint(100, 1000)},{chance.randint(0, 60)}\n" for _ in range(rows))
    table, ours, theirs = folder / "half-trips.csv", folder / "ours.md", folder / "theirs.md"
    table.write_text('"length, m",wagons\n' + "".join(lines))
    (folder / "trips.station").write_text(SPEC)
    commands = {f"specengine, {rows} half-trips": report(folder / "trips.station", ours)}
    if peer:
        commands["efficalc, the same steps"] = [peer, "-c", PEER, table, theirs]
    times = medians(commands, runs)
    results = re.findall(r"\(0\.0407 \+ 0\.0017 · \d+\) .* = ([\d.]+) min", ours.read_text("utf-8"))
    assert len(results) == rows
    if peer:
        others = re.findall(r"= +([\d.]+)[^=\n]*$", theirs.read_text(), re.MULTILINE)
        assert all(abs(float(one) - float(other)) < 0.006 for one, other in zip(results, others, strict=True))
        clock, cpu = (other / own for own, other in zip(*times, strict=True))
        print(f"specengine is {clock:.2f} times as fast by the clock, and {cpu:.2f} times by CPU")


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
        medians(pdfs, options.runs)


if __name__ == "__main__":
    main()
