"""A report as a note: what it holds, what it leaves out, and the author's own parts."""

import io
import re
import zipfile
from fractions import Fraction
from functools import cache

import pytest

from specengine import SpecError, build_document, format_spec, record, render_report, run
from specengine.base import limits
from specengine.base.messages import Message
from specengine.document import parts
from specengine.document.parts import Amount, Code, Equation, Grid, Heading, Legend, Link, Paragraph, flattened
from specengine.maths.derivation import derivation
from specengine.maths.expression import Number
from specengine.maths.formula import Applied
from specengine.maths.layout import Call, Name, Numeral
from specengine.maths.numbers import show
from specengine.maths.origins import Constant, Literal, Same, Tabulated
from specengine.tools.translator.translation import translate
from tests.document import samples
from tests.document.authored import SVG, png
from tests.document.test_document import anchors, inside, markdown
from tests.output.paper import audit, pages
from tests.output.test_report_paper import needs_poppler

SPECS = samples.SHOWCASE.parents[1]
NUMBER = r"(?<![\w.,])\d+(?:\.\d+)?(?!\w)"


@cache
def example():
    return run(SPECS / "process-note" / "process-note.station").raise_for_errors()


@cache
def own_methods():
    return run(SPECS / "own-methods.station").raise_for_errors()


@cache
def note(sample, lang="en"):
    return build_document(sample(), lang=lang, style="note")


def body(document):
    """All but the sources and the digest."""
    found = list(flattened(document.parts))
    return found[: next(at for at, it in enumerate(found) if isinstance(it, Heading) and not it.number and at)]


def words(thing):
    if isinstance(thing, parts.Figure | parts.Illustration):
        labels = (bar.label for bar in getattr(getattr(thing, "chart", 0), "bars", ()))
        return " ".join([thing.caption, *(str(it) for it in labels if not isinstance(it, Message) or it.arguments)])
    if isinstance(thing, Grid):
        return " | ".join(
            [thing.caption, *map(words, (*thing.header, *(c for r in thing.rows for c in r.cells), thing.note))]
        )
    if isinstance(thing, Paragraph | Equation):
        return words(thing[0])
    if isinstance(thing, Call):
        return f" {thing.function} {words(thing.arguments)}"
    if isinstance(thing, str) or hasattr(thing, "text"):
        return getattr(thing, "text", thing)
    is_maths = hasattr(thing, "digits") or hasattr(thing, "subscript")
    return "" if is_maths or not isinstance(thing, list | tuple) else "".join(map(words, thing))


def small(tmp_path, statements, **options):
    (tmp_path / "s.svg").write_text(SVG, "utf-8")
    results = run(tmp_path / "s.station", text=f'station "S" {{\n{statements}\n}}')
    return build_document(results, **{"style": "note", **options})


def text_of(document):
    return markdown(document.results, style=document.style, lang=document.locale.language, only=document.only)


@needs_poppler
def test_the_showcase_takes_30_pages_at_most():
    assert len(pages(render_report(samples.showcase(), ".pdf", lang="ru", style="note"))) <= 30


@pytest.mark.parametrize("sample", [samples.showcase, example])
def test_every_number_put_into_a_formula_has_been_given_or_worked_out_above(sample):
    """Read from the printed text alone. A value that is worked out further on counts only where the note says so."""
    text = re.sub(r"\\(.)", r"\1", markdown(sample(), style="note")).partition("Main results")[0]
    text = re.sub(r"\n +(?=[-+=] )", " ", text)
    text = re.sub(r"\[\d+(?:, [^]]*)?\]|\(\d+\)|(?:[Tt]ables?|[Ff]igure|section|row) [\d.]+|^#.*", "", text, flags=re.M)
    in_formulas = {
        str(number.value.numerator if number.value.denominator == 1 else float(number.value))
        for value in derivation(*sample().values.values())
        if type(value.origin) is Applied
        for number in inside(value.origin.formula.tree, Number)
    }
    known, checked = {0.0, 4.0, *map(float, in_formulas)}, 0  # An empty sum, and the count in a mean of four.
    for line in text.split("\n"):
        for at, piece in enumerate(re.split(r"(?<== )([-\d(][-+·/^,()\d. ]*[-+·/][-+·/^,()\d. ]*)(?= = )", line)):
            for digits in re.findall(NUMBER, piece):
                if at % 2:
                    checked += 1
                    assert any(abs(float(digits) - it) <= 6e-4 * it for it in known), (digits, line)
                else:
                    known.add(float(digits))
    assert checked > 100


