"""Times whole processes."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

SPECS = Path(__file__).parents[2] / "specs"
SPECENGINE = str(Path(sys.executable).with_name("specengine"))


def once(*command):
    """The wall time in seconds and the peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status):
        raise SystemExit(f"This failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def medians(commands, rounds):
    """Each command's median time and memory. They take turns, so that a busy spell falls on all alike."""
    taken = [[once(*command) for command in commands] for _ in range(rounds + 1)][1:]
    return [tuple(map(statistics.median, zip(*runs, strict=True))) for runs in zip(*taken, strict=True)]
