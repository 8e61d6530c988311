"""Time and peak memory of `specengine sweep`, as a whole process, over the hump's capacity.

python -m tests.benchmarks.sweep
"""

from tests.benchmarks.measuring import SPECENGINE, SPECS, medians

CASES = {
    "1 point": ["cycle.humping_speed=3..3 km/h"],
    "10,000 speeds": ["cycle.humping_speed=3.001..13:0.001 km/h"],
    "100,000 speeds": ["cycle.humping_speed=3.0001..13:0.0001 km/h"],
    "100 × 100 grid": ["cycle.humping_speed=3.1..13:0.1 km/h", "hump.failure_factor=0.001..0.1:0.001"],
    "10,000 of a cell": ["hump.operations[2].duration=0.001..10:0.001 min"],
}


def sweep(axes):
    varied = [part for axis in axes for part in ("--vary", axis)]
    return [
        SPECENGINE,
        "sweep",
        SPECS / "capacity.station",
        *varied,
        "--show",
        "hump.capacity",
        "--format",
        "csv",
        "--strict",
    ]


if __name__ == "__main__":
    for name, (seconds, memory) in zip(CASES, medians(list(map(sweep, CASES.values())), rounds=3), strict=True):
        print(f"{name:18}{seconds:7.2f} s{memory:5.0f} MB")
