"""Tables with one cell for every subset of the destinations; bit d of a cell's index says that d is in it."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.int32]

# Callers keep real entries within half of this, so that adding one to it cannot overflow.
UNREACHED = 2**30


def subset_sums(values: Sequence[int]) -> Table:
    sums = np.zeros(1, dtype=np.int32)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


def only_empty_set(members: int) -> Table:
    table = np.full(1 << members, UNREACHED, dtype=np.int32)
    table[0] = 0
    return table


def add_one(table: Table, prices: Mapping[int, int]) -> Table:
    """The cheapest way to reach each subset from `table` by adding exactly one member, at its price."""
    grown = np.full_like(table, UNREACHED)
    for member, price in prices.items():
        without = table.reshape(-1, 2, 1 << member)[:, 0]
        within = grown.reshape(-1, 2, 1 << member)[:, 1]
        # numpy is slow over very short rows, so the lowest members go down the columns.
        for source, target in zip(without.T, within.T, strict=True) if member < 3 else [(without, within)]:
            np.minimum(target, source + price, out=target)
    return grown
