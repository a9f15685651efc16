"""The report of the kind `floor`."""

import math
from collections.abc import Iterator

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.method import METHOD, FloorResult
from riskevac_xl.methods.floor.risk import Risk
from riskevac_xl.methods.floor.route_b.calculation import RouteB
from riskevac_xl.methods.floor.route_b.wording import CAVEAT
from riskevac_xl.methods.floor.showing import History, history, layer_heights, picture_of, tightest
from riskevac_xl.methods.floor.trial import FireRun
from riskevac_xl.methods.floor.wording import fix_lines, shown_caption
from riskevac_xl.methods.shared.picture import Picture
from riskevac_xl.views.html.document import Document, Section, Words, grid
from riskevac_xl.views.html.plots import Curve, Plot, Plots, plot
from riskevac_xl.views.html.scene import COMMON_COLOUR, FILM_CAPTION, FIRST_FRAME, Film, Scene, Shape
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.charts import Axis
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.report_sections import input_section, limits_section, record_section
from riskevac_xl.views.shared.smoke_views import HEIGHT_AXIS, LIMIT_LINE, TIME_AXIS

from . import book, result_sheets, risk_sheet, route_b_sheets
from .record_rows import used_fields, working_rows

_BANDS = (  # the margin in s below which a room has each colour
    (0.0, "#EF9A9A", Text("不合格", "does not pass")),
    (15.0, "#FFE082", Text("余裕 15 s 未満", "under 15 s to spare")),
    (60.0, "#DCEDC8", Text("60 s 未満", "under 60 s")),
    (math.inf, "#A5D6A7", Text("60 s 以上", "60 s or more")),
)


def _colour(fire: FireRun) -> str:
    """The colour of a fire's margin. One that is not OK has the first, whatever its margin."""
    margin = fire.margin if fire.verdict == "OK" else -math.inf
    return next(colour for below, colour, _ in _BANDS if margin < below)


def _margins(run: FloorResult, picture: Picture) -> Scene:
    """The floor, with each room coloured by the margin when it burns."""
    shapes = [Shape(space.name, COMMON_COLOUR) for space in run.floor.spaces]
    for fire in run.fires.ranked:
        detail = f"{fire.margin:+,.0f} s" if math.isfinite(fire.margin) else "?"
        shapes[fire.fire.space] = Shape(fire.fire.name, _colour(fire), detail)
    caption = Text(
        "各室の色は、その室が火災室となった時の余裕時間です。", "Each room has the colour of the margin when it burns. "
    )
    caption += picture.caption(len(shapes))
    key = [(colour, label) for _, colour, label in _BANDS]
    key.append((COMMON_COLOUR, Text("出火しない", "cannot burn")))
    return Scene(picture, shapes, caption, key=key)


def _first_frame(shown: FireRun) -> float:
    """The time that the film starts at: when the governing space fails, or shortly before it is empty."""
    found = shown.deciding.judgement
    if found.governing is None:
        return 0.0
    check = found.checks[found.governing]
    if check.verdict == "NG":
        return check.limit
    return FIRST_FRAME * min(check.egress, found.smoke.t_end)


def _film(shown: FireRun, past: History, picture: Picture) -> Scene:
    fire, floor = shown.fire, shown.fire.floor
    calculated = shown.deciding.judgement.spread.calculated
    shapes = []
    for number, space in enumerate(floor.spaces):
        burns = number == fire.space
        if space.role == "stair" and not burns:
            shapes.append(Shape(space.name, COMMON_COLOUR))
        else:
            heights = layer_heights(shown, past, number) if number in calculated else None
            people = past.people.inside[:, number]
            shapes.append(Shape(space.name, ceiling=space.height, heights=heights, people=people, burns=burns))
    queues = {floor.openings[number].name: past.people.queues[:, door] for door, number in enumerate(fire.escape.doors)}
    film = Film(past.smoke.times, queues, floor.conditions.limit_height, _first_frame(shown))
    return Scene(picture, shapes, FILM_CAPTION, film)


