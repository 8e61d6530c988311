import json
import re
from pathlib import Path

import pytest

from specengine import Engine
from specengine.audit.recording import record
from specengine.audit.storage import digest_of

ROOT = Path(__file__).parents[2]
STORED = Path(__file__).with_name("stored")
SPECS = [
    *sorted(ROOT.glob("specs/**/*.station")),
    ROOT / "examples/on_time/delivery.station",
    *STORED.glob("*.station"),
]
SPECS = [spec for spec in SPECS if re.search(r"^station ", spec.read_text("utf-8"), re.MULTILINE)]


def pytest_generate_tests(metafunc):
    if "name" in metafunc.fixturenames and not metafunc.definition.get_closest_marker("parametrize"):
        metafunc.parametrize("name", [spec.stem for spec in SPECS])


@pytest.fixture(scope="session")
def runs():
    """The results of every bundled spec, by name."""
    engine = Engine([ROOT / "examples/on_time"])
    return {spec.stem: engine.run(spec) for spec in SPECS}


@pytest.fixture(scope="session")
def records(runs):
    return {name: json.loads(json.dumps(record(results))) for name, results in runs.items()}


@pytest.fixture
def stored():
    """A record of format 1, which every release must go on verifying. Never make it again."""
    return json.loads((STORED / "format-1.json").read_text("utf-8"))


@pytest.fixture(scope="session")
def sealed():
    """Gives an edited record the right digest, as a forger would, so that only recomputing can catch it."""
    return lambda edited: {**edited, "digest": digest_of(edited)}
