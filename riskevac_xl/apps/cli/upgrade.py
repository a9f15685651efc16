"""`riskevac upgrade`."""

from argparse import Namespace

from riskevac_xl.core.errors import WorkbookError, expected
from riskevac_xl.core.stopping import stop_if_asked
from riskevac_xl.core.text import Text
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.formats.xlsx.package import read_file
from riskevac_xl.jobs.run.finding import Found, find_workbooks
from riskevac_xl.jobs.upgrading import upgrade_file
from riskevac_xl.views.workbooks.reading import is_ours

from . import console
from .run import NONE_FOUND


def _upgrade(item: Found) -> bool:
    """Only what comes before the file is replaced may end in the word that it is unchanged."""
    try:
        if not is_ours(FileBook(read_file(item.path))):
            if item.was_found:
                return True
            raise WorkbookError(Text("riskevac のブックではありません。", "This is not a riskevac workbook."))
        done = upgrade_file(item.path)
    except Exception as error:  # one bad file must not stop the rest
        stop_if_asked()
        unchanged = Text("更新できないため、元のままです。\n", "it cannot be upgraded, and is unchanged.\n")
        console.complain(f"{item.path}: " + unchanged + expected(error).text)
        return False
    if done:
        kept = done.original.name
        console.say(f"{item.path}: " + Text(f"更新しました。元のファイル: {kept}", f"upgraded. The original is {kept}"))
        console.show(done.outcome)
    else:
        console.say(f"{item.path}: " + Text("既に最新の形式です。", "it is current already."))
    return True


def upgrade(options: Namespace) -> bool:
    found, empty = find_workbooks(options.paths)
    for argument in empty:
        console.complain(f"{argument}: " + NONE_FOUND.text)
    good = not empty
    for item in found:
        stop_if_asked()
        good &= _upgrade(item)
    return good
