"""The RB_ functions as xlwings' own wrappers and those of release 0.2.0 call them, made from their declarations."""

import inspect
from collections.abc import Callable, Iterator
from typing import Any

import xlwings

from riskevac_xl.apps.excel.ranges import cells_at, formats_of, from_excel, merged_areas, values_of
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.cells.number_formats import as_shown
from riskevac_xl.methods.functions.declaration import MOST_CELLS, OMITTED, SEVERAL_AREAS, Function, WithMerges
from riskevac_xl.methods.functions.registry import FUNCTIONS

from .cells import TOO_MANY_CELLS, as_rows, result


def _cells(cells: Any) -> Any:
    if cells.api.Areas.Count > 1:
        return SEVERAL_AREAS
    area = Area("", cells.row, cells.column, *cells.shape)
    if area.rows * area.columns > MOST_CELLS:
        return TOO_MANY_CELLS
    rows = values_of(cells, area)
    formats = formats_of(area, rows, lambda parts: [cells_at(cells.sheet, part).number_format for part in parts])
    rows = [list(map(as_shown, *pair)) for pair in zip(rows, formats, strict=True)]
    return rows if area.is_cell else WithMerges(rows, dict(_under_merges(cells.sheet, area)))


def _under_merges(sheet: Any, area: Area) -> Iterator[tuple[tuple[int, int], Any]]:
    """Each merged cell's place in the area, with the value that is seen there."""

    def are_merged(parts: list[Area]) -> list[Any]:
        return [cells_at(sheet, part).merge_cells for part in parts]

    for merge in merged_areas(area, are_merged, lambda cell: cells_at(sheet, cell).merge_area.address, lambda _: True):
        seen = _cells(cells_at(sheet, merge.part()))[0][0]
        for _, row, column in merge.cells():
            if area.holds(row, column):
                yield (row - area.row, column - area.column), seen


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
            context.value = [list(map(from_excel, row)) for row in as_rows(context.value)]

        return read


def _exposed(function: Function) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        return result(function.name, [OMITTED if cells is None else cells for cells in arguments])

    kind, required = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    parameters = [
        inspect.Parameter(a.name, kind, default=OMITTED if a.is_optional else required) for a in function.arguments
    ]
    vars(call)["__signature__"] = inspect.Signature(parameters)
    call.__name__ = function.name
    call.__doc__ = str(function.summary)
    call.__annotations__ = {}  # xlwings would take them for converters
    exposed: Callable[..., Any] = xlwings.func(call)
    for argument in function.arguments:
        exposed = xlwings.arg(argument.name, _AsCells, doc=str(argument.help))(exposed)
    return exposed


globals().update({name: _exposed(function) for name, function in FUNCTIONS.items()})
