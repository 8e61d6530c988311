"""The Windows console is simulated."""

import atexit
import ctypes
import io
import itertools
import sys
from types import SimpleNamespace

import pytest

from specengine.cli import cli as command_line, console, session


class Terminal(io.TextIOWrapper):
    def __init__(self, encoding="utf-8"):
        super().__init__(io.BytesIO(), encoding, write_through=True)

    def isatty(self):
        return True

    def fileno(self):
        return 1

    @property
    def shown(self):
        return self.buffer.getvalue().decode(self.encoding)


class Kernel:
    def __init__(self, is_console, is_modern):
        self.mode, self.is_console, self.is_modern = 3, is_console, is_modern

    def GetConsoleMode(self, _handle, pointer):
        pointer.contents.value = self.mode
        return self.is_console

    def SetConsoleMode(self, _handle, mode):
        self.mode = mode if self.is_modern else self.mode
        return self.is_modern


@pytest.fixture
def on_console(monkeypatch):
    """Runs a command with both streams on a console whose progress is always due, and gives what that shows."""
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.delenv("TERM", raising=False)
    monkeypatch.setattr(console, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=lambda number: 7))
    monkeypatch.setattr(session, "time", SimpleNamespace(monotonic=itertools.count().__next__))

    def run(kernel, *arguments):
        terminal, at_exit = Terminal(), []
        with monkeypatch.context() as patch:
            patch.setattr(ctypes, "WinDLL", lambda name: kernel, raising=False)
            patch.setattr(atexit, "register", lambda *call: at_exit.append(call))
            patch.setattr(sys, "stdout", terminal)
            patch.setattr(sys, "stderr", terminal)
            command_line.main([str(it) for it in arguments], standalone_mode=False)
        return terminal.shown, at_exit

    return run


SWEEP = ("--vary", "train_size=50,60", "--show", "hump.capacity")


@pytest.mark.parametrize("line", [("run",), ("sweep", *SWEEP), ("explain", "absent")])
def test_colour_is_turned_on_or_left_out(on_console, specs, line):
    arguments = (line[0], specs / "capacity.station", *line[1:])
    modern = Kernel(True, True)
    shown, at_exit = on_console(modern, *arguments)
    assert ("\x1b[" in shown, modern.mode) == (True, 7)
    assert (modern.SetConsoleMode, 3) in [(call[0], call[-1]) for call in at_exit]
    for kernel in (Kernel(True, False), Kernel(False, True)):
        shown, _at_exit = on_console(kernel, *arguments)
        assert shown
        assert "\x1b" not in shown


@pytest.mark.parametrize("form", ["text", "csv"])
def test_a_sweep_passes_no_escape_code_on_from_its_input(on_console, tmp_path, form):
    (tmp_path / "a.station").write_text('station A { let x = "a" }')
    vary = ("--vary", 'x="\x1b[31mred", "b"', "--show", "x", "--format", form)
    shown, _at_exit = on_console(Kernel(True, False), "sweep", tmp_path / "a.station", *vary)
    assert "red" in shown
    assert "\x1b" not in shown


def test_progress_is_wiped_without_escape_codes(on_console, specs, tmp_path):
    shown, _at_exit = on_console(
        Kernel(True, False), "sweep", specs / "capacity.station", *SWEEP, "-o", tmp_path / "a.csv"
    )
    *_earlier, last, wipe, rest = shown.split("\r")
    assert ("%" in last, wipe, rest) == (True, " " * len(last), "")


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [("cp866", 'Колiя "1" <= 2 -> █ alpha ?'), ("cp1251", "Колія «1» <= 2 -> # alpha ?")],
)
def test_a_code_page_gets_stand_ins(monkeypatch, encoding, shown):
    terminal = Terminal(encoding)
    monkeypatch.setattr(console, "sys", SimpleNamespace(stdout=terminal, stderr=terminal))
    console.prepare_streams()
    terminal.write("Колія «1» ≤ 2 → █ α 中")
    assert terminal.shown == shown
