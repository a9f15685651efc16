"""The formulas that we put in our own sheets, calculated without the formula engine, which is slow to load.

It knows only what they use. Anything else, or a value that the engine would have to convert, leaves the work to that.
"""

import functools
import operator
import re
from collections.abc import Callable, Iterator
from typing import Any

from riskevac_xl.core.inputs.parse import CellError
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area, Cell, parse_range

from .file import WorkbookFile, same
from .patch import Stored

_TOKEN = re.compile(
    r""" *("(?:[^"]|"")*"|#REF![$A-Z0-9:]*|(?:'(?:[^']|'')*'|[\w.]+)![$A-Z0-9:]+|[\w.]+\(?|<>|.)""", re.DOTALL
)
_LEVELS = (("=", "<>", ">"), ("&",), ("+", "-"), ("*",))
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, ">": operator.gt}
Thunk = Callable[[], Any]  # gives a value, a list of values, or an Area


class _BeyondError(Exception):
    """This is work for the engine."""


class _ErrorValueError(Exception):
    """An Excel error, on its way out of a formula."""


def _deleted() -> Any:
    """Stands for the cells of a sheet that was deleted."""
    raise _ErrorValueError(CellError("#REF!"))


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        if value and not 1e-4 <= abs(value) < 1e15:
            raise _BeyondError
        return f"{value + 0.0:.15g}"
    return str(value or "")


def _number(value: Any) -> float:
    if isinstance(value, str):
        raise _BeyondError
    return float(value or 0)


def _operate(symbol: str, left: Any, right: Any) -> Any:
    if symbol == "&":
        return _text(left) + _text(right)
    if symbol in _ARITHMETIC:
        return _ARITHMETIC[symbol](_number(left), _number(right))
    if isinstance(left, str) or isinstance(right, str):
        return (_text(left).casefold() == _text(right).casefold()) == (symbol == "=")
    return (_number(left) == _number(right)) == (symbol == "=")


def _each(function: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    if not isinstance(left, list) and not isinstance(right, list):
        return function(left, right)
    size = len(left if isinstance(left, list) else right)
    lefts, rights = (side if isinstance(side, list) else [side] * size for side in (left, right))
    if len(lefts) != len(rights):
        raise _BeyondError
    return list(map(function, lefts, rights))


class _Formulas:
    def __init__(self, book: WorkbookFile) -> None:
        self._book, self.formulas = book, book.formulas()
        self._definitions = book.structure.definitions()
        self._results: dict[Cell, Any] = {}

    def _read(self, area: Area) -> Iterator[Any]:
        return (self.result(cell) if cell in self.formulas else self._book.value(cell) for cell in area.cells())

    def _value(self, thunk: Thunk) -> Any:
        if not isinstance(found := thunk(), Area):
            return found
        values = list(self._read(found))
        if error := next((value for value in values if isinstance(value, CellError)), None):
            raise _ErrorValueError(error)
        return values[0] if found.is_cell else values

    def _listed(self, thunk: Thunk) -> list[Any]:
        return found if isinstance(found := self._value(thunk), list) else [found]

    def _call(self, name: str, given: list[Thunk], sheet: str) -> Any:
        match name, given:
            case "IF", [condition, then, otherwise]:
                return self._value(then if _number(self._value(condition)) else otherwise)
            case "IFERROR", [tried, otherwise]:
                try:
                    return self._value(tried)
                except _ErrorValueError:
                    return self._value(otherwise)
            case "AND", _:
                return min(bool(_number(self._value(each))) for each in given)
            case "ISBLANK", [cell]:
                return next(self._read(cell())) is None
            case "EXACT", [left, right]:
                return _each(operator.eq, self._value(left), self._value(right))
            case (("SUM" | "SUMPRODUCT"), [values]):
                return float(sum(map(_number, self._listed(values))))
            case "ABS", [value]:
                return abs(_number(self._value(value)))
            case "COUNTA", [area]:
                return float(len(self._book.filled_cells(area())))
            case "COUNT", [area]:
                return float(sum(type(value) in (int, float) for value in self._read(area())))
            case "COLUMNS", [area]:
                return float(area().columns)
            case "_xlfn.TEXTJOIN", [separator, _, values]:
                return str(separator()).join(map(_text, self._listed(values)))
            case "_xlfn.SHEET", _:
                return float(self._book.structure.tabs.index(given[0]().sheet if given else sheet) + 1)
        raise _BeyondError

    def _operand(self, tokens: list[str], sheet: str) -> Thunk:
        token, structure = tokens.pop(), self._book.structure
        if token.endswith("("):
            given = []
            while tokens[-1] != ")":
                given.append(self._expression(tokens, sheet))
                tokens[-1:] = [] if tokens[-1] == "," else tokens[-1:]
            tokens.pop()
            return lambda: self._call(token[:-1], given, sheet)
        if token.startswith('"') or token.isdecimal() or token == "FALSE":
            constant = token[1:-1].replace('""', '"') if token[0] == '"' else token != "FALSE" and float(token)
            return lambda: constant
        if tokens[-1] == ":":
            token += tokens.pop() + tokens.pop()
        area = (
            structure.area(token, sheet)
            or structure.area(token)
            or structure.locate(token)
            or parse_range(sheet, token)
        )
        if area is not None:
            return lambda: area
        if "#REF!" in self._definitions.get((None, token), token):
            return _deleted
        raise _BeyondError

    def _expression(self, tokens: list[str], sheet: str, level: int = 0) -> Thunk:
        if level == len(_LEVELS):
            return self._operand(tokens, sheet)
        first, rest = self._expression(tokens, sheet, level + 1), []
        while tokens[-1] in _LEVELS[level]:
            rest.append((tokens.pop(), self._expression(tokens, sheet, level + 1)))

        def value() -> Any:
            found = self._value(first)
            for symbol, operand in rest:
                found = _each(functools.partial(_operate, symbol), found, self._value(operand))
            return found

        return value if rest else first

    def result(self, cell: Cell) -> Any:
        if cell not in self._results:
            tokens = ["", *reversed(_TOKEN.findall(self.formulas[cell].text))]
            try:
                found = self._value(self._expression(tokens, cell[0]))
            except _ErrorValueError as error:
                found = error.args[0]
            if tokens != [""] or isinstance(found, list):
                raise _BeyondError
            self._results[cell] = 0.0 if found is None else found
        return self._results[cell]


def calculate_own_formulas(book: WorkbookFile) -> bool:
    """False, with nothing changed, unless every formula of the workbook is one of ours and could be calculated."""
    state, own = book.area(names.STATE), _Formulas(book)
    if not state or any(
        f.is_array or not (cell[0] == state.sheet or names.is_our_formula(f.text)) for cell, f in own.formulas.items()
    ):
        return False
    try:
        results = {cell: own.result(cell) for cell in own.formulas}
    except (_BeyondError, IndexError, AttributeError, TypeError, ValueError, RecursionError):
        return False
    for cell, value in results.items():
        if not same(book.result(cell), value):
            book.store(cell, Stored(value))
            book.changed.append(Area(*cell))
    return True
