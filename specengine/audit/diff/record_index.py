"""Indexes one of the two records that `diff` compares: its entries by id and by path, and what each reads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from specengine.audit.checker.amounts import Content, Entry, content_of
from specengine.audit.checker.calculator import Arguments
from specengine.audit.checker.outcome_checks import comparisons_in
from specengine.audit.faults import alike
from specengine.audit.storage import Record


class Side:
    """One record, indexed."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.entries: dict[str | None, Entry] = {it["id"]: it for it in (*record["inputs"], *record["steps"])}
        self.ids: dict[str, str] = {it["path"]: it["id"] for it in self.entries.values() if it["path"]}
        self.roles: dict[str, str] = {method["id"]: method["role"] for method in record["methods"]}
        self._lists: dict[str, str] = {}
        for entry in self.entries.values():
            if entry["kind"] == "list" and entry["path"] and is_given(entry):
                items = [item for item in self.links(entry) if not item["path"]]
                inner = [it for item in items if item["kind"] == "list" for it in self.links(item) if not it["path"]]
                for item in (*items, *inner):
                    self._lists.setdefault(item["id"], entry["path"])

    def statement_of(self, entry: Entry) -> str | None:
        """An entry's path or, for an item of a list in the spec, that list's: formulas read the items directly."""
        return entry["path"] or self._lists.get(entry["id"])

    def links(self, entry: Entry) -> list[Entry]:
        """All that an entry reads."""
        return [self.entries[name] for name in _ids_in(entry) if name and name in self.entries]

    def named_below(self, entries: Iterable[Entry]) -> dict[str, None]:
        """The paths of these or, for those with none, the nearest beneath them."""
        paths, seen, pending = dict[str, None](), set[str](), list(entries)
        while pending:
            entry = pending.pop()
            if path := self.statement_of(entry):
                paths[path] = None
            elif entry["id"] not in seen:
                seen.add(entry["id"])
                pending += self.links(entry)
        return paths

    def arguments(self, step: Entry) -> Arguments:
        def content(name: str) -> Content:
            return content_of(self.entries[name])

        return {
            key: list(map(content, it)) if isinstance(it, list) else content(it)
            for key, it in step["arguments"].items()
        }


def _ids_in(entry: Entry) -> Sequence[str | None]:
    match entry["kind"]:
        case "formula":
            return [name for given in _arguments(entry) for name in (given if isinstance(given, list) else [given])]
        case "reference" | "answer":
            return [entry["target" if entry["kind"] == "reference" else "procedure"]]
        case "choice":
            return [entry["contest"], *entry.get("options", ())]
        case "table":
            return [name for row in entry["rows"] for name in row]
        case "list" | "procedure":
            return list(entry["items" if entry["kind"] == "list" else "inputs"])
        case "decision":
            return [side[key] for side in comparisons_in(entry["condition"]) for key in ("left", "right")]
    return []


def _arguments(step: Entry) -> list[str | list[str]]:
    """By name: another program may have saved a record with its keys in another order."""
    return [step["arguments"][name] for name in sorted(step["arguments"])]


def same_value(first: Entry | None, second: Entry | None) -> bool:
    if first is None or second is None:
        return first is second
    return all(alike(first.get(key), second.get(key)) for key in ("value", "exact", "exact_items", "unit"))


def form_of(entry: Entry) -> object:
    """What must be alike for two entries to be compared link by link."""
    if entry["kind"] == "formula":
        lengths = [len(given) if isinstance(given, list) else None for given in _arguments(entry)]
        return entry["formula"], lengths, entry.get("candidates")
    return _outline(entry["condition"]) if entry["kind"] == "decision" else entry["kind"]


def _outline(condition: Entry) -> object:
    is_combined = condition["operator"] in ("and", "or", "not")
    return condition["operator"], is_combined and [_outline(part) for part in condition["parts"]]


def contest_of(side: Side, name: str) -> Entry:
    while side.entries[name]["kind"] == "reference":
        name = side.entries[name]["target"]
    return side.entries[name]


def is_given(entry: Entry) -> bool:
    return "place" in entry or entry["kind"] == "default"
