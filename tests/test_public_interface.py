"""Users' sheets and programs depend on these names. They may be added to, and never taken away."""

import pickle
import subprocess
import sys

import pytest

import riskevac_xl
from riskevac_xl.methods.functions.registry import FUNCTIONS
from riskevac_xl.views.registry import KINDS
from workbook.regenerate import FOLDER


def present_names():
    yield from (f"python {name}" for name in riskevac_xl.__all__)
    for name, function in FUNCTIONS.items():
        yield from (f"{name} {n} {argument.name}" for n, argument in enumerate(function.arguments, 1))
    for key, kind in KINDS.items():
        yield from (f"{key} {name}" for name in (*kind.form.by_name, *kind.results))
        yield from (
            f"{key} {table.name} {n} {column.name}"
            for table in kind.form.tables
            for n, column in enumerate(table.columns, 1)
        )


def test_no_public_name_has_gone():
    promised = (FOLDER.parent / "tests" / "public_names.txt").read_text("utf-8").splitlines()
    assert set(promised) - set(present_names()) == set()


def test_the_python_interface():
    inputs = riskevac_xl.example_inputs("building") | {"alpha": "0.2", "exhaust_corridor": 0}
    found = riskevac_xl.calculate("building", inputs)
    assert (found["verdict"], found["t_egress_floor"]) == ("NG", pytest.approx(203.0, abs=0.3))
    assert "vestibule 1" in found.warnings[0]


@pytest.mark.parametrize(("kind", "inputs"), [("bridge", {}), ("building", {"alpha": 0.1}), ("building", {"alfa": 1})])
def test_errors_share_a_base_class_and_cross_processes(kind, inputs):
    with pytest.raises(riskevac_xl.InputError) as caught:
        riskevac_xl.calculate(kind, inputs)
    assert isinstance(caught.value, riskevac_xl.RiskEvacError)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_method_is_usable_with_no_sheet_code_loaded():
    script = (
        "import sys, riskevac_xl as r; [r.calculate(k, r.example_inputs(k)) for k in sys.argv[1:]]; print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script, *KINDS], capture_output=True, encoding="utf-8", check=True)
    unwanted = ("openpyxl", "xlsxwriter", "xlwings", "lxml", "pyopenvba", "riskevac_xl.views", "riskevac_xl.formats")
    assert [name for name in loaded.stdout.split() if name.startswith(unwanted)] == []
