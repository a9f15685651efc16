"""The reports of the building and risk workbooks."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..building.calculation import FloorRuns
from ..building.form import FLOOR
from ..building.inputs import SPACES
from ..building.network import floor_network
from ..building.report import RESULTS, automatic_values, results_of
from ..building.risk_form import RISK
from ..building.risk_report import VerifiedFloor
from ..building.wording import reason
from ..cells import names
from ..egress.flow import Evacuation, Flows, Pace
from ..egress.network import SAFE, Ways
from ..floor.picture import Link, diagram
from ..inputs.form import Form
from ..inputs.values import Values
from ..smoke.engine import Simulator
from ..text import Text
from ..verification import wording as verified
from ..workbooks.kind import Cells
from ..workbooks.kinds import building, floor_models, floor_result, smoke_views, verification_sheet, verified_floor
from ..workbooks.kinds.record import RECORD
from ..workbooks.kinds.verification_record import working_rows
from ..workbooks.layout import styles
from ..workbooks.layout.charts import Axis
from ..workbooks.layout.outputs import Column
from .document import Document, Section, Words, grid, listed
from .inputs import input_section
from .plots import Plots, curves_of, plot
from .scene import FILM_CAPTION, Film, Scene, Shape

_NAMES = SPACES | {"other": Text("非火災室", "other rooms")}
_ILLUSTRATION = Text(
    "人の動きは図示のために計算したもので、判定は報告の式 A〜E によります。",
    " The movement of people is simulated for this picture only: the verdict comes from the report's times A to E.",
)


def _film(runs: FloorRuns) -> Scene:
    run = runs.deciding
    found, (spaces, network) = run.judgement, floor_network(run.floor, run.routes)
    times = smoke_views.chart_times(run.smoke.t_end, [found.room.egress, found.floor_egress, found.floor.limit])
    smoke = Simulator(run.plan, run.floor.conditions.dt, model=run.model).series(run.smoke.t_end, times)
    starts = np.array([found.t1 if name == "fire_room" else found.t2 for name in spaces])
    people = Evacuation(Flows(Ways(network), Pace(run.routes.speed, run.routes.flow))).headcounts(starts, times)
    rooms: dict[str, dict[str, Any]] = {
        room.name: {"ceiling": room.height, "heights": smoke.rooms["z"][:, n]} for n, room in enumerate(run.plan.rooms)
    }
    shapes = [
        Shape(_NAMES[name], people=people.inside[:, n], burns=name == "fire_room")._replace(**rooms.get(name, {}))
        for n, name in enumerate(spaces)
    ]
    links = []
    for n, door in enumerate(network.doors):
        links.append(Link(str(n), door.a, len(shapes) if door.b == SAFE else door.b))
        shapes += [Shape(Text("階段", "stair"), "#EEF1F5")] * (door.b == SAFE)
    common = set(range(len(shapes))) - {n for n, name in enumerate(spaces) if name in ("fire_room", "other")}
    queues = {link.name: people.queues[:, n] for n, link in enumerate(links)}
    film = Film(times, queues, run.plan.limit_height, min(found.floor.limit, 0.9 * min(found.floor_egress, times[-1])))
    return Scene(diagram(len(shapes), common, links), shapes, FILM_CAPTION + _ILLUSTRATION, film)


def _fire_sections(runs: FloorRuns, cells: Cells) -> Iterator[Section]:
    columns = (Column(Text("結果 (時間は s)", "Result; times in s")), Column(Text("値", "Value"), styles.TENTHS))
    results = grid(
        columns, ([RESULTS[name], "—" if value is None else value] for name, value in results_of(runs).items())
    )
    words = Words([cells[names.output(name)] for name in ("fire", "reason", "difference")])
    yield Section(Text("階避難", "Floor egress"), [words, listed(floor_models.MODEL_TABLE, cells), results])
    marks = (floor_result.ROOM_EGRESS, floor_result.FLOOR_EGRESS)
    plots = [
        plot(title, smoke_views.TIME_AXIS, axis, curves_of(lines, cells), is_small=n > 0)
        for n, (title, axis, lines) in enumerate(smoke_views.smoke_charts(len(SPACES), marks))
    ]
    yield Section(Text("煙と人の動き", "Smoke and people"), [_film(runs), Plots(plots)], True)


def _closing_sections(form: Form, v: Values, cells: Cells) -> Iterator[Section]:
    automatic = automatic_values(v) | {
        name: cells[key] for name in form.by_name if (key := names.automatic(name)) in cells
    }
    yield input_section(v, form.fields, form.tables, automatic)
    yield Section(Text("使用している仮定値", "Assumed values in use"), [Words([cells[names.output("assumptions")]])])
    yield Section(Text("適用限界と出典", "Limits and source"), [Words([*building.LIMITS, building.SOURCE], "list")])


def building_report(v: Values, runs: FloorRuns) -> Document:
    cells = building.KIND.cells(v, runs)
    sections = [*_fire_sections(runs, cells), *_closing_sections(FLOOR, v, cells)]
    return Document(
        title=Text("階避難の判定", "Floor egress"), verdict=runs.verdict, lead=[reason(runs)], sections=sections
    )


def risk_report(v: Values, run: VerifiedFloor) -> Document:
    cells, sheet = verified_floor.KIND.cells(v, run), verification_sheet
    density, margin = Axis(Text("ln α の確率密度", "Density of ln α")), Axis(Text("余裕 (s)", "Margin (s)"), low=None)
    plots = [
        plot(
            Text("α の分布と設計火源", "α and the design fires"),
            sheet.ALPHA_AXIS,
            density,
            curves_of(sheet.FIRES, cells),
            is_small=True,
        ),
        plot(
            Text("α と余裕時間 (シナリオ別)", "Margin against α, by scenario"),
            sheet.ALPHA_AXIS,
            margin,
            curves_of(sheet.MARGINS, cells),
            is_small=True,
        ),
    ]
    *closing, limits = _closing_sections(RISK, v, cells)
    sections = [
        Section(
            Text("シナリオと設計火源", "Scenarios and design fires"), [listed(sheet.SCENARIOS, cells), Plots(plots)]
        ),
        Section(Text("合格させるには", "What to change"), [listed(sheet.REMEDIES, cells)]),
        *_fire_sections(run.shown, cells),
        *closing,
        Section(Text("計算書", "Calculation record"), [grid(RECORD.columns, working_rows(run))]),
        limits,
    ]
    title, found = Text("リスク基盤検証", "Risk-based verification"), run.verification
    return Document(title=title, verdict=found.verdict, lead=[verified.reason(found)], sections=sections)
