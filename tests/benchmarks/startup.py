"""A cold run beside the bare imports that it needs: python -m tests.benchmarks.startup"""

import sys

from tests.benchmarks.measuring import SPECENGINE, SPECS, medians

COMMANDS = {
    "import sympy, lark, attrs, pluggy": [sys.executable, "-c", "import sympy, lark, attrs, pluggy"],
    "run capacity.station": [SPECENGINE, "run", SPECS / "capacity.station"],
    "run showcase.station": [SPECENGINE, "run", SPECS / "showcase/showcase.station"],
    "--help": [SPECENGINE, "--help"],
    "--version": [SPECENGINE, "--version"],
}

if __name__ == "__main__":
    times = [seconds for seconds, _memory in medians(list(COMMANDS.values()), rounds=15)]
    for name, seconds in zip(COMMANDS, times, strict=True):
        print(f"{name:36} {seconds:6.3f} s  {seconds / times[0]:5.2f} times the imports")
