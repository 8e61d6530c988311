"""Applies scenarios and `--set`, which replace what the spec states at a path."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from specengine.base.diagnostics import Place, SpecError, suggestion
from specengine.base.messages import _
from specengine.engine import references
from specengine.engine.on_demand import Key, OnDemand, givenness
from specengine.engine.scope import FailedError, Scope
from specengine.maths.values import Value
from specengine.plugin.kinds import Member
from specengine.spec.model import Assignment, Keys
from specengine.spec.syntax.nodes import Path, Setting
from specengine.spec.syntax.parser import parse_path, parse_setting
from specengine.spec.unknown_words import unknown_field, word_meant

SETTINGS_FILE = "--set"
"""The file named in the places of settings. Each setting is one line of it."""
Settings = Mapping[str, object] | Iterable[str]


def apply(evaluation: OnDemand, scenario: str | None, settings: Settings) -> bool:
    """Apply a scenario, and then settings. False if any is wrong: results without it would mislead."""
    changes: list[tuple[Setting, Keys]] = []
    errors = []
    if scenario is not None and scenario in evaluation.spec.scenarios:
        chosen = evaluation.spec.scenarios[scenario]
        changes += [(setting, chosen.written_in) for setting in chosen.settings]
    elif scenario is not None:
        hint = suggestion(scenario, evaluation.spec.scenarios) or _("The spec has no scenarios")
        errors.append(
            SpecError("unknown-scenario", _("Unknown scenario `{name}`", name=scenario), hint=hint).diagnostic
        )
    for text in _lines(settings):
        line = sum(earlier.count("\n") + 1 for earlier in evaluation.settings_text) + 1
        evaluation.settings_text.append(text)
        setting, diagnostics = parse_setting(text, SETTINGS_FILE, line, evaluation.spec.files.language)
        errors += diagnostics
        changes += [(setting, ())] if setting else []
    for (target, value, source), written_in in changes:
        try:
            _override(evaluation, written_in, target, Assignment(value, target.place, source, written_in))
        except SpecError as error:
            errors.append(error.diagnostic)
        except FailedError:
            continue
    for diagnostic in errors:
        evaluation.report(diagnostic)
    return not any(diagnostic.severity == "error" for diagnostic in errors)


def assign(evaluation: OnDemand, path: str, value: Value | str) -> list[Key]:
    """Override one path, and say what is out of date."""
    if isinstance(value, Value):
        assignment = Assignment(value, Place(SETTINGS_FILE), None, ())
    else:
        setting, diagnostics = parse_setting(f"{path}={value}", SETTINGS_FILE, 1, evaluation.spec.files.language)
        if setting is None:
            raise SpecError.of(diagnostics[0]._replace(place=None))
        assignment = Assignment(setting.value, setting.target.place, setting.source, ())
    return _override(evaluation, (), parse_path(path), assignment)


def member_at(evaluation: OnDemand, path: str) -> Member | None:
    """The declaration of what `assign` would change; None for a `let`. Raises SpecError if the path is wrong."""
    scope, name, cell = _target(evaluation.station, parse_path(path))
    member = scope.kind.visible.get(name)
    return member.row.visible[str(cell[1])] if cell and member and member.row else member


def _lines(settings: Settings) -> list[str]:
    if not isinstance(settings, Mapping):
        return [settings] if isinstance(settings, str) else list(settings)
    spelt = {True: "yes", False: "no"}
    return [f"{path}={spelt[value] if isinstance(value, bool) else value}" for path, value in settings.items()]


def _override(evaluation: OnDemand, written_in: Keys, path: Path, assignment: Assignment) -> list[Key]:
    start = evaluation.station
    for key in written_in:
        start = start.children[str(key)]
    scope, name, cell = _target(references.home_of(start, path, None) or start, path)
    if cell:
        evaluation.cell_overrides.setdefault((scope, name), {})[cell] = assignment
        return [(scope, name)]
    was_given = name in scope.assignments
    scope.assignments[name] = assignment
    return [(scope, name)] if was_given else [(scope, name), (scope, givenness(name))]


def _target(scope: Scope, path: Path) -> tuple[Scope, str, Keys]:
    """The block, the member, and for a cell its row and column."""
    path, language = references.in_english(scope, path), scope.evaluation.spec.files.language_at(path.place)
    keys, position = path.keys, 0
    while position < len(keys) - 1 and keys[position] in scope.children:
        scope, position = scope.children[str(keys[position])], position + 1
    name, cell, place = str(keys[position]), keys[position + 1 :], path.steps[position].place
    member = scope.kind.visible.get(name)
    if member is None and name not in scope.lets and name not in scope.children:
        if scope.kind.visible and not scope.children:
            raise unknown_field(scope.kind, name, place, language)
        references.follow(scope, path, position)  # Raises, with a suggestion.
    if not cell and name not in scope.children:
        return scope, name, ()
    is_a_cell = len(cell) == 2 and isinstance(cell[0], int) and isinstance(cell[1], str)
    if is_a_cell and name in scope.lets:  # Its columns are known only when it is read.
        return scope, name, cell
    if member and member.row and is_a_cell:
        if cell[1] not in member.row.visible:
            message = _("`{path}` has no `{name}`", path=scope.path_of(name), name=cell[1])
            hint = word_meant(str(cell[1]), {it.name: it.words for it in member.row.visible.values()}, language)
            raise SpecError("unknown-field", message, path.steps[-1].place, hint)
        return scope, name, cell
    hint = _("Name a field, a `let`, or a cell such as `hump.operations[2].duration`")
    raise SpecError("wrong-type", _("`{path}` cannot be set", path=str(path)), path.place, hint)
