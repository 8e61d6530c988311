"""Loads plugins that are not installed: a file, a package, a project with entry points, or a folder of files."""

from __future__ import annotations

import hashlib
import importlib.util
import sys
from collections.abc import Callable, Iterator
from functools import partial, reduce
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _

Found = tuple[str, str, Callable[[], object]]
"""A plugin's name, its version, and what loads it."""


class _FreshLoader(SourceFileLoader):
    """Cached bytecode goes by the second, and would miss an author's quick edit."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


def plugins_at(path: Path) -> list[Found]:
    if not path.exists():
        message = _("There is no plugin at `{path}`", path=str(path))
        raise SpecError("missing-file", message, hint=_("Give a .py file, or the folder of a package or a project"))
    try:
        found = list(_project(path) if (path / "pyproject.toml").is_file() else _modules(path))
    except (OSError, ValueError, TypeError, AttributeError) as error:
        message = _("The plugin at `{path}` cannot be read: {reason}", path=str(path), reason=str(error))
        raise SpecError("plugin-declaration", message) from None
    if not found:
        message = _("There is no plugin at `{path}`", path=str(path))
        hint = _("A project names its plugin under `[project.entry-points.specengine]`")
        raise SpecError("plugin-declaration", message, hint=hint)
    return found


def _project(folder: Path) -> Iterator[Found]:
    import tomllib

    project = tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8")).get("project", {})
    for name, target in project.get("entry-points", {}).get("specengine", {}).items():
        top = target.partition(":")[0].partition(".")[0]
        homes = [home / file for home in (folder, folder / "src") for file in (f"{top}/__init__.py", f"{top}.py")]
        file = next((home for home in homes if home.is_file()), homes[0])
        yield name, str(project.get("version", "0")), partial(_load_target, file, target)


def _modules(path: Path) -> Iterator[Found]:
    if path.is_file() or (path / "__init__.py").is_file():
        files = [path if path.is_file() else path / "__init__.py"]
    else:
        files = [file for file in sorted(path.glob("*.py")) if not file.name.startswith(("_", "test_", "conftest"))]
    for file in files:
        is_package = file.name == "__init__.py"
        name = file.resolve().parent.name if is_package else file.stem
        sources = [*sorted(file.parent.rglob("*.py")), *sorted(file.parent.glob("*.station"))] if is_package else [file]
        digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:12]
        # A package may import itself by name; a lone file gets a name that cannot hide a real module.
        yield name, f"sha256:{digest}", partial(_load, file, name if is_package else f"_specengine_plugin_{digest}")


def _load_target(file: Path, target: str) -> object:
    module, _colon, attributes = target.partition(":")
    _load(file, module.partition(".")[0])
    return reduce(getattr, filter(None, attributes.split(".")), importlib.import_module(module))


def _load(file: Path, name: str) -> ModuleType:
    for loaded in [loaded for loaded in sys.modules if loaded == name or loaded.startswith(f"{name}.")]:
        del sys.modules[loaded]
    spec = importlib.util.spec_from_file_location(name, file, loader=_FreshLoader(name, str(file)))
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
