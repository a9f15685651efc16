"""The formulas of the hidden sheet that are 0 while an input is as the last run read it."""

from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area, quoted


def _differs(name: str, copy: str) -> str:
    # LibreOffice's EXACT takes the numbers of a range for blanks, unless they are made text.
    return f'1-EXACT({name}&"",{copy}&"")'


def of_input(name: str, copy: Area) -> str:
    return f"IFERROR({_differs(name, copy.a1())},1)"


def width_term(name: str) -> str:
    """The term for a table whose width has changed. LibreOffice compares two ranges only as far as both go."""
    return f"+ABS(COLUMNS({name})-COLUMNS({names.seen(name)}))"


def of_table(name: str, area: Area, *, grows: bool, headings: int | None = None) -> str:
    """The formula for a table.

    With `headings`, the number of filled cells in their row, it notices a column that is put back at its side.
    """
    terms = f"SUMPRODUCT({_differs(name, names.seen(name))}){width_term(name)}"
    if grows:
        terms += f"+ABS(COUNTA({area._replace(rows=names.GROWN_ROWS).reference})-COUNTA({name}))"
    if headings is not None:
        terms += f"+ABS(COUNTA({quoted(area.sheet)}!${area.row}:${area.row})-{headings})"
    return f"IFERROR({terms},1)"


def of_deleted(name: str) -> str:
    """The formula for an input that was deleted. It is 0 until the name is defined again."""
    return f"IFERROR(COLUMNS({name}),0)"
