"""Errors and warnings: as many as fit beside the verdict, and all of them on a sheet of their own."""

from collections.abc import Sequence

from riskevac_xl.core.text import Language, Text, as_text
from riskevac_xl.formats.cells import names
from riskevac_xl.views.kind import Cells

from . import status, styles
from .canvas import Canvas, Page
from .guide import text_lines, wrapped
from .outputs import WORDS, style_columns

SHEET = Text("メッセージ", "Messages")
ROWS = 7  # of the sheet, for the box
_LINES = 9  # of text that fit in the box
_WIDTH = 112
_LISTED_WIDTH = _WIDTH - 6
_MOST_LISTED = 500
_STYLE = styles.PARAGRAPH | {"font_color": styles.RED}
_SKIPPED = Text("読み込まなかったもの (警告ではありません):", "Skipped, with no warning:")
_TITLE = Text("警告とエラー", "Warnings and errors")


def draw_messages(page: Page, row: int) -> int:
    """The box, and the version that calculated. Returns the row after them."""
    page.section(row, _TITLE, 0, page.columns - 2)
    stamp = page.put(row, page.columns - 2, None, styles.SECTION | {"bold": False, "font_size": 8, "align": "right"}, 2)
    page.canvas.define(names.STAMP, stamp)
    page.canvas.define(names.MESSAGES, page.put(row + 1, 0, None, _STYLE, page.columns, ROWS))
    return row + ROWS + 1


def repeat_messages(page: Page, row: int, rows: int = ROWS) -> int:
    """A second box, which shows what the first does. Returns the row after it."""
    page.section(row, _TITLE)
    page.formula(row + 1, 0, f'={names.MESSAGES}&""', _STYLE, page.columns, rows)
    return row + rows + 1


def draw_message_sheet(canvas: Canvas) -> None:
    page = Page(canvas, SHEET, (5, _WIDTH))
    status.head(page, Text("すべての警告とエラー", "Every warning and error"))
    style_columns(page, 0, 0, styles.GENERAL)
    style_columns(page, 1, 1, WORDS)
    canvas.define(names.ALL_MESSAGES, page.area(3, 0, 1, 2))


def _box_lines(texts: list[str], language: Language, has_sheet: bool) -> list[str]:
    """The first message, as many more as fit in the box, and where to find the rest."""
    shown: list[str] = []
    room = _LINES
    for number, text in enumerate(texts, 1):
        room -= sum(text_lines(line, _WIDTH) for line in text.splitlines())
        kept_free = 1 if number < len(texts) else 0  # for the line that says how many more there are
        if shown and room < kept_free:
            break
        shown.append(f"• {text}")
    if more := len(texts) - len(shown):
        where = Text(f"シート「{SHEET.ja}」", f'the sheet "{SHEET.en}"') if has_sheet else as_text("riskevac run")
        rest = Text(f"…ほか {more} 件。{where.ja} にすべてあります。", f"… and {more} more: see {where.en}.")
        shown.append(rest(language))
    return shown


def _sheet_rows(texts: list[str], language: Language) -> list[list[int | str | None]]:
    """Each message on as many rows as it needs, with its number on the first."""
    if not texts:
        return [[None, Text("なし", "None")(language)]]
    rows: list[list[int | str | None]] = []
    for number, text in enumerate(texts[:_MOST_LISTED], 1):
        first, *others = wrapped(text, _LISTED_WIDTH)
        rows.append([number, first])
        rows.extend([None, line] for line in others)
    if len(texts) > _MOST_LISTED:
        rows.append([None, f"… (+{len(texts) - _MOST_LISTED})"])
    return rows


def message_cells(messages: list[Text], language: Language, has_sheet: bool, skipped: Sequence[Text] = ()) -> Cells:
    """The box and the sheet of messages. What was `skipped` as a note is listed after them, and is not counted."""
    texts = [message(language) for message in messages]
    shown = _box_lines(texts, language, has_sheet)
    listed = _sheet_rows(texts, language)
    if skipped:
        notes = [_SKIPPED(language), *(text(language) for text in skipped[:_MOST_LISTED])]
        listed.append([None, None])
        listed.extend([None, line] for text in notes for line in wrapped(text, _LISTED_WIDTH))
        if not has_sheet:
            shown += notes
    return {names.MESSAGES: "\n".join(shown) or None, names.ALL_MESSAGES: listed}
