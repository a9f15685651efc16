"""The result sheets of a floor: the worst fire, every fire, and the spaces in the fire shown."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from riskevac_xl.core.inputs.assumed import assumed_rules, listed, placeholders
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.smoke.engine import output_times
from riskevac_xl.engines.smoke.model import BOTH
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.method import RESULTS, FloorResult, fire_rows, space_rows
from riskevac_xl.methods.floor.route_b.wording import summary
from riskevac_xl.methods.floor.showing import events, history, layer_heights, tightest
from riskevac_xl.methods.floor.trial import FireRun
from riskevac_xl.methods.floor.wording import assumptions, fix_lines, reason, risk_reason, shown_caption
from riskevac_xl.views.kind import Cells, Flexible
from riskevac_xl.views.layout import status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.charts import Axis, LineChart
from riskevac_xl.views.layout.messages import draw_messages
from riskevac_xl.views.layout.outputs import NEVER, WORDS, Column, Listing, or_never, paragraph, result, result_rows
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.input_page import draw_assumptions
from riskevac_xl.views.shared.smoke_views import (
    HEIGHT_AXIS,
    LIMIT_LINE,
    TIME_AXIS,
    Array,
    SeriesBlock,
    chart_times,
    draw_series,
    room_lines,
)

_CHARTED = len(styles.SERIES_COLOURS)  # spaces in a chart
_LEADING = 10  # fires on the first sheet
_MOST_LISTED = 200_000  # values in the time series
_FIX_ROWS, _CHART_ROWS = 14, 18
_NOT_ASKED = Text("計算しない", "not asked for")
_RISK_INPUTS = ("p_", "c0_", "mu_", "sigma_")  # how the names of the risk verification's assumed inputs start
_SERIES_HEADINGS = (Text("人数", "People"), "Zs (m)", "Ts (°C)")


def _fire_columns(span: int) -> tuple[Column, ...]:
    return (
        Column(labels.FIRE_ROOM, WORDS, span),
        Column(labels.VERDICT),
        Column(labels.MARGIN, styles.TENTHS),
        Column(Text("決め手の空間", "Governing space"), WORDS, span),
        Column(labels.SMOKE_MODEL, WORDS),
        Column("Qmax (kW)", styles.WHOLE),
    )


VERDICTS = Listing(
    "verdicts",
    (Column(Text("検証", "Check"), WORDS, 2), Column(labels.VERDICT), Column(Text("備考", "Note"), WORDS, 5)),
    3,
)
_WORST = Listing("worst_fires", _fire_columns(2), _LEADING)
FIRES = Listing("fires", _fire_columns(1))
_TIMES = (
    Text("避難開始", "Starts"),
    Text("無人", "Empty"),
    Text("10% 降下", "Down 10 %"),
    Text("限界", "At the limit"),
)
SPACES = Listing(
    "spaces",
    (
        Column(Text("空間", "Space"), WORDS),
        Column(Text("人数", "People"), styles.TENTHS),
        Column(Text("煙の計算", "Smoke")),
        *(Column(MODELS[model] + "\n" + label + " (s)", styles.TENTHS) for model in BOTH for label in _TIMES),
    ),
)
_PEOPLE = room_lines("people", _CHARTED)
_LAYERS = room_lines("z", _CHARTED)
_PEOPLE_CHART = LineChart(Text("各空間の人数", "People in each space"), TIME_AXIS, Axis(Text("人", "Persons")), _PEOPLE)
_LAYER_CHART = LineChart(
    Text("各空間の煙層下端高さ", "Layer height in each space"), TIME_AXIS, HEIGHT_AXIS, [*_LAYERS, LIMIT_LINE]
)


def _draw_verdict(page: Page) -> int:
    """The overall verdict, those that make it, and the messages. Returns the row after them."""
    for row in range(3, 7):
        page.sheet.set_row(row, 24)
    status.headline(page, 3, 0, "overall_verdict", 2, 4)
    paragraph(page, 3, 2, "reason", 6, 4, styles.LEAD)
    page.put(7, 0, RESULTS["worst_fire_room"], styles.OUTPUT_LABEL, 2)
    result(page, 7, 2, "worst_fire_room", WORDS, 2)
    page.put(8, 0, RESULTS["margin"] + " (s)", styles.OUTPUT_LABEL, 2)
    result(page, 8, 2, "margin", styles.TENTHS, 2)
    result_rows(page, 7, 5, RESULTS, dict.fromkeys(("verdict", "overall_verdict"), styles.GENERAL), 2)
    row = VERDICTS.draw(page, 10, heading_height=18)
    return draw_messages(page, row)


def _draw_worst_and_fixes(page: Page, row: int) -> int:
    """The worst fires, and what would make the floor pass. Returns the row after them."""
    worst = Text(
        f"不利な火災 {_LEADING} 件 (すべては次のシート)", f"The {_LEADING} worst fires; the next sheet has all"
    )
    page.section(row, worst)
    row = _WORST.draw(page, row + 1, heading_height=18)
    fixes = Text(
        "合格させるには (どれか 1 つ。すべての火災で確認済み)", "What to change: any one, checked against every fire"
    )
    page.section(row, fixes)
    paragraph(page, row + 1, 0, "fixes", page.columns, _FIX_ROWS)
    return row + 1 + _FIX_ROWS


def _draw_fire_shown(page: Page, row: int) -> int:
    """The name of the fire shown, and its two charts. Returns the row after them."""
    page.section(row, RESULTS["shown_fire_room"], 0, 2)
    result(page, row, 2, "shown_fire_room", WORDS, 2)
    result(page, row + 1, 0, names.output("fire"), WORDS, page.columns)
    row += 2
    for chart in (_PEOPLE_CHART, _LAYER_CHART):
        chart.draw(page, (row, 0, _CHART_ROWS, page.columns))
        row += _CHART_ROWS
    return row


def _draw_main(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(判定)", "3 Result"), [14.5] * 8)
    status.head(page, Text("全室火災の判定", "Every fire: the verdict"))
    status.case_line(page, 2, "project_name", "floor_name", "case_name")
    row = _draw_verdict(page)
    second_page = _draw_worst_and_fixes(page, row)
    row = _draw_fire_shown(page, second_page)
    row = draw_assumptions(page, row, 6)
    page.finish(row, [second_page])


def draw_results(canvas: Canvas) -> None:
    _draw_main(canvas)
    page = Page(canvas, Text("3出力(火災別)", "3 Fires"), (28, 16, 12, 28, 18, 12))
    status.head(page, Text("すべての火災 (不利な順)", "Every fire, the worst first"))
    FIRES.draw(page, 3)

    page = Page(canvas, Text("3出力(空間別)", "3 Spaces"), (24, 9, 10, *[15] * 8), landscape=True)
    status.head(page, Text("詳しく示す火災での各空間 (— 起こらない)", "Each space in the fire shown (— never)"))
    SPACES.draw(page, 3, heading_height=30)


def draw_list(canvas: Canvas) -> None:
    page = Page(canvas, labels.LIST_SHEET, [9] * 14)
    status.head(page, Text("詳しく示す火災の時系列", "The fire shown, in time"), 1)
    draw_series(canvas, page)


def listed_fires(run: FloorResult) -> list[list[Any]]:
    """The rows of FIRES, the worst first."""
    rows = []
    for row, fire in zip(fire_rows(run.fires), run.fires.ranked, strict=True):
        margin = or_never(row["margin"])
        model = MODELS[fire.deciding.setting.model]
        rows.append([row["fire_room"], row["verdict"], margin, row["governing_space"], model, row["q_max"]])
    return rows


def listed_spaces(shown: FireRun) -> Iterator[list[Any]]:
    """The rows of SPACES: each space, with its times by both smoke models."""
    tables = [space_rows(shown.fire, shown.under(model)) for model in BOTH]
    for by_model in zip(*tables, strict=True):
        space = by_model[0]
        times = [or_never(row[key]) for row in by_model for key in ("t_start", "t_empty", "t10", "t_limit")]
        yield [space["name"], space["occupants"], "○" if space["calculated"] else NEVER, *times]


def verdict_rows(run: FloorResult) -> list[list[Any]]:
    """The rows of VERDICTS: the simulation, the risk verification and Route B."""
    count = len(run.fires.ranked)
    failing = sum(fire.verdict != "OK" for fire in run.fires.ranked)
    alpha = f"α = {run.floor.alpha:.4g} kW/s²"
    fires = Text(
        f"{alpha}。{count} 件中 {failing} 件の火災が不合格。", f"{alpha}. {failing} of {count} fires do not pass."
    )
    replaces = Text(
        "総合判定は、入力した α に代えてこちらを使います。", "The overall verdict takes this in place of the typed α."
    )
    risk = (run.risk.verdict, replaces) if run.risk else (_NOT_ASKED, None)
    route_b = (run.route_b.verdict, summary(run.route_b)) if run.route_b else (_NOT_ASKED, None)
    return [
        [Text("全室火災 (シミュレーション)", "Every fire, simulated"), run.fires.verdict, fires],
        [Text("リスク基盤検証", "Risk verification"), *risk],
        [Text("ルート B (告示 510 号とは未照合)", "Route B (unconfirmed against 510)"), *route_b],
    ]


def reasons(run: FloorResult) -> list[Text]:
    """The reason for each verdict that was asked for."""
    found = [reason(run.fires.ranked[0])]
    if run.risk:
        found.append(risk_reason(run.risk))
    if run.route_b:
        found.append(Text("ルート B: ", "Route B: ") + summary(run.route_b))
    return found


def assumed(v: Values, run: FloorResult) -> list[Text]:
    """The assumed values and rules in use."""
    unused = [] if run.risk else [field.name for field in FLOOR.fields if field.name.startswith(_RISK_INPUTS)]
    return placeholders(FLOOR, v, unused) + assumed_rules(assumptions(run.fires))


def times_shown(shown: FireRun) -> Array:
    """The times of a fire's charts, which go on until everything has happened."""
    return chart_times(shown.deciding.judgement.smoke.t_end, events(shown.deciding))


