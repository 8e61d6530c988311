"""What Russian and Ukrainian specs call a plugin's kinds, members and choices: the `[spec_words]` of its catalogues."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from specengine.base.catalogue import entries_of

SPEC_WORDS = "spec_words"


class Glossary:
    """One plugin's words. Nothing is read until a language other than English is asked for."""

    def __init__(self, files: Iterable[Path] = ()) -> None:
        self.files = tuple(files)
        self._found: dict[tuple[tuple[str, ...], str], str | None] = {}

    @cached_property
    def entries(self) -> Mapping[str, Any]:
        tables = (entries_of(file).get(SPEC_WORDS) for file in self.files)
        return {key: entry for table in tables if isinstance(table, dict) for key, entry in table.items()}

    def key_for(self, path: tuple[str, ...]) -> str | None:
        """The entry `hump.capacity` comes before the entry `capacity`."""
        return next((key for at in range(len(path)) if (key := ".".join(path[at:])) in self.entries), None)

    def word(self, path: tuple[str, ...], language: str) -> str | None:
        if (path, language) not in self._found:
            entry = self.entries.get(self.key_for(path) or "")
            word = entry.get(language) if isinstance(entry, dict) else None
            self._found[path, language] = word if isinstance(word, str) and word.isidentifier() else None
        return self._found[path, language]


class Words(NamedTuple):
    """The words for one thing. Its `path` runs from its kind, as `hump.operations.duration` does."""

    glossary: Glossary | None = None
    path: tuple[str, ...] = ()

    def of(self, language: str) -> str | None:
        return None if self.glossary is None or language == "en" else self.glossary.word(self.path, language)

    def has(self, word: str, language: str) -> bool:
        own = self.of(language)
        return own is not None and folded(own) == folded(word)

    def below(self, name: str) -> Words:
        return Words(self.glossary, (*self.path, name))


def folded(word: str) -> str:
    """Most people type `е` for `ё`, and few have the one apostrophe that counts as a letter."""
    return word.replace("ё", "е").replace("ʼ", "")
