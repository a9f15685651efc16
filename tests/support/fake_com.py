"""Stand-ins for pywin32 and for Excel's COM objects, under the real xlwings. Import it only in a process of its own."""

import ctypes
import re
import sys
import types
from unittest.mock import MagicMock

import openpyxl
import xlwings
from openpyxl.utils import range_boundaries

MISSING = -2147352572
ERRORS = {"#DIV/0!": -2146826281, "#N/A": -2146826246, "#VALUE!": -2146826273, "#SPILL!": -2146826243}
AUTOMATIC, MANUAL = -4105, -4135


class COMException(Exception):
    def __init__(self, desc):
        self.description = desc


def install():
    """Make xlwings believe that it is on Windows. Returns its COM server object, and the messages shown in boxes."""
    names = (
        "pythoncom pywintypes win32api win32con win32gui win32process win32timezone win32event win32com win32com.client"
    )
    names += " win32com.server win32com.server.util win32com.server.policy"
    names += " win32com.server.dispatcher win32com.server.exception"
    modules = {name: MagicMock(name=name) for name in names.split()}
    for name, module in modules.items():
        if "." in name:
            setattr(modules[name.rpartition(".")[0]], name.rpartition(".")[2], module)
    sys.modules.update(modules)
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(modules["win32com.client"], name, type(name, (), {}))
    modules["win32com.client"].Dispatch = lambda thing, **_: thing
    modules["win32com.server.util"].unwrap.side_effect = ValueError
    modules["win32com.server.exception"].COMException = COMException
    modules["win32process"].GetWindowThreadProcessId = lambda _: (1, 1)
    modules["pywintypes"].configure_mock(
        TimeType=type("Time", (), {}), com_error=type("com_error", (Exception,), {}), IID=str
    )
    modules["pythoncom"].__file__ = ""
    boxes = []
    modules["win32api"].MessageBox = lambda _, text, *__: boxes.append(text) or 1
    real = ctypes.PyDLL
    ctypes.oledll = ctypes.windll = ctypes.PyDLL = MagicMock()
    from xlwings import _xlwindows, com_server, udfs

    ctypes.PyDLL = real
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg = udfs.xlfunc, udfs.xlarg
    return com_server.XLPython(), boxes


def as_typed(value):
    """Excel treats text that is assigned to a cell as if it had been typed."""
    if not isinstance(value, str):
        return float(value) if type(value) is int else value
    if value.startswith("'") or not value:
        return value[1:] or None
    assert not value.startswith("="), "text became a formula"
    return ERRORS.get(value) or (float(value) if re.fullmatch(r"[\d.]+", value) else value)


class Range:
    _oleobj_ = MagicMock()
    _oleobj_.GetTypeInfo().GetTypeAttr().iid = "{00020846-0000-0000-C000-000000000046}"

    def __init__(self, sheet, row, column, rows=1, columns=1):
        self.Worksheet, self.Row, self.Column, self.Count = sheet, row, column, rows * columns
        self.Rows, self.Columns = types.SimpleNamespace(Count=rows), types.SimpleNamespace(Count=columns)
        self._cells = [[(r, c) for c in range(column, column + columns)] for r in range(row, row + rows)]

    def __call__(self, row, column):
        return Range(self.Worksheet, self.Row + row - 1, self.Column + column - 1)

    def _read(self, get):
        rows = tuple(tuple(map(get, row)) for row in self._cells)
        return rows[0][0] if self.Count == 1 else rows

    @property
    def Formula(self):
        sheet = self.Worksheet
        return self._read(
            lambda at: sheet.formulas.get(at, "" if sheet.values.get(at) is None else str(sheet.values[at]))
        )

    @property
    def Value(self):
        return self._read(self.Worksheet.values.get)

    @Value.setter
    def Value(self, rows):
        sheet = self.Worksheet
        sheet.writes += 1
        if sheet.is_protected:
            raise PermissionError("The cell is on a protected sheet")
        for places, values in zip(self._cells, rows, strict=True):
            assert not sheet.formulas.keys() & set(places), "a formula was overwritten"
            sheet.values.update(zip(places, map(as_typed, values), strict=True))


class Sheet:
    def __init__(self, book, name, values, formulas):
        self.Parent, self.Name, self.values, self.formulas = book, name, values, formulas
        self.writes, self.is_protected = 0, False

    def Cells(self, row, column):
        return Range(self, row, column)

    def Range(self, first, last=None):
        if isinstance(first, str):
            left, top, right, bottom = range_boundaries(first)
            first, last = self.Cells(top, left), self.Cells(bottom, right)
        last = last or first
        return Range(self, first.Row, first.Column, last.Row - first.Row + 1, last.Column - first.Column + 1)

    @property
    def UsedRange(self):
        rows, columns = zip(*(self.values.keys() | self.formulas.keys() or {(1, 1)}), strict=True)
        return self.Range(self.Cells(min(rows), min(columns)), self.Cells(max(rows), max(columns)))


class Collection(list):
    Count = property(len)

    def __call__(self, key):
        return self[key - 1] if isinstance(key, int) else next(item for item in self if item.Name == key)


class Application:
    def __init__(self):
        self.Hwnd, self.ScreenUpdating, self.EnableEvents, self.Calculation = 1, True, True, AUTOMATIC
        self.statuses, self.calculations = [], 0

    StatusBar = property(lambda self: self.statuses[-1], lambda self, text: self.statuses.append(text))

    def Calculate(self):
        self.calculations += 1


class Workbook:
    """A workbook file, as if Excel had opened it. It calculates no formula."""

    def __init__(self, path):
        def held(sheet, wanted):
            return {(c.row, c.column): c for row in sheet.iter_rows() for c in row if wanted(c)}

        values, formulas = (openpyxl.load_workbook(path, data_only=only) for only in (True, False))
        self.Name, self.Application, self.Worksheets = path.name, Application(), Collection()
        for sheet in values:
            filled = held(sheet, lambda cell: cell.value is not None)
            stored = {
                at: ERRORS[c.value]
                if c.data_type == "e"
                else as_typed(f"'{c.value}" if c.data_type == "s" else c.value)
                for at, c in filled.items()
            }
            texts = {
                at: cell.value for at, cell in held(formulas[sheet.title], lambda cell: cell.data_type == "f").items()
            }
            self.Worksheets.append(Sheet(self, sheet.title, stored, texts))
        self.Names = Collection(
            types.SimpleNamespace(Name=name, RefersTo=f"={d.attr_text}") for name, d in values.defined_names.items()
        )

    def contents(self):
        """Every constant, and where every name points."""
        cells = {
            (s.Name, at): v
            for s in self.Worksheets
            for at, v in s.values.items()
            if v is not None and at not in s.formulas
        }
        return cells, {name.Name: name.RefersTo.replace("'", "") for name in self.Names}
