"""Charts are measured as drawn: a shape must stand where its axis says."""

import struct
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings, strategies as st

from specengine import Bar, BarChart, Branch, Curve, LaneChart, Marker, Plot, Span, TreeChart, chart_png, chart_svg
from specengine.maths.locale import Locale

NAME = '<b>#x $y$ & "z"\x01'


def shapes(chart, tag, locale=None):
    return ElementTree.fromstring(chart_svg(chart, locale or Locale())).findall(f"{{*}}{tag}")


def tick(chart, label, anchor="middle"):
    (text,) = (it for it in shapes(chart, "text") if it.text == label and it.get("text-anchor") == anchor)
    return float(text.get("x")), float(text.get("y")) - 13 / 3


def ends(box):
    return float(box.get("x")), float(box.get("x")) + float(box.get("width"))


def curves(chart):
    lines = (it for it in shapes(chart, "polyline") if it.get("stroke-width") in ("1.8", "0.8"))
    return [[tuple(map(float, point.split(","))) for point in it.get("points").split()] for it in lines]


def test_bars_run_from_their_start_to_their_value_and_share_a_labels_row():
    chart = BarChart("t", "x", [Bar("a", 30, limit=40), Bar("b", -10, start=10), Bar("b", 20, start=10)])
    _ground, first, *others = shapes(chart, "rect")
    x = {label: tick(chart, label)[0] for label in ("−10", "0", "10", "20", "30", "40")}
    assert ends(first) == pytest.approx((x["0"], x["30"]), abs=0.2)
    assert [end for box in others for end in ends(box)] == pytest.approx([x["−10"], x["10"], x["10"], x["20"]], abs=0.2)
    assert others[0].get("y") == others[1].get("y") != first.get("y")
    (limit,) = (it for it in shapes(chart, "polyline") if it.get("stroke-width") == "2.5")
    assert float(limit.get("points").split(",")[0]) == pytest.approx(x["40"], abs=0.2)


def test_a_stepped_curve_holds_each_level_until_the_next_point():
    chart = Plot("t", "x", "y", [Curve("c", [(0, 10), (2, 30), (5, 20)], stepped=True)])
    corners = [("0", "10"), ("2", "10"), ("2", "30"), ("5", "30"), ("5", "20")]
    expected = [(tick(chart, x)[0], tick(chart, y, "end")[1]) for x, y in corners]
    assert curves(chart) == [[pytest.approx(point, abs=0.2) for point in expected]]


def test_a_long_curve_is_thinned_and_keeps_its_peak():
    chart = Plot("t", "x", "y", [Curve("c", [(x, 1000 if x == 12345 else x % 7) for x in range(50_000)])])
    (points,) = curves(chart)
    assert len(points) < 2600
    assert min(y for _x, y in points) == pytest.approx(tick(chart, "1000", "end")[1], abs=0.2)


def test_pieces_of_one_curve_share_an_entry_in_the_legend():
    chart = Plot("t", "x", "y", [Curve("c", [(0, 0), (1, 1)]), Curve("c", [(2, 0), (3, 1)])])
    assert [it.text for it in shapes(chart, "text")].count("c") == 1


def test_ticks_have_the_readers_decimal_mark():
    assert "0,2" in [it.text for it in shapes(BarChart("t", "x", [Bar("a", 0.93)]), "text", Locale("ru"))]


def test_a_trees_nodes_do_not_overlap():
    root = Branch("r", [Branch("a", [Branch("c"), Branch("d", [Branch("e")])]), Branch("b")])
    boxes = [
        (it.get("x"), float(it.get("y")), float(it.get("height"))) for it in shapes(TreeChart("t", root), "rect")[1:]
    ]
    assert len(boxes) == 6
    assert not any(
        one != other and one[0] == other[0] and abs(one[1] - other[1]) < one[2] for one in boxes for other in boxes
    )


def every_kind(numbers):
    points = list(zip(numbers, reversed(numbers), strict=True))
    return [
        Plot(NAME, NAME, NAME, [Curve(NAME, points)], [Marker(NAME, *point) for point in points]),
        BarChart(NAME, NAME, [Bar(f"{NAME}{at}", *point) for at, point in enumerate(points)]),
        BarChart(NAME, NAME, [Bar(NAME, *point) for point in points], upright=True, category_label=NAME),
        LaneChart(NAME, NAME, [Span(f"{at}", *point, NAME, NAME) for at, point in enumerate(points)]),
        TreeChart(NAME, Branch(NAME, [Branch(NAME * 9) for _ in numbers])),
    ]


@settings(max_examples=40)
@given(st.lists(st.one_of(st.integers(-5, 5), st.floats(-1e15, 1e15, allow_subnormal=False)), max_size=5))
def test_any_numbers_stay_in_the_picture_and_names_stay_text(numbers):
    for chart in every_kind(numbers):
        assert shapes(chart, "title")[0].text == NAME.replace("\x01", "\ufffd")
        assert all(ends(box)[0] >= 0 and ends(box)[1] <= 640 for box in shapes(chart, "rect")[1:])
        assert all(0 <= x <= 640 and y >= 0 for curve in curves(chart) for x, y in curve)


def test_a_png_is_fit_for_print_and_the_same_every_time():
    for chart in every_kind([1, 2, 3]):
        png = chart_png(chart)
        assert png[1:4] == b"PNG" and struct.unpack(">I", png[16:20])[0] > 1200
        assert png == chart_png(chart)


def test_steps_stand_on_zero_since_their_area_is_read():
    chart = Plot("t", "x", "y", [Curve("c", [(1, 40), (2, 57), (3, 44)], stepped=True)])
    assert tick(chart, "0", "end")[1] > max(y for _x, y in curves(chart)[0])
