"""Follows a path such as `hump.capacity`: its first name is looked up from a block outward, and the rest inward."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, takewhile
from typing import Any

from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import Diagnostic, Place, SpecError, nearest
from specengine.base.messages import Message, _, first_few
from specengine.base.words import Words
from specengine.engine.column_shortcut import work_down
from specengine.engine.scope import FailedError, Scope, scope_of
from specengine.maths.formula import convert
from specengine.maths.quantities import ListOf
from specengine.maths.values import Lack, Value, listed, require
from specengine.plugin.blocks import Block, Table
from specengine.plugin.kinds import Member
from specengine.plugin.member_words import kinds_called, member_name
from specengine.spec.model import ANY_NAME
from specengine.spec.syntax.nodes import Path, RowNumber, Word, spell_name, spell_path
from specengine.spec.unknown_words import word_meant

_MOST_NAMES_COMPARED = 100_000
_MOST_LISTED = 6


def value_at(station: Scope, path: Path) -> Value:
    """The value at a whole path."""
    found = follow(station, path, 0)
    if not isinstance(found, Value):
        hint = _choice([f"{path}.{spell_name(name)}" for name in names_in(found)])
        raise SpecError(
            "wrong-type", _("`{path}` is a block or a table, not a value", path=str(path)), path.place, hint
        )
    require(found)
    return found


def home_of(
    scope: Scope, path: Path, skip: tuple[Scope, str] | None, wants_block: bool = False, in_a_method: bool = False
) -> Scope | None:
    """The nearest block, from `scope` outward, that has the path's first name.

    A field that is not stated gives way to something of that name further out, as does a plain value where the path
    goes on or a block is wanted, and a result that is declared to give way. An empty cell does not.
    A method sees only its own block's members.
    A Russian or Ukrainian word gives way to a name of the spec's own, unless a nearer block states it by that word or
    it is a column of the row.
    """
    homes = list(islice(scope.outward(), 1 + bool(scope.owner) if in_a_method else None))
    word = str(path.keys[0])
    own = _nearest(((home, word) for home in homes), path, skip, wants_block, in_a_method)
    if word.isascii() or scope.evaluation.spec.files.language_at(path.place) == "en":
        return own
    names = ((home, name_in(home, word, path.place)) for home in homes)
    found = _nearest(names, path, skip, wants_block, in_a_method)
    return found if own is None or (found and (found.owner or (found.model and word in found.model.words))) else own


def results_passed_over(scope: Scope, path: Path, home: Scope) -> Iterator[Diagnostic]:
    """A warning where the spec's own name wins over the word for a nearer block's result, as English would not."""
    word = str(path.keys[0])
    for nearer in () if word.isascii() else takewhile(lambda it: it is not home, scope.outward()):
        member = nearer.kind.visible.get(name_in(nearer, word, path.place))
        if member and member.name != word and not member.is_field and len(path.keys) == 1:
            message = _(
                "`{name}` is the spec's own value here, and not the result of `{path}`", name=word, path=nearer.path
            )
            hint = _("Give your value another name, or write `{path}` for the result", path=f"{nearer.path}.{word}")
            yield Diagnostic("warning", "doubtful-name", message, path.place, hint)


def name_in(holder: Any, word: str, place: Place) -> str:
    """The name in a block, a row or a table that a word at this place stands for; otherwise the word itself."""
    if word.isascii() or not isinstance(holder, Scope | Table):
        return word
    if isinstance(holder, Table):  # An empty one cannot tell the spec's language, and takes any.
        languages = [scope_of(holder[0]).evaluation.spec.files.language_at(place)] if holder else LANGUAGES
        return next((name for it in languages if (name := member_name(holder.declared, word, it)) != word), word)
    if word in holder.children or word in holder.lets:
        return word
    language = holder.evaluation.spec.files.language_at(place)
    for name in kinds_called(holder.evaluation.vocabulary.kinds, word, language) if holder.children else ():
        if name in holder.children and holder.children[name].kind.name == name:
            return name
    return member_name(holder.kind.visible, word, language)


def in_english(start: Scope, path: Path) -> Path:
    """A path from this block, with the names that its words stand for. Nothing is worked out, so it follows no link."""
    holder: Scope | None = start
    members: Mapping[str, Member] = {}
    steps, language = [], start.evaluation.spec.files.language_at(path.place)
    for step in path.steps:
        if isinstance(step, Word):
            name = name_in(holder, step.text, step.place) if holder else member_name(members, step.text, language)
            member = (holder.kind.visible if holder else members).get(name)
            holder, members = holder and holder.children.get(name), member.row.visible if member and member.row else {}
            step = step._replace(text=name)
        steps.append(step)
    return path._replace(steps=tuple(steps))


def _nearest(
    names: Iterable[tuple[Scope, str]], path: Path, skip: tuple[Scope, str] | None, wants_block: bool, in_a_method: bool
) -> Scope | None:
    fallback, gives_way = None, True
    for home, name in names:
        if (home, name) == skip:
            continue
        if (name in home.children or name in home.lets) and not in_a_method:
            return home
        if member := home.kind.visible.get(name):
            is_too_plain = member.shape == "value" and (wants_block or isinstance(path.keys[1:2] and path.keys[1], str))
            if not is_too_plain and (not (member.is_field or member.gives_way) or home.owner or home.is_given(name)):
                return home
            if gives_way:
                fallback, gives_way = home, member.gives_way
    return fallback


def unknown_name(scope: Scope, path: Path) -> Exception:
    name = str(path.keys[0])
    if any(_may_hold(home, name) for home in scope.outward()):
        return FailedError()
    return SpecError("unknown-name", _("Unknown name `{name}`", name=name), path.steps[0].place, _meant(scope, path))


def _meant(scope: Scope, path: Path) -> Message | None:
    name, evaluation = str(path.keys[0]), scope.evaluation
    if evaluation.names_compared >= _MOST_NAMES_COMPARED:
        return None
    known = {known: words for home in scope.outward() for known, words in _candidates(home).items()}
    language = evaluation.spec.files.language_at(path.place)
    if len(path.keys) > 1 and name in ("station", evaluation.station.kind.words.of(language), evaluation.station.name):
        return _("Did you mean `{name}`?", name=spell_path(path.keys[1:]))
    holders = (
        block
        for block in evaluation.station.blocks()
        if block.path and name_in(block, name, path.place) in _candidates(block)
    )
    elsewhere = [f"{block.path}.{path}" for block in islice(holders, _MOST_LISTED + 1)]
    if elsewhere:
        return _("Did you mean `{name}`?", name=elsewhere[0]) if len(elsewhere) == 1 else _choice(elsewhere)
    if evaluation.vocabulary.units.knows(name) and not nearest(name, known):
        return _("A unit follows its number and has no spaces, as in `6 km/h` or `4 1/day`")
    return word_meant(name, _spelt(known), language)


def _choice(paths: list[str]) -> Message:
    return _("Choose from: {names}", names=first_few(paths, _MOST_LISTED))


def _spelt(known: Mapping[str, Words]) -> dict[str, Words]:
    return {spell_name(name): words for name, words in known.items()}


def words_for(holder: Any, name: str) -> Words:
    """Those of something in a block, a row or a table. A name of the spec's own has none."""
    if isinstance(holder, Scope) and name in holder.children:
        kind = holder.children[name].kind
        return kind.words if kind.name == name else Words()
    members = holder.kind.visible if isinstance(holder, Scope) else getattr(holder, "declared", {})
    return members[name].words if name in members else Words()


