"""Objects and values of pyOpenVBA's model of Excel, as pywin32 would hand them to Python. It counts each call."""

import types
from collections import Counter
from decimal import Decimal

from pyopenvba.apps.excel import _model
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject

MISSING, FIRST_ERROR = -2147352572, -2146828288
RANGE_TYPE = "{00020846-0000-0000-C000-000000000046}"
CALLS = Counter()  # by type and member, such as Range.Value2
_LONGEST_TEXT, _LONGEST_IN_AN_ARRAY, _LONGEST_ADDRESS = 32767, 8203, 255


class RefusedError(Exception):
    """What pywin32 or Excel would not take."""


def to_python(value):
    if isinstance(value, VBAObject):
        return Dispatch(value)
    if isinstance(value, vba.VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(map(to_python, value.items))
        return tuple(tuple(to_python(value.get([row, column])) for column in spans[1]) for row in spans[0])
    if isinstance(value, vba.VBAErrorValue):
        return FIRST_ERROR + value.number
    if value is vba.MISSING:
        return MISSING
    if any(value is nothing for nothing in (vba.EMPTY, vba.NOTHING, vba.NULL)):
        return None
    return (
        Decimal(value) if isinstance(value, vba.VBACurrency) else int(value) if isinstance(value, vba.VBAInt) else value
    )


def to_vba(value):
    if isinstance(value, Dispatch):
        return value.target
    if isinstance(value, list | tuple):
        if not isinstance(value[0], list | tuple):
            return vba.VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
        by_columns = [to_vba(item) for column in zip(*value, strict=True) for item in column]
        return vba.VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_columns)
    if not (value is None or type(value) in (bool, int, float, str) or isinstance(value, VBAObject)):
        raise RefusedError(f"COM has no type for {value!r}")
    return vba.EMPTY if value is None else vba.VBAInt(value, "Long") if type(value) is int else value


def _book_of(target):
    sheet = target.sheet if isinstance(target, _model.Range) else target
    return sheet.book if isinstance(sheet, _model.Worksheet) else sheet if isinstance(sheet, _model.Workbook) else None


def _check_cells(target, value):
    """Excel takes an array of another shape too, but repeats it or fills in #N/A, which we never mean."""
    is_array = isinstance(value, list | tuple)
    texts = [each for row in (value if is_array else [[value]]) for each in row if isinstance(each, str)]
    if max(map(len, texts), default=0) > (_LONGEST_IN_AN_ARRAY if is_array else _LONGEST_TEXT):
        raise RefusedError("a text is too long")
    shape = tuple(int(target.vba_get(part).vba_get("Count")) for part in ("Rows", "Columns"))
    if is_array and (len(value), len(value[0])) != shape:
        raise RefusedError("the array has not the shape of the range")


class Dispatch:
    """A late-bound COM object. It has the members that the model has, which are among those of Excel's type library."""

    def __init__(self, target):
        kind = types.SimpleNamespace(iid=RANGE_TYPE if isinstance(target, _model.Range) else "")
        described = types.SimpleNamespace(GetTypeAttr=lambda: kind)
        vars(self).update(target=target, _oleobj_=types.SimpleNamespace(GetTypeInfo=lambda: described))

    def _reach(self, name):
        CALLS[f"{type(self.target).__name__}.{name}"] += 1
        if (book := _book_of(self.target)) and book not in book.application.workbooks_.books:
            raise RefusedError("The object invoked has disconnected from its clients.")

    def _get(self, name, *arguments):
        """It takes no named argument, since a late-bound call may drop one."""
        self._reach(name)
        if name == "Range" and isinstance(arguments[0], str) and len(arguments[0]) > _LONGEST_ADDRESS:
            raise RefusedError("the address is too long")
        if name == "MergeArea" and int(self.target.vba_get("Count")) > 1:
            raise RefusedError("MergeArea is for a single cell")
        given = [vba.MISSING if each is None else to_vba(each) for each in arguments]
        return to_python(self.target.vba_get(name, given))

    def __getattr__(self, name):
        if (member := self.target.vba_member(name)) is None:
            raise AttributeError(name)
        if member.kind == "method" or name == "Range":
            return lambda *arguments: self._get(name, *arguments)
        return self._get(name)

    def __setattr__(self, name, value):
        self._reach(name)
        if isinstance(self.target, _model.Range) and name == "Value":
            _check_cells(self.target, value)
        self.target.vba_set(name, to_vba(value))

    def __call__(self, *arguments):
        return self._get("Item", *arguments)

    def __iter__(self):
        return (self(number) for number in range(1, self.Count + 1))
