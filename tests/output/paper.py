"""Measures pages, in millimetres from the top left corner, as poppler draws them."""

import html
import re
import subprocess
from typing import NamedTuple

import numpy

_DOTS_A_MILLIMETRE = 10
_WORD = re.compile(r'<word xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(.*?)</word>')


class Word(NamedTuple):
    left: float
    top: float
    right: float
    foot: float
    text: str


def _poppler(*command, pdf):
    return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout


def pages(pdf):
    """The words of each."""
    listing = _poppler("pdftotext", "-bbox", "-", "-", pdf=pdf).decode()
    return [
        [Word(*(float(it) * 25.4 / 72 for it in box), html.unescape(text)) for *box, text in _WORD.findall(page)]
        for page in listing.split("<page ")[1:]
    ]


def text_in(words, left, top, right, foot):
    """The words that lie wholly within a box, but for the blank that a font keeps above and below its letters."""
    inside = (
        it for it in words if left <= it.left and it.right <= right and top - 0.5 <= it.top and it.foot <= foot + 0.5
    )
    return " ".join(it.text for it in inside)


class Ink:
    def __init__(self, pdf, page):
        options = f"-gray -r {25.4 * _DOTS_A_MILLIMETRE:g} -f {page} -l {page} -".split()
        _kind, size, _depth, data = _poppler("pdftoppm", *options, pdf=pdf).split(b"\n", 3)
        self._dark = numpy.frombuffer(data, numpy.uint8).reshape([int(it) for it in reversed(size.split())]) < 160

    def upright_rules(self, top, foot):
        """Where lines run all the way between these heights."""
        return _middles(self._dark[_stretch(top, foot)].all(axis=0))

    def level_rules(self, left, right):
        return _middles(self._dark[:, _stretch(left, right)].all(axis=1))


def _stretch(start, end):
    return slice(round((start + 0.5) * _DOTS_A_MILLIMETRE), round((end - 0.5) * _DOTS_A_MILLIMETRE))


def _middles(is_dark):
    edges = numpy.flatnonzero(numpy.diff(is_dark, prepend=False, append=False))
    return list(edges.reshape(-1, 2).mean(axis=1) / _DOTS_A_MILLIMETRE)


def converted(folder, files, form="pdf"):
    """By LibreOffice, in one run: each file's bytes, by its name."""
    for name, data in files.items():
        (folder / name).write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", form, "--outdir", "out", *files]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return {name: (folder / "out" / name).with_suffix(f".{form}").read_bytes() for name in files}


def audit(data, folder):
    """What openxml-audit, a port of Microsoft's validator, finds in a Word file: warnings too."""
    from openxml_audit import OpenXmlValidator

    (folder / "audited.docx").write_bytes(data)
    return [str(it) for it in OpenXmlValidator().validate(folder / "audited.docx").errors]
