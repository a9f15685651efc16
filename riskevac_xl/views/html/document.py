"""The parts of a report. Their text is plain, and the template escapes all of it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from riskevac_xl.core.text import Text, as_text
from riskevac_xl.formats.cells import names
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.outputs import NEVER, SECTION, Column, Listing

_FORMATS = {
    styles.WHOLE: ",.0f",
    styles.TENTHS: ",.1f",
    styles.HUNDREDTHS: ",.2f",
    styles.SCIENTIFIC: ".2e",
    "#,##0%": ",.0%",
}


class Cell(NamedTuple):
    """One cell of a grid. `look` is its class in the style sheet."""

    text: Text
    look: str = ""


@dataclass(frozen=True)
class Words:
    """Paragraphs, or with the `look` "list", a list."""

    lines: Sequence[Text]
    look: str = ""
    macro = "words"


@dataclass(frozen=True)
class DocumentGrid:
    """A table. A row of one cell is a title."""

    headings: Sequence[Text | str]
    rows: Sequence[Sequence[Cell]]
    macro = "grid"


@dataclass(frozen=True)
class Section:
    """A titled part of a report. Each block has a `macro` of the template that draws it."""

    title: Text
    blocks: Sequence[Any]
    starts_page: bool = False


@dataclass(frozen=True, kw_only=True)
class Document:
    """A whole report. `lead` stands beside the verdict, and `facts` above it."""

    title: Text
    verdict: str
    lead: Sequence[Text]
    warnings: Sequence[Text] = ()
    facts: Sequence[tuple[Text, Text | str]] = ()
    sections: Sequence[Section] = field(default_factory=list)


def _pattern(number_format: str) -> str:
    """Python's format for one of Excel's."""
    if number_format in _FORMATS:
        return _FORMATS[number_format]
    decimals = number_format.partition("0.")[2].count("0")
    has_fixed_decimals = decimals > 0 and "#" not in number_format
    return f",.{decimals}f" if has_fixed_decimals else ".6g"


def cell(value: Any, number_format: str = styles.GENERAL) -> Cell:
    """A value as a sheet would show it. A verdict has its colour."""
    if isinstance(value, str) and value in styles.VERDICT_COLOURS:
        return Cell(as_text(value), value)
    if isinstance(value, Text | str) or value is None:
        return Cell(as_text(value or ""))
    if isinstance(value, bool):
        return Cell(as_text(str(value).upper()))
    shown = format(value, _pattern(number_format)) if math.isfinite(value) else NEVER
    return Cell(as_text(shown), "number")


def _is_title(row: Sequence[Any]) -> bool:
    return isinstance(row[0], Text) and row[0].en.startswith(SECTION) and not any(row[1:])


def grid(columns: Sequence[Column], rows: Iterable[Sequence[Any]]) -> DocumentGrid:
    def cells(row: Sequence[Any]) -> list[Cell]:
        if _is_title(row):
            return [cell(row[0])]
        return [cell(value, column.number_format) for value, column in zip(row, columns, strict=True)]

    return DocumentGrid([column.label for column in columns], list(map(cells, rows)))


def listed(listing: Listing, cells: Cells) -> DocumentGrid:
    """A table of the workbook, from the cells that a run gives it."""
    spans = [column.span for column in listing.columns]
    starts = list(accumulate(spans[:-1], initial=0))
    rows = ([row[start] for start in starts] for row in cells[names.output(listing.name)])
    return grid(listing.columns, rows)
