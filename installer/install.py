"""Install, upgrade or remove riskevac-xl for this user. It needs only Python's own library; install.bat starts it.

Each installation gets a new environment, and the add-in is switched to it last. A failure leaves the old one working.
"""

import itertools
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

DOWNLOAD = Path(__file__).resolve().parents[1]
_EXCEL_IS_OPEN = "Excel を閉じてから Enter を押してください。\nClose Excel, then press Enter. "


def say(japanese: str, english: str) -> None:
    print(f"\n{japanese}\n{english}", flush=True)


def python_of(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def run(environment: Path, *arguments: str | Path, check: bool = True) -> int:
    """-I keeps the current folder, and the user's other packages, off the path."""
    return subprocess.run(
        [python_of(environment), "-I", "-X", "utf8", *arguments], check=check, stdin=subprocess.DEVNULL
    ).returncode


def is_excel_running() -> bool:
    try:
        listed = subprocess.run(["tasklist", "/FI", "IMAGENAME eq EXCEL.EXE"], capture_output=True).stdout
    except OSError:
        return False
    return b"EXCEL.EXE" in listed.upper()


def wait_for_excel() -> None:
    """It holds the add-in's file, and its Python holds the environment."""
    while is_excel_running():
        input(_EXCEL_IS_OPEN)


def _fill(environment: Path) -> None:
    say(
        "1/3 専用の環境に入れています。数分かかります。", "1/3 Installing into a private environment. It takes minutes."
    )
    venv.create(environment, with_pip=True)
    wheels = DOWNLOAD / "wheels"
    offline = ("--isolated", "--no-index", "--find-links", wheels, "riskevac-xl[drawings]")
    source = offline if wheels.is_dir() else (f"{DOWNLOAD}[drawings]",)
    run(environment, "-m", "pip", "install", "--disable-pip-version-check", *source)
    say("2/3 計算エンジンをコンパイルしています。", "2/3 Compiling the engine.")
    run(environment, "-c", "from riskevac_xl.floor.kernels import compile_kernels; compile_kernels()")
    say("3/3 Excel にアドインを入れています。", "3/3 Installing the add-in.")
    wait_for_excel()
    run(environment, "-m", "riskevac_xl", "addin", "install")


def install(home: Path) -> bool:
    earlier = list(home.glob("env-*"))
    environment = next(path for n in itertools.count(1) if not (path := home / f"env-{n}").exists())
    try:
        _fill(environment)
    except (OSError, EOFError, KeyboardInterrupt, subprocess.CalledProcessError) as error:
        shutil.rmtree(environment, ignore_errors=True)
        say(
            f"{error}\n失敗しました。以前の版があれば、そのまま使えます。"
            f"ネットワークがなければオフライン版を使ってください。",
            "It failed. Any earlier installation still works. With no network, use the offline bundle.",
        )
        return False
    for old in earlier:
        shutil.rmtree(old, ignore_errors=True)
    if run(environment, "-m", "riskevac_xl", "doctor", check=False):
        say("入りましたが、上に問題が出ています。", "It is installed, but there is a problem above.")
        return False
    say(
        "完了しました。Excel を起動し、riskevac タブを開いてください。", "Done. Start Excel, and open the riskevac tab."
    )
    return True


def remove(home: Path) -> bool:
    """Workbooks are never touched."""
    try:
        wait_for_excel()
        Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "riskevac.xlam").unlink(missing_ok=True)
        for environment in home.glob("env-*"):
            shutil.rmtree(environment)
        if home.is_dir() and not any(home.iterdir()):
            home.rmdir()
    except (OSError, EOFError) as error:
        say(f"{error}\n削除できません。Excel を閉じて、もう一度実行してください。", "Close Excel, and try again.")
        return False
    say("削除しました。", "It is removed.")
    return True


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    action = remove if sys.argv[1:] == ["remove"] else install
    sys.exit(0 if action(Path(os.environ["LOCALAPPDATA"], "riskevac")) else 1)
