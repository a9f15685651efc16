"""Keeping the hidden sheet's copies of the tables, and the formulas that compare them, in step with the tables."""

import re
from collections.abc import Mapping

from riskevac_xl.core.inputs.form import Form
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import LAST_COLUMN, Area
from riskevac_xl.formats.cells.book import Book
from riskevac_xl.views.layout import staleness

from .tables import SheetTable

MEMORY_COLUMN = 400  # of the hidden sheet. The copies keep clear of it


def make_room(book: Book, form: Form) -> None:
    """The copies stand side by side, so if a table has become wider they are all laid out again."""
    copies = {}
    for table in form.tables:
        if copy := book.area(names.seen(table.name)):
            copies[table.name] = copy
    widths = {name: (book.area(name) or copy).columns for name, copy in copies.items()}
    if all(widths[name] <= copy.columns for name, copy in copies.items()):
        return
    contents = {name: book.read(copy) for name, copy in copies.items()}
    for copy in copies.values():
        book.write(copy, [[None] * copy.columns] * copy.rows)
    column = min(copy.column for copy in copies.values())
    for name, copy in copies.items():
        if column <= MEMORY_COLUMN <= column + widths[name]:
            column = MEMORY_COLUMN + 2
        moved = copy._replace(column=column, columns=widths[name])
        book.define(names.seen(name), moved)
        if book.area(name) is None:  # its copy is the only record of whether it had rows
            book.write(moved, contents[name])
        column += widths[name] + 1


def _gist(formula: str, name: str) -> str:
    """A formula without what differs between releases, or between programs that save it."""
    return re.sub(r"""&""|['$ ]""", "", formula.replace(staleness.width_term(name), "")).lower()


def _formula(book: Book, name: str, found: SheetTable | None, copy: Area) -> str:
    """The formula that is 0 while an input is as the last run read it."""
    if book.area(name) is None:
        return staleness.of_deleted(name)
    if found is None:
        return staleness.of_input(name, copy)
    area = found.area
    headings = len(book.filled_cells(Area(area.sheet, area.row, 1, 1, LAST_COLUMN))) if None in found.places else None
    return staleness.of_table(name, area, grows=found.table.grows, headings=headings)


def renew_formulas(book: Book, form: Form, tables: Mapping[str, SheetTable]) -> None:
    """Rewrite the formulas that compare the inputs with their copies, where they no longer fit.

    One that is left as it was drawn would never again be 0 once its input is deleted, or has other columns.
    """
    seen = book.area(names.SEEN)
    if seen is None:
        return
    formulas = book.formula_texts(seen.sheet)
    for row, (name,) in enumerate(book.read(seen.part(0, 0, seen.rows + len(form.tables)))):
        cell = seen.part(row, 2).corner
        if cell in formulas and name in form.by_name:
            wanted = _formula(book, name, tables.get(name), seen.part(row, 1))
            if _gist(wanted, name) != _gist(formulas[cell], name):
                book.replace_formula(cell, wanted)
