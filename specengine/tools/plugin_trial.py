"""Tries a plugin out before it is installed: its declarations first, then its example specs."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from specengine.base.code_places import place_in_class
from specengine.base.diagnostics import FAILS, HOLDS, WRONG_INPUT, Diagnostic
from specengine.base.messages import _
from specengine.engine.on_demand import Progress
from specengine.engine.results import Results
from specengine.engine.runner import Engine
from specengine.plugin.kinds import Member
from specengine.plugin.registry import Registry
from specengine.spec.method_search import holds_only_methods
from specengine.spec.model import BlockModel, Spec
from specengine.tools.plugin_checks import check_declarations

_NOT_THE_AUTHORS = ("build", "dist", "node_modules", "site-packages")


class Trial(NamedTuple):
    """`diagnostics` are about the plugins; each example's own are in its results."""

    plugins: list[Registry]
    diagnostics: list[Diagnostic]
    examples: list[Results]

    def exit_code(self, strict: bool = False) -> int:
        severities = {diagnostic.severity for diagnostic in self.diagnostics}
        own = WRONG_INPUT if "error" in severities else FAILS if strict and "warning" in severities else HOLDS
        return max([own, *(results.exit_code for results in self.examples)])


def try_plugin(path: Path, engine: Engine, *, strict: bool = False, on_progress: Progress | None = None) -> Trial:
    """`engine` has loaded `path`, beside the plugins that it must get on with."""
    plugins = [plugin for plugin in engine.vocabulary.plugins if plugin.location == str(path)]
    found = list(engine.diagnostics)
    found += (problem for plugin in plugins for problem in check_declarations(plugin, engine.vocabulary))
    if any(diagnostic.severity == "error" for diagnostic in found):
        return Trial(plugins, found, [])
    kinds = {part.info.name for plugin in plugins for part in plugin.contributions}
    examples = [engine.run(spec, strict=strict, on_progress=on_progress) for spec in _examples(path, engine, kinds)]
    for block in (block for results in examples for block in results.blocks):
        block.charts()  # A chart's faults show only when it is drawn.
    return Trial(plugins, [*found, *_untried(plugins, examples)], examples)


def _examples(path: Path, engine: Engine, kinds: set[str]) -> Iterator[Spec]:
    """All of a folder's specs. Of those beside a file, the ones that share its name or use its kinds."""
    files = _specs_in(path) if path.is_dir() else sorted(path.parent.glob("*.station"))
    specs = {file: engine.load(file) for file in files}
    included = {
        source.path.resolve()
        for spec in specs.values()
        for name, source in spec.files.read.items()
        if name != spec.files.main
    }
    for file, spec in specs.items():
        is_related = path.is_dir() or file.stem == path.stem or (spec.station and _uses(spec.station, kinds))
        is_a_library = spec.files.read and holds_only_methods(spec.files.parsed(spec.files.main).statements or ())
        if is_related and not is_a_library and file.resolve() not in included:
            yield spec


def _specs_in(folder: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in _NOT_THE_AUTHORS)
        yield from (Path(parent, name) for name in sorted(files) if name.endswith(".station"))


def _uses(block: BlockModel, kinds: set[str]) -> bool:
    return block.kind.name in kinds or any(_uses(child, kinds) for child in block.children.values())


def _untried(plugins: Sequence[Registry], examples: Sequence[Results]) -> Iterator[Diagnostic]:
    """Code that no example reaches has not been tested, and the author should not think that it has."""
    parts = [part for plugin in plugins for part in plugin.contributions]
    if not parts or any(results.errors for results in examples):
        return
    if not any(verdict.kind == "expect" for results in examples for verdict in results.verdicts):
        hint = _("Put a .station file beside the plugin, with an `expect` for each figure that the paper prints")
        yield Diagnostic("warning", "plugin-untested", _("No example has an `expect` line"), hint=hint)
    tried = {name for results in examples for name in _worked_out(results)}
    for part in parts if examples else ():
        if names := [name for name in _results(part.members) if (part.info.name, name) not in tried]:
            message = _("No example works out these results of `{kind}`: {names}", kind=part.info.name, names=names)
            place = place_in_class(part.cls, names[0].partition(".")[0])
            yield Diagnostic("warning", "plugin-untested", message, place, _("Give an example the inputs for them"))


def _results(members: Sequence[Member]) -> Iterator[str]:
    for member in members:
        if member.shape == "value" and not member.is_field:
            yield member.name
        elif member.row:
            yield from (f"{member.name}.{name}" for name in _results(list(member.row.members.values())))


def _worked_out(results: Results) -> Iterator[tuple[str, str]]:
    for block in results.blocks:
        stated = block.scope.assignments
        names = [(value.path or "").rpartition(".")[2] for value in block.results]
        names += [f"{table.path.rpartition('.')[2]}.{name}" for table in block.tables for name in table.results]
        yield from ((block.kind.name, name) for name in names if name not in stated)
