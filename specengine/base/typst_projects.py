"""Hands Typst a source with its pictures, in a folder that holds nothing else for it to read."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def typst_project(source: str, files: Mapping[str, bytes]) -> Iterator[Path]:
    """The path of the source."""
    with tempfile.TemporaryDirectory() as folder:
        for name, data in {**files, "main.typ": source.encode()}.items():
            Path(folder, name).write_bytes(data)
        yield Path(folder, "main.typ")
