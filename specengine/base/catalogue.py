"""Translations, read from TOML files whose keys are the English wording."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from specengine.base.messages import GAP

LANGUAGES = ("en", "ru", "uk")
CORE_TRANSLATIONS = Path(__file__).with_name("translations")
BESIDE_MODULE = "translations.toml"
SHARED_ALIASES = "shared_aliases"


class Catalogue:
    """The core's translations and the plugins'. Nothing is read until a language other than English is asked for."""

    def __init__(self, files: Iterable[Path] = ()) -> None:
        self._files = tuple(files)

    @cached_property
    def entries(self) -> Mapping[str, Mapping[str, str]]:
        entries: dict[str, Mapping[str, str]] = {}
        # The core goes last, so that a plugin cannot reword its messages.
        for file in (*self._files, *sorted(CORE_TRANSLATIONS.glob("*.toml"))):
            entries.update((english, entry) for english, entry in entries_of(file).items() if isinstance(entry, dict))
        return entries

    def translate(self, english: str, language: str) -> str:
        """The wording in that language, or the English where there is none."""
        return english if language == "en" else str(self.entries.get(english, {}).get(language, english))


def notation_of(module: Path, *keys: str) -> Mapping[str, Any]:
    """The `symbols` and `aliases` under the first of `keys` that the catalogue beside a module has for that module."""
    catalogue = entries_of(module.with_name(BESIDE_MODULE))
    section = catalogue.get(module.name)
    entries = (section[key] for key in keys if isinstance(section, dict) and key in section)
    return checked_notation(next(entries, None), catalogue) or {}


def checked_notation(entry: Any, catalogue: Mapping[str, Any]) -> Mapping[str, Any] | None:
    """A quantity's entry with its shared aliases filled in, or None if it is malformed."""
    try:
        aliases = GAP.sub(lambda gap: catalogue[SHARED_ALIASES][gap[1]], entry.get("aliases", ""))
        symbols = entry.get("symbols", {})
        symbols = dict.fromkeys(LANGUAGES[1:], symbols) if isinstance(symbols, str) else symbols
        headings = tuple(map(str.strip, aliases.split(";"))) if aliases else ()
        is_written = all(text.strip() for text in (*headings, *symbols.values())) and "{" not in aliases
    except (AttributeError, KeyError, TypeError):
        return None
    is_known = set(entry) <= {"aliases", "symbols"} and set(symbols) <= set(LANGUAGES[1:])
    return {"aliases": headings, "symbols": symbols} if is_written and is_known else None


def entries_of(file: Path) -> Mapping[str, Any]:
    try:
        return _parsed(file.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}  # English is the fallback; `plugin test` reports a damaged file.


@lru_cache(maxsize=64)  # By text, so that a reloaded plugin sees an edit.
def _parsed(text: str) -> Mapping[str, Any]:
    import tomllib

    return tomllib.loads(text)
