import pytest

from specengine import Engine
from specengine.document.parts import Grid, Heading
from specengine.maths.locale import ENGLISH
from specengine.output.markdown import markdown_of
from specengine.output.printers.page_text import page_text
from specengine.output.terminal import Screen
from specengine.tools.reference.declarations import formulas_of
from specengine.tools.reference.descriptions import kind_page, listing
from specengine.tools.reference.snippets import snippet

KINDS = list(Engine().vocabulary.kinds)
# What a spec is told when its writing is wrong, as against its figures.
MISWRITTEN = (
    "syntax",
    "unknown-field",
    "unknown-unit",
    "unknown-choice",
    "wrong-",
    "missing-unit",
    "out-of-range",
    "bad-",
)
EXTENSION = """
from typing import Annotated
import specengine as se

Noise = Annotated[se.Value, se.Quantity("N", "", "Noise", maximum=120)]

@se.extend("relocation")
class Noisy(se.Block):
    noise: Noise = se.default(80)

    @se.rule("It is quiet", binding=False)
    def is_quiet(self):
        return self.noise <= 90

@se.hookimpl
def specengine_register(registry):
    registry.add(Noisy)
"""


def squeezed(outcome):
    assert outcome.exit_code == 0, outcome.output
    return " ".join(outcome.stdout.split())


def test_a_page_gives_fields_results_formulas_and_rules(cli):
    page = squeezed(cli("describe", "relocation"))
    assert "idle_time t h Waiting that the move avoids; at least 0" in page
    assert "15.9 rub/(wagon·h) Cost of an idle wagon-hour; above 0; default from Regulation paper, table 1" in page
    assert "saving ΔC money Saving from the move; headline" in page
    assert "Cost of moving the train [Regulation paper, table 1] C_m = e_m · L · k" in page
    assert "advisory The move saves money" in page
    assert "relocation my_relocation {" in page and "--example regulation" in page


def test_a_page_gives_columns_choices_and_aliases(cli):
    page = squeezed(cli("describe", "train"))
    assert "Columns of `wagons`" in page and "destination label required" in page
    assert "`last`: the last in the list" in page
    assert "wagons.number номер вагона, № вагона" in page


def test_a_page_is_translated(cli):
    page = squeezed(cli("describe", "relocation", "--lang", "uk"))
    assert "Формули" in page and "15,9 руб/(ваг·год)" in page and "C_пер = e_км · L · k" in page


def test_an_extension_is_named(cli, tmp_path):
    (tmp_path / "noise.py").write_text(EXTENSION)
    page = squeezed(cli("describe", "relocation", "--plugin", tmp_path / "noise.py"))
    assert "Provided by regulation; extended by noise." in page
    assert "Noise; at most 120; added by noise" in page and "It is quiet; added by noise" in page
    listed = cli("plugins", "--format", "json", "--plugin", tmp_path / "noise.py").json()["plugins"]
    assert (listed[-1]["name"], listed[-1]["kinds"], listed[-1]["extends"]) == ("noise", [], ["relocation"])


@pytest.mark.parametrize(("name", "hint"), [("relocaton", "Did you mean `relocation`?"), ("regulation", "corner_flow")])
def test_an_unknown_kind_gets_a_suggestion(cli, name, hint):
    outcome = cli("describe", name)
    assert outcome.exit_code == 2 and hint in outcome.stderr


def test_the_lists_name_every_kind(cli):
    assert all(f" {kind} " in squeezed(cli("describe")) for kind in ("train", "relocation", "hump"))
    assert "kinds relocation, corner_flow cites «Обоснование" in squeezed(cli("plugins"))
    assert cli("plugins", "--plugin", "absent.py").exit_code == 2


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "station"])
def test_a_snippet_is_read_as_written_and_uncommented(engine, run, kind, lang):
    text = snippet(engine.vocabulary.kinds[kind], engine, engine.locale(lang))
    assert not [str(error) for error in run(text).errors if error.code.startswith((*MISWRITTEN, "missing-input"))]
    block, _remark, others = text.partition(f"  # {'Other fields' if lang == 'en' else 'Прочие поля'}:\n")
    uncommented = block + "\n".join(line.removeprefix("  # ") for line in others.split("\n"))
    errors = [error for error in run(uncommented).errors if "`my_" not in str(error.message)]
    assert not [str(error) for error in errors if error.code.startswith(MISWRITTEN)]


@pytest.mark.parametrize("example", ["capacity", "regulation", "accumulation", "presorting", "sectioning"])
def test_a_page_has_the_formulas_that_a_run_uses(engine, specs, example):
    used = [
        (block.kind, value.origin.formula)
        for block in engine.run(specs / f"{example}.station").blocks
        for value in block.results
        if getattr(value.origin, "formula", None) and value.origin.formula.role == "formula" and not value.origin.names
    ]
    assert used
    assert not {
        (kind.name, formula.name) for kind, formula in used if formula not in formulas_of(kind.members.values())
    }


def test_a_narrow_screen_is_respected(engine):
    page = kind_page(engine.vocabulary.kinds["train"], engine)
    listings = [part for part in page if isinstance(part, Grid)]
    assert max(map(len, page_text(listings, Screen(70)).split("\n"))) <= 70


def test_labels_stay_text_in_markdown():
    page = [Heading(0, "", "_a_", ""), listing(["x", "y"], [["t|u", "2*3 <b> `k_1`"]])]
    assert markdown_of(page, ENGLISH) == "# \\_a\\_\n\n| x | y |\n| --- | --- |\n| `t\\|u` | 2\\*3 \\<b\\> `k_1` |\n"
