"""Reads cells of words: yes and no, lists of names, and codes such as wagon numbers."""

from __future__ import annotations

import re

from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import _
from specengine.maths.numbers import MINUSES
from specengine.spec.tables.heading_matching import Heading, shape
from specengine.spec.tables.inline import QUOTED, unquoted
from specengine.spec.tables.number_cells import bad_cell
from specengine.spec.tables.raw_rows import excerpt

_YES = ("yes", "y", "true", "1", "1.0", "+", "✓", "✔", "да", "д", "так", "истина", "істина")
_NO = ("no", "n", "false", "0", "0.0", *MINUSES, "нет", "н", "ні", "ложь", "хибність")
_FLAGS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
_FLAG_SHAPES = {shape(word): flag for word, flag in _FLAGS.items() if len(word) > 1 and word.isalpha()}
_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХІаеорсухі’ʼ`‐‑–—Ёё", "ABEKMHOPCTXIaeopcyxi'''----Ee")
_ITEM = re.compile(rf"{QUOTED}|[^ ,;]+")
_AS_FLOAT = re.compile(r"([0-9]+)(?:[.,]([0-9]*))?(?:[eE]\+?([0-9]{1,3}))?")


def as_flag(text: str) -> bool | None:
    return _FLAGS.get(text.casefold(), _FLAG_SHAPES.get(shape(text)))


def read_flag(text: str, heading: Heading) -> bool:
    flag = as_flag(text)
    if flag is None:
        raise bad_cell(
            _("`{text}` in the column `{name}` is neither yes nor no", text=excerpt(text), name=heading.text),
            _("Write yes or no, да or нет, так or ні"),
        )
    return flag


def appearance(label: str) -> str:
    """What labels share if a reader would take them for one. Case tells only short ones apart, such as `a` and `A`."""
    return (label.upper() if len(label) > 3 else label).translate(_LOOK_ALIKES)


def look_alike(label: str, other: str, place: Place) -> Diagnostic:
    message = _("`{text}` and `{other}` look alike, but count as different", text=excerpt(label), other=excerpt(other))
    hint = _("If they are one, spell them alike: mind case, apostrophes, and Latin and Cyrillic letters")
    return Diagnostic("warning", "look-alike-labels", message, place, hint)


def read_labels(text: str) -> list[str]:
    """The names in a list cell. One that holds a space or a comma is quoted."""
    return [unquoted(item) for item in _ITEM.findall(re.sub(r"^\[(.*)\]$", r"\1", text))]


def read_code(text: str, digits: int) -> str:
    """A code without what a spreadsheet adds to a number: grouping, decimals, an exponent. Other labels stay."""
    text = text.removeprefix("'")
    if re.fullmatch(r"[0-9]+(?:[ -][0-9]+)+|[0-9]{1,3}(?:[,.'’][0-9]{3}){2,}", text):
        joined = re.sub("[^0-9]", "", text)
        return joined if len(joined) in (digits - 1, digits) else text
    number = _AS_FLOAT.fullmatch(re.sub(r"(?<=[0-9]) (?=[0-9]{3})|,(?=[0-9]{3}[,.])", "", text))
    if number is None or text.isdigit():
        return text
    whole, fraction, exponent = number[1], number[2] or "", int(number[3] or 0)
    if not exponent and len(whole) < digits - 2:
        return text
    if len(fraction) < exponent or fraction[exponent:].strip("0"):
        raise bad_cell(
            _("A spreadsheet seems to have rounded the number `{text}`, and its digits are lost", text=excerpt(text)),
            _("Format the column as text, and enter the {digits} digits again", digits=digits),
        )
    return whole + fraction[:exponent]


def with_leading_zeros(code: str, digits: int) -> str:
    """Put back one or two zeros that a spreadsheet dropped, where the check digit confirms the number."""
    if not (digits - 2 <= len(code) < digits and code.isascii() and code.isdigit()):
        return code
    weighted = (int(digit) * (1 + place % 2) for place, digit in enumerate(reversed(code)))
    return code.zfill(digits) if sum(sum(divmod(product, 10)) for product in weighted) % 10 == 0 else code
