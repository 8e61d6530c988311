"""Every wording in the source has its Russian and Ukrainian, with the same gaps; and no translation is left over."""

import ast
import re
import tomllib
from pathlib import Path

import pytest

from specengine import Registry
from specengine.tools.plugin_checks import check_declarations

ROOT = Path(__file__).parents[2]
PACKAGES = [ROOT / "specengine", *sorted((ROOT / "plugins").glob("specengine_*"))]

# Where the declarations take plain English: the position of the argument, and the keywords.
POSITIONS = {
    **dict.fromkeys(["_", "Label", "Flag", "Moment", "About", "CrossTable", "Source", "rule", "procedure"], (0,)),
    **dict.fromkeys(["block", "result_table"], (1,)),
    "Quantity": (2,),
    "Choice": (0, 1),
}
KEYWORDS = ("label", "assumptions", "notes", "title")


def strings_in(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value:
        yield node.value
    for child in node.values if isinstance(node, ast.Dict) else getattr(node, "elts", ()):
        yield from strings_in(child)


def name_of(call):
    if not isinstance(call, ast.Call) or ast.unparse(call.func) == "click.Choice":
        return None
    return getattr(call.func, "id", None) or getattr(call.func, "attr", None)


def wordings(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        name = name_of(node)
        if name in POSITIONS or name == "extend":
            arguments = [node.args[at] for at in POSITIONS.get(name, ()) if at < len(node.args)]
            arguments += [keyword.value for keyword in node.keywords if keyword.arg in KEYWORDS and name != "_"]
            yield from (text for argument in arguments for text in strings_in(argument))
        elif name in ("option", "version_option"):
            yield from (
                text for keyword in node.keywords if keyword.arg == "help" for text in strings_in(keyword.value)
            )
        elif file.is_relative_to(ROOT / "specengine/cli") and {"command", "group"} & set(
            map(name_of, getattr(node, "decorator_list", ()))
        ):
            yield from (" ".join(paragraph.split()) for paragraph in ast.get_docstring(node).split("\n\n"))
        elif name == "constant" and isinstance(node.func, ast.Name):
            yield from (text for argument in node.args[2:] for text in strings_in(argument))
        elif {"formula", "equation"} & set(map(name_of, getattr(node, "decorator_list", ()))):
            yield from filter(None, [" ".join((ast.get_docstring(node) or "").split())])


def files_of(package):
    return [*package.rglob("translations.toml"), *package.rglob("translations/*.toml")]


def translations_in(file):
    entries = tomllib.loads(file.read_text("utf-8")).items()
    return [
        (key, entry)
        for key, entry in entries
        if key not in ("shared_aliases", "spec_words") and not re.fullmatch(r"\w+\.(py|station)", key)
    ]


def catalogue(package):
    return {english: entry for file in files_of(package) for english, entry in translations_in(file)}


def used(package):
    in_python = {text: file for file in sorted(package.rglob("*.py")) for text in wordings(file)}
    return in_python | {text: file for file in package.glob("*.station") for text in wordings_of_methods(file)}


def wordings_of_methods(file):
    quoted = re.findall(r'#.*|(symbol )?"([^"]*)"', file.read_text("utf-8"))
    return [text for is_a_symbol, text in quoted if text and not is_a_symbol]


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.name)
def test_nothing_is_missing(package):
    known = {**catalogue(PACKAGES[0]), **catalogue(package)}
    missing = [
        f"{file.relative_to(ROOT)}: {text}"
        for text, file in used(package).items()
        if not all(known.get(text, {}).get(language) for language in ("ru", "uk"))
        and re.search(r"[A-Za-z]", re.sub(r"\{\w+\}", "", text))
    ]
    assert not missing, "\n".join(missing)


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.name)
def test_translations_keep_their_gaps(package):
    for english, entry in catalogue(package).items():
        for language, text in entry.items():
            assert set(re.findall(r"\{\w+\}", text)) == set(re.findall(r"\{\w+\}", english)), (english, language)


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.name)
def test_nothing_is_left_over(package):
    assert not set(catalogue(package)) - set(used(package))


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.name)
def test_symbols_and_headings_are_sound_and_each_has_its_quantity(package, engine):
    registry = Registry(package.name)
    for file in package.rglob("translations.toml"):
        registry.add_translations(file)
    assert [str(problem.message) for problem in check_declarations(registry, engine.vocabulary)] == []


def test_a_wording_has_one_translation():
    """All the catalogues of an engine are merged, so two that disagree would reword each other."""
    seen, disagreements = {}, []
    for file in (file for package in PACKAGES for file in files_of(package)):
        for english, entry in translations_in(file):
            first_file, first = seen.setdefault(english, (file, entry))
            if first != entry:
                disagreements.append(
                    f"{english}: {first_file.relative_to(ROOT)} {first}, {file.relative_to(ROOT)} {entry}"
                )
    assert not disagreements, "\n".join(disagreements)
