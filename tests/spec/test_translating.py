"""`fmt --to`, the command line in a spec's own words, and the words that a plugin brings."""

import json
import re

import pytest

from specengine import Engine, SpecError
from specengine.tools.plugin_checks import check_declarations
from specengine.tools.translator.translation import translate

TRAIN = "train { destinations = [A, A, B] }"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def to(cli, tmp_path):
    def to(language, text, name="a.station", exit_code=0):
        (tmp_path / name).write_text(text, "utf-8")
        outcome = cli("fmt", name, "--to", language, "--lang", "en")
        assert outcome.exit_code == exit_code, outcome.output
        after = (tmp_path / name).read_text("utf-8")
        assert not exit_code or after == text
        return outcome.output if exit_code else " ".join(after.split())

    return to


@pytest.mark.parametrize(
    ("english", "russian"),
    [
        (
            'train { destinations = [train, "size", first]; first_off = last } # train size',
            'поезд { назначения = [train, "size", first]; первым_отцепляется = последний } # train size',
        ),
        (f"{TRAIN} let size = train.size² / 1 wagons", "пусть size = поезд.вагонов² / 1 ваг"),
        (f"{TRAIN} let t = train let n = t.cuts + sum(t.wagons.count)", "t.отцепов + сумма(t.вагоны.количество)"),
        (f"{TRAIN} let b = first = train.first_off and not no", "первый = поезд.первым_отцепляется и не нет"),
        (f"{TRAIN} let x = if(yes; 1; train.groups)", "если(да; 1; поезд.назначений)"),
        (f'{TRAIN} scenario "size" {{ train.first_off = last }}', '"size" { поезд.первым_отцепляется = последний }'),
        (f"{TRAIN} expect train.wagons[1].count = 1 within 1 %", "поезд.вагоны[1].количество = 1 допуск 1 %"),
        ("let y = 2 years let h = 3 h let r = 5 rub/year", "2 г. пусть h = 3 ч пусть r = 5 руб/г."),
        # The spec's own names would capture these words, or be captured by them.
        (f"let поезд = 1 {TRAIN} let n = train.cuts + поезд", "пусть n = train.отцепов + поезд"),
        ("let отцепов = 9 train { destinations = [A]; let n = cuts + отцепов }", "пусть n = cuts + отцепов"),
        (
            "let вагонов = 9 flat_sorting { wagons = 5; time = 1 min; let n = вагонов }",
            "{ wagons = 5; время = 1 мин; пусть n = вагонов }",
        ),
        ("let вагонов = 9 flat_sorting { wagons = вагонов; time = 1 min }", "{ вагонов = вагонов; время = 1 мин }"),
        ("let последний = 1 train { destinations = [A]; first_off = last }", "первым_отцепляется = last"),
    ],
)
def test_there_and_back(engine, tmp_path, english, russian):
    lines = english
    for start in ("let ", "scenario ", "expect ", "train {", "flat_sorting {"):
        lines = lines.replace(f" {start}", f"\n{start}").replace(f";\n{start}", f"; {start}")
    texts = [f"station {{\n{lines}\n}}"]
    for language in ("ru", "uk", "en"):
        texts.append(translate(engine, tmp_path / "a.station", texts[-1], language))
    assert russian in " ".join(texts[1].split())
    assert texts[-1] == texts[0]


def test_year_and_hour_keep_their_meanings(to):
    table = "\n| t, год | u |\n| 1 | 2 год |\n"
    assert "5 руб/рік нехай t = таблиця { | t, років | u | | 1 | 2 років | }" in to(
        "uk", f"станция {{ пусть r = 5 руб/год\nпусть t = таблица {{{table}}} }}"
    )
    assert "5 км/ч пусть t = таблица { | t, ч | u | | 1 | 2 ч | }" in to(
        "ru", f"станція {{ нехай v = 5 км/год\nнехай t = таблиця {{{table}}} }}"
    )


def test_cells_and_headings_follow_the_block_that_reads_them(to):
    rows = "| move | Длина (m) | wagons | note |\n| push | 100 | =max(1; 2) | push |"
    russian = to("ru", f"station {{ let t = table {{\n{rows}\n}}\nbreakup {{ half_trips = t }} }}")
    assert "| вид | Длина (м) | вагонов | примечание | | осаживание | 100 | =макс(1; 2) | push |" in russian


def test_with_names_a_column_by_its_word(to, tmp_path):
    (tmp_path / "t.csv").write_text("Куда\nА\n", "utf-8")
    russian = to("ru", 'station { train { wagons = table "t.csv" with { destination = "Куда" } } }')
    assert 'таблица "t.csv" заголовки { назначение = "Куда" }' in russian


