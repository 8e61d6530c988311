"""Finds out what the user's terminal can show, and prepares the output streams for it."""

from __future__ import annotations

import atexit
import codecs
import os
import shutil
import sys
import unicodedata
from functools import cache
from typing import TextIO

from specengine.output.terminal import Screen

_VIRTUAL_TERMINAL = 0x0001 | 0x0004  # ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING
_STAND_INS = {
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
    "±": "+-",
    "→": "->",
    "←": "<-",
    "…": "...",
    "√": "sqrt",
    "²": "^2",
    "³": "^3",
    "⁴": "^4",
    "⁻": "^-",
    "‰": "permille",
    "∑": "Sum",
    "№": "No.",
    **dict(zip("█│·⋅×−–—«»“”„’ʼ′іІ", '#|***---"""""\'\'\'iI', strict=True)),
}


def prepare_streams() -> None:
    """A pipe gets UTF-8. A terminal keeps its code page, with stand-ins for the signs that this lacks."""
    codecs.register_error(__name__, _stand_in)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # Closed by the caller, who wants only the exit code.
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        stream = getattr(sys, name)
        if hasattr(stream, "reconfigure"):
            encoding, errors = (None, __name__) if stream.isatty() else ("utf-8", "replace")
            stream.reconfigure(encoding=encoding, errors=errors)


def screen_of(stream: TextIO) -> Screen:
    if not stream.isatty():
        return Screen(120)
    has_colour = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb" and _takes_escapes(stream)
    return Screen(max(40, shutil.get_terminal_size().columns), has_colour, is_narrow=True)


@cache
def _takes_escapes(stream: TextIO) -> bool:
    """A Windows console prints escape codes as rubbish until it is asked to obey them, and an old one refuses."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        try:
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        except (OSError, ValueError):
            return False
        kernel, mode = ctypes.WinDLL("kernel32"), ctypes.c_ulong()
        if not kernel.GetConsoleMode(handle, ctypes.pointer(mode)):
            return False
        atexit.register(kernel.SetConsoleMode, handle, mode.value)
        return bool(kernel.SetConsoleMode(handle, mode.value | _VIRTUAL_TERMINAL))
    return True


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    *kind, letter = unicodedata.name(sign, "?").split()
    if kind[:1] == ["GREEK"]:
        plain = letter.title() if sign.isupper() else letter.lower()
    else:
        plain = _STAND_INS.get(sign) or unicodedata.normalize("NFKC", sign)
    # The error names no code page, and only ASCII is sure to be in it.
    return plain if plain.isascii() else "?", error.start + 1
