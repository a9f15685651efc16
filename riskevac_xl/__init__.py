"""Fire evacuation risk in Excel: building floors, ships and road tunnels.

The names below are the whole public Python interface. Everything in the subpackages may change.
"""

from .api import (
    Calculation,
    alpha_parameters,
    calculate,
    example_inputs,
    lognormal_parameters,
    new_workbook,
    run_workbook,
)
from .core.errors import InputError, RiskEvacError, WorkbookError
from .core.runtime import find_cpp_runtime as _find_cpp_runtime
from .core.version import VERSION as __version__

_find_cpp_runtime()  # what needs it is imported only when it is used

__all__ = [
    "Calculation",
    "InputError",
    "RiskEvacError",
    "WorkbookError",
    "__version__",
    "alpha_parameters",
    "calculate",
    "example_inputs",
    "lognormal_parameters",
    "new_workbook",
    "run_workbook",
]