def test_an_included_file_is_translated_within_the_spec_that_includes_it(to, tmp_path):
    (tmp_path / "main.station").write_text('station { train { include "a.station" } }', "utf-8")
    assert to("uk", "destinations = [A]\nlet n = cuts") == "language uk призначення = [A] нехай n = відчепів"
    assert to("en", (tmp_path / "a.station").read_text("utf-8")) == "destinations = [A] let n = cuts"


def test_a_file_of_methods_needs_no_spec(to):
    text = "method m { input a in time; input b in time; result time in min = b - a }"
    assert to("ru", text) == "language ru метод m { дано a в момент; дано b в момент; результат time в мин = b - a }"


def test_nothing_is_written_if_a_result_would_change(to, tmp_path):
    (tmp_path / "t.csv").write_text("t (год)\n2\n", "utf-8")
    assert "would change" in to("ru", 'station { let t = table "t.csv"; let s = sum(t.t) }', exit_code=2)


def test_nothing_is_written_if_there_is_or_would_be_an_error(to):
    assert "Unknown name `y`" in to("ru", "station { let x = y }", exit_code=2)
    assert "would have an error" in to("ru", "station { let да = 1; let x = if(yes; да; 2) }", exit_code=2)


def test_a_code_page_that_lacks_the_new_letters_gives_way_to_utf_8(cli, tmp_path):
    text = 'station "Южная сортировочная станция" {\n  # Поезда и вагоны, которые мы считаем\n  let x = 1\n}\n'
    (tmp_path / "a.station").write_bytes(text.encode("cp866"))
    assert cli("fmt", "a.station", "--to", "uk").exit_code == 0
    assert (tmp_path / "a.station").read_text("utf-8") == text.replace("station", "станція").replace("let", "нехай")


@pytest.mark.parametrize(
    ("language", "trains", "reserve", "verdict"),
    [("ru", "горка.поездов", "горка.резерв", "выполнены"), ("uk", "гірка.поїздів", "гірка.резерв", "виконано")],
)
def test_the_commands_take_and_show_the_words_and_data_stays_english(cli, tmp_path, language, trains, reserve, verdict):
    cli("init", ".", "--lang", language)
    assert verdict in cli("run", "yard.station").stdout
    assert "all checks hold" in cli("run", "yard.station", "--lang", "en").stdout
    assert trains in cli("compare", "yard.station").stdout
    assert cli("explain", "yard.station", "hump.reserve").stdout.startswith(f"{reserve} = ")
    results = cli("run", "yard.station", "--set", f"{trains}=41", "--format", "json").json()["results"]
    assert results["hump.trains"]["value"] == 41
    sweep = cli("sweep", "yard.station", "--vary", f"{trains}=40;41", "--show", reserve, "--format", "csv").stdout
    assert sweep.startswith("hump.trains (trains/day),hump.reserve")
    solved = cli("solve", "yard.station", "--for", trains, "--so-that", f"{reserve} = 50 %", "--format", "json")
    assert '"path": "hump.trains"' in solved.stdout
    assert cli("sensitivity", "yard.station", reserve, "--format", "json").json()["path"] == "hump.reserve"
    assert cli("report", "yard.station", "--only", trains.partition(".")[0], "-o", "r.md").exit_code == 0
    cli("record", "yard.station", "-o", "r.json")
    assert "hump.reserve" in json.dumps(json.loads((tmp_path / "r.json").read_text("utf-8"))["results"])
    assert cli("verify", "r.json", "--against", "yard.station").exit_code == 0


PLUGIN = """
from pathlib import Path
from specengine import hookimpl

@hookimpl
def specengine_register(registry):
    registry.add_methods(Path(__file__).with_name("methods.station"))
    registry.add_translations(Path(__file__).with_name("translations.toml"))
"""


def plugin(folder, words):
    (folder / "own").mkdir()
    (folder / "own" / "__init__.py").write_text(PLUGIN, "utf-8")
    method = (
        'method ramp { input rise; input way where way = "up" or way = "down"; result top = if(way = "up"; rise; 0) }'
    )
    (folder / "own" / "methods.station").write_text(method, "utf-8")
    (folder / "own" / "translations.toml").write_text(f"[spec_words]\n{words}", "utf-8")


