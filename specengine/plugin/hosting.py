"""Finds plugins and lets each register. One that fails is reported by name, and the others go on."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from importlib.metadata import entry_points
from pathlib import Path
from typing import NamedTuple

import pluggy

from specengine.base.code_places import place_of_code
from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError, plugin_fault
from specengine.plugin.plugin_files import plugins_at
from specengine.plugin.registry import CORE, Registry

HOOK = "specengine_register"
hookimpl = pluggy.HookimplMarker(CORE)


class _Hooks:
    @pluggy.HookspecMarker(CORE)
    def specengine_register(self, registry: Registry) -> None:
        """Add the plugin's block kinds, extensions, units, report formats and translations to the registry."""


class _Candidate(NamedTuple):
    name: str
    version: str
    location: str
    load: Callable[[], object]
    is_installed: bool = False


def load_plugins(given: Iterable[object], installed: bool) -> tuple[list[Registry], list[Diagnostic]]:
    """`given` are files, folders, modules or objects with the hook. One replaces an installed plugin of its name."""
    diagnostics: list[Diagnostic] = []
    candidates: list[_Candidate] = []
    for plugin in given:
        try:
            candidates += _given(plugin)
        except SpecError as error:
            diagnostics.append(error.diagnostic)
    replaced = {candidate.name for candidate in candidates if candidate.version and "sha256" not in candidate.version}
    found = [candidate for candidate in _installed() if candidate.name not in replaced] if installed else []
    manager = pluggy.PluginManager(CORE)
    manager.add_hookspecs(_Hooks)
    registries = []
    for candidate in (*found, *dict.fromkeys(candidates)):
        try:
            registries.append(_register(manager, candidate))
        except (Exception, SystemExit) as error:
            # A spec that needs a broken installed plugin fails for its unknown blocks; other specs should not.
            fault = plugin_fault(error, candidate.name)
            diagnostics.append(fault._replace(severity="warning") if candidate.is_installed else fault)
    return registries, diagnostics


def _installed() -> Iterator[_Candidate]:
    versions: dict[int, str] = {}  # Reading a distribution's metadata is slow, and one may hold many plugins.
    for point in sorted(entry_points(group=CORE), key=lambda point: point.name):
        if id(point.dist) not in versions:
            versions[id(point.dist)] = point.dist.version if point.dist else ""
        yield _Candidate(point.name, versions[id(point.dist)], point.value, point.load, is_installed=True)


def _given(plugin: object) -> Iterator[_Candidate]:
    if isinstance(plugin, str | os.PathLike):
        for name, version, load in plugins_at(Path(plugin)):
            yield _Candidate(name, version, str(plugin), load)
    else:
        name = getattr(plugin, "__name__", type(plugin).__name__)
        yield _Candidate(name, "", "", lambda: plugin() if isinstance(plugin, type) else plugin)


def _register(manager: pluggy.PluginManager, candidate: _Candidate) -> Registry:
    plugin = candidate.load()
    try:
        manager.register(plugin, f"{candidate.name}:{len(manager.get_plugins())}")
        manager.check_pending()
    except pluggy.PluginValidationError:
        manager.unregister(plugin)
        raise _wrong_hook(plugin) from None
    others = [other for other in manager.get_plugins() if other is not plugin]
    hook = manager.subset_hook_caller(HOOK, others)
    if not hook.get_hookimpls():
        raise _wrong_hook(plugin)
    registry = Registry(candidate.name, candidate.version, candidate.location)
    registry.is_installed = candidate.is_installed
    hook(registry=registry)
    return registry


def _wrong_hook(plugin: object) -> PluginError:
    functions = {name: getattr(plugin, name) for name in dir(plugin) if not name.startswith("__")}
    meant = [
        name for name, function in functions.items() if hasattr(function, f"{CORE}_impl") or name.startswith(f"{CORE}_")
    ]
    meant = [name for name in meant if hasattr(functions[name], "__code__")]
    misspelt = next((name for name in meant if name != HOOK), None)
    if misspelt:
        message = _("There is no hook called `{name}`", name=misspelt)
    elif meant:
        message = _("`specengine_register` is not marked as a hook, or takes the wrong arguments")
    else:
        message = _("It has no `specengine_register` hook")
    hint = _("Write `@hookimpl` above `def specengine_register(registry)`")
    return PluginError("plugin-hook", message, hint, place_of_code(functions[misspelt or HOOK]) if meant else None)
