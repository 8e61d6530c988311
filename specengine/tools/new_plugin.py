"""The files of a new plugin's project."""

from __future__ import annotations

import re
from string import Template

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.plugin.registry import CORE, Vocabulary
from specengine.spec.syntax.nodes import spell_name
from specengine.tools.examples import TEMPLATES

_NAME = re.compile(r"[a-z][a-z0-9]*(?:_[a-z0-9]+)*")
_FILES = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "$package/__init__.py": "plugin.py",
    "example.station": "example.station",
    "tests/test_$name.py": "test.py",
}


def plugin_files(given: str, vocabulary: Vocabulary) -> dict[str, bytes]:
    """`wheel-wear` gives the plugin and the block kind `wheel_wear`, in the package `specengine_wheel_wear`."""
    name = given.lower().replace("-", "_").removeprefix(f"{CORE}_")
    if not _NAME.fullmatch(name):
        hint = _("Use Latin letters, digits, `-` and `_`, starting with a letter: `wheel_wear`")
        raise SpecError("bad-name", _("`{name}` cannot name a plugin", name=given), hint=hint)
    taken = {CORE, "examples", *vocabulary.kinds, *(plugin.name for plugin in vocabulary.plugins)}
    if name in taken or spell_name(name) != name:
        message = _("`{name}` is already a plugin, a block kind or a word of the language", name=name)
        raise SpecError("plugin-clash", message, hint=_("Choose another name"))
    package = f"{CORE}_{name}"
    words = {"name": name, "package": package, "distribution": package.replace("_", "-")}
    return {
        Template(file).substitute(words): Template(_template(template)).substitute(words).encode()
        for file, template in _FILES.items()
    }


def _template(name: str) -> str:
    return (TEMPLATES / "plugin" / f"{name}.template").read_text(encoding="utf-8")
