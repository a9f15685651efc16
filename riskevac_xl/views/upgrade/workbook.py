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
from riskevac_xl.views.workbooks.template import our_names
from riskevac_xl.views.workbooks.writing import Writer

from . import drawings
from .matching import digests_of, successor
from .placement import Placement
from .references import Mover
from .sheet import Redrawing, obstacles
from .styles import AddedStyles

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
    for (sheet, name), text in book.structure.definitions().items():
        if sheet is None and (wanted := fresh.area(name)) and "#REF!" not in text:
            own = book.area(name)
            if own is None or own.sheet != wanted.sheet or (name in kind.form.by_name and name not in areas):
                yield Problem(name, _NAME_TAKEN, cell=text)


def _macros_by_address(book: FileBook, mover: Mover) -> Iterator[Problem]:
    if not book.package.related(book.structure.part, "vbaProject"):
        return
    for module, source in user_modules(book.package.original).items():
        by_address = re.search(r'(?i)Range\("\$?[A-Z]{1,3}\$?[0-9]|Cells\(|\[[A-Z]{1,3}[0-9]+\]', source)
        for sheet in filter(mover.has_moved, book.sheets()) if by_address else ():
            code_name = next((each.get("codeName") for each in book.sheet(sheet).root.iter("{*}sheetPr")), None)
            if f'"{sheet}"' in source or (code_name and (module == code_name or f"{code_name}." in source)):
                yield Problem(module, _MACRO, cell=sheet)


def _placements(
    book: FileBook, fresh: FileBook, kind: AnyKind, areas: InputAreas, ours: Counter[str]
) -> dict[str, Placement]:
    kept = [sheet for sheet in fresh.sheets() if sheet in book.sheets()]
    found = {sheet: Placement(book, fresh, kind, sheet, areas.tables) for sheet in kept}
    retired = ours - sum((placement.own_labels() for placement in found.values()), Counter[str]())
    for sheet in (sheet for sheet in found if sheet not in fresh.structure.hidden):
        comments = (area.corner for area in drawings.commented(book, sheet))
        found[sheet].place_notes(retired, comments, drawings.under_charts(fresh, sheet))
    return found


def _move_names(book: FileBook, fresh: FileBook, mover: Mover) -> None:
    structure, wanted = book.structure, fresh.structure.definitions()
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
    """The results come too, so that a run finds changed only what has changed."""
    sheet = placement.sheet
    inputs = {name: area for name, area in areas.items() if area.sheet == sheet}
    results = [a.corner for n, a in our_names(book, kind).items() if n in kind.results and a.sheet == sheet]
    drawing.carry(results, placement, mover, keep_style=False)
    typed = [cell for area in input_cells(areas) if area.sheet == sheet for cell in area.cells()]
    drawing.carry([*typed, *placement.notes], placement, mover, keep_style=True)
    for merged in book.sheet(sheet).merged:
        target, under = placement.near(merged), {name: a for name, a in inputs.items() if a.overlaps(merged)}
        if any(not a.is_cell and a.holds(merged.row, merged.column) for a in under.values()):
            drawing.merge(target)
        elif any(area.corner != merged.corner for area in under.values()):
            mover.problems.append(Problem(next(iter(under)), _MERGED, cell=str(merged)))
        elif merged.corner in placement.notes and all(placement.is_free(Area(*c)) for c in list(target.cells())[1:]):
            drawing.merge(target)


def _redraw(book: FileBook, fresh: FileBook, kind: AnyKind, areas: InputAreas) -> bytes:
    if problems := list(_foreign_names(book, fresh, kind, areas)):
        raise InputError(problems)
    ours = digests_of(book, kind)
    mover = Mover(book, placements := _placements(book, fresh, kind, areas, ours))
    mover.problems += (problem for sheet in placements for problem in obstacles(book, sheet, kind.form, ours))
    mover.problems += _macros_by_address(book, mover)
    for sheet in book.sheets():
        drawings.remove_our_charts(book, placements[sheet], ours) if sheet in placements else mover.move_sheet(sheet)
    mover.move_other_parts()
    styles = AddedStyles(book, fresh)
    for sheet in fresh.sheets():
        if not (placement := placements.get(sheet)):
            book.structure.add_sheet(sheet, is_hidden=sheet in fresh.structure.hidden)
        drawing = Redrawing(book, fresh, sheet, styles)
        if placement:
            _carry_cells(drawing, book, kind, areas, placement, mover)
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
    areas = input_areas(book, kind := kind_of(book))
    stretch_names(book, areas)
    fresh, memory, before = successor(book, kind, areas), read_memory(book, kind), _typed(book, kind, areas)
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
