import random
from pathlib import Path

import openpyxl
import pytest
import pytest_asyncio
from lsprotocol.types import DiagnosticSeverity, InsertTextFormat

from specengine import format_spec
from tests.tools.client import CURSOR, started

pytestmark = pytest.mark.asyncio(loop_scope="module")

HERE = Path(__file__).parent
LEGS = "leg;time, h;deviation, h\n🚂 погрузка;10;3\nline;48;4\n"
YARD = """station "Южная 🚂" {
  let срок = 3 days
  system нечёт {
    delivery "ПП-2" { deadline = срок; legs = table "legs.csv" }
  }
  train 2101 { destinations = [Київ, Львів, нечёт] }
  @
}
"""


def yard(statements):
    return YARD.replace("@", statements)


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def server():
    async with started("--plugin", HERE.parents[1] / "examples/on_time", "--plugin", HERE / "slow_plugin.py") as editor:
        yield editor


@pytest_asyncio.fixture(loop_scope="module")
async def editor(server):
    yield server
    for uri in list(server.texts):
        server.close(uri)


@pytest.fixture
def spec(tmp_path):
    folder = tmp_path / "станція 1"
    folder.mkdir()
    (folder / "legs.csv").write_text(LEGS, "utf-8")
    return folder / "yard.station"


def codes(found):
    return [diagnostic.code for diagnostic in found]


@pytest.mark.parametrize(("start", "line_end"), [("", "\n"), ("\ufeff", "\r\n")])
async def test_an_error_is_marked_exactly_and_goes_when_mended(editor, spec, start, line_end):
    text = start + 'station "🚂" { let "𝛼" = сорк # \u2028\x0c\n let "🚂🚂 ґ" = 1; let срок = 2 * нет_такого }'
    text = text.replace("\n", line_end)
    first, second = await editor.check(spec, text)
    assert [editor.marked(spec, it.range) for it in (first, second)] == ["сорк", "нет_такого"]
    assert (first.severity, first.code) == (DiagnosticSeverity.Error, "unknown-name")
    assert first.message == "Unknown name `сорк`\nDid you mean `срок`?"
    assert await editor.check(spec, text.replace("сорк", "срок").replace("нет_такого", "3")) == []


async def test_a_failing_rule_is_a_warning_with_both_sides(editor, spec):
    (found,) = await editor.check(spec, yard('rule "Быстро": нечёт."ПП-2".mean_time < 50 h'))
    assert (found.severity, editor.marked(spec, found.range)) == (DiagnosticSeverity.Warning, '"Быстро"')
    assert "58 h < 50 h" in found.message


async def test_a_scenario_is_checked_in_a_pause_and_its_error_does_not_blink(editor, spec):
    text = yard('scenario "Зима" { нечёт."ПП-2".deadline = 5 km }')
    editor.type(spec, text)
    (found,) = await editor.problems(spec, until=bool)
    assert (editor.marked(spec, found.range), "«Зима»" in found.message) == ("5 km", True)
    assert await editor.check(spec, text + "\n") == [found]


async def test_a_table_that_only_a_scenario_reads_is_watched(editor, spec):
    editor.type(spec, yard('scenario s { нечёт."ПП-2".legs = table "winter.csv" }'))
    assert codes(await editor.problems(spec, until=bool)) == ["missing-file"]
    spec.with_name("winter.csv").write_text(LEGS, "utf-8")
    await editor.problems(spec, until=lambda found: not found)


async def test_searches_do_not_run(editor, spec):
    text = yard("counter { axles = 4 axle }; let n = counter.cou‸nted")  # This search would never end.
    assert await editor.check(spec, text) == []
    assert "needs a search" in (await editor.hover(spec, text)).contents.value


