"""The one walk of a derivation: from results down to their inputs, meeting each value once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from specengine.maths.conditions import Decided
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
    *results: Value,
    open_tables: bool = True,
    stop_at: Callable[[Value], bool] | None = None,
    with_grounds: bool = False,
) -> Iterator[Value]:
    """Every value behind these, inputs before what uses them. What lies behind a value to `stop_at` is left out.

    `with_grounds`, what plugins' methods looked at counts as an input too.
    """
    opened: set[int] = set()

    def inputs_of(value: Value) -> Sequence[Value]:
        origin = value.origin
        if (stop_at and stop_at(value)) or (type(origin) is Tabulated and not open_tables):
            return ()
        inputs = () if origin.is_step and step_key(value) in opened else origin.inputs
        if origin.is_step:  # A procedure may have thousands of answers, and as many inputs.
            opened.add(step_key(value))
        if value.grounds is None or not with_grounds:
            return inputs
        return [*inputs, *value.grounds.values(opened)]

    return inputs_first(results, inputs_of)


def reasons(value: Value) -> list[Value]:
    """What made a plugin choose this value's formula, as far as that can be told from its grounds.

    These are the tests, but for those of the value itself; and what the method read of its own row or block. What it
    read of other rows, or in shared work, is data far more often than a choice.
    """
    grounds = value.grounds
    if grounds is None or not grounds.is_choice or value.origin.role == "procedure":
        return []
    tests = [test for part in grounds.parts(set(), only_choices=True) for test in part.tests]
    reads = [
        it for it in grounds.reads.values() if it.path and (value.path or "").startswith(it.path.rpartition(".")[0])
    ]
    return [it for it in (*tests, *reads) if not any(side.origin is value.origin for side in _sides(it))]


def compared_in_choosing(value: Value, reasons: Callable[[Value], list[Value]] = reasons) -> list[Value]:
    """The values that its `reasons` show."""
    return [side for reason in reasons(value) for side in _sides(reason)]


def _sides(reason: Value) -> Sequence[Value]:
    return reason.origin.inputs if reason.path is None and type(reason.origin) is Decided else [reason]


def step_key(value: Value) -> int:
    """The same for a value and its named copy, and for all the answers of one procedure."""
    return id(value.origin.step)
