"""Hints for slips in a `let`, a `result`, an `input`, a method's heading and `with`."""

from __future__ import annotations

import re

from specengine.base.messages import Message, _

QUOTED = r"""(?:"(?:\\.|[^"\\\n])*+"|[“„”][^“”"\n]*+[“”"]|«[^»\n]*+»)"""
CAPTION = ("symbol", "in")
"""What may follow a name and its label, in order."""
OF_AN_INPUT = ("where", "columns")
FORMS = {
    "let": 'let t "Time" symbol "t_r" in min = l / v',
    "result": 'result t "Time" symbol "t_r" in min = l / v',
    "input": 'input l "Length" symbol "l_r" in m where l > 0 m = 400 m',
    "columns": 'input trips "Trips" columns { input l in m; input n }',
    "method": 'method run_in "Time of the run-in" source "Textbook" { … }',
    "with": 'table "file.csv" with { count = "Wagons" }',
}
_PARTS = (*CAPTION, *OF_AN_INPUT)


def definition_hint(before: str, rest: str, follows_a_brace: bool) -> Message | None:
    """`before` is the statement as far as it made sense, and `rest` the rest of that line."""
    before, rest = (re.sub(QUOTED, '""', text).partition("#")[0].strip() for text in (before, rest))
    words, ahead = before.split(), re.findall(r'\w+|""|\S|$', rest)[0]
    if "with" in (ahead, *words[-1:]) and ("table" in words or "from" in words or follows_a_brace):
        return _example("with")
    if follows_a_brace and not words and ahead == "table":
        return _("Put `=` before the value")
    if words[:1] == ["method"] and "=" not in before:
        return _example("method")
    if not words or words[0] not in ("let", "result", "input") or words[1:2] == ["="]:
        return None
    if ahead == "," and re.match(r",\s*(?:let|result|input)\b", rest):
        return _("Separate statements with `;` or a new line; a list goes in square brackets")
    if words[0] != "input" and ahead in OF_AN_INPUT:
        return _("Only a method's `input` takes `{word}`. Use a `rule` to check a value", word=ahead)
    if "=" not in before and "where" not in words[2:]:
        return _in_the_head(words, ahead, rest)
    if words[-1] == "where" and "=" not in before:
        return _("The condition names its input: `{example}`", example=f"where {words[1]} > 0")
    # After a bare number, a keyword is read as its unit.
    is_late = ahead in _PARTS or bool(re.search(rf"\d\s*(?:{'|'.join(_PARTS)})$", before))
    is_a_label = ahead == '""' and not before.endswith('"') and before.count("(") + before.count("[") == 0
    return _order(words[0]) if is_late or is_a_label else None


def _in_the_head(words: list[str], ahead: str, rest: str) -> Message:
    keyword, last = words[0], words[-1] if len(words) > 2 else ""
    is_a_word = ahead[:1].isalpha() and ahead not in (*_PARTS, "source")
    if last == "symbol":
        return _("Put the symbol in quotes: `{example}`", example='symbol "t_r"')
    if last == "in":
        return _("A unit follows `in`, with no quotes or brackets: `in km/h`")
    if keyword == "input" and (ahead == "{" or last == "columns" or ("{" in rest and "=" not in rest.split("{")[0])):
        return _example("columns")
    goes_on = "=" in rest or keyword == "input"
    if words[2:-1][-1:] == ["in"] and goes_on and (is_a_word or (ahead and ahead in "/*·⋅×^-")):
        return _("A unit has no spaces: `km/h`, `wagon*h`")
    if len(words) == 2 and is_a_word and (goes_on or "in" in rest.split()):
        return _("A name is one word, and its label goes in quotes: `{example}`", example=f'{keyword} t "Run-in"')
    if ahead == '""' or ahead in (*_PARTS, "source"):
        return _order(keyword)
    if len(words) > 1 and "=" not in rest and (keyword != "input" or ahead[:1].isdigit()):
        return _("Put `=` before the value")
    return _example(keyword)


def _example(form: str) -> Message:
    return _("Write, for example, `{example}`", example=FORMS[form])


def _order(form: str) -> Message:
    return _("The parts go in this order, and may be left out: `{example}`", example=FORMS[form])
