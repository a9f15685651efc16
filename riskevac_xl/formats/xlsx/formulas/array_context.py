"""Working out a formula as Excel does, while following where LibreOffice would take a range whole.

Where one of them takes every cell of a range and the other takes a single cell, the formula is refused.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from pyopenvba.formula._calc import nodes, registry, values
from pyopenvba.formula._calc.evaluator import Context

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import Cell

from . import arrays
from .cells import EngineCells
from .syntax import UnsupportedError

_NEEDS_NO_WORK = (nodes.CellReference, nodes.AreaReference, nodes.AxisReference, nodes.Number, nodes.Missing)
_HAND_RANGES_ON = ("IFERROR", "IFNA")  # in LibreOffice, to a function that takes ranges
_READ_ONE_CELL = ("N", "T", "TYPE")  # of a range, and spreadsheets disagree on which
_CALLED_ONCE = {"OFFSET", "TEXTJOIN", *arrays.DATABASE}  # the engine would call these for each item of an array
_ENTER_AS_ARRAY = Text(
    "。配列数式として (Ctrl+Shift+Enter で) 入力するか、途中の値をセルに分けてください",
    ". Enter it as an array formula, with Ctrl+Shift+Enter, or give the steps cells of their own",
)
_USE_CELLS = Text("。途中の値をセルに分けてください", ". Give the steps cells of their own")
_SAME_SIZE = Text("。範囲の大きさをそろえてください", ". Make the ranges the same size")


@dataclass(frozen=True)
class _Place:
    """Where in a formula we are. `path` has the functions and names around it, from the outermost."""

    is_whole_in_libreoffice: bool
    takes_ranges: bool = False
    path: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Argument:
    """An argument that takes a range or an array, and its place."""

    node: nodes.Node
    place: _Place


def _has_several(value: values.Value) -> bool:
    if isinstance(value, values.Reference):
        return value.area is not None and not value.area.is_cell
    return isinstance(value, values.Array) and value.height * value.width > 1


class ArrayContext(Context):
    """One formula being worked out. The engine's `array` says whether Excel takes a range whole at this point."""

    def __init__(self, cells: EngineCells, cell: Cell, is_array: bool) -> None:
        super().__init__(cells, *cell, array=is_array)
        self._is_plain = not is_array
        self._place = _Place(is_whole_in_libreoffice=is_array)
        self._cuts = 0  # how often a range has been cut down to one cell
        self.has_if_without_else = False

    @contextmanager
    def _at(self, place: _Place) -> Iterator[None]:
        outer, self._place = self._place, place
        try:
            yield
        finally:
            self._place = outer

    def _refusal(self, remedy: Text) -> UnsupportedError:
        path = " > ".join(self._place.path) or "="
        what = Text(
            f"{path} の中の範囲や配列の扱いは、表計算ソフトによって異なります",
            f"how {path} takes this range or array differs between spreadsheets",
        )
        return UnsupportedError(what + remedy)

    def evaluate(self, node: Any) -> values.Value:
        if not isinstance(node, _Argument):
            return super().evaluate(node)
        with self._at(node.place):
            return super().evaluate(node.node)

    def _name(self, node: nodes.NameReference) -> values.Value:
        """Excel works a name out as an array formula, and LibreOffice as if it were typed where it is used."""
        with self._at(replace(self._place, path=(*self._place.path, node.name))):
            return super()._name(node)

    def operand(self, value: values.Value) -> values.Scalar | values.Array:
        if isinstance(value, values.Reference) and _has_several(value):
            if self.array != self._place.is_whole_in_libreoffice:
                raise self._refusal(_ENTER_AS_ARRAY)
            if not self.array:
                self._cuts += 1
        return super().operand(value)

    def broadcast(self, operation: Any, left: Any, right: Any) -> values.Array:
        """Of two arrays that differ in length, Excel fills the shorter with #N/A, and LibreOffice cuts the longer."""
        sides = [side for side in (left, right) if isinstance(side, values.Array)]
        heights = {side.height for side in sides} - {1}
        widths = {side.width for side in sides} - {1}
        if len(heights) > 1 or len(widths) > 1:
            raise self._refusal(_SAME_SIZE)
        return super().broadcast(operation, left, right)

    def first(self, value: values.Value) -> values.Scalar:
        """The engine takes one item of several where it cannot work on each. Only @ asks for that."""
        is_asked_for = self._place.path[-1:] == ("SINGLE",)
        is_taken_whole = isinstance(value, values.Array) or self.array or self._place.is_whole_in_libreoffice
        if _has_several(value) and is_taken_whole and not is_asked_for:
            raise self._refusal(_USE_CELLS)
        return super().first(value)

    def _marked(self, entry: registry.Function, position: int, node: nodes.Node) -> Any:
        """An argument, with its place if the function takes a range or an array there."""
        if entry.kind(position) in (registry.V, registry.LAZY) or isinstance(node, _NEEDS_NO_WORK):
            return node
        is_whole = self._place.is_whole_in_libreoffice or arrays.is_whole_in_libreoffice(entry.name, position)
        return _Argument(node, _Place(is_whole, takes_ranges=True, path=self._place.path))

    def call_function(self, entry: registry.Function, arguments: tuple[nodes.Node, ...]) -> values.Value:
        name, outer = entry.name, self._place
        is_whole = outer.is_whole_in_libreoffice or (name in _HAND_RANGES_ON and outer.takes_ranges)
        if name in arrays.ADD_INS and self._is_plain:
            is_whole = False
        self.has_if_without_else |= name == "IF" and len(arguments) == 2
        with self._at(_Place(is_whole, outer.takes_ranges, (*outer.path, name))):
            if name in _READ_ONE_CELL:
                arguments = (self._not_a_range(arguments[0]),)
            cuts = self._cuts
            marked = tuple(self._marked(entry, position, node) for position, node in enumerate(arguments))
            result = registry.call(entry, self, marked)
            if isinstance(result, values.Array) and _has_several(result):
                if name in _CALLED_ONCE:
                    raise self._refusal(_USE_CELLS)
                if self._cuts > cuts:  # beside an array, LibreOffice takes every range of the call whole
                    raise self._refusal(_ENTER_AS_ARRAY)
            return result

    def _not_a_range(self, node: nodes.Node) -> nodes.Node:
        value = self.evaluate(node)
        if _has_several(value) and (isinstance(value, values.Reference) or self._place.path[-1] == "TYPE"):
            raise self._refusal(_USE_CELLS)
        return nodes.Given(value)

    def check_numbered(self, cells: values.Value, *, down: bool) -> None:
        """ROW and COLUMN of a range. In a plain formula, LibreOffice hands on every number, and Excel the first."""
        area = cells.area if isinstance(cells, values.Reference) else None
        if area is None:
            return
        length = area.height if down else area.width
        if length > 1 and self._place.takes_ranges and not self.array:
            raise self._refusal(_ENTER_AS_ARRAY)
