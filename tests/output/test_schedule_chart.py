"""A schedule chart as a picture: on its sheets, and live in a browser."""

import re
import shutil
from itertools import combinations
from xml.etree import ElementTree

import pytest

from specengine import Lane, Level, Mark, ScheduleChart, Sign, chart_png, chart_svg, render_report
from specengine.document.page_layouts import PAGE_LAYOUTS
from specengine.maths.locale import ENGLISH
from specengine.output.charts import sheets
from specengine.output.charts.canvas import text_width

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
MILLIMETRES_A_POINT = 25.4 / 72


@pytest.fixture(scope="module")
def large(engine, specs):
    return engine.run(specs / "large-yard" / "large-yard.station")


def texts(svg):
    return [it for it in ElementTree.fromstring(svg).iterfind(".//{*}text") if "transform" not in it.attrib]


def extent(text):
    width = text_width(text.text, float(text.get("font-size")))
    left = float(text.get("x")) - width / 2 * (text.get("text-anchor") == "middle")
    return left, left + width, float(text.get("y"))


def test_eighty_trains_are_legible_on_landscape_sheets(large):
    (chart,) = (it for block in large.blocks for it in block.charts() if isinstance(it, ScheduleChart))
    room = PAGE_LAYOUTS["plain"].turned.room_for_a_sheet
    drawn = [drawing for drawing, _caption in sheets(chart, "Figure", ENGLISH, room)]
    assert len(drawn) == 6
    written = [text.text for drawing in drawn for text in texts(drawing.svg)]
    trains = [large[f"day.arrivals[{row}].train"].text for row in range(1, 81)]
    assert len(trains) == 80 and all(written.count(train) >= 4 for train in trains)
    for drawing in drawn:
        width, height = drawing.filling(room)
        assert width <= 267 and height <= 165
        smallest = min(float(text.get("font-size")) for text in texts(drawing.svg))
        assert smallest * width / drawing.width / MILLIMETRES_A_POINT > 5.4
        for first, second in combinations(map(extent, texts(drawing.svg)), 2):
            assert abs(first[2] - second[2]) > 6.5 or first[1] <= second[0] + 0.2 or second[1] <= first[0] + 0.2


def test_names_stay_text_and_an_empty_chart_is_drawn():
    name = '<b a="1">&'
    lane = Lane(name, name, [Mark(Sign(name, "box"), 0, 600, name, name)], [Level(0, 0, name)])
    assert name in [text.text for text in texts(chart_svg(ScheduleChart(name, 0, 1440, [lane], name)))]
    assert chart_png(ScheduleChart("Nothing", 0, 0, [])).startswith(b"\x89PNG")


@pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on PATH")
def test_it_zooms_and_a_click_lights_up_a_way(engine, specs, tmp_path):
    sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    file = tmp_path / "day.html"
    file.write_bytes(render_report(engine.run(specs / "yard-day.station"), ".html"))
    with sync_api.sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page(offline=True)
        page.goto(file.as_uri())
        picture = page.locator(".frame svg")
        before = picture.bounding_box()["width"]
        page.click("button[value=in]")
        assert picture.bounding_box()["width"] > before * 1.2
        page.locator(".frame text", has_text="2002").first.click()
        lit = set(page.locator(".lit text").all_text_contents())
        # Its 10 wagons complete the first train for A, and its 40 the first for B and begin the second.
        assert {name for name in lit if re.fullmatch(r"\d{4}|./\d", name)} == {"2002", "A/1", "B/1", "B/2"}
