"""What RiskEvac.bas calls for an RB_ function. It sends each range's contents along, so Python asks Excel nothing."""

from typing import Any

import xlwings

from riskevac_xl.cells.number_formats import GENERAL, as_shown
from riskevac_xl.errors import expected
from riskevac_xl.excel.ranges import from_excel
from riskevac_xl.functions.declaration import MOST_CELLS, OMITTED, SEVERAL_AREAS, FunctionError
from riskevac_xl.functions.registry import FUNCTIONS

TOO_MANY_CELLS = [[None] * (MOST_CELLS + 1)]
_WITHOUT_VALUES = {"omitted": OMITTED, "union": SEVERAL_AREAS, "huge": TOO_MANY_CELLS}


def as_rows(value: Any) -> Any:
    """A single value or a flat array is one row."""
    rows = value if isinstance(value, tuple | list) else [value]
    return rows if rows and isinstance(rows[0], tuple | list) else [rows]


def _unpacked(kind: str, values: Any, formats: Any) -> Any:
    """As RbPacked makes it. `formats` is one code for all the cells, or rows of codes."""
    if kind in _WITHOUT_VALUES:
        return _WITHOUT_VALUES[kind]
    rows = [list(map(from_excel, row)) for row in as_rows(values)]
    codes = formats if isinstance(formats, tuple | list) else [[formats] * len(row) for row in rows]
    return [
        [as_shown(value, code or GENERAL) for value, code in zip(*pair, strict=True)]
        for pair in zip(rows, codes, strict=True)
    ]


def result(name: str, arguments: list[Any]) -> Any:
    """Our VBA reads a failure's description: the error value, then the reason."""
    try:
        return FUNCTIONS[name].call(arguments)
    except Exception as error:
        from win32com.server.exception import COMException

        code = error.code if isinstance(error, FunctionError) else "#VALUE!"
        raise COMException(desc=f"{code} {expected(error).text}") from None


def call(name: str, packed: Any) -> Any:
    return result(name, [_unpacked(*each) for each in packed])


call.__annotations__ = {}  # xlwings would take them for converters
xlwings.arg("packed", "raw")(xlwings.func(call))
