"""Time and peak memory of `specengine sweep`, as a whole process, over the hump's capacity.

python tests/benchmarks/sweep.py
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SPEC = Path(__file__).parents[2] / "specs" / "capacity.station"
CASES = {
    "1 point": ["cycle.humping_speed=3..3 km/h"],
    "10,000 speeds": ["cycle.humping_speed=3.001..13:0.001 km/h"],
    "100,000 speeds": ["cycle.humping_speed=3.0001..13:0.0001 km/h"],
    "100 × 100 grid": ["cycle.humping_speed=3.1..13:0.1 km/h", "hump.failure_factor=0.001..0.1:0.001"],
    "10,000 of a cell": ["hump.operations[2].duration=0.001..10:0.001 min"],
}
REPEATS = 3


def measure(axes):
    varied = [part for axis in axes for part in ("--vary", axis)]
    command = [sys.executable, "-m", "specengine", "sweep", SPEC, *varied, "--show", "hump.capacity", "--format", "csv"]
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        _pid, status, usage = os.wait4(subprocess.Popen(command, stdout=output).pid, 0)
        elapsed = time.perf_counter() - start
        output.seek(0)
        computed = sum(b"not computed" not in line for line in output) - 1
    if status:
        raise SystemExit(f"the sweep failed: {axes}")
    return usage.ru_utime + usage.ru_stime, elapsed, usage.ru_maxrss / 1024, computed


if __name__ == "__main__":
    print(f"{'best of ' + str(REPEATS):18}{'CPU, s':>8}{'wall, s':>9}{'peak, MB':>10}{'points':>9}")
    for name, axes in CASES.items():
        cpu, wall, peak, computed = min(measure(axes) for _ in range(REPEATS))
        print(f"{name:18}{cpu:8.2f}{wall:9.2f}{peak:10.1f}{computed:9}", flush=True)
