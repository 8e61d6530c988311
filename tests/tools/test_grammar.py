import json
import re
from pathlib import Path

from specengine.spec.syntax.keywords import CORE_KINDS, KEYWORDS

ROOT = Path(__file__).parents[2]
EXTENSION = ROOT / "editors" / "vscode"


def test_the_textmate_grammar_knows_every_keyword_of_the_language():
    keywords = re.findall(
        r"^\w+\.2: /(\w+)\\b/$", (ROOT / "specengine/spec/syntax/grammar.lark").read_text("utf-8"), re.M
    )
    grammar = json.loads((EXTENSION / "station.tmLanguage.json").read_text("utf-8"))
    assert len(keywords) > 10
    keywords += [word for words in (*KEYWORDS.values(), CORE_KINDS["method"]) for word in words]
    assert [word for word in keywords if not re.search(rf"[(|:]{word}[|)]", str(grammar))] == []


def test_the_manifest_names_files_that_are_there():
    manifest = json.loads((EXTENSION / "package.json").read_text("utf-8"))
    (language,), (grammar,) = manifest["contributes"]["languages"], manifest["contributes"]["grammars"]
    assert (EXTENSION / manifest["main"]).is_file()
    assert json.loads((EXTENSION / language["configuration"]).read_text("utf-8"))["comments"]["lineComment"] == "#"
    assert json.loads((EXTENSION / grammar["path"]).read_text("utf-8"))["scopeName"] == grammar["scopeName"]
