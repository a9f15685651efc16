"""Real LibreOffice, where it is installed."""

import atexit
import functools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

SOFFICE = shutil.which("soffice")
needs_libreoffice = pytest.mark.skipif(not SOFFICE, reason="LibreOffice is not installed")


@functools.cache
def _profile(process):
    """LibreOffice starts twice to make a profile, so each process keeps one. Two cannot use the same at once."""
    folder = tempfile.mkdtemp(prefix=f"libreoffice-{process}-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def convert(paths, extension, folder):
    profile = f"-env:UserInstallation={_profile(os.getpid()).as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", extension, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=240)
    return [folder / f"{path.stem}.{extension}" for path in paths]
