"""`run --check` names every changed result, and nothing that has only moved or been stored in another way."""

import re

import pytest

from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.jobs.run.one_file import FileJob, calculated
from riskevac_xl.jobs.run.pairing import Row, paired_in_sections, paired_rows
from tests.support.books import RELEASED, released, rewrite
from tests.support.libreoffice import convert, needs_libreoffice

CURRENT = RELEASED.parents[2] / "workbook"


def check(path):
    error = calculated(FileJob(path, check=True), path.read_bytes(), path.name)[1].error
    return error.en.splitlines()[1:] if error else []


def cell_of(book, table, is_wanted):
    """The last cell of a table of results whose stored value is wanted."""
    area = book.area(table)
    parts = (area.part(row, column) for row in range(area.rows) for column in range(area.columns))
    return [part for part in parts if is_wanted(book.value(part.corner))][-1]


@pytest.mark.slow
@needs_libreoffice
def test_saving_in_libreoffice_changes_no_result(tmp_path):
    (saved,) = convert([CURRENT / "risk-en.xlsx"], "xlsx", tmp_path)
    assert check(saved) == []


def test_a_truth_value_may_be_stored_as_a_number_but_not_as_the_other(tmp_path):
    path = tmp_path / "building.xlsx"
    path.write_bytes((CURRENT / "building-en.xlsx").read_bytes())
    original = path.read_bytes()
    assert check(rewrite(path, lambda _, xml: xml.replace(' t="b"', ""))) == []
    path.write_bytes(original)
    reversed_ = rewrite(path, lambda _, xml: re.sub(r' t="b">(<f>[^<]*</f>)?<v>0<', r">\1<v>1<", xml))
    assert any(line.endswith(": 1 → False") for line in check(reversed_))


def test_of_a_record_that_has_since_gained_rows_only_the_changed_cells_are_named(tmp_path):
    path = released("risk-en.xlsx", tmp_path)
    book = WorkbookFile(path.read_bytes())
    figure = cell_of(book, "rx_out_record", lambda value: isinstance(value, float) and 0 < value < 0.01)
    verdict = cell_of(book, "rx_out_scenarios", lambda value: value == "OK")
    true = book.value(figure.corner)
    book.write(figure, [[1.01 * true]])
    book.write(verdict, [["NG"]])
    path.write_bytes(book.to_bytes())
    found = {line.split(":")[0].split(" (")[0]: line.rsplit(": ", 1)[1] for line in check(path)}
    assert found == {str(figure): f"{1.01 * true:.6g} → {true:.6g}", str(verdict): "NG → OK"}


def rows(*cells):
    return [Row(number, each) for number, each in enumerate(cells, 1)]


def agree(old, new):
    return old.cells[1:] == new.cells[1:]


def numbers(pairs):
    return {(old and old.number, new and new.number) for old, new in pairs}


@pytest.mark.parametrize(
    ("old", "new", "pairs"),
    [
        ([("a", 1), ("b", 2)], [("b", 2), ("a", 1)], {(1, 2), (2, 1)}),  # moved
        ([("a", 1), ("b", 2)], [("a", 2), ("b", 1)], {(1, 1), (2, 2)}),  # the figures have changed places
        ([("a", 1)], [("A", 1)], {(1, 1)}),  # reworded
        ([("a", 1)], [("A", 2)], {(1, None), (None, 1)}),  # reworded and changed
        ([("a", 1), ("a", 2)], [("a", 2)], {(1, None), (2, 1)}),  # one of two has gone
        ([(0, 5), (10, 6)], [(0, 6)], {(1, 1), (2, None)}),  # with no labels, in order
    ],
)
def test_rows_are_paired_by_label_and_then_by_figures(old, new, pairs):
    assert numbers(paired_rows(rows(*old), rows(*new), agree)) == pairs


def test_a_row_is_paired_within_its_section():
    old = rows(("# one", None), ("a", 1), ("# two", None), ("a", 2))
    new = rows(("# two", None), ("a", 1), ("# one", None), ("a", 2))
    assert numbers(paired_in_sections(old, new, "#", agree)) == {(2, 4), (4, 2)}
