"""The RB_ functions as xlwings calls them, made from their declarations."""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings

from riskevac_xl.functions.declaration import OMITTED, Function, FunctionError
from riskevac_xl.functions.registry import FUNCTIONS
from riskevac_xl.sheets.excel.live import from_excel


def _for_vba(error: FunctionError) -> Exception:
    """Our wrapper reads the description: the error value, then the reason. Other exceptions arrive as tracebacks."""
    from win32com.server.exception import COMException

    failure: Exception = COMException(desc=f"{error.code} {error.text}")
    return failure


def _exposed(function: Function) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        given = [
            OMITTED if cells is None or cells is OMITTED else [[from_excel(value) for value in row] for row in cells]
            for cells in arguments
        ]
        try:
            return function.call(given)
        except FunctionError as error:
            raise _for_vba(error) from None

    kind, required = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    parameters = [
        inspect.Parameter(a.name, kind, default=OMITTED if a.is_optional else required) for a in function.arguments
    ]
    vars(call)["__signature__"] = inspect.Signature(parameters)
    call.__name__, call.__doc__, call.__annotations__ = function.name, str(function.summary), {}
    exposed: Callable[..., Any] = xlwings.func(call)
    for argument in function.arguments:
        # Without these, xlwings flattens a single row, and hands over an error cell as if it were blank.
        exposed = xlwings.arg(argument.name, ndim=2, err_to_str=True, doc=str(argument.help))(exposed)
    return exposed


globals().update({name: _exposed(function) for name, function in FUNCTIONS.items()})
