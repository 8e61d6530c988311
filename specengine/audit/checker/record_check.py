"""Runs every check of a record in turn, and names the first thing in it that is wrong."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from specengine.audit.checker.amounts import Entry
from specengine.audit.checker.ledger import Ledger
from specengine.audit.checker.operations import Effort
from specengine.audit.checker.outcome_checks import check_ok, check_result, check_verdict
from specengine.audit.faults import Fault, WrongError, excerpt, require_equal
from specengine.audit.storage import Record, digest_of
from specengine.base.diagnostics import SpecError
from specengine.base.messages import Message, _, as_message

_EFFORT_AT_LEAST, _EFFORT_AN_ENTRY, _EFFORT_A_CHARACTER = 500_000, 1_000, 2
_EFFORT_FOR_RANGES = 30_000_000


def first_fault(record: Record) -> Fault | None:
    ledger = Ledger(record["methods"], effort_for(record))
    for check, describe in _checks(record, ledger):
        try:
            check()
        except WrongError as wrong:
            return describe(wrong.problem)
        except SpecError as error:
            limit = error.diagnostic
            raise SpecError.of(limit._replace(message=describe(as_message(limit.message)).message)) from None
    return None


def entry_fault(entry: Entry, problem: Message) -> Fault:
    name = excerpt(entry["path"] or entry.get("label") or entry["kind"])
    if entry["kind"] in ("input", "default", "constant"):
        where = _("input {id} ({name})", id=excerpt(entry["id"]), name=name)
    else:
        where = _("step {id} ({name})", id=excerpt(entry["id"]), name=name)
    return Fault(where, problem, entry["id"], entry["path"])


def result_fault(path: str, problem: Message) -> Fault:
    return Fault(_("result `{path}`", path=excerpt(path)), problem, None, path)


def verdict_fault(check: Entry, problem: Message) -> Fault:
    return Fault(_("verdict «{name}»", name=excerpt(check["name"])), problem)


def record_fault(problem: Message) -> Fault:
    return Fault(_("the record"), problem)


def _checks(record: Record, ledger: Ledger) -> Iterator[tuple[Callable[[], None], Callable[[Message], Fault]]]:
    """Each check, with how to name its subject. The digest is last: it tells that something changed, but not what."""
    for letter, entries in (("i", record["inputs"]), ("s", record["steps"]), ("g", record.get("grounds", ()))):
        for number, entry in enumerate(entries, start=1):
            yield partial(ledger.enter, entry, f"{letter}{number}"), partial(entry_fault, entry)
    for path, result in record["results"].items():
        yield partial(check_result, path, result, ledger), partial(result_fault, path)
    yield partial(require_equal, "checks", len(record["checks"]), len(record["verdicts"])), record_fault
    for check, verdict in zip(record["checks"], record["verdicts"], strict=True):
        yield partial(check_verdict, check, verdict, ledger), partial(verdict_fault, check)
    yield partial(check_ok, record), record_fault
    for entry in ledger.unused.values():
        yield partial(_require, False, _("no step, result or verdict uses it")), partial(entry_fault, entry)
    edited = _("its arithmetic holds, but its digest does not: something in it was edited after it was made")
    yield partial(_require, record["digest"] == digest_of(record), edited), record_fault


def _require(holds: bool, problem: Message) -> None:
    if not holds:
        raise WrongError(problem)


def effort_for(*records: Record) -> Effort:
    """An allowance in proportion to the records' size."""
    entries = [
        entry
        for record in records
        for key in ("inputs", "steps", "verdicts", "grounds")
        for entry in record.get(key, ())
    ]
    texts = (entry.get(key) for entry in entries for key in ("exact", "substitution"))
    characters = sum(len(text) for text in texts if isinstance(text, str))
    has_ranges = any(record["format"] > 1 for record in records)  # A short line may then sum thousands of terms.
    return Effort(
        _EFFORT_AT_LEAST
        + _EFFORT_FOR_RANGES * has_ranges
        + _EFFORT_AN_ENTRY * len(entries)
        + _EFFORT_A_CHARACTER * characters
    )
