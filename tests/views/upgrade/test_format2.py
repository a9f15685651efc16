"""Reference workbooks of 0.2.0. They are snapshots, and are never written again."""

import shutil

import pytest

from riskevac_xl.apps.cli.main import main
from tests.support.books import RELEASED


@pytest.mark.parametrize("path", sorted(RELEASED.with_name("format2").glob("*.xlsx")), ids=lambda path: path.stem)
def test_it_opens_and_gives_its_stored_results(path, tmp_path):
    assert main(["run", str(shutil.copy(path, tmp_path)), "--check", "--tolerance", "0.005"]) == 0
