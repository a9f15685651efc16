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
_LEVELS = (("=", "<>", ">"), ("&",), ("+", "-"), ("*",))  # the operators, from those that bind least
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
        needs_exponent = value != 0 and not 1e-4 <= abs(value) < 1e15
        if needs_exponent:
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
        is_equal = _text(left).casefold() == _text(right).casefold()
    else:
        is_equal = _number(left) == _number(right)
    return is_equal if symbol == "=" else not is_equal


def _constant(token: str) -> str | float | bool | None:
    """The value of a text, a whole number or FALSE. None for any other token."""
    if token.startswith('"'):
        return token[1:-1].replace('""', '"')
    if token.isdecimal():
        return float(token)
    return False if token == "FALSE" else None


def _each(function: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    """Apply a function to two values, or item by item where either is a list."""
    if not isinstance(left, list) and not isinstance(right, list):
        return function(left, right)
    size = len(left if isinstance(left, list) else right)
    lefts, rights = (side if isinstance(side, list) else [side] * size for side in (left, right))
    if len(lefts) != len(rights):
        raise _BeyondError
    return list(map(function, lefts, rights))


class _Formulas:
    """The formulas of a workbook, each calculated when it is first read.

    A formula is parsed into thunks, so that IF calculates only the branch that it takes. `tokens` are always those
    that are left, with the next one last.
    """

    def __init__(self, book: WorkbookFile) -> None:
        self._book = book
        self.formulas = book.formulas()
        self._definitions = book.structure.definitions()
        self._results: dict[Cell, Any] = {}

    def _read(self, area: Area) -> Iterator[Any]:
        return (self.result(cell) if cell in self.formulas else self._book.value(cell) for cell in area.cells())

    def _value(self, thunk: Thunk) -> Any:
        found = thunk()
        if not isinstance(found, Area):
            return found
        values = list(self._read(found))
        if error := next((value for value in values if isinstance(value, CellError)), None):
            raise _ErrorValueError(error)
        return values[0] if found.is_cell else values

    def _listed(self, thunk: Thunk) -> list[Any]:
        found = self._value(thunk)
        return found if isinstance(found, list) else [found]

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

    def _arguments(self, tokens: list[str], sheet: str) -> list[Thunk]:
        """Takes the tokens up to and including the closing bracket."""
        given = []
        while tokens[-1] != ")":
            given.append(self._expression(tokens, sheet))
            if tokens[-1] == ",":
                tokens.pop()
        tokens.pop()
        return given

    def _operand(self, tokens: list[str], sheet: str) -> Thunk:
        """A call, a constant, a name or a reference."""
        token = tokens.pop()
        if token.endswith("("):
            given = self._arguments(tokens, sheet)
            return lambda: self._call(token[:-1], given, sheet)
        constant = _constant(token)
        if constant is not None:
            return lambda: constant
        if tokens[-1] == ":":
            token += tokens.pop() + tokens.pop()
        structure = self._book.structure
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
        first = self._expression(tokens, sheet, level + 1)
        rest = []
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
    """Calculate every formula. Returns False, with nothing changed, unless all are ours and could be calculated."""
    state = book.area(names.STATE)
    own = _Formulas(book)
    if state is None:
        return False
    for (sheet, _, _), formula in own.formulas.items():
        is_ours = sheet == state.sheet or names.is_our_formula(formula.text)
        if formula.is_array or not is_ours:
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
