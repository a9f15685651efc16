"""Declarations of inputs. Sheets, checks, messages and the manual are all made from these."""

import math
from dataclasses import dataclass
from enum import Enum
from typing import Any, Literal

from riskevac_xl.core.text import Text, join

LONGEST_TEXT = 1000


class Standing(Enum):
    """Where a value or rule comes from."""

    PUBLISHED = Text("公表値", "published")
    READ = Text("解釈", "read")
    DERIVED = Text("導出値", "derived")
    ASSUMED = Text("仮定値", "assumed")


@dataclass(frozen=True)
class Choice:
    """One answer of a drop-down. Its key, its label and its aliases may all be typed."""

    key: str
    label: Text
    aliases: tuple[str, ...] = ()


YES_NO = (
    Choice("yes", Text("有り", "yes"), ("あり", "有", "はい", "する", "○", "〇", "◯", "y", "true", "1", "on")),
    Choice("no", Text("無し", "no"), ("なし", "無", "いいえ", "しない", "×", "✕", "✖", "x", "n", "false", "0", "off")),
)


@dataclass(frozen=True)
class Field:
    """One input, or one column of a table.

    `standing` is that of the automatic value if there is one, or else of the example; the user's own data has none.
    An input with `automatic` text may be blank, and the text says what blank means. One with `needs` may be blank
    while any input named there is blank or 0. With `or_zero`, 0 is allowed below the range and means "none".
    One that `refers_to` tables holds the name of a row of theirs. `since` is the first format of workbook that has the
    input; an older workbook leaves it blank, and blank must keep that workbook's results. A column that is
    relabelled lists its `former_labels`, since workbooks that have them are read by them.
    """

    name: str
    label: Text
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    example: Any = None
    automatic: Text | None = None
    standing: Standing | None = None
    kind: Literal["number", "integer", "fraction", "choice", "text"] = "number"
    choices: tuple[Choice, ...] = ()
    or_zero: bool = False
    needs: tuple[str, ...] = ()
    note: Text | None = None
    refers_to: tuple[str, ...] = ()
    since: int = 1
    former_labels: tuple[Text, ...] = ()

    @property
    def unit_label(self) -> Text:
        japanese = self.unit.replace("persons", "人").replace("vehicles", "台").replace("years", "年")
        return Text(japanese.replace("/day", "/日").replace("/year", "/年"), self.unit)

    @property
    def heading(self) -> Text:
        """The label, with the unit in brackets."""
        return self.label + (" (" + self.unit_label + ")" if self.unit else "")

    @property
    def allowed(self) -> Text:
        """What may be typed."""
        if self.kind == "choice":
            return join((choice.label for choice in self.choices), " / ")
        if self.kind == "text":
            return Text(f"{LONGEST_TEXT} 文字以内の文字列", f"text of up to {LONGEST_TEXT} characters")
        scale = 100 if self.unit == "%" else 1
        low, high = f"{self.low * scale:,.12g}", f"{self.high * scale:,.12g}"
        span = Text(f"{low}〜{high}", f"{low} to {high}")
        if self.unit:
            span += " " + self.unit_label
        if self.kind == "integer":
            span = Text(f"{span.ja} の整数", f"a whole number, {span.en}")
        return Text("0 または ", "0, or ") + span if self.or_zero else span

    def shown(self, value: Any) -> Any:
        """A checked value or an example as a sheet shows it: a choice becomes its label."""
        key = value
        if isinstance(value, bool):
            key = "yes" if value else "no"
        return next((choice.label for choice in self.choices if choice.key == key), value)


def choice(name: str, label: Text, choices: tuple[Choice, ...], example: Any = None, **more: Any) -> Field:
    return Field(name, label, example=example, kind="choice", choices=choices, **more)


def words(name: str, label: Text, example: Any = None, **more: Any) -> Field:
    return Field(name, label, example=example, kind="text", **more)


def probability(name: str, label: Text, example: Any = None, **more: Any) -> Field:
    return Field(name, label, "", 0, 1, example, kind="fraction", **more)


@dataclass(frozen=True)
class Table:
    """An input of many rows. A new sheet has room for `spare` rows after the example's; users insert more.

    One that `grows` has a sheet to itself, and takes in whatever is typed or pasted under it.
    """

    name: str
    label: Text
    columns: tuple[Field, ...]
    example: tuple[tuple[Any, ...], ...] = ()
    least: int = 0
    most: int = 100
    spare: int = 3
    standing: Standing | None = None
    note: Text | None = None
    grows: bool = False

    def index(self, column: str) -> int:
        return [field.name for field in self.columns].index(column)


OPTIONAL = Text("省略可", "optional")
NAME = words("name", Text("名称", "Name"))
