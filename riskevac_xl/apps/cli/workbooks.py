"""`riskevac new`, `link` and `doctor`."""

from argparse import Namespace
from pathlib import Path

from riskevac_xl.core.errors import expected
from riskevac_xl.core.files import check_absent, write_atomically
from riskevac_xl.core.stopping import stop_if_asked
from riskevac_xl.core.text import Text, join, system_language
from riskevac_xl.engines.kernels import compile_kernels
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.formats.xlsx.package import read_file
from riskevac_xl.jobs.new_file import create_workbook
from riskevac_xl.jobs.run.finding import find_workbooks
from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.workbooks.reading import is_ours, language_of

from . import console
from .run import NONE_FOUND


def new(options: Namespace) -> bool:
    examples = KINDS[options.kind].examples
    if options.example not in (None, *examples):
        raise console.UsageError(Text("--example に指定できる値: ", "--example must be one of: ") + join(examples))
    create_workbook(options.kind, options.path, options.lang or system_language(), options.example)
    with_macros = Text(
        "Excel で開き、マクロを有効にして RunSmoke を押してください。",
        "Open it in Excel, enable macros and press RunSmoke.",
    )
    without = Text("入力してから riskevac run で計算してください。", "Fill it in, then calculate it with riskevac run.")
    console.say(f"{options.path}: " + (with_macros if options.path.suffix.lower() == ".xlsm" else without))
    return True


def _link(path: Path) -> Path:
    from riskevac_xl.formats.vba.macros import with_macros

    content = read_file(path)
    target = path if path.suffix.lower() == ".xlsm" else path.with_suffix(".xlsm")
    book = FileBook(content)
    if target != path:
        check_absent(target)
    linked = with_macros(content, language_of(book) if is_ours(book) else system_language())
    compile_kernels()  # first, so that a failure is never reported of a file that has been changed
    stop_if_asked()
    write_atomically(target, linked, origin=path)
    return target


def link(options: Namespace) -> bool:
    """An .xlsm is updated in place. An .xlsx is left alone, and gets an .xlsm beside it if it was named itself."""
    found, empty = find_workbooks(options.workbooks)
    failures = [f"{argument}: " + NONE_FOUND.text for argument in empty]
    for item in found:
        try:
            if not item.was_found or _has_our_macros(item.path):
                console.say(
                    f"{_link(item.path)}: " + Text("マクロをこの PC に合わせました。", "its macros now run on this PC.")
                )
        except Exception as error:  # one bad file must not stop the rest
            stop_if_asked()
            failures.append(f"{item.path}: " + expected(error).text)
    for text in failures:
        console.complain(text)
    return not failures


def _has_our_macros(path: Path) -> bool:
    from riskevac_xl.formats.vba.macros import FUNCTIONS_MODULE, modules_of

    return path.suffix.lower() == ".xlsm" and FUNCTIONS_MODULE in modules_of(read_file(path))


def doctor(options: Namespace) -> bool:
    from riskevac_xl.apps.addin.place import check_installation
    from riskevac_xl.apps.addin.support import write_support_file
    from riskevac_xl.apps.excel.doctor import Diagnosis, check_workbook, this_machine
    from riskevac_xl.apps.excel.self_test import self_test

    machine = this_machine()
    workbooks = options.workbooks or sorted(path for path in Path().glob("*.xlsm") if not path.name.startswith("~$"))
    diagnoses = check_installation(machine)
    support = write_support_file(diagnoses, machine)
    diagnoses += (each for path in workbooks for each in check_workbook(path, machine))
    if options.self_test:
        cannot = Diagnosis("problem", Text("自己診断には Excel が必要です。", "The self-test needs Excel."))
        diagnoses += self_test() if machine.excel else [cannot]
    for diagnosis in diagnoses:
        console.say(diagnosis.line)
    console.say(support)
    return all(diagnosis.level != "problem" for diagnosis in diagnoses)
