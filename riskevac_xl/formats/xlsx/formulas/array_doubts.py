"""Ranges and arrays on which spreadsheets disagree, once a function has them. Each call is refused by name."""

import statistics
from collections.abc import Iterator, Sequence
from typing import Any

from pyopenvba.formula._calc import registry, values
from pyopenvba.formula._calc.cells import CellError

from riskevac_xl.core.text import Text

from .array_context import ArrayContext
from .arrays import DATABASE, by_function
from .syntax import UnsupportedError

Arguments = Sequence[Any]

_EVEN, _ODD = (tuple(range(first, registry.MAX_ARGUMENTS, 2)) for first in (0, 1))
_NEEDS_CELLS = by_function(
    {
        (0,): "COUNTBLANK COUNTIF",
        (1,): "RANK RANK.EQ RANK.AVG",
        (0, 2): " ".join(("SUMIF", "AVERAGEIF", *DATABASE)),
        (0, *_ODD): "SUMIFS AVERAGEIFS MAXIFS MINIFS",
        _EVEN: "COUNTIFS",
        (*_ODD, *_EVEN[1:]): "SUBTOTAL",
    }
)
_CRITERIA = by_function(
    {(1,): "COUNTIF SUMIF AVERAGEIF", _ODD: "COUNTIFS", _EVEN[1:]: "SUMIFS AVERAGEIFS MAXIFS MINIFS"}
)
# What a function's ranges and arrays may hold. Spreadsheets skip anything else, count it as 0, or give an error.
_MAY_HOLD = {
    **dict.fromkeys(("CHISQ.TEST", "CHITEST", "SERIESSUM", "SUMXMY2", "XIRR", "XNPV"), (float, CellError)),
    **dict.fromkeys(("FVSCHEDULE", "WORKDAY"), (float, CellError, values.Empty)),
    **dict.fromkeys(("GCD", "LCM"), (float, values.Empty)),
    **dict.fromkeys(("IMPRODUCT", "IMSUM", "NPV"), (float, CellError, values.Empty, str)),
}
# Those of Excel's newer functions whose result tells TRUE from 1. We have no second spreadsheet's answer for them.
_ONLY_IN_EXCEL = {"ARRAYTOTEXT", "BYCOL", "BYROW", "MAP", "REDUCE", "SCAN", "XLOOKUP", "XMATCH"}
_LAST_AGGREGATE_OF_CELLS = 13  # from 14 on, AGGREGATE takes an array
_NOT_CELLS = Text(
    "には、計算した配列ではなくセル範囲を指定してください", "needs a range of cells here, not a calculated array"
)
_NOT_SORTED = Text(
    "の検索範囲が整列していないため、結果は表計算ソフトによって異なります。並べ替えるか、完全一致で検索してください",
    "searches values that are not sorted, so its answer differs between spreadsheets. "
    "Sort them, or ask for an exact match",
)
_UNEQUAL = Text("の検索範囲と対応範囲の大きさが違います", "has two ranges of different sizes")
_NOT_NUMBERS = Text(
    "の範囲に数値以外の値や端数があり、その扱いは表計算ソフトによって異なります",
    "is given a text, a blank or a fraction that spreadsheets treat differently",
)
_ERROR_AS_CRITERION = Text("の条件がエラー値です", "has an error value as its criterion")
_NO_SUCH_HEADING = Text("の条件の見出しが表にありません", "has a criterion whose heading is not in the table")
_TIED = Text(
    "の最頻値が複数あり、どれを返すかは表計算ソフトによって異なります",
    "has several answers here, and spreadsheets pick different ones",
)
_LAST_DIGIT = Text(
    "の最後の桁は、切り捨てるか丸めるかが表計算ソフトによって異なります",
    "has a last digit that Excel cuts off and LibreOffice rounds",
)
_LOGICALS = Text(
    "の配列の TRUE と FALSE を数値とみなすかどうかは、表計算ソフトによって異なります。1 を掛けてください",
    "is given an array of TRUE and FALSE, which only some spreadsheets count as numbers. Multiply it by 1",
)


def _refusal(function: str, why: Text) -> UnsupportedError:
    return UnsupportedError(Text(f"関数 {function} ", f"the function {function} ") + why)


def _lacks_cells(function: str, arguments: Arguments) -> bool:
    """Excel gives an error or does not accept the formula, and LibreOffice calculates something."""
    places = _NEEDS_CELLS.get(function, ())
    if function == "AGGREGATE" and type(arguments[0]) is float and int(arguments[0]) <= _LAST_AGGREGATE_OF_CELLS:
        places = tuple(range(2, len(arguments)))
    needed = (argument for place, argument in enumerate(arguments) if place in places)
    return not all(isinstance(argument, values.Reference | CellError | values.Empty) for argument in needed)


def _searched(context: ArrayContext, function: str, arguments: Arguments) -> list[values.Scalar]:
    """The values that a lookup searches by halving, in the order that should rise. Empty for an exact match."""
    mode_at = 2 if function == "MATCH" else 3
    mode = context.coerce_number(arguments[mode_at]) if len(arguments) > mode_at else 1.0
    if not isinstance(mode, float) or mode == 0:
        return []
    table = context.array_of(arguments[1])
    is_across = function == "HLOOKUP" or (function != "VLOOKUP" and table.width > table.height)
    keys = list(table.rows[0]) if is_across else [row[0] for row in table.rows]
    return keys[::-1] if function == "MATCH" and mode < 0 else keys


def _is_unsorted(sought: values.Scalar, keys: list[values.Scalar]) -> bool:
    """Whether the answer depends on how the search halves. It does not in `LOOKUP(2,1/(…),…)`, where all are less."""
    if isinstance(sought, CellError | values.Empty):
        return False
    sides = [values.compare(key, sought) for key in keys if type(key) is type(sought)]
    return sides != sorted(sides)


