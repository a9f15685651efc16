"""Snapshots: what is committed must be what the code gives now. `python -m workbook.regenerate` renews them."""

import re
import shutil

import pytest
from setuptools import Distribution
from setuptools.config.pyprojecttoml import apply_configuration

from riskevac_xl.apps.cli.main import main
from tests.support.books import contents, defined_names
from workbook.reference_pages import PAGES
from workbook.regenerate import DOCS, FOLDER, write_examples

ROOT = FOLDER.parent


def test_the_reference_workbooks_are_up_to_date(tmp_path):
    write_examples(tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(
        p.name for p in FOLDER.iterdir() if p.suffix in (".xlsx", ".csv", ".dxf")
    )
    for path in (*tmp_path.glob("*.csv"), *tmp_path.glob("*.dxf")):
        assert path.read_bytes().splitlines() == (FOLDER / path.name).read_bytes().splitlines()
    for path in tmp_path.glob("*.xlsx"):
        if path.read_bytes() == (FOLDER / path.name).read_bytes():
            continue
        fresh, committed = contents(path), contents(FOLDER / path.name)
        assert (defined_names(path), fresh.keys()) == (defined_names(FOLDER / path.name), committed.keys())
        differing = [at for at, value in fresh.items() if value != committed[at]]
        assert [fresh[at] for at in differing] == pytest.approx([committed[at] for at in differing], rel=0.01, abs=0.05)


def test_the_reference_workbooks_pass_check(tmp_path):
    for path in FOLDER.glob("*-ja.xlsx"):
        shutil.copy(path, tmp_path)
    assert main(["run", str(tmp_path), "--check", "--tolerance", "0.005"]) == 0


@pytest.mark.parametrize("page", PAGES)
def test_the_generated_pages_are_up_to_date(page):
    assert (DOCS / page).read_text("utf-8") == PAGES[page]()


def test_the_manuals_links_lead_somewhere():
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"


def test_the_wheel_has_every_package(monkeypatch):
    monkeypatch.chdir(ROOT)
    distribution = apply_configuration(Distribution(), "pyproject.toml")
    distribution.set_defaults()
    listed = set(distribution.packages) - {"riskevac_docs.images"}
    found = [
        path.parent.relative_to(ROOT).parts
        for top in ("riskevac_xl", "udfs", "docs")
        for path in (ROOT / top).rglob("__init__.py")
    ]
    assert sorted(listed) == sorted(re.sub("^(?=udfs|docs)", "riskevac_", ".".join(parts)) for parts in found)
