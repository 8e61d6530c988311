"""One record of the two that `diff` compares: its entries by id and by path, and what each of them reads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from specengine.audit.amounts import Entry, exact_number
from specengine.audit.calculator import Arguments
from specengine.audit.faults import alike
from specengine.audit.outcome_checks import comparisons_in
from specengine.audit.storage import Record


class Side:
    """One record, indexed."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.entries: dict[str | None, Entry] = {it["id"]: it for it in (*record["inputs"], *record["steps"])}
        self.ids: dict[str, str] = {it["path"]: it["id"] for it in self.entries.values() if it["path"]}

    def links(self, entry: Entry) -> list[Entry]:
        """All that an entry reads."""
        return [self.entries[name] for name in _ids_in(entry) if name and name in self.entries]

    def named_below(self, entries: Iterable[Entry]) -> dict[str, None]:
        """The paths of these or, for those with none, the nearest beneath them."""
        paths, seen, pending = dict[str, None](), set[str](), list(entries)
        while pending:
            entry = pending.pop()
            if entry["path"]:
                paths[entry["path"]] = None
            elif entry["id"] not in seen:
                seen.add(entry["id"])
                pending += self.links(entry)
        return paths

    def arguments(self, step: Entry) -> Arguments:
        def number(name: str) -> Fraction:
            return exact_number(self.entries[name]["exact"])

        return {
            key: list(map(number, it)) if isinstance(it, list) else number(it) for key, it in step["arguments"].items()
        }


def _ids_in(entry: Entry) -> Sequence[str | None]:
    match entry["kind"]:
        case "formula":
            return [
                name
                for given in entry["arguments"].values()
                for name in (given if isinstance(given, list) else [given])
            ]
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


def same_value(first: Entry | None, second: Entry | None) -> bool:
    if first is None or second is None:
        return first is second
    return all(alike(first.get(key), second.get(key)) for key in ("value", "exact", "exact_items", "unit"))


def form_of(entry: Entry) -> object:
    """What must be alike for two entries to be compared link by link."""
    if entry["kind"] == "formula":
        lengths = [len(given) if isinstance(given, list) else None for given in entry["arguments"].values()]
        return entry["formula"], lengths, entry.get("candidates")
    return _outline(entry["condition"]) if entry["kind"] == "decision" else entry["kind"]


def _outline(condition: Entry) -> object:
    is_combined = condition["operator"] in ("and", "or", "not")
    return condition["operator"], is_combined and [_outline(part) for part in condition["parts"]]


def contest_of(side: Side, name: str) -> Entry:
    seen = set()
    while side.entries[name]["kind"] == "reference" and name not in seen:
        seen.add(name)
        name = side.entries[name]["target"]
    if side.entries[name]["kind"] != "formula":
        raise KeyError(name)
    return side.entries[name]


def is_given(entry: Entry) -> bool:
    return "place" in entry or entry["kind"] == "default"
