"""`riskevac upgrade`."""

from argparse import Namespace

from ..batch.finding import Found, find_workbooks
from ..batch.upgrading import upgrade_file
from ..errors import WorkbookError, expected
from ..text import Text
from ..workbooks.reading import is_ours
from ..xlsx.headless import FileBook
from ..xlsx.package import read_file
from . import console
from .run import NONE_FOUND


def _upgrade(item: Found) -> None:
    if not is_ours(FileBook(read_file(item.path))):
        if not item.was_found:
            raise WorkbookError(Text("riskevac のブックではありません。", "This is not a riskevac workbook."))
    elif done := upgrade_file(item.path):
        kept = done.original.name
        console.say(f"{item.path}: " + Text(f"更新しました。元のファイル: {kept}", f"upgraded. The original is {kept}"))
        console.show(done.outcome)
    else:
        console.say(f"{item.path}: " + Text("既に最新の形式です。", "it is current already."))


def upgrade(options: Namespace) -> bool:
    found, empty = find_workbooks(options.paths)
    for argument in empty:
        console.complain(f"{argument}: " + NONE_FOUND.text)
    good = not empty
    for item in found:
        try:
            _upgrade(item)
        except Exception as error:  # one bad file must not stop the rest
            unchanged = Text("更新できないため、元のままです。\n", "it cannot be upgraded, and is unchanged.\n")
            console.complain(f"{item.path}: " + unchanged + expected(error).text)
            good = False
    return good
