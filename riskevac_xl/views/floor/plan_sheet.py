"""The floor drawn as a chart. It outlives a failed run, when a wrong join most needs to be seen."""

from collections.abc import Iterable
from typing import Any

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.shared.picture import Path, Picture, Point
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import status, styles
from riskevac_xl.views.layout.canvas import ROW_PIXELS, Canvas, Page
from riskevac_xl.views.layout.charts import hidden_block, place

_WIDTH, _HEIGHT = 1000, 640  # of the plot, in pixels and in its own units, so that both scales are equal
_ROWS, _COLUMNS, _LABELS = 35, 10, 100
_LINES = {
    "outlines": (Text("室", "Spaces"), styles.NAVY, 1.0, 3000),
    "windows": (Text("窓", "Windows"), styles.TEAL, 2.5, 900),
    "doors": (Text("扉・開口と、つなぐ室", "Doors, and what they join"), styles.RED, 1.75, 2400),
    "walks": (Text("最長の歩行", "Longest walks"), styles.GREEN, 0.5, 1200),
}
_CAPTION = names.kept("plan_caption")


def draw_plan(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(平面)", "3 Plan"), [14] * _COLUMNS, landscape=True)
    status.head(page, Text("空間のつながり", "The spaces, and what joins them"))
    canvas.define(_CAPTION, page.put(2, 0, None, styles.NOTE | {"text_wrap": False, "shrink": True}, _COLUMNS))
    chart = canvas.workbook.add_chart({"type": "scatter", "subtype": "straight"})

    def source(area: Any, column: int) -> dict[str, str]:
        return {
            key: f"={area.part(0, column + n, area.rows).reference}" for n, key in enumerate(("categories", "values"))
        }

    for key, (label, colour, width, points) in _LINES.items():
        area = hidden_block(canvas, f"plan_{key}", points, 2, is_kept=True)
        line = {"color": colour, "width": width}
        chart.add_series({"name": canvas.say(label), "line": line, "marker": {"type": "none"}, **source(area, 0)})
    labels = hidden_block(canvas, "plan_labels", _LABELS, 3, is_kept=True)
    words = {"series_name": True, "position": "center", "font": {"name": canvas.font, "size": 7}}
    for row in (labels.part(n, 0, 1, 3) for n in range(_LABELS)):  # only a series' name can follow a cell everywhere
        unseen = {"line": {"none": True}, "marker": {"type": "none"}}
        chart.add_series({"name": f"={row.part().reference}", "data_labels": words, **unseen, **source(row, 1)})
    for set_axis, most in ((chart.set_x_axis, _WIDTH), (chart.set_y_axis, _HEIGHT)):
        set_axis({"min": 0, "max": most, "visible": False, "major_gridlines": {"visible": False}})
    wide, high = page.pixels(0, _COLUMNS) - 6, _ROWS * ROW_PIXELS - 6
    chart.set_plotarea({"layout": {"x": 0.01, "y": 0.06, "width": _WIDTH / wide, "height": _HEIGHT / high}})
    place(page, chart, Text("平面", "Plan"), (3, 0, _ROWS, _COLUMNS))
    hidden = list(range(len(_LINES), len(_LINES) + _LABELS))
    chart.set_legend({"position": "bottom", "font": {"name": canvas.font, "size": 8}, "delete_series": hidden})
    page.finish(_ROWS + 3)


def plan_cells(picture: Picture, spaces: list[str]) -> Cells:
    left, top, width, height = picture.bounds
    across, down = _WIDTH / width, _HEIGHT / height
    if picture.is_to_scale:
        across = down = min(across, down)

    def at(point: Point) -> list[float]:
        x, y = (point[0] - left - width / 2) * across, (point[1] - top - height / 2) * down
        return [round(_WIDTH / 2 + x, 1), round(_HEIGHT / 2 - y, 1)]

    def rows(paths: Iterable[Path]) -> list[list[Any]]:
        gap: list[Any] = [None, None]
        return [row for path in paths for row in (*map(at, path), gap)]

    rings = (ring for rings in picture.outlines.values() for ring in rings)
    blocks = dict(zip(_LINES, map(rows, (rings, picture.windows, picture.doors.values(), picture.walks)), strict=True))
    labels = [[spaces[space], *at(point)] for space, point in picture.labels.items()]
    caption = picture.caption(len(spaces))
    if len(labels) > _LABELS or any(len(blocks[key]) > line[3] for key, line in _LINES.items()):
        caption += Text(
            "大きい階のため一部だけを示します。全体は報告書にあります。",
            "Only part fits here; the report has all of it.",
        )
    return {
        **{names.kept(f"plan_{key}"): blocks[key][: line[3]] for key, line in _LINES.items()},
        names.kept("plan_labels"): labels[:_LABELS],
        _CAPTION: caption,
    }
