"""The result sheets of a floor: the worst fire, every fire, and the spaces in the fire shown."""

import math
from collections.abc import Callable, Iterator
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
from riskevac_xl.views.layout.charts import Axis, Line, line_chart
from riskevac_xl.views.layout.messages import draw_messages
from riskevac_xl.views.layout.outputs import WORDS, Column, Listing, paragraph, result, result_rows
from riskevac_xl.views.shared.smoke_views import CHART_POINTS, LIMIT_LINE, TIME_AXIS, chart_times, draw_series

_CHARTED, _LEADING, _MOST_LISTED = len(styles.SERIES_COLOURS), 10, 200_000
NOT_ASKED, NEVER = Text("計算しない", "not asked for"), "—"


def _fire_columns(span: int) -> tuple[Column, ...]:
    return (
        Column(Text("火災室", "Fire room"), WORDS, span),
        Column(Text("判定", "Verdict")),
        Column(Text("余裕 (s)", "Margin (s)"), styles.TENTHS),
        Column(Text("決め手の空間", "Governing space"), WORDS, span),
        Column(Text("煙モデル", "Smoke model"), WORDS),
        Column("Qmax (kW)", styles.WHOLE),
    )


VERDICTS = Listing(
    "verdicts",
    (Column(Text("検証", "Check"), WORDS, 2), Column(Text("判定", "Verdict")), Column(Text("備考", "Note"), WORDS, 5)),
    3,
)
_WORST, FIRES = Listing("worst_fires", _fire_columns(2), _LEADING), Listing("fires", _fire_columns(1))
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
_PEOPLE, _LAYERS = (
    [Line(f"{quantity}{n}", "", colour, CHART_POINTS) for n, colour in enumerate(styles.SERIES_COLOURS)]
    for quantity in ("people", "z")
)


def _draw_verdict(page: Page) -> int:
    for row in range(3, 7):
        page.sheet.set_row(row, 24)
    status.headline(page, 3, 0, "overall_verdict", 2, 4)
    paragraph(page, 3, 2, "reason", 6, 4, styles.LEAD)
    labels = RESULTS | {"margin": RESULTS["margin"] + " (s)"}
    for row, name, number_format in ((7, "worst_fire_room", WORDS), (8, "margin", styles.TENTHS)):
        page.put(row, 0, labels[name], styles.OUTPUT | {"bg_color": styles.PLAIN_TINT}, 2)
        result(page, row, 2, name, number_format, 2)
    result_rows(page, 7, 5, labels, dict.fromkeys(("verdict", "overall_verdict"), styles.GENERAL), 2)
    return draw_messages(page, VERDICTS.draw(page, 10, heading_height=18))


