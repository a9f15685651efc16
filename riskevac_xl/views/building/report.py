"""The report of the kind `building`, whose sections the kind `risk` has too."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.egress.flow import Evacuation, Flows, Pace
from riskevac_xl.engines.egress.network import SAFE, Ways
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.building.inputs import SPACES
from riskevac_xl.methods.building.method import RESULTS, automatic_values, results_of
from riskevac_xl.methods.building.network import building_network
from riskevac_xl.methods.building.wording import reason
from riskevac_xl.methods.shared.picture import Link, diagram
from riskevac_xl.views.html.document import Document, Section, Words, grid, listed
from riskevac_xl.views.html.plots import Plots, curves_of, plot
from riskevac_xl.views.html.scene import FILM_CAPTION, Film, Scene, Shape
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.outputs import Column
from riskevac_xl.views.shared import smoke_views
from riskevac_xl.views.shared.input_section import input_section
from riskevac_xl.views.shared.sources import SOURCE

from . import models_panel, result_sheet
from .book import KIND, LIMITS

_NAMES = SPACES | {"other": Text("非火災室", "other rooms")}
_ILLUSTRATION = Text(
    "人の動きは図示のために計算したもので、判定は報告の式 A〜E によります。",
    " The movement of people is simulated for this picture only: the verdict comes from the report's times A to E.",
)


def _film(runs: BuildingRuns) -> Scene:
    run = runs.deciding
    found, (spaces, network) = run.judgement, building_network(run.building, run.routes)
    times = smoke_views.chart_times(run.smoke.t_end, [found.room.egress, found.floor_egress, found.corridor.limit])
    smoke = Simulator(run.plan, run.building.conditions.dt, model=run.model).series(run.smoke.t_end, times)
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
    film = Film(
        times, queues, run.plan.limit_height, min(found.corridor.limit, 0.9 * min(found.floor_egress, times[-1]))
    )
    return Scene(diagram(len(shapes), common, links), shapes, FILM_CAPTION + _ILLUSTRATION, film)


def fire_sections(runs: BuildingRuns, cells: Cells) -> Iterator[Section]:
    columns = (Column(Text("結果 (時間は s)", "Result; times in s")), Column(Text("値", "Value"), styles.TENTHS))
    results = grid(
        columns, ([RESULTS[name], "—" if value is None else value] for name, value in results_of(runs).items())
    )
    words = Words([cells[names.output(name)] for name in ("fire", "reason", "difference")])
    yield Section(Text("階避難", "Floor egress"), [words, listed(models_panel.MODEL_TABLE, cells), results])
    marks = (result_sheet.ROOM_EGRESS, result_sheet.FLOOR_EGRESS)
    plots = [
        plot(title, smoke_views.TIME_AXIS, axis, curves_of(lines, cells), is_small=n > 0)
        for n, (title, axis, lines) in enumerate(smoke_views.smoke_charts(len(SPACES), marks))
    ]
    yield Section(Text("煙と人の動き", "Smoke and people"), [_film(runs), Plots(plots)], True)


def closing_sections(form: Form, v: Values, cells: Cells) -> Iterator[Section]:
    automatic = automatic_values(v) | {
        name: cells[key] for name in form.by_name if (key := names.automatic(name)) in cells
    }
    yield input_section(v, form.fields, form.tables, automatic)
    yield Section(Text("使用している仮定値", "Assumed values in use"), [Words([cells[names.output("assumptions")]])])
    yield Section(Text("適用限界と出典", "Limits and source"), [Words([*LIMITS, SOURCE], "list")])


def report(v: Values, runs: BuildingRuns) -> Document:
    cells = KIND.cells(v, runs)
    sections = [*fire_sections(runs, cells), *closing_sections(BUILDING, v, cells)]
    return Document(
        title=Text("階避難の判定", "Floor egress"), verdict=runs.verdict, lead=[reason(runs)], sections=sections
    )
