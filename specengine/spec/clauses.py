"""What a `let`, a `result` or an `input` declares: its label, symbol and unit, and how it is worked out."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import attrs

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import Message, _, verbatim
from specengine.maths.citations import Citation, Publication
from specengine.maths.formula import Formula
from specengine.maths.quantities import About, Quantity
from specengine.maths.unit_names import UnitNames
from specengine.maths.units import ONE, Unit
from specengine.plugin.blocks import Block
from specengine.plugin.kinds import InTheLanguage, Kind, Member, Method
from specengine.plugin.member_words import member_name
from specengine.spec.hour_or_year import doubts_about_year
from specengine.spec.spec_files import SpecFiles
from specengine.spec.syntax import nodes

AboutT = TypeVar("AboutT", bound=About)
_LIKE_A_SYMBOL = re.compile(r"[Δ∆Σ]?[^\W\d_][0-9]*(?:_\w+)?")
"""`t_run` is a letter with a subscript, and `train_size` is two words."""
_SYMBOL = re.compile(r"[^_^]{1,20}(?:_[^^]{1,40})?(?:\^[^^]{1,40})?")


class Head(NamedTuple):
    """The left side of a definition. `unit` is the one after `in`."""

    about: About
    unit: Unit | None = None
    citation: Citation | None = None
    is_bare: bool = False
    """It is a `let` with only a name, whose unit programs already rely on."""


@attrs.define(eq=False)
class Clause(InTheLanguage):
    """The expression behind a computed column, or behind a method's result, default, rule or `where`."""

    head: Head
    expression: nodes.Expression
    place: Place
    is_in_a_method: bool = False
    is_a_plugins: bool = False
    formulas: dict[object, Formula] = attrs.Factory(dict)


class Author:
    """Whoever wrote some definitions. A spec's wording is its user's own; that of a `plugin` is translated."""

    def __init__(self, files: SpecFiles, units: UnitNames, plugin: str = "") -> None:
        self.files, self.units, self.plugin = files, units, plugin
        self.diagnostics: list[Diagnostic] = []
        self._sources: dict[str, Publication] = {}

    def wording(self, text: str) -> Message:
        return Message(text) if self.plugin else verbatim(text)

    def cite(self, source: str | None, within: str | None = None) -> Citation | None:
        """Within a method that has a source, a definition's own is a place in that."""
        title = within or source
        if not title:
            return None
        if title not in self._sources:
            self._sources[title] = Publication(self.wording(title), self.wording(title))
        return Citation(self._sources[title], (source or "") if within else "")

    def unit(self, word: nodes.Word | None) -> Unit | None:
        if word is None:
            return None
        self.diagnostics += doubts_about_year(word.text, None, word.place, self.files)
        try:
            return self.units.read(word.text)
        except SpecError as error:
            raise error.at(word.place) from None

    def describe(self, about: AboutT, name: nodes.Word, caption: nodes.Caption) -> AboutT:
        """Give a blank description its wording."""
        label, symbol = (word.text.strip() if word else "" for word in caption[:2])
        if caption.symbol and not _SYMBOL.fullmatch(symbol):
            message = _("A symbol is a letter or a few, with a subscript after `_` and a superscript after `^`")
            hint = _("Write, for example, `{example}`", example='symbol "t′_max,i"')
            raise SpecError("syntax", message, caption.symbol.place, hint)
        named(about, name.text, symbol)
        if self.plugin:
            About.__init__(about, label or name.text)
            return about.catalogued_beside(Path(self.files.path_of(name.place.file)))
        about.label, about.symbols = verbatim(label) if label else name.text, {}
        about.aliases = tuple(filter(None, (label, symbol)))
        return about

    def head(self, let: nodes.Let, within: str | None = None) -> Head:
        unit = self.unit(let.caption.unit)
        for word in let.caption.also_in:
            raise SpecError("syntax", _("Only an `input` may take several units"), word.place, _("Keep one of them"))
        about = self.describe(Quantity("", unit or ONE, ""), let.column or let.name, let.caption)
        return Head(about, unit, self.cite(let.source, within))

    def member(self, name: str, clause: Clause, **options: Any) -> Member:
        plugin = self.plugin or clause.place.file
        member = Member(name, "value", clause.head.about, plugin, methods=(Method(clause, Block, plugin),))
        return member._replace(**options)

    def with_columns(self, row: Kind, lets: Iterable[nodes.Let], method: nodes.BlockStatement | None = None) -> Kind:
        """The rows of a table, with these computed columns."""
        members = dict(row.members)
        for let in lets:
            assert let.column is not None
            place, name = let.column
            if member_name(members, name, self.files.language_at(place)) in members:
                message = _("`{table}` already has a column `{name}`", table=let.name.text, name=name)
                raise SpecError("duplicate", message, place, _("Give each its own name"))
            head = self.head(let, method.source if method else None)
            clause = Clause(head, let.value, place, method is not None, bool(self.plugin))
            members[name] = self.member(name, clause, headline=let.is_result or method is None)
        return attrs.evolve(row, members=members)


def named(about: AboutT, name: str, symbol: str = "") -> AboutT:
    """Unless it is given a symbol, a name that looks like one is typeset as one."""
    about.name = about.label = name
    about.symbol = symbol or (name if _LIKE_A_SYMBOL.fullmatch(name) else "")
    return about


def no_such_table(let: nodes.Let) -> SpecError:
    message = _("There is no table `{name}` here to add a column to", name=let.name.text)
    return SpecError(
        "unknown-name", message, let.name.place, _("Write a computed column in the same block as its table")
    )
