import subprocess
import sys
from pathlib import Path

import pytest

from riskevac_xl.apps.excel.doctor import this_machine
from riskevac_xl.apps.excel.self_test import self_test


@pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="xlwings has loaded its real engine here")
@pytest.mark.parametrize("name", ["under_xlwings.py", "addin_under_xlwings.py", "long_work_under_xlwings.py"])
def test_the_vba_and_the_live_path_on_a_model_of_excel(name):
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", Path(__file__).with_name(name)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout


@pytest.mark.skipif(not this_machine().excel, reason="desktop Excel is not installed")
def test_in_desktop_excel():
    assert [finding.text.en for finding in self_test() if finding.level != "ok"] == []
