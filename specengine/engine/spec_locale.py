"""Words messages and paths for the author of a Russian or Ukrainian file, with the names that such a file has."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import Message
from specengine.base.words import Words
from specengine.engine.results import Results
from specengine.maths.locale import Locale
from specengine.plugin.kinds import Kind
from specengine.plugin.member_words import choice_in
from specengine.spec.model import BlockModel
from specengine.spec.syntax.keywords import CORE_KINDS, FUNCTION_WORDS, INPUT_TYPES, KEYWORDS, translated

_QUOTED = r'"(?:\\.|[^"\\])*"'
_PATH = rf"(?:\w+|{_QUOTED})(?:\.(?:\w+|{_QUOTED})|\[(?:\d+|…)\])*"
_STEP = re.compile(rf"\[[^]]*\]|\w+|{_QUOTED}")
_PIECE = re.compile(
    rf"(?P<before_unit>(?<![\w.])\d+(?:[.,]\d+)? |\bin |^\w+, )(?P<unit>[A-Za-z][A-Za-z/*]*)\b(?![.(])|{_PATH}"
)
_SPAN = re.compile(r"`([^`\n]+)`")
_NOT_OF_A_SPEC = re.compile(r"specengine\b|--|language\b|[^ \"]*(?:\.(?:station|csv|xlsx?|py|toml)\b|[/\\])[^ ]*$")
_GAPS_OF_NAMES = ("names", "kinds", "path", "paths")
_OF_OTHER_THINGS = ("unknown-unit", "unknown-scenario", "unknown-sheet", "missing-file", "outside-folder", "internal")
_SHORTEST_NAME = 3
_DESCRIBE = "specengine describe "


def spec_locale(locale: Locale, results: Results | None, about: Diagnostic | None = None, file: str = "") -> Locale:
    """For a diagnostic, a file, or else the whole spec. If its file is English, this is the locale itself."""
    if results is None or (about and (about.code in _OF_OTHER_THINGS or about.code.startswith("plugin-"))):
        return locale
    language = results.spec.files.language_at(about.place if about else Place(file))
    return locale if language == "en" else _SpecLocale(locale, results, language, about)


class _SpecLocale(Locale):
    """Messages are written with English names. What stands between backticks, or in a gap for names, is respelt."""

    def __init__(self, locale: Locale, results: Results, spec_language: str, about: Diagnostic | None) -> None:
        super().__init__(locale.language, locale.catalogue)
        self._results, self._spec_language, self._place = results, spec_language, about.place if about else None
        self._is_of_a_name = about is not None and about.code == "unknown-name"
        """Otherwise `min` on its own is the unit."""
        self._kinds = results.spec.kinds(results.vocabulary)

    def path(self, path: str, within: str = "") -> str:
        station = self._results.spec.station
        steps = _STEP.findall(within) + _STEP.findall(path)
        return _joined(path, self._walked(station, steps)[len(_STEP.findall(within)) :]) if station else path

    def _message(self, message: Message) -> str:
        if message.template == "{text}":  # The user's own words.
            return super()._message(message)
        arguments = tuple((gap, self._names(it) if gap in _GAPS_OF_NAMES else it) for gap, it in message.arguments)
        return _SPAN.sub(
            lambda span: f"`{self.code(span[1])}`", super()._message(message._replace(arguments=arguments))
        )

    def _names(self, filler: object) -> object:
        if type(filler) is tuple:
            names = list(map(self._names, filler))
            return tuple(dict.fromkeys(names) if all(type(name) is str for name in names) else names)
        return self.code(filler) if isinstance(filler, str) and re.fullmatch(_PATH, filler) else filler

    def code(self, code: str) -> str:
        def piece(found: re.Match[str]) -> str:
            if found["unit"]:
                return self.code(found["before_unit"]) + self._unit(found["unit"])
            return self._piece(found[0], is_called=code[found.end() :].startswith("("), is_alone=found[0] == code)

        if code.startswith(_DESCRIBE) and (kind := self._kinds.get(code.removeprefix(_DESCRIBE))):
            return _DESCRIBE + kind.word(self._spec_language)
        return code if _NOT_OF_A_SPEC.match(code) else _PIECE.sub(piece, code)

    def _unit(self, text: str) -> str:
        if text in KEYWORDS or text in INPUT_TYPES:
            return translated(text, self._spec_language, {**KEYWORDS, **INPUT_TYPES})
        with suppress(SpecError):
            return self._results.vocabulary.units.read(text).spelt(self._spec_language, "·", raised=True)
        return self.code(text)

    def _piece(self, text: str, is_called: bool, is_alone: bool) -> str:
        """A path, or one word. What the author wrote on the line in question stays as it was written."""
        steps = _STEP.findall(text)
        if text in self._written or re.fullmatch(_QUOTED, text):
            return text
        if is_called:
            return translated(text, self._spec_language, FUNCTION_WORDS)
        for holder in self._holders:
            if self._found(holder, steps[0]):
                return _joined(text, self._walked(holder, steps))
        own = {
            **KEYWORDS,
            **CORE_KINDS,
            **(FUNCTION_WORDS if is_alone and (text != "min" or self._is_of_a_name) else {}),
        }
        if text in own:
            return translated(text, self._spec_language, own)
        if kind := self._kinds.get(steps[0]):
            return _joined(text, [kind.word(self._spec_language), *self._walked(kind, steps[1:])])
        return text if text in self._own_names else self._anywhere.get(text, text)

    def _walked(self, start: BlockModel | Kind, steps: Iterable[str]) -> list[str]:
        holder: BlockModel | Kind | None = start
        words = []
        for step in steps:
            if step.startswith("[") or holder is None:
                words.append(step)
                continue
            own, inner = self._found(holder, step) or (Words(), None)
            word = own.of(self._spec_language)
            words.append(word if word and not _inside(holder, word) else step)
            holder = inner
        return words

    def _found(self, holder: BlockModel | Kind, step: str) -> tuple[Words, BlockModel | Kind | None] | None:
        """A hint may go on in English from a path that its reader wrote in the file's words."""
        if (found := _inside(holder, step)) or step.isascii():
            return found
        names = (*holder.children, *holder.kind.visible) if isinstance(holder, BlockModel) else holder.visible
        return next(
            (it for name in names if (it := _inside(holder, name)) and it[0].has(step, self._spec_language)), None
        )

    @cached_property
    def _written(self) -> set[str]:
        text = self._place and self._results.text_of(self._place.file)
        line = "".join(text.split("\n")[self._place.line - 1 : self._place.line]) if text and self._place else ""
        paths = re.findall(_PATH, line.partition("#")[0])
        return {*paths, *(step for path in paths for step in _STEP.findall(path))}

    @cached_property
    def _holders(self) -> list[BlockModel | Kind]:
        """Where a name is looked for: the block that opens last before the place, its tables, and those round it."""
        station, place = self._results.spec.station, self._place
        if station is None:
            return []
        lines = [line for line in _lines_of_descent(station) if place and line[0].place.file == place.file]
        before = [line for line in lines if place and line[0].place[1:3] <= place[1:3]]
        block, *outer = max(before, key=lambda line: line[0].place[1:3], default=[station])
        return [block, *(member.row for member in block.kind.visible.values() if member.row), *outer]

    @cached_property
    def _own_names(self) -> set[str]:
        station = self._results.spec.station
        blocks = [line[0] for line in _lines_of_descent(station)] if station else []
        kinds = _with_rows(self._results.spec.methods.values())
        return {
            *(name for it in blocks for name in (*it.lets, it.name)),
            *(name for it in kinds for name in it.visible),
        }

    @cached_property
    def _anywhere(self) -> Mapping[str, str]:
        """The members and choices that have one word, wherever they are."""
        found: dict[str, set[str | None]] = {}
        for member in (member for kind in _with_rows(self._kinds.values()) for member in kind.visible.values()):
            found.setdefault(member.name, set()).add(member.words.of(self._spec_language))
            if choice := choice_in(member.about):
                for option in choice.options:
                    found.setdefault(option, set()).add(choice.words.below(option).of(self._spec_language))
        alone = {name: words.pop() for name, words in found.items() if len(words) == 1}
        return {name: word for name, word in alone.items() if word and len(name) >= _SHORTEST_NAME}


