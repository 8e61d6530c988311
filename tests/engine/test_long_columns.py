"""The short cut down a table gives what the usual way gives, which tracking forces."""

import pytest

TRIPS = """breakup b {{ speed = 20 km/h; half_trips = table {{
  | length, m | wagons | time   |
  | 570       | 20     |        |
  | 0.52 km   | 19     |        |
  | 350       | 0      | 2 min  |
  | 333.3     | 7      |        |
}} }}
{scenario}"""


@pytest.mark.parametrize("settings", [(), ["b.half_trips[4].wagons=9"], ["b.half_trips[1].time=3 min"]])
def test_rows_are_the_same_either_way(run, settings):
    quick, usual = (
        run(TRIPS.format(scenario=scenario), set=settings) for scenario in ("", 'scenario "s" { b.speed = 25 km/h }')
    )
    assert not quick.evaluation.is_tracking and usual.evaluation.is_tracking and not quick.errors
    assert quick.to_json() == usual.to_json()
    assert quick.explain("b.time").text() == usual.explain("b.time").text()
