"""Time both optimisers of the sectioning plugin on made-up parks.

python -m tests.benchmarks.sectioning [--seeds 30] [--tracks 6] [--destinations 20]
"""

import argparse
import time
from fractions import Fraction
from functools import partial
from random import Random
from statistics import median

from specengine_sectioning.search.assignment import AssignmentProblem, Berth, best_assignment
from specengine_sectioning.search.best_cutting import section_plan
from specengine_sectioning.search.cutting import PlanProblem

TARGET_SECONDS = 10


def assignment(dice, tracks, destinations):
    """A train of 60 one-wagon cuts, in a park with up to two columns to spare."""
    stops = [*range(destinations), *(dice.randrange(destinations) for _ in range(60 - destinations))]
    dice.shuffle(stops)
    columns = -(-destinations // (tracks - 1)) + dice.randint(0, 2)
    sections = [(x, y, dice.randint(150, 320)) for y in range(1, tracks) for x in range(columns)]
    berths = [Berth(x, length // 15, Fraction(length + 80 * y)) for x, y, length in sections]
    gaps = [Fraction(dice.randint(200, 300)) for _ in range(columns - 1)]
    found = best_assignment(AssignmentProblem(stops, [stops.count(d) for d in range(destinations)], berths, gaps))
    return found.optimal, 1 - found.bound / found.distance


def plan(dice, tracks, destinations, *, wagons, dead_share):
    """Flows follow group sizes, as they do in a yard; that is also the hard case for a knapsack."""
    groups = [dice.randint(*wagons) for _ in range(destinations)]
    needs = [Fraction(29, 2) * (group + Fraction(3 * dice.randint(5, 40), 20)) for group in groups]
    flows = [Fraction(2 * group + dice.randint(0, 4)) for group in groups]
    useful = [Fraction(dice.randint(850, 1100)) for _ in range(tracks)]
    found = section_plan(PlanProblem(useful, needs, flows, Fraction(40), Fraction(dead_share, 100)))
    return found.optimal, 1 - found.flow / found.bound


CASES = {"best_assignment": assignment} | {
    f"section_plan, {low}-{high} wagons, {share} % dead": partial(plan, wagons=(low, high), dead_share=share)
    for low, high in [(1, 12), (2, 22), (5, 20), (8, 26)]
    for share in (10, 20)
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in [("seeds", 30), ("tracks", 6), ("destinations", 20)]:
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    slowest = 0
    print(f"{'CPU seconds':42}  median  slowest  proved  widest gap")
    for name, case in CASES.items():
        runs = []
        for seed in range(options.seeds):
            started = time.process_time()
            optimal, gap = case(Random(seed), options.tracks, options.destinations)
            runs.append((time.process_time() - started, optimal, float(gap)))
        seconds, proved, gaps = zip(*runs, strict=True)
        slowest = max(slowest, *seconds)
        tally = f"{sum(proved)}/{len(runs)}"
        print(f"{name:42}  {median(seconds):6.2f}  {max(seconds):7.2f}  {tally:>6}  {max(gaps):10.1%}", flush=True)
    return slowest > TARGET_SECONDS


if __name__ == "__main__":
    raise SystemExit(main())
