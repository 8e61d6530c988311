"""Finds what is wrong with a plugin's `[spec_words]`: words that are malformed, that name nothing, or that clash."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping

from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import Diagnostic, Severity, suggestion
from specengine.base.messages import Message, Text, _
from specengine.base.words import Glossary, Words, folded
from specengine.plugin.kinds import Kind
from specengine.plugin.member_words import choice_in
from specengine.plugin.registry import Vocabulary
from specengine.spec.member_columns import block_columns
from specengine.spec.syntax.keywords import KEYWORDS, translated
from specengine.spec.tables.heading_matching import Vocabulary as Headings

_Group = tuple[Mapping[str, Words], Kind | None]
"""Things that one word must tell apart; and for members, their kind."""


def check_words(glossary: Glossary, vocabulary: Vocabulary) -> Iterator[Diagnostic]:
    groups = list(groups_of_words(vocabulary))
    paths = [words.path for group, _kind in groups for words in group.values() if _is_from(words, glossary)]
    used = {glossary.key_for(path) for path in paths}
    for key, entry in glossary.entries.items():
        if not _is_well_formed(entry):
            hint = _(
                'Write `name = { ru = "…", uk = "…" }`. Each is one Cyrillic word, with `_` for spaces, and no keyword'
            )
            yield _problem("error", _("The words for `{name}` are malformed", name=key), hint)
        elif key not in used:
            message = _("The words for `{name}` match no kind, member or choice of this plugin", name=key)
            yield _problem("warning", message, suggestion(key, (path[-1] for path in paths)))
    for group in groups:
        for language in LANGUAGES[1:]:
            for name, rival, word in _clashes(group, language, vocabulary):
                if any(_is_from(group[0][it], glossary) for it in (name, rival)):
                    first, second = (".".join(group[0][it].path) for it in (name, rival))
                    message = _(
                        "`{word}` would mean both `{first}` and `{second}`", word=word, first=first, second=second
                    )
                    yield _problem("error", message, _("Choose another word for one of them"))


def groups_of_words(vocabulary: Vocabulary) -> Iterator[_Group]:
    yield {name: kind.words for name, kind in vocabulary.kinds.items()}, None
    pending = list(vocabulary.kinds.values())
    for kind in pending:
        yield {name: member.words for name, member in kind.visible.items()}, kind
        for member in kind.visible.values():
            pending += [member.row] if member.row else []
            if choice := choice_in(member.about):
                yield {option: choice.words.below(option) for option in choice.options}, None


def _is_from(words: Words, glossary: Glossary) -> bool:
    files = words.glossary.files if words.glossary else ()
    return not set(map(os.path.abspath, files)).isdisjoint(map(os.path.abspath, glossary.files))


def _clashes(group: _Group, language: str, vocabulary: Vocabulary) -> Iterator[tuple[str, str, str]]:
    """A member's word also heads its column, so it must not be one of another's headings."""
    things, kind = group
    owners = {name: name for name in things}
    headings = Headings(block_columns(kind) if kind else (), vocabulary.units)
    for name, words in things.items():
        if word := words.of(language):
            found = headings.find(word)
            rivals = (owners.setdefault(folded(word), name), found[0].name if found and not found[1] else name)
            yield from ((name, rival, word) for rival in rivals if rival != name)


def _is_well_formed(entry: object) -> bool:
    return isinstance(entry, dict) and all(
        language in LANGUAGES[1:]
        and isinstance(word, str)
        and word.isidentifier()
        and not word.isascii()
        and word not in _reserved(language)
        for language, word in entry.items()
    )


def _reserved(language: str) -> set[str]:
    """Other keywords are names wherever a name can stand."""
    return {translated(name, language, KEYWORDS) for name in ("yes", "no", "not")}


def _problem(severity: Severity, message: Message, hint: Text | None) -> Diagnostic:
    return Diagnostic(severity, "plugin-translation", message, None, hint)
