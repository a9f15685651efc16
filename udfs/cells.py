"""What RiskEvac.bas calls for an RB_ function. It sends each range's contents along, so Python asks Excel nothing."""

from typing import Any

import xlwings

from riskevac_xl.apps.excel.ranges import from_excel
from riskevac_xl.core.errors import expected
from riskevac_xl.formats.cells.number_formats import GENERAL, as_shown
from riskevac_xl.methods.functions.declaration import MOST_CELLS, OMITTED, SEVERAL_AREAS, FunctionError, WithMerges
from riskevac_xl.methods.functions.registry import FUNCTIONS

TOO_MANY_CELLS = [[None] * (MOST_CELLS + 1)]
_WITHOUT_VALUES = {"omitted": OMITTED, "union": SEVERAL_AREAS, "huge": TOO_MANY_CELLS}


def as_rows(value: Any) -> Any:
    """A single value or a flat array is one row."""
    rows = value if isinstance(value, tuple | list) else [value]
    return rows if rows and isinstance(rows[0], tuple | list) else [rows]


def _shown(value: Any, code: str | None) -> Any:
    return as_shown(from_excel(value), code or GENERAL)


def _unpacked(kind: str, values: Any, formats: Any, merges: Any = None) -> Any:
    """As RbPacked makes it. `formats` is one code for all the cells, or rows of codes."""
    if kind in _WITHOUT_VALUES:
        return _WITHOUT_VALUES[kind]
    rows = as_rows(values)
    codes = formats if isinstance(formats, tuple | list) else [[formats] * len(row) for row in rows]
    rows = [list(map(_shown, *pair)) for pair in zip(rows, codes, strict=True)]
    if not merges:
        return rows
    fours = (merges[at : at + 4] for at in range(0, len(merges), 4))
    return WithMerges(rows, {(row, column): _shown(value, code) for row, column, value, code in fours})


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
