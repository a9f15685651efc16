"""`riskevac demo`: make the examples, run them, and say what to open."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from riskevac_xl.core.errors import RiskEvacError
from riskevac_xl.core.files import write_atomically
from riskevac_xl.core.text import Text, system_language
from riskevac_xl.jobs.demo.example_drawing import example_drawing
from riskevac_xl.jobs.demo.example_tables import fifteen_floors, made_up_tunnels, uncertain_inputs
from riskevac_xl.jobs.new_file import create_workbook
from riskevac_xl.jobs.outputs.table_writer import write_table
from riskevac_xl.jobs.run.one_file import FileJob, run_file
from riskevac_xl.views.registry import KINDS

from . import console, exports, tables

# The file name of each example, with its kind and its name within that kind.
EXAMPLES = {
    f"{kind.key}-{name}" if index else kind.key: (kind.key, name)
    for kind in KINDS.values()
    for index, name in enumerate(kind.examples)
}


def _tried(command: Callable[[Namespace], bool], options: Namespace) -> bool:
    try:
        return command(options)
    except RiskEvacError as error:
        console.complain(error.text)
        return False


def demo(options: Namespace) -> bool:
    """Files from an earlier demo are calculated as they stand, so that nobody's edits are lost."""
    folder: Path = options.folder
    language, good = options.lang or system_language(), True
    for name, (kind, example) in EXAMPLES.items():
        path = folder / f"{name}.xlsx"
        if not path.exists():
            create_workbook(kind, path, language, example)
        outcome = run_file(FileJob(path))
        console.show(outcome)
        good &= not outcome.error
    good &= _tried(exports.report, Namespace(workbook=folder / "floor.xlsx", out=None, lang=None))
    drawing = folder / "drawing.dxf"
    if not drawing.exists():
        write_atomically(drawing, example_drawing(language))
    floors, tunnels = folder / "study-15-floors.csv", folder / "tunnels.csv"
    for path, rows in (
        (floors, fifteen_floors()),
        (tunnels, made_up_tunnels()),
        (folder / "distributions.csv", uncertain_inputs()),
    ):
        if not path.exists():
            write_table(path, rows, language)
    good &= _tried(tables.study, Namespace(workbook=folder / "building.xlsx", table=floors, out=None, jobs=1))
    console.say(
        Text(
            "  この 15 ケースの火源と扉の設定は、報告の判定に合わせたフィット値です。",
            "  The fire and door settings of these 15 floors are fitted to the report's verdicts.",
        )
    )
    good &= _tried(
        tables.rank, Namespace(table=tunnels, base=folder / "tunnel.xlsx", out=None, jobs=1, no_measures=False)
    )
    first, command = folder / "building.xlsx", "riskevac new building floor.xlsm"
    console.say(
        Text(
            f"\nまず {first} を開き、「3出力」のシートを見てください。"
            f"\nRunSmoke ボタン付きのブックを作るには: {command}",
            f'\nOpen {first} first, and look at the sheet "3 Result".\n'
            f"For a workbook with the RunSmoke button: {command}",
        )
    )
    return good
