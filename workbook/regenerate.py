"""Write the reference workbooks and the generated pages of the manual again: python -m workbook.regenerate

The workbooks are snapshots of our own output. The tests compare them, and the pages, with what the code gives now.
"""

from pathlib import Path

from riskevac_xl import run_workbook
from riskevac_xl.apps.cli.demo import EXAMPLES
from riskevac_xl.core.text import LANGUAGES
from riskevac_xl.jobs.demo.example_drawing import example_drawing
from riskevac_xl.jobs.demo.example_tables import fifteen_floors, made_up_tunnels, uncertain_inputs
from riskevac_xl.jobs.new_file import create_workbook
from riskevac_xl.jobs.outputs.table_writer import write_table

from .reference_pages import PAGES

FOLDER = Path(__file__).parent
DOCS = FOLDER.parent / "docs"


def write_examples(folder: Path) -> None:
    for name, (kind, example) in EXAMPLES.items():
        for language in LANGUAGES:
            (path := folder / f"{name}-{language}.xlsx").unlink(missing_ok=True)
            create_workbook(kind, path, language, example)
            run_workbook(path)
    for language in LANGUAGES:
        (folder / f"drawing-{language}.dxf").write_bytes(example_drawing(language))
    write_table(folder / "study-15-floors.csv", fifteen_floors(), "en")
    write_table(folder / "tunnels.csv", made_up_tunnels(), "en")
    write_table(folder / "distributions.csv", uncertain_inputs(), "en")


if __name__ == "__main__":
    write_examples(FOLDER)
    for page, text in PAGES.items():
        (DOCS / page).write_text(text(), encoding="utf-8", newline="\n")
