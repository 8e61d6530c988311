"""The block among the other plugins, and in every output."""

import io
import re
import zipfile
from fractions import Fraction

import pytest

import specengine
from specengine import ScheduleChart

CYCLE = """hump_cycle c {
  wagons = 50; cuts = 10; wagon_length = 15 m; humping_speed = 5 km/h; gap = 1 min
  run_in_distance = 3 km; run_in_speed = 15 km/h; push_distance = 250 m; push_speed = 10 km/h
}"""


def table(header, rows):
    return "table {\n" + "".join(f"| {' | '.join(map(str, row))} |\n" for row in (header, *rows)) + "}"


@pytest.fixture(scope="module")
def small(engine, specs):
    text = re.sub(r" *expect .*\n", "", (specs / "yard-day.station").read_text("utf-8"))
    return engine.load(specs / "yard-day.station", text=text)


@pytest.fixture(scope="module")
def large(engine, specs):
    return engine.run(specs / "large-yard" / "large-yard.station")


def plan_graph(results):
    return next(chart for block in results.blocks for chart in block.charts() if isinstance(chart, ScheduleChart))


def test_the_examples_hold_with_no_warning(engine, specs, large):
    for results in (engine.run(specs / "yard-day.station"), large):
        assert (results.exit_code, list(results.diagnostics)) == (0, [])


@pytest.mark.parametrize("push_tracks", [1, 2])
@pytest.mark.parametrize("locomotives", [1, 2, 3])
def test_a_saturated_hump_gives_the_interval_of_its_cycle(run, locomotives, push_tracks):
    trains = range(13)
    results = run(
        f"""{CYCLE}
        yard_day d {{
          receiving_tracks = 13; arrival_crews = 13; formation_locomotives = 9
          departure_tracks = 9; departure_crews = 9
          hump_locomotives = c.locomotives; push_tracks = c.push_tracks; gap = c.gap
          run_in = c.run_in; push = c.push; roll = c.roll; trim = c.trim
          arrival_inspection = 0 min; finishing = 0 min; transfer = 0 min; locomotive_return = 0 min
          departure_inspection = 0 min
          arrivals = {table(["train", "time"], [(train, "01:00") for train in trains])}
          wagons = {table(["train", "A"], [(train, 50) for train in trains])}
          destinations = {table(["destination", "train_size"], [("A", 50)])}
        }}""",
        set={"c.locomotives": locomotives, "c.push_tracks": push_tracks},
    )
    (hump,) = (lane for lane in plan_graph(results).lanes if str(lane.label) == "The hump")
    rolls = [mark.start for mark in hump.marks if mark.sign.shape == "cross"]
    assert (rolls[12] - rolls[6]) / 6 == results["c.interval"].number


def test_a_destination_equals_the_accumulation_replay_of_its_groups(large, run):
    chart = plan_graph(large)
    lanes = [lane for lane in chart.lanes if lane.levels]
    assert len(lanes) == 30
    for row, lane in enumerate(lanes, start=1):
        size, (opening, *levels) = large[f"day.by_destination[{row}].train_size"].whole, lane.levels
        rises = [(it.start, it.amount - before.amount) for before, it in zip(lane.levels, levels, strict=False)]
        replay = run(
            f"accumulation a {{ train_size = {size}; opening_stock = {opening.amount}; period = 24 h\n"
            f"arrivals = table {{\n| time | wagons |\n"
            + "".join(f"| {clock(start - chart.start)} | {n} |\n" for start, n in rises if n > 0)
            + "} }"
        )
        for ours, theirs in (("wagon_hours", "measured_wagon_hours"), ("parameter", "measured_parameter")):
            assert float(large[f"day.by_destination[{row}].{ours}"]) == pytest.approx(float(replay[f"a.{theirs}"]))
        for name in ("flow", "mean_group"):
            assert large[f"day.by_destination[{row}].{name}"].number == replay[f"a.{name}"].number


def clock(minutes):
    return f"{float(minutes / 60):.12f} h"


