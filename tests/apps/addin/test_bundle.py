"""The two downloads, from small stand-ins for the wheels and for Python. `.ci/windows` installs real ones."""

import importlib.metadata
import itertools
import re
import subprocess
import sys
import zipfile

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer import bundle

XLWINGS = {
    "xlwings/__init__.py": "",
    "xlwings/pro/utils.py": "",
    "xlwings/xlwingslib.cp312-win_amd64.pyd": "",
    "xlwings-1.data/data/xlwings64-1.dll": "",
    "xlwings-1.data/scripts/xlwings.py": "",
    "xlwings-1.dist-info/RECORD": "xlwings/__init__.py,,\nxlwings/pro/utils.py,,\n",
}


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def embeddable(folder, version="312", processor=b"\x64\x86"):
    program = b"MZ".ljust(0x3C, b"\0") + (0x40).to_bytes(4, "little") + b"PE\0\0" + processor
    return zipped(folder / "python.zip", {"python.exe": program, f"python{version}._pth": "#import site"})


@pytest.fixture
def asked(monkeypatch):
    """The versions of Python for which pip was asked."""
    versions = []

    def pip(action, *arguments):
        given = dict(itertools.pairwise(arguments))
        if action == "wheel":
            given["--wheel-dir"].mkdir()
            zipped(given["--wheel-dir"] / "riskevac_xl-9.0-py3-none-any.whl", {"riskevac_xl/__init__.py": ""})
            return
        assert given["--constraint"] == bundle.CONSTRAINTS
        versions.append(given["--python-version"])
        zipped(given["--dest"] / "xlwings-1-py3-none-any.whl", XLWINGS)

    monkeypatch.setattr(bundle, "_pip", pip)
    return versions


def test_the_download_with_python_has_it_all_in_place_and_nothing_paid(asked, tmp_path):
    bundle.main(["--embed", str(embeddable(tmp_path)), "--out", str(tmp_path)])
    with zipfile.ZipFile(tmp_path / "riskevac-xl-9.0-windows-with-python.zip") as archive:
        files = {name for name in archive.namelist() if not name.endswith("/")}
        assert archive.read("python/python312._pth").split(b"\r\n")[:4] == [
            *(b"python312.zip", b".", b"Lib\\site-packages", b"import site")
        ]
    assert asked == ["3.12"]
    assert {"install.bat", "uninstall.bat", "THIRD-PARTY.txt", "python/xlwings64-1.dll"} < files
    assert {name.removeprefix("python/Lib/site-packages/") for name in files if "site-packages" in name} == {
        *("riskevac_xl/__init__.py", "xlwings/__init__.py", "xlwings-1.dist-info/RECORD")
    }


def test_the_download_of_wheels_serves_four_pythons_and_has_nothing_paid(asked, tmp_path):
    bundle.main(["--out", str(tmp_path)])
    assert asked == ["3.11", "3.12", "3.13", "3.14"]
    with zipfile.ZipFile(tmp_path / "riskevac-xl-9.0-windows.zip") as archive:
        wheel = archive.extract("wheels/xlwings-1-py3-none-any.whl", tmp_path)
    with zipfile.ZipFile(wheel) as archive:
        assert set(XLWINGS) - set(archive.namelist()) == {name for name in XLWINGS if re.search("pro/|lib", name)}
        assert archive.read("xlwings-1.dist-info/RECORD") == b"xlwings/__init__.py,,\n"


@pytest.mark.parametrize(
    ("given", "said"),
    [({"version": "310"}, "3.10"), ({"processor": b"\x4c\x01"}, "amd64"), ({"version": "x"}, "embed")],
)
def test_a_python_that_will_not_do_is_refused_before_any_download(given, said, asked, tmp_path, capsys):
    with pytest.raises(SystemExit):
        bundle.main(["--embed", str(embeddable(tmp_path, **given))])
    assert said in capsys.readouterr().err.splitlines()[-1]
    assert not asked


def test_our_functions_load_without_the_paid_part_of_xlwings():
    hidden = "import sys; sys.modules['xlwings.pro'] = sys.modules['xlwings.xlwingslib'] = None"
    script = f"{hidden}; import riskevac_udfs.functions as f, riskevac_udfs.ribbon; sys.exit(not f.RB_HRR)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def needed_on_windows(name, extra=""):
    windows = {"sys_platform": "win32", "platform_system": "Windows", "extra": extra}
    try:
        listed = [Requirement(each) for each in importlib.metadata.requires(name) or ()]
    except importlib.metadata.PackageNotFoundError:  # it is for Windows only
        return set()
    names = {canonicalize_name(each.name) for each in listed if not each.marker or each.marker.evaluate(windows)}
    return names.union(*map(needed_on_windows, names))


def test_all_that_we_pass_on_is_pinned_and_has_its_licence_listed():
    lines = (line.partition("#")[0].strip() for line in bundle.CONSTRAINTS.read_text("ascii").splitlines())
    pinned = {Requirement(line).name for line in lines if line}
    assert {"numba", "pywin32"} < needed_on_windows("riskevac-xl", "drawings") <= set(map(canonicalize_name, pinned))
    listed = (bundle.ROOT / "docs" / "third-party.md").read_text("utf-8")
    assert not [name for name in pinned if not re.search(rf"(?im)^\|[^|]*(?<![\w-]){name}(?![\w-])", listed)]
