"""A command stops when it is asked to, leaves no process behind, and says what is true whoever is reading."""

import contextlib
import errno
import io
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from riskevac_xl.apps.cli.main import main
from riskevac_xl.core.stopping import stoppable
from riskevac_xl.jobs import upgrading
from riskevac_xl.jobs.run import one_file
from tests.support.books import released, stored

PATIENCE = 60  # s; only a failure waits so long
POOL = """
import pathlib, sys, time
from riskevac_xl.jobs.workers.parallel import in_order

def work(path):
    pathlib.Path(path).touch()
    while True:
        time.sleep(0.01)

if __name__ == "__main__":
    list(in_order(work, sys.argv[1:], 2, str))
"""


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("how", ["kill", "interrupt"])
def test_busy_workers_end_with_their_parent(how, tmp_path):
    if how == "interrupt" and os.name == "nt":
        pytest.skip("Windows cannot send Ctrl+C to one process")
    (script := tmp_path / "pool.py").write_text(
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + POOL, "utf-8"
    )
    marks = [tmp_path / "first", tmp_path / "second"]
    with subprocess.Popen([sys.executable, script, *marks], stderr=subprocess.DEVNULL) as parent:
        family = [psutil.Process(parent.pid)]
        try:
            until(lambda: all(mark.exists() for mark in marks))
            family += family[0].children(recursive=True)
            assert len(family) >= 3
            parent.kill() if how == "kill" else parent.send_signal(signal.SIGINT)
            until(lambda: all(map(is_gone, family)))
        finally:
            for process in family:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()


class Finalised:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)
        time.sleep(0)


def test_a_signal_that_python_drops_in_a_finaliser_comes_again():
    def work_for_ever():
        Finalised()
        until(lambda: False)

    with pytest.raises(KeyboardInterrupt), stoppable():
        work_for_ever()


def test_a_second_signal_does_not_cut_short_the_saving_of_what_is_finished():
    saved = []

    def work():
        try:
            signal.raise_signal(signal.SIGTERM)
        finally:
            signal.raise_signal(signal.SIGTERM)
            saved.append(True)

    with pytest.raises(KeyboardInterrupt), stoppable():
        work()
    assert saved


@pytest.mark.parametrize(("command", "module"), [("upgrade", upgrading), ("run", one_file)])
def test_a_signal_that_a_library_swallows_still_stops_the_command(command, module, tmp_path, monkeypatch):
    run_book = module.run_book

    def swallowing(*arguments):
        with contextlib.suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGTERM)
        return run_book(*arguments)

    monkeypatch.setattr(module, "run_book", swallowing)
    before = {path: path.read_bytes() for path in (released(f"ship-{each}.xlsx", tmp_path) for each in ("en", "ja"))}
    assert main([command, str(tmp_path)]) == 130
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_through_a_closed_pipe_the_work_is_done_and_nothing_is_called_unchanged(tmp_path):
    path = released("ship-en.xlsx", tmp_path)
    reader, writer = os.pipe()
    os.close(reader)
    call = [sys.executable, "-m", "riskevac_xl", "upgrade", tmp_path]
    done = subprocess.run(call, stdout=writer, stderr=subprocess.PIPE, env=os.environ | {"PYTHONUNBUFFERED": ""})
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert stored(path, "rx_format") > 1


@pytest.mark.parametrize(("code", "status"), [(errno.EINVAL, 0), (errno.ENOSPC, 1)])
def test_output_that_is_lost_fails_the_command_unless_its_reader_has_gone(code, status, new, tmp_path, capsys):
    class Failing(io.StringIO):
        def write(self, _):
            raise OSError(code, os.strerror(code))

    paths = [new("ship", name=name) for name in ("a.xlsx", "b.xlsx")]
    with contextlib.redirect_stdout(Failing()):
        assert main(["run", str(tmp_path), "--json"]) == status
    assert ("could not be written" in capsys.readouterr().err) == bool(status)
    assert [stored(path, "results_current") for path in paths] == [True, True]
