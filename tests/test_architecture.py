"""The core names no plugin, plugins use only the public API, and imports run one way."""

import ast
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import grimp
import pytest

import specengine
from specengine.base.printing import PRINTERS, printer
from specengine.maths.derivation import inputs_first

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
    assert set(specengine.Engine(installed=False).vocabulary.kinds) == {"station", "system", "train", "document"}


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


@pytest.mark.parametrize(
    "file, code, broken",
    [
        ("maths/units.py", "import fractions", None),
        ("maths/units.py", "def f():\n    from specengine.output import terminal", "only the parts below it"),
        ("spec/model.py", "if TYPE_CHECKING:\n    from specengine.engine import scope", "only the parts below it"),
        ("whatif/study.py", "from specengine.audit import storage", "only the parts below it"),
        ("loose.py", "", "only the parts below it"),
        ("document/context.py", "def f():\n    from specengine.document import steps", "that hold each other"),
        ("audit/checker/calculator.py", "from specengine.maths import precision", "with the engine"),
    ],
)
def test_the_import_linter_fails_when_a_rule_is_broken(tmp_path, file, code, broken):
    shutil.copytree(ROOT / "specengine", tmp_path / "specengine", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    with (tmp_path / "specengine" / file).open("a", encoding="utf-8") as module:
        module.write(f"\n{code}\n")
    command = [sys.executable, "-X", "utf8", "-c", "from importlinter.cli import lint_imports_command as it; it()"]
    linted = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert linted.returncode == (0 if broken is None else 1), linted.stdout
    assert f"{broken} BROKEN" in " ".join(linted.stdout.split()) if broken else "0 broken" in linted.stdout


def test_the_cycles_that_the_linter_allows_stay_small():
    graph = grimp.build_graph("specengine", cache_dir=None)
    used = {
        module: set(inputs_first([module], graph.find_modules_directly_imported_by, str)) for module in graph.modules
    }
    largest = max(([other for other in used[module] if module in used[other]] for module in used), key=len)
    assert len(largest) <= 4, largest


def test_no_two_modules_of_the_core_share_a_name():
    names = Counter(file.stem for file in CORE if not file.stem.startswith("__") and file.parent.name != "commands")
    assert [name for name, count in names.items() if count > 1] == []


def test_every_printer_that_a_lower_part_asks_for_is_there():
    asked = {name for file in CORE for name in re.findall(r'printed\("(\w+)"', file.read_text("utf-8"))}
    assert asked == {name for names in PRINTERS.values() for name in names.split()}
    assert all(callable(printer(name)) for name in asked)
