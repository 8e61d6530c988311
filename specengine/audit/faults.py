"""The two ways in which a record fails: it is wrong, or it cannot be read at all."""

from __future__ import annotations

import json
from typing import NamedTuple

from specengine.base.diagnostics import SpecError
from specengine.base.messages import Message, Text, _

_LONGEST_EXCERPT = 80
DEEPEST = 120
"""Brackets within brackets. A spec's own nesting may double, as conversions are written in."""


class WrongError(Exception):
    """The record says something that does not follow from the rest of it."""

    def __init__(self, problem: Message) -> None:
        super().__init__()
        self.problem = problem


def unreadable(problem: Text) -> SpecError:
    message = _("This is not a record that can be read: {problem}", problem=problem)
    return SpecError("bad-record", message, hint=_("Make it again with `specengine record`"))


def beyond_limit(problem: Text) -> SpecError:
    message = _("The record is beyond a limit: {problem}", problem=problem)
    return SpecError("limit", message, hint=_("Make it again with `specengine record`"))


def excerpt(thing: object) -> str:
    """Something out of a record, fit to quote: short, on one line, and unable to steer a terminal."""
    text = thing if isinstance(thing, str) else json.dumps(thing, ensure_ascii=False, default=str)
    short = text if len(text) <= _LONGEST_EXCERPT else f"{text[: _LONGEST_EXCERPT - 1]}…"
    return "".join(letter if letter.isprintable() else " " for letter in short)


def require_equal(key: str, stated: object, due: object) -> None:
    if not alike(stated, due):
        raise WrongError(
            _("`{key}` is {stated}, and should be {due}", key=key, stated=_quoted(stated), due=_quoted(due))
        )


def alike(first: object, second: object) -> bool:
    """Equality in which true is not 1."""
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(alike, first, second))
    return first == second and isinstance(first, bool) == isinstance(second, bool)


def _quoted(thing: object) -> str:
    return excerpt(thing) or '""'


class Fault(NamedTuple):
    """The first thing that is wrong in a record. `id` and `path` are set where it is an input, a step or a result."""

    where: Message
    problem: Message
    id: str | None = None
    path: str | None = None

    @property
    def message(self) -> Message:
        return _("{label}: {problem}", label=self.where, problem=self.problem)

    def __str__(self) -> str:
        return str(self.message)
