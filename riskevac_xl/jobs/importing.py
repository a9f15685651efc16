"""Importing one storey of a drawing into a floor's workbook, new or old. On any failure the file is as it was."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from riskevac_xl.core.errors import InputError, WorkbookError
from riskevac_xl.core.files import check_replaceable, write_atomically
from riskevac_xl.core.inputs.columns import Weight
from riskevac_xl.core.inputs.common import ALPHA
from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.form import in_language, table_cells
from riskevac_xl.core.inputs.grid import Grid
from riskevac_xl.core.inputs.parse import NOT_AVAILABLE, as_words
from riskevac_xl.core.progress import tell
from riskevac_xl.core.results import WARNING_RESULTS
from riskevac_xl.core.text import Language, Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.drawings.accounting import Skipped
from riskevac_xl.formats.drawings.keeping import stairs_chosen_before
from riskevac_xl.formats.drawings.merging import CHANGE, Entry, Row, Sheet
from riskevac_xl.formats.drawings.proposal import Proposal, propose, tidied
from riskevac_xl.formats.drawings.reading import Choices, read_storey
from riskevac_xl.formats.drawings.review import GRAVE
from riskevac_xl.formats.drawings.spaces.naming import chosen_stairs, sources_named, stair_candidates
from riskevac_xl.formats.drawings.storey import Storey
from riskevac_xl.formats.drawings.tables import merge_proposal
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.formats.xlsx.package import read_file
from riskevac_xl.methods.floor.drawn import Kept, drawn_picture, read_kept
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.views.floor.book import KIND
from riskevac_xl.views.floor.plan_sheet import plan_cells
from riskevac_xl.views.workbooks.changes import apply_changes, table_with
from riskevac_xl.views.workbooks.reading import (
    InputAreas,
    input_areas,
    input_cells,
    kind_of,
    language_of,
    stretch_names,
)
from riskevac_xl.views.workbooks.run import WRITING
from riskevac_xl.views.workbooks.tables import SheetTable
from riskevac_xl.views.workbooks.writing import Writer, output_names

from .base import open_ours
from .new_file import new_content
from .run.one_file import CHANGED_MEANWHILE

_NOT_A_FLOOR = Text(
    "読み込み先は floor のブックか、新しいファイル名にしてください。",
    "Import into a floor workbook, or give a new file name.",
)
_NOT_IN_A_DRAWING = GRAVE + Text("図面にはない設定です。確かめてください。", "A drawing does not say this. Check it.")
_SETTINGS = ("use", "alpha")  # which no drawing gives
_LONGEST_ENTRY = 1000  # characters
AskForStairs = Callable[[Sequence[str]], Sequence[str]]  # from the names of the spaces to those of the stairs


def _is_grave(review_row: Row) -> bool:
    return str(review_row["what"]).startswith(GRAVE)


def _is_a_change(review_row: Row) -> bool:
    return str(review_row["what"]).startswith(CHANGE)


class Imported(NamedTuple):
    """The tables after an import: rows by column name, with choices by their keys.

    `changes`, `notes` and `skipped` are in `to_review` too.
    """

    storey: str
    rooms: list[dict[str, Any]]
    openings: list[dict[str, Any]]
    to_review: list[dict[str, Any]]
    changes: list[Text]
    notes: list[Text]
    skipped: list[Skipped]
    layers: dict[str, list[str]]

    @property
    def summary(self) -> Text:
        rooms, openings = len(self.rooms), len(self.openings)
        waiting = [row for row in self.to_review if row["confirmed"] is not True]
        grave = sum(_is_grave(row) or _is_a_change(row) for row in waiting)
        return Text(
            f"{rooms} 室、開口 {openings} か所。「3出力(平面)」を見て、「1入力(確認事項)」の {len(waiting)} "
            f"件を確認してから計算してください。! か Δ の付いた {grave} 件は、判定を変えることがあります。",
            f'{rooms} spaces and {openings} openings. Look at "3 Plan", review the {len(waiting)} items on '
            f'"1 To review", and run it. The {grave} marked ! or Δ could change the verdict.',
        )


class _PlacedSheet(Sheet):
    """A table without the rows that hold notes, so that no new row is written over one."""

    def __init__(self, book: FileBook, table: Table, found: SheetTable | None) -> None:
        grid = found.read(book) if found else Grid([], [])
        said = found.said(grid.remarks) if found else ()
        if errors := [problem for weight, problem in said if weight is Weight.ERROR]:
            raise InputError(errors)
        self._notes = [remark.row - 1 for remark in grid.remarks]
        super().__init__(table, [row for number, row in enumerate(grid.rows) if number not in self._notes])

    def row_on_sheet(self, row: int) -> int:
        """The place of one of its rows in the workbook's table, where the notes count too."""
        for note in self._notes:
            if note <= row:
                row += 1
        return row