def test_the_parts_add_up_and_the_hump_is_held_for_its_interval(large):
    parts = [value for path, value in large.values.items() if re.fullmatch(r"day\.dwell_\w+", path)]
    assert len(parts) == 7 and sum(part.number for part in parts) == large["day.dwell"].number
    assert large["day.hump_load"].number == 80 * large["cycle.interval"].number / 1440


def test_the_day_may_begin_at_any_hour(engine, small):
    dwells = {
        engine.run(small, set={"day.day_start": f'"{at}"'})["day.dwell"].number for at in ("01:00", "01:25", "18:00")
    }
    assert dwells == {Fraction(3029, 240)}


def test_random_runs_repeat_with_their_seed_and_show_progress(engine, small):
    def margin(seed, runs, **options):
        settings = {"day.arrival_spread": "5 min", "day.seed": seed, "day.runs": runs}
        return engine.run(small, set=settings, **options)["day.dwell_margin"].number

    shown = []
    assert margin(1, 8) == margin(1, 8, on_progress=lambda _label, *at: shown.append(at)) != margin(2, 8)
    assert margin(1, 64) < margin(1, 8)
    assert [done for done, _total in shown] == list(range(1, shown[0][1] + 1))


def test_what_changes_a_result_is_in_its_derivation(engine, small):
    from tests.plugins.test_derivations import changes, rests_on

    before, compared = engine.run(small), 0
    for changed, setting in changes(before):
        after = engine.run(small, set={changed: setting})
        for path in ("day.dwell", "day.hump_load", "day.held_time"):
            if path in after.values and before[path].number != after[path].number:
                compared += 1
                assert changed in rests_on(before, path)
    assert compared > 10


def test_a_sweep_answers_one_more_track(engine, cli, specs):
    rows = cli(
        "sweep", specs / "yard-day.station", "--vary", "day.receiving_tracks=2,3", "--show", "day.held_time"
    ).stdout
    assert re.search(r"2 +0\.15\b", rows) and re.search(r"3 +0\b", rows)


def test_the_graph_of_the_hand_worked_day(engine, small):
    lanes = {(str(lane.group), str(lane.label)): lane for lane in plan_graph(engine.run(small)).lanes}
    assert [(mark.label, mark.start, mark.end) for mark in lanes["", "Held outside"].marks] == [("2003", 80, 89)]
    assert [(mark.label, mark.start) for mark in lanes["To the line", "N"].marks] == [("A/1", 240), ("A/2", 900)]
    assert [level.amount for level in lanes["Sorting park", "A"].levels] == [10, 40, 50, 0, 35, 60, 10]


@pytest.mark.parametrize("order", ["arrival", "[2002, 2001]"])
def test_every_output(engine, small, tmp_path, order):
    results = engine.run(small, set={"day.order": order, "day.arrival_spread": "2 min", "day.runs": 2})
    for suffix in ("html", "md", "xlsx", "docx"):
        specengine.write_report(results, tmp_path / f"day.{suffix}", lang="ru")
    assert "Суточный план-график" in (tmp_path / "day.html").read_text("utf-8")
    word = zipfile.ZipFile(io.BytesIO((tmp_path / "day.docx").read_bytes())).read("word/document.xml").decode()
    sections = re.findall("<w:sectPr>.*?</w:sectPr>", word)
    assert [("landscape" in it, "titlePg" in it) for it in sections] == [(False, True), (True, False), (False, False)]
    assert specengine.verify(specengine.record(results)).ok


def test_a_long_queue_outside_is_counted(engine, small):
    results = engine.run(small, set={"day.arrival_inspection": "20 h", "day.warm_up": 5})
    (outside,) = (lane for lane in plan_graph(results).lanes if str(lane.label) == "Trains outside")
    # By 02:00 on the sixth day 23 trains have come. Six have been inspected, and two more stand on the tracks.
    assert [level.amount for level in outside.levels if level.start <= 120][-1] == 15
