"""The workbook that is open in Excel, as a `Book`. Calls to Excel are slow, so sheets are read and written whole."""

import functools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.formats.cells.address import Area, Cell, parse_reference, split_sheet
from riskevac_xl.formats.cells.book import CONSTANT_FORMULAS, FormulaProblems, Rows

from .blocks import Position, SheetWrites
from .ports import Question, port_to
from .ranges import formats_of, merged_areas

_TOP_OF_A_SHEET = 200, 30  # the rows and columns in which a banner or a headline of ours can be
_Name = tuple[str | None, str]  # its sheet, if it has one, and its text in lower case


class _SheetContent(NamedTuple):
    """What one sheet holds, as last read or written."""

    values: dict[Position, Any]
    formulas: dict[Position, str]


def _placed(area: Area, rows: Any) -> Iterator[tuple[Position, Any]]:
    """A single cell's formula comes as a bare text."""
    for row, cells in enumerate([[rows]] if isinstance(rows, str) else rows or [], area.row):
        yield from (((row, column), value) for column, value in enumerate(cells, area.column))


def _key(name: str) -> _Name:
    sheet, own = split_sheet(name)
    return sheet, own.lower()


class LiveBook:
    """An open workbook as a `Book`. `book` is an `xlwings.Book`, and `macros` is as for `ComPort`.

    Make this before calculation is turned off. It calculates the workbook first: in manual mode the formulas among the
    inputs may be out of date.
    """

    def __init__(self, book: Any, macros: str | None = None) -> None:
        self._app, self._port = book.app, port_to(book, macros)
        self.is_manual = bool(self._app.calculation == "manual")
        self._app.calculate()
        self._is_calculated = True
        self._sheets: dict[str, _SheetContent] = {}
        self._answers: dict[tuple[Question, Area], Any] = {}
        self._writes: dict[str, SheetWrites] = {}
        self._new_areas: dict[_Name, Area] = {}
        self._read_names()

    def _read_names(self) -> None:
        listed = self._port.names()
        self._places = {_key(name): place for place, (name, _) in enumerate(listed)}
        self._areas = {_key(name): parse_reference(formula) for name, formula in listed}

    def names(self) -> Iterable[str]:
        return [name for sheet, name in self._areas if sheet is None]

    def area(self, name: str, sheet: str | None = None) -> Area | None:
        return self._areas.get((sheet, name))

    def define(self, name: str, area: Area, sheet: str | None = None) -> None:
        if self.area(name, sheet) != area:
            self._areas[sheet, name] = self._new_areas[sheet, name] = area
            self._is_calculated = False

    @functools.cached_property
    def _titles(self) -> list[str]:
        return self._port.sheets()

    def sheets(self) -> list[str]:
        return list(self._titles)

    def formula_texts(self, sheet: str) -> dict[Cell, str]:
        top = Area(sheet, 1, 1, *_TOP_OF_A_SHEET)
        if sheet in self._sheets:
            return {(sheet, *at): text for at, text in self._sheets[sheet].formulas.items() if top.holds(*at)}
        texts = _placed(top, self._port.formulas(top))  # it may be a huge one of the user's
        return {(sheet, *at): text[1:] for at, text in texts if str(text).startswith("=")}

    def replace_formula(self, cell: Cell, text: str) -> None:
        self._port.put_formula(Area(*cell), f"={text}")
        if cell[0] in self._sheets:
            self._sheets[cell[0]].formulas[cell[1:]] = text

    def _sheet(self, title: str) -> _SheetContent:
        if title not in self._sheets:
            area, rows, texts = self._port.used(title)
            values = {at: value for at, value in _placed(area, rows) if value is not None}
            found = ((at, text) for at, text in _placed(area, texts) if str(text).startswith("="))
            self._sheets[title] = _SheetContent(values, {at: text[1:] for at, text in found if text != values.get(at)})
        return self._sheets[title]

    def read(self, area: Area) -> list[list[Any]]:
        values = self._sheet(area.sheet).values
        columns = range(area.column, area.last_column + 1)
        return [[values.get((row, column)) for column in columns] for row in range(area.row, area.last_row + 1)]

    def _ask(self, question: Question, areas: list[Area]) -> list[Any]:
        """Where it costs nothing more, the sheet's other named cells are asked about too, as their turn will come."""
        if wanted := [area for area in areas if (question, area) not in self._answers]:
            if self._port.asks_in_bulk and question != "merged_area":
                named = (area for area in self._areas.values() if area and area.sheet == areas[0].sheet)
                wanted += [area for area in named if area.is_cell and (question, area) not in self._answers]
            answers = self._port.ask(question, wanted)
            self._answers.update(((question, area), answer) for area, answer in zip(wanted, answers, strict=True))
        return [self._answers[question, area] for area in areas]

    def number_formats(self, area: Area) -> list[list[str]]:
        return formats_of(area, self.read(area), functools.partial(self._ask, "format"))

    def merged(self, area: Area) -> list[Area]:
        def has_blanks(part: Area) -> bool:
            return any(None in row for row in self.read(part))

        are_merged = functools.partial(self._ask, "is_merged")
        return merged_areas(area, are_merged, lambda cell: self._ask("merged_area", [cell])[0], has_blanks)

    def write(self, area: Area, rows: Rows) -> None:
        sheet, wanted = self._sheet(area.sheet), dict(_placed(area, rows))
        changed = [at for at, value in wanted.items() if sheet.values.get(at) != value]
        formulas = sheet.formulas.keys() & wanted.keys()
        if not changed and formulas:  # they give what is wanted, and must not be lost by joining a block
            return
        self._writes.setdefault(area.sheet, SheetWrites(self._port, area.sheet)).add(area, wanted, changed)
        sheet.values.update(wanted)
        for at in formulas:
            del sheet.formulas[at]
        self._is_calculated &= not changed

    def _send_names(self, new_areas: dict[_Name, Area]) -> None:
        for key in new_areas.keys() & self._places.keys():
            self._port.point(self._places[key], f"={new_areas[key].reference}")
        if added := [key for key in new_areas if key not in self._places]:
            for sheet, name in added:
                self._port.add_name(name, f"={new_areas[sheet, name].reference}", sheet)
            self._read_names()  # Excel keeps them sorted, so their places have changed

    def flush(self) -> None:
        """A sheet that refuses does not keep the others from being written. Names on it keep their old cells."""
        writes, new_areas, self._writes, self._new_areas = self._writes, self._new_areas, {}, {}
        refusals: dict[str, WorkbookError] = {}
        for title, each in writes.items():
            try:
                each.send()
            except WorkbookError as error:
                refusals[title] = error
                del self._sheets[title]
        self._send_names({key: area for key, area in new_areas.items() if area.sheet not in refusals})
        if refusals:
            self._read_names()
            raise next(iter(refusals.values()))

    def formula_cells(self, area: Area) -> list[Cell]:
        formulas = self._sheet(area.sheet).formulas
        return [(area.sheet, *at) for at, text in formulas.items() if area.holds(*at) and text not in CONSTANT_FORMULAS]

    def filled_cells(self, area: Area) -> list[Cell]:
        values = self._sheet(area.sheet).values
        return [(area.sheet, *at) for at, value in values.items() if value is not None and area.holds(*at)]

    def calculate_inputs(self, inputs: Sequence[Area], outputs: Sequence[Area]) -> FormulaProblems:
        if not self._is_calculated:
            self.flush()
            self._app.calculate()
            self._sheets.clear()
            self._is_calculated = True
        return FormulaProblems([], [])