def _inside(holder: BlockModel | Kind, step: str) -> tuple[Words, BlockModel | Kind | None] | None:
    """The words for a block's or a row's member, choice, `let` or block; and what the path may go on into."""
    name, kind = step.strip('"'), holder.kind if isinstance(holder, BlockModel) else holder
    if isinstance(holder, BlockModel) and (child := holder.children.get(name)):
        return child.kind.words if child.kind.name == name else Words(), child
    if isinstance(holder, BlockModel) and name in holder.lets:
        return Words(), None
    if member := kind.visible.get(name):
        return member.words, member.row
    choices = filter(None, (choice_in(member.about) for member in kind.visible.values()))
    return next(((choice.words.below(name), None) for choice in choices if name in choice.options), None)


def _joined(path: str, steps: Iterable[str]) -> str:
    remaining = iter(steps)
    return _STEP.sub(lambda _step: next(remaining), path)


def _lines_of_descent(station: BlockModel) -> list[list[BlockModel]]:
    """Each block, followed by those that it is in."""
    lines = [[station]]
    for line in lines:
        lines += ([child, *line] for child in line[0].children.values())
    return lines


def _with_rows(kinds: Iterable[Kind]) -> Iterator[Kind]:
    for kind in kinds:
        yield kind
        yield from _with_rows(member.row for member in kind.visible.values() if member.row)
