"""Turning a formula as Excel saves it into one that the engine understands, and finding what it reads."""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import formualizer

from ...functions.registry import FUNCTIONS, WHY
from ...text import Text
from ..address import Area, Cell, parse_range, split_sheet
from ..xlsx.sheet_xml import Formula
from ..xlsx.structure import Structure

OMITTED = "\ue000omitted"  # the engine would pass an omitted argument as 0
FIRST = "RX_FIRST"  # our stand-in for the @ operator
_PREFIXES = re.compile(r"^(?:.*!)?(?:_xl(?:udf|fn|ws|l)\.)*", re.IGNORECASE)
_DEEPEST_NAME = 20
_TAKES_ARRAYS = {"SUMPRODUCT", "MMULT", "LOOKUP", "INDEX", "AGGREGATE", "FREQUENCY", "SUMX2MY2", "SUMX2PY2", "SUMXMY2"}
_TAKES_ONE_VALUE = {
    *("IF", "IFERROR", "IFNA", "NOT", "ABS", "SQRT", "LN", "LOG", "LOG10", "EXP", "POWER", "INT", "MOD", "TEXT", "LEN"),
    *("ROUND", "ROUNDUP", "ROUNDDOWN", "CEILING", "FLOOR", "ISBLANK", "ISNUMBER", "ISERROR", "ISTEXT", "ISNA", "VALUE"),
}
_LOOKS_UP = {"VLOOKUP", "HLOOKUP", "MATCH", "CHOOSE"}  # the first argument is one value


class Token(NamedTuple):
    value: str
    kind: str
    subtype: str


@dataclass
class Rewritten:
    """`roams`: which cells of the sheets that it reads is known only as it runs; with INDIRECT, on any sheet.

    `obstacle`: why it cannot be calculated here."""

    text: str = ""
    reads: list[Area] = field(default_factory=list)
    calls_ours: bool = False
    roams: bool = False
    roams_anywhere: bool = False
    obstacle: Text | None = None


@dataclass
class _Call:
    name: str
    arguments: int = 0
    has_argument: bool = False


def _tokens(text: str) -> list[Token]:
    listed = formualizer.tokenize("=" + text).tokens()
    return [Token(token.value, str(token.token_type), str(token.subtype)) for token in listed]


@functools.cache
def _engine_has(function: str) -> bool:
    """Asked of the engine itself, since IFERROR would hide an unknown function's #NAME?."""
    probe = formualizer.Workbook()
    probe.add_sheet("s")
    try:
        probe.set_formula("s", 1, 1, f"={function}(1)")
        result = probe.evaluate_cell("s", 1, 1)
    except Exception:  # the engine raises plain RuntimeError as well as its own errors
        return False
    return not (isinstance(result, dict) and result["kind"] in ("Name", "NImpl"))


def _intersection(area: Area, cell: Cell) -> str:
    """Where one value is wanted, a formula that is not an array takes the one in its own row or column."""
    row = area.row if area.rows == 1 else cell[1]
    column = area.column if area.columns == 1 else cell[2]
    return Area(area.sheet, row, column).reference if area.holds(row, column) else "#VALUE!"


