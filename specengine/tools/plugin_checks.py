"""Finds mistakes in a plugin's declarations that let it load, and would otherwise wait for a spec to meet them."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from specengine.base import limits
from specengine.base.catalogue import BESIDE_MODULE, LANGUAGES, SHARED_ALIASES, checked_notation, entries_of
from specengine.base.code_places import place_in_class, place_in_module
from specengine.base.diagnostics import Diagnostic, Place, SpecError, suggestion
from specengine.base.file_reading import read_source
from specengine.base.messages import GAP, Message, Text, _
from specengine.base.plugin_errors import plugin_fault
from specengine.base.words import SPEC_WORDS, Glossary
from specengine.maths.conversions import wrong_dimension
from specengine.maths.formula import Formula
from specengine.maths.quantities import DECLARED, About, Choice, Flag, ListOf, Parameter, Quantity
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import Unit, conversion, in_currency
from specengine.maths.values import as_magnitude
from specengine.plugin.kinds import Contribution, Kind, Member, Method
from specengine.plugin.registry import Registry, Vocabulary
from specengine.tools.reference.declarations import citations_of, formulas_of, targets_of, with_rows
from specengine.tools.word_checks import check_words

_HOW_TO_TRANSLATE = _('Under each `["English wording"]`, write `ru = "…"` and `uk = "…"` with the same gaps')


def check_declarations(plugin: Registry, vocabulary: Vocabulary) -> list[Diagnostic]:
    found = [] if plugin.contributions or plugin.units or plugin.formats or plugin.translations else [_empty(plugin)]
    for part in plugin.contributions:
        if kind := vocabulary.kinds.get(part.info.name):
            found += _Checker(plugin.name, part, vocabulary).problems(kind)
    found += (problem for file in plugin.translations for problem in _translations(file))
    found += check_words(vocabulary.glossaries.get(plugin.name) or Glossary(), vocabulary)
    found += _wording_of_methods(plugin, vocabulary)
    return list(dict.fromkeys(found))


def _empty(plugin: Registry) -> Diagnostic:
    message = _("Plugin `{plugin}` registers nothing", plugin=plugin.name)
    return _error(message, None, _("Pass its classes to `registry.add(...)` in the hook"))


def _error(message: Text, place: Place | None, hint: Text | None, code: str = "plugin-declaration") -> Diagnostic:
    return Diagnostic("error", code, message, place, hint)


class _Checker:
    def __init__(self, plugin: str, part: Contribution, vocabulary: Vocabulary) -> None:
        self._plugin, self._part, self._vocabulary = plugin, part, vocabulary

    def problems(self, kind: Kind) -> Iterator[Diagnostic]:
        names = [member.name for member in self._part.members] + [name for name, _method in self._part.alternatives]
        members = [kind.members[name] for name in names if name in kind.members]
        if unsolved := list(self._unsolved(members)):
            yield from unsolved
            return
        for member in members:
            yield from self._member(member, (kind,), self._part.cls)
        yield from self._citations(members)

    def _unsolved(self, members: list[Member]) -> Iterator[Diagnostic]:
        """sympy solves an equation only when it is first used."""
        for formula in formulas_of(members):
            try:
                formula.definition  # noqa: B018
            except Exception as error:
                place = place_in_module(self._part.cls, formula.name)
                yield plugin_fault(error, self._plugin)._replace(place=place)

    def _member(self, member: Member, kinds: tuple[Kind, ...], cls: type) -> Iterator[Diagnostic]:
        """`kinds` are where names are looked up: a row's kind, then its block's."""
        if member.plugin == self._plugin and (problem := _wrong_default(member)):
            message = _("The default of `{name}` does not fit it: {problem}", name=member.name, problem=problem)
            yield _error(message, place_in_class(cls, member.name), _("Check how it is declared"))
        for method in member.methods:
            if method.plugin == self._plugin and isinstance(method.how, Formula):
                yield from self._wiring(member, method, method.how, kinds)
        if member.row:
            for column in member.row.members.values():
                yield from self._member(column, (member.row, *kinds), member.row.cls)

    def _wiring(
        self, member: Member, method: Method, formula: Formula, kinds: tuple[Kind, ...]
    ) -> Iterator[Diagnostic]:
        """Whether a formula's parameters find members, and in units that convert."""
        names = [parameter.name for parameter in formula.parameters]
        problems = [self._argument(parameter, method, kinds) for parameter in formula.parameters]
        for stray in (name for name in method.arguments if name not in names):
            message = _("`{formula}` has no parameter `{name}`", formula=formula.name, name=stray)
            problems.append(_error(message, None, suggestion(stray, names)))
        problems.append(_unit_problem(formula.name, formula.result, member.name, member.about))
        yield from (it._replace(place=place_in_class(method.owner, member.name)) for it in problems if it)

    def _argument(self, parameter: Parameter, method: Method, kinds: tuple[Kind, ...]) -> Diagnostic | None:
        path = method.arguments.get(parameter.name, parameter.name)
        found: Member | None = None
        for step in path.split("."):
            found = next((kind.members[step] for kind in kinds if step in kind.members), None)
            if found is None:
                message = _(
                    "Nothing called `{path}` is there for the parameter `{name}`", path=path, name=parameter.name
                )
                known = [name for kind in kinds for name in kind.visible]
                hint = _('Declare a field of that name, or say which to take: `{name}="other"`', name=parameter.name)
                meant = suggestion(step, known)
                return _error(message, None, _("{first}. {second}", first=hint, second=meant) if meant else hint)
            kinds = (found.row,) if found.row else tuple(targets_of(found, self._vocabulary))
            if found.target and not kinds:
                return None  # It points at another plugin's kind, which is not loaded.
        return found and _unit_problem(path, found.about, parameter.name, parameter.about)

    def _citations(self, members: list[Member]) -> Iterator[Diagnostic]:
        for source in dict.fromkeys(citation.source for citation in citations_of(members)):
            if not (str(source.name).strip() and str(source.title).strip()):
                message = _("A source that `{kind}` cites has no name or no title", kind=self._part.info.name)
                hint = _('Write `Source("Short name", "Title as published")`')
                yield _error(message, place_in_class(self._part.cls), hint, "plugin-citation")
        cited = [(formula, formula.citation) for formula in formulas_of(members) if formula.citation]
        with_places = {citation.source for _formula, citation in cited if citation.where}
        for formula, (source, where) in cited:
            if not where and isinstance(source.title, str) and (source in with_places or source.authors or source.doi):
                message = _("`{formula}` does not say where in its source it stands", formula=formula.name)
                hint = _('Name the place: `@paper.formula("eq. 6")`')
                yield Diagnostic(
                    "warning", "plugin-citation", message, place_in_module(self._part.cls, formula.name), hint
                )


