"""Finds the line of a plugin's Python source where something is declared, so that an error can point at it."""

from __future__ import annotations

import inspect
import linecache
import re

from specengine.base.diagnostics import Place


def place_of_code(function: object) -> Place | None:
    """Where a function is defined."""
    code = getattr(function, "__code__", None)
    return whole_line(code.co_filename, code.co_firstlineno) if code else None


def whole_line(file: str, line: int) -> Place:
    linecache.checkcache(file)
    text = linecache.getline(file, line).rstrip()
    indent = len(text) - len(text.lstrip())
    return Place(file, line, indent + 1, max(1, len(text) - indent))


def place_in_class(cls: type, name: str = "") -> Place | None:
    """The line that declares an attribute; failing that, the class's own."""
    owner = next((base for base in cls.__mro__ if name in vars(base)), cls)
    try:
        lines, first = inspect.getsourcelines(owner)
        file = inspect.getfile(owner)
    except (OSError, TypeError):
        return None
    return _first(file, lines, first, name) or _first(file, lines, first, owner.__name__)


def place_in_module(cls: type, name: str) -> Place | None:
    """The line that defines a name in the module of a class; failing that, the class's own."""
    try:
        lines, _start = inspect.findsource(cls)
        file = inspect.getfile(cls)
    except (OSError, TypeError):
        return None
    return _first(file, lines, 1, name) or place_in_class(cls)


def _first(file: str, lines: list[str], first: int, name: str) -> Place | None:
    declaration = re.compile(rf"\s*(?:(?:def|class) {re.escape(name)}\b|{re.escape(name)}_?\s*[:=])")
    numbers = (number for number, line in enumerate(lines, first) if name and declaration.match(line))
    return next((whole_line(file, number) for number in numbers), None)
