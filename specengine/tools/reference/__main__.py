"""The docs' reference pages. `python -m specengine.tools.reference docs/reference` writes them."""

from __future__ import annotations

from pathlib import Path

import click

from specengine.base.file_writing import write_atomically
from specengine.base.text_tables import markdown_table
from specengine.document.parts import Heading, Paragraph, Part
from specengine.engine.runner import Engine
from specengine.maths.locale import ENGLISH
from specengine.maths.unit_names import spellings
from specengine.output.markdown import markdown_of
from specengine.tools.reference.descriptions import kind_page, listing, prose

COMMAND = "python -m specengine.tools.reference docs/reference"
_MARK = f"<!-- Generated from the plugins' declarations by `{COMMAND}`. -->\n\n"
_HOW_TO_READ = f"""\
`specengine describe KIND` prints the same page, also in Russian or Ukrainian (`--lang ru`, `--lang uk`) and for
plugins of your own. [Units](units.md) lists every spelling of a unit.

## Reading a page

- A value may be written in any unit that converts to the one listed. `money` stands for the spec's currency.
- A field with nothing under "if left out" has no default. The results that use it are then not computed, and the
  others are. "Worked out" means that other fields can give it.
- Any result may be stated in the spec instead of computed. `run` leads with the headline ones.
- A column may go by any of the other headings listed. So may a field, where blocks are read from a table.
- A binding rule that fails gives exit code 1. An advisory one warns.

## Keeping the pages current

A test fails when these pages differ from the declarations. To write them again, run this in the checkout:

```text
{COMMAND}
```
"""


def reference_pages(engine: Engine) -> dict[str, str]:
    """Each page's text, by its file's name."""
    kinds = engine.vocabulary.kinds
    content = {name: kind_page(kind, engine) for name, kind in kinds.items()} | {"units": _units(engine)}
    pages = {f"{name}.md": markdown_of(page, ENGLISH, "station fragment") for name, page in content.items()}
    index = [(f"[`{name}`]({name}.md)", kind.plugin, str(kind.label)) for name, kind in kinds.items()]
    pages["README.md"] = (
        f"# Block reference\n\n{markdown_table([('kind', 'plugin', 'meaning'), *index])}\n\n{_HOW_TO_READ}"
    )
    return {name: _MARK + text for name, text in pages.items()}


def _units(engine: Engine) -> list[Part]:
    rows = [
        (base.name, (base.dimension or "share").partition(":")[0], ", ".join(list(dict.fromkeys(spellings(base)))[1:]))
        for base in engine.vocabulary.units.bases
    ]
    remark = (
        "Letter case matters only in the symbols from `mm` on. Units join without spaces: `km/h`, `руб/(ваг*км)`. "
        "`год` is an hour."
    )
    return [
        Heading(0, "", "Units", ""),
        Paragraph(prose(remark)),
        listing(("unit", "measures", "other spellings"), rows),
    ]


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
def _write(folder: Path) -> None:
    """Write the reference pages into FOLDER, and remove those of kinds that are gone."""
    engine = Engine()
    if engine.diagnostics:
        raise click.ClickException("\n".join(map(str, engine.diagnostics)))
    pages = reference_pages(engine)
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in pages.items():
        write_atomically(folder / name, text.encode())
    for page in folder.glob("*.md"):
        if page.name not in pages and page.read_bytes().startswith(_MARK.encode()):
            page.unlink()


if __name__ == "__main__":
    _write()
