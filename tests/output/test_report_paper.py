"""PDF and Word, read back by other programs."""

import io
import re
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import docx
import pytest

from specengine import SpecError, render_report
from tests.document import samples

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="there is no pdftotext on PATH")
needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="there is no LibreOffice (soffice) on PATH")
RIGHT_MARGIN, BOTTOM = 195 / 25.4 * 72, 290 / 25.4 * 72
WORD = re.compile(r'<word xMin="([\d.-]+)" yMin="[\d.-]+" xMax="([\d.-]+)" yMax="([\d.-]+)">(.*?)</word>')


def read(pdf, *options):
    done = subprocess.run(["pdftotext", *options, "-", "-"], input=pdf, capture_output=True, check=True)
    return done.stdout.decode()


def squeezed(text):
    return "".join(text.split())


def assert_within_the_margins(pdf):
    words = WORD.findall(read(pdf, "-bbox"))
    outside = [
        word
        for left, right, foot, word in words
        if float(left) < 60 or float(right) > RIGHT_MARGIN + 6 or float(foot) > BOTTOM
    ]
    assert words and not outside


@needs_poppler
@pytest.mark.parametrize(("lang", "where", "table"), [("ru", "где", "Таблица 1 — "), ("uk", "де", "Таблиця 1 — ")])
def test_a_pdf_follows_gost(engine, specs, lang, where, table):
    pdf = render_report(engine.run(specs / "capacity.station"), ".pdf", lang=lang)
    text = read(pdf, "-layout")
    assert table in text and "0,2455" in text and not re.search(r"0\.2455", text.rpartition("capacity.station")[0])
    assert re.search(rf"\(1\)\s+{where} ", text)
    (number,) = (word for word in WORD.findall(read(pdf, "-bbox")) if word[3] == "(1)")
    assert float(number[1]) == pytest.approx(RIGHT_MARGIN, abs=2)


@needs_poppler
@pytest.mark.parametrize("full", [False, True])
def test_in_a_pdf_names_stay_text_and_nothing_is_cropped(full):
    pdf = render_report(samples.every_origin(), ".pdf", lang="ru", full=full)
    body = squeezed(read(pdf, "-raw").rpartition("Приложение А")[0])
    assert all(squeezed(name) in body for name in samples.NAMES)
    assert_within_the_margins(pdf)


@needs_poppler
def test_very_long_names_and_sums_fit_the_page(run):
    name, terms = "w" * 150, " + ".join(str(1000 + number) for number in range(700))
    pdf = render_report(
        run(f'let {name} = 2 source "{"word " * 1500}end"\nlet b = {name} * 2\nlet c = {terms}'), ".pdf"
    )
    assert_within_the_margins(pdf)
    assert read(pdf).rpartition("Appendix A")[0].count("1699") == 1


@needs_poppler
def test_the_showcase_fits_the_page_in_bundled_fonts():
    pdf = render_report(samples.showcase(), ".pdf", lang="uk")
    assert_within_the_margins(pdf)
    fonts = set(re.findall(rb"/BaseFont ?/\w+\+([A-Za-z]+)", pdf))
    assert fonts and all(font.startswith((b"Libertinus", b"NewCM", b"DejaVuSansMono")) for font in fonts)


def test_word_gets_native_equations_pictures_and_plain_names():
    data = render_report(samples.every_origin(), ".docx", lang="uk")
    document = docx.Document(io.BytesIO(data))
    texts = [it.text for it in document.paragraphs] + [
        cell.text for it in document.tables for row in it.rows for cell in row.cells
    ]
    assert all(any(name in text for text in texts) for name in samples.NAMES)
    assert len(document.inline_shapes) == 8
    assert any(it.text.startswith("де\t") for it in document.paragraphs if it.style.name == "Legend")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: ElementTree.fromstring(archive.read(name)) for name in archive.namelist() if "media" not in name}
    body = parts["word/document.xml"]
    assert all(body.findall(f".//{{*}}oMath//{{*}}{tag}") for tag in ("f", "rad", "nary", "sSub", "sSup", "d"))
    equations = ["".join(it.itertext()).replace("\u200b", "") for it in body.findall(".//{*}oMath")]
    assert "y=2⋅1,52−1,53=4." in equations  # 2 · 1,5² − 1,5 / 3
    styles = {style.style_id for style in document.styles}
    assert {value for it in body.iter() if it.tag.endswith("Style") for value in it.attrib.values()} <= styles


@needs_poppler
@needs_libreoffice
def test_libreoffice_draws_every_equation(tmp_path):
    (tmp_path / "r.docx").write_bytes(render_report(samples.every_origin(), ".docx", lang="ru"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "pdf", "r.docx"],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    pdf = (tmp_path / "r.pdf").read_bytes()
    text = read(pdf, "-layout")
    assert "¿" not in text and "❑" not in text  # What it draws for maths that it cannot read.
    assert "2681,30" in text and re.search(r"2 Расчёт[ .]+\d+\n", text)
    assert_within_the_margins(pdf)


def test_a_pdf_that_would_exhaust_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr("specengine.output.pdf.LONGEST_SOURCE", 10_000)
    with pytest.raises(SpecError, match="too long for a PDF"):
        render_report(samples.every_origin(), ".pdf")
