import re
import shutil
from pathlib import Path

import click
import pytest

from specengine.tools.reference.__main__ import COMMAND, reference_pages
from tests.docs.runner import FENCE, Reader, fences

ROOT = Path(__file__).parents[2]
PAGES = ["README.md", *sorted(page.relative_to(ROOT).as_posix() for page in (ROOT / "docs").rglob("*.md"))]


@pytest.fixture
def reader(cli, engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Reader(cli, engine)


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run(page, reader, tmp_path):
    for folder in ("specs", "examples"):
        # Another worker may be writing bytecode there.
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    reader.follow((ROOT / page).read_text("utf-8"), page)


def test_links_lead_somewhere():
    def targets(page):
        prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", (ROOT / page).read_text("utf-8")))
        return re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)

    links = [(page, target) for page in PAGES for target in targets(page)]
    assert links
    assert not [(page, target) for page, target in links if not ((ROOT / page).parent / target).exists()]


def test_no_command_is_shown_with_single_quotes():
    """The Windows command prompt passes them on as ordinary letters."""
    quoted = re.compile(r"(?:(?<![\w-])--?[a-z][\w-]*[ =]|\b(?:specengine|pip) [^`\n]* )'[^'\n]+'")
    assert all(map(quoted.search, ["`--set 'a=5'`", "$ specengine run 'a b.station'", "pip install -e '.[dev]'"]))
    files = [*(ROOT / page for page in PAGES), *(ROOT / "specengine/tools/templates").rglob("*.*")]
    files += [*(ROOT / "specs").rglob("*.station"), *(ROOT / "specengine/base/translations").glob("*.toml")]
    assert [(file.name, found) for file in files for found in quoted.findall(file.read_text("utf-8"))] == []


def test_the_setup_commands_have_the_same_steps_on_windows():
    found = list(fences((ROOT / "README.md").read_text("utf-8")))
    elsewhere = [fence.text.strip().split(" && ") for fence in found if fence.language == "sh"]
    as_elsewhere = (fence.text.replace("py -m", "python3 -m") for fence in found if fence.language == "bat")
    assert len(elsewhere) == 2
    assert [text.replace("Scripts", "bin").replace("\\", "/").splitlines() for text in as_elsewhere] == elsewhere


def test_the_reference_is_current(engine):
    written = {page.name: page.read_text("utf-8") for page in (ROOT / "docs/reference").glob("*.md")}
    current = reference_pages(engine)
    stale = sorted(name for name in written | current if written.get(name) != current.get(name))
    assert not stale, f"Run `{COMMAND}`"


@pytest.mark.parametrize(
    ("fence", "text"),
    [
        ("station", "train a { colour = 1 }"),
        ("station exit=2", "let x = 1"),
        ("station fragment", "let x = = 1"),
        ("python", "assert 1 == 2"),
        ("python fragment", "def"),
        ("sh", "specengine run absent.station"),
        ("sh", "specengine --version  # exit 1"),
        ("sh", "specengine lsp --no-such-option"),
        ("console", "$ specengine --version\nspecengine 0.0.0"),
        ("console", "$ specengine describe\ntrain\nstation … Station\nsystem … System\nBlock kinds"),
    ],
)
def test_a_wrong_example_is_caught(reader, fence, text):
    with pytest.raises((AssertionError, SyntaxError, click.UsageError)):
        reader.follow(f"Prose.\n\n```{fence}\n{text}\n```\n", "page")
