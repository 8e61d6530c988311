"""Installed outside the checkout, from a wheel and from a git URL, it runs."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PIP = [sys.executable, "-m", "pip", "-q", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def call(*command, cwd=None):
    done = subprocess.run([str(part) for part in command], cwd=cwd, capture_output=True, text=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    copy = tmp_path_factory.mktemp("project")
    for folder in ("specengine", "plugins", "specs"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / file, copy)
    return copy


@pytest.fixture(scope="module")
def wheel(project, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(*PIP, "wheel", *OFFLINE, "-w", folder, project)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def git_url(project):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    for arguments in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-m", "All"],
    ):
        call("git", *arguments, cwd=project)
    return f"git+{project.as_uri()}"


def test_only_our_own_names_land_in_site_packages(wheel):
    tops = {name.partition("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert all(top.startswith("specengine") for top in tops)
    assert "specengine/py.typed" in zipfile.ZipFile(wheel).namelist()


@pytest.mark.parametrize("source", ["wheel", "git_url"])
def test_it_runs_when_installed(request, tmp_path, source):
    venv.create(tmp_path / "env")
    paths = sysconfig.get_paths("venv", {"base": tmp_path / "env", "platbase": tmp_path / "env"})
    call(*PIP, "install", *OFFLINE, "--target", paths["purelib"], request.getfixturevalue(source))
    # The dependencies are borrowed. Their folder's own .pth files are not read, so the checkout stays out of sight.
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    python = [Path(paths["scripts"], "python"), "-E"]
    assert str(tmp_path) in call(*python, "-c", "import specengine_capacity as it; print(it.__file__)", cwd=tmp_path)
    call(*python, "-m", "specengine", "init", "mine", "--example", "half-trips", cwd=tmp_path)
    printed = call(
        *python, "-m", "specengine", "run", "mine/half-trips.station", "--format", "json", "--lang", "uk", cwd=tmp_path
    )
    assert json.loads(printed)["results"]["recorded.time"]["exact"] == "35371/500"
