"""Checks a record against the published JSON Schema. It knows only the keywords that the schema uses, for speed."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

from specengine.audit.faults import DEEPEST, beyond_limit, excerpt, unreadable
from specengine.base.messages import Message, _

_Check = Callable[[Any, int], None]
_TYPES: dict[str, set[type]] = {
    "object": {dict},
    "array": {list},
    "string": {str},
    "integer": {int},
    "number": {int, float},
    "boolean": {bool},
    "null": {type(None)},
}


class _MisfitError(Exception):
    def __init__(self, problem: Message, *trail: str | int) -> None:
        super().__init__()
        self.problem, self.trail = problem, list(trail)


def record_schema() -> dict[str, Any]:
    """The JSON Schema of a record."""
    schema: dict[str, Any] = json.loads(files(__package__).joinpath("record-1.schema.json").read_text("utf-8"))
    return schema


def check_shape(record: object) -> None:
    """Raises SpecError, naming the place, unless the record fits the schema."""
    try:
        _checker()(record, 0)
    except _MisfitError as misfit:
        where = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in reversed(misfit.trail))
        raise unreadable(_("`{key}` {problem}", key=excerpt(where[1:]), problem=misfit.problem)) from None


@cache
def _checker() -> _Check:
    schema = record_schema()
    named: dict[str, _Check] = {}

    def compiled(part: dict[str, Any]) -> _Check:
        checks = [_own_rules(part, compiled)] if part.keys() - {"$ref", "description"} else []
        if "$ref" in part:
            name = part["$ref"].rpartition("/")[2]
            checks.append(lambda thing, depth: named[name](thing, depth))
        checks += (_conditional(case, compiled) for case in part.get("allOf", ()))

        def every(thing: Any, depth: int) -> None:
            for check in checks:
                check(thing, depth)

        return checks[0] if len(checks) == 1 else every

    named.update((name, compiled(part)) for name, part in schema["$defs"].items())
    return compiled(schema)


def _conditional(case: dict[str, Any], compiled: Callable[[dict[str, Any]], _Check]) -> _Check:
    ((key, test),) = case["if"]["properties"].items()
    words, then = test["enum"], compiled(case["then"])
    return lambda thing, depth: then(thing, depth) if thing[key] in words else None


def _own_rules(part: dict[str, Any], compiled: Callable[[dict[str, Any]], _Check]) -> _Check:
    names: Any = [part["type"]] if isinstance(part.get("type"), str) else part.get("type", _TYPES)
    types = {allowed for name in names for allowed in _TYPES[name]}
    words, required = part.get("enum"), part.get("required", ())
    properties = {key: compiled(below) for key, below in part.get("properties", {}).items()}
    others = compiled(part["additionalProperties"]) if "additionalProperties" in part else None
    items = compiled(part["items"]) if "items" in part else None

    def check(thing: Any, depth: int) -> None:
        kind = type(thing)
        if kind not in types or (words and thing not in words):
            raise _MisfitError(_("is not what the schema allows"))
        if kind is not dict and kind is not list:
            return
        if depth > DEEPEST:
            raise beyond_limit(_("it is nested more than {limit} deep", limit=DEEPEST))
        for key in required:
            if key not in thing:
                raise _MisfitError(_("is missing"), key)
        try:
            for key, below in thing.items() if kind is dict else enumerate(thing):
                if rule := properties.get(key, others) if kind is dict else items:
                    rule(below, depth + 1)
        except _MisfitError as misfit:
            misfit.trail.append(key)
            raise

    return check