@pytest.mark.parametrize("sample", [samples.showcase, example, own_methods, samples.every_origin])
def test_all_that_headlines_rules_and_text_rest_on_is_an_input_or_is_worked_out_in_it(sample):
    results, document = sample(), note(sample)
    targets, text = anchors(document), markdown(results, style="note")
    printed = set(re.findall(r"\d+(?:\.\d+)?(?:e-?\d+)?", text))
    rules = (value for verdict in results.verdicts if verdict.kind == "rule" for value in verdict.values)
    roots = [*rules, *(it for block in results.blocks for it in (*block.headlines, *block.quoted.values()))]
    steps = 0
    for value in derivation(*roots, open_tables=False):
        if isinstance(value.magnitude, Fraction) and type(value.origin) not in (Same, Tabulated):
            shown = {value.digits.lstrip("-"), show(value.number * 100).lstrip("-")}
            is_converted = value.origin.role == "conversion" or any(value is it for it in converted(results))
            assert shown & printed or is_converted, value
        if value.origin.is_step and value.origin.role != "conversion":
            steps += 1
            source = document._builder._context.plan.source(value)
            assert type(source.origin) in (Literal, Constant) or document.anchor_of(value) in targets, value
    assert steps > 5


@cache
def converted(results):
    steps = derivation(*results.values.values())
    return [it.origin.inputs[0] for it in steps if it.origin.role == "conversion"]


@pytest.mark.parametrize("sample", [samples.showcase, example])
def test_a_value_from_further_on_says_where_it_is_worked_out(sample):
    document = note(sample)
    found = list(flattened(document.parts))
    position = {part.anchor: at for at, part in enumerate(found) if getattr(part, "anchor", "")}
    heading_at = [at for at, part in enumerate(found) if isinstance(part, Heading)]
    ahead = 0
    for at, part in enumerate(found):
        start = max((it for it in heading_at if it <= at), default=0)
        told = {link.anchor for link in inside(found[start : at + 1], Link)}
        used = {it.anchor for it in inside(part, Amount)}
        used |= {document.anchor_of(it.value) for it in inside(part, Numeral) if it.value is not None}
        for anchor in (it for it in used if it.startswith("s") and position.get(it, 0) > at):
            ahead += 1
            assert anchor in told, words(part)
    assert ahead >= 2


@pytest.mark.parametrize("lang", ["ru", "uk"])
@pytest.mark.parametrize("sample", [samples.showcase, example])
def test_the_body_has_no_code_words(sample, lang):
    """The only Latin words in it are the user's own labels, and the names that tell like blocks apart."""
    results, found = sample(), body(note(sample, lang))
    assert not list(inside(found, Code))
    labels = [
        str(it.magnitude) for it in derivation(*results.values.values(), *tables(results)) if type(it.magnitude) is str
    ]
    titles = [*(it.title for it in results.verdicts if isinstance(it.title, str)), *results.spec.scenarios]
    text = " ".join(map(words, found))
    for own in sorted({*labels, *titles} - {"hump", "receiving", "first"}, key=len, reverse=True):
        text = text.replace(own, " ") if len(own) > 1 else text
    assert set(re.findall(r"[A-Za-z_]{2,}", text)) <= {"specengine", "pickup", "min", "max"}
    assert not re.search(r"строка \d+(?![,\]\d])|рядок \d+(?![,\]\d])|\.csv|\.station", text.replace("\u00a0", " "))


def tables(results):
    return [table.as_value for block in results.blocks for table in block.tables]


@pytest.mark.parametrize("sample", [samples.showcase, example, own_methods, samples.every_origin])
def test_formulas_have_only_symbols_and_links_lead_somewhere(sample):
    document = note(sample, "ru")
    maths = [it.lines for it in inside(document.parts, Equation)]
    assert not [it for it in inside(maths, Name) if re.search("^[A-Za-z]|_", it.text)]
    assert {it.function for it in inside(maths, Call) if it.function.isascii()} <= {
        "abs",
        "cos",
        "ln",
        "erf",
        "exp",
        "min",
        "max",
    }
    assert {it.anchor for it in inside(document.parts, Amount | Link)} - {""} <= anchors(document).keys()


def test_a_formula_is_given_once_and_a_symbol_explained_once(tmp_path):
    block = "flat_sorting {} {{ wagons = {}; cuts = 4; per_cut = 0.8 min; per_wagon = 0.3 min }}"
    document = small(tmp_path, f"{block.format('a', 50)}\n{block.format('b', 60)}", lang="ru")
    assert [it.number for it in inside(document.parts, Equation)] == ["(1)"]
    assert len(list(inside(document.parts, Legend))) == 1
    assert re.search(r"По формуле \(1\) при .*60 ваг.*: время .* = 0,8 · 4 \+ 0,3 · 60 = 21,2 мин\.", text_of(document))


