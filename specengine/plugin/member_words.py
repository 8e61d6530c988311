"""Gives kinds and members their Russian and Ukrainian words, and finds them by those words."""

from __future__ import annotations

from collections.abc import Mapping

import attrs

from specengine.base.words import Glossary, Words
from specengine.maths.quantities import About, Choice, item_of
from specengine.plugin.kinds import Kind, Member


def with_words(kind: Kind, glossaries: Mapping[str, Glossary], path: tuple[str, ...]) -> Kind:
    """Each member has the words of the plugin that declares it. `path` leads to the kind, or to its table."""
    members = dict(kind.members)
    for name, member in kind.visible.items():
        words = Words(glossaries.get(member.plugin), (*path, name))
        members[name] = member._replace(words=words, row=member.row and with_words(member.row, glossaries, words.path))
    return attrs.evolve(kind, members=members, words=Words(glossaries.get(kind.plugin), path))


def choice_in(about: About) -> Choice | None:
    about = item_of(about)
    return about if isinstance(about, Choice) else None


def member_name(members: Mapping[str, Member], word: str, language: str) -> str:
    """The name that a word stands for among these; the word itself if it is a name, or stands for none."""
    if language == "en" or word in members:
        return word
    return next((name for name, member in members.items() if member.words.has(word, language)), word)


def kinds_called(kinds: Mapping[str, Kind], word: str, language: str) -> list[str]:
    """Two plugins may have one word for their kinds."""
    return [word] if word in kinds else [name for name, kind in kinds.items() if kind.words.has(word, language)]
