"""Checks a record from the record alone. Nothing here imports the engine's mathematics, sympy or a plugin."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from specengine.audit.amounts import Entry
from specengine.audit.calculator import Effort
from specengine.audit.faults import WrongError, excerpt, require_equal
from specengine.audit.ledger import Ledger
from specengine.audit.outcome_checks import check_ok, check_result, check_verdict
from specengine.audit.storage import Record, RecordSource, digest_of, read_record
from specengine.diagnostics import SpecError
from specengine.messages import Message, _, as_message

if TYPE_CHECKING:
    from specengine.engine.evaluation import Progress
    from specengine.results import Results
    from specengine.running import Engine

_EFFORT_AT_LEAST, _EFFORT_AN_ENTRY, _EFFORT_A_CHARACTER = 500_000, 1_000, 2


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


class Verification(NamedTuple):
    """What `verify` found. `rerun` is the fresh run, where there was one."""

    record: Record
    fault: Fault | None = None
    rerun: Results | None = None
    same_versions: bool = True
    """False if the fresh run had other versions of specengine or its plugins, so that wording was not compared."""

    @property
    def ok(self) -> bool:
        """Whether the record is right. That the station's own rules hold is `record["ok"]`."""
        return self.fault is None

    @property
    def counts(self) -> Counter[str]:
        """How many steps there are of each kind."""
        return Counter(step["kind"] for step in self.record["steps"])

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        """What `verify --format json` prints."""
        from specengine.audit.verification_text import verification_json

        return verification_json(self, lang)

    def text(self, lang: str = "en") -> str:
        from specengine.audit.verification_text import verification_text

        return verification_text(self, lang)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return self.text()


def verify(
    record: RecordSource,
    *,
    against: str | os.PathLike[str] | None = None,
    engine: Engine | None = None,
    on_progress: Progress | None = None,
) -> Verification:
    """Work a record through again. With `against`, also run that spec, on `engine` if given, and compare.

    Raises SpecError if the record or the spec cannot be read.
    """
    data = read_record(record)
    verification = Verification(data, first_fault(data))
    if against is None or not verification.ok:
        return verification
    from specengine.audit.rerun import run_again

    return run_again(data, against, engine, on_progress)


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
    for letter, entries in (("i", record["inputs"]), ("s", record["steps"])):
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
    entries = [entry for record in records for key in ("inputs", "steps", "verdicts") for entry in record[key]]
    texts = (entry.get(key) for entry in entries for key in ("exact", "substitution"))
    characters = sum(len(text) for text in texts if isinstance(text, str))
    return Effort(_EFFORT_AT_LEAST + _EFFORT_AN_ENTRY * len(entries) + _EFFORT_A_CHARACTER * characters)