async def test_an_unsaved_include_counts_until_it_is_closed(editor, spec):
    part = spec.with_name("part.station")
    part.write_text("let n = 1", "utf-8")
    assert await editor.check(spec, yard('include "part.station"; let twice = 2 * n')) == []
    assert await editor.check(part, "let other = срок") == []
    assert codes(await editor.problems(spec, until=bool)) == ["unknown-name"]
    editor.close(part)
    await editor.problems(spec, until=lambda found: not found)


async def test_an_included_file_on_its_own_is_checked_in_its_place(editor, spec):
    part = spec.parent / "parts" / "fields.station"
    part.parent.mkdir()
    spec.write_text(yard('delivery d { include "parts/fields.station" }'), "utf-8")
    text = 'legs = table "../legs.csv"\ndeadline = срок'
    assert await editor.check(part, text) == []
    (found,) = await editor.check(part, text + "\nrequired = 5 km")
    assert editor.marked(part, found.range) == "5 km"
    assert set(await editor.complete(part, text + "\n‸")) >= {"required", "let"}
    assert (await editor.definition(part, text + CURSOR)).uri == spec.as_uri()


async def test_a_file_that_nobody_includes_is_checked_all_the_same(editor, spec):
    assert codes(await editor.check(spec, "let a = 1 m + 1 s")) == ["wrong-dimension", "no-station"]
    assert "station" in await editor.complete(spec, "sta‸")
    assert await editor.check(spec, "station s { let a = 1 m }") == []


async def test_late_diagnostics_of_an_earlier_text_are_told_apart_by_their_version(editor, spec):
    assert codes(await editor.check(spec, "station s { let a = b }")) == ["unknown-name"]
    late = editor.published[spec.as_uri()][0]
    editor.type(spec, "station s { let a = 1 }")
    editor.receive(late)  # As if it had still been in the pipe.
    assert await editor.problems(spec) == []


async def test_diagnostics_name_the_version_of_their_own_file_while_it_is_open(editor, spec):
    def version(file):
        return editor.published[file.as_uri()][-1].version

    part = spec.with_name("part.station")
    part.write_text("let n = b", "utf-8")
    assert codes(await editor.check(spec, yard('include "part.station"'))) == ["unknown-name"]
    on_disk = await editor.problems(part)
    assert (codes(on_disk), version(part)) == (["unknown-name"], None)

    assert await editor.check(part, "let n = b") == on_disk
    await editor.problems(spec, until=lambda found: not found)  # An open file's error is not repeated in the spec.
    assert version(spec) == editor.versions[spec.as_uri()] < editor.versions[part.as_uri()] == version(part)

    editor.close(part)
    assert (await editor.problems(part), version(part)) == (on_disk, None)


async def test_a_text_that_was_never_saved(editor):
    assert codes(await editor.check("untitled:Untitled-1", "station s { let a = b }")) == ["unknown-name"]


async def test_an_error_in_a_table_shows_in_both_files_until_the_table_is_saved(editor, spec):
    table = spec.with_name("legs.csv")
    table.write_text(LEGS.replace("10", "десять"), "utf-8")
    (echo,) = await editor.check(spec, yard(""))
    (found,) = await editor.problems(table)
    assert (editor.marked(spec, echo.range), editor.marked(table, found.range)) == ('"legs.csv"', "десять")
    assert echo.message.startswith("legs.csv:2: ")
    assert echo.related_information[0].location.uri == table.as_uri()
    table.write_text(LEGS, "utf-8")
    for file in (spec, table):
        await editor.problems(file, until=lambda found: not found)


async def test_an_error_in_a_workbook_names_its_cell_on_the_line_that_leads_to_it(editor, spec):
    book = openpyxl.Workbook()
    for row in (["leg", "time, h", "deviation, h"], ["a", "many", 1]):
        book.active.append(row)
    book.save(spec.with_name("legs.xlsx"))
    spec.with_name("part.station").write_text('delivery { deadline = 1 h; legs = table "legs.xlsx" }', "utf-8")
    (found,) = await editor.check(spec, yard('include "part.station"'))
    assert (editor.marked(spec, found.range), found.message[:20]) == ('"part.station"', "legs.xlsx:Sheet!B2: ")