def test_a_plugin_brings_its_words_and_may_reuse_another_plugins(cli, tmp_path):
    plugin(tmp_path, 'ramp.ru = "рампа"\nrise.ru = "вагонов"\nup.ru = "вверх"')
    text = "станция { рампа { вагонов = 3; way = вверх }; поезд { назначения = [А] }; пусть x = поезд.вагонов }"
    (tmp_path / "a.station").write_text(text, "utf-8")
    results = cli("run", "a.station", "--plugin", "own", "--format", "json").json()["results"]
    assert (results["ramp.top"]["value"], results["x"]["value"]) == (3, 1)


def test_a_word_for_two_kinds_means_neither(cli, tmp_path):
    plugin(tmp_path, 'ramp.ru = "горка"')
    (tmp_path / "a.station").write_text("станция { горка { } }", "utf-8")
    assert "Choose from: hump, ramp" in cli("check", "a.station", "--plugin", "own", "--lang", "en").stderr


@pytest.mark.parametrize(
    ("words", "problem"),
    [
        ('ramp.ru = "поезд"', "`поезд` would mean both `ramp` and `train`"),
        ('rise.ru = "подъём"\ntop.ru = "подъем"', "would mean both `ramp.top` and `ramp.rise`"),
        ('up.uk = "туди"\ndown.uk = "туди"', "would mean both `down` and `up`"),
        ('rise.ru = "два слова"', "`rise` are malformed"),
        ('rise.ru = "да"', "`rise` are malformed"),
        ('rise.de = "Höhe"', "`rise` are malformed"),
        ('rise = "подъём"', "`rise` are malformed"),
        ('ris.ru = "подъём"', "Did you mean `rise`?"),
    ],
)
def test_a_wrong_word_is_found(tmp_path, words, problem):
    plugin(tmp_path, words)
    vocabulary = Engine([tmp_path / "own"], installed=False).vocabulary
    (found,) = check_declarations(vocabulary.plugins[0], vocabulary)
    assert problem in str(found)


def test_plugin_test_reports_a_word_that_an_installed_plugin_has(cli, tmp_path):
    plugin(tmp_path, 'ramp.ru = "горка"')
    assert "`горка` would mean both" in cli("plugin", "test", "own").output


@pytest.mark.parametrize(
    ("word", "station", "field"), [("горка", "станция", "поездов"), ("гірка", "станція", "поїздів")]
)
def test_describe_takes_a_word_and_gives_a_block_in_its_language(cli, tmp_path, word, station, field):
    block = cli("describe", word, "--snippet").stdout
    assert f"  {field} = " in block and not re.search("[a-z]", block)
    (tmp_path / "a.station").write_text(f"{station} {{\n{block}}}", "utf-8")
    assert cli("check", "a.station").exit_code == 0


@pytest.mark.parametrize(
    ("added", "english"),
    [
        ("пусть layout.x = полезная_длина * 2", "let layout.x = useful_length * 2"),
        ('правило "r": статус = оптимально', 'rule "r": status = optimal'),
        ("пусть s = статус; пусть b = s = оптимально", None),
    ],
)
def test_words_that_wait_for_a_search_are_translated_or_refused(engine, specs, added, english):
    path = specs / "section-plan.station"
    text = "language ru\n" + re.sub(r"(section_plan [^\n]*\{\n)", rf"\1{added}\n", path.read_text("utf-8"), count=1)
    if english:
        assert english in translate(engine, path, text, "en")
    else:
        with pytest.raises(SpecError, match="without a search"):
            translate(engine, path, text, "en")


def test_a_name_spelt_like_yes_is_not_translated(engine, tmp_path):
    text = "станция {\n  пусть да = 3\n  пусть b = если(нет; 0; да)\n}\n"
    assert "let b = if(no; 0; да)" in translate(engine, tmp_path / "a.station", text, "en")


@pytest.mark.parametrize(
    "study",
    [
        ("sweep", "--vary", "v=4..6:2 км/год", "--show", "t"),
        ("solve", "--for", "v", "--so-that", "t <= 1 ч", "--between", "3..12 км/год"),
        ("solve", "--for", "t", "--so-that", "t * 6 км/год >= 1 км"),
    ],
)
def test_a_study_warns_of_a_speed_by_the_year(cli, tmp_path, study):
    (tmp_path / "a.station").write_text("станция { пусть v = 6 км/ч; пусть t в ч = 3 км / v }", "utf-8")
    assert "doubtful-unit" in cli(study[0], "a.station", *study[1:]).output


def test_describe_names_fields_by_their_words_in_its_prose(cli):
    assert "`обслуживание_пучка` и `пучков`" in cli("describe", "горка").stdout
