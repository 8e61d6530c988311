"""Reads a user's file within a limit of size, and notes its digest."""

from __future__ import annotations

import hashlib
import os
import stat
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from specengine.base.diagnostics import Diagnostic, SpecError, nearest, suggestion
from specengine.base.encodings import decode
from specengine.base.messages import Message, _


class SourceFile(NamedTuple):
    """A file that was read. `sha256` is of its bytes; `text` has LF line ends and no BOM; a workbook has none."""

    name: str
    path: Path
    sha256: str
    text: str | None


def read_source(path: Path, name: str, limit: int) -> tuple[SourceFile, list[Diagnostic]]:
    """Read a text file of at most `limit` bytes. An error about the file as a whole has no place."""
    data = read_bytes(path, name, limit)
    text, notes = decode(data, name)
    return source_file(path, name, data, text), notes


def source_file(path: Path, name: str, data: bytes, text: str | None) -> SourceFile:
    return SourceFile(name, path, hashlib.sha256(data).hexdigest(), text)


def read_bytes(path: Path, name: str, limit: int) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):  # Opening a pipe would wait for ever.
            raise _not_a_file(name, stat.S_ISDIR(status.st_mode))
        if status.st_size > limit:
            raise _too_large(name, limit)
        with path.open("rb") as file:
            data = file.read(status.st_size + 1)
            if len(data) > status.st_size:  # It has grown since.
                data += file.read(limit + 1 - len(data))
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise SpecError("missing-file", _("There is no file `{name}`", name=name), hint=_meant(path)) from None
    except PermissionError:
        raise SpecError(
            "cannot-read",
            _("There is no permission to read `{name}`", name=name),
            hint=_("Close the file in other programs, and check its permissions"),
        ) from None
    except OSError as error:
        raise SpecError(
            "cannot-read",
            _("Cannot read `{name}`: {reason}", name=name, reason=error.strerror or str(error)),
            hint=_("Check the path and the disk"),
        ) from None
    if len(data) > limit:
        raise _too_large(name, limit)
    return data


def _not_a_file(name: str, is_folder: bool) -> SpecError:
    if is_folder:
        return SpecError("not-a-file", _("`{name}` is a folder", name=name), hint=_("Name a file inside it"))
    return SpecError(
        "not-a-file", _("`{name}` is a device or a pipe", name=name), hint=_("Save the data to a file and name that")
    )


def _too_large(name: str, limit: int) -> SpecError:
    return SpecError(
        "limit",
        _("`{name}` is larger than the limit of {limit} MB", name=name, limit=Fraction(limit, 10**6)),
        hint=_("Split it into smaller files"),
    )


def _meant(path: Path) -> Message | None:
    try:
        neighbours = sorted(os.listdir(path.parent))
    except (OSError, ValueError):
        neighbours = []
    if nearest(path.name, neighbours):
        return suggestion(path.name, neighbours)
    return _("Check the name and the folder")
