"""Sets of bits in numpy arrays, for the humping-order searches. The first axis holds a set's 64-bit words."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Masks = NDArray[np.uint64]
Costs = NDArray[np.int32]
Indices = NDArray[np.intp]
Step = tuple[NDArray[np.int32], NDArray[np.int32]]  # each state's parent, and the train that it adds

CHUNK = 1 << 16  # rows handled at once: the temporaries stay in the processor's cache


def to_words(sets: Sequence[int], words: int) -> Masks:
    packed = b"".join(bits.to_bytes(8 * words, "little") for bits in sets)
    return np.frombuffer(packed, dtype="<u8").reshape(len(sets), words).T.astype(np.uint64, order="C")


def count_by_halving(words: Masks) -> NDArray[np.uint8]:
    """`numpy.bitwise_count` for numpy 1."""
    words = words - ((words >> np.uint64(1)) & np.uint64(0x5555555555555555))
    words = (words & np.uint64(0x3333333333333333)) + ((words >> np.uint64(2)) & np.uint64(0x3333333333333333))
    words = (words + (words >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return np.array((words * np.uint64(0x0101010101010101)) >> np.uint64(56), dtype=np.uint8)


count_in_word = getattr(np, "bitwise_count", count_by_halving)


def count(masks: Masks) -> Costs:
    total: Costs = count_in_word(masks[0]).astype(np.int32)
    for word in masks[1:]:
        total += count_in_word(word)
    return total


def without_lowest(masks: Masks, how_many: int) -> Masks:
    masks = masks.copy()
    for _ in range(how_many):
        pending = np.ones(masks.shape[1], dtype=np.bool_)
        for word in masks:
            here = pending & (word != 0)
            word &= word - here
            pending &= ~here
    return masks


def fingerprint(keys: NDArray[np.integer[Any]], masks: Masks) -> Masks:
    """A hash of each key with its mask."""
    mixed = keys.astype(np.uint64)
    for word in masks:
        mixed *= np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(29)
        mixed += word
    return mixed


def run_starts(keys: NDArray[np.generic]) -> Indices:
    """Where each run of equal keys begins."""
    changes = np.ones(len(keys), dtype=np.bool_)
    changes[1:] = keys[1:] != keys[:-1]
    return np.flatnonzero(changes)


def spread(starts: Indices, lengths: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Every pair (i, j) with j in `range(starts[i], starts[i] + lengths[i])`, in chunks that never split an i."""
    ends = np.cumsum(lengths)
    edges = [*run_starts(ends // CHUNK).tolist(), len(ends)]
    for low, high in pairwise(edges):
        owners = np.repeat(np.arange(low, high), lengths[low:high])
        shift = starts[low:high] - (ends[low:high] - lengths[low:high])
        yield owners, np.repeat(shift, lengths[low:high]) + np.arange(ends[low] - lengths[low], ends[high - 1])


def cheapest(scores: NDArray[np.signedinteger[Any]], how_many: int) -> Indices:
    """The places of the lowest scores, in ascending order of place; the earlier wins a tie."""
    if len(scores) <= how_many:
        return np.arange(len(scores))
    limit = np.partition(scores, how_many - 1)[how_many - 1]
    chosen = scores < limit
    chosen[np.flatnonzero(scores == limit)[: how_many - int(chosen.sum())]] = True
    return np.flatnonzero(chosen)


def trace_back(history: Sequence[Step], state: int) -> list[int]:
    """The order that led to a state of the last step."""
    order = []
    for parent, train in reversed(history):
        order.append(int(train[state]))
        state = int(parent[state])
    return order[::-1]
