"""Explains a syntax error, and resumes parsing at the next statement."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lark import Token, UnexpectedInput

from specengine.base.diagnostics import Diagnostic, Place, nearest
from specengine.base.messages import Message, _
from specengine.spec.syntax.definition_hints import definition_hint
from specengine.spec.syntax.keywords import (
    CORE_KINDS,
    KEYWORDS,
    PROSE,
    STATEMENT_WORDS,
    any_spelling,
    in_english,
    keywords_in_english,
    translated,
)

_PIECE = re.compile(
    rf"{PROSE}|"
    r'"(?:\\.|[^"\\\n])*+"|[“„«][^“”«»"\n]*+[“”»"]|#[^\n]*'
    rf"|\b{any_spelling('table')}"
    r"\s*\{(?:\|[^\n]*\||[^{}])*+\}|[][(){};\n]"
)
_RULE_HEADING = re.compile(rf"\s*+{any_spelling('rule')}\b[^\n]*:[^\S\n]*+(?:#[^\n]*+)?\n\s*+")
_OPEN_TEXT = re.compile(r'\s*+\w+[^\S\n]*+(?=""")')
_CONTINUATION = re.compile(r"[-+*/^<>·×−–]|(?:and|or|source|within|disputed|where)\b")
_METHOD_AND_NAME = re.compile(rf"\s*{any_spelling('method')}[^\S\n]+[^\W\d]\w*+(?=[^=]*\Z)")
_OFFENDER = re.compile(r"\w+|[^\n]|")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_KEYWORDS = (*STATEMENT_WORDS, "input", "result")
_QUOTES = '"“„”«'


def explain_mistake(
    error: UnexpectedInput, text: str, start: int, opened: Sequence[Token], top: Place, language: str
) -> Diagnostic:
    """`start` is where the statement in hand begins, `opened` the brackets still open, and `top` the text's place."""
    token = getattr(error, "token", None)
    at_end = token is not None and token.type == "$END"
    position = len(text) if at_end else error.pos_in_stream or 0
    end, is_unclosed = _statement_end(text, start)
    if is_in_an_open_text(error, text, start):
        message, hint = (
            _("This `{bracket}` is never closed", bracket='"""'),
            _("Add the missing `{bracket}`", bracket='"""'),
        )
        return Diagnostic("error", "syntax", message, _place(text, position, 3, top), hint)
    if opened and ((at_end and not text[start:].strip()) or (opened[-1] != "{" and is_unclosed)):
        bracket = opened[-1]
        message = _("This `{bracket}` is never closed", bracket=str(bracket))
        hint = _("Add the missing `{bracket}`", bracket=_CLOSERS[bracket])
        return Diagnostic("error", "syntax", message, _place(text, bracket.start_pos or 0, 1, top), hint)
    if not is_unclosed:  # `trains 27` could have headed a block, so the parser stops only on the next line.
        position = min(position, end)
    offender = _OFFENDER.match(text, position)[0]  # type: ignore[index]
    if offender:
        shown = offender if offender.isprintable() else f"U+{ord(offender[0]):04X}"
        message = _("Unexpected `{text}`", text=shown)
    else:
        message = _("The statement ends too soon")
    before, rest = text[start:position].strip(), text[position : position + 200].partition("\n")[0]
    foreign = _foreign_keyword(f"{before} {rest}", language)
    before, rest = (keywords_in_english(part, language) for part in (before, rest))
    hint = foreign or _hint(before, offender, rest, text[start - 1 : start] == "}", language)
    return Diagnostic("error", "syntax", message, _place(text, position, len(offender), top), hint)


def is_in_an_open_text(error: UnexpectedInput, text: str, start: int) -> bool:
    """Nothing then tells where the prose ends and the statements go on."""
    opening = _OPEN_TEXT.match(text, start)
    return opening is not None and opening.end() == error.pos_in_stream


def _foreign_keyword(statement: str, language: str) -> Message | None:
    """If a statement starts with a keyword of a language other than its file's, how to have that word read."""
    known = {**{name: KEYWORDS[name] for name in _KEYWORDS}, **CORE_KINDS}
    words = re.findall(r"^\s*(\w+)\s+[^=\s]", statement)
    if not words or in_english(words[0], language, known) in known:
        return None
    return start_with_language([other for other in ("ru", "uk") if in_english(words[0], other, known) in known])


def start_with_language(languages: Sequence[str]) -> Message | None:
    lines = [f"`language {language}`" for language in languages]
    hint = _(
        "This word is of another language than its file. To use it, start the file with {line}", line=" / ".join(lines)
    )
    return hint if lines else None