def _clear_the_example(sheets: Mapping[str, Sheet], language: Language) -> bool:
    """Clear our example's rows, if its rooms and openings are untouched. Returns whether they were.

    They are nobody's work, and must not be mixed with a real floor's.
    """
    example = FLOOR.example(language)
    ours = {name: Sheet(sheet.table, table_cells(sheet.table, example[name])).rows for name, sheet in sheets.items()}
    if any(sheets[name].filled_rows() != ours[name] for name in ("rooms", "openings")):
        return False
    for name, sheet in sheets.items():
        for number in [number for number, row in sheet.filled() if row in ours[name]]:
            sheet.clear(number)
    return True


def _is_ours(book: FileBook, areas: Mapping[str, Area], name: str) -> bool:
    """Whether an input still has our example's value."""
    field = FLOOR.field(name)
    return bool(book.read(areas[name])[0][0] == in_language(field.shown(field.example), language_of(book)))


def _replace_the_examples_settings(book: FileBook, areas: InputAreas, storey: Storey) -> None:
    """Our example's slow fire and its sprinklers would flatter a real floor, so they go unless the user typed them."""
    plain = {"sprinkler": "no", "alpha": ALPHA.example}
    changes = {name: value for name, value in plain.items() if _is_ours(book, areas, name)}
    if storey.name:
        changes["floor_name"] = storey.name
    apply_changes(book, FLOOR, areas, changes)


def _cell_of(book: FileBook, entry: Entry, areas: InputAreas, sheets: Mapping[str, _PlacedSheet]) -> Area | None:
    """The cell that an entry concerns: one of a table's, or that of a single input."""
    if entry.row is not None:
        sheet = sheets[entry.table]
        found = table_with(book, areas, entry.table, set())
        return found.cell(sheet.row_on_sheet(entry.row), sheet.table.index(entry.column))
    is_a_single_input = entry.table in FLOOR.by_name and entry.table not in sheets
    return areas[entry.table] if is_a_single_input else None


def _review_rows(
    book: FileBook, entries: list[Entry], areas: InputAreas, sheets: Mapping[str, _PlacedSheet], language: Language
) -> Iterator[Row]:
    for entry in entries:
        cell = _cell_of(book, entry, areas, sheets)
        yield {
            "input": entry.path or "drawing",
            "cell": cell and str(cell),
            "what": entry.what(language)[:_LONGEST_ENTRY],
            "confirmed": None,
        }


def _renew_review(sheet: Sheet, rows: list[Row]) -> None:
    """Write the list to review afresh: the grave rows first, and the settings last among their like.

    What was confirmed stays so while it is the same. A change stays on the list until it is confirmed.
    """

    def key(row: Row) -> tuple[Any, Any]:
        return row["input"], row["what"]

    def stays(row: Row) -> bool:
        return row["input"] in _SETTINGS or (_is_a_change(row) and row["confirmed"] is not True)

    before = [dict(row) for row in sheet.filled_rows()]
    confirmed = {key(row) for row in before if row["confirmed"] is True and not _is_a_change(row)}
    new = set(map(key, rows))
    carried_over = [row for row in before if stays(row) and key(row) not in new]
    ordered = sorted([*carried_over, *rows], key=lambda row: (not _is_grave(row), row["input"] in _SETTINGS))
    sheet.clear_all()
    sheet.add_all((row | {"confirmed": True}) if key(row) in confirmed else row for row in ordered)


def _check_length(name: str, sheet: Sheet) -> None:
    count = len(sheet.filled_rows())
    if count > sheet.table.most:
        most = f"{sheet.table.most:,}"
        raise WorkbookError(
            Text(
                f"{name} が {count:,} 行になります。上限は {most} です。",
                f"{name} would have {count:,} rows. The limit is {most}.",
            )
        )


