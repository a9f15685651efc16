"""The add-in on the model of Excel, with a stand-in for the ribbon."""

import functools

from riskevac_xl.apps.addin.xlam import addin_bytes
from tests.support.excel_members import Thing
from tests.support.excel_model import Excel

_built = functools.cache(addin_bytes)
HELPERS = """
Function LabelOf(control)
    Dim label, tip
    RbRibbonLabel control, label
    RbRibbonTip control, tip
    LabelOf = Array(label, tip)
End Function
"""


class WithAddin(Excel):
    def __init__(self, path, server):
        super().__init__(path, server)
        self.model.add_module(HELPERS, name="Helpers")

    def begin(self, key, chosen=False):
        """Press a button. `chosen` is what the user picks in a dialog, and False cancels it."""
        self.chosen = chosen and str(chosen)
        self.call("RbRibbonPress", Thing(ID=key))

    def press(self, key, chosen=False):
        """Returns the messages shown by the time that its work has ended."""
        self.begin(key, chosen)
        return "\n".join(self.idle())


def with_addin(folder, server):
    (path := folder / "addin" / "riskevac.xlam").parent.mkdir()
    path.write_bytes(_built())
    return WithAddin(path, server)
