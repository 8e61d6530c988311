"""Writes a record to a file with its digest, and safely reads one that may come from anywhere."""

from __future__ import annotations

import hashlib
import json
import math
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from specengine.audit.faults import DEEPEST, beyond_limit, excerpt, unreadable
from specengine.audit.schema_check import check_shape
from specengine.base import limits
from specengine.base.diagnostics import Place, SpecError
from specengine.base.file_reading import read_bytes
from specengine.base.file_writing import write_atomically
from specengine.base.messages import _

Record = dict[str, Any]
RecordSource = Mapping[str, Any] | str | os.PathLike[str]

LATEST_FORMAT = 2
_LONGEST_NUMBER = limits.MAGNITUDE_DIGITS + 20
_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def digest_of(record: Mapping[str, Any]) -> str:
    """Of everything else in the record, however its file is laid out."""
    rest = {key: part for key, part in record.items() if key != "digest"}
    try:
        return hashlib.sha256(json.dumps(rest, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
    except RecursionError:
        raise _too_deep() from None


def record_bytes(record: Mapping[str, Any]) -> bytes:
    """UTF-8 JSON with one input, step or result a line, which suits grep and version control."""
    text = ",\n".join(f"  {_compact(key)}: {''.join(_lines(part))}" for key, part in record.items())
    return f"{{\n{text}\n}}\n".encode(errors="backslashreplace")


def write_record(record: Mapping[str, Any], path: str | os.PathLike[str]) -> None:
    """Write the file whole or not at all."""
    write_atomically(Path(path), record_bytes(record))


def read_record(source: RecordSource) -> Record:
    """A record from its file, or one already read, held to the schema. Raises SpecError if it is none."""
    if isinstance(source, Mapping):
        return _accepted(dict(source))
    name = os.fspath(source)
    data = read_bytes(Path(source), name, limits.RECORD_BYTES)
    try:
        return _accepted(_decoded(data, name))
    except SpecError as error:
        raise error.at(Place(name)) from None


def _lines(part: Any) -> Iterator[str]:
    items = part.values() if isinstance(part, dict) else part if isinstance(part, list) else ()
    if not any(isinstance(item, dict) for item in items):
        yield _compact(part)
    elif isinstance(part, dict):
        yield from ("{\n    ", ",\n    ".join(f"{_compact(key)}: {_compact(part[key])}" for key in part), "\n  }")
    else:
        yield from ("[\n    ", ",\n    ".join(map(_compact, part)), "\n  ]")


def _decoded(data: bytes, name: str) -> Any:
    try:
        return json.loads(data, object_pairs_hook=_object, parse_int=_whole, parse_float=_real, parse_constant=_real)
    except json.JSONDecodeError as error:
        raise unreadable(_("it is not JSON, or is cut short")).at(Place(name, error.lineno, error.colno)) from None
    except UnicodeError:
        raise unreadable(_("it is not JSON, or is cut short")) from None
    except RecursionError:
        raise _too_deep() from None


def _accepted(record: Any) -> Record:
    if not isinstance(record, dict) or "format" not in record or "steps" not in record:
        raise unreadable(_("it has no `format` and `steps`"))
    if type(record["format"]) is int and record["format"] > LATEST_FORMAT:
        message = _("This record has format {number}, which is of a later release", number=excerpt(record["format"]))
        raise SpecError("bad-record", message, hint=_("Upgrade specengine"))
    check_shape(record)
    return record


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a key given twice, a reader might see one value while the other is checked."""
    found = dict(pairs)
    if len(found) < len(pairs):
        twice = next(key for key, _part in pairs if found.pop(key, pairs) is pairs)
        raise unreadable(_("`{key}` {problem}", key=excerpt(twice), problem=_("is given twice")))
    return found


def _whole(text: str) -> int:
    if len(text) > _LONGEST_NUMBER:
        raise beyond_limit(_("the number {number} is too long or too large", number=excerpt(text)))
    return int(text)


def _real(text: str) -> float:
    if len(text) > _LONGEST_NUMBER or not math.isfinite(number := float(text)):
        raise beyond_limit(_("the number {number} is too long or too large", number=excerpt(text)))
    return number


def _too_deep() -> SpecError:
    return beyond_limit(_("it is nested more than {limit} deep", limit=DEEPEST))
