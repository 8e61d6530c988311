"""Gives a meaning to what a spec's author wrote on the right of `=` or in a rule: a value, a block or a condition."""

from __future__ import annotations

import re
from typing import Any

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError, suggestion
from specengine.base.messages import Message, _
from specengine.engine import doubts, references
from specengine.engine.arithmetic import Arithmetic
from specengine.engine.call_forms import name_of
from specengine.engine.condition_reader import ConditionReader
from specengine.engine.input_checks import as_option, bare_zero_as, cell_value, fit
from specengine.engine.lists import counted_out
from specengine.engine.scope import FailedError, Scope, scope_of
from specengine.maths.conversions import unlike
from specengine.maths.formula import convert
from specengine.maths.numbers import read_number
from specengine.maths.origins import Literal, Written
from specengine.maths.quantities import NAMELESS, About, Choice, Flag, Label, ListOf, Quantity
from specengine.maths.unit_names import GENERAL, spellings
from specengine.maths.units import FROM_SUPERSCRIPTS, ONE, SUPERSCRIPTS, common_unit
from specengine.maths.values import Magnitude, NotComputedError, Value, listed, require
from specengine.plugin.blocks import Table
from specengine.plugin.kinds import Member
from specengine.spec.clauses import Clause
from specengine.spec.hour_or_year import doubts_about_year
from specengine.spec.model import Assignment, Keys
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression, is_logical
from specengine.spec.syntax.spelling import spelt
from specengine.spec.tables.cells import Cell

TableSource = nodes.WrittenTable | Table[Any]
_FLAG_WORDS = dict.fromkeys(("yes", "true", "да", "так"), True) | dict.fromkeys(("no", "false", "нет", "ні"), False)
_LIKE_NAMES = {spelling for base in GENERAL for spelling in spellings(base) if len(spelling) == 1}


