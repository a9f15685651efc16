"""The quick ways of a run, against the general ones."""

import random

import pytest

from riskevac_xl import run_workbook
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.formats.xlsx.own_formulas import calculate_own_formulas
from riskevac_xl.formats.xlsx.patch import _Patcher
from riskevac_xl.views.workbooks.run import run_book
from tests.support.books import edit
from workbook.regenerate import FOLDER


@pytest.mark.parametrize("name", ["building", "risk", "floor", "plan"])
@pytest.mark.parametrize("state", ["current", "stale", "failed"])
def test_they_give_what_the_engine_gives(name, state):
    books = [FileBook((FOLDER / f"{name}-ja.xlsx").read_bytes()) for _ in range(2)]
    for book in books:
        if state != "current":
            book.write(book.area("project_name"), [['a "b"' if state == "stale" else "x" * 2000]])
        if state == "failed":
            assert run_book(book, {}).error
        book.changed += filter(None, map(book.area, book.names()))
    assert calculate_own_formulas(books[0])
    books[1].calculator.calculate_dependents()
    quick, general = ({cell: book.result(cell) for cell in book.formulas()} for book in books)
    assert quick == general
    assert books[0].read(books[0].area("results_current")) == [[state == "current"]]


def test_a_users_formula_or_an_unusual_number_is_left_to_the_engine(new):
    run_workbook(path := new(), changes={"alpha": 0.00002})
    assert not calculate_own_formulas(FileBook(path.read_bytes()))
    assert not calculate_own_formulas(FileBook(edit(new(name="b.xlsx"), {"A1": "=alpha*2"}).read_bytes()))


@pytest.mark.parametrize("seed", range(30))
def test_a_row_of_numbers_is_written_as_any_row_is(seed, monkeypatch):
    rng, patcher = random.Random(seed), _Patcher("", [(3, 6, "4")])
    old = ['<c r="{}7"><v>1</v></c>', '<c r="{}7" s="4"><v>2</v></c>', "", "", *['<c r="{}7" s="9"/>'] * (seed % 2)]
    body = "".join(rng.choice(old).format(letter) for letter in "ABCDEFGHIJKL")
    edits = {column: rng.choice([None, 1.5, 2.0, 1e-9]) for column in range(1, rng.choice([12, 13, 13]))}
    quick = patcher._row(7, ' r="7"', body, edits)
    monkeypatch.setattr(patcher, "_row_of_numbers", lambda *_: None)
    assert quick == patcher._row(7, ' r="7"', body, edits)
