"""Translations, read from TOML files whose keys are the English wording."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path

LANGUAGES = ("en", "ru", "uk")
CORE_TRANSLATIONS = Path(__file__).with_name("translations")


class Catalogue:
    """The core's translations and the plugins'. Nothing is read until a language other than English is asked for."""

    def __init__(self, files: Iterable[Path] = ()) -> None:
        self._files = tuple(files)

    @cached_property
    def entries(self) -> Mapping[str, Mapping[str, str]]:
        import tomllib

        entries: dict[str, Mapping[str, str]] = {}
        # The core goes last, so that a plugin cannot reword its messages.
        for file in (*self._files, *sorted(CORE_TRANSLATIONS.glob("*.toml"))):
            try:
                read = tomllib.loads(file.read_text(encoding="utf-8"))
            except (OSError, ValueError):
                continue  # English is the fallback; `plugin test` reports a damaged file.
            entries.update((english, entry) for english, entry in read.items() if isinstance(entry, dict))
        return entries

    def translate(self, english: str, language: str) -> str:
        """The wording in that language, or the English where there is none."""
        return english if language == "en" else str(self.entries.get(english, {}).get(language, english))
