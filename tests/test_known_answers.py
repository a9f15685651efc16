"""A kernel that was compiled wrongly is neither used nor stored."""

from pathlib import Path

import pytest

from riskevac_xl import RiskEvacError
from riskevac_xl.engines.egress import flow
from riskevac_xl.engines.native import compiling, loading
from riskevac_xl.engines.native.routine import Routine
from riskevac_xl.engines.smoke import engine
from tests.support import reference_smoke


def test_the_known_layer_is_that_of_the_independent_calculation():
    ((height, kelvin),) = reference_smoke.layers(engine.KNOWN_PLAN, 60, 0.01)
    assert (height, kelvin - 273) == pytest.approx(engine.KNOWN_LAYER, rel=0.002)


@pytest.mark.parametrize("module", [engine, flow])
@pytest.mark.parametrize("returns", [True, False])
def test_code_that_does_nothing_is_refused_each_time(module, returns, monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(compiling, "object_code", lambda *_: b"wrong")
    monkeypatch.setattr(loading, "load", lambda _: lambda _: returns)
    monkeypatch.setattr(module, "_KERNEL", Routine("math", "sqrt", [Path(__file__)], module._gives_the_known_answer))
    for _ in range(2):
        with pytest.raises(RiskEvacError, match="known answer"):
            module.compile_kernel()
    assert not list(tmp_path.iterdir())
