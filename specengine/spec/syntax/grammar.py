"""Builds the LALR parser. Its tables take a tenth of a cold run to compute, so they are kept beside the bytecode."""

from __future__ import annotations

import os
import sys
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import lark

from specengine.spec.syntax.keywords import with_keywords


def load_grammar(language: str = "en", **options: Any) -> lark.Lark:
    file = Path(__file__).with_name("grammar.lark")
    text = with_keywords(file.read_text(encoding="utf-8"), language)
    name = f"grammar.{sys.implementation.cache_tag}-{lark.__version__}-{zlib.crc32(text.encode()):x}.tables"
    tables = file.with_name("__pycache__") / name
    # Written under another name first, so that no other process reads half of it.
    draft = tables if tables.exists() else tables.with_suffix(f".{os.getpid()}")
    parser = lark.Lark(text, parser="lalr", start="body", maybe_placeholders=True, cache=str(draft), **options)
    with suppress(OSError):  # The installation may be read-only.
        draft.replace(tables)
    return parser
