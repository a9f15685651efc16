"""A kind of workbook: a method, the sheets that are drawn for it, and the cells that its run fills."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

from ..cells import names
from ..inputs.values import Values
from ..method import Method, Run

if TYPE_CHECKING:
    from .layout.canvas import Canvas

Cells = dict[str, Any]  # by defined name: a value, a list of rows, or a Flexible


def automatic_cells(automatic: Mapping[str, float | None]) -> Cells:
    return {names.automatic(name): value for name, value in automatic.items()}


class Flexible(NamedTuple):
    """Rows whose number of columns may differ from run to run."""

    rows: list[list[Any]]


@dataclass(frozen=True, kw_only=True)
class Kind(Method[Run], Generic[Run]):
    """`cells` makes everything that the sheets show besides the results."""

    draw: Callable[["Canvas"], None]
    cells: Callable[[Values, Run], Cells]


def with_sheets(
    method: Method[Run], draw: Callable[["Canvas"], None], cells: Callable[[Values, Run], Cells]
) -> Kind[Run]:
    return Kind(**vars(method), draw=draw, cells=cells)


AnyKind = Kind[Any]
