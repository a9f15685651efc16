"""What the sheets of a workbook share: their strings and their number formats."""

import functools
import re
from typing import Any

from riskevac_xl.formats.cells.number_formats import GENERAL

from .package import MAIN, Element, Package

Grid = dict[tuple[int, int], Any]
_CODED = re.compile("_x([0-9A-Fa-f]{4})_")
_DAY, _MONTH_DAY, _YEAR_MONTH = "yyyy/m/d", 'm"月"d"日"', 'yyyy"年"m"月"'
# A file does not spell out these formats. Those from 27 up are as Japanese Excel shows them (ECMA-376, 18.8.30).
_BUILT_IN = {
    **{9: "0%", 10: "0.00%", 14: _DAY, 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM"},
    **{19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "yyyy/m/d h:mm", 45: "mm:ss", 46: "[h]:mm:ss"},
    **{47: "mm:ss.0", 31: 'yyyy"年"m"月"d"日"', 32: 'h"時"mm"分"', 33: 'h"時"mm"分"ss"秒"'},
    **dict.fromkeys((27, 28, 29, 30, 36, 50, 51, 54, 57, 58, *range(71, 82)), _DAY),
    **dict.fromkeys((34, 52, 55), _YEAR_MONTH),
    **dict.fromkeys((35, 53, 56), _MONTH_DAY),
}


def unescaped(text: str) -> str:
    """With each code such as _x000D_ turned into its character."""
    return _CODED.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def text_of(item: Element) -> str:
    """A string with all its runs, and without its furigana."""
    return unescaped("".join(t.text or "" for t in item.iter(f"{MAIN}t") if t.getparent().tag != f"{MAIN}rPh"))


class Shared:
    """A workbook's lists of strings and of number formats, to which its cells refer by index."""

    def __init__(self, package: Package, workbook_part: str) -> None:
        self._package, self._part = package, workbook_part

    def _roots(self, kind: str) -> list[Element]:
        return [self._package.xml(part) for part in self._package.related(self._part, kind).values()]

    @functools.cached_property
    def strings(self) -> list[str]:
        return [text_of(item) for root in self._roots("sharedStrings") for item in root.iterfind(f"{MAIN}si")]

    @functools.cached_property
    def number_formats(self) -> dict[str, str]:
        """By the index of a cell's style."""
        found = {}
        for root in self._roots("styles"):
            own = {f.get("numFmtId"): f.get("formatCode") for f in root.iterfind(f"{MAIN}numFmts/{MAIN}numFmt")}
            codes = {str(number): code for number, code in _BUILT_IN.items()} | own
            for index, style in enumerate(root.iterfind(f"{MAIN}cellXfs/{MAIN}xf")):
                found[str(index)] = codes.get(style.get("numFmtId")) or GENERAL
        return found