def _write(book: FileBook, areas: InputAreas, sheets: Mapping[str, _PlacedSheet], language: Language) -> None:
    """Write each sheet's edits into the workbook. A column that it lacks is added only for a value."""
    for name, sheet in sheets.items():
        _check_length(name, sheet)
        for (row, column), value in sheet.edits.items():
            index = sheet.table.index(column)
            if value is not None or areas.has_column(name, index):
                cell = table_with(book, areas, name, {index}).cell(sheet.row_on_sheet(row), index)
                book.write(cell, [[in_language(sheet.table.columns[index].shown(value), language)]])
    stretch_names(book, input_areas(book, KIND))


def _proposed(
    storey: Storey, named: Sequence[str], before: Sequence[str], ask: AskForStairs | None, language: Language
) -> tuple[Proposal, Sequence[str]]:
    """The proposal, and the names of the chosen stairs. Those of an earlier import hold until others are named."""
    storey = tidied(storey, language)
    stairs = named or [name for name in before if sources_named(name, storey)]
    proposal = propose(storey, chosen_stairs(stairs, storey), language)
    lacks_stairs = storey.model_has_doors and not proposal.has_a_way_out
    picked = ask(stair_candidates(storey)) if ask and lacks_stairs else ()
    if picked:
        return propose(storey, chosen_stairs(picked, storey), language), picked
    return proposal, stairs


def _plan(rooms: Sequence[Row], openings: Sequence[Row], kept: Kept) -> Mapping[str, Any]:
    """The cells of the sheet that shows the plan."""
    picture = drawn_picture(rooms, openings, kept)
    return plan_cells(picture, [as_words(row["name"]) for row in rooms]) if picture else {}


def _merged(book: FileBook, storey: Storey, stairs: Sequence[str], ask: AskForStairs | None) -> Imported:
    """Bring a storey into the workbook, in memory."""
    areas = input_areas(book, KIND)
    language = language_of(book)
    book.calculate_inputs(input_cells(areas), [])
    sheets = {table.name: _PlacedSheet(book, table, areas.tables.get(table.name)) for table in FLOOR.tables}
    entries = []
    if _clear_the_example(sheets, language):
        _replace_the_examples_settings(book, areas, storey)
        entries = [Entry(_NOT_IN_A_DRAWING, name) for name in _SETTINGS]

    before = read_kept(sheets["drawing"].filled_rows())
    proposal, stairs = _proposed(storey, stairs, stairs_chosen_before(before), ask, language)
    merged = merge_proposal(proposal, sheets, before, stairs, language)
    _renew_review(sheets["to_review"], list(_review_rows(book, [*entries, *merged.entries], areas, sheets, language)))

    tell(WRITING)
    _write(book, areas, sheets, language)
    rooms, openings = sheets["rooms"].filled_rows(), sheets["openings"].filled_rows()
    _show_not_run(book, _plan(rooms, openings, merged.kept))
    return Imported(
        storey=storey.name,
        rooms=rooms,
        openings=openings,
        to_review=sheets["to_review"].filled_rows(),
        changes=[entry.path + ": " + entry.what for entry in merged.entries if entry.what.en.startswith(CHANGE)],
        notes=[note.what for note in proposal.notes],
        skipped=proposal.skipped,
        layers=storey.layers,
    )


def _show_not_run(book: FileBook, plan: Mapping[str, Any]) -> None:
    """Clear the earlier results, which are of another floor, and draw the plan at once."""
    writer = Writer(book, language_of(book))
    for name in (*output_names(book, KIND), *WARNING_RESULTS):
        writer.put(name, NOT_AVAILABLE if name in KIND.results else None)
    for name, content in (*plan.items(), (names.STATE, names.NEW)):
        writer.put(name, content)
    book.calculate_dependents()


def import_drawing(
    drawing: Path,
    target: Path,
    language: Language,
    choices: Choices,
    ask: AskForStairs | None = None,
) -> Imported:
    """Import a drawing into the workbook at `target`, which is made in this `language` if there is none.

    `ask` is called if the storey has neither a stair nor an exit.
    """
    check_replaceable(target)
    content, book = open_ours(target) if target.exists() else (None, None)
    if book and kind_of(book) is not KIND:
        raise WorkbookError(_NOT_A_FLOOR)
    found = read_storey(drawing, choices)
    book = book or FileBook(new_content(KIND.key, target, language))
    done = _merged(book, found, choices.stairs, ask)
    if (read_file(target) if target.exists() else None) != content:
        raise WorkbookError(CHANGED_MEANWHILE)
    write_atomically(target, book.to_bytes())
    return done
