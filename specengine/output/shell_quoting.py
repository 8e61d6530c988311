"""Quotes an argument of a command that the user will copy, alike for cmd.exe, PowerShell and sh where that can be."""

from __future__ import annotations

import os
import re
import shlex
import sys

_QUOTED_NAME = re.compile(r'"((?:\\.|[^"\\])*)"')
_ALIVE_IN_SH = re.compile(r'["$`!]|\\(?:\\|\Z)')


def as_typed(argument: str) -> str:
    """In double quotes, the only ones that cmd.exe knows, unless it needs none."""
    if all(char.isalnum() or char in f"._-/:{os.sep}" for char in argument):
        return argument
    if sys.platform != "win32":
        return shlex.quote(argument) if _ALIVE_IN_SH.search(argument) else f'"{argument}"'
    # A doubled quote keeps cmd.exe inside the quotes, as `\"` would not. Backslashes count only before a quote.
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", argument).replace('"', '""') + '"'


def setting_as_typed(setting: str) -> str:
    """Each shell has its own way to nest double quotes, but a spec reads «these» too, and no shell minds them."""

    def requoted(name: re.Match[str]) -> str:
        return name[0] if "\\" in name[1] or not _is_nestable(name[1]) else f"«{name[1]}»"

    return as_typed(_QUOTED_NAME.sub(requoted, setting))


def _is_nestable(name: str) -> bool:
    return not {"«", "»"} & set(re.sub("«[^«»]*»", "", name))
