"""The `document` block and the layouts, measured on the PDF and on the Word file as LibreOffice sets it."""

import io
import re
import shutil
import zipfile

import pytest

from specengine import Block, Engine, SpecError, block, build_document, hookimpl, render_report
from specengine.document.parts import Equation, Grid, flattened
from specengine.output import docx as word
from tests.document import authored, samples
from tests.output import paper
from tests.output.test_report_paper import needs_poppler, squeezed

LAYOUTS = ["plain", "gost", "gost_frame", "dstu"]
DETAILS = {
    "title": "Расчёт горки",
    "designation": "СТ.014",
    "organisation": "Отдел #x <b>",
    "author": "Автор",
    "checker": "Контролёр",
    "place": "Город",
}
LONG = {
    "title": "Широкомасштабное ЖЮЩ " * 14,
    "designation": "Ш" * 150,
    "organisation": "Wm " * 200,
    "author": "Ж" * 25,
}
SUM = " + ".join(map(str, range(1001, 1041)))
BODY = f'let a = {SUM} source "{"word " * 60}"\nrule "x": a > 1\n'
BODY += "relocation r { wagons = 71; idle_time = 4 h; distance = 3 km }"


def run(details=DETAILS, more="", **options):
    fields = "; ".join(f'{name} = "{text}"' for name, text in (details or {}).items())
    stated = "" if details is None else f"document {{ {fields}; year = 2026 }}"
    text = f'station "S" {{\n{stated}\n{BODY}\n{more}\n}}'
    return samples.engine().run(samples.engine().load("s.station", text=text), **options)


@pytest.fixture(scope="module", params=[".pdf", ".docx"])
def pdfs(request, tmp_path_factory):
    if not shutil.which("pdftotext") or (request.param == ".docx" and not shutil.which("soffice")):
        pytest.skip("poppler or LibreOffice is not on PATH")
    made = {name: render_report(run(), request.param, lang="ru", layout=name, style="audit") for name in LAYOUTS}
    made["long"] = render_report(run(LONG), request.param, lang="uk", layout="gost_frame")
    if request.param == ".docx":
        files = paper.converted(tmp_path_factory.mktemp("layouts"), {f"{name}.docx": it for name, it in made.items()})
        return dict(zip(made, files.values(), strict=True))
    return made


def near(*millimetres):
    return pytest.approx(list(millimetres), abs=0.3)


def test_the_frame_and_form_2_are_to_size(pdfs):
    title, first = (paper.Ink(pdfs["gost_frame"], page) for page in (1, 2))
    for sheet in (title, first):
        assert sheet.upright_rules(5, 292) == near(20, 205)
    assert title.level_rules(20, 205) == near(5, 292)
    assert first.level_rules(20, 85) == near(5, *range(252, 293, 5))
    assert first.level_rules(85, 155) == near(5, 252, 267, 292)
    assert first.level_rules(155, 205) == near(5, 252, 267, 272, 277, 292)
    assert first.upright_rules(252, 267) == near(20, 27, 37, 60, 75, 85, 205)
    assert first.upright_rules(267, 277) == near(20, 37, 60, 75, 85, 155, 170, 185, 205)
    assert first.upright_rules(277, 292) == near(20, 37, 60, 75, 85, 155, 205)


def test_form_2a_is_to_size(pdfs):
    later = paper.Ink(pdfs["gost_frame"], 3)
    assert later.level_rules(20, 85) == near(5, 277, 282, 287, 292)
    assert later.upright_rules(277, 292) == near(20, 27, 37, 60, 75, 85, 195, 205)


def test_the_title_blocks_are_filled_in(pdfs):
    _title, first, *later = pages = paper.pages(pdfs["gost_frame"])
    cells = {
        (20, 262, 85, 267): "Изм. Лист № докум. Подп. Дата",
        (20, 267, 37, 292): "Разраб. Пров. Н. контр. Утв.",
        (37, 267, 60, 277): "Автор Контролёр",
        (85, 252, 205, 267): "СТ.014",
        (85, 267, 155, 292): "Расчёт горки",
        (170, 272, 185, 277): "2",
        (185, 272, 205, 277): str(len(pages)),
        (155, 277, 205, 292): "Отдел #x <b>",
    }
    assert {box: paper.text_in(first, *box) for box in cells} == cells
    for number, page in enumerate(later, start=3):
        assert (paper.text_in(page, 85, 277, 195, 292), paper.text_in(page, 195, 284, 205, 292)) == (
            "СТ.014",
            str(number),
        )


def test_long_texts_stay_in_their_cells(pdfs):
    first = paper.pages(pdfs["long"])[1]
    assert paper.text_in(first, 20, 262, 85, 267) == "Зм. Арк. № докум. Підп. Дата"
    boxes = {"title": (85, 267, 155, 292), "designation": (85, 252, 205, 267), "author": (37, 267, 60, 272)}
    for name, box in boxes.items():
        assert squeezed(paper.text_in(first, *box)) == squeezed(LONG[name])
    cut = paper.text_in(first, 155, 277, 205, 292)
    assert cut.endswith("…") and cut.count("Wm") == sum(it.text.count("Wm") for it in first) > 50


