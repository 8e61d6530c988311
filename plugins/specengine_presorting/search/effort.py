"""Tracks a search for a humping order: the work that it may still do, its best order and its lower bound."""

from collections.abc import Callable, Sequence

import attrs

DEFAULT_WORK = 8_000_000_000
"""Work is counted from the sizes of arrays, never read from a clock. A unit is about a nanosecond."""


@attrs.frozen
class Progress:
    spent: float  # share of the effort; a proof usually ends long before it reaches 1
    cuts: int
    lower_bound: int


@attrs.define
class Search:
    work: int
    order: tuple[int, ...]
    cuts: int
    on_progress: Callable[[Progress], None] | None = None
    lower_bound: int = 0
    spent: int = 0

    @property
    def left(self) -> int:
        return self.work - self.spent

    @property
    def proved(self) -> bool:
        return self.lower_bound >= self.cuts

    def spend(self, work: int) -> None:
        before, self.spent = self.spent, self.spent + work
        if self.on_progress and before >> 26 != self.spent >> 26:
            self.on_progress(Progress(min(1.0, self.spent / max(self.work, 1)), self.cuts, self.lower_bound))

    def offer(self, order: Sequence[int], cuts: int) -> None:
        """Of equal orders, keep the one that first puts an earlier arrival ahead."""
        self.cuts, self.order = min((self.cuts, self.order), (cuts, tuple(order)))

    def raise_bound(self, bound: int) -> None:
        self.lower_bound = max(self.lower_bound, bound)
