"""The core names no plugin, plugins use only the public API, and imports run one way."""

import ast
import re
from pathlib import Path

import pytest

import specengine

ROOT = Path(__file__).parent.parent
PLUGINS = sorted(path for path in (ROOT / "plugins").iterdir() if path.name.startswith("specengine_"))
CORE = sorted((ROOT / "specengine").rglob("*.py"))


def imports(nodes):
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            yield from ((node.module, alias.name) for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from ((alias.name, None) for alias in node.names)


def test_the_core_names_no_plugin():
    names = re.compile("|".join(plugin.name for plugin in PLUGINS))
    assert [file for file in CORE if names.search(file.read_text("utf-8"))] == []
    assert set(specengine.Engine(installed=False).vocabulary.kinds) == {"station", "system", "train"}


@pytest.mark.parametrize("plugin", PLUGINS, ids=lambda plugin: plugin.name)
def test_a_plugin_imports_only_the_public_api(plugin):
    for file in plugin.rglob("*.py"):
        for module, name in imports(ast.walk(ast.parse(file.read_text("utf-8")))):
            if module.startswith("specengine") and module.partition(".")[0] != plugin.name:
                assert (module, name in specengine.__all__) == ("specengine", True), (file, module, name)


def test_nothing_in_the_core_executes_text():
    for file in CORE:
        calls = (node.func for node in ast.walk(ast.parse(file.read_text("utf-8"))) if isinstance(node, ast.Call))
        names = {getattr(call, "id", None) or getattr(call, "attr", None) for call in calls}
        assert not names & {"eval", "exec", "sympify", "parse_expr", "lambdify"}, file