@pytest.mark.parametrize(
    ("typed", "offered", "not_offered"),
    [
        ("‸", "hump delivery counter rule", "station deadline"),
        ("deli‸ {\n deadline = 1 h }", "delivery", ""),
        ("delivery {\n ‸", "deadline legs probability", "hump"),
        ("delivery\n{ dead‸; legs = x }", "deadline", "legs"),
        ('let a = max(1,\n delivery { # }\n let b = "}"; ‸ }', "deadline", "hump"),
        ("park { role = ‸", "receiving departure transit", "срок"),
        ("delivery { deadline = 1,5 ‸", "h min days ч год", "km %"),
        ("delivery { required = 90 ‸ }", "%", "h"),
        ("hump_cycle { push_speed = 8 км/‸ }", "km/h км/ч км/год m/s", "km km/year"),
        ("corner_flow { hump_rate = 70 ‸ }", "rub/wagon грн/ваг", "money/wagon"),
        ("let a = [1, 2] ‸", "axle km", "срок"),
        ("let a = max(1, с‸", "срок нечёт sqrt", "km a"),
        ("let a = нечёт.‸", '"ПП-2"', "срок"),
        ('let a = нечёт."ПП-2".pro‸', "probability deadline legs", "срок"),
        ('let a = sum(нечёт."ПП-2".legs.‸)', "time deviation", "deadline"),
        ('let a = нечёт."ПП-2".legs[2].‸', "time", "deadline"),
        ("let a = 2101.‸", "size", "km"),
        ("let a = поздно.‸\n system поздно { let b = 1 }", "b", ""),
        ("hump {\n trains = поздно.‸\n system поздно { let b = 1 }", "b", ""),
        ("hump_order { trains = [‸", "2101", "срок нечёт"),
        ('rule "r":\n нечёт."ПП-2".mean_time < 3 ‸', "h", "km"),
        ("expect ‸", "срок нечёт", "hump"),
        ("scenario s { ‸", "срок нечёт", "hump let"),
        ('scenario s { нечёт."ПП-2".deadline = 3 ‸ }', "h", "km"),
        ("delivery { legs = ‸", "table", ""),
        ('delivery { legs = table "‸" }', "legs.csv", ""),
        ("delivery { legs = table {\n | leg | ‸", "time deviation", "leg"),
        ("delivery { legs = table {\nleg\t‸", "time deviation", "leg"),
        ("delivery { legs = table {\nleg\ttime\n\t1\na\t=2 * ‸\n } }", "срок", "h"),
        ("delivery { legs = table {\nleg\ttime\na (b\t1\n}\n dea‸ }", "deadline", "leg"),
        ("delivery { legs = table {\n | leg | time, ‸ |\n } }", "h min", "km"),
        ("delivery { legs = table {\n | leg | time |\n | a | =2 * ‸ |\n } }", "срок", "h"),
    ],
)
async def test_completion_in_half_typed_text(editor, spec, typed, offered, not_offered):
    labels = set(await editor.complete(spec, yard(typed)))
    assert labels >= set(offered.split())
    assert not labels & set(not_offered.split())
    assert not any("__" in label for label in labels)


@pytest.mark.parametrize("typed", ["# нечёт.‸", "let a = 21‸", "let a = 2.‸", 'rule "нечёт.‸', "park ‸", "let ‸"])
async def test_nothing_is_offered_where_the_author_has_a_free_hand(editor, spec, typed):
    assert await editor.complete(spec, yard(typed)) == {}


