"""One workbook's upgrade, in memory. It carries everything over or raises, naming what it cannot."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from riskevac_xl.core.errors import InputError, Problem, WorkbookError
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.vba.macros import user_modules
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.workbooks.reading import (
    InputAreas,
    input_areas,
    input_cells,
    kind_of,
    language_of,
    read_inputs,
    read_memory,
    stretch_names,
    value_of,
)
from riskevac_xl.views.workbooks.template import our_names_on
from riskevac_xl.views.workbooks.writing import Writer

from . import drawings
from .matching import digests_of, successor
from .placement import Placement
from .references import Mover
from .sheet import Redrawing, obstacles
from .styles import add_styles

_BY_ADDRESS = re.compile(r'(?i)Range\("\$?[A-Z]{1,3}\$?[0-9]|Cells\(|\[[A-Z]{1,3}[0-9]+\]')  # in VBA
_NAME_TAKEN = Text(
    "この名前は riskevac が使いますが、別の場所を指しています。"
    "自分の名前なら変更し、移動したセルなら元のシートへ戻してください。",
    "riskevac uses this name, and it points elsewhere. Rename it if it is yours, or move its cell back to its sheet.",
)
_MERGED = Text(
    "入力セルが他のセルと結合されています。結合を解除してください。",
    "this input is merged with another cell. Unmerge them.",
)
_MACRO = Text(
    "このマクロは、配置が変わるシートのセルを番地で指しています。名前で参照してください。",
    "this macro goes by address to a sheet whose cells move. Refer to them by name.",
)
_ALTERED = Text("更新の前後で入力が一致しません: ", "These inputs did not come through the upgrade unchanged: ")


def _foreign_names(book: FileBook, fresh: FileBook, kind: AnyKind, areas: Mapping[str, Area]) -> Iterator[Problem]:
    """The names that the new layout needs, and that the workbook has for something else."""
    for (sheet, name), text in book.structure.definitions().items():
        wanted = fresh.area(name)
        if sheet is not None or wanted is None or "#REF!" in text:
            continue
        own = book.area(name)
        is_elsewhere = own is None or own.sheet != wanted.sheet
        is_not_our_input = name in kind.form.by_name and name not in areas
        if is_elsewhere or is_not_our_input:
            yield Problem(name, _NAME_TAKEN, cell=text)


def _mentions(book: FileBook, sheet: str, module: str, source: str) -> bool:
    """Whether a VBA module names a sheet, or is that sheet's own."""
    code_name = next((each.get("codeName") for each in book.sheet(sheet).root.iter("{*}sheetPr")), None)
    by_code_name = bool(code_name) and (module == code_name or f"{code_name}." in source)
    return f'"{sheet}"' in source or by_code_name


def _macros_by_address(book: FileBook, mover: Mover) -> Iterator[Problem]:
    if not book.package.related(book.structure.part, "vbaProject"):
        return
    for module, source in user_modules(book.package.original).items():
        if not _BY_ADDRESS.search(source):
            continue
        for sheet in book.sheets():
            if mover.has_moved(sheet) and _mentions(book, sheet, module, source):
                yield Problem(module, _MACRO, cell=sheet)


def _placements(
    book: FileBook, fresh: FileBook, kind: AnyKind, areas: InputAreas, ours: Counter[str]
) -> dict[str, Placement]:
    """One for each of our sheets that the workbook has. `ours` has the digests of what it was drawn with."""
    kept = [sheet for sheet in fresh.sheets() if sheet in book.sheets()]
    found = {sheet: Placement(book, fresh, kind, sheet, areas.tables) for sheet in kept}
    still_drawn: Counter[str] = Counter()
    for placement in found.values():
        still_drawn += placement.own_labels()
    retired = ours - still_drawn
    for sheet, placement in found.items():
        if sheet not in fresh.structure.hidden:
            comments = (area.corner for area in drawings.commented(book, sheet))
            placement.place_notes(retired, comments, drawings.under_charts(fresh, sheet))
    return found


def _move_names(book: FileBook, fresh: FileBook, mover: Mover) -> None:
    """Our names become those of the new layout, and the user's follow their cells."""
    structure = book.structure
    wanted = fresh.structure.definitions()
    for (sheet, name), text in structure.definitions().items():
        if sheet is None:
            is_ours = (None, name) in wanted or name.startswith(names.PREFIX)
        else:
            is_ours = sheet in fresh.sheets() and name.startswith("_xlnm.")
        structure.set_definition(name, None if is_ours else mover.moved(text, sheet, name), sheet)
    for key, text in wanted.items():
        structure.set_definition(fresh.structure.spelling(key), text, key[0])


