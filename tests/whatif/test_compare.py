import csv
import io

import pytest

from specengine import SpecError
from specengine.whatif.compare.comparison import compare_results
from specengine.whatif.entry_points import compare

DEPOTS = """
let load = 20
depot east { load = load; price = 2; crews = 1 }
depot west { load = 30; price = 5; crews = 1 }
rule "Cheap": east.cost <= 150
expect east.cost = 120
scenario "Busy" { load = 50 }
scenario "Dear" { west.price = 6 }
"""


def numbers(rows):
    return {row.path: [None if value is None else value.magnitude for value in row.values] for row in rows}


def test_inputs_results_and_verdicts_stand_side_by_side(station):
    found = compare(**station(DEPOTS))
    assert numbers(found.inputs) == {"load": [20, 50, 20], "west.price": [5, 5, 6]}
    assert numbers(found.results) == {
        "east.cost": [120, 300, 120],
        "east.haul": [6, 16, 6],
        "west.cost": [450, 450, 540],
        "west.haul": [25, 25, 30],
    }
    assert [[verdict.status for verdict in rule.verdicts] for rule in found.verdicts] == [["pass", "fail", "pass"]]
    assert found.exit_code == 0
    assert "300 (+150 %)" in repr(found)


def test_a_search_is_repeated_only_where_a_scenario_reaches_it(station, searches):
    compare(**station(DEPOTS), scenarios="Busy")
    assert searches == {"east": 2, "west": 1}


@pytest.mark.parametrize("start", [None, "Busy"])
def test_each_column_equals_a_run_of_its_own(station, start):
    given = station(DEPOTS)
    engine, spec = given["engine"], given["engine"].load(given["spec"], text=given["text"])
    found = compare_results(engine.run(spec, scenario=start, set=["west.crews=3"]))
    assert [run.scenario for run in found.runs] == [None, "Busy", "Dear"]
    for run in found.runs:
        assert run.to_json() == engine.run(spec, scenario=run.scenario, set=["west.crews=3"]).to_json()


def test_the_examples_scenarios_equal_runs_of_their_own(engine, specs):
    for name in ("capacity.station", "regulation.station"):
        for run in compare(specs / name, engine=engine).runs[1:]:
            assert run.to_json()["results"] == engine.run(specs / name, scenario=run.scenario).to_json()["results"]


def test_a_wrong_scenario_is_named_and_the_others_go_on(station):
    found = compare(**station(DEPOTS + 'scenario "Typo" { east.lod = 1 }; scenario "Over" { load = 500 }'))
    assert [str(error.message).partition(":")[0] for error in found.errors] == ["Scenario «Typo»", "Scenario «Over»"]
    assert numbers(found.results)["east.cost"] == [120, 300, 120, None, None]
    assert found.exit_code == 2


def test_show_names_the_rows(station):
    assert numbers(compare(**station(DEPOTS), show="east.crews").results) == {"east.crews": [1, 1, 1]}
    with pytest.raises(SpecError, match="cost"):
        repr(compare(**station(DEPOTS), show="east.cots"))


def test_cells_and_links_are_shown_as_changes(engine, specs):
    changes = 'scenario "S" { hump.operations[2].duration = 5 min; inbound.through = [entry] }\n  scenario "One'
    text = (specs / "capacity.station").read_text(encoding="utf-8").replace('scenario "One', changes)
    inputs = compare(specs / "capacity.station", text=text, engine=engine, scenarios="S").inputs
    assert numbers(inputs)["hump.operations[2].duration"] == [9.5, 5]
    assert inputs[-1].wordings == ("entry, arrivals, hump", "entry")


def test_command_line(cli, specs):
    spec = specs / "regulation.station"
    assert "Only corner wagons" in cli("compare", spec).stdout
    printed = cli("compare", spec, "--format", "json")
    assert printed.exit_code == 0
    assert [cell["value"] for cell in printed.json()["results"]["diesel.difference"]] == [-170.95, 3651.05]
    rows = list(csv.reader(io.StringIO(cli("compare", spec, "--format", "csv").stdout)))
    assert ["electric.difference", "result", "rub", "56.55", "4060.55"] in rows
    assert cli("compare", spec, "--scenario", "Nope").exit_code == 2
    assert "no scenarios" in cli("compare", specs / "accumulation.station").stdout
