"""Runs a spec's scenarios, and sets their inputs, results and verdicts beside those of the base case."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from specengine.base.diagnostics import WRONG_INPUT, Diagnostic, SpecError
from specengine.base.messages import Text, _
from specengine.base.printing import printed
from specengine.engine.on_demand import Progress
from specengine.engine.results import Results
from specengine.engine.verdicts import Verdict
from specengine.maths.locale import ENGLISH, Locale
from specengine.maths.procedures import Evidence
from specengine.maths.units import conversion
from specengine.maths.values import Value
from specengine.spec.syntax.nodes import spell_path
from specengine.whatif.compare.search_reuse import changed_members, run_beside


class ComparedValue(NamedTuple):
    """One value a run, the base's first; None where a run has none. A table or a link has only its `wordings`."""

    path: str
    label: Text
    values: tuple[Value | None, ...]
    wordings: tuple[str | None, ...] = ()


class ComparedVerdict(NamedTuple):
    """One rule's verdict in each run; None where it does not apply."""

    name: Text
    verdicts: tuple[Verdict | None, ...]


class ScenarioComparison:
    """`runs` are the base and then the scenarios. `show` names the results to compare in place of the headlines."""

    def __init__(self, runs: Sequence[Results], show: Iterable[str] = (), everything: bool = False) -> None:
        self.runs, self.show, self.everything = list(runs), tuple(show), everything

    @property
    def names(self) -> list[Text]:
        return [_("Base") if run.scenario is None else run.scenario for run in self.runs]

    @cached_property
    def inputs(self) -> list[ComparedValue]:
        """What the scenarios set."""
        paths = dict.fromkeys(path for run in self.runs[1:] for path in _paths_set(self.runs[0], run))
        return [self._input(path) for path in paths]

    @cached_property
    def results(self) -> list[ComparedValue]:
        """The results asked for; or else those that differ: the headlines and `let`s, or with `everything` all."""
        if self.show:
            return [self._asked_for(path) for path in self.show]
        inputs = {row.path for row in self.inputs}
        paths = dict.fromkeys(path for run in self.runs for path in self._candidates(run) if path not in inputs)
        rows = (_row(path, [run.values.get(path) for run in self.runs]) for path in paths)
        return [row for row in rows if any(differs(row.values[0], value) for value in self._of_scenarios(row.values))]

    @cached_property
    def rules(self) -> list[ComparedVerdict]:
        """Every rule. `expect` lines are left out: they audit the figures of the base."""
        by_run = [dict(_keyed_rules(run)) for run in self.runs]
        names = {key: verdict.name for found in by_run for key, verdict in found.items()}
        return [ComparedVerdict(name, tuple(found.get(key) for found in by_run)) for key, name in names.items()]

    @cached_property
    def verdicts(self) -> list[ComparedVerdict]:
        """The rules that do not hold in some run, or with `everything` all."""
        return [
            rule
            for rule in self.rules
            if self.everything or any(verdict and verdict.status != "pass" for verdict in rule.verdicts)
        ]

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """What the scenarios bring that the base does not have, each under its scenario's name."""
        known = set(self.runs[0].diagnostics)
        return [
            found._replace(message=_("Scenario «{name}»: {problem}", name=run.scenario, problem=found.message))
            for run in self.runs[1:]
            for found in run.diagnostics
            if found not in known
        ]

    @property
    def errors(self) -> list[Diagnostic]:
        return [found for found in self.diagnostics if found.severity == "error"]

    @property
    def exit_code(self) -> int:
        """The base's, or 2 if a scenario is wrong. A rule that fails in a scenario is an answer, not a fault."""
        return WRONG_INPUT if self.errors else self.runs[0].exit_code

    def tables(self, locale: Locale) -> list[Evidence]:
        """The changed inputs, the results and the verdicts, with every cell worded."""
        return printed("comparison_tables", self, locale)

    def notes(self) -> list[Text]:
        """What a reader of the tables should know."""
        return list(printed("comparison_notes", self))

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        """What `compare --format json` prints."""
        return printed("comparison_json", self, self.runs[0].locale(lang))

    def __repr__(self) -> str:
        return printed("comparison_text", self, ENGLISH)

    def _of_scenarios(self, values: Sequence[Value | None]) -> Iterator[Value | None]:
        return (value for run, value in zip(self.runs[1:], values[1:], strict=True) if run.blocks)

    def _candidates(self, run: Results) -> Iterator[str]:
        if self.everything:
            yield from run.values
            return
        for block in run.blocks:
            has_headlines = any(member.headline for member in block.kind.visible.values())
            yield from (
                value.path or "" for value in (*block.lets, *(block.headlines if has_headlines else block.results))
            )

    def _input(self, path: str) -> ComparedValue:
        row = _row(path, [_value_in(run, path) for run in self.runs])
        if any(value is not None for value in row.values):
            return row
        return row._replace(wordings=tuple(_structure_in(run, path) for run in self.runs))

    def _asked_for(self, path: str) -> ComparedValue:
        values = [_value_in(run, path) for run in self.runs]
        if all(value is None for value in values):
            self.runs[0][path]  # Raises, saying why.
        return _row(path if path.isascii() else self.runs[0].english_path(path), values)


