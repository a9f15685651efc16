"""Builds a zip that installs on Windows with no network. With --embed it carries its own Python too."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CONSTRAINTS = ROOT / "installer" / "constraints.txt"
VERSIONS = ("3.11", "3.12", "3.13", "3.14")
# pip reads a requirement's platform from the machine that it runs on.
_WINDOWS_ONLY = ("pywin32", "colorama", "msvc-runtime", "tzdata")
_SCRIPTS = ("install.bat", "uninstall.bat", "installer/install.py", "installer/constraints.txt")
_MESSAGES = ("installer/no-python.txt", "installer/removal.txt")
# xlwings PRO is not open source, and xlwingslib is its reader of files. xlwings runs without either.
_PAID = re.compile(r"xlwings/(pro/|xlwingslib\.)")
_DATA = re.compile(r"[^/]+\.data/(?P<scheme>\w+)/(?P<rest>.*)")


def _pip(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=True)


def leave_out_paid_part(wheel: Path) -> None:
    with zipfile.ZipFile(wheel) as whole:
        kept = {name: whole.read(name) for name in whole.namelist() if not _PAID.match(name)}
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in kept.items():
            if name.endswith(".dist-info/RECORD"):
                content = b"".join(line for line in content.splitlines(True) if not _PAID.match(line.decode("utf-8")))
            archive.writestr(name, content)


def fetch_wheels(folder: Path, versions: Iterable[str]) -> str:
    """Ours, and all that it needs on Windows. Returns our version."""
    _pip("wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    (ours,) = folder.iterdir()
    for version in versions:
        target = ("--only-binary", ":all:", "--platform", "win_amd64", "--python-version", version)
        _pip("download", *target, "--constraint", CONSTRAINTS, "--dest", folder, f"{ours}[drawings]", *_WINDOWS_ONLY)
    for wheel in folder.glob("xlwings-*.whl"):
        leave_out_paid_part(wheel)
    return ours.name.split("-")[1]


def embedded_version(embeddable: Path) -> str:
    """Such as "3.13". Raises ValueError for what is not an embeddable zip that we can use."""
    with zipfile.ZipFile(embeddable) as archive:
        names = archive.namelist()
        found = [f"3.{match[1]}" for name in names if (match := re.fullmatch(r"python3(\d+)\._pth", name))]
        if len(found) != 1 or "python.exe" not in names:
            raise ValueError('it is not python.org\'s "Windows embeddable package"')
        program = archive.read("python.exe")
    header = int.from_bytes(program[0x3C:0x40], "little")
    if program[header : header + 6] != b"PE\0\0\x64\x86":
        raise ValueError("it is not the one for 64-bit Intel and AMD processors, whose name ends in amd64")
    if found[0] not in VERSIONS:
        raise ValueError(f"it is Python {found[0]}, and must be one of {', '.join(VERSIONS)}")
    return found[0]


def unpack_wheel(wheel: Path, python: Path) -> None:
    """As pip would on Windows, which puts the DLLs of xlwings and of the C++ runtime beside python.exe."""
    packages = python / "Lib" / "site-packages"
    places = {"data": python, "purelib": packages, "platlib": packages}
    with zipfile.ZipFile(wheel) as archive:
        for entry in archive.infolist():
            place: Path | None = packages
            if data := _DATA.fullmatch(entry.filename):
                place, entry.filename = places.get(data["scheme"]), data["rest"]
            if place and entry.filename and not entry.filename.startswith("Scripts/"):
                archive.extract(entry, place)


def make_python(embeddable: Path, wheels: Path, python: Path) -> None:
    shutil.unpack_archive(embeddable, python, "zip")
    (paths,) = python.glob("python3*._pth")  # with it, Python looks nowhere else, whatever is on the PC
    paths.write_bytes(f"{paths.stem}.zip\r\n.\r\nLib\\site-packages\r\nimport site\r\n".encode("ascii"))
    for wheel in wheels.glob("*.whl"):
        unpack_wheel(wheel, python)


def build(out: Path, versions: Iterable[str], embeddable: Path | None) -> str:
    with tempfile.TemporaryDirectory() as name:
        download = Path(name, "download")
        (download / "installer").mkdir(parents=True)
        wheels = Path(name, "wheels") if embeddable else download / "wheels"
        ours = fetch_wheels(wheels, versions)
        if embeddable:
            make_python(embeddable, wheels, download / "python")
        for each in (*_SCRIPTS, *_MESSAGES):
            shutil.copy(ROOT / each, download / each)
        shutil.copy(ROOT / "docs" / "third-party.md", download / "THIRD-PARTY.txt")
        ending = "windows-with-python" if embeddable else "windows"
        return shutil.make_archive(str(out / f"riskevac-xl-{ours}-{ending}"), "zip", download)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    python = parser.add_mutually_exclusive_group()
    python.add_argument("--python", nargs="+", default=VERSIONS, help="the installed versions of Python to serve")
    python.add_argument("--embed", type=Path, metavar="ZIP", help="python.org's python-3.X.Y-embed-amd64.zip")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", metavar="FOLDER")
    options = parser.parse_args(arguments)
    try:
        versions = [embedded_version(options.embed)] if options.embed else options.python
    except (OSError, ValueError, zipfile.BadZipFile) as error:
        parser.error(f"{options.embed}: {error}")
    print(build(options.out, versions, options.embed))


if __name__ == "__main__":
    main()
