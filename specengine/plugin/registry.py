"""Collects what each plugin registers, and merges it into the block kinds, units and formats of one engine."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

from specengine.base.catalogue import BESIDE_MODULE, Catalogue
from specengine.base.diagnostics import Diagnostic, suggestion
from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError, plugin_fault
from specengine.base.words import Glossary
from specengine.maths.unit_names import BUILT_IN, RESERVED, UnitNames, minds_case, spellings
from specengine.maths.units import MONEY, BaseUnit
from specengine.plugin.blocks import Block
from specengine.plugin.core_blocks import Station, System, Train
from specengine.plugin.document_block import DocumentBlock
from specengine.plugin.kinds import Contribution, Kind, Member, assemble, clash, read_class
from specengine.plugin.member_words import with_words

CORE = "specengine"


class ReportFormat(NamedTuple):
    """A report writer for files that end in `suffix`: it turns a `Document` into the file's bytes."""

    suffix: str
    write: Callable[[Any], bytes]


class Registry:
    """What one plugin brings. Its `specengine_register` hook is handed one to fill."""

    def __init__(self, name: str, version: str = "", location: str = "") -> None:
        self.name, self.version, self.location = name, version, location
        self.is_installed = False
        self.contributions: list[Contribution] = []
        self.units: list[BaseUnit] = []
        self.formats: list[ReportFormat] = []
        self.translations: list[Path] = []
        self.method_files: dict[Path, bool] = {}
        """Each with whether its kinds give way. The engine reads them, and adds them to `contributions`."""

    def add(self, *things: type[Block] | BaseUnit | ReportFormat, gives_way: bool = False) -> None:
        """Add block kinds, extensions of others' kinds, units and report formats.

        With `gives_way`, each of these kinds is left out when another plugin has a kind of its name.
        """
        for thing in things:
            if isinstance(thing, BaseUnit):
                self.units.append(thing)
            elif isinstance(thing, ReportFormat):
                self.formats.append(thing)
            elif isinstance(thing, type) and "_kind_info" in vars(thing):
                contribution = read_class(thing, self.name, vars(thing)["_kind_info"])
                if contribution.info.label is not None:
                    assemble(contribution)  # So that a mistake is found here, at the author's line.
                self.contributions.append(contribution._replace(gives_way=gives_way))
            else:
                raise PluginError(
                    "plugin-declaration",
                    _("`{name}` cannot be registered", name=getattr(thing, "__name__", repr(thing))),
                    _("Register classes marked with `@block` or `@extend`, units and report formats"),
                )

    def add_methods(self, file: str | os.PathLike[str], *, gives_way: bool = False) -> None:
        """Add the block kinds that a file declares with `method`, in the station language."""
        self.method_files[Path(file)] = gives_way

    def add_translations(self, file: str | os.PathLike[str]) -> None:
        """Add a TOML file that gives, under each English wording, its `ru` and `uk`; and its `[spec_words]`."""
        self.translations.append(Path(file))


