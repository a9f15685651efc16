"""The cells that say whether results can be trusted: the banner, the verdict and the messages."""

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names

from . import styles
from .canvas import Page
from .outputs import colour_verdicts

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
COPY_MARK = "※"
COPY_BANNER = COPY_MARK + Text(
    " このシートはコピーで、計算されません。別の階やケースは、ファイルごとコピーしてください。",
    " This sheet is a copy, and is not calculated. For another floor or case, copy the whole file.",
)
COPY_WORD = Text("コピー", "COPY")


def _by_state(page: Page, current: str, changed: Text, failed: Text, new: Text, copy: Text) -> str:
    """A formula that is `current` while the results are, and else the text for the reason why they are not."""

    def literal(text: Text) -> str:
        return f'"{page.canvas.say(text)}"'

    home = names.home(page.canvas.headed.index(page.sheet.name))
    not_done = f'IF({names.STATE}="{names.NEW}",{literal(new)},{literal(failed)})'
    not_current = f'IF({names.STATE}="{names.DONE}",{literal(changed)},{not_done})'
    return f"=IF(_xlfn.SHEET()<>{home},{literal(copy)},IF({names.CURRENT},{current},{not_current}))"


def head(page: Page, title: Text, column: int = 0) -> None:
    """A title, and under it a banner that turns red as soon as an input differs from the last run's."""
    page.title(title, column)
    page.canvas.headed.append(page.sheet.name)
    count = page.canvas.say(Text('"警告 "&warning_count&" 件。  "', '"Warnings: "&warning_count&".  "'))
    warned = f'IF(warning_count>0,{count},"")'
    current = f'"{page.canvas.say(_CURRENT)}  "&{warned}&{names.STAMP}'
    style = {"font_color": styles.GREY, "bold": True, "shrink": True}
    formula = _by_state(page, current, _CHANGED, _FAILED, _NOT_RUN, COPY_BANNER)
    banner = page.formula(1, column, formula, style, page.columns - column)
    page.stale = f'IF({names.CURRENT},IFERROR(LEFT({banner.a1("$")},1)="{COPY_MARK}",FALSE),TRUE)'
    page.highlight(banner, f'{names.STATE}="{names.NEW}"', styles.VERDICT_COLOURS["UNDETERMINED"], stop=True)
    page.highlight(banner, page.stale, styles.ALARM, stop=True)
    page.highlight(banner, "warning_count>0", styles.VERDICT_COLOURS["UNDETERMINED"])


def headline(
    page: Page, row: int, column: int, name: str, span: int, rows: int, number_format: str = "General"
) -> None:
    """A result in large type. It gives way to a word of warning while the results are not current."""
    words = Text("要再計算", "OUT OF DATE"), Text("エラー", "ERROR"), Text("未計算", "NOT RUN"), COPY_WORD
    style = styles.OUTPUT | styles.CENTRED | {"bold": True, "font_size": 24, "num_format": number_format}
    cell = page.formula(row, column, _by_state(page, name, *words), style, span, rows)
    colour_verdicts(page, cell)


def button(page: Page, row: int, column: int, span: int) -> None:
    """The RunSmoke button, two rows high; in a workbook without macros, where the ribbon has it."""
    if page.canvas.with_button:
        size = {"width": page.pixels(column, span) - 8, "height": 36, "x_offset": 4, "y_offset": 3}
        page.sheet.insert_button(row, column, {"macro": "RunSmoke", "caption": "RunSmoke", **size})
    else:
        hint = Text("riskevac タブの RunSmoke で計算します。", "Press RunSmoke on the riskevac tab.")
        page.put(row, column, hint, styles.NOTE | styles.CENTRED | {"valign": "vcenter"}, span, 2)


def leave_unprinted(page: Page, rows: int, row: int, column: int) -> None:
    """Print only the first rows, with a note at (row, column) that says so."""
    text = Text(
        "長い表は印刷されません。必要なら、範囲を選んで「選択した部分を印刷」。",
        "Left out of the printout. To print it, select it and use Print Selection.",
    )
    page.note(row, text, column)
    page.finish(rows)


def case_line(page: Page, row: int, *inputs: str) -> None:
    """A line that names the case, by the present values of these inputs."""
    page.formula(row, 0, "=" + '&"   "&'.join(inputs), {"shrink": True, "bold": True}, page.columns)
