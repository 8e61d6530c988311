"""The errors for a kind or a field that is not known, with suggestions in the language of the file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import Place, SpecError, nearest, suggestion
from specengine.base.messages import Message, _
from specengine.base.words import Words
from specengine.plugin.kinds import Kind
from specengine.spec.syntax.keywords import CORE_KINDS, in_english, translated
from specengine.spec.syntax.nodes import Word
from specengine.spec.syntax.syntax_errors import start_with_language


def unknown_kind(word: Word, meanings: Sequence[str], kinds: Mapping[str, Kind], language: str) -> SpecError:
    if meanings:
        message = _("Several plugins call a block kind `{kind}`", kind=word.text)
        return SpecError("unknown-block", message, word.place, _("Choose from: {names}", names=", ".join(meanings)))
    hint = start_with_language([it for it in LANGUAGES if in_english(word.text, it, CORE_KINDS) != word.text])
    if not hint and (chapter := nearest(word.text, [translated("chapter", language, CORE_KINDS)])):
        hint = _("Did you mean `{name}`?", name=chapter)
    hint = hint or word_meant(word.text, {name: kinds[name].words for name in sorted(kinds)}, language)
    return SpecError("unknown-block", _("Unknown block kind `{kind}`", kind=word.text), word.place, hint)


def unknown_field(kind: Kind, name: str, place: Place, language: str) -> SpecError:
    members = sorted(kind.visible.values(), key=lambda member: not member.is_field)
    hint = word_meant(name, {member.name: member.words for member in members}, language)
    message = _("`{kind}` has no field `{name}`", kind=kind.name, name=name)
    return SpecError("unknown-field", message, place, hint or _("To name a value of your own, put `let` before it"))


def word_meant(word: str, known: Mapping[str, Words], language: str) -> Message | None:
    """A hint for an unknown name, which may be a slip in English or in the file's language, or a word of another."""
    others = [] if word.isascii() else [it for it in LANGUAGES if any(own.has(word, it) for own in known.values())]
    if others and language == "en":
        return start_with_language(others)
    if word.isascii() and nearest(word, known):
        return suggestion(word, known)
    meant = [name for name, own in known.items() if others and own.has(word, others[0])]
    if meant:
        return _("Did you mean `{name}`?", name=known[meant[0]].of(language) or meant[0])
    return suggestion(word, (own.of(language) or name for name, own in known.items()))
