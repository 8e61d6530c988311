import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from specengine import Engine
from specengine.cli import cli as command_line

settings.register_profile("ci", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
settings.load_profile("ci")


def pytest_collection_finish():
    """Hypothesis draws constants from the modules imported so far, so its examples would depend on earlier tests."""
    if gather := getattr(providers, "_get_local_constants", None):  # It has no public switch.
        constants = gather()
        providers._get_local_constants = lambda: constants


@pytest.fixture(scope="session")
def specs():
    return Path(__file__).parent.parent / "specs"


@pytest.fixture(scope="session")
def engine():
    return Engine()


@pytest.fixture(scope="session")
def run(engine, specs):
    """Runs the statements of a station. Files that they name are looked for in `folder`."""

    def run(statements, folder=specs, engine=engine, **options):
        return engine.run(engine.load(folder / "test.station", text=f'station "Test" {{ {statements}\n}}'), **options)

    return run


@pytest.fixture
def cli(monkeypatch):
    """Runs the command line in this process. The outcome has exit_code, stdout, stderr and json()."""
    monkeypatch.setenv("SPECENGINE_DEBUG", "1")
    monkeypatch.delenv("SPECENGINE_LANG", raising=False)

    def cli(*arguments):
        outcome = CliRunner().invoke(command_line, [str(argument) for argument in arguments], catch_exceptions=False)
        outcome.json = lambda: json.loads(outcome.stdout)
        return outcome

    return cli