def test_an_audit_gives_a_kinds_formula_once_with_no_copies_and_names_functions_in_its_language():
    text = markdown(samples.showcase(), lang="ru")
    assert text.count("В = В_гр + В_о") == 1 and re.search(r"По формуле \(\d+\) при `В_гр` = 344 .*\(шаг \d+\)", text)
    assert "n′ = Σ(n)" not in text and "Поездов через парк `arrivals.trains`: `n′` = 24" in text
    assert not re.search(r"\b(min|max|round)\(", text.partition("## Приложение")[0])


def test_values_that_would_look_alike_get_subscripts():
    text = markdown(samples.showcase(), style="note")
    assert "(B_Alder + B_Birch + B_Cedar) / (u_Alder + u_Birch + u_Cedar)" in text


def test_a_value_taken_from_the_winning_row_says_which_that_is():
    assert "`T` = 228.26 min/day («b»)" in markdown(samples.showcase(), style="note")


def test_what_no_headline_needs_is_left_out_unless_a_text_quotes_it(tmp_path):
    block = "accumulation a { train_size = 50; flow = 200; parameter = 10 h }"
    assert "2.5 h" not in text_of(small(tmp_path, block))
    assert "500 / 200 = 2.5 h" in text_of(small(tmp_path, block + '\ntext """It waits {a.mean_wait}."""'))


def test_what_qualifies_the_results_is_declared_in_one_place(tmp_path):
    document = small(
        tmp_path,
        """accumulation a { train_size = 50; flow = 200; parameter = 10 h; saving_per_wagon = 4 h }
        relocation r { wagons = 50; idle_time = 1 h; distance = 2 km }
        rule "Too much": a.wagon_hours < 100 wagon*h/day""",
    )
    declared = text_of(document).partition("Assumptions and reservations")[2].partition("Sources cited")[0]
    for expected in ("Too much", "FAILS", "15.9", "default", "Stated values", "10 h", r"added by specengine: (2)"):
        assert expected in declared
    assert "FAIL" in document.cover.outcome.text


def test_a_check_that_was_not_made_says_in_words_what_it_lacks(tmp_path):
    text = text_of(small(tmp_path, "system odd { throat north_end { capacity = 112 } }", lang="ru"))
    assert "Принято: пропускная способность" in text and "нужно задать «коэффициент использования»" in text


def test_sources_are_cited_by_number_and_it_closes_with_the_records_digest():
    text = markdown(samples.showcase(), style="note", lang="ru")
    number = re.search(r"^(\d) Особенности технологии работы станций", text, re.M)[1]
    assert f"\\[{number}, ф. 6\\]" in text and "Статья о" not in text
    digest = record(samples.engine().run(samples.SHOWCASE), "ru")["digest"]
    assert text.partition("## Приложение")[0].endswith(f"`{digest}`\n\n")


def test_a_document_block_makes_a_note_the_default(tmp_path):
    assert small(tmp_path, "document { }\nlet a = 1 + 1", style=None).cover.kind == "Calculation note"
    assert small(tmp_path, "document { }\nlet a = 1 + 1", style="audit").cover.kind == "Calculation report"
    assert small(tmp_path, "let a = 1 + 1", style=None).cover.kind == "Calculation report"
    with pytest.raises(SpecError, match="no style `notes`"):
        small(tmp_path, "", style="notes")


CHAPTERS = '''
chapter "Introduction" { text """Before: {b}.""" }
chapter "First" {
  let a "Length" = 2 m
  figure "s.svg" "Plan"
  chapter "Deeper" { let b "Twice" = 2 * a }
  flat_sorting f "Titled" { text """Within.""" ; wagons = 50; cuts = 4; per_cut = 1 min; per_wagon = 1 min }
}
chapter "Second" { flat_sorting g { wagons = 9; cuts = 4; per_cut = 1 min; per_wagon = 1 min }; text """After.""" }
'''


