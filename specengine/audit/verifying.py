"""`verify`: checks a record from the record alone. The engine is imported only to run the spec again."""

from __future__ import annotations

import os
from collections import Counter
from typing import TYPE_CHECKING, Any, NamedTuple

from specengine.audit.checker.record_check import first_fault
from specengine.audit.faults import Fault
from specengine.audit.storage import Record, RecordSource, read_record
from specengine.base.printing import printed

if TYPE_CHECKING:
    from specengine.engine.on_demand import Progress
    from specengine.engine.results import Results
    from specengine.engine.runner import Engine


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
        return printed("verification_json", self, lang)

    def text(self, lang: str = "en") -> str:
        return printed("verification_text", self, lang)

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

    return Verification(data, *run_again(data, against, engine, on_progress))
