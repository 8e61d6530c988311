"""Translates one file, within each spec that uses it, and runs those specs before and after."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import _
from specengine.engine.results import Results
from specengine.engine.runner import Engine
from specengine.spec.model import Spec
from specengine.spec.syntax import nodes
from specengine.spec.syntax.keywords import language_of
from specengine.spec.syntax.parser import parse, tokens
from specengine.tools.translator.edits import Edits
from specengine.tools.translator.names import Names


class FaultySpecError(SpecError):
    """What has errors is not translated: its words are in doubt, and it has no results to compare."""

    def __init__(self, results: Results) -> None:
        super().__init__(*results.errors[0][1:])
        self.results = results


def translate(engine: Engine, path: Path, text: str, language: str, others: Iterable[Path] = ()) -> str:
    """The file's `text` in that language. Raises SpecError unless every result stays the same.

    A file with no station is taken as a part of the specs that include it: among `others`, beside it or just above.
    """
    edits, runs = Edits(language_of(text), language, engine.vocabulary.units), []
    for main, main_text, spec, name in _users(engine, path, text, others):
        before = list(_runs(engine, spec))
        if faulty := next((results for results in before if results.errors), None):
            raise FaultySpecError(faulty)
        runs.append((main, main_text, list(map(_findings, before))))
        assert before[0].evaluation is not None
        Names(before[0].evaluation.station, name, edits).translate()
    edits.put_tokens(tokens(text))
    translated = edits.applied(text)
    for main, main_text, findings in runs:
        after = _runs(engine, engine.load(main, text=main_text, unsaved={path: translated}))
        for old, results in zip(findings, after, strict=False):
            _require_the_same(old, results, path)
    return translated


def _users(engine: Engine, path: Path, text: str, others: Iterable[Path]) -> list[tuple[Path, str | None, Spec, str]]:
    """Each spec's file, its text if it is made up here, the spec, and what it calls this file."""
    statements = parse(text, path.name).statements or ()
    if any(nodes.is_a_station(it) for it in statements):
        return [(path, None, engine.load(path, text=text), path.name)]
    found: list[tuple[Path, str | None, Spec, str]] = []
    whole = Path(os.path.abspath(path))
    nearby = (file for folder in whole.parents[:2] for file in sorted(folder.glob("*.station")))
    for main in dict.fromkeys(Path(os.path.abspath(file)) for file in (*others, *nearby)):
        spec = engine.load(main, unsaved={path: text})
        names = (name for name in spec.files.languages if Path(os.path.abspath(spec.files.path_of(name))) == whole)
        found += [(main, None, spec, name) for name in names if spec.station]
    main, host = path.with_name(f".{path.name}"), f"station {{ include {nodes.spell_name(path.name)} }}"
    return found or [(main, host, engine.load(main, text=host, unsaved={path: text}), path.name)]


def _runs(engine: Engine, spec: Spec) -> Iterator[Results]:
    return (engine.run(spec, scenario=scenario, searches=False) for scenario in (None, *spec.scenarios))


def _findings(results: Results) -> dict[str, object]:
    """The cells of tables too, since the searches that would read them are left out."""
    tables = (table for block in results.blocks for table in block.tables)
    values = (*results.values.values(), *(cell for table in tables for row in table.rows for cell in row.values()))
    found: dict[str, object] = {str(value.path): (value.magnitude, value.unit) for value in values}
    quoted = (value for block in results.blocks for value in block.quoted.values())
    found |= {f"{{{value.path}}} ({number})": value.magnitude for number, value in enumerate(quoted, start=1)}
    for number, verdict in enumerate(results.verdicts):
        sides = [(it.left.magnitude, it.right.magnitude) for it in verdict.comparisons]
        found[f"{verdict.path or results.station} ({number + 1})"] = (verdict.status, sides)
    return found | dict.fromkeys(results.not_computed)


def _require_the_same(before: dict[str, object], results: Results, path: Path) -> None:
    hint = _(
        "Rename anything of your own that is spelt like a word of that language. In a table file, spell out `год`, "
        "and write headings and choices in English"
    )
    if results.errors:
        cause: Diagnostic = results.errors[0]
        message = _(
            "{spec}: left as it is, since its translation would have an error at {place}: {problem}",
            spec=str(path),
            place=str(cause.place or ""),
            problem=cause.message,
        )
        raise SpecError("untranslatable", message, hint=hint)
    after = _findings(results)
    if changed := next((it for it in (*before, *after) if before.get(it, 0) != after.get(it, 0)), None):
        message = _("{spec}: left as it is, since its translation would change `{path}`", spec=str(path), path=changed)
        raise SpecError("untranslatable", message, hint=hint)
