"""A user's own Word file as the template of a report."""

import io
import re
import zipfile

import docx
import pytest
from docx.enum.section import WD_ORIENT
from docx.shared import Mm, Pt

from specengine import SpecError, check, render_report, run, write_report
from tests.document.authored import png
from tests.output import paper
from tests.output.test_report_paper import needs_libreoffice, needs_poppler

SPEC = 'station S {{\n  document {{\n    template = "{}"\n  }}\n  let a = {}\n}}'
SUM = " + ".join(map(str, range(1001, 1041)))
LOGO = png(60, 20)


def saved(document):
    document.save(file := io.BytesIO())
    return file.getvalue()


def firm():
    document = docx.Document()
    document.add_paragraph("Old body text")
    document.add_picture(io.BytesIO(png(7, 7)))
    document.styles["Normal"].font.size, document.styles["Heading 1"].font.size = Pt(13), Pt(19)
    document.styles["Normal"].paragraph_format.first_line_indent = Mm(15)
    (section,) = document.sections
    section.page_width, section.page_height, section.left_margin, section.right_margin = (
        Mm(210),
        Mm(297),
        Mm(40),
        Mm(30),
    )
    section.header.paragraphs[0].add_run("Шапка").add_picture(io.BytesIO(LOGO))
    section.footer.paragraphs[0].text = "Подвал"
    return document


def edited(data, change=lambda name, text: text, more=None):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            content = old.read(name)
            new.writestr(name, change(name, content.decode()) if name.endswith((".xml", ".rels")) else content)
        for name, content in (more or {}).items():
            new.writestr(name, content)
    return file.getvalue()


def in_russian(_name, text):
    """The ids that a Russian Word gives, a name as other programs write it, and our id for another style."""
    for old, new in (("Normal", "a"), ("Heading1", "1"), ("BodyText", "Основной"), ("Quote", "Formula")):
        text = re.sub(rf'(styleId=|<w:(?:basedOn|next|link|pStyle) w:val=)"{old}"', rf'\1"{new}"', text)
    return text.replace('w:val="heading 1"', 'w:val="Заголовок 1"')


def report(folder, template):
    (folder / "firm.docx").write_bytes(template)
    (folder / "s.station").write_text(SPEC.format("firm.docx", SUM))
    return render_report(run(folder / "s.station"), ".docx", lang="ru", style="audit")