@pytest.mark.parametrize(
    ("layout", "top", "right", "foot"),
    [("plain", 20, 195, 277), ("gost", 20, 195, 277), ("gost_frame", 15, 200, 268), ("dstu", 20, 200, 277)],
)
def test_the_text_keeps_to_the_margins(pdfs, layout, top, right, foot):
    title, *pages = paper.pages(pdfs[layout])
    order = ".*".join(map(re.escape, ["Отдел #x <b>", "Расчёт горки", "СТ.014", "Разработал", "Город 2026"]))
    assert re.fullmatch(order, " ".join(it.text for it in title)) and {"Автор", "Контролёр"} < {it.text for it in title}
    body = [it for page in pages[1:] for it in page if it.foot > top and it.top < 277]
    assert min(it.left for it in body) == pytest.approx(25, abs=0.3)
    assert max(it.right for it in body) == pytest.approx(right, abs=0.6)
    assert min(it.top for it in body) > top - 1.5 and max(it.foot for it in body) < foot + 1.5


def test_dstu(pdfs):
    pages = paper.pages(pdfs["dstu"])
    assert [paper.text_in(page, 190, 0, 200.3, 20) for page in pages] == ["", *map(str, range(2, len(pages) + 1))]
    heading = [it for it in pages[2] if it.top > 18 and it.foot < 36][:5]
    assert [it.text for it in heading] == ["1", "ВЫВОДЫ", "И", "ОСНОВНЫЕ", "РЕЗУЛЬТАТЫ"]
    assert (heading[0].left + heading[-1].right) / 2 == pytest.approx(112.5, abs=0.5)
    page = next(page for page in pages if any(it.text == "(2.1)" for it in page))
    (number,) = (it for it in page if it.text == "(2.1)")
    assert number.right == pytest.approx(200, abs=0.3)
    entries = [it.top for it in pages[1] if it.text in ("2.1", "2.2")]
    assert entries[1] - entries[0] == pytest.approx(14 * 1.15 * 1.5 * 25.4 / 72, abs=0.1)  # Times has 1.15 em a line.


@needs_poppler
def test_long_contents_keep_clear_of_form_2():
    results = run(more="\n".join(f"system s{at} {{ let x = 2 * {at} }}" for at in range(50)))
    _title, first, second, *_rest = paper.pages(render_report(results, ".pdf", layout="gost_frame"))
    assert 230 < max(it.foot for it in first if it.text.startswith("«s")) < 252
    assert any(it.text == "«s49»" for it in second) and paper.text_in(second, 20, 287, 37, 292) == "Rev. Sheet"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_word_file_passes_the_audit(layout, tmp_path):
    assert paper.audit(render_report(run(), ".docx", lang="uk", layout=layout), tmp_path) == []


def test_so_does_every_kind_of_part_but_not_a_file_with_no_theme(tmp_path):
    assert paper.audit(render_report(samples.every_origin(), ".docx"), tmp_path) == []
    data = word.write(authored.document())
    assert paper.audit(data, tmp_path) == []
    with zipfile.ZipFile(io.BytesIO(data)) as whole, zipfile.ZipFile(cut := io.BytesIO(), "w") as archive:
        for name in (it for it in whole.namelist() if "theme" not in it):
            archive.writestr(name, whole.read(name))
    assert paper.audit(cut.getvalue(), tmp_path)


def test_dstu_numbers_by_section_and_breaks_lines_for_its_type():
    def made(layout, kind):
        return [
            it for it in flattened(build_document(run(), layout=layout, style="audit").parts) if isinstance(it, kind)
        ]

    assert [it.caption.split()[1] for it in made("dstu", Grid)][:4] == ["1.1", "1.2", "2.1", "3.1"]
    assert [it.caption.split()[1] for it in made("gost", Grid)][:4] == ["1", "2", "3", "4"]
    assert [it.anchor for it in made("dstu", Grid)] == [it.anchor for it in made("gost", Grid)]
    assert len(made("dstu", Equation)[0].lines) > len(made("gost", Equation)[0].lines)


def test_who_chooses_the_layout():
    def chosen(results, **options):
        return [build_document(results, lang=lang, **options).page.name for lang in ("en", "ru", "uk")]

    assert chosen(run(None)) == ["plain", "gost", "gost"] and chosen(run()) == ["plain", "gost", "dstu"]
    scenario = "scenario framed { document.layout = gost_frame }"
    assert chosen(run(more=scenario, scenario="framed")) == ["gost_frame"] * 3
    assert chosen(run(set=["document.layout=dstu"])) == ["dstu"] * 3
    assert chosen(run(set=["document.layout=dstu"]), layout="gost") == ["gost"] * 3
    with pytest.raises(SpecError, match="Did you mean `gost`"):
        build_document(run(), layout="ghost")


def test_the_block_is_on_the_cover_and_not_in_the_calculation():
    results = run()
    assert not results.diagnostics and build_document(results).details.year == "2026"
    for suffix in (".md", ".html"):
        text = render_report(results, suffix, style="audit").decode().rpartition("Appendix A")[0]
        assert [text.count(it) for it in ("СТ.014", "Автор", "Город 2026", "<b>")] == [1, 1, 1, 0]
    assert [it.path for it in build_document(results).blocks] == ["", "r"]


def test_a_plugins_own_document_kind_is_not_taken_for_ours():
    @block("document", "Waybill")
    class Waybill(Block):
        pass

    class Plugin:
        @hookimpl
        def specengine_register(self, registry):
            registry.add(Waybill)

    engine = Engine([Plugin()], installed=False)
    document = build_document(engine.run(engine.load("s.station", text="station S { document {}; document b {} }")))
    assert document.details is None and [it.path for it in document.blocks] == ["", "document", "b"]
