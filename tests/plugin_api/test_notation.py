"""A quantity's symbols and table headings come from the catalogue beside its module, and from nowhere else."""

import subprocess
import sys
from typing import Annotated

import pytest

import specengine as se
from specengine_capacity.hump_formulas import Interval

PLUGIN = """
from pathlib import Path
from typing import Annotated

import specengine as se
from specengine import Quantity, Value

paper = se.Source("Made up", "A made-up paper")
Length = Annotated[Value, Quantity("L", "m", "Length")]
Spare = Annotated[Value, Quantity("l", "m", "Length")]


class Track(se.Row):
    length: Length


@se.block("siding")
class Siding(se.Block):
    tracks: Annotated[se.Table[Track], se.About("Tracks")]
    spare: Spare = se.optional()
    lengths: Annotated[Value, se.ListOf(Quantity("L", "m", "Length"))] = se.optional()

    @se.result(headline=True)
    def shortest(self) -> Length:
        return se.least(Length, {"one": self.tracks[0].length, "two": self.tracks[1].length}, paper.cite("eq. 1"))


@se.hookimpl
def specengine_register(registry):
    registry.add(Siding)
    registry.add_translations(Path(__file__).with_name("translations.toml"))
"""
CATALOGUE = """
[shared_aliases]
size = "размер; розмір"

["siding.py"."Length"]
symbols = { ru = "Д_п", uk = "Д_к" }
aliases = "длина; {size}; довжина"

["siding.py"."l: Length"]
symbols = "д"

["siding.py"."Tracks"]
aliases = "пути"
"""
HEADINGS = ("длина", "размер", "розмір", "довжина")
SIDING = "siding s { tracks = table {\n| %s, m |\n| 800 |\n| 700 |\n} }"


@pytest.fixture
def written(tmp_path):
    def written(catalogue=CATALOGUE, source=PLUGIN, name="siding.py"):
        (tmp_path / "translations.toml").write_text(catalogue, "utf-8")
        (tmp_path / name).write_text(source, "utf-8")
        spec = f'station "S" {{ {SIDING % "length"}\nexpect s.shortest = 700 m }}'
        (tmp_path / "siding.station").write_text(spec, "utf-8")
        return tmp_path / name

    return written


def members(plugin, kind="siding"):
    found = se.Engine(plugins=[plugin], installed=False).vocabulary.kinds[kind].members
    return {name: member.about for name, member in found.items()}


@pytest.mark.parametrize("preamble", ["", "from __future__ import annotations\n"], ids=["evaluated", "postponed"])
def test_a_catalogue_gives_symbols_and_headings_in_order(written, preamble):
    about = members(written(source=preamble + PLUGIN))
    assert about["shortest"].aliases == about["lengths"].aliases == HEADINGS
    assert about["shortest"].symbols == about["lengths"].symbols == {"ru": "Д_п", "uk": "Д_к"}
    assert about["tracks"].aliases == ("пути",)


def test_a_symbol_tells_apart_two_quantities_with_one_label(written):
    spare = members(written())["spare"]
    assert (spare.symbols, spare.aliases) == ({"ru": "д", "uk": "д"}, ())


def test_a_table_is_read_and_a_step_is_printed_by_them(written, run):
    results = run(SIDING % "розмір", engine=se.Engine(plugins=[written()], installed=False))
    assert results["s.shortest"].number == 700
    assert "Д_к,i" in str(results.explain("s.shortest", lang="uk"))
    assert "L_i" in str(results.explain("s.shortest", lang="en"))


def test_arguments_come_before_the_catalogue(written):
    source = PLUGIN.replace('"Length")', '"Length", symbols={"en": "X", "ru": "Ы"}, aliases="а; б")')
    about = members(written(source=source.replace('"Tracks")', '"Tracks", aliases=())')))
    for name in ("shortest", "lengths"):
        assert about[name].aliases == ("а", "б")
        assert [about[name].symbol_in(language) for language in ("en", "ru", "uk")] == ["X", "Ы", "L"]
    assert about["tracks"].aliases == ()


def test_nothing_leaks_to_a_plugin_in_the_same_folder(written):
    neighbour = members(written(name="neighbour.py"))["shortest"]
    assert (neighbour.symbols, neighbour.aliases) == ({}, ())


def test_nothing_leaks_from_a_bundled_plugin_but_an_imported_quantity_keeps_its_own():
    @se.block("mine")
    class Mine(se.Block):
        own: Annotated[se.Value, se.Quantity("t_h", "min/train", "Hump interval")]
        imported: Interval

    class Plugin:
        @se.hookimpl
        def specengine_register(self, registry):
            registry.add(Mine)

    for installed in (True, False):
        own, imported = se.Engine(plugins=[Plugin], installed=installed).vocabulary.kinds["mine"].members.values()
        assert (own.about.symbols, own.about.aliases) == ({}, ())
        assert (imported.about.symbols["uk"], imported.about.aliases[0]) == ("t_гір", "горочный интервал")


def test_a_reloaded_plugin_sees_an_edited_catalogue(written):
    assert members(written())["tracks"].aliases == ("пути",)
    assert members(written(CATALOGUE.replace("пути", "колії")))["tracks"].aliases == ("колії",)


def test_an_english_run_with_no_table_parses_no_catalogue(tmp_path):
    spec = tmp_path / "plain.station"
    spec.write_text('station "S" { hump h { capacity = 100 }\ntraffic t { through = [h] } }', "utf-8")
    script = f"""
import specengine, tomllib
tomllib.loads = None
assert "N_i" in str(specengine.run({str(spec)!r}).explain("t.capacity"))
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_plugin_test_accepts_a_sound_catalogue(written, cli):
    outcome = cli("plugin", "test", written(), "--strict")
    assert outcome.exit_code == 0, outcome.stderr


@pytest.mark.parametrize(
    "damage",
    [
        "aliases = 1",
        'aliases = ["пути"]',
        'aliases = "пути;; колії"',
        'aliases = "{missing}"',
        'aliases = "{not closed"',
        'alias = "пути"',
        'symbols = ""',
        "symbols = { ru = 1 }",
        'symbols = { de = "G" }',
    ],
)
def test_a_damaged_entry_is_ignored_by_a_run_and_reported_by_plugin_test(written, cli, damage):
    plugin = written(CATALOGUE.replace('aliases = "пути"', damage))
    about = members(plugin)
    assert (about["tracks"].aliases, about["shortest"].aliases) == ((), HEADINGS)
    outcome = cli("plugin", "test", plugin)
    assert outcome.exit_code == 2
    assert "error[plugin-translation]" in outcome.stderr and "«Tracks»" in outcome.stderr


def test_damaged_shared_aliases_are_reported(written, cli):
    outcome = cli("plugin", "test", written(CATALOGUE.replace('"размер; розмір"', "5")))
    assert outcome.exit_code == 2
    assert "«size»" in outcome.stderr and "«Length»" in outcome.stderr


@pytest.mark.parametrize(
    ("key", "advice"),
    [('"siding.py"."Trakcs"', "Did you mean `Tracks`?"), ('"sidings.py"."Tracks"', "beside that module")],
)
def test_an_entry_that_matches_no_quantity_is_reported(written, cli, key, advice):
    outcome = cli("plugin", "test", written(CATALOGUE.replace('"siding.py"."Tracks"', key)), "--strict")
    assert outcome.exit_code == 1
    assert "matches no quantity" in outcome.stderr and advice in outcome.stderr
