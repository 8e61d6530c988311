"""Notices single quotes that reached the program, as they do from cmd.exe, which takes them for ordinary letters."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from specengine.base.diagnostics import Diagnostic
from specengine.base.messages import _

# A whole `name='text'` is left to the spec's reader, which says how text is quoted.
_OPENING = re.compile(r"""(--[\w-]+=|-o)?((?!-)[^'"«=]*=(?='[^']*\Z))?'""")


def stray_quotes(arguments: Sequence[str]) -> Diagnostic | None:
    """The first argument that opens a single quote. An apostrophe inside a word, as in Кам'янка, opens none."""
    for start, argument in enumerate(arguments):
        if (opening := _OPENING.match(argument)) and not os.path.lexists(argument):
            # The closing quote may be gone: cmd.exe takes what follows `>` for the name of a file.
            words = [argument[opening.end() :], *arguments[start + 1 :]]
            end = next((at for at, word in enumerate(words) if word.endswith("'")), None)
            inside = f"{words[0]} …" if end is None else " ".join(words[: end + 1])[:-1]
            given = argument if end is None else " ".join(arguments[start : start + end + 1])
            meant = re.sub(r'"([^"]*)"', r"«\1»", (opening[2] or "") + inside)
            message = _("The single quotes in {text} arrived as part of the argument", text=given)
            hint = _(
                "Use double quotes, since the Windows command prompt knows no others: {text}",
                text=f'{opening[1] or ""}"{meant}"',
            )
            return Diagnostic("error", "single-quotes", message, hint=hint)
    return None
