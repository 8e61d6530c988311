"""Writes new files into a folder: all of them or none, and never over one that is there."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _


def write_new_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    paths = [folder / name for name in files]
    if taken := [str(path) for path in paths if os.path.lexists(path)]:
        message = _("Nothing was written, so as not to overwrite {files}", files=taken)
        raise SpecError("file-exists", message, hint=_("Choose another folder, or move away what is there"))
    made: list[Path] = []
    try:
        for path, data in zip(paths, files.values(), strict=True):
            _write(path, data, made)
    except BaseException as error:
        _remove(made)
        if not isinstance(error, OSError):
            raise
        message = _("Cannot write `{name}`: {reason}", name=str(error.filename or folder), reason=error.strerror)
        raise SpecError("cannot-write", message, hint=_("Choose a folder that you may write to")) from None
    return paths


def _write(path: Path, data: bytes, made: list[Path]) -> None:
    for parent in reversed(path.parents):
        if not parent.is_dir():
            parent.mkdir()
            made.append(parent)
    with path.open("xb") as file:
        made.append(path)
        file.write(data)


def _remove(made: list[Path]) -> None:
    for path in reversed(made):
        with contextlib.suppress(OSError):
            path.rmdir() if path.is_dir() else path.unlink()
