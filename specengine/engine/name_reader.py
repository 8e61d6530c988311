"""Tells what the names in an expression mean, in the block or the row where it stands."""

from __future__ import annotations

from typing import Any

from specengine.base import limits
from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.engine import references
from specengine.engine.scope import Scope
from specengine.maths.numbers import read_number
from specengine.maths.quantities import About, Choice, Label
from specengine.maths.units import FROM_SUPERSCRIPTS, SUPERSCRIPTS
from specengine.maths.values import NotComputedError, Value, require
from specengine.spec.clauses import Clause
from specengine.spec.model import Keys
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression


class NameReader:
    """For expressions that stand in `scope`, and give its member `defining`. An override has its own `written_in`."""

    def __init__(
        self, scope: Scope, defining: str | None = None, written_in: Keys | None = None, clause: Clause | None = None
    ) -> None:
        self.scope, self.clause = scope, clause
        self._skip = None if defining is None else (scope, defining)
        self._starts = [scope]
        self._is_override = written_in is not None
        if written_in is not None:
            self._starts.insert(0, scope.evaluation.station)
            for name in written_in:
                self._starts[0] = self._starts[0].children[str(name)]

    def home(self, path: nodes.Path, wants_block: bool = False) -> Scope | None:
        """The block or row that has the path's first name."""
        in_a_method = self.clause is not None and self.clause.is_in_a_method
        homes = (references.home_of(start, path, self._skip, wants_block, in_a_method) for start in self._starts)
        return next((home for home in homes if home), None)

    def knows(self, path: nodes.Path) -> bool:
        return self.home(path) is not None

    def language_at(self, place: Place) -> str:
        return self.scope.evaluation.spec.files.language_at(place)

    def referent(self, path: nodes.Path, wants_block: bool = False) -> Any:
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

    def stands_for(self, path: nodes.Path) -> Expression | None:
        """π, or a power such as `x²`; unless the spec has something of that very name."""
        place, last = path.place, path.steps[-1]
        if path.keys in (("pi",), ("π",)) and self.home(path) is None:
            return nodes.Call(place, nodes.Word(place, "pi"), ())
        if not isinstance(last, nodes.Word) or (stem := last.text.rstrip(SUPERSCRIPTS)) in ("", last.text):
            return None
        try:
            self.referent(path)
        except SpecError as error:
            digits = last.text[len(stem) :].translate(FROM_SUPERSCRIPTS)
            if error.diagnostic.code == "unknown-name" and (number := read_number(digits)):
                base = path._replace(steps=(*path.steps[:-1], last._replace(text=stem)))
                return nodes.Chain(place, ["^"], [base, nodes.NumberLiteral(place, digits, number)])
        return None

    def varies_by_row(self, expression: Expression) -> bool:
        """Whether, in a computed column, it reads anything of its own row."""
        for part in nodes.parts_of(expression) if self.scope.owner else ():
            if isinstance(part, nodes.Call) and part.function.text == "previous":
                return True
            if isinstance(part, nodes.Path):
                meaning = self.stands_for(part)
                if self.varies_by_row(meaning) if meaning else self.home(part) is self.scope:
                    return True
        return False

    def unread_table(self, expression: object) -> nodes.WrittenTable | None:
        """The table that this names through `let`s, if it is just as written. A block reads that by its own columns."""
        reader: NameReader = self
        for _hop in range(limits.NESTING):
            if isinstance(expression, nodes.Group):
                expression = nodes.unbracketed(expression)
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
            assignment = home.assignments[name]
            reader, expression = NameReader(home, name, assignment.written_in), assignment.value
        return None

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

    def _names_what_it_replaces(self, home: Scope | None, path: nodes.Path) -> bool:
        if not self._is_override:
            return False
        *blocks, name = references.in_english(home or self.scope, path).keys
        for block in blocks:
            home = home and home.children.get(str(block))
        return (home if blocks else home or self.scope, name) == self._skip
