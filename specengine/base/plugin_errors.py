"""Mistakes in a plugin, reported at the author's line."""

from __future__ import annotations

import sysconfig
import traceback
from pathlib import Path

from specengine.base.code_places import whole_line
from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import Message, Text, _

_LIBRARIES = frozenset({"specengine", "sympy", "mpmath", "pluggy", "attr", "attrs"})


class PluginError(SpecError):
    """A plugin is declared wrongly or misuses the API."""

    def __init__(self, code: str, message: Text, hint: Text | None = None, place: Place | None = None) -> None:
        super().__init__(code, message, place, hint)


def plugin_fault(error: BaseException, plugin: str, fallback: Place | None = None) -> Diagnostic:
    """A diagnostic for an exception that came out of a plugin's code."""
    if isinstance(error, SpecError):
        cause = error.diagnostic
        message = _("Plugin `{plugin}`: {problem}", plugin=plugin, problem=cause.message)
        return cause._replace(message=message, place=cause.place or _authors_line(error) or fallback)
    hint: Message = _("This is a fault in the plugin, not in the spec: mend it, or tell its author")
    message = _("Plugin `{plugin}` raised {error}", plugin=plugin, error=f"{type(error).__name__}: {error}")
    return Diagnostic("error", "plugin-error", message, _authors_line(error) or fallback, hint)


def _authors_line(error: BaseException) -> Place | None:
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        return whole_line(error.filename, error.lineno)
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        package = str(frame.f_globals.get("__name__", "")).partition(".")[0]
        if package not in _LIBRARIES and not _is_standard(frame.f_code.co_filename):
            return whole_line(frame.f_code.co_filename, line)
    return None


def _is_standard(file: str) -> bool:
    path = Path(file)
    return file.startswith("<") or (
        path.is_relative_to(sysconfig.get_path("stdlib")) and "site-packages" not in path.parts
    )
