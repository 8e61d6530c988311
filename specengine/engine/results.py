"""`Results`: the values, verdicts and diagnostics of one run of a spec."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from specengine.base.diagnostics import FAILS, HOLDS, WRONG_INPUT, Diagnostic, SpecError, distinct
from specengine.base.messages import Message, _
from specengine.base.printing import printed
from specengine.engine.evaluation import Evaluation
from specengine.engine.explanation import Explanation
from specengine.engine.overrides import SETTINGS_FILE
from specengine.engine.survey import BlockResults
from specengine.engine.verdicts import Verdict
from specengine.maths.locale import Locale
from specengine.maths.values import Lack, Value
from specengine.plugin.registry import Vocabulary
from specengine.spec.model import Spec


class Results:
    """`results["hump.capacity"]` is a value with its derivation. Wrong input raises nothing here: see `diagnostics`."""

    def __init__(
        self,
        spec: Spec,
        vocabulary: Vocabulary,
        evaluation: Evaluation | None,
        blocks: Sequence[BlockResults],
        found_before: Sequence[Diagnostic],
        scenario: str | None = None,
        strict: bool = False,
    ) -> None:
        self.spec, self.vocabulary, self.evaluation = spec, vocabulary, evaluation
        self.blocks, self.scenario, self.strict = blocks, scenario, strict
        self._found_before = found_before

    @property
    def station(self) -> str | None:
        """The station's name."""
        return self.spec.station.name if self.spec.station else None

    @property
    def settings(self) -> list[str]:
        """The `PATH=VALUE` overrides of this run."""
        return self.evaluation.settings_text if self.evaluation else []

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """Errors, warnings and notes, by file and line."""
        found = distinct([*self._found_before, *(self.evaluation.diagnostics if self.evaluation else ())])

        def order(diagnostic: Diagnostic) -> tuple[object, ...]:
            place = diagnostic.place
            if place is None or (place.file.endswith(".py") and diagnostic in self._found_before):
                return (0,)  # A plugin that did not load is the cause of its unknown blocks.
            return 1, place.file != self.spec.files.main, *place[:3]

        return sorted(found, key=order)

    @property
    def errors(self) -> list[Diagnostic]:
        return [diagnostic for diagnostic in self.diagnostics if diagnostic.severity == "error"]

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """The plugins' rules, and the spec's rules and `expect` lines."""
        return [verdict for block in self.blocks for verdict in block.verdicts]

    @cached_property
    def values(self) -> Mapping[str, Value]:
        """Every field, `let` and result by path, the results of rows included; not the cells of input tables."""
        return {value.path: value for block in self.blocks for value in _values_of(block) if value.path is not None}

    @cached_property
    def not_computed(self) -> Mapping[str, Lack]:
        return {path: lack for block in self.blocks for path, lack in block.not_computed.items()}

    @property
    def exit_code(self) -> int:
        """0: all holds. 1: a binding rule or an `expect` fails, or under `strict` something warns. 2: wrong input."""
        severities = {diagnostic.severity for diagnostic in self.diagnostics}
        statuses = {verdict.status for verdict in self.verdicts}
        if "error" in severities:
            return WRONG_INPUT
        warns = "warning" in severities or "warn" in statuses
        return FAILS if "fail" in statuses or (self.strict and warns) else HOLDS

    @property
    def ok(self) -> bool:
        return self.exit_code == HOLDS

    def __getitem__(self, path: str) -> Value:
        """Any field, cell or result. Raises SpecError if there is none, saying why."""
        if self.evaluation is None or (not self.blocks and self.errors):
            raise self._first_error()
        return self.evaluation[path]

    def __contains__(self, path: str) -> bool:
        try:
            self[path]
        except SpecError:
            return False
        return True

    def english_path(self, path: str) -> str:
        """A path as `values` has it, whether it is given in English or in the spec's own language."""
        return self.evaluation.english_path(path) if self.evaluation else path

    def raise_for_errors(self) -> Results:
        """Raise the first error, if there is one; otherwise return these results."""
        if self.errors:
            raise self._first_error()
        return self

    def locale(self, lang: str = "en") -> Locale:
        """The words and notation of a language, with the plugins' translations."""
        return Locale(lang, self.vocabulary.catalogue)

    def text_of(self, file: str) -> str | None:
        """The text of a file that a place names."""
        if file == SETTINGS_FILE:
            return "\n".join(self.settings)
        source = self.spec.files.read.get(file)
        return source.text if source else None

    def path_of(self, file: str) -> str:
        """A file that a place names, as it can be opened from the working folder."""
        source = self.spec.files.read.get(file)
        return (
            str(source.path) if source else str(self.spec.files.path_of(file)) if file == self.spec.files.main else file
        )

    def explain(self, path: str, *, depth: int | None = None, lang: str = "en") -> Explanation:
        """One result, step by step. It prints as text, and renders as maths in Jupyter."""
        return Explanation(self[path], self.locale(lang), depth)

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        """What `run --format json` prints."""
        return printed("results_json", self, self.locale(lang))

    def __str__(self) -> str:
        return printed("results_text", self)

    def __repr__(self) -> str:
        return f"<Results of {self.station!r}: {len(self.values)} values, exit code {self.exit_code}>"

    def _repr_markdown_(self) -> str:
        return printed("results_markdown", self)

    def _first_error(self) -> SpecError:
        return SpecError.of(self.errors[0])


def _values_of(block: BlockResults) -> Iterator[Value]:
    yield from (*block.lets, *block.inputs, *block.results)
    for table in block.tables:
        names = [column.name for column in table.columns if table.is_computed or column.name in table.results]
        for row in table.rows if names else ():
            yield from (row[name] for name in names if name in row and (row[name].kind != "input" or table.is_computed))


def overall(results: Results) -> Message:
    """The run's outcome, in one phrase."""
    counts = Counter(verdict.status for verdict in results.verdicts)
    if results.errors:
        return _("the input has errors, so the results are incomplete")
    if counts["fail"]:
        return _("checks that FAIL: {count} of {all}", count=counts["fail"], all=len(results.verdicts))
    if not results.ok:
        return _("there are warnings, and they count as failures")
    if counts["pass"] == len(results.verdicts):
        return _("all checks hold") if results.verdicts else _("computed; it has no checks")
    return _("no check fails; those that need attention: {count}", count=len(results.verdicts) - counts["pass"])
