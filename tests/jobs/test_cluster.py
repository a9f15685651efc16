"""A real scheduler and two worker processes, all on the loopback address."""

import subprocess
import sys
import threading
import time
from contextlib import ExitStack

import pytest

from riskevac_xl.apps.cli.main import main
from riskevac_xl.jobs.workers import cluster
from workbook.regenerate import FOLDER

distributed = pytest.importorskip("distributed")


@pytest.fixture
def started(tmp_path):
    """The scheduler's address, a client of it, and the workers, which start in a folder of their own."""
    (elsewhere := tmp_path / "elsewhere").mkdir()
    with ExitStack() as stack:
        local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
        address = stack.enter_context(distributed.LocalCluster(n_workers=0, **local)).scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny", "--nthreads", "1"]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        workers = [
            stack.enter_context(subprocess.Popen(command, cwd=elsewhere, stderr=subprocess.DEVNULL)) for _ in "ab"
        ]
        for worker in workers:
            stack.callback(worker.kill)
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield address, client, workers


@pytest.mark.slow
def test_results_equal_the_local_ones_even_when_a_worker_is_killed(started, new, tmp_path, monkeypatch, capsys):
    address, client, workers = started
    monkeypatch.chdir(tmp_path)  # so that the paths mean nothing to a worker
    new(name="in/a.xlsx"), new("tunnel", name="in/b.xlsx"), (tmp_path / "in" / "bad.xlsx").write_bytes(b"no")
    (tmp_path / "given.csv").write_text(
        "input,distribution,a,b\nalpha,lognormal,-3,0.7\nair_temp,normal,20,3\n", "utf-8"
    )

    def both(command, *files):
        made = []
        for name, more in (("local", ""), ("remote", f" --scheduler {address}")):
            status = main((command.replace("@", name) + more).split())
            made.append((status, [(tmp_path / file.replace("@", name)).read_bytes() for file in files]))
        assert made[0] == made[1]
        return made[0][0]

    assert both("run in --out @ --summary @-all.csv", "@/a.xlsx", "@/b.xlsx", "@-all.csv") == 1
    for command, table in (("study in/a.xlsx", "study-15-floors.csv"), ("rank", "tunnels.csv")):
        (tmp_path / table).write_bytes((FOLDER / table).read_bytes())
        assert both(f"{command} {table} --out @-{table}", f"@-{table}") == 0

    def kill_one_half_way():
        while not any(path.read_bytes().count(b"\n") > 100 for path in tmp_path.glob("remote.csv.unfinished*")):
            time.sleep(0.01)
        workers[0].kill()

    threading.Thread(target=kill_one_half_way, daemon=True).start()
    assert both("sample in/a.xlsx given.csv --runs 600 --jobs 1 --out @.csv", "@.csv") == 0
    assert [worker.poll() is None for worker in workers] == [False, True]

    client.run(lambda: setattr(__import__("riskevac_xl"), "__version__", "0.0.1"))
    capsys.readouterr()
    assert main(["run", "in/a.xlsx", "--scheduler", address]) == 1
    assert "has version 0.0.1" in capsys.readouterr().err
    workers[1].kill()
    monkeypatch.setattr(cluster, "PATIENCE", 1)
    while client.nthreads():
        time.sleep(0.05)
    assert main(["run", "in/a.xlsx", "--scheduler", address]) == 1
    assert "has no worker" in capsys.readouterr().err


def test_a_worker_that_joins_later_checks_its_own_version(monkeypatch):
    _, guarded = cluster._remote()
    monkeypatch.setattr("riskevac_xl.__version__", "0.0.1")
    assert guarded(b"not even unpickled") == ("0.0.1", None)


def test_without_the_extra_it_says_what_to_install(new, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["run", str(new()), "--scheduler", "tcp://127.0.0.1:1"]) == 1
    assert 'pip install ".[cluster]"' in capsys.readouterr().err
