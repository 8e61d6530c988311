"""What Word insists on and LibreOffice forgives: the order of elements, and parts that all add up."""

import io
import posixpath
import re
import zipfile
from xml.etree import ElementTree

import pytest

from specengine import render_report
from tests.document import samples

# The children that each element may have, in the order of ECMA-376, cut down to those that a report has use for.
# `?` is at most one; `m_` marks the maths namespace.
MATHS = "(m_r|m_f|m_d|m_sSub|m_sSup|m_rad|m_nary|m_acc)*"
CONTENT = {
    "body": "(p|tbl|bookmarkStart bookmarkEnd)* p sectPr",
    "p": "pPr (r|hyperlink|fldSimple|bookmarkStart bookmarkEnd|m_oMathPara)*",
    "pPr": "pStyle? keepNext? keepLines? pageBreakBefore? widowControl? tabs? spacing? ind? jc? outlineLvl?",
    "r": "rPr? (t|tab|br|drawing)",
    "rPr": "rStyle? rFonts? b? i? caps? noProof? color? sz? vertAlign? lang?",
    "tbl": "tblPr tblGrid tr+",
    "tblPr": "tblStyle? tblW? tblBorders? tblLayout? tblCellMar?",
    "tblBorders": "top left bottom right insideH insideV",
    "tr": "trPr? tc+",
    "tc": "tcPr p+",
    "tcPr": "tcW gridSpan? tcBorders? shd? vAlign?",
    "sectPr": "footerReference pgSz pgMar titlePg?",
    "styles": "docDefaults style+",
    "style": "name basedOn? qFormat? pPr? rPr? tblPr?",
    "settings": "updateFields compat m_mathPr",
    "inline": "extent docPr graphic",
    "pic": "nvPicPr blipFill spPr",
    "m_oMathPara": "m_oMath",
    "m_r": "m_rPr? rPr? m_t",
    "m_f": "m_num m_den",
    "m_d": "m_dPr m_e",
    "m_dPr": "m_begChr m_endChr",
    "m_sSub": "m_e m_sub",
    "m_sSup": "m_e m_sup",
    "m_rad": "m_radPr m_deg m_e",
    "m_nary": "m_naryPr m_sub m_sup m_e",
    "m_naryPr": "m_chr m_limLoc m_subHide m_supHide",
    "m_acc": "m_accPr m_e",
    **dict.fromkeys(["m_oMath", "m_e", "m_num", "m_den", "m_sub", "m_sup"], MATHS),
}


@pytest.fixture(scope="module", params=[(samples.every_origin, "en", True), (samples.showcase, "ru", False)])
def parts(request):
    sample, lang, full = request.param
    with zipfile.ZipFile(io.BytesIO(render_report(sample(), ".docx", lang=lang, full=full))) as archive:
        return {it: None if "media" in it else ElementTree.fromstring(archive.read(it)) for it in archive.namelist()}


def name(element):
    return "m_" * ("/math}" in element.tag) + element.tag.rpartition("}")[2]


def attribute(element, wanted):
    return next((value for key, value in element.attrib.items() if key.rpartition("}")[2] == wanted), None)


def values(root, tag, wanted):
    return [attribute(it, wanted) for it in root.findall(f".//{{*}}{tag}")]


def test_every_element_has_its_children_in_the_order_of_the_schema(parts):
    patterns = {tag: re.compile(re.sub(r"\w+", r"(?:\g<0>,)", it).replace(" ", "")) for tag, it in CONTENT.items()}
    for element in (it for root in parts.values() if root is not None for it in root.iter() if name(it) in patterns):
        children = "".join(f"{name(child)}," for child in element)
        assert patterns[name(element)].fullmatch(children), name(element)


def test_every_part_has_a_type_and_a_relationship(parts):
    types = parts["[Content_Types].xml"]
    named = {it[1:] for it in values(types, "Override", "PartName")}
    related = {
        posixpath.join(folder, target)
        for folder, file in (("", "_rels/.rels"), ("word", "word/_rels/document.xml.rels"))
        for target in values(parts[file], "Relationship", "Target")
    }
    assert related == {it for it in parts if not it.endswith((".rels", "].xml"))}
    assert named == {it for it in related if it.endswith(".xml")} and "png" in values(types, "Default", "Extension")
    body = parts["word/document.xml"]
    used = {*values(body, "blip", "embed"), *values(body, "footerReference", "id")}
    assert used <= set(values(parts["word/_rels/document.xml.rels"], "Relationship", "Id"))


def test_the_contents_and_the_links_lead_to_bookmarks_and_rows_fill_their_grids(parts):
    body = parts["word/document.xml"]
    bookmarks = values(body, "bookmarkStart", "name")
    for unique in (bookmarks, values(body, "bookmarkStart", "id"), values(body, "docPr", "id")):
        assert len(set(unique)) == len(unique)
    pages = [it.split()[1] for it in values(body, "fldSimple", "instr")]
    assert pages and {*pages, *values(body, "hyperlink", "anchor")} <= set(bookmarks)
    for table in body.findall(".//{*}tbl"):
        widths = {
            sum(int(next(iter(values(cell, "gridSpan", "val")), 1)) for cell in row.findall("{*}tc"))
            for row in table.findall("{*}tr")
        }
        assert widths == {len(table.findall(".//{*}gridCol"))}