def _chart_cells(shown: FireRun) -> Cells:
    """The people and the layer in the tightest spaces."""
    floor = shown.fire.floor
    times = times_shown(shown)
    past = history(shown, shown.deciding, times)
    spaces = tightest(shown, shown.deciding)
    limit = floor.conditions.limit_height
    cells = LIMIT_LINE.cells([(0, limit), (times[-1], limit)])
    for slot, (people, layer) in enumerate(zip(_PEOPLE, _LAYERS, strict=True)):
        if slot < len(spaces):
            space = spaces[slot]
            name = floor.spaces[space].name
            cells |= people.cells(zip(times, past.people.inside[:, space].round(6), strict=True), name)
            cells |= layer.cells(zip(times, layer_heights(shown, past, space), strict=True), name)
        else:
            cells |= people.cells(()) | layer.cells(())
    return cells


def _series(shown: FireRun) -> Flexible:
    """The list sheet's time series. Its interval is a multiple of the typed one, if that would give too many values."""
    floor = shown.fire.floor
    spaces = tightest(shown, shown.deciding)
    end = float(times_shown(shown)[-1])
    values = end / floor.output_interval * len(_SERIES_HEADINGS) * len(spaces)
    times = output_times(end, floor.output_interval * math.ceil(values / _MOST_LISTED))
    past = history(shown, shown.deciding, times)
    block = SeriesBlock(times, past.smoke.q)
    for space in spaces:
        place = shown.deciding.judgement.spread.places.get(space)
        temps = np.full(len(times), floor.conditions.air_temp) if place is None else past.smoke.rooms["temp"][:, place]
        columns = [past.people.inside[:, space], layer_heights(shown, past, space), temps]
        block.add(floor.spaces[space].name, _SERIES_HEADINGS, columns)
    return block.rows()


def result_cells(v: Values, run: FloorResult) -> Cells:
    fires = listed_fires(run)
    texts = {
        "reason": join(reasons(run), "\n"),
        "fixes": join(fix_lines(run.floor, run.fixes, run.simulated), "\n"),
        "fire": shown_caption(run.shown),
        "assumptions": listed(assumed(v, run)),
        "series": _series(run.shown),
    }
    return {
        **VERDICTS.cells(verdict_rows(run)),
        **_WORST.cells(fires[:_LEADING]),
        **FIRES.cells(fires),
        **SPACES.cells(listed_spaces(run.shown)),
        **_chart_cells(run.shown),
        **{names.output(name): text for name, text in texts.items()},
    }
