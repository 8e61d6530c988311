"""The one walk of a derivation: from results down to their inputs, meeting each value once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from specengine.maths.origins import Tabulated
from specengine.maths.values import Value

Node = TypeVar("Node")


def inputs_first(
    roots: Iterable[Node], inputs_of: Callable[[Node], Iterable[Node]], key: Callable[[Node], Hashable] = id
) -> Iterator[Node]:
    """All that the roots lead to, once for each `key`, and each after its inputs.

    It keeps its own stack, since a chain of references may be longer than Python's.
    """
    seen: set[Hashable] = set()
    waiting: list[Node] = []
    pending = [iter(roots)]
    while pending:
        for node in pending[-1]:
            if (identity := key(node)) in seen:
                continue
            seen.add(identity)
            if inputs := inputs_of(node):
                waiting.append(node)
                pending.append(iter(inputs))
                break
            yield node
        else:
            pending.pop()
            if waiting:
                yield waiting.pop()


def derivation(
    *results: Value, open_tables: bool = True, stop_at: Callable[[Value], bool] | None = None
) -> Iterator[Value]:
    """Every value behind these, inputs before what uses them. What lies behind a value to `stop_at` is left out."""
    opened: set[int] = set()

    def inputs_of(value: Value) -> Sequence[Value]:
        origin = value.origin
        if (stop_at and stop_at(value)) or (type(origin) is Tabulated and not open_tables):
            return ()
        if origin.is_step:  # A procedure may have thousands of answers, and as many inputs.
            if step_key(value) in opened:
                return ()
            opened.add(step_key(value))
        return origin.inputs

    return inputs_first(results, inputs_of)


def step_key(value: Value) -> int:
    """The same for a value and its named copy, and for all the answers of one procedure."""
    return id(value.origin.step)