def _factor(given: Unit, wanted: Unit) -> Fraction | None:
    return conversion(given, in_currency(wanted, given.currency))


def _unit_problem(giver: str, given: About, taker: str, wanted: About) -> Diagnostic | None:
    if _factor(in_currency(given.unit, wanted.unit.currency), wanted.unit) is not None:
        return None
    problem = wrong_dimension(given.unit, wanted.unit).diagnostic.message
    message = _("`{giver}` does not fit `{taker}`: {problem}", giver=giver, taker=taker, problem=problem)
    return _error(message, None, _("Annotate both with the same quantity"), "plugin-units")


def _wrong_default(field: Member) -> Text | None:
    default, about = field.default, field.about
    if default is None or default.magnitude is None or isinstance(about, ListOf) or field.has_a_cited_table:
        return None
    try:
        magnitude = as_magnitude(default.magnitude)
        unit = about.unit if default.unit is None else declared_unit(default.unit)
    except SpecError as error:
        return error.diagnostic.message
    if isinstance(about, Quantity) and isinstance(magnitude, Fraction):
        if (factor := _factor(unit, about.unit)) is None:
            return wrong_dimension(unit, about.unit).diagnostic.message
        fits = about.admits(magnitude * factor)
    elif isinstance(about, Choice):
        fits = magnitude in about.options
    else:
        fits = not isinstance(about, Quantity) and isinstance(about, Flag) == isinstance(magnitude, bool)
    return None if fits else _("a spec could not state {value}", value=magnitude)


