"""The bundled words, and `fmt --to` on the bundled specs."""

import re
import shutil
from pathlib import Path

import pytest

from specengine.spec.syntax import keywords
from specengine.spec.syntax.keywords import CORE_KINDS, FUNCTION_WORDS, KEYWORDS
from specengine.spec.syntax.parser import tokens
from specengine.tools.examples import examples
from specengine.tools.translator.translation import translate
from specengine.tools.word_checks import check_words, groups_of_words


def test_every_bundled_kind_member_and_choice_has_both_words(engine):
    things = [words for group, _kind in groups_of_words(engine.vocabulary) for words in group.values()]
    assert len(things) > 400
    assert [".".join(words.path) for words in things if not (words.of("ru") and words.of("uk"))] == []


def test_no_bundled_word_is_malformed_unused_or_clashing(engine):
    vocabulary = engine.vocabulary
    assert [str(it) for glossary in vocabulary.glossaries.values() for it in check_words(glossary, vocabulary)] == []


def test_the_parser_and_the_catalogue_agree_on_the_core_kinds(engine):
    for name in ("station", "system"):
        assert tuple(map(engine.vocabulary.kinds[name].words.of, ("ru", "uk"))) == CORE_KINDS[name]


def outcome(engine, spec):
    runs = [engine.run(spec, scenario=name, searches=False).to_json() for name in (None, *spec.scenarios)]
    return [
        (run["results"], [it["status"] for it in run["checks"]], [it["code"] for it in run["diagnostics"]])
        for run in runs
    ]


def english_left(engine, spec, text):
    """Apart from methods, whose names are all the spec's own."""
    known = {name for group, _kind in groups_of_words(engine.vocabulary) for name in group}
    own, pending = set(), [spec.station]
    for block in pending:
        pending += block.children.values()
        own |= {*block.lets, *(name for name in block.children if re.search(rf"\w {name}\b[^=\n]*\{{", text))}
    own |= {word for kind in spec.methods.values() for word in re.findall(r"\w+", kind.text) if word in known}
    own |= {
        word
        for line in re.findall(r"^ *(?:пусть|нехай) [^=]*(?:= табл\w+ \{\n.*)?", text, re.M)
        for word in re.findall(r"\w+", line)
    }
    words = {str(token) for token in tokens(text) if token.type not in ("UNIT", "_LANGUAGE")}
    return words & {*KEYWORDS, *CORE_KINDS, *FUNCTION_WORDS, *known} - own


@pytest.mark.parametrize("name", examples())
def test_a_bundled_spec_gives_the_same_results_in_each_language(name, engine, specs, tmp_path):
    example = examples()[name]
    folder = example if example.is_dir() else specs
    for file in folder.iterdir():
        if file.is_file():
            shutil.copy(file, tmp_path)
    main = tmp_path / f"{name}.station"
    expected = outcome(engine, spec := engine.load(main))
    for language in ("ru", "uk", "en"):
        for file in (tmp_path / it for it in spec.files.languages):
            file.write_text(translate(engine, file, file.read_text("utf-8"), language), "utf-8")
        spec, text = engine.load(main), main.read_text("utf-8")
        assert spec.files.language == language
        assert outcome(engine, spec) == expected
        assert language == "en" or english_left(engine, spec, text) == set()


def test_the_docs_list_every_keyword_and_function(specs):
    page = (specs.parent / "docs" / "russian-and-ukrainian.md").read_text("utf-8")
    words = {**CORE_KINDS, **KEYWORDS, **FUNCTION_WORDS}
    assert [name for name, (ru, uk) in words.items() if f"| `{name}` | `{ru}` | `{uk}` |" not in page] == []


def test_every_keyword_of_the_grammar_has_its_words():
    grammar = (Path(keywords.__file__).with_name("grammar.lark")).read_text("utf-8")
    terminals = re.findall(r"^_?[A-Z]+\.2: /\(?([a-z|]+)", grammar, re.MULTILINE)
    assert {name for terminal in terminals for name in terminal.split("|")} - {"language"} == set(KEYWORDS)
