"""Chooses the completions to offer at the cursor, from the statement typed so far."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from pathlib import Path

from lsprotocol.types import CompletionItemKind as Icon

from specengine.base.diagnostics import SpecError
from specengine.base.words import Words
from specengine.engine.evaluation import Evaluation
from specengine.engine.references import names_in, words_for
from specengine.engine.scope import Scope
from specengine.maths.functions import IN_SPECS
from specengine.maths.locale import Locale
from specengine.maths.quantities import Choice, Flag
from specengine.plugin.blocks import Table
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.member_words import kinds_called, member_name
from specengine.spec.input_types import Name
from specengine.spec.methods import METHOD
from specengine.spec.model import CONTAINERS
from specengine.spec.narrative import CHAPTER
from specengine.spec.spec_files import names_a_share
from specengine.spec.syntax import nodes
from specengine.spec.syntax.definition_hints import QUOTED
from specengine.spec.syntax.parser import parse_path
from specengine.spec.syntax.year_word import HOUR_OR_YEAR
from specengine.spec.tables.table_sources import TABLE_SUFFIXES
from specengine.tools.language_server import completion_items
from specengine.tools.language_server.completion_items import Offer
from specengine.tools.language_server.head_completion import DEFINITION, in_a_head, starts
from specengine.tools.language_server.method_names import MethodNames, methods_of
from specengine.tools.language_server.name_lookup import overridden, resolve
from specengine.tools.language_server.unfinished_text import MARK, Surroundings
from specengine.tools.language_server.workspace import Analysis

_LONGEST_LOOK_BACK = 300

_STEP = rf"(?:\w++|{QUOTED})(?:\[[0-9]+\])*"
_PATH = rf"{_STEP}(?:\.{_STEP})*"
_ROW = re.compile(r"\s*(?:\||[^\s#][^\t]*\t)")
_FILE = re.compile(r'(?:\A(include|figure)|\btable|\A\w+\s+from)\s*"((?:[^"]*/)?)([^"/]*)\Z')
_SUFFIXES = {"include": (".station",), "figure": (".png", ".jpg", ".jpeg", ".svg")}
_LIVE_VALUE = re.compile(rf"\{{\s*(?:({_PATH})\.)?(\w*)\Z")
_AFTER_A_DOT = re.compile(rf'(?<![\w."])({_PATH})\.(\w*|"[^"]*)\Z')
_NUMBERS = r"(?<![\w.])[0-9]++(?:[_.,][0-9]++)*+|(?<![\w\]])\[[0-9][^\[]*\]"
_UNIT = re.compile(rf"(?:{_NUMBERS})\s*((?:1/|[^\W\d]|%)[^\s,;]*|(?<=\s))\Z")
_OPERAND_DUE = re.compile(r"(?:[-−+*/^=<>≤≥≠(\[,;:·×]|\b(?:and|or|not|expect|within|where))\s*\Z")
_A_WHOLE_TABLE = re.compile(rf"(?:\btable|\A\w+\s+from)\s*{QUOTED}(\s*sheet\s*{QUOTED})?\s+(\w*)\Z")
_BEFORE_HEADINGS = re.compile(r"(?:(\w+)\s*=\s*table|(\w+)\s+from|)\b.*[\"”»}]\s*with", re.DOTALL)
_TARGET = re.compile(rf"(?:expect\s+)?({_PATH})\s*=")
_COMPARED = re.compile(rf"({_PATH})\s*(?:[<>!=]?=|<>|[<>≤≥≠])\s*[\[\s0-9.,;_-]*\Z")


class Completer:
    """`complete` gives the part that is already typed, and what may replace it."""

    def __init__(self, analysis: Analysis, file: Path, around: Surroundings, locale: Locale) -> None:
        self._analysis, self._file, self._around, self._locale = analysis, file, around, locale
        self._vocabulary = analysis.engine.vocabulary

    def complete(self) -> tuple[str, Iterable[Offer]]:
        """A Russian or Ukrainian file is offered its own words, unless what is typed is in Latin letters."""
        typed, offers = self._in_english()
        if self._around.language == "ru":
            offers = (it for it in offers if it.icon != Icon.Unit or not HOUR_OR_YEAR.search(it.label))
        return typed, offers if typed[:1].isalpha() and typed.isascii() else (
            it.worded(self._around.language) for it in offers
        )

    def _in_english(self) -> tuple[str, Iterable[Offer]]:
        typed, inside = self._around.typed, self._around.inside
        if inside == "rows":
            return self._in_a_table(typed)
        if inside == "prose":
            path = _LIVE_VALUE.search(typed[-_LONGEST_LOOK_BACK:].replace("{{", ""))
            return (path[2], self._inside(path[1]) if path[1] else self._names()) if path else ("", ())
        if inside == "quoted" and (file := _FILE.search(typed)):
            if names_a_share(file[2]):  # Listing it would send the user's credentials to that server.
                return "", ()
            return file[3], completion_items.files_in(
                self._file.parent / file[2], _SUFFIXES.get(file[1], TABLE_SUFFIXES)
            )
        if inside is None and re.fullmatch(r"\w*", typed):
            return typed, self._statement_starts()
        if inside is None and (table := _A_WHOLE_TABLE.search(typed)):
            return table[2], completion_items.keywords(*("sheet",) * (not table[1]), "with")
        if inside is None and (head := in_a_head(typed, self._vocabulary.units, self._locale, bool(self._table))):
            return head
        return ("", ()) if inside == "comment" else self._in_an_expression(typed[-_LONGEST_LOOK_BACK:], self._stated)

    def _statement_starts(self) -> Iterator[Offer]:
        if self._around.in_scenario:
            yield from self._names()
            return
        if headings := _BEFORE_HEADINGS.fullmatch(self._around.heading):
            yield from self._columns_to_rename(headings[1], headings[2])
            return
        if self._is_in_a_method:
            yield from starts("input") if self._table else starts("input", "let", "result", "rule")
            return
        if not self._around.blocks and self._file in (self._analysis.main, self._analysis.loose):
            yield completion_items.kind_offer(self._vocabulary.kinds["station"])
            if not self._analysis.loose:
                yield from starts(METHOD, "include")
                return
        kind, rest = self._kind, self._around.text[self._around.cursor : self._around.end]
        for member in sorted(kind.visible.values(), key=lambda it: not it.is_field) if kind else ():
            if not (self._scope and member.name in self._scope.assignments):
                yield completion_items.member_offer(member, self._locale, "" if "=" in rest else " = ")
        if kind and kind.name in CONTAINERS:
            yield from (completion_items.kind_offer(it) for it in self._kinds.values() if it.name != "station")
            yield from starts(CHAPTER)
        yield from starts("let", "rule", "expect", "include", "scenario", "text", "figure")
        yield from starts(METHOD) if not self._around.blocks or (kind and kind.name in CONTAINERS) else ()

    def _columns_to_rename(self, field: str | None, kind: str | None) -> Iterator[Offer]:
        block = self._kind_called(kind or "".join(self._around.blocks[-2:-1]))
        table = block.visible.get(self._name_among(block.visible, field)) if block and field else None
        row = block if kind else table.row if table else None
        columns = (it for it in row.visible.values() if it.is_field) if row else ()
        return (completion_items.member_offer(column, self._locale, " = ") for column in columns)

    def _in_an_expression(self, typed: str, member: Member | None) -> tuple[str, Iterable[Offer]]:
        if (dotted := _AFTER_A_DOT.search(typed)) and (inner := list(self._inside(dotted[1]))):
            return dotted[2], inner
        if self._around.inside == "quoted":
            before, quote, name = typed.rpartition('"')
            names = self._operands(member) if quote and _OPERAND_DUE.search(before) else ()
            return quote + name, (offer for offer in names if offer.label.startswith('"'))
        if (unit := _UNIT.search(typed)) and not (member and member.target):
            return unit[1], self._units(self._compared(typed[: unit.start(1)]))
        word = re.split(r"\W", typed)[-1]
        before = typed.removesuffix(word)
        is_a_number = word[:1].isdigit() and not (member and member.target)
        if is_a_number or not _OPERAND_DUE.search(before):
            return word, ()
        return word, self._operands(member or self._compared(before))

    def _compared(self, before: str) -> Member | None:
        compared = _COMPARED.search(before)
        return self._member_named(compared[1]) if compared else None

    def _units(self, member: Member | None) -> Iterator[Offer]:
        about = member and completion_items.innermost_item(member.about)
        return completion_items.units_for(about, self._vocabulary.units, self._locale)

    def _in_a_table(self, typed: str) -> tuple[str, Iterable[Offer]]:
        """A column's name and unit in the header, and an expression after `=` in a cell."""
        rows = [row for row in typed.partition("{")[2].split("\n") if _ROW.match(row)]
        if not rows or not typed.endswith(rows[-1]):
            return "", ()
        *earlier, cell = (part.lstrip() for part in rows[-1].split("|" if "|" in rows[-1] else "\t"))
        if len(rows) > 1:
            return self._in_an_expression(cell, None) if cell.startswith("=") else ("", ())
        columns = self._stated.row.visible if self._stated and self._stated.row else {}
        name, comma, unit = (part.strip() for part in cell.partition(","))
        if comma:
            return unit, self._units(columns.get(self._name_among(columns, name)))
        taken = {self._name_among(columns, heading.partition(",")[0].strip()) for heading in earlier}
        wanted = (it for it in columns.values() if it.is_field and it.name not in taken)
        return cell, (completion_items.member_offer(column, self._locale) for column in wanted)

    def _operands(self, member: Member | None) -> Iterator[Offer]:
        if member and member.target:
            yield from self._blocks_for(member.target)
            return
        yield from completion_items.words_for(member) if member else ()
        if not (member and isinstance(member.about, Choice | Flag)):
            yield from self._names()
            yield from (Offer(name, Icon.Function) for name in IN_SPECS)

    def _blocks_for(self, target: type) -> Iterator[Offer]:
        """Those that a link may point at, each by its shortest path from here."""
        offered = {self._scope}
        for home in self._scope.outward() if self._scope else ():
            for block in home.blocks():
                if issubclass(block.kind.cls, target) and block is not home and block not in offered:
                    offered.add(block)
                    words = words_for(home, block.name) if block.parent is home else Words()
                    yield Offer(
                        nodes.spell_path(block.keys[len(home.keys) :]), Icon.Module, block.kind.label, words=words
                    )

    def _names(self) -> list[Offer]:
        """The author's own names come before the plugins'."""
        if self._is_in_a_method:
            return [*(self._declared(self._row) if self._row else ()), *self._declared(())]
        found: list[Offer] = []
        for home in self._scope.outward() if self._scope else ():
            found += self._offers_in(home, (name for name in names_in(home) if (home, name) != self._skip))
        cells = list(self._inside(nodes.spell_path(self._row))) if self._row else []
        return cells + sorted(found, key=lambda offer: (offer.icon != Icon.Variable, offer.icon != Icon.Module))

    def _declared(self, table: Name) -> Iterator[Offer]:
        """The method's names, or a table's columns. The one being declared is needed in its own `where`."""
        found = self._method.within(table) if self._method else []
        yield from (completion_items.declaration_offer(it) for it in found if not it.name[-1].startswith(MARK))
        if (own := DEFINITION.match(self._around.typed)) and own[1] == "input" and table == self._table:
            yield Offer(own[2], Icon.Variable)

    def _inside(self, holder: str) -> Iterator[Offer]:
        path = _path(f"{holder}.x")
        if self._is_in_a_method:
            yield from self._declared(tuple(key for key in path.keys[:-1] if isinstance(key, str))) if path else ()
            return
        found = resolve([self._scope], path, self._skip) if self._scope and path else []
        if path is None or len(found) < len(path.steps) - 1:
            return
        thing, _spelt, _defined, member = found[len(path.steps) - 2]
        if isinstance(thing, Scope):
            yield from self._offers_in(thing, names_in(thing))
        elif isinstance(thing, Table):
            yield from (completion_items.member_offer(column, self._locale) for column in thing.declared.values())
        elif member and member.row:
            yield from (completion_items.member_offer(column, self._locale) for column in member.row.visible.values())

    def _offers_in(self, home: Scope, names: Iterable[str]) -> Iterator[Offer]:
        for name in (name for name in names if not name.startswith(MARK)):
            if name in home.children:
                yield Offer(
                    nodes.spell_name(name), Icon.Module, home.children[name].kind.label, words=words_for(home, name)
                )
            elif name in home.lets:
                head = home.lets[name].head
                remarks = (head.about.label, head.unit or "") if head and not head.is_bare else ()
                detail = "; ".join(it for it in map(self._locale.text, remarks) if it not in ("", name))
                yield Offer(nodes.spell_name(name), Icon.Variable, detail)
            else:
                yield completion_items.member_offer(home.kind.visible[name], self._locale)

    def _member_named(self, written: str) -> Member | None:
        """The field being stated, or else what a reference leads to."""
        if self._kind and (name := self._name_among(self._kind.visible, written)) in self._kind.visible:
            return self._kind.visible[name]
        path = _path(written)
        return overridden(self._scope, path)[1] if path and self._scope else None

    def _name_among(self, members: Mapping[str, Member], word: str) -> str:
        return member_name(members, word, self._around.language)

    def _kind_called(self, word: str) -> Kind | None:
        return next((self._kinds[name] for name in kinds_called(self._kinds, word, self._around.language)), None)

    @cached_property
    def _stated(self) -> Member | None:
        target = _TARGET.match(self._around.typed)
        return self._member_named(target[1]) if target else None

    @property
    def _skip(self) -> tuple[Scope, str] | None:
        target = _TARGET.match(self._around.typed)
        is_own = target and target.start(1) == 0 and not self._around.in_scenario
        if not (target and is_own and self._scope):
            return None
        return self._scope, self._name_among(self._scope.kind.visible, target[1])

    @property
    def _is_in_a_method(self) -> bool:
        return METHOD in self._around.blocks and METHOD not in self._vocabulary.kinds

    @property
    def _table(self) -> Name:
        """The one whose `columns` the cursor is in."""
        table = DEFINITION.match(self._around.heading)
        return _name(table[2]) if table and table[1] == "input" else ()

    @property
    def _row(self) -> Name:
        """The table whose row is looked in first."""
        column = DEFINITION.match(self._around.typed)
        return _name(column[2]) if column and column[3] else self._table

    @cached_property
    def _method(self) -> MethodNames | None:
        specs = (self._analysis.load({self._file: text}) for text in self._around.mended())
        methods = (method for spec in specs for method in methods_of(spec))
        return next((it for it in methods if any(name[-1] == MARK for name in it.declared)), None)

    @cached_property
    def _kinds(self) -> dict[str, Kind]:
        spec = self._scope.evaluation.spec if self._scope else self._analysis.results.spec
        return spec.kinds(self._vocabulary)

    @cached_property
    def _kind(self) -> Kind | None:
        if blocks := [it for it in self._around.blocks if it != CHAPTER or it in self._kinds]:
            return self._kind_called(blocks[-1])
        return self._scope.kind if self._scope else None

    @cached_property
    def _scope(self) -> Scope | None:
        """The cursor's block, in the mended text that has most blocks. Nothing in it is worked out until asked for."""
        if self._is_in_a_method:
            return None
        *closed, cut_short = self._around.mended()
        found = filter(None, map(self._marked_block, closed))
        best = max(found, key=lambda it: len(list(it.evaluation.station.blocks())), default=None)
        return best or self._marked_block(cut_short)

    def _marked_block(self, text: str) -> Scope | None:
        spec = self._analysis.load({self._file: text})
        if spec.station is None:
            return None
        scenarios = (it for it in spec.scenarios.values() if any(MARK in own.target.keys for own in it.settings))
        written_in = [scenario.written_in for scenario in scenarios]
        blocks = Evaluation(spec, self._vocabulary, searches=False).station.blocks()
        return next((block for block in blocks if MARK in block.lets or block.keys in written_in), None)


def _name(text: str) -> Name:
    path = _path(f"x.{text}")
    return (str(path.keys[1]),) if path else ()


def _path(text: str) -> nodes.Path | None:
    try:
        return parse_path(text)
    except SpecError:
        return None
