"""The order of the installer's steps, with its subprocesses replaced."""

import subprocess
import sys
import types

import pytest

from installer import install


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.delenv("RISKEVAC_HOME", raising=False)
    monkeypatch.setattr(install, "DOWNLOAD", tmp_path / "download")
    venv = types.SimpleNamespace(create=lambda path, **_: path.mkdir(parents=True))
    monkeypatch.setitem(sys.modules, "venv", venv)
    monkeypatch.setattr(install, "is_excel_running", lambda: False)
    (tmp_path / "山田 太郎" / "env-1").mkdir(parents=True)
    return tmp_path / "山田 太郎"


def steps(monkeypatch, failing=None):
    made = []

    def run(_, *arguments, check=True):
        made.append(step := next(word for word in ("pip", "compile", "addin", "doctor") if word in str(arguments[1:3])))
        if step == failing:
            raise subprocess.CalledProcessError(1, step)
        return 0

    monkeypatch.setattr(install, "run", run)
    return made


def test_an_upgrade_switches_last_and_then_removes_the_old(home, monkeypatch):
    made = steps(monkeypatch)
    assert install.install(home)
    assert made == ["pip", "compile", "addin", "doctor"]
    assert sorted(path.name for path in home.iterdir()) == ["env-2", "riskevac.bat"]


@pytest.mark.parametrize("failing", ["pip", "compile", "addin"])
def test_a_failure_leaves_the_earlier_one(failing, home, monkeypatch, capsys):
    made = steps(monkeypatch, failing)
    assert not install.install(home)
    assert (made[-1], [path.name for path in home.iterdir()]) == (failing, ["env-1"])
    assert ("PyPI" in capsys.readouterr().out) == (failing == "pip")


def test_it_waits_until_excel_is_closed(home, monkeypatch):
    made, running = steps(monkeypatch), iter([True, True, False])
    monkeypatch.setattr(install, "is_excel_running", lambda: next(running))
    monkeypatch.setattr("builtins.input", lambda _: made.append("wait"))
    assert install.install(home)
    assert made[2:5] == ["wait", "wait", "addin"]


def test_a_download_with_its_own_python_is_copied(home, monkeypatch):
    (carried := install.DOWNLOAD / "python").mkdir(parents=True)
    (carried / "python.exe").write_bytes(b"MZ")
    made = steps(monkeypatch)
    assert install.install(home)
    assert (made, install.python_of(home / "env-2").read_bytes()) == (["compile", "compile", "addin", "doctor"], b"MZ")
    assert '@"%~dp0env-2\\python.exe" -P -m riskevac_xl %*' in (home / "riskevac.bat").read_text("ascii")


def test_the_command_is_put_on_the_path_unless_another_has_its_name(home, monkeypatch):
    (on_path := home.parent / "Microsoft" / "WindowsApps" / "riskevac.bat").parent.mkdir(parents=True)
    steps(monkeypatch)
    install.install(home)
    assert '@"%LOCALAPPDATA%\\riskevac\\riskevac.bat" %*' in on_path.read_text("ascii")
    on_path.write_bytes(b"mine")
    install.install(home)
    assert on_path.read_bytes() == b"mine"


def test_only_this_users_excel_is_waited_for(monkeypatch):
    def tasklist(command, **_):
        return subprocess.CompletedProcess(command, 0, b"" if "USERNAME eq PC\\山田" in command else b"EXCEL.EXE")

    monkeypatch.setattr(subprocess, "run", tasklist)
    monkeypatch.setenv("USERDOMAIN", "PC")
    for user, is_running in (("山田", False), ("佐藤", True)):
        monkeypatch.setenv("USERNAME", user)
        assert install.is_excel_running() == is_running