class Vocabulary:
    """The block kinds, units, report formats and translations that one engine knows."""

    def __init__(self, plugins: Sequence[Registry]) -> None:
        core = Registry(CORE)
        core.add(Station, System, Train)
        core.add(DocumentBlock, gives_way=True)
        self.plugins = tuple(plugins)
        self.diagnostics: list[Diagnostic] = []
        self.contributions = _prevailing([part for plugin in (core, *plugins) for part in plugin.contributions])
        self.glossaries = {plugin.name: Glossary(plugin.translations) for plugin in plugins}
        self.glossaries[CORE] = Glossary([Path(__file__).with_name(BESIDE_MODULE)])
        kinds = self._kinds(self.contributions)
        self.kinds = {name: with_words(kind, self.glossaries, (name,)) for name, kind in kinds.items()}
        self.units = UnitNames(self._units())
        self.unrelated_units = self._unrelated_units()
        self.formats = self._formats()
        self.catalogue = Catalogue(file for plugin in plugins for file in plugin.translations)

    def _kinds(self, contributions: Sequence[Contribution]) -> dict[str, Kind]:
        parts: dict[str, list[Contribution]] = {}
        for part in sorted(contributions, key=lambda part: part.info.label is None):
            name, is_extension = part.info.name, part.info.label is None
            if name not in parts and is_extension:
                message = _(
                    "Plugin `{plugin}` extends `{kind}`, which no plugin provides", plugin=part.plugin, kind=name
                )
                self.diagnostics.append(
                    Diagnostic("warning", "plugin-declaration", message, hint=suggestion(name, parts))
                )
            elif name not in parts:
                parts[name] = [part]
            elif not is_extension:
                self.diagnostics.append(clash(name, parts[name][0].plugin, part.plugin).diagnostic)
            else:
                try:
                    assemble(parts[name][0], [*parts[name][1:], part])
                    parts[name].append(part)
                except PluginError as error:
                    self.diagnostics.append(plugin_fault(error, part.plugin))
        return {name: assemble(own, extensions) for name, (own, *extensions) in parts.items()}

    def _units(self) -> Iterator[BaseUnit]:
        owners = dict.fromkeys(RESERVED, CORE)
        for plugin in self.plugins:
            for base in (base for base in _units_of(plugin) if base not in BUILT_IN):
                if rival := next((owner for other, owner in owners.items() if _are_rivals(base, other)), None):
                    self.diagnostics.append(clash(base.name, rival, plugin.name).diagnostic)
                else:
                    owners.setdefault(base, plugin.name)
                    yield base

    def _unrelated_units(self) -> list[tuple[BaseUnit, BaseUnit]]:
        """Pairs of units whose plugins happen to give a new dimension one name. No plugin uses both."""
        known, used = {base.dimension for base in RESERVED}, [_units_of(plugin) for plugin in self.plugins]
        roots = (base for base in self.units.bases if base.dimension not in known and base.definition is None)
        return [
            (a, b)
            for a, b in combinations(roots, 2)
            if a.dimension == b.dimension
            and not any(any(map(a.is_defined_as, it)) and any(map(b.is_defined_as, it)) for it in used)
        ]

    def _formats(self) -> dict[str, tuple[str, ReportFormat]]:
        """Each suffix, with the plugin that writes it."""
        formats: dict[str, tuple[str, ReportFormat]] = {}
        for plugin in self.plugins:
            for report_format in plugin.formats:
                owner, first = formats.setdefault(report_format.suffix.lower(), (plugin.name, report_format))
                if first is not report_format:
                    self.diagnostics.append(clash(report_format.suffix, owner, plugin.name).diagnostic)
        return formats


def _prevailing(parts: Sequence[Contribution]) -> list[Contribution]:
    """All but the kinds that give way, and their own plugins' extensions of them. If all give way, the last stays."""
    kinds = [part for part in parts if part.info.label is not None]
    owners = {part.info.name: part.plugin for part in sorted(kinds, key=lambda part: not part.gives_way)}
    dropped = {(it.plugin, it.info.name) for it in kinds if it.gives_way and it.plugin != owners[it.info.name]}
    return [part for part in parts if (part.plugin, part.info.name) not in dropped]


def _units_of(plugin: Registry) -> list[BaseUnit]:
    members = (member for part in plugin.contributions for member in part.members)
    bases = (*plugin.units, *_bases_in(members))
    return list(dict.fromkeys(part for base in bases for part in (base, *base.roots)))


def _are_rivals(first: BaseUnit, second: BaseUnit) -> bool:
    """Whether one spelling would stand for two different units."""
    if first.is_defined_as(second) and second not in RESERVED:
        return False
    read = str if minds_case(first) and minds_case(second) else str.casefold
    return not set(map(read, spellings(first))).isdisjoint(map(read, spellings(second)))


def _bases_in(members: Iterable[Member]) -> Iterator[BaseUnit]:
    for member in members:
        yield from (base for base, _power in member.about.unit.factors if base is not MONEY)
        if member.row:
            yield from _bases_in(member.row.members.values())
