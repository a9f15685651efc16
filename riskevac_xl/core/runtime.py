"""This installation: where its libraries and its own files are, and how a user starts it."""

import os
import shutil
import sys
import sysconfig
import tempfile
from pathlib import Path


def find_cpp_runtime() -> None:
    """A PC may lack msvcp140.dll, which Numba and IfcOpenShell need. msvc-runtime puts one in the prefix."""
    if sys.platform == "win32":
        os.add_dll_directory(sys.prefix)


def own_folder() -> Path:
    """For what we keep between runs. It may not exist yet."""
    try:
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / ".cache", "riskevac-xl")
    except RuntimeError:  # there is no home
        return Path(tempfile.gettempdir(), "riskevac-xl")


def python_command(python: Path, module: str) -> str:
    """What runs a module in this Python from any folder of a command prompt."""
    return f'"{python}" -m {module}'


def our_command(python: Path) -> str:
    """`riskevac` if that finds the one in this Python, which an installation by install.bat does not see to."""
    found = shutil.which("riskevac")
    is_ours = found and python == Path(sys.executable) and Path(found).parent == Path(sysconfig.get_path("scripts"))
    return "riskevac" if is_ours else python_command(python, "riskevac_xl")
