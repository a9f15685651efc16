"""A fault of ours is logged and named, and the file for help holds nothing of a workbook."""

from pathlib import Path

import pytest

from riskevac_xl.apps.cli.main import main
from riskevac_xl.core import log
from riskevac_xl.core.errors import expected, refuse
from riskevac_xl.core.text import Text
from riskevac_xl.views.registry import KINDS

SECRET = '社長室\n  File "a room whose name looks like a frame"'


def broken(*_):
    try:
        {}[SECRET]
    except KeyError as error:
        raise ValueError(SECRET) from error


@pytest.fixture
def faulty(new, monkeypatch):
    """A workbook whose calculation has a fault."""
    path = new("tunnel")
    monkeypatch.setitem(vars(KINDS["tunnel"]), "calculate", broken)
    return path


def test_the_message_names_a_log_that_has_the_traceback(faulty, log_folder, capsys):
    assert main(["run", str(faulty)]) == 1
    said = capsys.readouterr().err
    assert str(log_folder / "errors.log") in said
    assert "Traceback" not in said
    logged = (log_folder / "errors.log").read_text("utf-8")
    assert all(word in logged for word in ("Traceback", "in broken", "KeyError", "ValueError: 社長室"))


@pytest.mark.parametrize("order", ["--debug run", "run --debug"])
def test_debug_shows_the_traceback(order, faulty, capsys):
    assert main([*order.split(), str(faulty)]) == 1
    assert "in broken" in capsys.readouterr().err


def test_a_fault_outside_any_workbook_is_logged_too(monkeypatch, log_folder, capsys):
    monkeypatch.setattr("riskevac_xl.apps.cli.workbooks.create_workbook", broken)
    assert main(["new", "ship", "a.xlsx"]) == 1
    assert str(log_folder / "errors.log") in capsys.readouterr().err


def test_bad_input_is_not_logged(log_folder):
    expected(refuse("area", Text("負です。", "is negative.")))
    assert not log_folder.exists()


def test_a_log_that_cannot_be_written_is_not_named(log_folder):
    log_folder.touch()
    assert expected(ValueError("x")).text.en == "An internal error of riskevac-xl (ValueError: x)."


def test_the_log_does_not_grow_for_ever(log_folder):
    for _ in range(9):
        log.record(ValueError("x" * 600_000))
    assert sum(path.stat().st_size for path in log_folder.iterdir()) < 2_500_000


def test_the_file_for_help_has_versions_and_frames_but_no_message_workbook_or_home(faulty, log_folder, capsys):
    main(["run", str(faulty)])
    main(["doctor", str(faulty)])
    path = log_folder / "riskevac-support.txt"
    assert str(path) in capsys.readouterr().out
    text = path.read_text("utf-8-sig")
    assert all(word in text for word in ("numba ", "xlwings ", "in broken", "ValueError", "known answers"))
    assert not [word for word in ("社長室", "looks like a frame", faulty.name, f"{Path.home()}/") if word in text]
