"""The report of any floor."""

import math
from collections.abc import Iterator

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.method import METHOD, FloorResult
from riskevac_xl.methods.floor.route_b.wording import CAVEAT
from riskevac_xl.methods.floor.showing import History, events, history, layer_heights, picture_of, tightest
from riskevac_xl.methods.floor.trial import FireRun
from riskevac_xl.methods.floor.wording import fix_lines, shown_caption
from riskevac_xl.methods.shared.picture import Picture
from riskevac_xl.views.html.document import Document, Section, Words, grid
from riskevac_xl.views.html.plots import Curve, Plot, Plots, plot
from riskevac_xl.views.html.scene import FILM_CAPTION, Film, Scene, Shape
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.charts import Axis
from riskevac_xl.views.shared.input_section import input_section
from riskevac_xl.views.shared.record import RECORD
from riskevac_xl.views.shared.smoke_views import LIMIT_LINE, TIME_AXIS, chart_times
from riskevac_xl.views.shared.sources import SOURCE

from . import book, result_sheets, risk_sheet, route_b_sheets
from .record_rows import used_fields, working_rows

_COMMON = "#EEF1F5"
_BANDS = (
    (0.0, "#EF9A9A", Text("不合格", "does not pass")),
    (15.0, "#FFE082", Text("余裕 15 s 未満", "under 15 s to spare")),
    (60.0, "#DCEDC8", Text("60 s 未満", "under 60 s")),
    (math.inf, "#A5D6A7", Text("60 s 以上", "60 s or more")),
)


def _margins(run: FloorResult, picture: Picture) -> Scene:
    shapes = [Shape(space.name, _COMMON) for space in run.floor.spaces]
    for fire in run.fires.ranked:
        margin = fire.margin if fire.verdict == "OK" else -1.0
        colour = next(colour for below, colour, _ in _BANDS if margin < below)
        detail = f"{fire.margin:+,.0f} s" if math.isfinite(fire.margin) else "?"
        shapes[fire.fire.space] = Shape(fire.fire.name, colour, detail)
    caption = Text(
        "各室の色は、その室が火災室となった時の余裕時間です。", "Each room has the colour of the margin when it burns. "
    )
    caption += picture.caption(len(shapes))
    key = [*((colour, label) for _, colour, label in _BANDS), (_COMMON, Text("出火しない", "cannot burn"))]
    return Scene(picture, shapes, caption, key=key)


def _film(shown: FireRun, past: History, picture: Picture) -> Scene:
    fire, floor, found = shown.fire, shown.fire.floor, shown.deciding.judgement
    shapes = [
        Shape(space.name, _COMMON)
        if space.role == "stair" and n != fire.space
        else Shape(
            space.name,
            ceiling=space.height,
            heights=layer_heights(shown, past, n) if n in found.spread.calculated else None,
            people=past.people.inside[:, n],
            burns=n == fire.space,
        )
        for n, space in enumerate(floor.spaces)
    ]
    queues = {floor.openings[number].name: past.people.queues[:, door] for door, number in enumerate(fire.escape.doors)}
    check = None if found.governing is None else found.checks[found.governing]
    first = (
        0.0 if check is None else check.limit if check.verdict == "NG" else 0.9 * min(check.egress, found.smoke.t_end)
    )
    return Scene(picture, shapes, FILM_CAPTION, Film(past.smoke.times, queues, floor.conditions.limit_height, first))


def _people_against_smoke(shown: FireRun, past: History) -> Iterator[Plot]:
    floor, times = shown.fire.floor, past.smoke.times.tolist()
    limit, crowd, layer = floor.conditions.limit_height, Text("人数", "People"), Text("煙層下端", "Layer")
    for space in tightest(shown, shown.deciding):
        curves = (
            Curve(crowd, styles.BLUE, list(zip(times, past.people.inside[:, space], strict=True)), "area", True),
            Curve(layer, styles.RED, list(zip(times, layer_heights(shown, past, space), strict=True))),
            Curve(LIMIT_LINE.label, "#000000", [(0, limit), (times[-1], limit)], "dash"),
        )
        yield plot(
            floor.spaces[space].name, TIME_AXIS, Axis("Zs (m)"), curves, second=Axis(crowd, high=1), is_small=True
        )


def _sections(v: Values, run: FloorResult) -> Iterator[Section]:
    shown, sheets, picture = run.shown, result_sheets, picture_of(v, run.floor)
    fixes = Words(fix_lines(run.floor, run.fixes, run.simulated))
    yield Section(Text("判定の一覧", "The verdicts"), [grid(sheets.VERDICTS.columns, sheets.verdict_rows(run))])
    yield Section(Text("合格させるには", "What to change"), [fixes])
    yield Section(
        Text("すべての火災", "Every fire"),
        [grid(sheets.FIRES.columns, sheets.listed_fires(run)), _margins(run, picture)],
    )
    past = history(shown, of := shown.deciding, chart_times(of.judgement.smoke.t_end, events(of)))
    plots = Plots(list(_people_against_smoke(shown, past)))
    blocks = [
        Words([shown_caption(shown)]),
        _film(shown, past, picture),
        plots,
        grid(sheets.SPACES.columns, sheets.listed_spaces(shown)),
    ]
    yield Section(Text("火災: ", "The fire in ") + shown.fire.name, blocks, True)
    if run.risk:
        rooms = grid(risk_sheet.ROOMS.columns, risk_sheet.room_rows(run.risk))
        scenarios = grid(risk_sheet.SCENARIOS.columns, risk_sheet.scenario_rows(run.risk))
        yield Section(Text("リスク基盤検証", "Risk-based verification"), [rooms, scenarios], True)
    if run.route_b:
        checks = grid(route_b_sheets.CHECKS.columns, route_b_sheets.check_rows(run.route_b))
        working = grid(route_b_sheets.WORKING.columns, route_b_sheets.working_rows(run.route_b))
        caveat = Words([CAVEAT], "alert")
        yield Section(Text("階避難安全検証法 (ルート B1)", "The statutory check, Route B1"), [caveat, checks], True)
        yield Section(Text("階避難安全検証法 計算書", "Route B calculation sheet"), [caveat, working], True)
    yield input_section(v, used_fields(v), (t for t in FLOOR.tables if t.name != "drawing"), METHOD.automatic(v))
    yield Section(Text("使用している仮定値", "Assumed values in use"), [Words(sheets.assumed(v, run), "list")])
    yield Section(Text("計算書", "Calculation record"), [grid(RECORD.columns, working_rows(v, run))])
    yield Section(Text("適用限界と出典", "Limits and source"), [Words([*book.LIMITS, SOURCE], "list")])


def report(v: Values, run: FloorResult) -> Document:
    title = Text("階の避難安全: 全室火災", "Evacuation of a floor: every fire")
    return Document(title=title, verdict=run.overall, lead=result_sheets.reasons(run), sections=list(_sections(v, run)))
