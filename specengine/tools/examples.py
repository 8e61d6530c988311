"""The bundled examples and the starter spec, as files to copy."""

from __future__ import annotations

import re
from pathlib import Path

from specengine.base.diagnostics import SpecError, suggestion
from specengine.base.messages import _
from specengine.engine.runner import Engine
from specengine.spec.syntax.keywords import any_spelling

TEMPLATES = Path(__file__).with_name("templates")
_BESIDE_THE_PACKAGE = Path(__file__).parents[2]
_SUFFIX = ".station"
_OPENING = re.compile(rf"^{any_spelling('station')}\b", re.MULTILINE)


def examples_folder() -> Path:
    """A checkout's own specs come first: the copy that an editable install makes goes stale."""
    in_a_checkout = (_BESIDE_THE_PACKAGE / "pyproject.toml").is_file() and (_BESIDE_THE_PACKAGE / "specs").is_dir()
    return _BESIDE_THE_PACKAGE / ("specs" if in_a_checkout else "specengine_examples")


def examples() -> dict[str, Path]:
    """Each example's spec or folder, by name."""
    found = (*examples_folder().glob(f"*{_SUFFIX}"), *(spec.parent for spec in examples_folder().glob(f"*/*{_SUFFIX}")))
    return {path.name.removesuffix(_SUFFIX): path for path in sorted(found)}


def examples_with(kind: str) -> list[str]:
    """The examples that have a block of this kind, single files first."""
    opening = re.compile(rf"^\s*{re.escape(kind)}\b[^=\n]*\{{", re.MULTILINE)
    return [
        name
        for name, path in sorted(examples().items(), key=lambda example: example[1].is_dir())
        if any(
            opening.search(spec.read_text("utf-8")) for spec in (path.rglob(f"*{_SUFFIX}") if path.is_dir() else [path])
        )
    ]


def example_files(name: str, engine: Engine) -> dict[str, bytes]:
    """A folder's files, or a spec with all that it includes and reads."""
    known = examples()
    path = known.get(name.removesuffix(_SUFFIX))
    if path is None:
        raise SpecError("unknown-example", _("There is no example `{name}`", name=name), hint=suggestion(name, known))
    if path.is_dir():
        files = {file.relative_to(path).as_posix(): file for file in sorted(path.rglob("*")) if file.is_file()}
    else:
        read = engine.check(path).raise_for_errors().spec.files.read  # After an error some might be missing.
        files = {file.name: file.path for file in read.values()}
    return {name: file.read_bytes() for name, file in files.items()}


def starter_files(lang: str) -> dict[str, bytes]:
    return {f"yard{_SUFFIX}": (TEMPLATES / "starter" / f"{lang}{_SUFFIX}").read_bytes()}


def main_spec(files: dict[str, bytes]) -> str:
    """The one to run: the others are included by it."""
    specs = [name for name in files if name.endswith(_SUFFIX)]
    return next((name for name in specs if _OPENING.search(files[name].decode(errors="replace"))), specs[0])
