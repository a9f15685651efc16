import gc
import uuid

import pytest

from riskevac_xl import run_workbook
from tests.support.examples import first_example, template


def pytest_collection_finish():
    """Look for garbage as seldom as the command does, and never among the modules and tests that are loaded by now."""
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture(autouse=True)
def english(monkeypatch):
    monkeypatch.setenv("RISKEVAC_LANG", "en")


@pytest.fixture(autouse=True)
def no_installed_add_in(monkeypatch):
    monkeypatch.delenv("APPDATA", raising=False)


@pytest.fixture(autouse=True)
def log_folder(monkeypatch, tmp_path_factory):
    """The log is the test's own, and `--debug` does not outlast the test."""
    folder = tmp_path_factory.getbasetemp() / f"log-{uuid.uuid4().hex}"
    monkeypatch.setenv("RISKEVAC_LOG_DIR", str(folder))
    monkeypatch.setenv("RISKEVAC_DEBUG", "")
    return folder


@pytest.fixture
def new(tmp_path):
    """Makes a fresh example workbook, and returns its path."""

    def make(kind="building", language="en", example=None, name=None):
        path = tmp_path / (name or f"{kind}.xlsx")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(template(kind, language, example or first_example(kind)))
        return path

    return make


@pytest.fixture(scope="session")
def _first_runs():
    """The bytes of each example after its first run, and what that run returned."""
    return {}


@pytest.fixture
def first_run(new, _first_runs):
    """Makes an example workbook that has been run, and returns its path and what the run returned.

    Each is run only once in a process, so call this before patching anything.
    """

    def make(kind="building", language="en", example=None, name=None):
        path = new(kind, language, example, name)
        key = kind, language, example or first_example(kind)
        if key not in _first_runs:
            found = run_workbook(path)
            _first_runs[key] = path.read_bytes(), found
        content, found = _first_runs[key]
        path.write_bytes(content)
        return path, found

    return make


@pytest.fixture
def calculated(first_run):
    """As `new`, for a workbook that has been run."""
    return lambda *arguments, **keywords: first_run(*arguments, **keywords)[0]
