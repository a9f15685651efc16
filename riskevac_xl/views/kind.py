"""A kind of workbook: a method, the sheets that are drawn for it, and the cells that its run fills."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.method import Method, Run

if TYPE_CHECKING:
    from .layout.canvas import Canvas

Cells = dict[str, Any]  # by defined name: a value, a list of rows, or a Flexible


def automatic_cells(automatic: Mapping[str, float | None]) -> Cells:
    """The cells that show the automatic values, from those values by their inputs' names."""
    return {names.automatic(name): value for name, value in automatic.items()}


class Flexible(NamedTuple):
    """Rows whose number of columns may differ from run to run."""

    rows: list[list[Any]]


class OptionalCheck(NamedTuple):
    """A check whose sheets may be deleted while its `switch` is off. Its inputs and results start with `prefix`."""

    switch: str
    prefix: str

    def owns(self, name: str) -> bool:
        return name.removeprefix(names.output("")).startswith(self.prefix)


@dataclass(frozen=True, kw_only=True)
class Kind(Method[Run], Generic[Run]):
    """A method with its workbook. `cells` makes everything that the sheets show besides the results."""

    draw: Callable[["Canvas"], None]
    cells: Callable[[Values, Run], Cells]
    optional_checks: tuple[OptionalCheck, ...] = ()


def with_sheets(
    method: Method[Run],
    draw: Callable[["Canvas"], None],
    cells: Callable[[Values, Run], Cells],
    *optional_checks: OptionalCheck,
) -> Kind[Run]:
    return Kind(**vars(method), draw=draw, cells=cells, optional_checks=optional_checks)


AnyKind = Kind[Any]
