import functools

import pytest

from riskevac_xl.workbooks.blank import workbook_bytes
from riskevac_xl.workbooks.kinds.registry import KINDS


@pytest.fixture(autouse=True)
def english(monkeypatch):
    monkeypatch.setenv("RISKEVAC_LANG", "en")


@pytest.fixture(autouse=True)
def no_installed_add_in(monkeypatch):
    monkeypatch.delenv("APPDATA", raising=False)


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
