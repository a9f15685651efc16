"""Errors and warnings: as many as fit beside the verdict, and all of them on a sheet of their own."""

from collections.abc import Sequence

from riskevac_xl.core.text import Language, Text
from riskevac_xl.formats.cells import names
from riskevac_xl.views.kind import Cells

from . import status, styles
from .canvas import Canvas, Page
from .guide import text_lines, wrapped
from .outputs import WORDS, style_columns

SHEET = Text("メッセージ", "Messages")
ROWS, _LINES, _WIDTH = 7, 9, 112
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
    page.section(row, _TITLE)
    page.formula(row + 1, 0, f'={names.MESSAGES}&""', _STYLE, page.columns, rows)
    return row + rows + 1


def draw_message_sheet(canvas: Canvas) -> None:
    page = Page(canvas, SHEET, (5, _WIDTH))
    status.head(page, Text("すべての警告とエラー", "Every warning and error"))
    style_columns(page, 0, 0, styles.GENERAL)
    style_columns(page, 1, 1, WORDS)
    canvas.define(names.ALL_MESSAGES, page.area(3, 0, 1, 2))


def message_cells(messages: list[Text], language: Language, has_sheet: bool, skipped: Sequence[Text] = ()) -> Cells:
    """What was `skipped` as a note is listed after the messages, and is not counted among them."""
    texts, shown, room = [message(language) for message in messages], list[str](), _LINES
    for text in texts:
        room -= sum(text_lines(line, _WIDTH) for line in text.splitlines())
        if shown and room < (len(shown) + 1 < len(texts)):
            break
        shown.append(f"• {text}")
    if more := len(texts) - len(shown):
        where = (
            Text(f"シート「{SHEET.ja}」", f'the sheet "{SHEET.en}"')
            if has_sheet
            else Text("riskevac run", "riskevac run")
        )
        shown.append(
            Text(f"…ほか {more} 件。{where.ja} にすべてあります。", f"… and {more} more: see {where.en}.")(language)
        )
    listed = [
        [None if index else number, line]
        for number, text in enumerate(texts[:_MOST_LISTED], 1)
        for index, line in enumerate(wrapped(text, _WIDTH - 6))
    ]
    listed += [[None, f"… (+{len(texts) - _MOST_LISTED})"]] * (len(texts) > _MOST_LISTED)
    listed = listed or [[None, Text("なし", "None")(language)]]
    if skipped:
        notes = [_SKIPPED(language), *(text(language) for text in skipped[:_MOST_LISTED])]
        listed.append([None, None])
        listed.extend([None, line] for text in notes for line in wrapped(text, _WIDTH - 6))
        shown += [] if has_sheet else notes
    return {names.MESSAGES: "\n".join(shown) or None, names.ALL_MESSAGES: listed}
