"""The VBA wrapper of each worksheet function, and its entry in Excel's function wizard."""

import textwrap
from collections.abc import Collection, Iterator, Sequence

from ..functions.declaration import Function
from ..functions.registry import FUNCTIONS, NO_REASON, WHY
from ..text import Language, Text

_LONGEST_HELP = 255  # Excel's limit
_CHARACTERS_PER_LINE = 160  # VBA allows 1023 to a line
AUTOMATIC = {"Auto_Open": "RbRegisterHelp", "Auto_Close": "RbStopPython"}
_CURE = Text(
    "Python を起動できません。別の PC や更新前の版で作ったブックのようです。ブックを閉じ、コマンドプロンプトで "
    "riskevac link ファイル名 を実行してください。直らなければ riskevac doctor ファイル名 が原因を示します。",
    "Python could not be started. This workbook may be from another PC, or from before an upgrade. Close it, and in a "
    "Command Prompt use: riskevac link FILE. If that does not help, riskevac doctor FILE finds the cause.",
)
_ADDIN_CURE = Text(
    "Python を起動できません。Excel を閉じ、install.bat をもう一度ダブルクリックしてください。",
    "Python could not be started. Close Excel, and double-click install.bat again.",
)


def literal(text: str) -> str:
    """A VBA expression for any text, in ASCII: RbText decodes four hex digits to a character."""
    if text.isascii() and text.isprintable():
        return '"' + text.replace('"', '""') + '"'
    chunks = textwrap.wrap(text.encode("utf-16-be").hex().upper(), 4 * _CHARACTERS_PER_LINE)
    return "RbText(" + " & _\n        ".join(f'"{chunk}"' for chunk in chunks) + ")"


def in_excels_language(text: Text) -> str:
    """A VBA expression that only the add-in can evaluate."""
    return f"RbSay({literal(text.ja)}, _\n        {literal(text.en)})"


def _said(text: Text, language: Language | None, most: int | None = None) -> str:
    return literal(text(language)[:most]) if language else in_excels_language(Text(text.ja[:most], text.en[:most]))


def _wrapper(function: Function) -> str:
    parameters = ", ".join(f"{'Optional ' * argument.is_optional}{argument.name}" for argument in function.arguments)
    passed = ", ".join(argument.name for argument in function.arguments)
    return (
        f"Public Function {function.name}({parameters}) As Variant\n"
        f'    {function.name} = RbCall("{function.name}", Array({passed}))\n'
        "End Function\n"
    )


def _help(name: str, summary: Text, arguments: Sequence[Text], language: Language | None) -> Iterator[str]:
    """A procedure for each function, since VBA limits the size of one."""
    yield f"Private Sub Describe_{name}()"
    yield f"    Dim hints(0 To {len(arguments) - 1}) As String"
    yield from (f"    hints({index}) = {_said(text, language, _LONGEST_HELP)}" for index, text in enumerate(arguments))
    yield f'    RbDescribe "{name}", {_said(summary, language, _LONGEST_HELP)}, hints'
    yield "End Sub\n"


def functions_module(language: Language | None, taken: Collection[str] = ()) -> str:
    """A workbook may have only one Auto_Open and one Auto_Close, so ours are left out where those names are `taken`.

    The add-in has no `language`, and follows Excel's.
    """
    lines = [
        "' Written by riskevac-xl from its declarations. `riskevac link` writes it again; do not edit it.",
        "Option Explicit\n",
        *map(_wrapper, FUNCTIONS.values()),
        f"Public Function {WHY.name}(cell As Range) As Variant",
        f"    {WHY.name} = RbReason(cell, {_said(NO_REASON, language)})",
        "End Function\n",
        *(
            line
            for f in FUNCTIONS.values()
            for line in _help(f.name, f.summary, [a.help for a in f.arguments], language)
        ),
        *_help(WHY.name, WHY.summary, [WHY.argument], language),
        "Public Sub RbRegisterHelp()",
        *(f"    Describe_{name}" for name in (*FUNCTIONS, WHY.name)),
        "End Sub\n",
    ]
    cure = _said(_CURE if language else _ADDIN_CURE, language)
    lines += ["Public Function RbCure() As String", f"    RbCure = {cure}", "End Function\n"]
    for name, call in AUTOMATIC.items():
        lines += [] if name.lower() in taken else [f"Public Sub {name}()", f"    {call}", "End Sub\n"]
    return "\n".join(lines)
