import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

import riskevac_xl
from riskevac_xl.engines.native.jit import OPTIONS
from riskevac_xl.engines.native.routine import _stored

RUN = "import riskevac_xl as r; print(r.calculate('building', r.example_inputs('building'))['corridor_t_limit'])"
RUN += "; import sys; sys.exit('numba' in sys.modules)"


def test_the_kernels_options_make_allocation_impossible():
    with pytest.raises(Exception, match="NRT"):
        numba.njit(**OPTIONS | {"no_cpython_wrapper": False})(lambda n: np.zeros(n).sum())(3)


@pytest.mark.slow
def test_an_edit_to_any_kernel_file_compiles_again_and_says_so(tmp_path):
    before = riskevac_xl.calculate("building", riskevac_xl.example_inputs("building"))["corridor_t_limit"]
    copy = shutil.copytree(Path(riskevac_xl.__file__).parent, tmp_path / "riskevac_xl")  # with its cache
    constants = copy / "engines" / "smoke" / "constants.py"
    constants.write_text(constants.read_text("utf-8").replace("COEFFICIENT = 0.7", "COEFFICIENT = 0.5"), "utf-8")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    first, second = (
        subprocess.run(
            [sys.executable, "-c", RUN], cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
        )
        for _ in range(2)
    )
    assert "Compiling" in first.stderr
    assert (second.stderr, second.returncode) == ("", 0)
    assert float(first.stdout) == float(second.stdout)
    assert float(second.stdout) != pytest.approx(before, abs=1)


def test_damaged_machine_code_is_never_loaded(tmp_path):
    path = tmp_path / "code.bin"
    path.write_bytes(hashlib.sha256(b"whole").digest() + b"whole")
    assert _stored(path) == b"whole"
    path.write_bytes(path.read_bytes()[:-1])
    assert _stored(path) is None
