"""A workbook open in pyOpenVBA's model of Excel, running its own VBA, with the real xlwings in place of its DLL.

It is a model, not Excel. Use it only after `fake_pywin32.install`.
"""

import re
import types
from decimal import Decimal

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication, _model
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import MemberSpec, VBAObject

from tests.support.fake_pywin32 import COMException

MISSING, FIRST_ERROR = -2147352572, -2146828288
RANGE_TYPE = "{00020846-0000-0000-C000-000000000046}"


def to_python(value):
    """As pywin32 hands a value over."""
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
    return vba.EMPTY if value is None else vba.VBAInt(value, "Long") if type(value) is int else value


class Dispatch:
    """An object of the model, as a COM object."""

    def __init__(self, target):
        kind = types.SimpleNamespace(iid=RANGE_TYPE if isinstance(target, _model.Range) else "")
        described = types.SimpleNamespace(GetTypeAttr=lambda: kind)
        vars(self).update(target=target, _oleobj_=types.SimpleNamespace(GetTypeInfo=lambda: described))

    def _get(self, name, *arguments, **named):
        given = {key: to_vba(value) for key, value in named.items()}
        return to_python(self.target.vba_get(name, list(map(to_vba, arguments)), given or None))

    def __getattr__(self, name):
        if (member := self.target.vba_member(name)) is None:
            raise AttributeError(name)
        if member.kind == "method" or name == "Range":
            return lambda *arguments, **named: self._get(name, *arguments, **named)
        return self._get(name)

    def __setattr__(self, name, value):
        self.target.vba_set(name, to_vba(value))

    def __call__(self, *arguments):
        return self._get("Item", *arguments)

    def __iter__(self):
        return (self(number) for number in range(1, self.Count + 1))


class Python(VBAObject):
    """What xlwings' VBA calls XLPy. `failure` keeps it from starting."""

    def __init__(self, server):
        self.server, self.failure, self.starts, self.stops = server, None, 0, 0

    def vba_get(self, name, args=(), named=None):
        from xlwings import _xlwindows

        given = list(map(to_python, args))
        if name == "Start":
            self.starts += 1
            if self.failure:
                raise vba.error(1000, self.failure)
            return self
        if name == "Stop":
            self.stops += 1
        elif name == "SetAttr":
            _xlwindows.BOOK_CALLER = given[2]
        elif name == "Exec":
            exec(given[0], {})
        elif name == "CallUDF":
            try:
                return to_vba(self.server.CallUDF(*given))
            except COMException as error:
                raise vba.error(440, error.description) from None
        return vba.EMPTY


def supply(name, getter, kind="property", parameters=(), of=_model.Application):
    of._vba_members[name.lower()] = MemberSpec(name, kind, getter, parameters=parameters)


def _runnable(source):
    """xlwings' module, with the few procedures that call Windows replaced."""
    bodies = {
        "XLPy": "Set XLPy = Application.Python.Start",
        "KillPy": "Application.Python.Stop",
        "ExpandEnvironmentStrings": "ExpandEnvironmentStrings = s",
        "FileExistsOnWindows": "FileExistsOnWindows = False",
        "GetConfigFilePath": 'GetConfigFilePath = ""',
        "ShowError": "MsgBox Message",
    }
    for name, body in bodies.items():
        whole = re.compile(rf"^((Function|Sub) {name}\([^\r]*\r\n).*?^(End \2)", re.DOTALL | re.MULTILINE)
        source, count = whole.subn(rf"\1{body}\r\n\3", source)
        assert count == 1, name
    source = re.sub(r"(GetConfig\([^)]*\)) = True", r"CBool(\1)", source)  # the model cannot compare a text with True
    return re.sub(r"(?m)^([ \t]*#[^'\r]*)'[^\r]*", r"\1", source)  # the model cannot read a comment on a # line


class Excel:
    """`book` is the workbook as a COM object. `help` has what was registered for the function wizard."""

    def __init__(self, path, server):
        self.model = ExcelApplication.open(path, with_vba=False)
        self.book, self.python, self.help = Dispatch(self.model.workbook), Python(server), []
        self.caller = vba.VBAErrorValue(2023)
        supply("Hwnd", lambda _: vba.VBAInt(1, "Long"))
        supply("Caller", lambda _: self.caller)
        supply("Python", lambda _: self.python)
        options = ("Macro", "Description", "Category", "ArgumentDescriptions")
        supply("MacroOptions", lambda _, *given: self.help.append(list(map(to_python, given))), "method", options)
        with ExcelFile(path) as opened:
            modules = opened.vba_modules()
        self.model.add_module(_runnable(modules["xlwings"]), name="xlwings")
        for name in (name for name in modules if name.startswith("RiskEvac")):
            source = modules[name].replace("WithEvents ", "")  # the model raises no event of the application
            self.model.add_module(source, name=name, kind="class" if name == "RiskEvacEvents" else "standard")

    def named(self, name):
        return self.book.Names(name).RefersToRange

    def call(self, function, *arguments, cell=None):
        """A VBA function's result, as if `cell` had called it."""
        self.caller = cell.target if cell else vba.VBAErrorValue(2023)
        return to_python(self.model.interpreter.run(function, list(map(to_vba, arguments))))

    def contents(self):
        """Every constant, and where every name points."""
        cells = {}
        for sheet in self.book.Worksheets:
            used = sheet.UsedRange
            for row, pairs in enumerate(zip(used.Value2, used.Formula, strict=True), used.Row):
                for column, (value, text) in enumerate(zip(*pairs, strict=True), used.Column):
                    if value is not None and not str(text).startswith("="):
                        cells[sheet.Name, row, column] = value
        return cells, {name.Name: name.RefersTo.replace("'", "") for name in self.book.Names}
