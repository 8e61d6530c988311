"""An author's emphasis, lists, deep headings and pictures, in each format and read back by other programs."""

import base64
import io
import re
import subprocess

import docx
import pytest
from markdown_it import MarkdownIt

from specengine import SpecError
from specengine.base.pictures import read_picture
from specengine.output import docx as word, html, markdown, pdf
from specengine.output.escaping import xml_text
from tests.document import authored, samples
from tests.document.authored import JPEG, ON_ITS_SIDE, SVG, png
from tests.output.test_report_paper import needs_poppler, read, squeezed

PIXEL = 25.4 / 96


@pytest.fixture(scope="module")
def document():
    return authored.document(lang="ru")


@pytest.mark.parametrize(
    ("data", "form", "size"),
    [
        (png(96, 48), "png", (25.4, 12.7)),
        (JPEG, "jpeg", (16 * PIXEL, 8 * PIXEL)),
        (JPEG[:2] + ON_ITS_SIDE + JPEG[2:], "jpeg", (8 * PIXEL, 16 * PIXEL)),
        (SVG.format("").encode("utf-16"), "svg", (400, 100)),
        (('<?xml version="1.0" encoding="windows-1251"?>' + SVG.format("")).encode("cp1251"), "svg", (400, 100)),
        (b'<!DOCTYPE svg [<!ENTITY w "96">]><svg viewBox="0 0 &w; 48"/>', "svg", (25.4, 12.7)),
    ],
    ids=range(6),
)
def test_a_picture_is_known_by_its_content(data, form, size):
    picture = read_picture(data, "named.gif")
    assert (picture.format, picture.millimetres) == (form, pytest.approx(size))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "not a PNG"),
        (b"GIF89a", "not a PNG"),
        (png(9, 9)[:20], "damaged"),
        (png(9, 9, rows=3), "damaged"),
        (png(0, 0), "damaged"),
        (JPEG[:-2], "damaged"),
        (SVG.encode()[:-3], "damaged"),
        (b'<svg width="0" height="0"/>', "damaged"),
        (b'<!DOCTYPE svg [<!ENTITY a "a"><!ENTITY b "&a;&a;">]><svg>&b;</svg>', "damaged"),
        (SVG.format("<g>" * 2000 + "</g>" * 2000).encode(), "damaged"),
        (SVG.format('<image href="other.png"/>').encode(), "part of its drawing from `other.png`"),
        (png(9000, 9000, rows=1), "9000 × 9000 pixels"),
        (SVG.format(" " * 5_000_000).encode(), "limit of 5 MB"),
    ],
    ids=range(13),
)
def test_a_bad_picture_is_refused_with_a_remedy(data, words):
    with pytest.raises(SpecError, match=words) as raised:
        read_picture(data, "a")
    assert raised.value.diagnostic.hint


def test_an_svg_loses_what_runs_or_loads_and_keeps_its_drawing():
    active = """<script>gone()</script><?xml-stylesheet href="gone.css"?><foreignObject>gone</foreignObject>
    <style>@import "gone.css"; .a { fill: url(gone.svg#a); stroke: url(#kept) }</style>
    <a href="gone.html"><rect onclick="gone()" style="fill: URL( 'gone.svg' )"><set to="gone"/></rect></a>"""
    text = read_picture(SVG.format(active).encode(), "a").data.decode()
    assert "gone" not in text and all(it in text for it in ("url(#kept)", "<rect", "Парк приёма"))


def test_markdown(document):
    page = MarkdownIt().render(markdown.write(document).decode())
    assert "<em>slanted</em> and <em><strong>both</strong></em>" in page and '<ol start="7">' in page
    assert all(f"<li><em>{xml_text(name)}</em></li>" in page for name in samples.NAMES)
    assert "<h5>1.1.1.1 Level4</h5>" in page and "Level7</h6>" in page and '<img src="wide%20%281%29.svg"' in page


def test_html(document):
    page = html.write(document).decode()
    assert all(f"<li><em>{xml_text(name)}</em></li>" in page for name in samples.NAMES)
    assert '<li class="level4"><a href="#h4">' in page and '<h6 id="h7">' in page and '<ol start="7">' in page
    images = re.findall(r'<img src="data:image/(\S+);base64,(\S+)"', page)
    assert [it[0] for it in images] == ["svg+xml", "png", "jpeg", "jpeg"] and base64.b64decode(images[2][1]) == JPEG


@needs_poppler
def test_pdf(document):
    data = pdf.write(document)
    text = squeezed(read(data, "-raw"))
    assert all(squeezed(f"{at}) {name}") in text for at, name in enumerate(samples.NAMES, 7))
    assert text.count("1.1.1.1Level4") == 2 and "Паркприёма" in text and b"LibertinusSerif-BoldItalic" in data
    listed = subprocess.run(["pdfimages", "-list", "-"], input=data, capture_output=True, check=True).stdout
    tall = listed.splitlines()[2].split()
    assert int(tall[4]) / int(tall[13]) * 25.4 == pytest.approx(215, abs=1)  # Its pixels over its dots an inch.


def test_word(document):
    made = docx.Document(io.BytesIO(word.write(document)))
    styles = {it.text: it.style.name for it in made.paragraphs}
    assert styles["1.1.1.1 Level4"] == "Heading 4" and "toc 4" in styles.values()
    assert all(f"{at})\t{name}" in styles for at, name in enumerate(samples.NAMES, 7))
    fonts = {run.text: run.style.font for it in made.paragraphs for run in it.runs if run.style}
    assert [(fonts[it].italic, fonts[it].bold) for it in ("slanted ", "both")] == [(True, None), (True, True)]
    sizes = [size.mm for it in made.inline_shapes for size in (it.width, it.height)]
    assert sizes == pytest.approx([170, 42.5, 21.5, 215, 16 * PIXEL, 8 * PIXEL, 8 * PIXEL, 16 * PIXEL], abs=0.01)
