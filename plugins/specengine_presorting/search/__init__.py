"""The search for the humping order with the fewest cuts. Importing this package loads numpy."""

from collections.abc import Callable
from fractions import Fraction

import attrs

from specengine_presorting.humping import Humping
from specengine_presorting.search import beam
from specengine_presorting.search.bound import lower_bound
from specengine_presorting.search.effort import DEFAULT_WORK, Progress, Search
from specengine_presorting.search.exact import prove
from specengine_presorting.search.lattice import lattice_work
from specengine_presorting.search.track_effects import Tables, tabulate

__all__ = ["Answer", "Progress", "best_order"]

LATTICE_SHARE = Fraction(4, 5)  # of the effort; the rest is for the sweeps through it
FIRST_WIDTH = 200


@attrs.frozen
class Answer:
    """`order` lists indices of waiting trains. No allowed order makes fewer cuts than `lower_bound`."""

    order: tuple[int, ...]
    cuts: int
    lower_bound: int

    @property
    def optimal(self) -> bool:
        return self.cuts == self.lower_bound


def best_order(
    humping: Humping, effort: Fraction | int = 1, on_progress: Callable[[Progress], None] | None = None
) -> Answer:
    """The best order found within `effort` times the default work; never worse than the arrival order."""
    search = Search(int(DEFAULT_WORK * effort), humping.arrival_order, humping.cuts(humping.arrival_order), on_progress)
    if len(humping.trains) < 2 or humping.max_delay == 0 or not (tables := tabulate(humping)).tracks:
        return Answer(search.order, search.cuts, search.cuts)
    work = lattice_work(tables)
    if work is not None and work <= search.work * LATTICE_SHARE:
        prove(tables, search)
    else:
        _approximate(tables, search)
    if humping.cuts(search.order) != search.cuts or search.lower_bound > search.cuts:
        raise AssertionError("The search for a humping order disagrees with the definition of cuts")
    return Answer(search.order, search.cuts, search.lower_bound)


def _approximate(tables: Tables, search: Search) -> None:
    def affordable() -> int:
        return min(search.left // beam.work_per_width(tables), beam.widest(tables))

    width = max(1, min(FIRST_WIDTH, affordable()))
    beam.sweep(tables, width, search)
    search.raise_bound(lower_bound(tables))
    # A wider beam is usually better, but not always: the narrower ones cost little, and sometimes win.
    for share in 30, 6, 1:
        if not search.proved and affordable() // share > width:
            width = affordable() // share
            beam.sweep(tables, width, search)