def _carry_cells(
    drawing: Redrawing, book: FileBook, kind: AnyKind, areas: InputAreas, placement: Placement, mover: Mover
) -> None:
    """Carry a sheet's inputs and notes over. The results come too, so that a run finds changed only what has."""
    sheet = placement.sheet
    results = [area.corner for name, area in our_names_on(book, kind, sheet).items() if name in kind.results]
    drawing.carry(results, placement, mover, keep_style=False)
    typed = [cell for area in input_cells(areas) if area.sheet == sheet for cell in area.cells()]
    drawing.carry([*typed, *placement.notes], placement, mover, keep_style=True)


def _has_room(placement: Placement, merged: Area) -> bool:
    """Whether the cells that a note would be merged over are free."""
    _, *covered = merged.cells()
    return all(placement.is_free(Area(*cell)) for cell in covered)


def _carry_merges(drawing: Redrawing, book: FileBook, areas: InputAreas, placement: Placement, mover: Mover) -> None:
    """Those in a table and those of a note are kept. One that hides an input is a problem."""
    inputs = {name: area for name, area in areas.items() if area.sheet == placement.sheet}
    for merged in book.sheet(placement.sheet).merged:
        target = placement.near(merged)
        under = {name: area for name, area in inputs.items() if area.overlaps(merged)}
        starts_in_a_table = any(not area.is_cell and area.holds(merged.row, merged.column) for area in under.values())
        hides_an_input = any(area.corner != merged.corner for area in under.values())
        if starts_in_a_table:
            drawing.merge(target)
        elif hides_an_input:
            mover.problems.append(Problem(next(iter(under)), _MERGED, cell=str(merged)))
        elif merged.corner in placement.notes and _has_room(placement, target):
            drawing.merge(target)


def _redraw(book: FileBook, fresh: FileBook, kind: AnyKind, areas: InputAreas) -> bytes:
    """The file of `book`, with our sheets laid out as in `fresh`."""
    if problems := list(_foreign_names(book, fresh, kind, areas)):
        raise InputError(problems)
    ours = digests_of(book, kind)
    placements = _placements(book, fresh, kind, areas, ours)
    mover = Mover(book, placements)
    for sheet in placements:
        mover.problems += obstacles(book, sheet, kind.form, ours)
    mover.problems += _macros_by_address(book, mover)
    for sheet in book.sheets():
        if sheet in placements:
            drawings.remove_our_charts(book, placements[sheet], ours)
        else:
            mover.move_sheet(sheet)
    mover.move_other_parts()
    styles = add_styles(book, fresh)
    for sheet in fresh.sheets():
        placement = placements.get(sheet)
        if placement is None:
            book.structure.add_sheet(sheet, is_hidden=sheet in fresh.structure.hidden)
        drawing = Redrawing(book, fresh, sheet, styles)
        if placement:
            _carry_cells(drawing, book, kind, areas, placement, mover)
            _carry_merges(drawing, book, areas, placement, mover)
        drawing.finish(placement, mover)
    _move_names(book, fresh, mover)
    if mover.problems:
        raise InputError(dict.fromkeys(mover.problems))
    book.drop_calculation_chain()
    return book.to_bytes()


def _typed(book: FileBook, kind: AnyKind, areas: InputAreas) -> dict[str, Any]:
    """The inputs, without the empty rows of tables."""
    raw = read_inputs(book, kind.form, areas)
    for table in kind.form.tables:
        raw[table.name] = [row for row in raw[table.name] if any(cell is not None for cell in row)]
    return raw


def upgraded(content: bytes) -> FileBook | None:
    """The workbook in the current layout, not yet calculated. None if it has that layout already, and every input."""
    book = FileBook(content)
    kind = kind_of(book)
    areas = input_areas(book, kind)
    stretch_names(book, areas)
    fresh = successor(book, kind, areas)
    memory = read_memory(book, kind)
    before = _typed(book, kind, areas)
    is_whole = set(fresh.names()) <= set(book.names()) and all(name in areas for name in kind.form.by_name)
    if is_whole and value_of(book, names.TEMPLATE) == value_of(fresh, names.TEMPLATE):
        return None
    result = FileBook(_redraw(book, fresh, kind, areas))
    after = _typed(result, kind, input_areas(result, kind))
    if altered := [name for name in before if before[name] != after[name]]:
        raise WorkbookError(_ALTERED + ", ".join(altered))
    Writer(result, language_of(result)).remember(kind.form, {}, memory)
    result.changed += [area for area in map(result.area, result.names()) if area]
    return result
