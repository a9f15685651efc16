"""A workbook open in pyOpenVBA's model of Excel, running its own VBA, with the real xlwings in place of its DLL.

It is a model, not Excel. Use it only after `fake_pywin32.install`.
"""

import re
import time

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject

from tests.support.excel_members import Desktop, supply
from tests.support.excel_values import Dispatch, to_python, to_vba
from tests.support.fake_pywin32 import COMException

_SERVER_UNAVAILABLE = -2147023174
_MOST_BYTES_IN_A_BOX = 1024


class Python(VBAObject):
    """What xlwings' VBA calls XLPy. `failure` keeps it from starting. One that `has_ended` must be started again."""

    def __init__(self, server):
        self.server, self.failure, self.has_ended, self.starts, self.stops = server, None, False, 0, 0

    def vba_get(self, name, args=(), named=None):
        from xlwings import _xlwindows

        given = list(map(to_python, args))
        if name == "Start":
            self.starts, self.has_ended = self.starts + 1, False
            if self.failure:
                raise vba.error(1000, self.failure)
            return self
        if name == "Stop":
            self.stops += 1
        elif self.has_ended:
            raise vba.error(_SERVER_UNAVAILABLE, "The RPC server is unavailable.")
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
        assert count == 1 or "Option Private Module" in source, name  # the add-in has only some
    source = re.sub(r"(GetConfig\([^)]*\)) = True", r"CBool(\1)", source)  # the model cannot compare a text with True
    return re.sub(r"(?m)^([ \t]*#[^'\r]*)'[^\r]*", r"\1", source)  # the model cannot read a comment on a # line


class Excel(Desktop):
    """`book` is the workbook as a COM object, and `app` its application."""

    def __init__(self, path, server):
        self.model = ExcelApplication.open(path, with_vba=False)
        super().__init__(self.model)
        self.book, self.python = Dispatch(self.model.workbook), Python(server)
        self.app = self.book.Application
        self.app.target._this_workbook = self.book.target
        with ExcelFile(path) as opened:
            modules = opened.vba_modules()
        self.model.add_module(_runnable(modules["xlwings"]), name="xlwings")
        for name in (name for name in modules if name.startswith("RiskEvac")):
            source = modules[name].replace("WithEvents ", "")  # the model raises no event of the application
            self.model.add_module(source, name=name, kind="class" if name == "RiskEvacEvents" else "standard")

    def named(self, name):
        return self.book.Names(name).RefersToRange

    def call(self, function, *arguments, cell=None, button=None):
        """A VBA procedure's result, as if `cell`, or the shape named `button`, had called it."""
        self.take_over()
        supply("Python", lambda _: self.python)
        self.caller = cell.target if cell else button or vba.VBAErrorValue(2023)
        result = to_python(self.model.interpreter.run(function, list(map(to_vba, arguments))))
        assert self.refused == []
        return result

    def tick(self):
        """Excel is idle, and runs the first timer."""
        self.call(self.timers.pop(0)[1])

    def idle(self):
        """Until no timer is left. Returns the messages shown since they were last asked for."""
        while self.timers:
            time.sleep(0.05)
            self.tick()
        assert self.app.StatusBar is False
        said = [dialog[1] for dialog in self.model.dialogs]
        assert all(len(text.encode("cp932", "replace")) <= _MOST_BYTES_IN_A_BOX for text in said)
        self.model.dialogs.clear()
        return said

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
