from fractions import Fraction
from itertools import groupby, permutations

import pytest
from hypothesis import given, settings, strategies as st

from tests.plugins.presorting.traffic import made_up

LEGS = "12 23 24 35 36 47 78 19 9A 9B 1C"
PARENT = {end: start for start, end in LEGS.split()}


def table(columns, rows):
    return "table {\n" + "".join(f"| {' | '.join(map(str, row))} |\n" for row in [columns.split(), *rows]) + "}"


def plan(legs=LEGS):
    return f"formation_plan net {{ legs = {table('from to', legs.split())} }}\n"


def routes(*rows):
    return f"formation_plan net {{ routes = {table('destination via', rows)} }}\n"


def train(name, destinations, more=""):
    return f"train {name} {{ destinations = [{', '.join(destinations)}]; {more} }}\n"


def counting(destinations, more=""):
    return train("t", destinations) + f"cut_count c {{ plan = net; train = t; {more} }}\n"


def ordering(more="", trains="a, b, c", size="train_size = 4"):
    consists = train("a", "585") + train("b", "868") + train("c", "556")
    return consists + f"hump_order h {{ plan = net; trains = [{trains}]; {size}; {more} }}\n"


def value(results, path):
    return results[path].magnitude


def way(yard):
    return way(PARENT[yard]) + yard if yard in PARENT else ""


def cuts_from_the_definition(wagons, sizes, count_local):
    """Written apart from the plugin, on strings."""
    cuts = 0
    for leg, size in sizes.items():
        track = [way(wagon) for wagon in wagons if way(wagon).startswith(leg)]
        for start in range(0, len(track), size):
            for yard in set(PARENT.values()):
                labels = [each.partition(yard)[2][:1] for each in track[start : start + size] if yard in each]
                cuts += len(list(groupby(label for label in labels if label or count_local)))
    return cuts


consists = st.text("563847A9B2C1", min_size=1, max_size=7)
ends = st.sampled_from(["first", "last"])


@settings(max_examples=120)
@given(
    waiting=st.integers(2, 5).flatmap(
        lambda count: st.lists(st.tuples(consists, ends), min_size=count, max_size=count)
    ),
    stock=st.none() | st.tuples(consists, ends),
    size=st.integers(1, 9),
    own_sizes=st.dictionaries(st.sampled_from("29C"), st.integers(1, 6)),
    count_local=st.booleans(),
    max_delay=st.none() | st.integers(0, 2),
)
def test_a_spec_gets_the_optimum_of_full_enumeration(run, waiting, stock, size, own_sizes, count_local, max_delay):
    def humped(wagons, end):
        return wagons if end == "first" else wagons[::-1]

    def cuts(order):
        wagons = (humped(*stock) if stock else "") + "".join(humped(*waiting[each]) for each in order)
        return cuts_from_the_definition(wagons, dict.fromkeys("29C", size) | own_sizes, count_local)

    arrival = range(len(waiting))
    allowed = [o for o in permutations(arrival) if max_delay is None or all(o.index(t) <= t + max_delay for t in o)]
    best = min(allowed, key=cuts)
    spec = plan() + "".join(train(f"T{n}", wagons, f"first_off = {end}") for n, (wagons, end) in enumerate(waiting))
    fields = [f"trains = [{', '.join(f'T{n}' for n in arrival)}]", f"train_size = {size}"]
    fields.append(f"count_local = {'yes' if count_local else 'no'}")
    if stock:
        spec += train("left", stock[0], f"first_off = {stock[1]}")
        fields.append("stock = left")
    fields += [f"sizes = {table('leg train_size', own_sizes.items())}"] if own_sizes else []
    fields += [f"max_delay = {max_delay}"] if max_delay is not None else []
    results = run(spec + f"hump_order h {{ plan = net; {'; '.join(fields)} }}")
    assert value(results, "h.order") == tuple(f"T{n}" for n in best)
    assert value(results, "h.cuts") == value(results, "h.lower_bound") == cuts(best)
    assert value(results, "h.arrival_order_cuts") == cuts(arrival)
    assert value(results, "h.saving") == cuts(arrival) - cuts(best)
    assert value(results, "h.status") == "optimal"


@pytest.mark.parametrize("spec", ["presorting.station", "eight-trains/eight-trains.station"])
def test_the_examples_hold(cli, specs, spec):
    outcome = cli("run", specs / spec, "--format", "json")
    assert outcome.exit_code == 0
    assert {check["status"] for check in outcome.json()["checks"]} == {"pass"}


def test_the_papers_train_and_its_statistics(run):
    results = run(plan() + counting("5586568"))
    assert value(results, "c.cuts_by_level") == (4, 5, 1)
    assert value(results, "c.cuts_by_yard") == (("2", 4), ("3", 4), ("4", 1), ("7", 1))
    assert value(results, "c.matrix")[:3] == (("2", "3", "5", 0), ("2", "4", "7", "8"), ("2", "3", "6", 0))
    assert value(results, "c.cut_lengths") == ((1, 5), (2, 4), (3, 1))
    assert value(results, "c.sortings") == ((2, 5), (3, 2))
    assert value(results, "c.mean_cut") == Fraction(16, 10)
    assert value(results, "c.mean_group") == Fraction(16, 6)


def test_the_plans_matrix_and_levels(run):
    results = run(plan("ab bc bd"))
    assert value(results, "net.yards") == tuple("abcd")
    assert value(results, "net.levels") == (0, 1, 2, 2)
    assert value(results, "net.adjacency") == ((0, 1, 0, 0), (-1, 0, 1, 1), (0, -1, 0, 0), (0, -1, 0, 0))


