"""Assigns destinations to sections by local search, in whole numbers, when there are too many to do it exactly."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from random import Random

from attrs import frozen

TRIALS = 150_000


@frozen
class Walk:
    prices: Sequence[Mapping[int, int]]
    """By berth, the price of each destination that fits it."""
    columns: Sequence[int]
    gaps: Sequence[int]
    links: Sequence[Mapping[int, int]]
    """By destination, how often each other one comes just before or after it. The lead is destination `size`."""

    @classmethod
    def through(
        cls,
        stops: Sequence[int],
        size: int,
        prices: Sequence[Mapping[int, int]],
        columns: Sequence[int],
        gaps: Sequence[int],
    ) -> "Walk":
        links: list[Counter[int]] = [Counter() for _ in range(size + 1)]
        for a, b in pairwise([size, *stops, size]):
            if a != b:
                links[a][b] += 1
                links[b][a] += 1
        return cls(prices, columns, gaps, links[:size])

    @property
    def size(self) -> int:
        return len(self.links)


def improve(walk: Walk, start: Sequence[int]) -> list[int]:
    """Threshold accepting: try a fixed series of moves and swaps, putting up with ever smaller losses."""
    starts = [0, *accumulate(walk.gaps)]
    choice, best = list(start), list(start)
    holder = {berth: group for group, berth in enumerate(choice)}
    place = [*(starts[walk.columns[berth]] for berth in choice), 0]

    def move(group: int, berth: int) -> int:
        old, new = place[group], starts[walk.columns[berth]]
        loss = walk.prices[berth][group] - walk.prices[choice[group]][group]
        for other, times in walk.links[group].items() if new != old else ():
            loss += times * (abs(new - place[other]) - abs(old - place[other]))
        choice[group], place[group] = berth, new
        return loss

    dice = Random(0)
    tolerance = max(2 * max(walk.gaps, default=0), max(walk.prices[b][g] for g, b in enumerate(choice)) // 4)
    behind_best = 0
    for trial in range(TRIALS, 0, -1):
        group, berth = int(dice.random() * walk.size), int(dice.random() * len(walk.prices))
        home, other = choice[group], holder.get(berth)
        if group not in walk.prices[berth] or (other is not None and other not in walk.prices[home]):
            continue
        loss = move(group, berth) + (0 if other is None else move(other, home))
        if loss > tolerance * trial / TRIALS * dice.random():
            move(group, home)
            if other is not None:
                move(other, berth)
            continue
        del holder[home]
        holder.update({berth: group} if other is None else {berth: group, home: other})
        behind_best += loss
        if behind_best < 0:
            best, behind_best = list(choice), 0
    return best
