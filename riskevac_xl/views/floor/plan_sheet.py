"""The floor drawn as a chart. It outlives a failed run, when a wrong join most needs to be seen."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.methods.shared.picture import Path, Picture, Point
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.charts import chart_pixels, hidden_block, place

_WIDTH, _HEIGHT = 1000, 640  # of the plot, in pixels and in its own units, so that both scales are equal
_ROWS, _COLUMNS, _LABELS = 35, 10, 100
_CAPTION = names.kept("plan_caption")
_TOO_LARGE = Text(
    "大きい階のため一部だけを示します。全体は報告書にあります。", "Only part fits here; the report has all of it."
)


class _Stroke(NamedTuple):
    """How one sort of line is drawn, and the most points that its series takes."""

    label: Text
    colour: str
    width: float
    points: int


_STROKES = {
    "outlines": _Stroke(Text("室", "Spaces"), styles.NAVY, 1.0, 3000),
    "windows": _Stroke(Text("窓", "Windows"), styles.TEAL, 2.5, 900),
    "doors": _Stroke(Text("扉・開口と、つなぐ室", "Doors, and what they join"), styles.RED, 1.75, 2400),
    "walks": _Stroke(Text("最長の歩行", "Longest walks"), styles.GREEN, 0.5, 1200),
}


def _source(area: Area, column: int) -> dict[str, str]:
    """The options of a series whose x is in this column of an area, and whose y is in the next."""
    return {
        "categories": f"={area.part(0, column, area.rows).reference}",
        "values": f"={area.part(0, column + 1, area.rows).reference}",
    }


def _add_strokes(canvas: Canvas, chart: Any) -> None:
    for key, stroke in _STROKES.items():
        area = hidden_block(canvas, f"plan_{key}", stroke.points, 2, is_kept=True)
        look = {"line": {"color": stroke.colour, "width": stroke.width}, "marker": {"type": "none"}}
        chart.add_series({"name": canvas.say(stroke.label), **look, **_source(area, 0)})


def _add_labels(canvas: Canvas, chart: Any) -> None:
    """A series of one unseen point for each label, since only a series' name can follow a cell everywhere."""
    labels = hidden_block(canvas, "plan_labels", _LABELS, 3, is_kept=True)
    words = {"series_name": True, "position": "center", "font": {"name": canvas.font, "size": 7}}
    for number in range(_LABELS):
        row = labels.part(number, 0, 1, 3)
        unseen = {"line": {"none": True}, "marker": {"type": "none"}}
        chart.add_series({"name": f"={row.part().reference}", "data_labels": words, **unseen, **_source(row, 1)})


def _unseen_axis(most: int) -> dict[str, Any]:
    return {"min": 0, "max": most, "visible": False, "major_gridlines": {"visible": False}}


def draw_plan(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(平面)", "3 Plan"), [14] * _COLUMNS, landscape=True)
    status.head(page, Text("空間のつながり", "The spaces, and what joins them"))
    canvas.define(_CAPTION, page.put(2, 0, None, styles.NOTE | {"text_wrap": False, "shrink": True}, _COLUMNS))
    chart = canvas.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    _add_strokes(canvas, chart)
    _add_labels(canvas, chart)
    chart.set_x_axis(_unseen_axis(_WIDTH))
    chart.set_y_axis(_unseen_axis(_HEIGHT))
    frame = (3, 0, _ROWS, _COLUMNS)
    wide, high = chart_pixels(page, frame)
    chart.set_plotarea({"layout": {"x": 0.01, "y": 0.06, "width": _WIDTH / wide, "height": _HEIGHT / high}})
    place(page, chart, Text("平面", "Plan"), frame)
    of_labels = list(range(len(_STROKES), len(_STROKES) + _LABELS))
    chart.set_legend({"position": "bottom", "font": {"name": canvas.font, "size": 8}, "delete_series": of_labels})
    page.finish(_ROWS + 3)


def plan_cells(picture: Picture, spaces: list[str]) -> Cells:
    """The points of the plan, in the middle of the plot and as large as fits. `spaces` has the spaces' names."""
    left, top, width, height = picture.bounds
    across, down = _WIDTH / width, _HEIGHT / height
    if picture.is_to_scale:
        across = down = min(across, down)

    def at(point: Point) -> list[float]:
        x = (point[0] - left - width / 2) * across
        y = (point[1] - top - height / 2) * down
        return [round(_WIDTH / 2 + x, 1), round(_HEIGHT / 2 - y, 1)]

    def rows(paths: Iterable[Path]) -> list[list[Any]]:
        gap: list[Any] = [None, None]
        return [row for path in paths for row in (*map(at, path), gap)]

    blocks = {
        "outlines": rows(ring for rings in picture.outlines.values() for ring in rings),
        "windows": rows(picture.windows),
        "doors": rows(picture.doors.values()),
        "walks": rows(picture.walks),
    }
    labels = [[spaces[space], *at(point)] for space, point in picture.labels.items()]
    caption = picture.caption(len(spaces))
    if len(labels) > _LABELS or any(len(blocks[key]) > stroke.points for key, stroke in _STROKES.items()):
        caption += _TOO_LARGE
    return {
        **{names.kept(f"plan_{key}"): blocks[key][: stroke.points] for key, stroke in _STROKES.items()},
        names.kept("plan_labels"): labels[:_LABELS],
        _CAPTION: caption,
    }
