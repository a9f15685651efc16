import subprocess
import sys
from pathlib import Path

import pytest

from riskevac_xl.apps.excel.doctor import this_machine
from riskevac_xl.apps.excel.self_test import self_test

on_the_model = pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="xlwings has loaded its real engine here")


def assert_passes(name, *options):
    """In a process of its own, since these tests replace pywin32 before xlwings is imported."""
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", Path(__file__).with_name(name), *options]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout


@on_the_model
def test_the_functions_and_runsmoke_on_a_model_of_excel():
    assert_passes("addin_under_xlwings.py", "-n0", "-k", "every_function_answers or runsmoke_calculates")


@pytest.mark.slow  # the model interprets our VBA
@on_the_model
@pytest.mark.parametrize("name", ["under_xlwings.py", "addin_under_xlwings.py", "long_work_under_xlwings.py"])
def test_the_vba_and_the_live_path_on_a_model_of_excel(name):
    assert_passes(name)


@pytest.mark.skipif(not this_machine().excel, reason="desktop Excel is not installed")
def test_in_desktop_excel():
    assert [finding.text.en for finding in self_test() if finding.level != "ok"] == []
