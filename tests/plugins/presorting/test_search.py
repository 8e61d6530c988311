from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from specengine_presorting.humping import Humping
from specengine_presorting.search import beam, best_order, bit_sets, bound, exact, lattice
from specengine_presorting.search.effort import Search
from specengine_presorting.search.track_effects import tabulate
from specengine_presorting.yard_tree import Plan
from tests.plugins.presorting.traffic import SHAPES, enumerate_orders, made_up


@st.composite
def humpings(draw, fewest=0):
    """Small yards with everything in them: local wagons, stock, per-leg sizes, empty trains and a delay limit."""
    yards = draw(st.integers(2, 9))
    plan = Plan.from_legs(
        [(str(draw(st.integers(max(0, yard - 3), yard - 1))), str(yard)) for yard in range(1, yards + 1)]
    )
    wagons = st.lists(st.sampled_from(plan.nodes[::-1]), max_size=8)
    count = draw(st.sampled_from([5, 4, 3, 2, 1, 0][: 6 - fewest]))
    return Humping(
        plan,
        trains=[draw(wagons) for _ in range(count)],
        sizes={leg: draw(st.sampled_from([5, 3, 8, 2, 1, 10**30])) for leg in plan.first_legs},
        stock=draw(wagons),
        max_delay=draw(st.none() | st.integers(0, 3)),
        count_local=draw(st.booleans()),
    )


def started(humping):
    return Search(10**12, humping.arrival_order, humping.cuts(humping.arrival_order))


@settings(max_examples=300)
@given(humpings())
def test_finds_the_first_optimal_order_of_full_enumeration(humping):
    answer = best_order(humping)
    assert (answer.cuts, answer.order) == enumerate_orders(humping)
    assert answer.optimal


@settings(max_examples=150)
@given(humpings())
def test_without_effort_the_answer_is_still_allowed_and_brackets_the_optimum(humping):
    answer = best_order(humping, effort=0)
    assert sorted(answer.order) == list(humping.arrival_order)
    assert humping.allows(answer.order)
    assert answer.lower_bound <= enumerate_orders(humping)[0] <= answer.cuts <= humping.cuts(humping.arrival_order)


@pytest.mark.parametrize("shape", SHAPES)
def test_full_length_trains_agree_with_enumeration(shape):
    humping = made_up(5, seed=1, **SHAPES[shape])
    answer = best_order(humping)
    assert (answer.cuts, answer.order) == enumerate_orders(humping)


@pytest.mark.parametrize("shape", SHAPES)
def test_pruning_loses_nothing_against_a_search_that_does_not_prune(shape, monkeypatch):
    humping = made_up(8, seed=2, **SHAPES[shape])
    pruned = best_order(humping)
    monkeypatch.setattr(exact, "_undominated", lambda node, cuts, mask: np.arange(len(node)))
    monkeypatch.setattr(lattice, "_merge", lambda effects, *_: (np.full_like(effects.cuts, -(10**6)), effects.keep))
    assert best_order(humping) == pruned


@pytest.mark.parametrize("shape", SHAPES)
def test_narrow_sweeps_and_the_programme_bracket_the_proved_optimum(shape):
    humping = made_up(10, seed=3, **SHAPES[shape])
    optimum, tables, search = best_order(humping), tabulate(humping), started(humping)
    layers = lattice.build(tables)
    proof = exact.Proof(tables, layers, lattice.outlooks(tables, layers, search), search)
    for width in 1, 3, 20:
        finished = proof.sweep(width)
        assert search.lower_bound <= optimum.cuts <= search.cuts == humping.cuts(search.order)
        assert not finished or search.order == optimum.order
    assert 0 < bound.lower_bound(tables) <= optimum.cuts


@pytest.mark.parametrize("shape", ["typical", "one leg", "100 destinations"])
def test_the_answer_does_not_depend_on_chunks_or_the_first_width(shape, monkeypatch):
    humping = made_up(8, seed=4, **SHAPES[shape])
    expected = best_order(humping)
    monkeypatch.setattr(bit_sets, "CHUNK", 5)
    monkeypatch.setattr(exact, "FIRST_WIDTH", 1)
    assert best_order(humping) == expected


@pytest.mark.parametrize("shape", SHAPES)
def test_twelve_trains_are_proved_with_a_fiftieth_of_the_effort(shape):
    assert best_order(made_up(12, seed=5, **SHAPES[shape]), Fraction(1, 50)).optimal


def test_the_beam_comes_close_to_the_optimum():
    humping = made_up(14, seed=6)
    search = started(humping)
    beam.sweep(tabulate(humping), 2000, search)
    assert search.cuts == humping.cuts(search.order) <= best_order(humping).cuts + 2


@pytest.mark.parametrize(("trains", "max_delay"), [(30, None), (30, 10), (70, 2), (200, None)])
def test_many_trains_get_a_better_order_that_is_not_called_optimal(trains, max_delay):
    humping = made_up(trains, seed=7, max_delay=max_delay)
    answer = best_order(humping, Fraction(1, 100))
    assert humping.allows(answer.order)
    assert sorted(answer.order) == list(range(trains))
    assert 0 < answer.lower_bound < answer.cuts < humping.cuts(humping.arrival_order)
    assert not answer.optimal


def test_a_tight_delay_limit_lets_fifty_trains_be_proved():
    assert best_order(made_up(50, seed=8, max_delay=2)).optimal


def test_progress_is_reported_and_does_not_change_the_answer():
    humping, seen = made_up(25, seed=9), []
    assert best_order(humping, Fraction(1, 20), seen.append) == best_order(humping, Fraction(1, 20))
    shares = [progress.spent for progress in seen]
    assert len(shares) > 2
    assert shares == sorted(shares)
    assert shares[-1] <= 1


@given(st.lists(st.integers(0, 2**64 - 1), min_size=1))
def test_counting_bits_without_numpy_2(words):
    assert bit_sets.count_by_halving(np.array(words, dtype=np.uint64)).tolist() == [word.bit_count() for word in words]
