"""Writes a file whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import stat
from pathlib import Path

from specengine.base.diagnostics import SpecError
from specengine.base.messages import Message, _


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file, or the one that it links to, keeping its mode. On failure the old file is untouched."""
    try:
        mode = _mode(path)
        if mode is not None and not stat.S_ISREG(mode):
            path.write_bytes(data)  # A device or a pipe is written to, never replaced; a folder fails here.
        elif mode is not None and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        else:
            _replace(Path(os.path.realpath(path)), data, mode)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise SpecError(
            "cannot-write",
            _("Cannot write `{name}`: {reason}", name=str(path), reason=reason),
            hint=_remedy(path, error),
        ) from None


def _mode(path: Path) -> int | None:
    try:
        return path.stat().st_mode
    except FileNotFoundError:
        return None


def _replace(path: Path, data: bytes, mode: int | None) -> None:
    temporary = path.with_name(f".specengine-{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            if mode is not None:
                temporary.chmod(stat.S_IMODE(mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    except BaseException:
        with contextlib.suppress(OSError):
            temporary.unlink()
        raise


def _remedy(path: Path, error: Exception) -> Message:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return _("Create the folder `{folder}` first", folder=str(path.parent))
    if isinstance(error, IsADirectoryError):
        return _("Name a file inside it")
    if isinstance(error, PermissionError):
        return _("Close the file in other programs, and check its permissions")
    return _("Check the path and the disk")