class Reader(ConditionReader):
    """Reads expressions that stand in `scope`, for its member `defining`. An override has a `written_in` of its own."""

    def __init__(
        self, scope: Scope, defining: str | None = None, written_in: Keys | None = None, clause: Clause | None = None
    ) -> None:
        self.scope, self.clause = scope, clause
        self._skip = None if defining is None else (scope, defining)
        self._starts = [scope]
        self._is_override = written_in is not None
        self.known: dict[int, Value] = {}
        """Steps within expressions, by their node's identity. Some are read twice, which nesting would multiply."""
        if written_in is not None:
            self._starts.insert(0, scope.evaluation.station)
            for name in written_in:
                self._starts[0] = self._starts[0].children[str(name)]

    def stated(self, member: Member, assignment: Assignment, path: str) -> Value:
        """What an assignment gives a field, a result or a cell, checked and in its unit."""
        given, about = assignment.value, member.about
        vocabulary = self.scope.evaluation.vocabulary
        if isinstance(given, Cell):
            self.scope.report_all(doubts.about_cells([given], about, vocabulary))
            return cell_value(given, member, path, in_file=True)
        value = given if isinstance(given, Value) else self.value_for(given, about)
        place = assignment.place if isinstance(given, Value) else given.place
        self.scope.report_all(doubts.about_stating(value, about, place, vocabulary))
        return fit(value, about, member.name, place).named(about, path, assignment.written(member))

    def thing(self, expression: Expression) -> Any:
        """A value, a table or its source, a block's scope, or a list of scopes."""
        match expression:
            case nodes.NumberLiteral():
                return self.number(expression)
            case nodes.Truth(place, _holds, str(word)) if self.home(own := nodes.bare_name(place, word)):
                return self._referent(own)
            case nodes.StringLiteral(_place, content) | nodes.Truth(_place, content):
                return _literal(content)
            case nodes.Path() if self.stands_for(expression) is None:
                return self._referent(expression)
            case nodes.Unreadable():
                raise FailedError
            case nodes.Group(_place, inner):
                return self.thing(inner)
            case nodes.InlineTable() | nodes.TableFile():
                return expression
            case nodes.Listing(_place, items):
                things = [self.thing(item) for item in items]
                return (
                    things if things and all(isinstance(thing, Scope) for thing in things) else self._list(items, None)
                )
            case nodes.Call(place, _function, arguments) if name_of(expression) == "range":
                ends = [(spelt(end), self.value(end)) for end in arguments]
                return counted_out(ends, place, self.scope.evaluation.is_a_proof)
            case nodes.Call() if name_of(expression) == "previous":
                return self._previous(expression)
            case nodes.Call() if self.is_wordy(expression):
                return self.picked(expression, None)
        if not is_logical(expression):
            return Arithmetic(self).value(expression)
        if id(expression) not in self.known:
            self.known[id(expression)] = self.decision(expression)
        return self.known[id(expression)]

    def stands_for(self, path: nodes.Path) -> Expression | None:
        """π, or a power such as `x²`; unless the spec has something of that very name."""
        place, last = path.place, path.steps[-1]
        if path.keys in (("pi",), ("π",)) and self.home(path) is None:
            return nodes.Call(place, nodes.Word(place, "pi"), ())
        if not isinstance(last, nodes.Word) or (stem := last.text.rstrip(SUPERSCRIPTS)) in ("", last.text):
            return None
        try:
            self._referent(path)
        except SpecError as error:
            digits = last.text[len(stem) :].translate(FROM_SUPERSCRIPTS)
            if error.diagnostic.code == "unknown-name" and (number := read_number(digits)):
                base = path._replace(steps=(*path.steps[:-1], last._replace(text=stem)))
                return nodes.Chain(place, ["^"], [base, nodes.NumberLiteral(place, digits, number)])
        return None

    def value(self, expression: Expression) -> Value:
        found = self.thing(expression)
        if not isinstance(found, Value):
            message = _("A value is needed here, and this is a block or a table")
            names = references.names_in(found)
            hint = _("Name one of its values, such as `{path}`", path=f"{expression}.{names[0]}") if names else None
            raise SpecError("wrong-type", message, expression.place, hint)
        return found

    def value_for(self, expression: Expression, about: About) -> Value:
        """A value for something so described: there a bare word may be a choice, and a number a label."""
        if isinstance(about, Choice) and about.or_list and isinstance(expression, nodes.Listing):
            about = about.or_list
        if isinstance(about, ListOf) and isinstance(expression, nodes.Listing):
            return self._list(expression.items, about)
        if isinstance(about, Label | Choice) and isinstance(expression, nodes.NumberLiteral):
            return _number_as_label(expression)
        if isinstance(about, Label | Choice) and isinstance(expression, nodes.Truth) and expression.word:
            expression = nodes.bare_name(expression.place, expression.word)
        call = nodes.unbracketed(expression)
        if isinstance(about, Label | Choice) and isinstance(call, nodes.Call) and name_of(call) == "if":
            return self.picked(call, about)
        if name_of(call) == "empirical":
            return Arithmetic(self).value(call, about.unit)
        if isinstance(about, Label) and isinstance(expression, nodes.Chain):
            raise _needs_quotes(_("A name with signs in it needs quotes"), expression.place)
        if isinstance(expression, nodes.Path) and len(expression.steps) == 1:
            word = str(expression.keys[0])
            if isinstance(about, Flag) and word.casefold() in _FLAG_WORDS:
                return _literal(_FLAG_WORDS[word.casefold()])
            if isinstance(about, Label | Choice) and (text := self.option_or_label(expression, about)) is not None:
                return _literal(text)
        found = self.value(expression)
        return as_option(_as_labels(found, about), about, self.language_at(expression.place))

    def number(self, literal: nodes.NumberLiteral) -> Value:
        try:
            unit = self.scope.evaluation.vocabulary.units.read(literal.unit.text) if literal.unit else ONE
        except SpecError as error:
            raise error.at(literal.unit.place if literal.unit else None) from None
        for word in re.findall(r"[*·⋅×/](\w)(?!\w)", literal.unit.text) if literal.unit else ():
            if word in _LIKE_NAMES and self.home(nodes.bare_name(literal.place, word)):
                message = _("`{name}` is read as a unit here, and not as the value of that name", name=word)
                hint = _("If `{name}` is a name, put spaces round the sign before it", name=word)
                self.scope.report_all([Diagnostic("warning", "doubtful-unit", message, literal.place, hint)])
        if literal.unit and not literal.unit.text.isascii():
            text, files = literal.unit.text, self.scope.evaluation.spec.files
            self.scope.report_all(doubts_about_year(text, literal.number.value, literal.unit.place, files))
        return Value(literal.number.value, unit, Literal(literal.number.decimals, literal.text), NAMELESS)

    def table(self, expression: Expression) -> TableSource:
        found = self.unread_table(expression) or self.thing(expression)
        if not isinstance(found, nodes.WrittenTable | Table):
            raise table_needed(expression.place)
        return found

    def unread_table(self, expression: object) -> nodes.WrittenTable | None:
        """The table that this names through `let`s, if it is just as written. A block reads that by its own columns."""
        reader = self
        for _hop in range(limits.NESTING):
            expression = nodes.unbracketed(expression)  # type: ignore[arg-type]
            if not isinstance(expression, nodes.Path):
                return expression if isinstance(expression, nodes.WrittenTable) else None
            home = reader.home(expression)
            *blocks, name = map(str, (references.in_english(home, expression) if home else expression).keys)
            for block in blocks:
                home = home and home.children.get(block)
            if home is None or name not in home.lets:
                return None
            home.evaluation.note_reading(home, name)
            if home.changes_table(name):
                return None
            reader, expression = Reader(home, name, home.assignments[name].written_in), home.assignments[name].value
        return None

    def is_a_list(self, expression: Expression) -> bool:
        """Where a table may stand: something in square brackets, or another block's list of blocks."""
        if isinstance(expression, nodes.Listing):
            return True
        return not self.unread_table(expression) and isinstance(self.thing(expression), list)

    def blocks(self, expression: Expression) -> list[tuple[Scope, Place]]:
        if isinstance(expression, nodes.Listing):
            return [pair for item in expression.items for pair in self.blocks(item)]
        if isinstance(expression, nodes.NumberLiteral | nodes.StringLiteral):
            expression = nodes.bare_name(expression.place, expression.text)
        found = (
            self._referent(expression, wants_block=True)
            if isinstance(expression, nodes.Path)
            else self.thing(expression)
        )
        if not isinstance(found, Scope | list):
            raise SpecError("wrong-type", _("A block is needed here"), expression.place, _("Write the block's name"))
        blocks = found if isinstance(found, list) else [found]
        return [(block if isinstance(block, Scope) else scope_of(block), expression.place) for block in blocks]

    def _list(self, items: tuple[Expression, ...], about: ListOf | None) -> Value:
        values = [self._item(item, about) for item in items]
        _require_flat_enough(values, items)
        self.scope.report_all(
            doubts.about_labels((it.magnitude, item.place) for it, item in zip(values, items, strict=True))
        )
        if about is None and values:
            unit = values[0].unit
            for value, item in zip(values, items, strict=True):
                if type(value.magnitude) is not type(values[0].magnitude):
                    hint = _("Make them all numbers, or put each in quotes")
                    raise SpecError("wrong-type", _("The items of a list must be of one kind"), item.place, hint)
                shared = common_unit(unit, value.unit)
                if shared is None:
                    error, culprit = unlike(unit, value.unit)
                    raise error.at((items[0], item)[culprit].place)
                unit = shared
            self._doubt_matching(values, items)
            values = [convert(value, unit) for value in values]
        return listed(values, about or NAMELESS)

    def _item(self, item: Expression, about: ListOf | None) -> Value:
        is_nested = isinstance(item, nodes.Listing)
        inner = about and (about if is_nested and not isinstance(about.item, ListOf) else about.item)
        value = self.value(item) if inner is None else self.value_for(item, inner)
        if value.path is None and value.written is None:
            return value.named(inner or value.about, None, Written(item.place))
        return value

    def home(self, path: nodes.Path, wants_block: bool = False) -> Scope | None:
        in_a_method = self.clause is not None and self.clause.is_in_a_method
        homes = (references.home_of(start, path, self._skip, wants_block, in_a_method) for start in self._starts)
        return next((home for home in homes if home), None)

    def _previous(self, call: nodes.Call) -> Value:
        row, (column, first) = self.scope, call.arguments
        if not row.owner:
            hint = _("Write, for example, `{example}`", example="let t.total = previous(total; 0 m) + length")
            raise SpecError("misplaced", _("`previous` belongs in a computed column"), call.place, hint)
        name = str(column.keys[0]) if isinstance(column, nodes.Path) and len(column.steps) == 1 else spelt(column)
        name = references.name_in(row, name, column.place)
        if name not in row.kind.visible:
            message = _("`{path}` has no `{name}`", path=row.owner, name=name)
            raise SpecError("unknown-name", message, column.place, suggestion(name, row.kind.visible))
        if above := row.row_above():
            return Reader(above)._referent(column)  # type: ignore[arg-type, no-any-return]
        member = row.kind.visible[name]
        if isinstance(member.clause, Clause) and member.clause.head.unit is None and not member.is_field:
            return self.side(first)
        value = bare_zero_as(self.value_for(first, member.about), member.about)
        about = Quantity("", member.about.unit, "") if isinstance(member.about, Quantity) else member.about  # No range.
        return fit(value, about, name, first.place).named(member.about, None, Written(first.place))

    def is_defining(self, scope: Scope, word: str, place: Place) -> bool:
        return (scope, references.name_in(scope, word, place)) == self._skip

    def option_or_label(self, word: nodes.Path, about: About) -> str | None:
        """The text that a bare word stands for where text is wanted; None if it names a value that holds some."""
        text = str(word.keys[0])
        if isinstance(about, Choice) and (option := about.option(text, self.language_at(word.place))) in about.options:
            home = None if option == text else self.home(word)
            return None if home and text in home.lets else option
        return None if self._names_text(word) else text

    def _names_text(self, word: nodes.Path) -> bool:
        """Whether a bare word is a name where a label is wanted. A plugin's many names must not hide labels."""
        home = self.home(word)
        name = references.name_in(home, str(word.keys[0]), word.place)
        if home is None or name in home.children:
            return False
        if name in home.lets or self.clause is not None:
            return True
        about = home.kind.visible[name].about
        return isinstance(about, Label | Choice) and (bool(about.name) or home.is_given(name))

    def _referent(self, path: nodes.Path, wants_block: bool = False) -> Any:
        home = self.home(path, wants_block)
        if self._names_what_it_replaces(home, path):
            hint = _("Name that value with `let`, and refer to the name in both places")
            raise SpecError("cycle", _("An override cannot use the value that it replaces"), path.place, hint)
        if home is None:
            raise references.unknown_name(self.scope, path)
        if not self._is_override and not self.is_defining(self.scope, str(path.keys[0]), path.place):
            self.scope.report_all(references.results_passed_over(self.scope, path, home))
        try:
            found = references.follow(home, path)
            if isinstance(found, Value):
                require(found)
        except NotComputedError as absence:
            if absence.lack.postponed:
                raise
            path = references.in_english(home, path)
            whole = f"{home.path}.{path}" if home.path else str(path)
            raise references.not_computed(whole, absence.lack, path.place) from None
        return found

    def _names_what_it_replaces(self, home: Scope | None, path: nodes.Path) -> bool:
        if not self._is_override:
            return False
        *blocks, name = references.in_english(home or self.scope, path).keys
        for block in blocks:
            home = home and home.children.get(str(block))
        return (home if blocks else home or self.scope, name) == self._skip


