"""The cells that say whether results can be trusted: the banner, the verdict and the messages."""

from ...text import Text
from .. import names
from . import styles
from .canvas import Page

_NOT_RUN = Text(
    "未計算です。RunSmoke を押すか、riskevac run を実行してください。",
    "Not calculated yet. Press RunSmoke, or use riskevac run.",
)
_FAILED = Text(
    "計算に失敗しました。結果シートのメッセージを見てください。",
    "The last run failed. See the messages on the result sheet.",
)
_CHANGED = Text(
    "計算の後で入力が変更されました。結果は無効です。再計算してください。",
    "An input has changed since the last run. The results are out of date: run again.",
)
_CURRENT = Text("結果は現在の入力に対応しています。", "The results match the inputs.")
MESSAGE_ROWS = 7
MESSAGE_STYLE = styles.PARAGRAPH | {"font_color": styles.RED}


def _by_state(page: Page, current: str, changed: Text, failed: Text, new: Text) -> str:
    changed_, failed_, new_ = (f'"{page.canvas.say(text)}"' for text in (changed, failed, new))
    state = names.STATE
    otherwise = f'IF({state}="{names.DONE}",{changed_},IF({state}="{names.NEW}",{new_},{failed_}))'
    return f"=IF({names.CURRENT},{current},{otherwise})"


def head(page: Page, title: Text, column: int = 0) -> None:
    """A title, and under it a banner that turns red as soon as an input differs from the last run's."""
    page.title(title, column)
    current = f'"{page.canvas.say(_CURRENT)}  "&{names.STAMP}'
    style = {"font_color": styles.GREY, "bold": True, "shrink": True}
    banner = page.formula(
        1, column, _by_state(page, current, _CHANGED, _FAILED, _NOT_RUN), style, page.columns - column
    )
    page.highlight(banner, f'{names.STATE}="{names.NEW}"', styles.VERDICT_COLOURS["UNDETERMINED"], stop=True)
    page.highlight(banner, f"NOT({names.CURRENT})", styles.ALARM)


def headline(
    page: Page, row: int, column: int, name: str, span: int, rows: int, number_format: str = "General"
) -> None:
    """A result in large type. It gives way to a word of warning while the results are not current."""
    formula = _by_state(page, name, Text("要再計算", "OUT OF DATE"), Text("エラー", "ERROR"), Text("未計算", "NOT RUN"))
    style = styles.OUTPUT | styles.CENTRED | {"bold": True, "font_size": 24, "num_format": number_format}
    cell = page.formula(row, column, formula, style, span, rows)
    for verdict, colours in styles.VERDICT_COLOURS.items():
        page.highlight(cell, f'{{}}="{verdict}"', colours)


def button(page: Page, row: int, column: int, span: int) -> None:
    """The RunSmoke button, two rows high; in a workbook without macros, the command that does the same."""
    if page.canvas.with_button:
        size = {"width": page.pixels(column, span) - 8, "height": 36, "x_offset": 4, "y_offset": 3}
        page.sheet.insert_button(row, column, {"macro": "RunSmoke", "caption": "RunSmoke", **size})
    else:
        hint = Text("保存して閉じ、riskevac run で計算します。", "Save, close, and calculate with riskevac run.")
        page.put(row, column, hint, styles.NOTE | styles.CENTRED | {"valign": "vcenter"}, span, 2)


def messages(page: Page, row: int) -> int:
    """Errors or warnings, and the version that calculated. Returns the row after them."""
    page.section(row, Text("メッセージ", "Messages"), 0, page.columns - 2)
    stamp = page.put(row, page.columns - 2, None, styles.SECTION | {"bold": False, "font_size": 8, "align": "right"}, 2)
    box = page.put(row + 1, 0, None, MESSAGE_STYLE, page.columns, MESSAGE_ROWS)
    page.canvas.define(names.STAMP, stamp)
    page.canvas.define(names.MESSAGES, box)
    return row + MESSAGE_ROWS + 1


def case_line(page: Page, row: int, *inputs: str) -> None:
    page.formula(row, 0, "=" + '&"   "&'.join(inputs), {"shrink": True, "bold": True}, page.columns)