@pytest.mark.parametrize(
    ("style", "titles"),
    [
        ("note", ["Introduction", "1 First", "1.1 Deeper", "1.2 Titled", "2 Second"]),
        ("audit", ["2.1 Introduction", "2.2 First", "2.2.1 Deeper", "2.2.2 Titled", "2.3 Second"]),
    ],
)
def test_both_styles_keep_the_order_of_the_file(tmp_path, style, titles):
    document = small(tmp_path, CHAPTERS, style=style)
    first, second, deeper, titled, last = (f"# {title}\n" for title in titles)
    text, at = text_of(document), 0
    before = "Before: 4 m (see below, section 1.1)." if style == "note" else "Before: 4 m."
    for piece in (
        first,
        before,
        second,
        "2 m",
        "Figure 1 — Plan",
        deeper,
        "= 4 m",
        titled,
        "Within.",
        last,
        "13 min",
        "After.",
    ):
        at = text.index(piece, at)


def test_no_heading_stands_over_nothing():
    found = build_document(samples.showcase(), style="note", only="Birch.wagon_hours").parts
    assert found[0].title == "1 Accumulation of a destination «Birch»"


def test_a_label_that_a_condition_picks_comes_after_what_it_depends_on(tmp_path):
    spec = 'let s "Sum" = 5 m + 7 m; let q "Size" = if(s > 1 m; "big"; "small")'
    assert re.search(r"= 12 m.*Size `q` = big, since `s` = 12 m", text_of(small(tmp_path, spec)), re.S)


def test_only_narrows_a_note(tmp_path):
    text = text_of(small(tmp_path, CHAPTERS, only="f"))
    assert "Within." in text and "54 min" in text
    assert not any(it in text for it in ("Second", "Before", "Twice", "Plan"))


def test_text_has_paragraphs_emphasis_and_lists(tmp_path):
    prose = '''let a = "*x*"
    text """
      One *two
      {a}* **three** ***four*** \\*five\\* {{a}}

      3. six
         - seven
      4. eight
    """'''
    found = small(tmp_path, prose).parts
    paragraph = next(at for at, it in enumerate(found) if words(it).startswith("One"))
    first, *lists = found[paragraph : paragraph + 4]
    assert words(first) == "One two *x* three four *five* {a}"
    assert [it for it in first.spans if not isinstance(it, str)] == [
        *map(parts.Emphasis, ("two", " ", "*x*")),
        parts.Strong("three"),
        parts.Emphasis("four", True),
    ]
    assert lists == [parts.NumberedItems([["six"]], 3), parts.Items([["seven"]]), parts.NumberedItems([["eight"]], 4)]


def test_no_other_markup_gets_through(tmp_path):
    lines = [
        "<script>alert(1)</script> &amp;",
        "# head [a](http://b) ![c](d.png) <http://e>",
        "> `f` #set $g$ @h",
        "```",
        "===",
    ]
    document = small(tmp_path, 'chapter "<b>*C*" { text """\n' + "\n\n".join(lines) + '\n""" }')
    assert [words(it) for it in document.parts[1:6]] == lines
    page = render_report(document.results, ".html", style="note").decode()
    assert "&lt;script&gt;alert(1)" in page and 'http://b"' not in page and "<img" not in page and "<b>*C" not in page
    word = zipfile.ZipFile(io.BytesIO(render_report(document.results, ".docx", style="note")))
    assert "&lt;script&gt;alert(1)" in word.read("word/document.xml").decode()


def test_a_figure_has_a_digest_and_a_limit_and_is_never_overwritten(tmp_path, monkeypatch):
    (tmp_path / "p.png").write_bytes(png(4, 4))
    spec = 'station "S" {\n  figure "p.png" "P"\n}'
    results = run(tmp_path / "s.station", text=spec)
    assert "p.png" in record(results)["files"]
    with pytest.raises(SpecError, match="own input files"):
        results.spec.files.refuse_to_overwrite(tmp_path / "p.png")
    monkeypatch.setattr(limits, "PICTURE_BYTES", 20)
    (error,) = run(tmp_path / "s.station", text=spec).errors
    assert (error.code, error.place.line) == ("limit", 2) and "resolution" in str(error.hint)


def test_a_translation_changes_the_paths_in_a_text_and_nothing_else(tmp_path):
    english = """station S {
  document { title = "T"; layout = dstu }
  chapter "chapter" {
    train t { destinations = [A]; text '''{cuts}''' }
    text '''let text t.cuts {{t.cuts}} {t.cuts}
      5 min { t.size }'''
    figure "s.svg" "figure"
  }
}""".replace("'''", '"""')
    (tmp_path / "s.svg").write_text(SVG, "utf-8")
    ukrainian = translate(samples.engine(), tmp_path / "s.station", english, "uk")
    for piece in ('назва = "T"; оформлення = дсту', 'розділ "chapter"', '"""{відчепів}"""', 'рисунок "s.svg" "figure"'):
        assert piece in ukrainian
    assert 'текст """let text t.cuts {{t.cuts}} {t.відчепів}\n      5 min { t.вагонів }"""' in ukrainian
    assert translate(samples.engine(), tmp_path / "s.station", ukrainian, "en") == english