def _translations(file: Path) -> Iterator[Diagnostic]:
    hint = _HOW_TO_TRANSLATE
    try:
        entries = tomllib.loads(file.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        yield _error(
            _("Cannot read `{name}`: {reason}", name=str(file), reason=reason), None, hint, "plugin-translation"
        )
        return
    for english, entry in entries.items():
        if not isinstance(entry, dict):
            yield _wrong_entry(file, english, hint)
        elif english == SPEC_WORDS:
            continue
        elif english == SHARED_ALIASES:
            wrong = (name for name, aliases in entry.items() if not checked_notation({"aliases": aliases}, {}))
            yield from (_wrong_entry(file, name, _('Write `name = "heading; heading"`')) for name in wrong)
        elif not all(_translates(english, *pair) for pair in entry.items()):
            yield from (
                _notation(file, english, entries)
                if english.endswith((".py", ".station"))
                else [_wrong_entry(file, english, hint)]
            )


def _wording_of_methods(plugin: Registry, vocabulary: Vocabulary) -> Iterator[Diagnostic]:
    """A plugin that translates anything should translate all of its methods, and nothing that they no longer say."""
    methods = [part for part in plugin.contributions if part.info.text and plugin.translations]
    for part in methods:
        members = list(with_rows(part.members))
        wordings = [part.info.label, *(it.source.name for it in citations_of(part.members))]
        wordings += (member.about.label for member in members)
        names = {"", part.info.name, *(member.name for member in members)}  # These stand in for missing labels.
        for english in (it.template for it in wordings if isinstance(it, Message) and it.template not in names):
            if missing := [it for it in LANGUAGES[1:] if it not in vocabulary.catalogue.entries.get(english, {})]:
                message = _("«{english}» has no translation into: {names}", english=english, names=missing)
                yield Diagnostic("warning", "plugin-translation", message, hint=_HOW_TO_TRANSLATE)
    # Python may put a wording together, so only a plugin that has nothing but methods can be judged.
    if methods and len(methods) == len(plugin.contributions) and not (plugin.formats or plugin.units):
        written = "".join(map(_text_of, plugin.method_files)).replace('\\"', '"')
        for file in plugin.translations:
            for english, entry in entries_of(file).items():
                if isinstance(entry, dict) and entry.keys() & set(LANGUAGES) and english not in written:
                    message = _("In `{name}`, no method says «{english}»", name=str(file), english=english)
                    yield Diagnostic("warning", "plugin-translation", message, hint=_("Use it, or remove it"))


def _text_of(file: Path) -> str:
    try:
        return read_source(file, file.name, limits.SPEC_BYTES)[0].text or ""
    except SpecError:  # Reported when the plugin was loaded.
        return ""


def _notation(file: Path, module: str, entries: dict[str, Any]) -> Iterator[Diagnostic]:
    """The entries that give one module's quantities their symbols and aliases."""
    home = (file.parent / module).resolve() if file.name == BESIDE_MODULE else None
    declared = sorted(key for path, key in DECLARED if Path(path).name == module and Path(path).resolve() == home)
    for key, entry in entries[module].items():
        if not checked_notation(entry, entries):
            hint = _(
                'Write `symbols = "…"` or `symbols.ru = "…"`, and `aliases = "…; …"` with gaps from `[shared_aliases]`'
            )
            yield _wrong_entry(file, key, hint)
        elif key not in declared:  # A warning, since a quantity made inside a method does not exist yet.
            message = _(
                "In `{name}`, «{english}» matches no quantity of `{module}`", name=str(file), english=key, module=module
            )
            hint = _("Give the label as it is declared, in the `translations.toml` beside that module")
            yield Diagnostic("warning", "plugin-translation", message, None, suggestion(key, declared) or hint)


def _wrong_entry(file: Path, english: str, hint: Text) -> Diagnostic:
    message = _("In `{name}`, the entry «{english}» is wrong", name=str(file), english=english)
    return _error(message, None, hint, "plugin-translation")


def _translates(english: str, language: str, text: object) -> bool:
    return language in LANGUAGES and isinstance(text, str) and set(GAP.findall(text)) == set(GAP.findall(english))
