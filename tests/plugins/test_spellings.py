"""A field takes the spellings of its unit that an engineer would write, and they all mean the same number."""

from fractions import Fraction

import pytest

STATION = """
hump h { trains = 50; interval = 12 min; capacity = 100; train_size = 50; bowl_capacity = 900; destinations = 9 }
park p { role = transit; tracks = 3; unevenness = 0.2; conflict_factor = 1; passenger_factor = 1
  occupations = table {
    | operation | per_day, trains/day | duration, min/train |
    | transit   | 36                  | 30                  |
  } }
breakup b { half_trips = table "half-trips.csv" }
accumulation a { flow = 200; train_size = 60; groups_per_day = 20; remainder = 6 }
flat_sorting f { per_cut = 1 min; cuts = 10; per_wagon = 0.3 min; wagons = 50 }
dwell d { arrival = 1 h; breakup = h.interval; accumulation = 5 h; formation = 1 h; departure = 1 h }
relocation r { wagons = 50; idle_time = 1 h; distance = 1 km }
"""


def test_a_rate_a_train_feeds_a_table_and_a_dwell(run):
    results = run(STATION)
    assert not results.errors
    assert results["p.utilisation"].number == Fraction(3, 10)
    assert results["d.total"].number == Fraction("8.2")


@pytest.mark.parametrize(
    ("path", "written", "number"),
    [
        ("b.alpha", "0.05", "0.05"),
        ("b.alpha", "3 s/(km/h)", "0.05"),
        ("b.beta", "0.002", "0.002"),
        ("b.beta", "0.002 min/(km/h)", "0.002"),
        ("b.uncoupling", "30 s/cut", "0.5"),
        ("f.per_cut", "0,7 мин/отцеп", "0.7"),
        ("f.cuts", "20 cuts", "20"),
        ("p.tracks", "4 tracks", "4"),
        ("h.train_size", "57 wagons/train", "57"),
        ("h.outbound_size", "57 ваг/поезд", "57"),
        ("r.wagons", "57 wagons/train", "57"),
        ("a.train_size", "57 wagons/train", "57"),
        ("a.groups_per_day", "24 groups/day", "24"),
        ("a.saving_per_wagon", "90 min/wagon", "1.5"),
    ],
)
def test_a_natural_spelling(run, path, written, number):
    results = run(STATION, set={path: written})
    assert not results.errors
    assert results[path].number == Fraction(number)


@pytest.mark.parametrize(
    ("path", "written"),
    [
        ("b.alpha", "0.05 min"),
        ("b.uncoupling", "0.5"),
        ("f.per_cut", "0.7 min/wagon"),
        ("f.per_wagon", "0.3 min/cut"),
        ("f.cuts", "20 wagons"),
        ("a.train_size", "57 trains"),
        ("a.groups_per_day", "24 trains/day"),
        ("d.arrival", "1"),
    ],
)
def test_a_wrong_or_missing_unit_is_still_refused(run, path, written):
    (error,) = run(STATION, set={path: written}).errors
    assert error.code in ("wrong-dimension", "missing-unit")


def test_a_count_of_cuts_may_be_expected_in_cuts(engine, specs):
    text = (specs / "presorting.station").read_text("utf-8")
    for count in ("cuts = 9", "cuts = 27", "cuts = 30"):
        assert count in text
        text = text.replace(count, f"{count} cuts")
    assert engine.run(engine.load(specs / "presorting.station", text=text)).ok
