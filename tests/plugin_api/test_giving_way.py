"""A user's own name or kind wins over one that a plugin adds later."""

from typing import Annotated

import pytest

import specengine as se

Length = Annotated[se.Value, se.Quantity("l", "m", "Length")]
Margin = Annotated[se.Value, se.Quantity("d", "m", "Margin")]


@se.OWN.formula()
def both(length: Length, margin: Margin) -> Length:
    return length + margin


@se.OWN.formula()
def twice(length: Length) -> Length:
    return 2 * length


class Piece(se.Row):
    length: Length
    padded = se.result(both)


@se.block("siding", gives_way=["margin", "extra", "doubled"])
class Siding(se.Block):
    length: Length
    margin: Length = se.default(1)
    extra: Length = se.optional()
    pieces: Annotated[se.Table[Piece], se.About("Pieces")] = se.optional()
    padded = se.result(both)
    doubled = se.result(twice)
    fourfold = se.result(twice, length="doubled")

    @se.result
    def whole(self) -> Length:
        return both(self.length, self.extra) if self.is_given("extra") or self.has("extra") else self.length


@se.extend("siding")
class OwnExtension(se.Block):
    spare = se.result(twice)


@se.extend("siding")
class TheirExtension(se.Block):
    extra: Length
    margin = se.result(twice, length="extra")
    theirs = se.result(both)


@se.block("siding")
class TheirSiding(se.Block):
    width: Length


def plugin(name, *classes, gives_way=False):
    @se.hookimpl
    def specengine_register(registry):
        registry.add(*classes, gives_way=gives_way)

    return type(name, (), {"specengine_register": staticmethod(specengine_register)})


OURS = plugin("ours", Siding, OwnExtension, gives_way=True)


def run(inside, outside="", others=(), **options):
    engine = se.Engine([OURS, *others], installed=False)
    text = f'station "S" {{\n{outside}\nsiding {{\nlength = 10 m\n{inside}\n}}\n}}'
    return engine.run(engine.load("s.station", text=text), **options)


def numbers(results, names):
    assert not results.diagnostics
    return [results[f"siding.{name}"].number for name in names.split()]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("also_gives_way", [False, True])
def test_a_kind_gives_way_with_its_own_extensions(order, also_gives_way):
    plugins = [OURS, plugin("theirs", TheirSiding, gives_way=also_gives_way)][::order]
    engine = se.Engine(plugins, installed=False)
    kind = engine.vocabulary.kinds["siding"]
    assert not engine.diagnostics
    assert kind.plugin == (plugins[-1].__name__ if also_gives_way else "theirs")
    assert ("spare" in kind.members) == (kind.plugin == "ours")


def test_two_other_providers_still_clash():
    engine = se.Engine([OURS, plugin("a", TheirSiding), plugin("b", TheirSiding)], installed=False)
    assert [found.code for found in engine.diagnostics] == ["plugin-clash"]


def test_new_members_work_where_nobody_has_their_names():
    results = run("margin = 2 m\nextra = 3 m\nlet copy = doubled")
    assert numbers(results, "padded whole copy") == [12, 13, 20]


def test_the_plugin_never_reads_a_let_as_its_member():
    lets = "let margin = 5 m\nlet extra = 6 m\nlet doubled = 7 m\nlet all = margin + extra + doubled"
    results = run(f"{lets}\npieces = table {{\n| length, m |\n| 100 |\n}}", set={"siding.extra": "8 m"})
    assert numbers(results, "margin extra doubled all") == [5, 8, 7, 20]
    assert numbers(results, "padded whole fourfold pieces[1].padded") == [11, 10, 40, 101]
    assert se.verify(se.record(results)).ok


def test_a_let_is_the_users_when_the_plugin_asks_for_a_field_that_refers_to_it():
    assert numbers(run("let margin = 5 m\nextra = margin"), "whole") == [15]


def test_a_name_further_out_wins_over_a_new_result_or_default():
    results = run("let all = margin + doubled", "let margin = 5 m\nlet doubled = 7 m")
    assert numbers(results, "all padded fourfold") == [12, 11, 40]


def test_another_plugins_member_takes_the_name():
    results = run("extra = 3 m", others=[plugin("theirs", TheirExtension)])
    assert numbers(results, "margin theirs padded whole") == [6, 16, 11, 10]


@pytest.mark.parametrize("lines", ["let padded = 1 m", "let extra = 1 m\nextra = 2 m", "extra = 2 m\nlet extra = 1 m"])
def test_an_old_member_or_a_stated_one_keeps_its_name(lines):
    assert [error.code for error in run(lines).errors] == ["duplicate"]


def test_a_misspelt_name_is_refused():
    @se.block("spur", gives_way=["widht"])
    class Spur(se.Block):
        width: Length

    (found,) = se.Engine([plugin("spurs", Spur)], installed=False).diagnostics
    assert "widht" in str(found.message)