def _draw_main(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(判定)", "3 Result"), [14.5] * 8)
    status.head(page, Text("全室火災の判定", "Every fire: the verdict"))
    status.case_line(page, 2, "project_name", "floor_name", "case_name")
    row = _draw_verdict(page)
    page.section(
        row,
        Text(f"不利な火災 {_LEADING} 件 (すべては次のシート)", f"The {_LEADING} worst fires; the next sheet has all"),
    )
    row = _WORST.draw(page, row + 1, heading_height=18)
    page.section(
        row,
        Text(
            "合格させるには (どれか 1 つ。すべての火災で確認済み)",
            "What to change: any one, checked against every fire",
        ),
    )
    paragraph(page, row + 1, 0, "fixes", page.columns, 14)
    page.section(charts := row + 15, RESULTS["shown_fire_room"], 0, 2)
    result(page, charts, 2, "shown_fire_room", WORDS, 2)
    result(page, charts + 1, 0, names.output("fire"), WORDS, page.columns)
    people = Axis(Text("人", "Persons"))
    line_chart(page, (charts + 2, 0, 18, 8), Text("各空間の人数", "People in each space"), TIME_AXIS, people, _PEOPLE)
    title = Text("各空間の煙層下端高さ", "Layer height in each space")
    line_chart(page, (charts + 20, 0, 18, 8), title, TIME_AXIS, Axis("Zs (m)", "0.0"), [*_LAYERS, LIMIT_LINE])
    page.section(row := charts + 38, Text("使用している仮定値", "Assumed values in use"))
    paragraph(page, row + 1, 0, "assumptions", page.columns, 6)
    page.finish(row + 7, [charts])


def draw_results(canvas: Canvas, draw_plan: Callable[[Canvas], None]) -> None:
    _draw_main(canvas)
    page = Page(canvas, Text("3出力(火災別)", "3 Fires"), (28, 16, 12, 28, 18, 12))
    status.head(page, Text("すべての火災 (不利な順)", "Every fire, the worst first"))
    FIRES.draw(page, 3)
    page = Page(canvas, Text("3出力(空間別)", "3 Spaces"), (24, 9, 10, *[15] * 8), landscape=True)
    status.head(page, Text("詳しく示す火災での各空間 (— 起こらない)", "Each space in the fire shown (— never)"))
    SPACES.draw(page, 3, heading_height=30)
    draw_plan(canvas)
    page = Page(canvas, Text("4出力(リスト表示)", "4 List"), [9] * 14)
    status.head(page, Text("詳しく示す火災の時系列", "The fire shown, in time"), 1)
    draw_series(canvas, page)


def listed_fires(run: FloorResult) -> list[list[Any]]:
    return [
        [
            row["fire_room"],
            row["verdict"],
            NEVER if row["margin"] is None else row["margin"],
            row["governing_space"],
            MODELS[each.deciding.setting.model],
            row["q_max"],
        ]
        for row, each in zip(fire_rows(run.fires), run.fires.ranked, strict=True)
    ]


def listed_spaces(shown: FireRun) -> Iterator[list[Any]]:
    for rows in zip(*(space_rows(shown.fire, shown.under(model)) for model in BOTH), strict=True):
        times = (row[key] for row in rows for key in ("t_start", "t_empty", "t10", "t_limit"))
        first = [rows[0]["name"], rows[0]["occupants"], "○" if rows[0]["calculated"] else NEVER]
        yield [*first, *(NEVER if time is None else time for time in times)]


def verdict_rows(run: FloorResult) -> list[list[Any]]:
    count, risk = len(run.fires.ranked), run.risk
    failing = sum(each.verdict != "OK" for each in run.fires.ranked)
    alpha = f"α = {run.floor.alpha:.4g} kW/s²"
    fires = Text(
        f"{alpha}。{count} 件中 {failing} 件の火災が不合格。", f"{alpha}. {failing} of {count} fires do not pass."
    )
    replaces = Text(
        "総合判定は、入力した α に代えてこちらを使います。", "The overall verdict takes this in place of the typed α."
    )
    return [
        [Text("全室火災 (シミュレーション)", "Every fire, simulated"), run.fires.verdict, fires],
        [Text("リスク基盤検証", "Risk verification"), risk.verdict if risk else NOT_ASKED, replaces if risk else None],
        [
            Text("ルート B (告示 510 号とは未照合)", "Route B (unconfirmed against 510)"),
            *((run.route_b.verdict, summary(run.route_b)) if run.route_b else (NOT_ASKED, None)),
        ],
    ]


def reasons(run: FloorResult) -> list[Text]:
    statutory = [Text("ルート B: ", "Route B: ") + summary(run.route_b)] if run.route_b else []
    return [reason(run.fires.ranked[0]), *([risk_reason(run.risk)] if run.risk else []), *statutory]


def assumed(v: Values, run: FloorResult) -> list[Text]:
    unused = [
        field.name for field in FLOOR.fields if not run.risk and field.name.startswith(("p_", "c0_", "mu_", "sigma_"))
    ]
    return placeholders(FLOOR, v, unused) + assumed_rules(assumptions(run.fires))


def _chart_cells(shown: FireRun) -> Cells:
    floor, of = shown.fire.floor, shown.deciding
    past = history(shown, of, times := chart_times(of.judgement.smoke.t_end, events(of)))
    spaces, limit = tightest(shown, of)[:_CHARTED], floor.conditions.limit_height
    cells = LIMIT_LINE.cells([(0, limit), (times[-1], limit)])
    for slot, (people, layer) in enumerate(zip(_PEOPLE, _LAYERS, strict=True)):
        if slot < len(spaces):
            name = floor.spaces[space := spaces[slot]].name
            cells |= people.cells(zip(times, past.people.inside[:, space].round(6), strict=True), name)
            cells |= layer.cells(zip(times, layer_heights(shown, past, space), strict=True), name)
        else:
            cells |= people.cells(()) | layer.cells(())
    return cells


def _series(shown: FireRun) -> Flexible:
    """Until everything has happened. A long interval is used if the typed one would give too many values."""
    floor, of = shown.fire.floor, shown.deciding
    end, spaces = float(chart_times(of.judgement.smoke.t_end, events(of))[-1]), tightest(shown, of)
    interval = floor.output_interval * math.ceil(end / floor.output_interval * 3 * len(spaces) / _MOST_LISTED)
    past = history(shown, of, times := output_times(end, interval))
    titles: list[Any] = [None, None]
    headings: list[Any] = [Text("時間 (s)", "Time (s)"), "Q (kW)"]
    columns = [times, past.smoke.q]
    for space in spaces:
        place = of.judgement.spread.places.get(space)
        temps = np.full(len(times), floor.conditions.air_temp) if place is None else past.smoke.rooms["temp"][:, place]
        titles += [floor.spaces[space].name, None, None]
        headings += [Text("人数", "People"), "Zs (m)", "Ts (°C)"]
        columns += [past.people.inside[:, space], layer_heights(shown, past, space), temps]
    return Flexible([titles, headings, *(np.column_stack(columns).round(4) + 0.0).tolist()])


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
