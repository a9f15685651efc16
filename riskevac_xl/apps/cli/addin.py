"""`riskevac addin`."""

from argparse import Namespace

from riskevac_xl.apps.addin import place
from riskevac_xl.apps.addin.xlam import addin_bytes
from riskevac_xl.core.text import Text

from . import console


def addin(options: Namespace) -> bool:
    if options.action == "install":
        done = Text("入れました。Excel を起動し直してください。", "installed. Start Excel again.")
        console.say(f"{place.install(addin_bytes())}: " + done)
    elif path := place.remove():
        console.say(f"{path}: " + Text("削除しました。", "removed."))
    else:
        console.say(Text("アドインは入っていません。", "The add-in is not installed."))
    return True
