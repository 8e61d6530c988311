"""Decodes a user's file, in any of the encodings that editors and spreadsheets save."""

from __future__ import annotations

import codecs
import re

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _

ZIP_START = b"PK\x03\x04"
OLD_OFFICE_START = b"\xd0\xcf\x11\xe0"
_MARKS = (
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF32_LE, "UTF-32LE"),
    (codecs.BOM_UTF32_BE, "UTF-32BE"),
    (codecs.BOM_UTF16_LE, "UTF-16LE"),
    (codecs.BOM_UTF16_BE, "UTF-16BE"),
)
CODE_PAGES = ("Windows-1251", "CP866", "KOI8-U", "Windows-1252")
_SAMPLE = 100_000
_CONTROL = "[\x00-\x08\x0e-\x1f]"
_UTF8_RUN = rb"(?:[\xd0\xd1][\x80-\xbf]){2}|\xe2[\x80\x84\x88][\x80-\xbf]|(?<![\x80-\xff])\xd0[\x90-\xb2\xb4-\xbe]"
_LETTERS = "а-яёіїєґА-ЯЁІЇЄҐ"
_UNLIKELY = (
    rf"[^\x00-\x7f{_LETTERS}À-ÿ\xa0«»„“”‘’–—№°§·…€²³]"  # Signs that nobody types,
    r"|[а-я](?=[А-Я])"  # a capital in the middle of a word,
    r"|(?i:(?<=[a-z])[бгджзилпфцчшщъыьэюяй]|[бгджзилпфцчшщъыьэюяй](?=[a-z]))"  # Cyrillic in a Latin word,
    r"|(?<=[a-zA-Z])[№°§·€](?=[a-zA-Z])"  # a sign in one,
    r"|(?<![a-zA-Z])[À-ÿ](?![a-zA-Z])"  # and an accented letter outside one.
)


def decode(data: bytes, name: str) -> tuple[str, list[Diagnostic]]:
    """The text with LF line ends and no BOM, and a note where the encoding had to be guessed."""
    if data.startswith((ZIP_START, OLD_OFFICE_START, b"%PDF-", b"{\\rtf")):
        raise _not_text(name)
    declared = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    guessed = None
    try:
        text = data.decode(declared or "UTF-8")
    except UnicodeDecodeError as error:
        if re.search(_CONTROL, data[:_SAMPLE].decode(declared or "UTF-8", "replace").rstrip("\x1a\0")):
            raise _not_text(name) from None
        if declared or _is_partly_utf8(data):
            raise _damaged(data[: error.start].decode(declared or "UTF-8"), name) from None
        guessed = _likeliest_code_page(data[max(0, error.start - 1) : error.start + _SAMPLE])
        text = data.decode(guessed, "replace")
        if "\ufffd" in text:
            raise _damaged(text[: text.index("\ufffd")], name) from None
    text = _with_plain_line_ends(text.replace("\ufeff", "").rstrip("\x1a\0"))
    if control := re.search(_CONTROL, text):
        raise _stray_control(text, control.start(), name)
    return text, [_guess_note(text, name, guessed)] if guessed else []


def _with_plain_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    """In Latin and Cyrillic text every other byte of UTF-16 is 0 or 4."""
    sample = data[:_SAMPLE].rstrip(b"\0") + b"\0"
    for encoding, high in (("UTF-16LE", sample[1::2]), ("UTF-16BE", sample[:-1:2])):
        if len(high) > 1 and high.count(0) + high.count(4) > 0.7 * len(high):
            return encoding
    return None


def _is_partly_utf8(data: bytes) -> bool:
    """A code page gives a valid UTF-8 sequence only by rare chance, as in `Рі`."""
    text = data.decode("UTF-8", "replace")
    invalid = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    return valid > 2 * invalid or re.search(_UTF8_RUN, data) is not None


def _likeliest_code_page(sample: bytes) -> str:
    return min(CODE_PAGES, key=lambda page: len(re.findall(_UNLIKELY, sample.decode(page, "replace"))))


def _guess_note(text: str, name: str, encoding: str) -> Diagnostic:
    word = re.search(r"[^\x00-\x7f]\w{0,30}", text)
    start, sample = (word.start(), word[0]) if word else (0, "")
    return Diagnostic(
        "note",
        "encoding",
        _("`{name}` is not in UTF-8 and was read as {encoding}", name=name, encoding=encoding),
        _place_after(text[:start], name)._replace(length=len(sample)),
        _("If `{sample}` looks wrong, save the file as UTF-8", sample=sample),
    )


def _place_after(text: str, name: str) -> Place:
    return Place(name, text.count("\n") + 1, len(text) - text.rfind("\n"))


def _damaged(before: str, name: str) -> SpecError:
    place = _place_after(_with_plain_line_ends(before.replace("\ufeff", "")), name)
    return SpecError(
        "encoding",
        _("`{name}` is damaged or mixes encodings in line {line}", name=name, line=str(place.line)),
        place,
        _("Retype that line, and save the file as UTF-8"),
    )


def _stray_control(text: str, position: int, name: str) -> SpecError:
    sample = text[:_SAMPLE]
    if len(re.findall(_CONTROL, sample)) > len(sample) / 10:
        return _not_text(name)
    place = _place_after(text[:position], name)
    message = _(
        "Line {line} holds the control character {code}", line=str(place.line), code=f"U+{ord(text[position]):04X}"
    )
    return SpecError("encoding", message, place, _("Retype that line, and save the file as UTF-8"))


def _not_text(name: str) -> SpecError:
    return SpecError(
        "not-text",
        _("`{name}` is not a text file", name=name),
        hint=_("Save a spec as plain text in UTF-8, and a table as CSV or XLSX"),
    )
