"""Finds the kind that `describe` is asked about, by its name or its word, among plugins and a spec's methods."""

from __future__ import annotations

from copy import copy

from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import SpecError, nearest, suggestion
from specengine.base.messages import Text, _
from specengine.engine.runner import Engine
from specengine.plugin.kinds import Kind
from specengine.plugin.member_words import kinds_called
from specengine.plugin.registry import Vocabulary
from specengine.spec.model import Spec
from specengine.spec.unknown_words import word_meant


def language_of_kind(word: str, vocabulary: Vocabulary, preferred: str) -> str:
    """The language in which this is the word for a kind."""
    known = (it for it in (preferred, *LANGUAGES) if kinds_called(vocabulary.kinds, word, it))
    return next(known, "en" if word.isascii() else "ru" if preferred == "en" else preferred)


def kind_named(name: str, vocabulary: Vocabulary, spec_language: str = "en") -> Kind:
    if len(called := kinds_called(vocabulary.kinds, name, spec_language)) == 1:
        return vocabulary.kinds[called[0]]
    provided = called or [kind.name for kind in vocabulary.kinds.values() if kind.plugin == name]
    hint: Text | None
    if spec_language != "en" and not provided:
        hint = word_meant(name, {it.name: it.words for it in vocabulary.kinds.values()}, spec_language)
    elif provided or not nearest(name, vocabulary.kinds):
        hint = _("Choose from: {names}", names=provided or list(vocabulary.kinds))
    else:
        hint = suggestion(name, vocabulary.kinds)
    raise SpecError("unknown-block", _("No plugin provides a block kind `{kind}`", kind=name), hint=hint)


def with_methods_of(spec: Spec, engine: Engine) -> Engine:
    """An engine that knows the spec's own kinds as it knows a plugin's."""
    wider = copy(engine)
    wider.vocabulary = copy(engine.vocabulary)
    wider.vocabulary.kinds = spec.kinds(engine.vocabulary)
    return wider


def source_of(kind: Kind) -> str:
    if not kind.text:
        message = _("`{kind}` is written in Python, so it has no method to copy", kind=kind.name)
        hint = _("`specengine describe {kind}` gives its formulas, to write a `method` from", kind=kind.name)
        raise SpecError("wrong-type", message, hint=hint)
    return kind.text