def _candidates(thing: Any) -> dict[str, Words]:
    """Names to suggest from. They run out, or thousands of errors would each go through thousands of names."""
    if not isinstance(thing, Scope):
        return {name: words_for(thing, name) for name in names_in(thing)}
    names = names_in(thing) if thing.evaluation.names_compared < _MOST_NAMES_COMPARED else []
    thing.evaluation.names_compared += len(names) + 1
    return {name: words_for(thing, name) for name in names}


def follow(start: Any, path: Path, first: int = 0) -> Any:
    """What the path's steps from `first` on lead to: a value, a table, a block's scope, or a list of scopes."""
    found = start
    for position in range(first, len(path.steps)):
        step = path.steps[position]
        if isinstance(found, Value):
            require(found)  # A `let` that waits for a search may turn out to hold a table.
        found = (
            _row(found, step, path, position) if isinstance(step, RowNumber) else _named(found, step, path, position)
        )
        if isinstance(found, Block):
            found = scope_of(found)
    return found


def names_in(thing: Any) -> list[str]:
    if isinstance(thing, Scope):
        members = sorted(thing.kind.visible.values(), key=lambda member: not member.headline)
        return [*thing.children, *thing.lets, *(member.name for member in members)]
    if isinstance(thing, Table):
        return sorted(thing.declared, key=lambda name: not thing.declared[name].headline)
    return []


