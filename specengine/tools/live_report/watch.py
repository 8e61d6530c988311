"""Notices that files were saved. Polling works on shared drives, and with programs that save by renaming."""

from __future__ import annotations

import time
from collections.abc import Iterable
from pathlib import Path

_Stamp = tuple[int, ...] | None
_UNKNOWN: _Stamp = ()
_CLOCK_TICK_NS = 20_000_000


class Watch:
    """Make one before the files are read, so that a save during the reading is not missed."""

    def __init__(self, expected: Iterable[Path] = ()) -> None:
        self._began = time.time_ns() - _CLOCK_TICK_NS
        self._stamps = {path: _stamp(path) for path in expected}

    @property
    def files(self) -> list[Path]:
        return list(self._stamps)

    def keep_to(self, wanted: Iterable[Path]) -> None:
        """Watch just the files that the reading turned out to want."""
        self._stamps = {path: self._stamps[path] if path in self._stamps else self._late(path) for path in wanted}

    def has_changed(self) -> bool:
        return any(_stamp(path) != stamp for path, stamp in self._stamps.items())

    def _late(self, path: Path) -> _Stamp:
        stamp = _stamp(path)
        return _UNKNOWN if stamp and stamp[0] >= self._began else stamp


def _stamp(path: Path) -> _Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
