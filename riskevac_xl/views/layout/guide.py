"""The how-to sheet."""

import math
import re
from collections.abc import Sequence

from riskevac_xl.core.text import Text

from . import styles
from .canvas import Canvas, Page

_WIDTH = 100
_LAST_NARROW = 0x2E80  # the code point after which the East Asian scripts start
_WIDE_DIGITS, _NARROW_DIGITS = 1.9, 0.95  # the width of a character, in digits
_RUNNING = (
    Text(
        "黄色のセルは必須です。水色のセルは任意で、入力すると右の自動計算値より優先されます。セルを選ぶと、"
        "入力できる範囲と値の根拠が表示されます。",
        "Yellow cells are required. Pale blue ones are optional, and win over the automatic value beside them. "
        "Select a cell to see its range, and where its value comes from.",
    ),
    Text(
        "riskevac タブの RunSmoke を押します (.xlsm ではシートのボタンも使えます)。"
        "アドインがなければ、保存して閉じ、riskevac run ファイル名 を実行します。",
        "Press RunSmoke on the riskevac tab, or on the sheet of an .xlsm. "
        "Without the add-in, save and close the workbook, then use: riskevac run FILE",
    ),
    Text(
        "入力を変えると、再計算するまで各シートの上部が赤くなり、結果に取り消し線が付きます。"
        "計算方法が「手動」の時はそうならないので、結果を読む前に F9 を押してください。",
        "Once an input changes, the top of each sheet turns red and the results are struck out until you run again. "
        "That needs automatic calculation: in manual mode, press F9 before you read a result.",
    ),
    Text(
        "シートのコピーは計算されません。別の階やケースは、ファイルごとコピーしてください。",
        "A copy of a sheet is never calculated. For another floor or case, copy the whole file.",
    ),
    Text(
        "行の挿入、シート名の変更、シートの追加は自由です。"
        "入力と主な結果には名前があり (「入力一覧」)、自分の数式から参照できます。"
        "合否は passes で調べます。結果が最新で、総合判定が OK の時だけ TRUE です。"
        "数値の結果を参照する時は results_current と warning_count も確かめてください。"
        "結果の表は毎回上書きされます。",
        "You may insert rows, rename sheets and add your own. Inputs and headline results have names for your "
        'formulas (see "Input list"). For a verdict use passes, which is TRUE only for a current overall OK. '
        "With any other result, check results_current and warning_count too. "
        "Tables of results are overwritten by every run.",
    ),
    Text(
        "動かない時は riskevac タブの「インストールの点検」を押します。"
        ".xlsm は、更新後や別の PC では riskevac link ファイル名 が必要です。",
        'If anything fails, press "Check the installation" on the riskevac tab. '
        "After an upgrade, or on another PC, an .xlsm needs: riskevac link FILE",
    ),
)
SMOKE_LIMITS = Text(
    "煙モデルは酸素量の制限、毒性、見通し距離、廊下を煙が進む時間を扱いません。排煙は常に煙層から吸い込み、"
    "開いた階段扉は屋外に通じるとみなします。",
    "The smoke model has no oxygen limit, toxicity, visibility or travel time along a corridor. "
    "Exhaust always draws smoke, and open stair doors vent to the outside.",
)


def text_lines(text: str, width: float) -> int:
    """About how many lines a text takes in a cell this many digits wide."""
    digits = sum(_WIDE_DIGITS if ord(character) > _LAST_NARROW else _NARROW_DIGITS for character in text)
    return math.ceil(digits / width)


def wrapped(text: str, width: float) -> list[str]:
    """A text as lines that each fit a cell this wide. A run cannot make a row taller, so a long text takes several."""
    lines = [""]
    for word in re.findall(r"[!-~×√−]+ *|\S[、。)」]?\s*", text):
        if lines[-1] and text_lines(lines[-1] + word.rstrip(), width) > 1:
            lines.append("")
        lines[-1] += word
    return [line.strip() for line in lines]


def draw_guide(canvas: Canvas, reading: Sequence[Text], limits: Sequence[Text], source: Text) -> None:
    page = Page(canvas, Text("2使い方", "2 How to use"), (4, _WIDTH))
    page.title(Text("使い方", "How to use this workbook"))
    row = 2
    for title, items in (
        (Text("手順", "Steps"), _RUNNING),
        (Text("結果の読み方", "Reading the results"), reading),
        (Text("適用限界", "Limits"), limits),
        (Text("出典", "Source"), (source,)),
    ):
        page.section(row, title)
        for number, item in enumerate(items, row + 1):
            page.sheet.set_row(number, 14 * text_lines(canvas.say(item), _WIDTH) + 8)
            page.put(number, 0, "•", styles.CENTRED)
            page.put(number, 1, item, {"text_wrap": True})
        row += len(items) + 2
    page.finish(row)
