"""An event tree drawn in cells. A run writes marks, and conditional borders turn them into lines."""

from collections.abc import Sequence

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import Area

from . import styles
from .canvas import Page

WORKS, FAILS, ENDED, BETWEEN = "○", "×", "→", "\u00a0"
Outcomes = Sequence[bool | None]


def _mark(outcome: bool | None, probability: float, is_first_row: bool) -> str | None:
    """One cell of the tree. `probability` is that of working, and `is_first_row` is for the branch's first row."""
    if not is_first_row:
        leads_down_to_failing = outcome and probability < 1
        return BETWEEN if leads_down_to_failing else None
    if outcome is None:
        return ENDED
    if not outcome:
        return f"{FAILS} {1 - probability:.4g}"
    if probability == 1:
        return f"{ENDED} 1"
    return f"{WORKS} {probability:.4g}"


def tree_marks(paths: Sequence[Outcomes], probabilities: Sequence[float]) -> list[list[Text | str | None]]:
    """A row of marks for each path. A branch is labelled on the first row that takes it."""
    rows: list[list[Text | str | None]] = []
    for index, path in enumerate(paths):
        has_parted = index == 0  # from the path above
        row: list[Text | str | None] = []
        for level, (outcome, probability) in enumerate(zip(path, probabilities, strict=True)):
            has_parted = has_parted or outcome != paths[index - 1][level]
            row.append(_mark(outcome, probability, has_parted))
        rows.append(row)
    return rows


def draw_lines(page: Page, area: Area) -> None:
    top = {"top": 1, "top_color": styles.NAVY}
    left = {"left": 1, "left_color": styles.NAVY}
    page.highlight(area, f'LEFT({{}},1)="{WORKS}"', top | left | {"font_color": styles.GREEN})
    page.highlight(area, f'LEFT({{}},1)="{FAILS}"', top | {"font_color": styles.RED})
    page.highlight(area, f'LEFT({{}},1)="{ENDED}"', top | {"font_color": styles.GREY})
    page.highlight(area, "LEN({})=1", left)
