import pytest

from specengine.base.diagnostics import Place
from specengine.maths.unit_names import UnitNames
from specengine.spec.tables.table_reader import read_table
from specengine.spec.tables.table_sources import file_grid, inline_grid


class Outcome:
    def __init__(self, contents):
        self.contents, self.diagnostics = contents, contents.diagnostics
        self.problems = [(problem.severity, problem.code) for problem in contents.diagnostics]
        self.errors = [problem for problem in contents.diagnostics if problem.severity == "error"]

    def cells(self, name):
        assert not self.errors
        return [line.cells.get(name) for line in self.contents.lines]

    def column(self, name):
        return [cell and _plain(cell.content) for cell in self.cells(name)]


def _plain(content):
    return [item.content for item in content] if isinstance(content, tuple) else content


@pytest.fixture(scope="session")
def read_file(tmp_path_factory):
    """Read a table from the text or bytes of a file."""
    path = tmp_path_factory.mktemp("tables") / "table"

    def read(content, columns, sheet=None, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return Outcome(read_table(file_grid(path, "table", sheet)[0], columns, UnitNames(), **options))

    return read


@pytest.fixture(scope="session")
def read_inline():
    def read(text, columns, **options):
        return Outcome(read_table(inline_grid(text, Place("spec", 10, 20)), columns, UnitNames(), **options))

    return read