@pytest.mark.parametrize(
    ("typed", "label", "completed"),
    [
        ('let "🚂" = ср‸', "срок", 'let "🚂" = срок'),
        ('let a = нечёт."П‸"', '"ПП-2"', 'let a = нечёт."ПП-2"'),
        ("hump_cycle { push_speed = 8 км/‸ }", "км/ч", "hump_cycle { push_speed = 8 км/ч }"),
        ("delivery { dea‸ }", "deadline", "delivery { deadline =  }"),
        ("delivery { dea‸ = 1 h }", "deadline", "delivery { deadline = 1 h }"),
    ],
)
async def test_a_completion_replaces_what_is_typed(editor, spec, typed, label, completed):
    items = await editor.complete(spec, yard(typed))
    assert editor.applied(spec, items[label].text_edit) == yard(completed)


async def test_a_network_share_is_not_listed(editor, spec):
    """On Linux, `//tmp` is `/tmp`, so this folder can stand in for a share."""
    folder = spec.parent.as_posix()
    (spec.parent / "other.station").touch()
    assert "other.station" in await editor.complete(spec, yard(f'include "{folder}/‸"'))
    assert not await editor.complete(spec, yard(f'include "/{folder}/‸"'))


@pytest.mark.parametrize(
    ("typed", "word", "shown"),
    [
        ('let "🚂" = нечёт."ПП-2".devi‸ation', "deviation", ['нечёт."ПП-2".deviation = 5 h', "3", "4", "sum of var"]),
        ('let a = нечёт."ПП‸-2".deviation', '"ПП-2"', ["Delivery", "58 h"]),
        ('let a = sum(нечёт."ПП-2".legs.ti‸me)', "time", ["[10, 48] h"]),
        ('let a = нечёт."ПП-2".legs[‸2].time', "[2]", ["48 h", "line"]),
        ("let ‸a = 2 * срок", "a", ["a = 6 days", "2 · 3"]),
        ("system s { let срок = 1 h; let a = сро‸к }", "срок", ["s.срок = 1 h"]),
        ("system s { let срок = 2 * сро‸к }", "срок", ["срок = 3 days"]),
        ("delivery { legs = table {\n| leg | time | deviation |\n| 🚂 | =ср‸ок | 1 h |\n} }", "срок", ["3 days"]),
        ("delivery { legs = table {\nleg\ttime\tdeviation\n🚂\t=ср‸ок\t1 h\n} }", "срок", ["3 days"]),
        ("hump_order { trains = [21‸01] }", "2101", ["Train", "3 wagons"]),
        ("scenario s { ср‸ок = 1 h }", "срок", ["Without the scenario", "3 days"]),
        ("let a = 1 / 0; let b = ‸a", "a", ["has an error"]),
        ("hump {}; let a = hump.capa‸city", "capacity", ["No value", "needs"]),
        ('let "```" = 1; let b‸ = 2 * нечёт."ПП-2".required source "```"', "b", ["````text", "1.8"]),
    ],
)
async def test_hover_gives_the_value_and_its_last_step(editor, spec, typed, word, shown):
    hover = await editor.hover(spec, yard(typed))
    assert editor.marked(spec, hover.range) == word
    assert [part for part in shown if part not in hover.contents.value] == []


@pytest.mark.parametrize(
    "typed", ["train t { destinations = [неч‸ёт] }", "# ср‸ок", "let a = нет‸у", 'let a = "ср‸ок"']
)
async def test_a_word_that_refers_to_nothing_has_no_value(editor, spec, typed):
    assert await editor.hover(spec, yard(typed)) is None
    assert await editor.definition(spec, yard(typed)) is None


