"""Records what a plugin's method looks at while it runs, since a Python `if` leaves no trace in a formula."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

Seen = TypeVar("Seen")
Outcome = TypeVar("Outcome")

_ACTING_FOR_PLUGINS = ("specengine.plugin.blocks", "specengine.plugin.core_blocks")


class Grounds(Generic[Seen]):
    """While the `tests` hold and the `reads` stay as they are, the method works its result out in the same way."""

    __slots__ = ("inherited", "is_choice", "is_watching", "reads", "tests")

    def __init__(self, is_choice: bool = True) -> None:
        self.tests: list[Seen] = []
        """The comparisons that it made, each as a value that says yes: `x < 5` that failed is `x >= 5`."""
        self.reads: dict[int, Seen] = {}
        """The values whose number, text or flag it took out, by their identity."""
        self.inherited: dict[Grounds[Seen], None] = {}
        """Those of the shared work and the tables that it used."""
        self.is_choice = is_choice
        """Whether they chose a formula. If not, they checked inputs, picked rows or fed a procedure."""
        self.is_watching = False
        """Whether a plugin's Python is running. Until it is, nobody need ask who is reading a value."""

    def __bool__(self) -> bool:
        return bool(self.tests or self.reads or self.inherited)

    def parts(self, seen: set[int], only_choices: bool = False) -> Iterator[Grounds[Seen]]:
        """These and all that they inherit, but for those `seen` before."""
        if id(self) not in seen and (self.is_choice or not only_choices):
            seen.add(id(self))
            for earlier in self.inherited:
                yield from earlier.parts(seen, only_choices)
            yield self

    def values(self, seen: set[int]) -> list[Seen]:
        return [value for part in self.parts(seen) for value in (*part.tests, *part.reads.values())]


recording: ContextVar[Grounds[Any] | None] = ContextVar("recording", default=None)
"""The grounds of the field or result that is being worked out."""


def is_asked_by_a_plugin(depth: int = 2) -> bool:
    """Whether the caller's own caller is a plugin. What the core looks at chooses no formula."""
    module = sys._getframe(depth).f_globals.get("__name__") or ""
    return not module.startswith("specengine.") or module in _ACTING_FOR_PLUGINS


def inherit(earlier: Grounds[Any]) -> None:
    if earlier and (grounds := recording.get()) is not None:
        grounds.inherited[earlier] = None


def remembered(memory: dict[Any, Any], key: object, work: Callable[[], Outcome]) -> Outcome:
    """Do some work once. Each method that uses its outcome inherits what the work looked at."""
    if key not in memory:
        grounds: Grounds[Any] = Grounds(is_choice=False)
        grounds.is_watching, outer = True, recording.set(grounds)
        try:
            memory[key] = work(), grounds
        finally:
            recording.reset(outer)
    inherit(memory[key][1])
    outcome: Outcome = memory[key][0]
    return outcome
