"""Completions for the language's own words: what a statement starts with, and what follows a definition's name."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lsprotocol.types import CompletionItemKind as Icon

from specengine.maths.locale import Locale
from specengine.maths.unit_names import UnitNames
from specengine.spec.methods import TEXT, TIME
from specengine.spec.syntax.definition_hints import CAPTION, FORMS, OF_AN_INPUT, QUOTED
from specengine.tools.language_server.completion_items import Offer, keywords, units_for

_NAME = rf"(?:\w++|{QUOTED})"
DEFINITION = re.compile(rf"(let|result|input)\s+({_NAME})(\.{_NAME})?")
_SNIPPETS = {
    "chapter": 'chapter "${1:Title}" {\n\t$0\n}',
    "text": 'text """\n\t$0\n"""',
    "figure": 'figure "${1:file}" "${2:Caption}"',
    "let": 'let ${1:name} "${2:Label}" in ${3:unit} = $0',
    "result": 'result ${1:name} "${2:Label}" in ${3:unit} = $0',
    "input": 'input ${1:name} "${2:Label}" in ${3:unit}',
    "method": 'method ${1:name} "${2:Title}" {\n\tinput ${3:x} "${4:Label}" in ${5:m}\n'
    '\tresult ${6:y} "${7:Label}" in ${8:m} = $0\n}',
}


def starts(*words: str) -> Iterator[Offer]:
    """Each keyword and, for a definition, its whole form to fill in."""
    yield from keywords(*words)
    yield from (
        Offer(f"{it} …", Icon.Snippet, FORMS.get(it, ""), snippet=_SNIPPETS[it]) for it in words if it in _SNIPPETS
    )


def in_a_head(typed: str, units: UnitNames, locale: Locale, is_a_column: bool) -> tuple[str, list[Offer]] | None:
    """What may come between a definition's name and its value. None if the cursor is anywhere else."""
    definition = DEFINITION.match(typed)
    head = re.sub(QUOTED, '""', typed[definition.end() :]) if definition else "="
    *words, word = re.split(r"\s+", head)
    if definition is None or "=" in head or "where" in words:
        return None
    is_an_input = definition[1] == "input"
    if words[-1:] in (["in"], ["or"]):
        return word, [*units_for(None, units, locale), *keywords(*(TIME, TEXT) * (is_an_input and words[-1] == "in"))]
    if not words or words[-1] in ("symbol", "source"):
        return word, []
    parts = [*CAPTION, *OF_AN_INPUT * is_an_input]
    parts = parts[max((at + 1 for at, part in enumerate(parts) if part in words), default=0) :]
    return word, list(
        keywords(*(it for it in parts if it != "columns" or not (is_a_column or words[1:-1][-1:] == ["in"])))
    )
