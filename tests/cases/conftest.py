"""Makes each case of a `.cases` file a test. README.md has the format."""

import tempfile
from pathlib import Path

import pytest

from tests.cases.judging import faults_of
from tests.cases.reading import read_cases


def pytest_collect_file(parent, file_path):
    return CaseFile.from_parent(parent, path=file_path) if file_path.suffix == ".cases" else None


class CaseFile(pytest.File):
    def collect(self):
        for case in read_cases(self.path.read_text("utf-8")):
            yield CaseItem.from_parent(self, name=case.title, case=case)


class CaseItem(pytest.Item):
    def __init__(self, *, case, **rest):
        super().__init__(**rest)
        self.case = case
        self.funcargs = {}  # pytest-lsp's hook breaks on an item that has none.

    def runtest(self):
        with tempfile.TemporaryDirectory() as folder:
            faults = faults_of(self.case, Path(folder))
        if faults:
            file = self.nodeid.partition("::")[0]
            pytest.fail("\n".join(f"{file}:{line}: {fault}" for line, fault in faults), pytrace=False)

    def reportinfo(self):
        return self.path, self.case.line - 1, f"{self.path.name}:{self.case.line}: {self.name}"
