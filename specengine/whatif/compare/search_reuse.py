"""Runs a scenario, taking from an earlier run the searches that the scenario cannot affect."""

from __future__ import annotations

from collections.abc import Iterator

from specengine.engine import overrides
from specengine.engine.evaluation import Evaluation
from specengine.engine.on_demand import Key, Progress, givenness
from specengine.engine.results import Results
from specengine.engine.scope import Scope, scope_of
from specengine.engine.survey import survey
from specengine.maths.derivation import inputs_first
from specengine.plugin.blocks import Block, Table


def run_beside(earlier: Results, scenario: str | None, on_progress: Progress | None = None) -> Results:
    """The same spec and settings under another scenario."""
    assert earlier.evaluation is not None
    spec, vocabulary = earlier.spec, earlier.vocabulary
    evaluation = Evaluation(spec, vocabulary, searches=earlier.evaluation.searches, on_progress=on_progress)
    blocks = []
    if overrides.apply(evaluation, scenario, earlier.settings):
        _borrow_searches(evaluation, earlier.evaluation)
        blocks = survey(evaluation.station)
    return Results(spec, vocabulary, evaluation, blocks, spec.diagnostics, scenario, earlier.strict)


def changed_members(first: Evaluation, second: Evaluation) -> Iterator[tuple[Scope, Scope, str]]:
    """The members that are stated differently in two evaluations of one spec, each with its block in both."""
    for one, other in _twins(first, second):
        for name in {**one.assignments, **other.assignments}:
            cells = first.cell_overrides.get((one, name)), second.cell_overrides.get((other, name))
            if one.assignments.get(name) != other.assignments.get(name) or cells[0] != cells[1]:
                yield one, other, name


def _twins(first: Evaluation, second: Evaluation) -> Iterator[tuple[Scope, Scope]]:
    return zip(first.station.blocks(), second.station.blocks(), strict=True)


def _borrow_searches(borrower: Evaluation, lender: Evaluation) -> None:
    changed: list[Key] = [
        key
        for scope, _twin, name in changed_members(lender, borrower)
        for key in ((scope, name), (scope, givenness(name)))
    ]
    # A cell of a computed table is overridden without any assignment to the table.
    if any(name not in scope.assignments for it in (lender, borrower) for scope, name in it.cell_overrides):
        return
    outdated = lender.dependents(changed)
    if outdated is None:
        return
    touched = {scope for scope, _name in outdated}
    own = {twin: scope for scope, twin in _twins(borrower, lender)}
    for twin, scope in own.items():
        searches = [name for name, member in twin.kind.members.items() if member.is_search and name in twin.outcomes]
        # A search's answer may hold blocks and rows of the earlier run, whose members are read later.
        if searches and touched.isdisjoint(reached := _within_reach(twin)):
            borrower.read_elsewhere.update(own[block] for block in reached & own.keys())
            for name in searches:
                borrower.adopt(scope, name, twin)


def _within_reach(start: Scope) -> set[Scope]:
    """A block, its rows, and the blocks that these link to."""

    def held_by(scope: Scope) -> list[Scope]:
        held = (it if isinstance(it, Table | list) else [it] for it in scope.outcomes.values())
        return [scope_of(block) for blocks in held for block in blocks if isinstance(block, Block)]

    return set(inputs_first([start], held_by))
