"""Parses a spec's text into statements. After a syntax error it goes on, so as to find the others too."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any, NamedTuple

from lark import Lark, Token, UnexpectedInput
from lark.lark import PostLex

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _
from specengine.spec.syntax import nodes
from specengine.spec.syntax.grammar import load_grammar
from specengine.spec.syntax.keywords import language_of
from specengine.spec.syntax.node_builder import Builder, too_deep
from specengine.spec.syntax.syntax_errors import blank_statement, explain_mistake, is_in_an_open_text

_OF_A_BLOCKS_HEAD = {"NAME", "STRING", "WHOLE", "_SOURCE"}
_MOST_SYNTAX_ERRORS = 20
_MOST_REREAD_CHARACTERS = 400_000


class Parsed(NamedTuple):
    """`statements` is None where the text could not be made sense of at all."""

    statements: tuple[nodes.Statement, ...] | None
    diagnostics: list[Diagnostic]
    comma_is_decimal: bool = False


class _Attempt(Builder):
    """A builder that also knows where the parser has got to."""

    def __init__(self, file: str, first_line: int = 1, language: str = "en") -> None:
        super().__init__(file, first_line, language)
        self.statement_start = 0
        self.open: list[Token] = []


# lark binds its callbacks once, to one object; the parse in hand is found through this.
_attempt: ContextVar[_Attempt] = ContextVar("attempt")


class _Callbacks:
    def __getattr__(self, rule: str) -> Callable[[list[Any]], Any]:
        if rule.startswith("_") or not hasattr(Builder, rule):
            raise AttributeError(rule)
        method = getattr(Builder, rule)
        return lambda children: method(_attempt.get(), *children)


class _Brackets(PostLex):
    """Drops line ends within brackets, and keeps track of what is open."""

    always_accept = ("_NL",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        attempt, statement = _attempt.get(), list[str]()
        for token in stream:
            in_brackets = bool(attempt.open) and attempt.open[-1] != "{"
            if token.type == "_NL" and in_brackets:
                continue
            yield token
            if token.type in ("LPAR", "LSQB", "LBRACE"):
                attempt.open.append(token)
                if len(attempt.open) > limits.NESTING:
                    raise too_deep(attempt.place(token))
            elif token.type in ("RPAR", "RSQB", "RBRACE"):
                attempt.open.pop()
            if token.type not in ("_NL", "SEMICOLON", "LBRACE", "RBRACE") or in_brackets:
                statement.append(token.type)
            elif token.type != "_NL" or not _goes_on_below(statement):
                attempt.has_begun |= bool(statement)
                attempt.statement_start, statement = token.end_pos or 0, []


def _goes_on_below(types: list[str]) -> bool:
    """A block's brace and a rule's condition may stand on the next line."""
    return bool(types) and (types[-1] == "COLON" or (types[0] == "NAME" and set(types) <= _OF_A_BLOCKS_HEAD))


@cache
def _lark(language: str) -> Lark:
    return load_grammar(language, transformer=_Callbacks(), postlex=_Brackets())


def parse(text: str, file: str, first_line: int = 1, language: str | None = None) -> Parsed:
    """Never raises: what is wrong comes back as diagnostics. A whole file shows its own language."""
    language = language or language_of(text)
    text = text.replace("\0", "\ufffd")
    errors: list[Diagnostic] = []
    while len(errors) < _MOST_SYNTAX_ERRORS and len(errors) * len(text) <= _MOST_REREAD_CHARACTERS:
        attempt = _Attempt(file, first_line, language)
        restore = _attempt.set(attempt)
        try:
            statements: Any = _lark(language).parse(text)
        except SpecError as error:
            errors.append(error.diagnostic)
            break
        except UnexpectedInput as error:
            start, top = attempt.statement_start, Place(file, first_line)
            errors.append(explain_mistake(error, text, start, attempt.open, top, language))
            blanked = blank_statement(text, start)
            if blanked is None or is_in_an_open_text(error, text, start):
                break
            text = blanked
        else:
            found = [*errors, *attempt.diagnostics, *_comma_warnings(attempt)]
            return Parsed(statements, found, attempt.comma_is_decimal)
        finally:
            _attempt.reset(restore)
    return Parsed(None, list(dict.fromkeys(errors)))


def tokens(text: str, language: str | None = None) -> list[Token]:
    """The tokens of a text that parses. Spaces, comments and line ends lie between them."""
    language = language or language_of(text)
    restore = _attempt.set(_Attempt("", language=language))
    try:
        return [token for token in _lark(language).parse_interactive(text).iter_parse() if token.type != "_NL"]
    finally:
        _attempt.reset(restore)


def parse_setting(
    text: str, file: str, line: int = 1, language: str = "en"
) -> tuple[nodes.Setting | None, list[Diagnostic]]:
    """One `path = value`, as `--set` takes it."""
    statements, diagnostics, _comma = parse(text, file, line, language)
    if any(diagnostic.severity == "error" for diagnostic in diagnostics) and "=" in text:
        return None, diagnostics
    if statements is None or len(statements) != 1 or not isinstance(statements[0], nodes.Setting):
        message = _("`{text}` is not of the form PATH=VALUE", text=text)
        hint = _("Write, for example, `hump.trains=30`")
        return None, [Diagnostic("error", "syntax", message, Place(file, line, 1, len(text)), hint)]
    return statements[0], diagnostics


def parse_cell(text: str, place: Place, language: str) -> tuple[nodes.Setting | None, list[Diagnostic]]:
    """A table's cell such as `=name + 2`, which starts at `place`."""
    return parse_setting(cell_as_a_setting(text, place), place.file, place.line, language)


def cell_as_a_setting(text: str, place: Place) -> str:
    """With a made-up name before it, and padded so that its places are the cell's."""
    return f"{'x':>{place.column - 1}}{text}"


@lru_cache(maxsize=1024)
def parse_path(text: str) -> nodes.Path:
    """A path such as `odd.hump.capacity`. Its places mean nothing."""
    setting, _diagnostics = parse_setting(f"{text} = 0", "")
    if setting is None:
        raise SpecError(
            "syntax",
            _("`{text}` is not a path", text=text),
            hint=_('Join names with dots, and quote those that need it: `odd."ПП-2".capacity`'),
        )
    return setting.target


def _comma_warnings(attempt: _Attempt) -> Iterator[Diagnostic]:
    for literal in () if attempt.comma_is_decimal else attempt.doubtful_commas:
        decimal, whole = literal.text.replace(",", "."), literal.text.replace(",", "")
        message = _("`{text}` is read as {decimal}: a comma never groups thousands", text=literal.text, decimal=decimal)
        hint = _("Write `{decimal}` or `{whole}` to leave no doubt", decimal=decimal, whole=whole)
        yield Diagnostic("warning", "doubtful-comma", message, literal.place, hint)