def _size(context: ArrayContext, value: values.Value) -> int:
    shape = value.area if isinstance(value, values.Reference) and value.area else context.array_of(value)
    return int(shape.height * shape.width)


def _lookup_doubts(context: ArrayContext, function: str, arguments: Arguments) -> Iterator[Text]:
    if any(isinstance(argument, CellError) for argument in arguments):
        return
    if _is_unsorted(arguments[0], _searched(context, function, arguments)):
        yield _NOT_SORTED
    # Excel reads on past the end of a range of answers that is too short.
    if function == "LOOKUP" and len(arguments) == 3 and _size(context, arguments[2]) < _size(context, arguments[1]):
        yield _UNEQUAL


def _items(context: ArrayContext, arguments: Arguments) -> list[values.Scalar]:
    return [item for argument in arguments for item in context.array_of(argument).items()]


def _holds_other_things(context: ArrayContext, function: str, arguments: Arguments) -> bool:
    items = _items(context, [each for each in arguments if isinstance(each, values.Array | values.Reference)])
    has_fractions = any(type(item) is float and not item.is_integer() for item in items)
    has_other_types = any(type(item) not in _MAY_HOLD[function] for item in items)
    return has_other_types or (has_fractions and function in ("GCD", "LCM"))


def _mixes_false_in(context: ArrayContext, arguments: Arguments) -> bool:
    """LibreOffice gives an error for the FALSE of an IF that has no third argument."""
    items = _items(context, [each for each in arguments if isinstance(each, values.Array)])
    return any(item is False for item in items)


def _has_strange_heading(context: ArrayContext, table: values.Value, criteria: values.Value) -> bool:
    known, asked = ({str(cell).casefold() for cell in context.array_of(each).rows[0]} for each in (table, criteria))
    return not asked <= known


def _has_tied_modes(context: ArrayContext, arguments: Arguments) -> bool:
    """Excel gives the first of them, and LibreOffice the least."""
    numbers = [item for item in _items(context, arguments) if type(item) is float]
    modes = statistics.multimode(numbers)
    return len(modes) < len(numbers) and modes != sorted(modes)


def _rounds_up(context: ArrayContext, entry: registry.Function, arguments: Arguments) -> bool:
    """Whether the first digit that PERCENTRANK leaves out is 5 or more. It gives 3 digits unless told otherwise."""
    digits = arguments[2] if len(arguments) > 2 and type(arguments[2]) is float else 3.0
    cut, finer = (registry.invoke(entry, context, [*arguments[:2], each]) for each in (digits, digits + 1))
    return type(cut) is float and type(finer) is float and round((finer - cut) * 10 ** (int(digits) + 1)) >= 5


def _doubts(context: ArrayContext, entry: registry.Function, arguments: Arguments) -> Iterator[Text]:
    function = entry.name
    if _lacks_cells(function, arguments):
        yield _NOT_CELLS
    if any(isinstance(each, CellError) for place, each in enumerate(arguments) if place in _CRITERIA.get(function, ())):
        yield _ERROR_AS_CRITERION
    if function in ("LOOKUP", "MATCH", "VLOOKUP", "HLOOKUP"):
        yield from _lookup_doubts(context, function, arguments)
    if function in ("AND", "OR", "XOR") and context.has_if_without_else and _mixes_false_in(context, arguments):
        yield _LOGICALS
    if function in _MAY_HOLD and _holds_other_things(context, function, arguments):
        yield _NOT_NUMBERS
    if function in DATABASE and _has_strange_heading(context, arguments[0], arguments[2]):
        yield _NO_SUCH_HEADING
    if function in ("MODE", "MODE.SNGL", "MODE.MULT") and _has_tied_modes(context, arguments):
        yield _TIED
    if function.startswith("PERCENTRANK") and _rounds_up(context, entry, arguments):
        yield _LAST_DIGIT


def _as_in_libreoffice(value: Any, skips_false: bool) -> Any:
    """With TRUE as 1 and FALSE as 0. The FALSE of an IF that has no third argument is a blank there."""
    if not isinstance(value, values.Array):
        return float(value) if type(value) is bool else value
    return values.Array(
        [
            [values.EMPTY if item is False and skips_false else _as_in_libreoffice(item, False) for item in row]
            for row in value.rows
        ]
    )


def _comparable(value: values.Value) -> Any:
    """A blank that a function hands back counts as FALSE, or 0."""
    rows = value.rows if isinstance(value, values.Array) else [[value]]
    return [[False if isinstance(item, values.Empty) else item for item in row] for row in rows]


def _has_logicals(function: str, arguments: Arguments) -> bool:
    items = [item for argument in arguments if isinstance(argument, values.Array) for item in argument.items()]
    if function in ("SUMPRODUCT", "CONCAT", "TEXTJOIN"):
        items += arguments
    return function not in _ONLY_IN_EXCEL and any(type(item) is bool for item in items)


def checked_call(context: ArrayContext, entry: registry.Function, arguments: Arguments) -> values.Value:
    """The result of a function that takes ranges or arrays. Raises UnsupportedError."""
    function = entry.name
    for doubt in _doubts(context, entry, arguments):
        raise _refusal(function, doubt)
    if function in ("ROW", "COLUMN") and arguments:
        context.check_numbered(arguments[0], down=function == "ROW")
    result = registry.invoke(entry, context, list(arguments))
    if _has_logicals(function, arguments):
        theirs = [_as_in_libreoffice(argument, context.has_if_without_else) for argument in arguments]
        if _comparable(registry.invoke(entry, context, theirs)) != _comparable(result):
            raise _refusal(function, _LOGICALS)
    return result
