import functools
import uuid

import pytest

from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.workbooks.blank import workbook_bytes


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


@functools.cache
def _template(kind, language, example):
    return workbook_bytes(KINDS[kind], KINDS[kind].examples[example] if example else KINDS[kind].form, language)


@pytest.fixture
def new(tmp_path):
    """Makes a fresh example workbook, and returns its path."""

    def make(kind="building", language="en", example=None, name=None):
        path = tmp_path / (name or f"{kind}.xlsx")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(_template(kind, language, example))
        return path

    return make
