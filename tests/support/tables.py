"""What people do to the tables of a workbook, done to one in memory."""

import io

import openpyxl

from riskevac_xl.formats.cells.address import Area, parse_range
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.views.workbooks.reading import kind_of
from riskevac_xl.views.workbooks.run import checked_inputs

from .books import RELEASED
from .examples import first_example, template

REMARKS = "備考"


def _content(name, version):
    if version < 3:
        return (RELEASED.with_name(f"format{version}") / f"{name}.xlsx").read_bytes()
    kind, *example, language = name.split("-")
    return template(kind, language, example[0] if example else first_example(kind))


def example(name, version=3):
    """A workbook such as "ship-deck-ja": a new one, or the reference workbook of an older format."""
    return FileBook(_content(name, version))


def saved(book):
    """The workbook as it is after saving and opening again, with its formulas calculated."""
    assert book.calculate_dependents().errors == []
    return FileBook(book.to_bytes())


def put(book, sheet, corner, *rows):
    book.write(parse_range(sheet, corner)._replace(rows=len(rows), columns=len(rows[0])), rows)


def arrange(book, name, order):
    """Give a table other columns: each is the number of one that it has, or a list of a heading and its cells."""
    area = book.area(name)
    has_names_above = kind_of(book).form.by_name[name].grows
    block = area.part(-1, 0, area.rows + 1, area.columns) if has_names_above else area
    old = list(zip(*book.read(block), strict=True))
    blank = [None] * block.rows
    columns = [
        old[each] if isinstance(each, int) else [*[None] * has_names_above, *each, *blank][: block.rows]
        for each in order
    ]
    columns += [blank] * (area.columns - len(columns))
    book.write(block._replace(columns=len(columns)), list(zip(*columns, strict=True)))
    book.define(name, area._replace(columns=len(order)))


def turn_round(book):
    """Reverse the columns of every table, with one of remarks put among them."""
    for table in kind_of(book).form.tables:
        order = list(range(book.area(table.name).columns))[::-1]
        arrange(book, table.name, [order[0], [REMARKS, f"{table.name} の備考", 12.5], *order[1:]])


def edited(book, deleting=(), own_formula=None):
    """With sheets deleted as Excel does it, whose names stay and point nowhere, or a formula on a new sheet."""
    workbook = openpyxl.load_workbook(io.BytesIO(book.to_bytes()))
    for title in deleting:
        del workbook[title]
        for entry in workbook.defined_names.values():
            entry.attr_text = entry.attr_text.replace(f"'{title}'!", "#REF!")
        for cell in (cell for row in workbook["rx_state"].iter_rows() for cell in row if cell.data_type == "f"):
            cell.value = cell.value.replace(f"'{title}'!", "#REF!")
    if own_formula:
        workbook.create_sheet("Mine")["A1"] = own_formula
    workbook.save(stream := io.BytesIO())
    return FileBook(stream.getvalue())


def read(book, **changes):
    return checked_inputs(book, kind_of(book), changes)


def rows_of(book):
    """The checked rows of every table."""
    values = read(book).values
    return {
        table.name: [[row[column.name] for column in table.columns] for row in values[table.name]]
        for table in kind_of(book).form.tables
    }


def cells_with(book, value):
    return [Area(sheet, *at) for sheet in book.sheets() for at, held in book.grid(sheet).items() if held == value]