def contents(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("change", [lambda name, text: text, in_russian], ids=["english", "russian"])
def test_styles_pages_headers_and_footers_are_taken_and_the_text_is_not(tmp_path, change):
    data = report(tmp_path, edited(saved(firm()), change))
    made, files = docx.Document(io.BytesIO(data)), contents(data)
    (section,) = made.sections
    assert [round(it.mm) for it in (section.left_margin, section.right_margin)] == [40, 30]
    assert (section.header.paragraphs[0].text, section.footer.paragraphs[0].text) == ("Шапка", "Подвал")
    assert [it for name, it in files.items() if "media" in name] == [LOGO]
    assert not any(b"Old body" in it for it in files.values())
    styles = {it.text: it.style for it in made.paragraphs}
    assert styles["2 Расчёт"].font.size.pt == 19 and "Quote" not in {it.name for it in styles.values()}
    assert {round(sum(it.width.mm for it in table.columns)) for table in made.tables} == {140}
    assert paper.audit(data, tmp_path) == []


@needs_poppler
@needs_libreoffice
def test_a_template_saved_by_libreoffice_with_numbered_headings(tmp_path):
    document = firm()
    document.styles["Heading 1"].element.pPr.get_or_add_numPr().get_or_add_numId().val = 5
    template = paper.converted(tmp_path, {"made.docx": saved(document)}, "docx")["made.docx"]
    data = report(tmp_path, template)
    assert paper.audit(data, tmp_path) == []
    pages = paper.pages(paper.converted(tmp_path, {"report.docx": data})["report.docx"])
    assert all({"Шапка", "Подвал"} < {it.text for it in page} for page in pages)
    assert all(it.left > 39.5 and it.right < 180.6 for page in pages for it in page)
    assert " ".join(it.text for it in pages[2]).startswith("Шапка 1 Выводы")


def test_the_first_section_is_for_the_title_page_and_a_turned_one_is_passed_over(tmp_path):
    document = firm()
    body = document.add_section()
    body.left_margin, body.footer.is_linked_to_previous = Mm(22), False
    body.footer.paragraphs[0].text = "Дальше"
    turned = document.add_section()
    turned.orientation, turned.page_width, turned.page_height = WD_ORIENT.LANDSCAPE, Mm(297), Mm(210)
    data = report(tmp_path, saved(document))
    sections = docx.Document(io.BytesIO(data)).sections
    found = [(round(it.left_margin.mm), it.header.paragraphs[0].text, it.footer.paragraphs[0].text) for it in sections]
    assert found == [(40, "Шапка", "Подвал"), (22, "Шапка", "Дальше")] and paper.audit(data, tmp_path) == []


def test_macros_and_linked_files_are_left_behind(tmp_path):
    def change(name, text):
        if name == "word/_rels/document.xml.rels":
            macros = '<Relationship Id="m" Type="http://schemas.microsoft.com/office/2006/relationships/vbaProject" '
            return text.replace("</Rel", macros + 'Target="vbaProject.bin"/></Rel')
        return re.sub(r'Target="media/\S+"', 'Target="elsewhere.png" TargetMode="External"', text)

    files = contents(report(tmp_path, edited(saved(firm()), change, {"word/vbaProject.bin": b"macro"})))
    assert not [name for name, it in files.items() if re.search(b"vbaProject|elsewhere|r:embed", name.encode() + it)]


def replaced(part, old, new):
    return lambda data: edited(data, lambda name, text: text.replace(old, new) if part in name else text)


def test_a_size_of_type_too_large_for_a_float_is_taken_as_the_largest(tmp_path):
    def body(size):
        template = replaced("styles.xml", 'w:sz w:val="26"', f'w:sz w:val="{size}"')(saved(firm()))
        return contents(report(tmp_path, template))["word/document.xml"]

    assert body("9" * 400) == body(40) != body(26)


def test_a_field_that_rests_on_the_templates_own_text_is_locked(tmp_path):
    pieces = (
        '<w:fldChar w:fldCharType="begin"/>',
        "<w:instrText> DOCPRO</w:instrText>",
        "<w:instrText>PERTY a</w:instrText>",
    )
    fields = "".join(f"<w:r>{it}</w:r>" for it in (*pieces, '<w:fldChar w:fldCharType="end"/>'))
    template = replaced("footer1.xml", "</w:p>", fields + '<w:fldSimple w:instr="PAGE"/></w:p>')(saved(firm()))
    (footer,) = (it for name, it in contents(report(tmp_path, template)).items() if "footer" in name)
    assert re.findall(rb"<w:(\w+)[^>]*fldLock", footer) == [b"fldChar"]


@pytest.mark.parametrize(
    ("spoilt", "words"),
    [
        (lambda data: b"", "not a Word document"),
        (lambda data: b"{\\rtf1}", "not a Word document"),
        (replaced("document.xml", "wordprocessingml/2006/main", "spreadsheetml/2006/main"), "not a Word document"),
        (lambda data: b"\xd0\xcf\x11\xe0" + bytes(600), "has a password"),
        (lambda data: data[:-200], "is damaged"),
        (replaced("styles.xml", "</w:styles>", ""), "is damaged"),
        (replaced("header1.xml.rels", "media/", "gone/"), "is damaged"),
        (replaced("document.xml", 'w:left="2268"', 'w:left="9000"'), "less than 100 mm"),
        (replaced("footer1.xml", "</w:p>", '<w:fldSimple w:instr=" INCLUDETEXT a.txt"/></w:p>'), "INCLUDETEXT"),
        (replaced("styles.xml", "</w:styles>", " " * 10_000_000 + "</w:styles>"), "too large"),
        (lambda data: data + bytes(20_000_000), "too large"),
    ],
)
def test_a_bad_template_is_an_error_at_its_line_and_nothing_is_written(tmp_path, spoilt, words):
    (tmp_path / "firm.docx").write_bytes(spoilt(saved(firm())))
    (spec := tmp_path / "s.station").write_text(SPEC.format("firm.docx", 1))
    with pytest.raises(SpecError, match=words) as raised:
        write_report(run(spec), tmp_path / "out.docx")
    assert raised.value.diagnostic.place.line == 3 and raised.value.diagnostic.hint
    assert check(spec) == [raised.value.diagnostic] and len(list(tmp_path.iterdir())) == 2


def test_the_command(cli, tmp_path):
    (own := tmp_path / "firm.docx").write_bytes(template := saved(firm()))
    (folder := tmp_path / "spec").mkdir()
    (spec := folder / "s.station").write_text(SPEC.format("../firm.docx", 1))
    out = tmp_path / "out.docx"
    for options, words in [
        (["-o", out], "outside the spec's folder"),
        (["-o", own, "--allow-outside"], "is the report's template"),
        (["-o", own, "--template", own], "is the report's template"),
        (["-o", tmp_path / "out.pdf", "--template", own], "cannot be used for a `.pdf`"),
    ]:
        done = cli("report", spec, *options)
        assert done.exit_code == 2 and words in done.output
    assert own.read_bytes() == template and not out.exists()
    assert cli("report", spec, "-o", out, "--template", own, "--layout", "dstu", "--style", "audit").exit_code == 0
    made = docx.Document(out)
    assert made.sections[0].footer.paragraphs[0].text == "Подвал"
    assert any(re.match(r"Table \d\.1 ", it.text) for it in made.paragraphs)