def _people_against_smoke(shown: FireRun, past: History) -> Iterator[Plot]:
    """For each of the tightest spaces, a plot of its people and its layer."""
    floor = shown.fire.floor
    times = past.smoke.times.tolist()
    limit = floor.conditions.limit_height
    crowd = Text("人数", "People")
    for space in tightest(shown, shown.deciding):
        people = list(zip(times, past.people.inside[:, space], strict=True))
        heights = list(zip(times, layer_heights(shown, past, space), strict=True))
        curves = (
            Curve(crowd, styles.BLUE, people, "area", is_second=True),
            Curve(Text("煙層下端", "Layer"), styles.RED, heights),
            Curve(LIMIT_LINE.label, LIMIT_LINE.colour, [(0, limit), (times[-1], limit)], LIMIT_LINE.look),
        )
        yield plot(floor.spaces[space].name, TIME_AXIS, HEIGHT_AXIS, curves, second=Axis(crowd, high=1), is_small=True)


def _fire_section(shown: FireRun, picture: Picture) -> Section:
    past = history(shown, shown.deciding, result_sheets.times_shown(shown))
    blocks = [
        Words([shown_caption(shown)]),
        _film(shown, past, picture),
        Plots(list(_people_against_smoke(shown, past))),
        grid(result_sheets.SPACES.columns, result_sheets.listed_spaces(shown)),
    ]
    return Section(Text("火災: ", "The fire in ") + shown.fire.name, blocks, starts_page=True)


def _risk_section(risk: Risk) -> Section:
    rooms = grid(risk_sheet.ROOMS.columns, risk_sheet.room_rows(risk))
    scenarios = grid(risk_sheet.SCENARIOS.columns, risk_sheet.scenario_rows(risk))
    return Section(labels.RISK_VERIFICATION, [rooms, scenarios], starts_page=True)


def _route_b_sections(route_b: RouteB) -> Iterator[Section]:
    checks = grid(route_b_sheets.CHECKS.columns, route_b_sheets.check_rows(route_b))
    working = grid(route_b_sheets.WORKING.columns, route_b_sheets.working_rows(route_b))
    caveat = Words([CAVEAT], "alert")
    title = Text("階避難安全検証法 (ルート B1)", "The statutory check, Route B1")
    yield Section(title, [caveat, checks], starts_page=True)
    yield Section(Text("階避難安全検証法 計算書", "Route B calculation sheet"), [caveat, working], starts_page=True)


def _sections(v: Values, run: FloorResult) -> Iterator[Section]:
    picture = picture_of(v, run.floor)
    verdicts = grid(result_sheets.VERDICTS.columns, result_sheets.verdict_rows(run))
    yield Section(Text("判定の一覧", "The verdicts"), [verdicts])
    yield Section(labels.WHAT_TO_CHANGE, [Words(fix_lines(run.floor, run.fixes, run.simulated))])
    fires = grid(result_sheets.FIRES.columns, result_sheets.listed_fires(run))
    yield Section(Text("すべての火災", "Every fire"), [fires, _margins(run, picture)])
    yield _fire_section(run.shown, picture)
    if run.risk:
        yield _risk_section(run.risk)
    if run.route_b:
        yield from _route_b_sections(run.route_b)
    tables = [table for table in FLOOR.tables if table.name != "drawing"]
    yield input_section(v, used_fields(v), tables, METHOD.automatic(v))
    yield Section(labels.ASSUMED_VALUES, [Words(result_sheets.assumed(v, run), "list")])
    yield record_section(working_rows(v, run))
    yield limits_section(book.LIMITS)


def report(v: Values, run: FloorResult) -> Document:
    title = Text("階の避難安全: 全室火災", "Evacuation of a floor: every fire")
    return Document(title=title, verdict=run.overall, lead=result_sheets.reasons(run), sections=list(_sections(v, run)))
