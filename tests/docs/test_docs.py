import re
import shutil
from pathlib import Path

import click
import pytest

from specengine.tools.reference.__main__ import COMMAND, reference_pages
from tests.docs.runner import FENCE, Reader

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
