import pytest
from hypothesis import given, strategies as st

from specengine_presorting.cuts import Cut, cuts_by_yard, groups, total_cuts
from specengine_presorting.humping import Humping
from specengine_presorting.yard_tree import Plan, PlanError


def legs(text):
    return [tuple(leg) for leg in text.split()]


PLAN = Plan.from_legs(legs("12 23 24 35 36 47 78"))


def wagons(destinations, plan=PLAN):
    return [plan.ways[yard] for yard in destinations]


def test_the_papers_nine_cuts():
    found = cuts_by_yard(PLAN, wagons("585686"), count_local=True)
    assert {PLAN.names[yard]: len(cuts) for yard, cuts in found.items()} == {"2": 5, "3": 2, "4": 1, "7": 1}
    assert found[("2", "3")] == [Cut("5", 2), Cut("6", 2)]
    assert len(groups(wagons("5588565"))) == 5


def test_local_wagons_split_a_cut_unless_they_are_dropped():
    assert cuts_by_yard(PLAN, wagons("535"), True)[("2", "3")] == [Cut("5", 1), Cut(None, 1), Cut("5", 1)]
    assert cuts_by_yard(PLAN, wagons("535"), False)[("2", "3")] == [Cut("5", 2)]


def cuts_by_striking_columns(rows, count_local):
    """The paper's way: count changes in a column of matrix B, strike it out, and go on with each yard's rows."""
    total = 0
    for yard in {row[0] for row in rows if row} & set("2347"):
        onward = [row[1:] for row in rows if row[:1] == (yard,) and (count_local or row[1:])]
        total += sum(place == 0 or row[:1] != onward[place - 1][:1] for place, row in enumerate(onward))
        total += cuts_by_striking_columns(onward, count_local)
    return total


@given(st.text("2345678", max_size=20), st.booleans())
def test_agrees_with_the_papers_matrix_method_from_either_end(destinations, count_local):
    train = wagons(destinations)
    expected = cuts_by_striking_columns(train, count_local)
    for consist in train, train[::-1]:
        assert total_cuts(cuts_by_yard(PLAN, consist, count_local)) == expected


def test_adjacency_is_signed_and_rows_may_come_in_any_order():
    plan = Plan.from_legs(legs("bc ab bd"))
    assert [plan.names[node] for node in plan.nodes] == list("abcd")
    assert plan.adjacency() == [[0, 1, 0, 0], [-1, 0, 1, 1], [0, -1, 0, 0], [0, -1, 0, 0]]


@pytest.mark.parametrize(
    ("text", "fault", "rows", "yards"),
    [
        ("", "empty", (), ""),
        ("ab bb", "cycle", (1,), "bb"),
        ("ab bc ca", "cycle", (0, 1, 2), "bcab"),
        ("ab de cd dc", "cycle", (2, 3), "dcd"),
        ("ab cd ae", "second-root", (0, 1), "ac"),
        ("ab ac bd cd", "second-parent", (2, 3), "dbc"),
        ("ab bc ab", "repeated-leg", (0, 2), "ab"),
    ],
)
def test_legs_that_are_no_tree(text, fault, rows, yards):
    with pytest.raises(PlanError) as caught:
        Plan.from_legs(legs(text))
    assert (caught.value.fault, caught.value.rows, caught.value.yards) == (fault, rows, tuple(yards))


def test_each_way_to_a_yard_is_its_own_node():
    plan = Plan.from_routes("x", [("p", "abc"), ("q", "ac"), ("r", "xacr")])
    assert [plan.names[node] for node in plan.nodes if node[-1:] == ("c",)] == ["a → c", "a → b → c"]
    assert "b" in plan.ways
    assert "c" not in plan.ways
    found = cuts_by_yard(plan, wagons("qpq", plan), True)
    assert found[("a", "c")] == [Cut("q", 2)]


@pytest.mark.parametrize(
    ("routes", "fault"),
    [([("p", "aba")], "cycle"), ([("p", "ax")], "cycle"), ([("p", "a"), ("p", "b")], "repeated-route")],
)
def test_routes_that_are_no_tree(routes, fault):
    with pytest.raises(PlanError) as caught:
        Plan.from_routes("x", routes)
    assert caught.value.fault == fault


def test_tracks_fill_from_the_stock_and_what_is_left_is_a_train():
    humping = Humping(PLAN, [wagons("515"), wagons("66")], {"2": 2}, stock=wagons("8"))
    formed = [("".join(way[-1] for way in train.wagons), train.sources) for train in humping.outbound([1, 0])]
    assert formed == [("86", (None, 1)), ("65", (1, 0)), ("5", (0,))]
    assert humping.cuts([1, 0]) == 5 + 3 + 2
