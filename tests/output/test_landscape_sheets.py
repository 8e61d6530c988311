"""A schedule's sheets among the upright pages of each layout, and of a user's Word template."""

import io

import docx
import pytest
from docx.enum.section import WD_ORIENT
from docx.shared import Mm

from specengine import render_report
from tests.output import paper
from tests.output.test_report_paper import needs_poppler
from tests.output.test_word_templates import firm, saved


@pytest.fixture(scope="module")
def day(engine, specs):
    return engine.run(specs / "yard-day.station")


def sections(data, folder):
    assert paper.audit(data, folder) == []
    return list(docx.Document(io.BytesIO(data)).sections)


def is_turned(section):
    return section.page_width > section.page_height


@needs_poppler
def test_a_framed_sheet_has_form_2a_in_its_corner(day):
    pages = paper.pages(render_report(day, ".pdf", layout="gost_frame"))
    turned = {number: page for number, page in enumerate(pages, 1) if any(it.right > 210 for it in page)}
    assert turned and max(turned) < len(pages)
    for number, page in turned.items():
        assert paper.text_in(page, 282, 197, 292, 205) == str(number)
        assert paper.text_in(page, 107, 200, 124, 205) == "Rev. Sheet"
        assert all(it.top > 20 and it.left > 5 and it.right < 292 for it in page)
    assert [any(it.text == "Stage" for it in page) for page in pages].count(True) == 1


@pytest.mark.parametrize("layout", ["gost_frame", "dstu"])
def test_in_word_no_page_after_the_sheets_is_a_first_one(day, layout, tmp_path):
    found = sections(render_report(day, ".docx", layout=layout), tmp_path)[-3:]
    assert [is_turned(it) for it in found] == [False, True, False]
    assert [it.different_first_page_header_footer for it in found] == [True, False, False]


def with_a_landscape_page(document):
    turned = document.add_section()
    turned.orientation, turned.page_width, turned.page_height = WD_ORIENT.LANDSCAPE, Mm(420), Mm(297)
    turned.footer.is_linked_to_previous = False
    turned.footer.paragraphs[0].text = "Wide"


def with_a_form(document):
    document.sections[0].footer.add_table(1, 2, Mm(140))


@pytest.mark.parametrize(
    ("change", "width", "footer"),
    [(id, 297, "Подвал"), (with_a_landscape_page, 420, "Wide"), (with_a_form, 210, "Подвал")],
)
def test_a_template_gives_its_landscape_page_or_is_turned_if_it_can_be(day, tmp_path, change, width, footer):
    change(template := firm())
    (tmp_path / "firm.docx").write_bytes(saved(template))
    data = render_report(day, ".docx", template=tmp_path / "firm.docx")
    _before, sheet, after = sections(data, tmp_path)
    assert (round(sheet.page_width.mm), sheet.footer.paragraphs[0].text) == (width, footer)
    assert not is_turned(after) and after.footer.paragraphs[0].text == "Подвал"
    for picture in docx.Document(io.BytesIO(data)).inline_shapes:
        assert picture.width <= sheet.page_width - sheet.left_margin - sheet.right_margin + 1000
        assert picture.height <= sheet.page_height - sheet.top_margin - sheet.bottom_margin
