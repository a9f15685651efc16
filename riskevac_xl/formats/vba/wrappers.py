"""The VBA wrapper of each worksheet function, and the words that our VBA shows."""

from collections.abc import Collection

from riskevac_xl.core.text import Text
from riskevac_xl.methods.functions.declaration import MOST_CELLS, Function
from riskevac_xl.methods.functions.registry import FUNCTIONS, NO_REASON, WHY

_LONGEST_HELP = 255  # Excel's limit
AUTOMATIC = {"Auto_Open": "RbRegisterHelp", "Auto_Close": "RbStopPython"}
_HELP = {name: (each.summary, *(argument.help for argument in each.arguments)) for name, each in FUNCTIONS.items()}
_HELP[WHY.name] = (WHY.summary, WHY.argument)
_WORDS = {
    "cure": Text(
        "Python を起動できません。別の PC や更新前の版で作ったブックのようです。ブックを閉じ、コマンドプロンプトで "
        "riskevac link ファイル名 を実行してください。直らなければ riskevac doctor ファイル名 が原因を示します。"
        r"riskevac が見つからなければ、%LOCALAPPDATA%\riskevac\riskevac と入力します。",
        "Python could not be started. This workbook may be from another PC, or from before an upgrade. Close it, and "
        "in a Command Prompt use: riskevac link FILE. If that does not help, riskevac doctor FILE finds the cause. "
        r"If riskevac is not found, type %LOCALAPPDATA%\riskevac\riskevac in its place.",
    ),
    "no_reason": NO_REASON,
    "esc_stops": Text("(Esc で中止)", "(Esc stops it)"),
    "button_stops": Text("(同じボタンをもう一度押すと中止できます)", "(press its button again to stop it)"),
    "open_it": Text("このファイルを開いてください:", "Open this file:"),
}


def words() -> dict[str, Text]:
    """The words, by the keys that RbWord takes. A function's summary is its number 0, and its arguments follow."""
    return _WORDS | {
        f"{name}.{number}": Text(text.ja[:_LONGEST_HELP], text.en[:_LONGEST_HELP])
        for name, texts in _HELP.items()
        for number, text in enumerate(texts)
    }


def _wrapper(function: Function) -> str:
    parameters = ", ".join(f"Optional {each.name}" if each.is_optional else each.name for each in function.arguments)
    passed = ", ".join(argument.name for argument in function.arguments)
    return (
        f"Public Function {function.name}({parameters}) As Variant\n"
        f'    {function.name} = RbCall("{function.name}", Array({passed}))\n'
        "End Function\n"
    )


def functions_module(taken: Collection[str] = ()) -> str:
    """The source of the module of wrappers.

    A workbook may have only one Auto_Open and one Auto_Close, so ours are left out where those names are `taken`.
    """
    lines = [
        "' Written by riskevac-xl from its declarations. `riskevac link` writes it again; do not edit it.",
        "Option Explicit\n",
        f"Public Const RB_MOST_CELLS As Long = {MOST_CELLS}\n",
        *map(_wrapper, FUNCTIONS.values()),
        f"Public Function {WHY.name}(cell As Range) As Variant",
        f'    {WHY.name} = RbReason(cell, RbWord("no_reason"))',
        "End Function\n",
        "Public Sub RbRegisterHelp()",
        *(f'    RbDescribe "{name}", {len(texts) - 1}' for name, texts in _HELP.items()),
        "End Sub\n",
    ]
    for name, call in AUTOMATIC.items():
        if name.lower() not in taken:
            lines += [f"Public Sub {name}()", f"    {call}", "End Sub\n"]
    return "\n".join(lines)
