"""`verify --against`: runs the spec as the record says that it was run, and compares the two records."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from specengine.audit.checker.record_check import entry_fault, record_fault, result_fault, verdict_fault
from specengine.audit.entries import Entry
from specengine.audit.faults import Fault, alike, excerpt
from specengine.audit.recording import record as record_of
from specengine.audit.storage import Record
from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import Diagnostic
from specengine.base.messages import Message, _
from specengine.engine.on_demand import Progress
from specengine.engine.overrides import SETTINGS_FILE
from specengine.engine.results import Results
from specengine.engine.runner import Engine

_WORDING = frozenset(("label", "citation", "notes", "evidence", "name", "title", "detail", "shown", "substitution"))
"""What another release may put differently without any change in the calculation."""
_OF_THE_RELEASE = (
    "format",
    "sources",
    "not_computed",
    "diagnostics",
    "inputs",
    "steps",
    "methods",
    "verdicts",
    "grounds",
)
_SUBSTANCE = ("kind", "path", "value", "exact", "exact_items", "approximate", "unit", "formula", "stated", "status")
_ABSENT = "—"


def run_again(
    record: Record, spec: str | os.PathLike[str], engine: Engine | None, on_progress: Progress | None
) -> tuple[Fault | None, Results, bool]:
    """The first difference, the fresh run, and whether it had the same versions of specengine and its plugins."""
    results = (engine or Engine()).run(
        spec, scenario=record["scenario"], set=record["settings"], strict=record["strict"], on_progress=on_progress
    )
    if results.errors and all(_is_of_the_record(error) for error in results.errors):
        problem = _("its scenario or settings do not suit this spec: {problem}", problem=results.errors[0].message)
        return record_fault(problem), results, True
    fresh = record_of(results, record["language"] if record["language"] in LANGUAGES else "en")
    same_versions = all(record[key] == fresh[key] for key in ("specengine", "plugins"))
    fault = next(_Comparer(record, fresh, same_versions).faults(), None)
    return fault, results, same_versions


def _is_of_the_record(error: Diagnostic) -> bool:
    return bool(error.code == "unknown-scenario" or (error.place and error.place.file == SETTINGS_FILE))


def _substance(entry: Entry) -> Entry:
    """What an input or a step says, without its wording and the ids of others."""
    return {key: entry.get(key) for key in _SUBSTANCE} | {"bound": entry.get("bound", {}).get("exact")}


class _Comparer:
    """The spec may have been renamed: `fresh` is read as if its main file had the recorded name."""

    def __init__(self, record: Record, fresh: Record, same_versions: bool) -> None:
        self._record, self._fresh, self._same_versions = record, fresh, same_versions

    def faults(self) -> Iterator[Fault]:
        """What matters most comes first: the numbers by name, then how they were reached, then the files."""
        record, fresh = self._record, self._fresh
        named = {entry["path"]: entry for entry in fresh["inputs"] if entry["path"]}
        for entry in record["inputs"]:
            twin = named.get(entry["path"], entry)
            yield from (
                entry_fault(entry, problem) for problem in self._differences(entry["value"], twin["value"], "value")
            )
        for path in {**record["results"], **fresh["results"]}:
            stated, due = (side["results"].get(path, _ABSENT) for side in (record, fresh))
            yield from (result_fault(path, problem) for problem in self._differences(stated, due, "value"))
        for stated, due in zip(record["checks"], fresh["checks"], strict=False):
            yield from (verdict_fault(stated, problem) for problem in self._differences(stated, due, "checks"))
        for key in ("inputs", "steps"):
            for stated, due in self._twins(key):
                yield from (entry_fault(stated, it) for it in self._differences(stated, due, key, places=False))
        yield from map(record_fault, self._other_files())
        passed_over = ("specengine", "plugins", "spec", "files", "digest", *_OF_THE_RELEASE * (not self._same_versions))
        for key in (key for key in {**fresh, "grounds": []} if key not in passed_over):
            yield from map(record_fault, self._differences(record.get(key, []), fresh.get(key, []), key))

    def _twins(self, key: str) -> Iterable[tuple[Entry, Entry]]:
        """Another release may have more entries, and so other ids. Each recorded one must still be among them."""
        recorded, fresh = self._record[key], self._fresh[key]
        if self._same_versions:
            return zip(recorded, fresh, strict=False)
        found = {repr(_substance(entry)) for entry in fresh}
        by_path = {entry["path"]: entry for entry in fresh if entry["path"]}
        missing = (entry for entry in recorded if repr(_substance(entry)) not in found)
        return (
            (_substance(it) | {"id": it["id"]}, _substance(by_path.get(it["path"], {})) | {"id": it["id"]})
            for it in missing
        )

    def _other_files(self) -> Iterator[Message]:
        stated, due = self._record["files"], {self._renamed(name): sha for name, sha in self._fresh["files"].items()}
        for name in {**stated, **due}:
            if stated.get(name) != due.get(name):
                yield _("the results agree, but `{name}` is not the file that it was made from", name=excerpt(name))

    def _renamed(self, file: Any) -> Any:
        return self._record["spec"] if file == self._fresh["spec"] else file

    def _differences(self, stated: Any, due: Any, key: str, places: bool = True) -> Iterator[Message]:
        if stated == due:
            return
        if isinstance(stated, Mapping) and isinstance(due, Mapping):
            # Keys that only another release writes are no difference.
            for name in (
                {**due, **stated}
                if self._same_versions or key == "links"
                else [it for it in stated if it in due or it not in _WORDING]
            ):
                if (name == "place" and not places) or (name in _WORDING and not self._same_versions):
                    continue
                twin = self._renamed(due.get(name)) if name == "file" else due.get(name)
                yield from self._differences(stated.get(name), twin, name, places)
        elif isinstance(stated, list) and isinstance(due, list) and key != "value":
            yield from self._differences(len(stated), len(due), key)
            for pair in zip(stated, due, strict=False):
                yield from self._differences(pair[0], pair[1], key, places)
        elif not alike(stated, due):
            stated, due = (side.get("value", side) if isinstance(side, Mapping) else side for side in (stated, due))
            yield _(
                "`{key}` is {stated} in the record, and {due} when the spec is run",
                key=excerpt(key),
                stated=excerpt(stated),
                due=excerpt(due),
            )