class Rewriter:
    """Names are replaced by what they stand for, and each RB_ call is given the number of its formula."""

    def __init__(self, structure: Structure, formulas: dict[Cell, Formula]) -> None:
        self._structure, self._formulas = structure, formulas
        self._definitions = structure.definitions()

    def rewrite(self, cell: Cell, number: int) -> Rewritten:
        self._cell, self._found = cell, Rewritten()
        try:
            tokens = list(self._expanded(self._formulas[cell].text, 0))
            self._found.text = "".join(self._pieces(tokens, number))
        except (formualizer.TokenizerError, IndexError):
            self._found.calls_ours = "RB_" in self._formulas[cell].text.upper()
            self._blocked(Text("数式を解釈できません", "the formula cannot be parsed"))
        return self._found

    def _blocked(self, obstacle: Text) -> None:
        self._found.obstacle = self._found.obstacle or obstacle

    def _expanded(self, text: str, depth: int) -> Iterator[Token]:
        for token in _tokens(text):
            definition = self._definition(token.value) if token.subtype == "Range" else None
            if definition is None or depth > _DEEPEST_NAME:
                yield token
            elif re.search(r"![A-Za-z]{1,3}\$?[0-9]|!\$[A-Za-z]{1,3}[0-9]", definition):
                self._blocked(
                    Text(f"名前 {token.value} は相対参照です", f"the name {token.value} is a relative reference")
                )
                yield from self._expanded(definition, depth + 1)
            elif len(inner := list(self._expanded(definition, depth + 1))) == 1:
                yield inner[0]
            else:
                yield from (Token("(", "Paren", "Open"), *inner, Token(")", "Paren", "Close"))

    def _definition(self, reference: str) -> str | None:
        sheet, name = split_sheet(reference)
        if sheet and sheet.startswith("[") and sheet != "[0]":
            return None
        scope = self._structure.title(sheet) if sheet else self._cell[0]
        return self._definitions.get((scope, name.lower()), self._definitions.get((None, name.lower())))

    def _areas(self, reference: str) -> list[Area]:
        """What a reference covers: one area, or one on each sheet of a span."""
        sheet, rest = split_sheet(reference)
        first, _, last = (sheet or self._cell[0]).partition(":")
        ends, order = [self._structure.title(title) for title in (first, last or first)], list(self._structure.sheets)
        area = parse_range("", re.sub(r":.*!", ":", rest))
        if area is None or ends[0] is None or ends[1] is None:
            return []
        if ends[0] == ends[1]:
            return [area._replace(sheet=ends[0])]
        low, high = sorted((order.index(ends[0]), order.index(ends[1])))
        return [area._replace(sheet=title) for title in order[low : high + 1]]

    def _reference(self, reference: str, wants_one: bool, spilled: bool) -> str:
        if reference.lower().startswith("_xlpm."):  # a name that LET or LAMBDA has made
            return reference
        areas = self._areas(reference)
        if not areas and (table := self._structure.tables.get(reference.partition("[")[0].lower())):
            areas = [area] if (area := table.select(reference, self._cell[1])) else []
        if not areas:
            self._blocked(Text(f"{reference} はこのブックにありません", f"{reference} is not in this workbook"))
            return reference
        if spilled:
            anchor = self._formulas.get(areas[0].corner)
            areas = [anchor.extent if anchor and anchor.is_array else areas[0]]
        self._found.reads += areas
        if len(areas) > 1:  # the engine has no spans of sheets, and each function that takes one takes a list too
            return ",".join(area.reference for area in areas)
        return _intersection(areas[0], self._cell) if wants_one and not areas[0].is_cell else areas[0].reference

    def _wants_one(self, tokens: list[Token], index: int, calls: list[_Call]) -> bool:
        inside = calls[-1] if calls else _Call("IF")
        if inside.name == "SINGLE":
            return True
        if self._formulas[self._cell].is_array or any(call.name in _TAKES_ARRAYS for call in calls):
            return False
        before = next((t for t in reversed(tokens[:index]) if t.kind not in ("Whitespace", "Paren")), None)
        after = next((t for t in tokens[index + 1 :] if t.kind not in ("Whitespace", "Paren")), None)
        if any(
            t and t.kind.startswith("Op") and t.kind != "Operand" and t.value not in ":, #" for t in (before, after)
        ):
            return True
        passed_on = len(calls) > 1 and inside.name.startswith("IF") and inside.arguments > 0
        return (inside.name in _TAKES_ONE_VALUE and not passed_on) or (
            inside.name in _LOOKS_UP and not inside.arguments
        )

    def _function(self, opening: str, number: int) -> tuple[str, str]:
        """A function's name, and its opening for the engine."""
        before, colon, own = opening[:-1].rpartition(":") if ".xl" not in opening.lower() else ("", "", opening[:-1])
        name = _PREFIXES.sub("", own).upper()
        if colon:  # a range that ends at a function's result, as in A1:INDEX(…)
            self._found.roams = True
            before = self._reference(before, False, False) if before else ""
        if name in FUNCTIONS or name == WHY.name:
            self._found.calls_ours = True
            return name, f"{name}({number},"
        if name in ("SINGLE", "ANCHORARRAY"):
            return name, f"{FIRST}(" if name == "SINGLE" else "("
        if not name.startswith("_XLPM.") and not _engine_has(name):
            self._found.calls_ours |= name.startswith("RB_")
            self._blocked(Text(f"関数 {name} には対応していません", f"the function {name} is not supported"))
        self._found.roams |= name in ("INDIRECT", "OFFSET")
        self._found.roams_anywhere |= name == "INDIRECT"
        return name, f"{before}{colon}{own if name.startswith('_XLPM.') else name}("

    def _pieces(self, tokens: list[Token], number: int) -> Iterator[str]:
        calls: list[_Call] = []
        for index, token in enumerate(tokens):
            if (token.subtype == "Close" and token.kind in ("Func", "Array")) or token.kind == "Sep":
                call = calls.pop() if token.subtype == "Close" else calls[-1]
                if not call.has_argument and call.name.startswith("RB_"):
                    yield f'"{OMITTED}"'
                call.arguments, call.has_argument = call.arguments + 1, False
                yield token.value
                continue
            if calls and token.kind != "Whitespace":
                calls[-1].has_argument = True
            if token.kind == "Func":
                name, opening = self._function(token.value, number)
                calls.append(_Call(name))
                yield opening
            elif token.subtype == "Range":
                hashed = [following.value for following in tokens[index + 1 : index + 2]] == ["#"]
                spilled = hashed or (bool(calls) and calls[-1].name == "ANCHORARRAY")
                yield self._reference(token.value, self._wants_one(tokens, index, calls) and not spilled, spilled)
            elif token.value != "#":
                if token.kind == "Array":
                    calls.append(_Call("{"))
                self._found.roams |= token.value == ":"
                yield token.value