def compare_results(
    results: Results,
    *,
    scenarios: Iterable[str] | None = None,
    show: Iterable[str] = (),
    everything: bool = False,
    on_progress: Progress | None = None,
) -> ScenarioComparison:
    """Run the spec's scenarios, or those named, under the settings of `results`, and set them beside the base."""
    if not results.blocks:
        return ScenarioComparison([results])
    names = [None, *dict.fromkeys(results.spec.scenarios if scenarios is None else scenarios)]
    runs = [results if name == results.scenario else run_beside(results, name, on_progress) for name in names]
    return ScenarioComparison(runs, show, everything)


def differs(first: Value | None, second: Value | None) -> bool:
    if first is None or second is None:
        return first is not second
    if isinstance(first.magnitude, Fraction) and isinstance(second.magnitude, Fraction):
        return change(first, second) != 0
    return first.magnitude != second.magnitude or first.unit != second.unit


def change(base: Value | None, value: Value | None) -> Fraction | None:
    """How much greater a number is than the base's, in the base's unit."""
    if base is None or value is None:
        return None
    if not isinstance(base.magnitude, Fraction) or not isinstance(value.magnitude, Fraction):
        return None
    factor = conversion(value.unit, base.unit)
    return None if factor is None else value.number * factor - base.number


def _row(path: str, values: Sequence[Value | None]) -> ComparedValue:
    label = next((value.about.label for value in values if value is not None), "")
    return ComparedValue(path, "" if isinstance(label, str) else label, tuple(values))


def _value_in(run: Results, path: str) -> Value | None:
    try:
        return run[path]
    except SpecError:
        return None


def _structure_in(run: Results, path: str) -> str | None:
    """The blocks that a link names, or where a table is stated."""
    for block in run.blocks:
        for name, assignment in block.scope.assignments.items():
            if block.scope.path_of(name) == path:
                return ", ".join(block.links.get(name, ())) or getattr(assignment.value, "file", str(assignment.place))
    return None


def _paths_set(base: Results, run: Results) -> Iterator[str]:
    if base.evaluation is None or run.evaluation is None:
        return
    for before, after, name in changed_members(base.evaluation, run.evaluation):
        if before.assignments.get(name) != after.assignments.get(name):
            yield after.path_of(name)
        earlier = base.evaluation.cell_overrides.get((before, name), {})
        for cell, assignment in run.evaluation.cell_overrides.get((after, name), {}).items():
            if earlier.get(cell) != assignment:
                yield spell_path((*after.keys, name, *cell))


def _keyed_rules(run: Results) -> Iterator[tuple[object, Verdict]]:
    seen = Counter[object]()
    for verdict in run.verdicts:
        if verdict.kind == "rule":
            seen[verdict.path, verdict.title] += 1
            yield (verdict.path, verdict.title, seen[verdict.path, verdict.title]), verdict
