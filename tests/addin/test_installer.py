"""The order of the installer's steps, with its subprocesses replaced."""

import subprocess

import pytest

from installer import install


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    monkeypatch.setattr(install.venv, "create", lambda path, **_: path.mkdir(parents=True))
    monkeypatch.setattr(install, "is_excel_running", lambda: False)
    (tmp_path / "山田 太郎" / "env-1").mkdir(parents=True)
    return tmp_path / "山田 太郎"


def steps(monkeypatch, failing=None):
    made = []

    def run(_, *arguments, check=True):
        made.append(
            step := next(
                word for word in ("pip", "compile", "addin", "doctor") if word in str(arguments[1:2] + arguments[2:3])
            )
        )
        if step == failing:
            raise subprocess.CalledProcessError(1, step)
        return 0

    monkeypatch.setattr(install, "run", run)
    return made


def test_an_upgrade_switches_last_and_then_removes_the_old(home, monkeypatch):
    made = steps(monkeypatch)
    assert install.install(home)
    assert (made, [path.name for path in home.iterdir()]) == (["pip", "compile", "addin", "doctor"], ["env-2"])


@pytest.mark.parametrize("failing", ["pip", "compile", "addin"])
def test_a_failure_leaves_the_earlier_one(failing, home, monkeypatch):
    made = steps(monkeypatch, failing)
    assert not install.install(home)
    assert (made[-1], [path.name for path in home.iterdir()]) == (failing, ["env-1"])


def test_it_waits_until_excel_is_closed(home, monkeypatch):
    made, running = steps(monkeypatch), iter([True, True, False])
    monkeypatch.setattr(install, "is_excel_running", lambda: next(running))
    monkeypatch.setattr("builtins.input", lambda _: made.append("wait"))
    assert install.install(home)
    assert made[2:5] == ["wait", "wait", "addin"]


def test_removing_takes_the_add_in_and_every_environment(home):
    from riskevac_xl.excel.links import addin_path

    addin_path().parent.mkdir(parents=True)
    addin_path().touch()
    assert install.remove(home)
    assert not home.exists() and not addin_path().exists()
