"""Escapes users' text for XML and Typst, so that it is never taken for markup."""

from __future__ import annotations

import re

# Control codes, which XML forbids, and the marks that would reorder the digits printed around them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def visible(text: str) -> str:
    """The text on one line, with a replacement mark for what cannot be printed."""
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def xml_text(text: str) -> str:
    """For an element's content, or an attribute in double quotes."""
    return visible(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")


def typst_string(text: str) -> str:
    """A string literal, in which Typst sees no markup."""
    return '"' + visible(text).replace("\\", "\\\\").replace('"', '\\"') + '"'
