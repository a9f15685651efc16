"""A zip that installs on Windows with no network: python installer/bundle.py [--python 3.12 ...] [--out FOLDER]"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_WINDOWS_ONLY = ("pywin32", "colorama")  # pip reads a requirement's platform from the machine that it runs on
_SCRIPTS = ("install.bat", "uninstall.bat", "installer/install.py", "installer/no-python.txt")


def _pip(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", nargs="+", default=["3.11", "3.12", "3.13"], help="the versions to serve")
    parser.add_argument("--out", type=Path, default=ROOT / "dist")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        wheels = Path(name, "wheels")
        _pip("wheel", "--no-deps", "--wheel-dir", wheels, ROOT)
        (ours,) = wheels.iterdir()
        for version in options.python:
            target = ("--only-binary", ":all:", "--platform", "win_amd64", "--python-version", version)
            _pip("download", *target, "--dest", wheels, f"{ours}[drawings]", *_WINDOWS_ONLY)
        Path(name, "installer").mkdir()
        for script in _SCRIPTS:
            shutil.copy(ROOT / script, Path(name, script))
        print(shutil.make_archive(str(options.out / f"riskevac-xl-{ours.name.split('-')[1]}-windows"), "zip", name))


if __name__ == "__main__":
    main()
