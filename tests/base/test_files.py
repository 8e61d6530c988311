import hashlib
import os
from pathlib import Path

import pytest

from specengine.base.diagnostics import SpecError
from specengine.base.file_reading import read_source
from specengine.base.file_writing import write_atomically

TEXT = 'station "Південна" {\n  # Парк приёма, путь 3\n}\n'
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes, links and pipes")


@pytest.fixture
def read(tmp_path):
    def read(data):
        (tmp_path / "a").write_bytes(data)
        return read_source(tmp_path / "a", "a.station", 1000)

    return read


def refusal(action, *arguments):
    with pytest.raises(SpecError) as raised:
        action(*arguments)
    assert raised.value.diagnostic.hint
    return raised.value.diagnostic


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_unicode(read, encoding, mark, line_end):
    data = (mark + TEXT.replace("\n", line_end)).encode(encoding)
    source, notes = read(data)
    assert (source.text, source.sha256, notes) == (TEXT, hashlib.sha256(data).hexdigest(), [])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT, "Windows-1251"), ("park Г", "Windows-1251"), ("ДЛИНА;Рівне;Сімферополь «№ 1»", "Windows-1251"),
        ("length, м", "Windows-1251"), ("Длина полурейса;вагонов", "CP866"), ("Длина;Вагонов", "KOI8-U"),
        ("München Süd", "Windows-1252"),
    ],
)  # fmt: skip
def test_code_pages_are_named_in_a_note(read, text, encoding):
    source, [note] = read(text.encode(encoding))
    assert (source.text, note.severity, dict(note.message.arguments)["encoding"]) == (text, "note", encoding)


@pytest.mark.parametrize(
    "data",
    [
        "Парк\n".encode() + "путь".encode("cp1251"),
        "Парк\nпуть".encode()[:-1],
        "Bésîçä\n".encode() + b"\xeb",
        b"station {\n  a = \x1b1\n}",
        "Парк\nпуть".encode("utf-16")[:-1],
    ],
)
def test_damaged_text_is_not_taken_for_a_code_page(read, data):
    problem = refusal(read, data)
    assert (problem.code, problem.place.line) == ("encoding", 2)


@pytest.mark.parametrize(
    "data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"PK\x03\x04", b"{\\rtf1 station}", bytes(range(256))]
)
def test_what_is_not_text(read, data):
    assert refusal(read, data).code == "not-text"


def test_size_limit(read):
    assert len(read(b"a" * 1000)[0].text) == 1000
    assert refusal(read, b"a" * 1001).code == "limit"


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    (tmp_path / "park-g.csv").touch()
    problem = refusal(read_source, tmp_path / "park_g.csv", "park_g.csv", 10)
    assert (problem.code, problem.place, dict(problem.hint.arguments)) == ("missing-file", None, {"name": "park-g.csv"})


@posix_only
def test_folders_and_pipes(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert {refusal(read_source, path, "a", 10).code for path in (tmp_path, tmp_path / "pipe")} == {"not-a-file"}


@posix_only
def test_writing_keeps_modes_and_links(tmp_path):
    file, link, ordinary = tmp_path / "file", tmp_path / "link", tmp_path / "ordinary"
    ordinary.touch()
    write_atomically(file, b"old")
    assert file.stat().st_mode == ordinary.stat().st_mode
    file.chmod(0o640)
    link.symlink_to(file)
    write_atomically(link, b"new")
    assert (file.read_bytes(), file.stat().st_mode & 0o777, link.is_symlink()) == (b"new", 0o640, True)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    (tmp_path / "file").write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", locked)
    for path in (tmp_path / "file", tmp_path / "no" / "file", tmp_path):
        assert refusal(write_atomically, path, b"new").code == "cannot-write"
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("file", b"old")]