class MissingInputError(SpecError):
    """Within a method this is no error: the result is not computed, as a plugin's would not be."""

    def __init__(self, lack: Lack, message: Message, place: Place | None, hint: Message) -> None:
        super().__init__("missing-input", message, place, hint)
        self.lack = lack


def not_computed(path: str, lack: Lack, place: Place | None = None) -> SpecError:
    """The error for something that is needed, and cannot be had."""
    if lack.needs == ((path,),):
        return MissingInputError(lack, _("`{path}` is not stated", path=path), place, _("State it in its block"))
    message = _("`{path}` cannot be computed: {why}", path=path, why=lack.explanation)
    return MissingInputError(lack, message, place, _("State what it needs, or the result itself"))


def _named(found: Any, step: Word, path: Path, position: int) -> Any:
    name = name_in(found, step.text, step.place)
    if isinstance(found, Scope):
        if name in found.children:
            return found.children[name]
        if name in found.lets or name in found.kind.visible:
            return found.get(name)
        if _may_hold(found, name):
            raise FailedError
    elif isinstance(found, Table) and (name in found.declared or not (found or found.about.name)):
        return _column(found, name)
    if position == 0:
        raise unknown_name(found, path)
    message = _("`{path}` has no `{name}`", path=spell_path(path.keys[:position]), name=name)
    if not isinstance(found, Scope | Table):
        raise SpecError("unknown-name", message, step.place, _("End the path before it"))
    scope = found if isinstance(found, Scope) else scope_of(found[0]) if found else None
    language = scope.evaluation.spec.files.language_at(step.place) if scope else "en"
    raise SpecError("unknown-name", message, step.place, word_meant(name, _spelt(_candidates(found)), language))


def _column(table: Table[Any], name: str) -> Value:
    work_down(table, name)
    column = table.column(name)
    require(*column)
    if not column:
        return listed(column, ListOf(table.declared[name].about) if table.about.name else table.about)
    if table.declared[name].clause:  # With no `in`, the row that starts `previous` off may differ from the rest.
        unit = column[-1].unit
        column = [cell if cell.unit is unit else convert(cell, unit) for cell in column]
    return listed(column, ListOf(column[0].about))


def _row(found: Any, step: RowNumber, path: Path, position: int) -> Any:
    holder = spell_path(path.keys[:position])
    rows: Sequence[Any]
    if isinstance(found, Value) and isinstance(found.magnitude, tuple):
        rows = found.items
    elif isinstance(found, Table | list):
        rows = found
        if found and isinstance(found, Table) and scope_of(found[0]).evaluation.is_a_proof:
            return found[-1]
    else:
        message = _("`{path}` is neither a list nor a block's table", path=holder)
        raise SpecError("wrong-type", message, step.place, _("Leave the brackets out"))
    if not 1 <= step.number <= len(rows):
        raise no_such_row(holder, step.number, len(rows), step.place)
    return rows[step.number - 1]


def no_such_row(table: str, number: int, count: int, place: Place) -> SpecError:
    message = _("`{path}` has no row {number}", path=table, number=number)
    return SpecError("out-of-range", message, place, _("Rows count from 1, and there are {count}", count=count))


def _may_hold(scope: Scope, name: str) -> bool:
    return scope.model is not None and bool({name, ANY_NAME} & scope.model.unreadable)


def block_not_taken(block: Scope, member: Member, kinds: list[str], place: Place) -> SpecError:
    message = _(
        "`{path}` is a `{kind}` block, which `{name}` cannot take",
        path=block.path,
        kind=block.kind.name,
        name=member.name,
    )
    return SpecError("wrong-type", message, place, _("Name a block of one of these kinds: {kinds}", kinds=kinds))
