"""`diff`: the inputs, results and verdicts that differ between two records or specs."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from specengine.audit.checker.amounts import Entry
from specengine.audit.checker.record_check import first_fault
from specengine.audit.diff.causes import Blame, Tracer
from specengine.audit.diff.record_index import Side, same_value
from specengine.audit.faults import Fault
from specengine.audit.storage import Record, RecordSource, read_record
from specengine.base.printing import printed

if TYPE_CHECKING:
    from specengine.engine.results import Results
    from specengine.engine.runner import Engine


class Change(NamedTuple):
    """An input, a result or a verdict. `before` and `after` are as in a record; None where it is not there.

    `causes` are the paths of changed inputs. Those also in `inferred` stand in no derivation: they are flags, choices
    and the like that changed where a plugin took another formula or other rows.
    """

    name: str
    before: Entry | None
    after: Entry | None
    causes: tuple[str, ...] = ()
    inferred: tuple[str, ...] = ()


class Differences(NamedTuple):
    """`faults` holds, for each of the two records, why it does not verify, or None."""

    records: tuple[Record, Record]
    inputs: list[Change]
    results: list[Change]
    verdicts: list[Change]
    faults: tuple[Fault | None, Fault | None] = (None, None)

    @property
    def same(self) -> bool:
        return not (self.inputs or self.results or self.verdicts)

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        """What `diff --format json` prints."""
        return printed("differences_json", self, lang)

    def text(self, lang: str = "en", *, everything: bool = False) -> str:
        return printed("differences_text", self, lang, everything)

    def __repr__(self) -> str:
        return self.text()


def diff(
    first: RecordSource | Results, second: RecordSource | Results, *, engine: Engine | None = None, lang: str = "en"
) -> Differences:
    """Each of the two is a record, a run's results, or the file of a record or of a spec, which `engine` runs.

    Raises SpecError if one cannot be read.
    """
    (before, first_wrong), (after, second_wrong) = (_opened(source, engine, lang) for source in (first, second))
    sides = Side(before), Side(after)
    tracer = Tracer(*sides, both_verify=first_wrong is None and second_wrong is None)
    order = {path: position for position, path in enumerate(tracer.changed_inputs)}

    @cache
    def in_order(blame: Blame) -> tuple[tuple[str, ...], tuple[str, ...]]:
        causes = sorted(blame.inputs | blame.inferred, key=order.__getitem__)
        return tuple(causes), tuple(path for path in causes if path not in blame.inputs)

    def change(name: str, was: Entry | None, now: Entry | None, blame: Blame) -> Change:
        return Change(name, was, now, *in_order(blame))

    inputs = [Change(path, _input(sides[0], path), _input(sides[1], path)) for path in order]
    results = [
        change(path, was, now, tracer.of_path(path))
        for path, was, now in _changed_results(before, after)
        if any(side and side["origin"] not in ("input", "default") for side in (was, now))
        or (was and now and path not in order)
    ]
    verdicts = [change(*found) for found in _changed_verdicts(before, after, tracer)]
    return Differences((before, after), inputs, results, verdicts, (first_wrong, second_wrong))


def is_record_file(path: str | os.PathLike[str]) -> bool:
    """By its ending or, failing that, by its first character: no spec starts with a brace."""
    file = Path(path)
    if file.suffix.lower() in (".json", ".station") or not os.path.isfile(file):
        return file.suffix.lower() == ".json"
    try:
        with file.open("rb") as stream:
            return stream.read(1024).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
    except OSError:
        return False


def _opened(source: RecordSource | Results, engine: Engine | None, lang: str) -> tuple[Record, Fault | None]:
    if isinstance(source, Mapping) or (isinstance(source, str | os.PathLike) and is_record_file(source)):
        found = read_record(source)
        return found, first_fault(found)
    from specengine.audit.recording import record
    from specengine.engine.runner import Engine

    return record((engine or Engine()).run(source) if isinstance(source, str | os.PathLike) else source, lang), None


def _input(side: Side, path: str) -> Entry | None:
    if path in side.record["links"]:
        return {"value": side.record["links"][path], "exact": None, "unit": ""}
    entry = side.entries.get(side.ids.get(path))
    if entry is None:
        return None
    exact = None if entry.get("approximate") else entry.get("exact")
    found = {"value": entry.get("value"), "exact": exact, "unit": entry.get("unit", "")}
    return {**found, "place": entry["place"]} if "place" in entry else found


def _changed_results(before: Record, after: Record) -> Iterator[tuple[str, Entry | None, Entry | None]]:
    for path in {**after["results"], **before["results"]}:
        was, now = before["results"].get(path), after["results"].get(path)
        if not same_value(was, now):
            yield path, was, now


def _changed_verdicts(
    before: Record, after: Record, tracer: Tracer
) -> Iterator[tuple[str, Entry | None, Entry | None, Blame]]:
    first, second = _verdicts(before), _verdicts(after)
    for key in {**second, **first}:
        (was, grounds), (now, other_grounds) = first.get(key, (None, None)), second.get(key, (None, None))
        check = now or was
        if check and (was and was["status"]) != (now and now["status"]):
            yield check["name"], was, now, tracer.of_verdict(grounds, other_grounds, check["block"])


def _verdicts(record: Record) -> dict[tuple[str, int], tuple[Entry, Entry | None]]:
    """By English title, which may repeat: each check, with its grounds in the form of a step."""
    seen: Counter[str] = Counter()
    found = {}
    for check, verdict in zip(record["checks"], record["verdicts"], strict=False):
        seen[verdict["title"]] += 1
        grounds: Entry | None = None
        if "condition" in verdict:
            grounds = {"kind": "decision", "condition": verdict["condition"]}
        elif expectation := verdict.get("expectation"):
            grounds = {"kind": "list", "items": [expectation.get(key) for key in ("actual", "printed", "tolerance")]}
        found[verdict["title"], seen[verdict["title"]]] = (
            check,
            grounds and {**grounds, "path": None, "value": check["status"]},
        )
    return found