@pytest.mark.parametrize(
    ("typed", "file", "line", "word"),
    [
        ("let a = ср‸ок", "yard.station", 1, "срок"),
        ('let a = нечёт."ПП-2".dead‸line', "yard.station", 3, "deadline"),
        ('let a = нечёт."ПП-2".proba‸bility', "yard.station", 3, '"ПП-2"'),
        ('let a = нечёт."ПП-2".legs[1].ti‸me', "legs.csv", 1, "10"),
        ('include "part.station"; let a = ін‸ше', "part.station", 1, "інше"),
        ('include "pa‸rt.station"', "part.station", 0, ""),
        ('let t = table "le‸gs.csv"; delivery { legs = t }', "legs.csv", 0, ""),
        ('delivery from "many.csv"; let a = др‸угий.deadline', "many.csv", 2, "другий"),
    ],
)
async def test_go_to_definition(editor, spec, typed, file, line, word):
    spec.with_name("part.station").write_text('\nlet "🚂" = 1; let інше = 2', "utf-8")
    spec.with_name("many.csv").write_text("name;deadline, h\nперший;1\nдругий;2\n", "utf-8")
    found, target = await editor.definition(spec, yard(typed)), spec.with_name(file)
    assert (found.uri, found.range.start.line, editor.marked(target, found.range)) == (target.as_uri(), line, word)


async def test_formatting(editor, spec):
    untidy = 'station "Ю"{\r\nlet   a=1 # 🚂\r\n     } # 🚂'
    (edit,) = await editor.format(spec, untidy)
    assert editor.applied(spec, edit) == format_spec(untidy) != untidy
    assert not await editor.format(spec, format_spec(untidy))
    assert not await editor.format(spec, untidy.replace("=", "= ="))


async def test_any_request_in_any_mangled_text_gets_an_answer(editor, spec):
    chance = random.Random(7)
    whole = yard("scenario s { срок = [1, 2] h }\n delivery { legs = table {\n| leg | time |\n| a | =срок |\n} }")
    for _ in range(60):
        at = chance.randrange(len(whole))
        typed = "".join(chance.choices('{}[]()."|=#\n 1я🚂', k=chance.randrange(3)))
        text = whole[:at] + typed + CURSOR + whole[at + chance.choice([0, 0, 5, 1000]) :]
        assert "internal" not in codes(await editor.check(spec, text)), text
        for request in (editor.complete, editor.hover, editor.definition):
            await request(spec, text)  # Raises if the server answers with an error.


async def test_another_language_and_a_client_that_counts_bytes(spec):
    async with started("--lang", "uk", "--stdio", encoding="utf-8", client_name="emacs") as editor:
        (found,) = await editor.check(spec, 'station "🚂 Південна" { let а = немає }')
        assert (editor.marked(spec, found.range), found.message[:7]) == ("немає", "Невідом")
        hover = await editor.hover(spec, 'station "🚂 Південна" { let шл‸ях = 1.5 km }')
        assert "шлях = 1,5 км" in hover.contents.value


METHOD = """method trip "A trip" {
  input l "Length" symbol "l_r" in m
  input legs columns { input a in min; input n } = table "own.csv"
  let legs.t "Time of a leg" = a * n
  result time = sum(legs.t) + l / (6 km/h)
  %
}
station S {
  let outer = table {
    | w, m | k |
    | 5    | 2 |
  }
  let outer.x "Wide" in m = w * k
  trip first { l = 100 m }
  @
}
"""


def with_a_method(spec, inside="", outside=""):
    spec.with_name("own.csv").write_text("a, min;n\n2;3\n", "utf-8")
    return METHOD.replace("%", inside).replace("@", outside)


