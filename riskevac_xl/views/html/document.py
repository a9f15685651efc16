"""The parts of a report. Their text is plain, and the template escapes all of it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from riskevac_xl.core.text import Text, as_text
from riskevac_xl.formats.cells import names
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.outputs import SECTION, Column, Listing

_FORMATS = {
    styles.WHOLE: ",.0f",
    styles.TENTHS: ",.1f",
    styles.HUNDREDTHS: ",.2f",
    styles.SCIENTIFIC: ".2e",
    "#,##0%": ",.0%",
}


class Cell(NamedTuple):
    text: Text
    look: str = ""


@dataclass(frozen=True)
class Words:
    lines: Sequence[Text]
    look: str = ""
    macro = "words"


@dataclass(frozen=True)
class DocumentGrid:
    """A row of one cell is a title."""

    headings: Sequence[Text | str]
    rows: Sequence[Sequence[Cell]]
    macro = "grid"


@dataclass(frozen=True)
class Section:
    """Each block has a `macro` of the template that draws it."""

    title: Text
    blocks: Sequence[Any]
    starts_page: bool = False


@dataclass(frozen=True, kw_only=True)
class Document:
    title: Text
    verdict: str
    lead: Sequence[Text]
    warnings: Sequence[Text] = ()
    facts: Sequence[tuple[Text, Text | str]] = ()
    sections: Sequence[Section] = field(default_factory=list)


def cell(value: Any, number_format: str = styles.GENERAL) -> Cell:
    if isinstance(value, Text | str) or value is None:
        return Cell(as_text(value or ""), value if isinstance(value, str) and value in styles.VERDICT_COLOURS else "")
    if isinstance(value, bool):
        return Cell(as_text(str(value).upper()))
    decimals = number_format.partition("0.")[2].count("0")
    pattern = _FORMATS.get(number_format) or (f",.{decimals}f" if decimals and "#" not in number_format else ".6g")
    return Cell(as_text(format(value, pattern) if math.isfinite(value) else "—"), "number")


def grid(columns: Sequence[Column], rows: Iterable[Sequence[Any]]) -> DocumentGrid:
    def cells(row: Sequence[Any]) -> list[Cell]:
        if isinstance(row[0], Text) and row[0].en.startswith(SECTION) and not any(row[1:]):
            return [cell(row[0])]
        return [cell(value, column.number_format) for value, column in zip(row, columns, strict=True)]

    return DocumentGrid([column.label for column in columns], list(map(cells, rows)))


def listed(listing: Listing, cells: Cells) -> DocumentGrid:
    """A table of the workbook, from the cells that a run gives it."""
    starts = [sum(column.span for column in listing.columns[:n]) for n in range(len(listing.columns))]
    return grid(listing.columns, ([row[n] for n in starts] for row in cells[names.output(listing.name)]))