def table_needed(place: Place) -> SpecError:
    hint = _('Write `table "file.csv"`, or the rows between braces, each as `| a | b |`')
    return SpecError("wrong-type", _("A table is needed here"), place, hint)


def _literal(content: Magnitude) -> Value:
    return Value(content, ONE, Literal(), NAMELESS)


def _number_as_label(literal: nodes.NumberLiteral) -> Value:
    if literal.unit is not None:
        raise _needs_quotes(_("A name that starts with a digit needs quotes"), literal.place)
    if len(parts := literal.text.replace(",", " ").split()) > 1:
        message = _("`{text}` may be one name or several", text=literal.text)
        hint = _("Write `{one}` for one, or `{several}` for several", one=f'"{literal.text}"', several=", ".join(parts))
        raise SpecError("ambiguous-number", message, literal.place, hint)
    return _literal(literal.text)


def _needs_quotes(message: Message, place: Place) -> SpecError:
    return SpecError("wrong-type", message, place, _('Text goes in double quotes: `"like this"`'))


def _require_flat_enough(values: list[Value], items: tuple[Expression, ...]) -> None:
    """Lists that refer to lists could otherwise double with every line."""
    count = 0
    for value, item in zip(values, items, strict=True):
        inner = value.magnitude if isinstance(value.magnitude, tuple) else ()
        count += len(inner)
        if count > limits.TABLE_ROWS or (inner and isinstance(inner[0], tuple)):
            message = _(
                "A list may hold lists of values, {limit} values at most, and nothing deeper", limit=limits.TABLE_ROWS
            )
            raise SpecError("limit", message, item.place, _("Name the parts with `let`, or flatten it"))


def _as_labels(value: Value, about: About) -> Value:
    """`let sections = [5, 8]` is read as numbers, before anyone knows that labels are meant."""
    if isinstance(about, Choice) and about.or_list:
        about = about.or_list
    if isinstance(about, ListOf) and isinstance(about.item, Label) and isinstance(value.magnitude, tuple):
        items = [_as_labels(item, about.item) for item in value.items]
        return value if all(new is old for new, old in zip(items, value.items, strict=True)) else listed(items, about)
    origin = value.root.origin
    if isinstance(about, Label) and isinstance(origin, Literal) and origin.spelling and not value.unit.factors:
        return Value(origin.spelling, ONE, Literal(), about, None, value.root.written)
    return value
