"""The input sheet of a kind whose inputs are in panels and tables, and the box of those that are assumed."""

from riskevac_xl.core.text import Text
from riskevac_xl.views.layout import entry, status
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.outputs import paragraph

from . import labels

FIRST_ROW = 5
SMOKE_SETTINGS = (
    "ceiling_finish",
    "ceiling_krc",
    "air_temp",
    "air_temp_outside",
    "fan_ramp_time",
    "limit_height",
    "smoke_model",
    "leakage",
    "dt",
)
FIRE_SETTINGS = ("fire_room", "alpha", "q_max", "hrr_per_area")


def input_page(canvas: Canvas, name: Text, title: Text) -> Page:
    """A sheet of panels and tables, with the legend and the button. Its content starts on FIRST_ROW."""
    page = Page(canvas, name, entry.TABLE_WIDTHS)
    status.head(page, title)
    entry.legend(page, 2, [(0, 1), (1, 3), (4, 2)])
    status.button(page, 2, 7, 3)
    return page


def draw_assumptions(page: Page, row: int, rows: int) -> int:
    """A result sheet's box of the assumed values in use, under its title. Returns the row after it."""
    page.section(row, labels.ASSUMED_VALUES)
    paragraph(page, row + 1, 0, "assumptions", page.columns, rows)
    return row + 1 + rows