def test_fmt_indents_a_text_and_changes_nothing_in_it():
    before = (
        'station S {\nchapter "C"{\ntext   """\n\tOne  {a} ;x=1\n\n\t- two\n\t  three"""\n figure  "a.png"   "B"\n}}\n'
    )
    prose = '    text """\n      One  {a} ;x=1\n\n      - two\n        three\n    """\n'
    after = f'station S {{\n  chapter "C" {{\n{prose}    figure "a.png" "B"\n  }}\n}}\n'
    assert format_spec(before) == after == format_spec(after)


def test_a_value_keeps_its_symbol_or_is_tied_to_it():
    text = text_of(note(example, "ru"))
    assert "R = 1 - К_гор = " in text and "`m` = `m_с` = 60 ваг" in text and "`В_Г` = `В`" not in text


def test_an_expression_of_one_operation_has_no_number(tmp_path):
    document = small(tmp_path, 'let a "A" symbol "a" = 3; let b "B" symbol "b" = 2 * a; let c "C" = (a + b) * 2')
    assert [it.number for it in inside(document.parts, Equation)] == ["(1)"]
    assert "`b` = 2 · `a` = 2 · 3 = 6." in text_of(document)


def test_rounding_has_brackets_that_are_explained(tmp_path):
    document = small(tmp_path, 'let a = 7; let b "B" = ceil(a / 2) + floor(max(a, 1) / 3)', lang="ru")
    assert "⌈7 / 2⌉ + ⌊max(7; 1) / 3⌋ = 6" in text_of(document) and "в меньшую сторону" in text_of(document)
    assert "⌈" in render_report(document.results, ".html", style="note").decode()


def test_running_text_cannot_break_at_a_sign():
    paragraphs = [words(it) for it in body(note(example, "ru")) if isinstance(it, Paragraph)]
    assert sum("\u00a0·\u00a0" in it for it in paragraphs) > 20
    assert not [it for it in paragraphs if re.search(" [=+−·/≤≥]|[=+−·/≤≥] ", it)]


def test_only_what_applies_is_declared_and_a_source_is_listed_once():
    text = text_of(note(example))
    assert text.count("Formulas of common coursework") == 1 and "Coursework" not in text
    assert "retarders" not in text and "serves several" not in text
    assert "Where «log of arriving groups» serves" in markdown(
        samples.showcase(), style="note"
    )  # A park is `arrivals`.
    assert "retarders" in markdown(example(), style="audit")


def test_a_timetable_is_in_an_appendix_and_a_simulation_lists_every_input():
    before, _heading, appendix = text_of(note(example)).partition("## Appendix A")
    assert "see table A.2" in before and "2096" not in before
    assert re.search(r"Table A.2 — Make-up.*\| 48 \| 2096 \| 15 \| 31 \| 14 \|", appendix, re.S)
    for row in ("Finishing a train | `t_f` = `T_f` | 7.6 min", "Transfer to a departure track", "| 18:00 |"):
        assert row in before
    assert "receiving\\_tracks" not in before


def test_the_examples_timetable_is_that_of_its_station():
    results = example()
    assert results["сутки.прибыло"].number == results["вагонопоток"].number
    for row, name in enumerate("БВГ", start=1):
        assert results[f"сутки.по_назначениям[{row}].вагонопоток"].number == results[f"{name}.вагонопоток"].number
    assert results["сутки.загрузка_горки"].number == 48 * results["цикл.интервал"].number / 1440


def test_a_search_that_proved_nothing_is_declared():
    declared = text_of(note(samples.every_origin)).partition("Assumptions and reservations")[2]
    assert re.search(r"A search \(section \d+\)\. \*\*Feasible: the best found, not proved", declared)


def test_the_command_takes_a_style(cli, tmp_path):
    spec, report = tmp_path / "s.station", tmp_path / "s.md"
    spec.write_text("station S { let a = 1 + 1 }", "utf-8")
    assert cli("report", spec, "-o", report, "--style", "note").exit_code == 0
    assert report.read_text("utf-8").startswith("# Calculation note")


def test_the_example_is_a_valid_word_file(tmp_path):
    assert audit(render_report(example(), ".docx", lang="ru"), tmp_path) == []
