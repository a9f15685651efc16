"""The RB_ functions as xlwings calls them, made from their declarations."""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings

from riskevac_xl.cells.address import Area
from riskevac_xl.cells.number_formats import as_shown
from riskevac_xl.excel.ranges import formats_of, from_excel, values_of
from riskevac_xl.functions.declaration import MOST_CELLS, OMITTED, SEVERAL_AREAS, Function, FunctionError
from riskevac_xl.functions.registry import FUNCTIONS


def _for_vba(error: FunctionError) -> Exception:
    """Our wrapper reads the description: the error value, then the reason. Other exceptions arrive as tracebacks."""
    from win32com.server.exception import COMException

    failure: Exception = COMException(desc=f"{error.code} {error.text}")
    return failure


def _cells(cells: Any) -> Any:
    if cells.api.Areas.Count > 1:
        return SEVERAL_AREAS
    area = Area("", cells.row, cells.column, *cells.shape)
    if area.rows * area.columns > MOST_CELLS:
        return [[None] * (MOST_CELLS + 1)]
    rows = values_of(cells, (area.rows, area.columns))
    return [list(map(as_shown, *pair)) for pair in zip(rows, formats_of(cells.sheet, area, rows), strict=True)]


class _AsCells:
    """An xlwings accessor that gives every argument as rows of our own values.

    Its own would flatten a row, read only the first area of a union, and take an error cell for a blank.
    """

    @staticmethod
    def reader(_options: object) -> Callable[[Any], None]:
        def read(context: Any) -> None:
            if context.range is not None:
                context.value = _cells(context.range)
                return
            rows = context.value if isinstance(context.value, tuple | list) else [context.value]
            rows = rows if rows and isinstance(rows[0], tuple | list) else [rows]
            context.value = [list(map(from_excel, row)) for row in rows]

        return read


def _exposed(function: Function) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        given = [OMITTED if cells is None else cells for cells in arguments]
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
        exposed = xlwings.arg(argument.name, _AsCells, doc=str(argument.help))(exposed)
    return exposed


globals().update({name: _exposed(function) for name, function in FUNCTIONS.items()})
