"""The commands that need no open workbook: they work on a file or folder that the user has chosen, or on none."""

import functools
import re
from collections.abc import Sequence

from riskevac_xl.apps.excel.doctor import this_machine
from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.extras import needing
from riskevac_xl.core.files import check_replaceable
from riskevac_xl.core.inputs.parse import as_words, normalise
from riskevac_xl.core.progress import counted
from riskevac_xl.core.text import Text, join
from riskevac_xl.jobs.new_file import create_workbook
from riskevac_xl.jobs.outputs.ownership import check_ours
from riskevac_xl.jobs.outputs.table_writer import write_summary
from riskevac_xl.jobs.run.finding import find_workbooks
from riskevac_xl.jobs.run.many_files import failure_count, run_files
from riskevac_xl.jobs.run.one_file import FileJob
from riskevac_xl.jobs.upgrading import upgrade_file
from riskevac_xl.jobs.workers.parallel import Workers

from .background import ask
from .manual import write_manual
from .on_disk import local_path
from .place import check_installation
from .steps import Answer, Question, Request
from .support import write_support_file

SUMMARY = "riskevac-summary.xlsx"
_WHICH_STAIR = Text(
    "階段も出口も見つかりません。階段の室の番号か名前を、コンマで区切って入力してください。",
    "No stair or exit was found. Type the numbers or names of the stairs, with commas between.",
)
_LONGEST_PROMPT = 255
_NOT_FOR_A_NAME = r"[^\w.-]+"


def new(kind: str, request: Request) -> Answer:
    path = local_path(request.chosen)
    create_workbook(kind, path, request.language)
    return Answer(to_open=path)


def _ask_for_stairs(request: Request, spaces: Sequence[str]) -> list[str]:
    """An InputBox shows at most 255 characters, so the spaces are numbered, and the likeliest come first."""
    prompt = _WHICH_STAIR(request.language)
    for number, name in enumerate(spaces, 1):
        line = f"\n{number}. {name[:30]}"
        if len(prompt + line) > _LONGEST_PROMPT:
            break
        prompt += line
    answer = as_words(ask(Question("text", prompt)))
    numbered = {str(number): name for number, name in enumerate(spaces[: prompt.count("\n")], 1)}
    if answer in spaces and answer not in numbered:  # a name may have a comma in it
        return [answer]
    words = [word.strip() for word in re.split("[,、]", normalise(answer))]
    return [numbered.get(word, word) for word in words if word]


def import_drawing(request: Request) -> Answer:
    """The workbook has the drawing's name, beside it. If it is there already, it is updated."""
    with needing("drawings"):
        from riskevac_xl.formats.drawings.reading import Choices
        from riskevac_xl.formats.drawings.storey import WhichStoreyError
        from riskevac_xl.jobs import importing

        drawing, language = local_path(request.chosen), request.language
        stairs = functools.partial(_ask_for_stairs, request)
        target = drawing.with_suffix(".xlsx")
        try:
            done = importing.import_drawing(drawing, target, language, Choices(), stairs)
        except WhichStoreyError as error:
            storey = as_words(ask(Question("text", error.text(language)[:_LONGEST_PROMPT])))
            if not storey:
                return Answer()
            target = drawing.with_name(f"{drawing.stem}-{re.sub(_NOT_FOR_A_NAME, '_', storey)}.xlsx")
            done = importing.import_drawing(drawing, target, language, Choices(storey=storey), stairs)
    return Answer(join((done.summary, *done.notes, *done.changes), "\n"), target)


def run_folder(request: Request) -> Answer:
    folder = local_path(request.chosen)
    summary = folder / SUMMARY
    found, _ = find_workbooks([str(folder)], [summary])
    if not found:
        raise WorkbookError(Text("このフォルダーにブックはありません。", "This folder has no workbook."))
    check_ours(summary, "table")
    check_replaceable(summary)
    jobs = [FileJob(item.path, was_found=True) for item in found]
    outcomes = list(counted(Text("ブック", "Workbook"), run_files(jobs, Workers()), len(jobs)))
    write_summary(summary, outcomes, request.language)
    return Answer(failure_count(sum(bool(outcome.error) for outcome in outcomes), len(outcomes)), summary)


def upgrade(request: Request) -> Answer:
    path = local_path(request.chosen)
    done = upgrade_file(path)
    if not done:
        return Answer(Text("既に最新の形式です。", "It is current already."), path)
    kept = done.original.name
    return Answer(Text(f"更新しました。元のファイル: {kept}", f"It is upgraded. The original is {kept}"), path)


def check(request: Request) -> Answer:
    """The box may not hold it all, so the file that does is named first, and then the problems."""
    machine = this_machine()
    diagnoses = check_installation(machine)
    worst_first = sorted(diagnoses, key=lambda diagnosis: ("problem", "note", "ok").index(diagnosis.level))
    support = write_support_file(diagnoses, machine, request.excel)
    return Answer(join([support, *(diagnosis.line for diagnosis in worst_first)], "\n"))


def manual(request: Request) -> Answer:
    return Answer(to_open=write_manual(request.language))
