"""An event tree drawn in cells. A run writes marks, and conditional borders turn them into lines."""

from collections.abc import Sequence

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import Area

from . import styles
from .canvas import Page

WORKS, FAILS, ENDED, BETWEEN = "○", "×", "→", "\u00a0"
Outcomes = Sequence[bool | None]


def tree_marks(paths: Sequence[Outcomes], probabilities: Sequence[float]) -> list[list[Text | str | None]]:
    """A row of marks for each path. A branch is labelled on the first row that takes it."""
    rows: list[list[Text | str | None]] = []
    for index, path in enumerate(paths):
        before = paths[index - 1] if index else None
        row: list[Text | str | None] = []
        for level, (outcome, p) in enumerate(zip(path, probabilities, strict=True)):
            if before is not None and tuple(before[: level + 1]) == tuple(path[: level + 1]):
                row.append(BETWEEN if outcome and p < 1 else None)
            elif outcome is None or (outcome and p == 1):
                row.append(f"{ENDED} 1" if outcome else ENDED)
            else:
                row.append(f"{WORKS} {p:.4g}" if outcome else f"{FAILS} {1 - p:.4g}")
        rows.append(row)
    return rows


def draw_lines(page: Page, area: Area) -> None:
    top, left = {"top": 1, "top_color": styles.NAVY}, {"left": 1, "left_color": styles.NAVY}
    page.highlight(area, f'LEFT({{}},1)="{WORKS}"', top | left | {"font_color": styles.GREEN})
    page.highlight(area, f'LEFT({{}},1)="{FAILS}"', top | {"font_color": styles.RED})
    page.highlight(area, f'LEFT({{}},1)="{ENDED}"', top | {"font_color": styles.GREY})
    page.highlight(area, "LEN({})=1", left)
