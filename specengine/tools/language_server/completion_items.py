"""Builds completion items for block kinds, fields, keywords, units and file names."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

from lsprotocol.types import CompletionItemKind as Icon

from specengine.base.catalogue import LANGUAGES
from specengine.base.messages import Text
from specengine.base.words import Words
from specengine.engine.input_checks import range_of
from specengine.maths.locale import Locale
from specengine.maths.quantities import About, Choice, Flag, ListOf, Quantity
from specengine.maths.unit_names import UnitNames
from specengine.maths.units import MONEY, BaseUnit, Unit
from specengine.plugin.kinds import Kind, Member
from specengine.spec.syntax.keywords import FUNCTION_WORDS, INPUT_TYPES, keywords_translated, translated
from specengine.spec.syntax.nodes import spell_name
from specengine.tools.language_server.method_names import Declaration

_MOST_UNITS = 100
_FARTHEST_SCALE = 2_000
_MOST_FILES = 500


class Offer(NamedTuple):
    """`ending` is put in after the label. A `snippet` is put in instead of both, and has gaps to fill."""

    label: str
    icon: Icon
    detail: Text = ""
    ending: str = ""
    snippet: str = ""
    words: Words = Words()

    def worded(self, language: str) -> Offer:
        """As a file in this language has it."""
        if self.icon in (Icon.Keyword, Icon.Snippet):
            label, detail, snippet = (
                keywords_translated(str(it), language) for it in (self.label, self.detail, self.snippet)
            )
            return self._replace(label=translated(label, language, INPUT_TYPES), detail=detail, snippet=snippet)
        if self.icon == Icon.Function:
            return self._replace(label=translated(self.label, language, FUNCTION_WORDS))
        return self._replace(label=self.words.of(language) or self.label)


def keywords(*words: str) -> Iterator[Offer]:
    return (Offer(word, Icon.Keyword) for word in words)


def kind_offer(kind: Kind) -> Offer:
    return Offer(kind.name, Icon.Class, kind.label, words=kind.words)


def member_offer(member: Member, locale: Locale, ending: str = "") -> Offer:
    about = innermost_item(member.about)
    remarks = [about.label, about.unit, *(range_of(about) if isinstance(about, Quantity) and ending else ())]
    detail = "; ".join(filter(None, map(locale.text, remarks)))
    return Offer(
        spell_name(member.name), Icon.Field if member.is_field else Icon.Property, detail, ending, words=member.words
    )


def declaration_offer(declared: Declaration) -> Offer:
    caption = declared.statement.caption
    detail = "; ".join(word.text for word in (caption.label, caption.unit) if word)
    return Offer(spell_name(declared.name[-1]), Icon.Variable, detail)


def innermost_item(about: About) -> About:
    return innermost_item(about.item) if isinstance(about, ListOf) else about


def words_for(member: Member) -> Iterator[Offer]:
    about = innermost_item(member.about)
    if isinstance(about, Choice):
        yield from (
            Offer(spell_name(word), Icon.EnumMember, meaning, words=about.words.below(word))
            for word, meaning in about.options.items()
        )
    yield from keywords(*("yes", "no") * isinstance(about, Flag), *("table",) * bool(member.row))


def units_for(about: About | None, names: UnitNames, locale: Locale) -> Iterator[Offer]:
    """The declared unit and those that convert to it, or all if nothing is declared; the reader's language first."""
    if about is None:
        units = [Unit([(base, 1)]) for base in names.bases] + [names.read(it) for it in ("km/h", "m/s")]
    elif about.unit.factors:
        choices = ([(like, power) for like in _alike(base, names.bases)] for base, power in about.unit.factors)
        units = [unit for unit in map(Unit, islice(product(*choices), _MOST_UNITS)) if _is_handy(unit, about.unit)]
    else:
        units = [names.read("%")] if isinstance(about, Quantity) and not about.whole else []
    for language in dict.fromkeys((locale.language, *LANGUAGES)):
        yield from (Offer(unit.spelt(language), Icon.Unit, "" if language == "en" else str(unit)) for unit in units)


def files_in(folder: Path, suffixes: tuple[str, ...]) -> Iterator[Offer]:
    try:
        entries = sorted(islice(os.scandir(folder), _MOST_FILES), key=lambda entry: entry.name)
    except (OSError, ValueError):
        return
    for entry in (entry for entry in entries if not entry.name.startswith((".", "~$"))):
        if os.path.isdir(entry):
            yield Offer(f"{entry.name}/", Icon.Folder)
        elif entry.name.lower().endswith(suffixes):
            yield Offer(entry.name, Icon.File)


def _is_handy(unit: Unit, declared: Unit) -> bool:
    """Nobody gives a speed in kilometres a year."""
    return bool(unit.factors) and max(unit.scale / declared.scale, declared.scale / unit.scale) <= _FARTHEST_SCALE


def _alike(base: BaseUnit, known: Iterable[BaseUnit]) -> list[BaseUnit]:
    if base is MONEY:
        return [other for other in known if other.is_currency]
    return [base, *(other for other in known if other.dimension == base.dimension and other is not base)]
