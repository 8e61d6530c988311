"""The search for a humping order on made-up traffic: beside full enumeration, its growth, and its worst shapes.

Run from the project's root: python -m tests.benchmarks.presorting [enumeration|growth|shapes|large]
Each search runs in a process of its own; times are CPU seconds, and memory is that process's peak.
"""

import argparse
import multiprocessing
import resource
import time
from statistics import mean, median

from specengine_presorting.search import best_order
from tests.plugins.presorting.traffic import SHAPES, enumerate_orders, made_up


def timed(function, *arguments):
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def search(trains, seed, shape):
    humping = made_up(trains, seed, **shape)
    answer, seconds = timed(best_order, humping)
    return {
        "seconds": seconds,
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        "proved": answer.optimal,
        "saving": 1 - answer.cuts / humping.cuts(humping.arrival_order),
        "gap": 1 - answer.lower_bound / answer.cuts,
    }


def summarise(cases, seeds):
    print(f"{'':28}{'proved':>8}{'median s':>10}{'worst s':>9}{'peak MB':>9}{'saving':>8}{'gap':>7}")
    for label, trains, shape in cases:
        with multiprocessing.Pool(1, maxtasksperchild=1) as pool:
            runs = pool.starmap(search, [(trains, seed, shape) for seed in range(seeds)], chunksize=1)
        each = {key: [run[key] for run in runs] for key in runs[0]}
        print(
            f"{label:28}{sum(each['proved']):>5}/{seeds:<2}{median(each['seconds']):10.2f}{max(each['seconds']):9.2f}"
            f"{max(each['megabytes']):9.0f}{mean(each['saving']):8.1%}{mean(each['gap']):7.1%}",
            flush=True,
        )


def enumeration():
    print(f"{'trains':>6}{'cuts':>6}{'search s':>10}{'enumeration s':>15}")
    for trains in range(5, 9):
        humping = made_up(trains, seed=0)
        answer, searching = timed(best_order, humping)
        best, enumerating = timed(enumerate_orders, humping)
        assert best == (answer.cuts, answer.order)
        print(f"{trains:6}{answer.cuts:6}{searching:10.3f}{enumerating:15.2f}", flush=True)


def growth():
    summarise([(f"{trains} trains", trains, {}) for trains in (*range(6, 15), 16, 18, 20)], seeds=5)


def shapes():
    summarise([(f"{trains}, {name}", trains, shape) for trains in (12, 14) for name, shape in SHAPES.items()], seeds=20)


def large():
    free = [(f"{trains} trains", trains, {}) for trains in (21, 30, 50)]
    limited = [(f"50 trains, max_delay {delay}", 50, {"max_delay": delay}) for delay in (2, 3, 4, 5)]
    summarise([*free, ("50, 100 destinations", 50, SHAPES["100 destinations"]), *limited], seeds=3)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (enumeration, growth, shapes, large)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts)
    chosen = parser.parse_args().part
    for name in [chosen] if chosen else parts:
        print(f"\n{name}")
        parts[name]()
