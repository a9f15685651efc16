"""Install or upgrade riskevac-xl for this user. It needs only Python's own library; install.bat starts it.

Each installation gets a new environment, and the add-in is switched to it last. A failure leaves the old one working.
"""

import contextlib
import itertools
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path, PureWindowsPath

DOWNLOAD = Path(__file__).resolve().parents[1]
_EXCEL_IS_OPEN = (
    "\nExcel を閉じてから Enter を押してください。画面に Excel がなければ、タスク マネージャー (Ctrl+Shift+Esc) の"
    "「詳細」で EXCEL.EXE を終了します。\n"
    "Close Excel, then press Enter. If it has no window, end EXCEL.EXE under Details in Task Manager (Ctrl+Shift+Esc). "
)
_OUR_MARK = "rem riskevac-xl wrote this, and uninstall.bat removes it."


def say(japanese: str, english: str) -> None:
    print(f"\n{japanese}\n{english}", flush=True)


def python_of(environment: Path) -> Path:
    if (embedded := environment / "python.exe").exists():
        return embedded
    return environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def run(environment: Path, *arguments: str | Path, check: bool = True) -> int:
    """-I keeps the current folder, and the user's other packages, off the path."""
    return subprocess.run([python_of(environment), "-I", *arguments], check=check, stdin=subprocess.DEVNULL).returncode


def is_excel_running() -> bool:
    """This user's. Another's holds none of our files, and this user could not close it."""
    user = "\\".join(filter(None, (os.environ.get("USERDOMAIN"), os.environ.get("USERNAME"))))
    command = ["tasklist", "/FI", "IMAGENAME eq EXCEL.EXE", "/FI", f"USERNAME eq {user}"]
    try:
        listed = subprocess.run(command, capture_output=True).stdout
    except OSError:
        return False
    return b"EXCEL.EXE" in listed.upper()


def wait_for_excel() -> None:
    """It holds the add-in's file, and its Python holds the environment."""
    while is_excel_running():
        input(_EXCEL_IS_OPEN)


def _copy(environment: Path) -> None:
    say("1/3 コピーしています。", "1/3 Copying.")
    # copyfile leaves behind the mark of a download, which each extracted file may have.
    shutil.copytree(DOWNLOAD / "python", environment, copy_function=shutil.copyfile)
    # Excel starts Python with -B, so what is not compiled now would be compiled again at every start.
    run(environment, "-m", "compileall", "-qq", environment / "Lib" / "site-packages", check=False)


def _install_packages(environment: Path) -> None:
    say(
        "1/3 専用の環境に入れています。数分かかります。", "1/3 Installing into a private environment. It takes minutes."
    )
    import venv  # which a download's own Python does not have

    venv.create(environment, with_pip=True)
    wheels, tested = DOWNLOAD / "wheels", ("--constraint", DOWNLOAD / "installer" / "constraints.txt")
    offline = ("--isolated", "--no-index", "--find-links", wheels, "riskevac-xl[drawings]")
    source = offline if wheels.is_dir() else (f"{DOWNLOAD}[drawings]",)
    run(environment, "-Xutf8", "-m", "pip", "install", "--disable-pip-version-check", *tested, *source)


def _compile(environment: Path) -> None:
    say(
        "2/3 計算エンジンをコンパイルし、既知の答えで確かめています。",
        "2/3 Compiling the engine, and checking it against known answers.",
    )
    run(environment, "-c", "from riskevac_xl.engines.kernels import compile_kernels; compile_kernels()")


def _switch(environment: Path) -> None:
    say("3/3 Excel にアドインを入れています。", "3/3 Installing the add-in.")
    wait_for_excel()
    run(environment, "-m", "riskevac_xl", "addin", "install")


def _steps() -> Iterator[tuple[Callable[[Path], None], str, str]]:
    """Each, with what to try if it fails."""
    disk = ("ディスクに 1 GB の空きがあるか確かめてください。", "Check that the disk has 1 GB free.")
    network = (
        "PyPI に接続できなければ、Python 同梱版を使ってください。",
        "If PyPI cannot be reached, use the download that carries its own Python.",
    )
    if (DOWNLOAD / "python").is_dir():
        yield _copy, *disk
    else:
        yield _install_packages, *(disk if (DOWNLOAD / "wheels").is_dir() else network)
    yield (
        _compile,
        "この PC で計算エンジンが動きません。ウイルス対策ソフトや組織の設定が DLL を止めていないか確かめてください。",
        "The engine does not run on this PC. See whether a virus scanner or a policy has blocked a DLL.",
    )
    yield _switch, "上の理由を確かめてください。", "The reason is above."


def _batch_file(path: Path, command: str) -> None:
    """In ASCII, so that every code page reads it alike. One that is not ours is left alone."""
    if not path.exists() or _OUR_MARK.encode("ascii") in path.read_bytes():
        path.write_bytes(f"@{_OUR_MARK}\r\n@{command} %*\r\n".encode("ascii"))


def _place() -> str:
    """The environment variable that names the folder in which ours is made."""
    return "RISKEVAC_HOME" if os.environ.get("RISKEVAC_HOME") else "LOCALAPPDATA"


def add_command(environment: Path) -> None:
    """Our messages name `riskevac`. Windows has the user's WindowsApps folder on the path, so no setting changes."""
    python = PureWindowsPath(python_of(environment).relative_to(environment.parent))
    _batch_file(environment.parent / "riskevac.bat", f'"%~dp0{python}" -P -m riskevac_xl')

    with contextlib.suppress(OSError):  # the folder may be missing or locked, and the add-in does not need it
        on_path = Path(os.environ["LOCALAPPDATA"], "Microsoft", "WindowsApps", "riskevac.bat")
        _batch_file(on_path, f'"%{_place()}%\\riskevac\\riskevac.bat"')


def install(home: Path) -> bool:
    earlier = [path for path in home.glob("env-*") if path.name.removeprefix("env-").isdecimal()]
    environment = next(path for n in itertools.count(1) if not (path := home / f"env-{n}").exists())
    for step, japanese, english in _steps():
        try:
            step(environment)
        except (OSError, EOFError, KeyboardInterrupt, subprocess.CalledProcessError) as error:
            shutil.rmtree(environment, ignore_errors=True)
            say(
                f"{error}\n失敗しました。以前の版があれば、そのまま使えます。{japanese}",
                f"It failed. Any earlier installation still works. {english}",
            )
            return False
    add_command(environment)
    for old in earlier:
        shutil.rmtree(old, ignore_errors=True)
    if run(environment, "-m", "riskevac_xl", "doctor", check=False):
        say("入りましたが、上に問題が出ています。", "It is installed, but there is a problem above.")
        return False
    say(
        "完了しました。Excel を起動し、riskevac タブを開いてください。", "Done. Start Excel, and open the riskevac tab."
    )
    return True


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    sys.exit(0 if install(Path(os.environ[_place()], "riskevac")) else 1)
