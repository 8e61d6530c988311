"""Paths that a spec names. Windows is simulated, and no path of a share ever reaches the real file system."""

import builtins
import io
import ntpath
import os
from pathlib import Path, PureWindowsPath

import pytest

from specengine import Engine
from specengine.base.diagnostics import Place, SpecError
from specengine.spec.spec_files import SpecFiles
from specengine.tools.language_server.workspace import Analysis


class OnWindows(PureWindowsPath):
    def resolve(self):
        return OnWindows(ntpath.normpath(self))


def path_meant(written, within, spec=r"D:\yard\a.station", allow_outside=True):
    files = SpecFiles(OnWindows(spec), allow_outside)
    return str(files.path_of(files.name_of(written, Place(within))))


@pytest.mark.parametrize(
    ("written", "within", "meant"),
    [
        (r"C:\data\t.csv", "parts/b.station", r"C:\data\t.csv"),
        ("c:/data/t.csv", "E:/lib/b.station", r"c:\data\t.csv"),
        (r"\data\t.csv", "parts/b.station", r"D:\data\t.csv"),
        (r"\data\t.csv", "E:/lib/b.station", r"E:\data\t.csv"),
        (r"..\..\t.csv", "E:/lib/b.station", r"E:\t.csv"),
        (r"..\t.csv", "parts/b.station", r"D:\yard\t.csv"),
    ],
)
def test_drives(written, within, meant):
    assert path_meant(written, within) == meant


@pytest.mark.parametrize(
    ("written", "code"),
    [
        (r"C:\t.csv", "outside-folder"),
        (r"\t.csv", "outside-folder"),
        ("C:t.csv", "missing-file"),
        ("D:", "missing-file"),
    ],
)
def test_a_drive_is_no_folder_of_the_spec(written, code):
    with pytest.raises(SpecError) as raised:
        path_meant(written, "parts/b.station", allow_outside=False)
    assert raised.value.diagnostic.code == code


def test_a_spec_on_a_share_reads_its_own_files(engine, tmp_path):
    spec = r"\\server\share\yard\a.station"
    assert path_meant(r"..\t.csv", "parts/b.station", spec, allow_outside=False) == r"\\server\share\yard\t.csv"
    (tmp_path / "a.station").write_text('station A { include "b.station" }')
    (tmp_path / "b.station").write_text("let x = 1")
    if os.name == "posix":  # Where a local path may begin as a share's does.
        assert engine.run(f"/{tmp_path}/a.station")["x"].number == 1


@pytest.fixture
def touched(monkeypatch):
    """The paths with `server` in them that the file system was asked about. They are answered here."""
    seen = []

    def guarded(real):
        def call(path=".", *arguments, **options):
            if "server" in str(path).replace("language_server", ""):
                seen.append(str(path))
                raise FileNotFoundError(path)
            return real(path, *arguments, **options)

        return call

    calls = {os: "stat lstat open listdir scandir readlink access", os.path: "realpath", io: "open"}
    for module, names in {**calls, builtins: "open"}.items():
        for name in names.split():
            monkeypatch.setattr(module, name, guarded(getattr(module, name)))
    return seen


def use_everywhere(path, folder, allow_outside):
    """The codes of the errors, after a run, a check for overwriting, and the editor's analysis with its watcher."""
    spec, engine = folder / "a.station", Engine(allow_outside=allow_outside)
    (folder / "parts").mkdir()
    (folder / "parts/b.station").write_text(f'system s {{ include "{path}" }}\nsystem t {{ train from "{path}" }}')
    spec.write_text(f'station A {{ include "parts/b.station"\ntrain {{ wagons = table "{path}" }} }}')
    (folder / "out.csv").touch()
    results = engine.run(spec)
    results.spec.files.refuse_to_overwrite(folder / "out.csv")
    Analysis(engine, spec, {}).has_changed_on_disk()
    return [error.code for error in results.errors]


@pytest.mark.parametrize("allow_outside", [False, True])
@pytest.mark.parametrize(
    "path",
    [
        r"\\server\share\t.csv", r"\\\\server\\share\\t.csv", "//server/share/t.csv", r"\/server\share/t.csv",
        r"/\server/share\t.csv", "///server/share/t.csv", r"\\?\UNC\server\share\t.csv", r"\\.\pipe\server",
        r"\??\UNC\server\share\t.csv", "/a/../??/UNC/server/share/t.csv",
    ],
)  # fmt: skip
def test_a_share_is_refused_untouched(path, allow_outside, tmp_path, touched):
    assert (use_everywhere(path, tmp_path, allow_outside), touched) == (["network-path"] * 3, [])


def test_the_guard_sees_an_ordinary_path(tmp_path, touched):
    assert use_everywhere("server.csv", tmp_path, True) == ["missing-file"] * 3
    assert {Path(path).name for path in touched} == {"server.csv"}


def test_a_share_is_refused_in_a_setting(run, touched):
    results = run("train { }", set=[r'train.wagons=table "\\server\share\t.csv"'])
    assert ([error.code for error in results.errors], touched) == (["network-path"], [])
    assert r"`\\server\share\t.csv`" in str(results.errors[0])
