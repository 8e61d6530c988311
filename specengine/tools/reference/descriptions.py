"""What `describe` and `plugins` say, taken from the plugins' declarations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from fractions import Fraction
from typing import Any

from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import SpecError, nearest, suggestion
from specengine.base.messages import Text, _
from specengine.document.parts import Code, Grid, Heading, Legend, Paragraph, Part, Spans, TableRow, Verbatim
from specengine.engine.input_checks import range_of
from specengine.engine.runner import Engine
from specengine.maths.formula import Formula
from specengine.maths.numbers import show_in_full
from specengine.maths.plain_text import plain
from specengine.maths.quantities import About, Choice, Flag, ListOf, Moment, Quantity, item_of
from specengine.maths.substitution import constants_of, formula_layout, symbol_of
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.values import as_magnitude
from specengine.plugin.decorators import KEY
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.member_words import choice_in, kinds_called
from specengine.plugin.registry import Vocabulary
from specengine.spec.clauses import Clause
from specengine.spec.model import Spec
from specengine.spec.syntax.keywords import KEYWORDS, translated
from specengine.spec.syntax.nodes import unbracketed
from specengine.spec.syntax.spelling import spelt
from specengine.spec.unknown_words import word_meant
from specengine.tools.examples import examples_with
from specengine.tools.reference.declarations import (
    citations_of,
    default_rows,
    extenders_of,
    formulas_of,
    targets_of,
    with_rows,
)
from specengine.tools.reference.snippets import snippet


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


def kinds_page(engine: Engine, lang: str = "en") -> list[Part]:
    text = engine.locale(lang).text
    rows = [
        (", ".join(filter(None, (kind.name, kind.words.of(lang)))), kind.plugin, text(kind.label))
        for kind in engine.vocabulary.kinds.values()
    ]
    headings = [text(heading) for heading in (_("kind"), _("plugin"), _("meaning"))]
    advice = _("`specengine describe KIND` gives a kind's fields, results and formulas, and a block to paste.")
    return [Heading(0, "", text(_("Block kinds")), ""), listing(headings, rows), Paragraph(prose(text(advice)))]


def kind_page(kind: Kind, engine: Engine, lang: str = "en", spec_language: str = "en") -> list[Part]:
    """`spec_language` is that of the names in it, and of the block to paste."""
    return _Describer(kind, engine, lang, spec_language).page()


def prose(text: str) -> Spans:
    """Text whose `quoted` words are code."""
    return [Code(piece) if at % 2 else piece for at, piece in enumerate(re.split("`([^`]+)`", text))]


def listing(headings: Sequence[str], rows: Sequence[Sequence[str]], code_columns: int = 1) -> Grid:
    """A table whose first `code_columns` hold names or formulas."""
    cells = ([[Code(it)] if at < code_columns else prose(it) for at, it in enumerate(row)] for row in rows)
    return Grid("", "", [[heading] for heading in headings], list(map(TableRow, cells)), [False] * len(headings))


class _Describer:
    def __init__(self, kind: Kind, engine: Engine, lang: str, spec_language: str) -> None:
        self.spec_language = spec_language
        self.kind, self.engine, self.locale = kind, engine, engine.locale(lang)
        self.text = self.locale.text

    def page(self) -> list[Part]:
        visible = self.kind.visible.values()
        clauses = [member.clause for member in with_rows(self.kind.members.values()) if member.clause]
        as_written = {formula for clause in clauses for formula in clause.formulas.values()}
        formulas = [it for it in formulas_of(self.kind.members.values()) if it not in as_written]
        sections = [
            (_("Fields"), self._fields([member for member in visible if member.is_field], _("field"))),
            (_("Results"), self._results([member for member in visible if not member.is_field], _("result"))),
            *(
                (_("Columns of `{table}`", table=table.word(self.spec_language)), self._columns(table, table.row))
                for table in visible
                if table.row
            ),
            *(
                (_("Default rows of `{table}`", table=table.word(self.spec_language)), self._default_rows(table))
                for table in visible
                if table.has_a_cited_table
            ),
            (_("Formulas"), self._formulas(formulas)),
            (_("Other symbols and constants"), self._legend(formulas)),
            (_("Rules"), self._rules()),
            (_("Taken for granted"), map(self._paragraph, self.kind.assumptions)),
            (_("Sources"), self._sources()),
            (_("Other headings that a table may use"), self._aliases()),
            (_("In Russian and Ukrainian specs"), self._translations()),
            (_("To paste into a spec"), self._to_paste()),
        ]
        parts = [
            Heading(0, "", f"{self.kind.word(self.spec_language)}: {self.text(self.kind.label)}", ""),
            self._providers(),
        ]
        for title, section in sections:
            if body := list(section):
                parts += [Heading(1, "", self.text(title), ""), *body]
        return parts

    def _translations(self) -> Iterator[Part]:
        things = [(self.kind.name, self.kind.words)]
        for member in with_rows(self.kind.visible.values()):
            things.append((name := ".".join(member.words.path[1:]), member.words))
            if choice := choice_in(member.about):
                things += [(f"{name} = {option}", choice.words.below(option)) for option in choice.options]
        rows = [(name, words.of("ru") or "", words.of("uk") or "") for name, words in things]
        return self._listing((_("English"), _("Russian"), _("Ukrainian")), [row for row in rows if any(row[1:])], 3)

    def _paragraph(self, text: Text) -> Part:
        words = {name: member.word(self.spec_language) for name, member in self.kind.visible.items()}
        return Paragraph(prose(re.sub(r"(?<=`)\w+(?=`)", lambda it: words.get(it[0], it[0]), self.text(text))))

    def _providers(self) -> Part:
        if extenders := extenders_of(self.kind, self.engine.vocabulary):
            return self._paragraph(
                _("Provided by {plugin}; extended by {others}.", plugin=self.kind.plugin, others=extenders)
            )
        return self._paragraph(_("Provided by {plugin}.", plugin=self.kind.plugin))

    def _listing(self, headings: Iterable[Text], rows: Sequence[Sequence[str]], code_columns: int) -> Iterator[Part]:
        if rows:
            yield listing([self.text(heading) for heading in headings], rows, code_columns)

    def _fields(self, fields: Sequence[Member], heading: Text, are_columns: bool = False) -> Iterator[Part]:
        rows = [
            (*self._names(field), self._if_left_out(field, are_columns), self._meaning(field, with_range=True))
            for field in fields
        ]
        return self._listing((heading, _("symbol"), _("unit or type"), _("if left out"), _("meaning")), rows, 2)

    def _results(self, results: Sequence[Member], heading: Text) -> Iterator[Part]:
        rows = [(*self._names(result), self._meaning(result)) for result in results]
        return self._listing((heading, _("symbol"), _("unit or type"), _("meaning")), rows, 2)

    def _columns(self, table: Member, row: Kind) -> Iterator[Part]:
        columns = row.visible.values()
        if not table.is_field:
            return self._results(list(columns), _("column"))
        given = self._fields([column for column in columns if column.is_field], _("column"), are_columns=True)
        return iter((*given, *self._results([column for column in columns if not column.is_field], _("result"))))

    def _default_rows(self, table: Member) -> Iterator[Part]:
        assert table.row
        lines = default_rows(table)
        columns = [it for it in table.row.visible.values() if any(it.name in line for line in lines)]
        headings = [
            ", ".join(filter(None, (it.word(self.spec_language), self.locale.unit(it.about.unit)))) for it in columns
        ]
        rows = [[self._amount(line.get(it.name, "")) for it in columns] for line in lines]
        return self._listing(headings, rows, len(columns))

    def _amount(self, given: Any) -> str:
        magnitude = as_magnitude(given)
        amount = self.locale.number(show_in_full(magnitude)) if isinstance(magnitude, Fraction) else magnitude
        if isinstance(amount, bool):
            return translated("yes" if amount else "no", self.spec_language, KEYWORDS)
        return self.text(amount)

    def _names(self, member: Member) -> tuple[str, str, str]:
        shapes = {"table": _("table of rows"), "link": _("block"), "links": _("list of blocks")}
        holds = shapes.get(member.shape) or self._holds(member.about)
        return member.word(self.spec_language), self.locale.symbol(member.about), self.text(holds)

    def _holds(self, about: About) -> Text:
        if isinstance(about, ListOf):
            return _("list: {item}", item=self._holds(about.item))
        if isinstance(about, Quantity):
            return self.locale.unit(about.unit) or (_("share") if about.percent else _("number"))
        if isinstance(about, Choice) and about.or_list:
            return _("{first}; or {second}", first=_("choice"), second=self._holds(about.or_list))
        words = {Flag: _("yes or no"), Choice: _("choice"), Moment: _("date and time, or h")}
        return words.get(type(about), _("label"))

    def _if_left_out(self, field: Member, is_column: bool) -> str:
        default = field.default
        ways: list[Text] = [_("worked out")] * bool(field.methods)
        if field.has_a_cited_table:
            ways.append(self.locale.text(_("table")))
        elif default and default.magnitude is not None:
            unit = field.about.unit if self.kind.text and default.unit is None else declared_unit(default.unit or "")
            ways.append(self.locale.with_unit(self._amount(default.magnitude), unit))
        if not ways and (is_column or field.is_optional):
            ways.append(_("optional") if field.is_optional else _("required"))
        return self.text(_("{first}, else {second}", first=ways[0], second=ways[1]) if len(ways) > 1 else ways)

    def _meaning(self, member: Member, with_range: bool = False) -> str:
        about = item_of(member.about)
        remarks: list[object] = [about.label]
        if isinstance(about, Quantity) and with_range:
            remarks.append(range_of(about))
        remarks += [
            f"`{spelt(it.clause.expression)}`"
            for it in with_rows(self.kind.members.values())
            if it.shape == "validation" and isinstance(it.clause, Clause) and it.clause.head.about is member.about
        ]
        if member.shape == "rule" and isinstance(member.clause, Clause):
            remarks.append(f"`{spelt(member.clause.expression)}`")
        if isinstance(about, Choice):
            remarks += [
                f"`{about.word(word, self.spec_language)}`: {self.text(meaning)}"
                for word, meaning in about.options.items()
            ]
        if member.target:
            kinds = [f"`{kind.word(self.spec_language)}`" for kind in targets_of(member, self.engine.vocabulary)]
            remarks.append(_("of kind {kinds}", kinds=kinds))
        if member.default and member.default.citation:
            remarks.append(_("default from {citation}", citation=self.locale.citation(member.default.citation)))
        remarks += [_("names the row")] * (member.default is KEY) + [_("headline")] * member.headline
        if member.plugin != self.kind.plugin:
            remarks.append(_("added by {plugin}", plugin=member.plugin))
        return "; ".join(filter(None, map(self.text, remarks)))

    def _formulas(self, formulas: Sequence[Formula]) -> Iterator[Part]:
        entries = list(self._clauses(self.kind))
        for formula in formulas:
            cited = f" [{self.locale.citation(formula.citation)}]" if formula.citation else ""
            caption = ". ".join(filter(None, (self.text(formula.result.label) + cited, self.text(formula.note))))
            right = plain(formula_layout(formula, self.locale, stacked=False), self.locale)
            entries.append((caption, f"{self._symbol(formula.result)} = {right}"))
        if entries:
            yield Legend("", [([Code(formula)], prose(caption)) for caption, formula in dict.fromkeys(entries)])

    def _clauses(self, kind: Kind, table: str = "") -> Iterator[tuple[str, str]]:
        """A method's formulas are given as it writes them, each with its caption."""
        for member in kind.visible.values():
            if member.row:
                yield from self._clauses(member.row, f"{member.name}.")
            elif isinstance(clause := member.clause, Clause):
                cited = f" [{self.locale.citation(clause.head.citation)}]" if clause.head.citation else ""
                right = spelt(unbracketed(clause.expression))
                yield self.text(member.about.label) + cited, f"{table}{member.name} = {right}"

    def _legend(self, formulas: Sequence[Formula]) -> Iterator[Part]:
        """What the formulas use that is not a field, a result or a column."""

        def entry(about: About) -> tuple[str, str, str]:
            return self._symbol(about), self.locale.unit(about.unit), self.text(about.label)

        shown = {entry(member.about) for member in with_rows(self.kind.visible.values())}
        shown |= {entry(formula.result) for formula in formulas}
        rows = [entry(parameter.about) for formula in formulas for parameter in formula.parameters]
        rows += [
            (self.locale.number(show_in_full(number.value)), self.locale.unit(number.unit), self.text(number.label))
            for formula in formulas
            for number in constants_of(formula)
        ]
        rows = [row for row in dict.fromkeys(rows) if row not in shown]
        return self._listing((_("symbol"), _("unit"), _("meaning")), rows, 1)

    def _symbol(self, about: About) -> str:
        return plain(symbol_of(about, self.locale), self.locale)

    def _rules(self) -> Iterator[Part]:
        rows = []
        for rule in (member for member in with_rows(self.kind.members.values()) if member.shape == "rule"):
            cited = f" [{self.locale.citation(rule.citation)}]" if rule.citation else ""
            force = _("binding") if rule.binding else _("advisory")
            rows.append((self.text(force), self._meaning(rule) + cited))
        return self._listing((_("force"), _("rule")), rows, 0)

    def _aliases(self) -> Iterator[Part]:
        fields = [member for member in self.kind.visible.values() if member.is_field]
        named = [(field.word(self.spec_language), field) for field in fields]
        named += [
            (f"{table.word(self.spec_language)}.{it.word(self.spec_language)}", it)
            for table in fields
            if table.row
            for it in table.row.visible.values()
        ]
        rows = [(name, ", ".join(member.about.aliases)) for name, member in named if member.about.aliases]
        return self._listing((_("field or column"), _("headings")), rows, 1)

    def _sources(self) -> Iterator[Part]:
        for source in dict.fromkeys(citation.source for citation in citations_of(self.kind.members.values())):
            name, reference = self.text(source.name), self.locale.reference(source)
            yield self._paragraph(name if name == reference else f"[{name}] {reference}")

    def _to_paste(self) -> Iterator[Part]:
        yield Verbatim(snippet(self.kind, self.engine, self.locale, self.spec_language).splitlines())
        if self.kind.plugin not in {plugin.name for plugin in self.engine.vocabulary.plugins} and self.kind.text:
            return  # A spec's own, which may have the name of a kind that the examples use.
        if self.kind.text:
            yield self._paragraph(
                _("To copy the method and change it: `specengine describe {kind} --source`", kind=self.kind.name)
            )
        for example in examples_with(self.kind.name)[:1]:
            yield self._paragraph(_("For a worked example: `specengine init FOLDER --example {name}`", name=example))