@pytest.mark.parametrize(
    ("inside", "outside", "offered", "left_out"),
    [
        ("‸", "", "input result rule", "hump expect outer"),
        ("let y = ‸", "", "l legs time sqrt", "outer first a"),
        ("let y = sum(legs.‸", "", "a n t", "l"),
        ("let legs.y = 2 * ‸", "", "a t l", "outer"),
        ('input v "Speed" ‸', "", "symbol in where columns", "l"),
        ("input v in km/h ‸", "", "where", "in symbol columns"),
        ("input v in ‸", "", "km/h min time", "l"),
        ("input v in m where ‸", "", "v l", "outer"),
        ("input u columns { input p; ‸ }", "", "input", "let"),
        ("input u columns { input p; input q = ‸ }", "", "p l", "a"),
        ("", "‸", "trip method let", "input"),
        ("", "trip second { ‸ }", "l legs", "method"),
        ("", "trip second { l = 5 ‸ }", "m km", "min"),
        ("", 'trip second { legs = table "own.csv" ‸ }', "with sheet", "l"),
        ("", 'trip second { legs = table "own.csv" with { ‸ } }', "a n", "l t let"),
        ("", "let y in k‸ = 5 m", "km", "time outer"),
        ("", 'let y "Label" ‸', "symbol in", "where"),
        ("", "let y = sum(outer.‸", "w k x", "l"),
        ("", "let outer.y = ‸", "w x first", "l"),
    ],
)
async def test_completion_in_definitions_and_methods(editor, spec, inside, outside, offered, left_out):
    found = set(await editor.complete(spec, with_a_method(spec, inside, outside)))
    assert (set(offered.split()) - found, set(left_out.split()) & found) == (set(), set())


async def test_a_definition_is_offered_as_a_snippet(editor, spec):
    item = (await editor.complete(spec, with_a_method(spec, "‸")))["input …"]
    assert item.insert_text_format == InsertTextFormat.Snippet and item.text_edit.new_text.startswith("input ${1:")


@pytest.mark.parametrize(
    ("marked", "shown", "line"),
    [
        ("+ ‸l /", "Length l_r m", 1),
        ("sum(legs.‸t)", "leg min n", 3),
        ("= ‸a * n", "legs.a min", 2),
        ("= ‸w * k", "outer[1].w 5", 10),
        ("let outer.‸x", "Wide 10", 12),
        ("tr‸ip first", "first trip", 0),
        ("{ ‸l = 100", "Length 100", 1),
    ],
)
async def test_hover_and_definition_in_methods_and_columns(editor, spec, marked, shown, line):
    text = with_a_method(spec).replace(marked.replace(CURSOR, ""), marked)
    tooltip = (await editor.hover(spec, text)).contents.value
    assert [word for word in shown.split() if word not in tooltip] == []
    assert (await editor.definition(spec, text)).range.start.line == line


async def test_a_default_table_leads_to_its_file(editor, spec):
    assert (await editor.definition(spec, with_a_method(spec).replace("own.", "own‸."))).uri.endswith("/own.csv")


async def test_the_outline(editor, spec):
    editor.type(spec, with_a_method(spec, "let broken ="))
    symbols = await editor.outline(spec)
    names = {symbol.name: [child.name for child in symbol.children] for symbol in symbols}
    assert names == {"trip": ["l", "legs", "legs.t", "time"], "S": ["outer", "outer.x", "first"]}


@pytest.mark.parametrize(
    ("marked", "offered", "left_out"),
    [
        ('раздел "Р" { ‸ }', "раздел текст рисунок парк пусть", "дано"),
        ('раздел "Р" { текст """\nИтак; {{ {за‸ и\n""" }', "запас горка", "пусть сумма"),
        ('текст """Всего {поезд.от‸}."""', "отцепов", "запас"),
        ('текст """Всего {запас} и за‸"""', "", "запас пусть"),
        ('текст """ { ( """; пусть x = за‸', "запас сумма", "пусть"),
        ('рисунок "‸', "plan.png", "legs.csv"),
    ],
)
async def test_completion_in_chapters_text_and_figures(editor, spec, marked, offered, left_out):
    spec.with_name("plan.png").touch()
    found = set(await editor.complete(spec, RUSSIAN.replace("@", marked)))
    assert (set(offered.split()) - found, set(left_out.split()) & found) == (set(), set())


async def test_a_live_value_has_its_hover_and_a_chapter_its_outline(editor, spec):
    text = 'station S { chapter "C" {\nlet x = 2 m\nfigure "a.png" "Plan"\ntext """It is\n{‸x}.""" } }'
    assert "x = 2 m" in (await editor.hover(spec, text)).contents.value
    ((chapter,),) = (symbol.children for symbol in await editor.outline(spec))
    assert (chapter.name, [child.name for child in chapter.children]) == ("C", ["x", "Plan"])


