"""A test in real Excel: each function and RunSmoke must give what the headless run gives."""

import math
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from riskevac_xl.core.inputs.parse import CellError
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.vba.links import addin_path
from riskevac_xl.formats.vba.macros import with_macros
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.methods.functions.registry import FUNCTIONS
from riskevac_xl.views.building.book import KIND
from riskevac_xl.views.workbooks.blank import workbook_bytes
from riskevac_xl.views.workbooks.reading import value_of
from riskevac_xl.views.workbooks.run import run_book

from .doctor import Diagnosis
from .live import LiveBook
from .ranges import values_of


def _compared(what: str, found: Any, expected: Any) -> Diagnosis:
    both_numbers = isinstance(found, float) and isinstance(expected, float)
    if math.isclose(found, expected, rel_tol=1e-9) if both_numbers else found == expected:
        return Diagnosis("ok", Text(f"{what} = {found}", f"{what} = {found}"))
    return Diagnosis(
        "problem",
        Text(f"{what}: Excel では {found}、正しくは {expected}", f"{what}: Excel gave {found}, not {expected}"),
    )


def check_functions(book: Any) -> Iterator[Diagnosis]:
    """`book` is an `xlwings.Book` with our macros. Of a table, the last cell is compared."""
    sheet = book.sheets.add()

    def calculated(address: str, formula: str) -> Any:
        sheet[address].formula = formula
        book.app.calculate()
        return values_of(sheet[address], Area("", 1, 1))[0][0]

    for row, function in enumerate(FUNCTIONS.values(), 1):
        expected = function.call([value if isinstance(value, list) else [[value]] for value in function.example])
        formula = function.example_formula
        if isinstance(expected, list):
            formula, expected = f"=INDEX({formula[1:]},{len(expected)},{len(expected[0])})", expected[-1][-1]
        yield _compared(function.name, calculated(f"A{row}", formula), expected)
    yield _compared("RB_RISK(bad)", calculated("B1", '=RB_RISK("office",-1)'), CellError("#VALUE!"))
    yield _compared("RB_WHY", "floor_area" in str(calculated("B2", "=RB_WHY(B1)")), True)


def check_addin_in(app: Any, path: Path, plain: Path) -> Iterator[Diagnosis]:
    """An Excel that a program has started loads nothing from XLSTART, so the add-in is opened here."""
    app.api.Workbooks.Open(str(path))
    book = app.books.open(str(plain))
    yield from (each._replace(text=f"{path.name}: " + each.text) for each in check_functions(book))
    app.api.Run(f"'{path.name}'!RbPress", "run_smoke", book.api, "", False)
    yield from _results(f"{path.name}: RunSmoke", book, plain)
    book.close()


def _results(what: str, book: Any, path: Path) -> list[Diagnosis]:
    expected = run_book(FileBook(path.read_bytes()), {}).results
    live = LiveBook(book)
    return [_compared(f"{what} {name}", value_of(live, name), value) for name, value in expected.items()]


def self_test() -> list[Diagnosis]:
    import xlwings

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "selftest.xlsm")
        path.write_bytes(with_macros(workbook_bytes(KIND, KIND.form, "en", with_button=True), "en"))
        plain = path.with_name("plain.xlsx")
        plain.write_bytes(workbook_bytes(KIND, KIND.form, "en"))
        with xlwings.App(visible=True, add_book=False) as app:
            book = app.books.open(str(path))
            diagnoses = list(check_functions(book)) if sys.platform == "win32" else []
            book.macro("RunSmoke")()
            diagnoses += _results("RunSmoke", book, plain)
            book.close()
            addin = addin_path()
            if addin and addin.exists():
                diagnoses += check_addin_in(app, addin, plain)
    return diagnoses
