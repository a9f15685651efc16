"""The add-in on the model of Excel, with stand-ins for the ribbon and the dialogs."""

from pyopenvba.interpreter._objects import VBAObject

from tests.support.excel_model import Excel, supply, to_vba

HELPERS = """
Function LabelOf(control)
    Dim label, tip
    RbRibbonLabel control, label
    RbRibbonTip control, tip
    LabelOf = Array(label, tip)
End Function
"""


class Thing(VBAObject):
    """An object of Office that the model lacks."""

    def __init__(self, **members):
        self.members = {name.lower(): value for name, value in members.items()}

    def vba_get(self, name, args=(), named=None):
        return to_vba(self.members[name.lower()])


class WithAddin(Excel):
    """`answer` is what the user gives in any dialog, and False cancels it."""

    def __init__(self, path, server, boxes):
        super().__init__(path, server)
        self.boxes = boxes
        self.answer, self.language, self.app = False, 1033, self.book.Application
        self.model.add_module(HELPERS, name="Helpers")
        self.app.target._this_workbook = self.book.target
        supply("LanguageSettings", lambda _: Thing(LanguageID=self.language))
        supply("GetSaveAsFilename", lambda *_: self.answer, "method", ("Name", "Filter", "Index", "Title"))
        supply("GetOpenFilename", lambda *_: self.answer, "method", ("Filter", "Index", "Title"))
        supply("FileDialog", lambda *_: Thing(Show=bool(self.answer), SelectedItems=self.answer), "method", ("Type",))

    def press(self, key, answer=False):
        """Returns the messages shown."""
        self.answer = answer and str(answer)
        self.boxes.clear()
        self.model.dialogs.clear()
        self.call("RbRibbonPress", Thing(ID=key))
        assert self.app.StatusBar is False
        return "\n".join(self.boxes + [dialog[1] for dialog in self.model.dialogs])