def blank_statement(text: str, start: int) -> str | None:
    """The text with the statement at `start` replaced by the mark of an unreadable one; None if that cannot help."""
    end, _unclosed = _statement_end(text, start)
    statement = text[start:end]
    mark = ";\0" if text[start - 1 : start] == "}" else "\0"
    if not statement.strip() or "\0" in statement or len(statement) < len(mark):
        return None
    heading = _METHOD_AND_NAME.match(statement)
    if heading and mark == "\0" and statement[heading.end() :].strip() and text.startswith("{", end):
        mark = heading[0]  # So that its body and its blocks are still checked.
    # An unreadable statement is one line, so its other lines become empty ones.
    return text[:start] + mark + re.sub(r"[^\n]", " ", statement)[len(mark) :] + text[end:]


def _statement_end(text: str, start: int) -> tuple[int, bool]:
    """Where the statement ends, and whether it leaves a bracket open."""
    depth, first_line_end = 0, None
    heading = _RULE_HEADING.match(text, start)  # Its condition is on the next line.
    for piece in _PIECE.finditer(text, heading.end() if heading else start):
        mark = piece[0]
        if mark in ("{", "}") or (mark in (";", "\n") and depth <= 0):
            return (first_line_end or piece.start(), True) if depth > 0 else (piece.start(), False)
        if mark == "\n":
            first_line_end = first_line_end or piece.start()
        depth += (mark in ("(", "[")) - (mark in (")", "]"))
    return (first_line_end or len(text), True) if depth > 0 else (len(text), False)


def _hint(before: str, offender: str, rest: str, follows_a_brace: bool, language: str) -> Message:
    words = before.split()
    if (words[:1] == ["text"] and "=" not in before) or '"""' in before[-2:] + rest[:3]:
        return _("Write `{example}`", example='text """…"""')
    if words[:1] == ["figure"] and "=" not in before:
        return _('Write `figure "scheme.png" "Its caption"`')
    if words[:1] == ["chapter"] and "=" not in before:
        return _('Write `chapter "Its title"`, and then its statements between braces')
    if offender and offender in _QUOTES and not re.match(r'.[^"“”»]*["“”»]', rest):
        return _("Close the quotation on the same line")
    if offender == "'":
        return _('Text goes in double quotes: `"like this"`')
    if _CONTINUATION.match(before or rest) and "=" not in before:
        return _("Keep a statement on one line, or put its expression in brackets, which may span lines")
    if hint := definition_hint(before, rest, follows_a_brace):
        return hint
    if not before:
        if offender == "}":
            return _("No block is open here: remove this brace, or look for a missing opening one")
        return _("A statement is `field = value`, a block, `let`, `include`, `rule`, `expect` or `scenario`")
    if words[0] == "rule" and ":" not in before:
        return _('A rule reads `rule "Its title": hump.reserve >= 15 %`')
    if words[0] == "include":
        return _('Write `include "file.station"`')
    if words[-1] == "table":
        return _('Write `table "file.csv"`, or the rows between braces, each as `| a | b |`')
    if "=" not in before and words[0] != "rule":
        known = [*_KEYWORDS, *(translated(name, language, KEYWORDS) for name in _KEYWORDS)]
        if words[0] not in _KEYWORDS and len(words) > 1 and "{" not in rest and (meant := nearest(words[0], known)):
            return _("Did you mean `{name}`?", name=meant)
        if "{" in rest and "=" not in rest.partition("{")[0]:
            return _('Put a name with spaces or signs in quotes: `park "ПП-2"`')
        return _("Write `field = value`, or open a block with a brace")
    if offender == ":" and (hours := re.search(r"=\s*(\d\d?)$", before[-40:])) and re.match(r":\d\d", rest):
        return _('A time of day goes in quotes: `"{time}"`', time=hours[1] + rest[:3])
    if offender in (",", ".") and before[-1].isdigit() and rest[1:2].isdigit():
        return _("Group thousands with a space (`1 234 567`), and use one decimal mark")
    if offender == "," or offender == "=" or (offender and re.match(r"\w+\s*=", rest)):
        return _("Separate statements with `;` or a new line; a list goes in square brackets")
    if not offender or offender in ";})]":
        return _("A value is missing here")
    if before.count("[") > before.count("]") or before.count("(") > before.count(")"):
        return _("Separate the items with `, ` or `;`")
    if re.search(r"\d\s*[^\W\d]+\.?$", before[-40:]) and re.match(r"\d+\s*[^\W\d]", rest):
        return _("Add the parts up, as in `1 h + 30 min`")
    return _("Check for a missing operator, a space within a unit, or text that needs quotes")


def _place(text: str, position: int, length: int, top: Place) -> Place:
    line, column = top.line + text.count("\n", 0, position), position - text.rfind("\n", 0, position)
    return Place(top.file, line, column, max(1, length))