def test_a_train_that_is_never_humped_again_makes_no_cuts(run):
    results = run(plan() + counting("CC") + "hump_order h { plan = net; trains = [t]; train_size = 5 }")
    assert results.ok
    assert (value(results, "c.cuts"), value(results, "c.cuts_by_level"), value(results, "h.cuts")) == (0, (), 0)


def test_each_way_to_a_yard_is_counted_apart(run):
    results = run(routes(("p", "a b c"), ("q", "a c"), ("r", "a c"), ("z", "")) + counting("qpr"))
    assert value(results, "c.cuts_by_yard") == (("a", 3), ("b", 1), ("a → c", 2), ("a → b → c", 1))
    assert value(results, "net.yards")[:3] == ("Test", "a", "z")


def test_russian_and_ukrainian_headings(run):
    for legs, sizes in ("Откуда Куда", "Назначение Вагонов"), ("Звідки Куди", "Призначення Вагонів"):
        spec = f"formation_plan net {{ legs = {table(legs, LEGS.split()[:7])} }}\n"
        results = run(spec + ordering(size=f"sizes = {table(sizes, [(2, 4)])}"))
        assert value(results, "h.cuts") == value(run(plan() + ordering()), "h.cuts")


def test_a_stated_order_is_counted_and_not_called_optimal(run):
    results = run(plan() + ordering("order = [b, c, a]"))
    assert value(results, "h.cuts") == cuts_from_the_definition("868556585", {"2": 4}, True)
    assert value(results, "h.cuts") > value(results, "h.lower_bound")
    assert value(results, "h.status") == "feasible"


def test_trains_with_one_name_go_by_their_paths(run):
    systems = "".join(f"system {name} {{ {train('t', '56')} }}\n" for name in ("odd", "even"))
    results = run(plan() + systems + "hump_order h { plan = net; trains = [odd.t, even.t]; train_size = 4 }")
    assert value(results, "h.order") == ("odd.t", "even.t")


def test_an_unproved_order_says_so(run):
    humping = made_up(22, seed=1)
    legs = [(node[-2] if node[1:] else "X", node[-1]) for node in humping.plan.nodes[1:]]
    spec = f"formation_plan net {{ legs = {table('from to', legs)} }}\n"
    spec += "".join(train(f"T{n}", [way[-1] for way in wagons]) for n, wagons in enumerate(humping.trains))
    names = ", ".join(f"T{n}" for n in range(22))
    results = run(spec + f"hump_order h {{ plan = net; trains = [{names}]; train_size = 57; effort = 0.01 }}")
    assert value(results, "h.status") == "feasible"
    assert value(results, "h.lower_bound") < value(results, "h.cuts") < value(results, "h.arrival_order_cuts")
    assert "not-proved" in [note.code for note in results.diagnostics]


@pytest.mark.parametrize(
    ("spec", "code", "named"),
    [
        (plan("ab bc ca"), "cycle", "b → c → a → b"),
        (plan("ab cd"), "second-root", "a, c"),
        (plan("ab ac bd cd"), "second-parent", "Yard d"),
        (plan("ab ab"), "repeated-leg", "a → b"),
        (routes(("p", "a"), ("p", "b")), "repeated-route", "Destination p"),
        (routes(("p", "a b a")), "cycle", "a → b → a"),
        (routes(("p", " ".join(f"y{n}" for n in range(60)))), "too-deep", "50"),
        ("formation_plan net { }", "plan-form", "`legs` or `routes`"),
        (plan("ab bc ca") + ordering(), "cycle", "cycle"),
        (plan() + counting("5Z"), "unknown-destination", "for Z"),
        (plan("12 25 28") + ordering(), "unknown-destination", "for 6"),
        (routes(("p", "a b c"), ("q", "a c")) + counting("c"), "ambiguous-destination", "for c"),
        (plan() + counting("5A"), "mixed-legs", "A is reached through 9"),
        (plan() + counting("15"), "mixed-legs", "this station"),
        (plan() + ordering(trains="a, b, a"), "duplicate", "Train a"),
        (plan() + ordering("stock = b"), "duplicate", "Train b"),
        (plan() + ordering(trains=""), "limit", "from 1"),
        (plan() + ordering(f"sizes = {table('leg train_size', [(3, 5)])}"), "unknown-leg", "for 3"),
        (plan() + ordering("order = [a, b]"), "wrong-order", "each waiting train"),
        (plan() + ordering("order = [b, c, a]; max_delay = 1"), "wrong-order", "max_delay"),
        (
            plan() + f"train long {{ wagons = {table('destination count', [(5, 301)])} }}\n" + ordering(trains="long"),
            "limit",
            "300",
        ),
    ],
)
def test_wrong_input_is_one_error_that_names_its_cause(run, spec, code, named):
    (error,) = [problem for problem in run(spec).diagnostics if problem.severity == "error"]
    assert error.code == code
    assert named in str(error.message)
    assert error.place
    assert error.hint


def test_a_plan_rooted_before_this_station_is_warned_about(run):
    results = run(f"formation_plan net {{ legs = {table('from to', [('a', 'Test'), ('Test', 'b')])} }}")
    assert "plan-root" in [warning.code for warning in results.diagnostics]


def test_the_explanation_can_be_checked_by_hand(cli, specs):
    text = " ".join(cli("explain", specs / "presorting.station", "free.saving").stdout.split())
    assert "[T1, T2, T4, T5, T3]" in text
    assert "2 #2 T4 8, 5×3, 6 2 #2 T5 6, 3, 5, 6, 8" in text
    assert "2 #2 2 3 5 5×3, 6×2, local, 5, 6" in text
    assert "11 + 10 + 6" in text
    assert "30 - 27" in text