async def test_a_library_of_methods_is_checked_alone_and_where_it_is_included(editor, spec):
    library, text = spec.with_name("library.station"), "method wrong { input l in m; result t in min = l }"
    assert codes(await editor.check(library, text)) == ["wrong-dimension"]
    editor.close(library)
    library.write_text(text, "utf-8")
    (echo,) = await editor.check(spec, 'include "library.station"\nstation S {}')
    assert editor.marked(spec, echo.range) == '"library.station"'


RUSSIAN = """метод рейс { дано l "Длина" в м; результат t в мин = l / (6 км/ч) }
станция "Юг" {
  пусть запас = 2
  поезд { назначения = [А, А, Б] }
  горка { поездов = 40 }
  пусть n = поезд.отцепов + запас
  @
}
"""


@pytest.mark.parametrize(
    ("marked", "offered", "left_out"),
    [
        ("‸", "пусть правило парк рейс метод", "let park станция"),
        ("pa‸", "park let", "парк"),
        ("парк п { путей = 2; ‸ }", "назначение_парка занятие_путей", "путей role"),
        ("парк п { назначение_парка = ‸ }", "приём транзит", "receiving сумма"),
        ("парк п { на_горку = ‸ }", "горка", "поезд hump"),
        ("парк п { техобслуживание = 2 ‸ }", "ч/сут мин/сут", "год/доб"),
        ("парк п { занятие_путей = таблица {\n| операция | в‸\n} }", "в_сутки продолжительность", "операция"),
        ('поезд п { вагоны = таблица "a.csv" ‸ }', "лист заголовки", "with"),
        ('поезд п { вагоны = таблица "a.csv" заголовки { ‸ } }', "назначение количество", "вагоны"),
        ("пусть x = горка.‸", "резерв перерабатывающая_способность", "reserve"),
        ("пусть x = запас > 1 и ‸", "запас поезд сумма если ln", "sum train"),
        ('пусть x "Икс" ‸', "обозначение в", "где in"),
        ("сценарий С { горка.‸ }", "поездов", "trains"),
        ("метод м { дано x в ‸ }", "момент текст м", "time"),
        ("метод м { дано x; ‸ }", "дано результат", "ожидается"),
    ],
)
async def test_completion_in_a_russian_file(editor, spec, marked, offered, left_out):
    found = set(await editor.complete(spec, RUSSIAN.replace("@", marked)))
    assert (set(offered.split()) - found, set(left_out.split()) & found) == (set(), set())


async def test_a_ukrainian_file_gets_its_own_snippets(editor, spec):
    item = (await editor.complete(spec, "language uk\n‸"))["нехай …"]
    assert item.text_edit.new_text == 'нехай ${1:name} "${2:Label}" в ${3:unit} = $0'


@pytest.mark.parametrize(
    ("marked", "shown", "line"),
    [
        ("поезд.от‸цепов", "поезд.отцепов = 2", 3),
        ("= по‸езд.", "поезд: Поезд", 3),
        ("+ за‸пас", "запас = 2", 2),
        ("{ поез‸дов", "горка.поездов = 40", 4),
        ("= ‸l /", "l: Длина", 0),
    ],
)
async def test_hover_and_definition_in_a_russian_file(editor, spec, marked, shown, line):
    text = RUSSIAN.replace("@", "").replace(marked.replace(CURSOR, ""), marked)
    assert shown in (await editor.hover(spec, text)).contents.value
    assert (await editor.definition(spec, text)).range.start.line == line


async def test_problems_of_a_russian_file_are_in_its_language_and_words(editor, spec):
    (problem,) = await editor.check(spec, "станция { поезд { назначения = [А]; вагонв = 1 } }")
    assert problem.message.startswith("У `поезд` нет поля `вагонв`")
