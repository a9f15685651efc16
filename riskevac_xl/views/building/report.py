"""The report of the kind `building`, whose sections the kind `risk` has too."""

from collections.abc import Iterator, Sequence

import numpy as np

from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.egress.flow import Evacuation, Flows, Pace
from riskevac_xl.engines.egress.network import SAFE, Ways
from riskevac_xl.engines.egress.records import Array
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.building.calculation import BuildingRun, BuildingRuns
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.building.inputs import SPACES
from riskevac_xl.methods.building.method import RESULTS, automatic_values, results_of
from riskevac_xl.methods.building.network import building_network
from riskevac_xl.methods.building.wording import reason
from riskevac_xl.methods.shared.picture import Link, diagram
from riskevac_xl.views.html.document import Document, Section, Words, grid, listed
from riskevac_xl.views.html.plots import Plots, plot_of
from riskevac_xl.views.html.scene import COMMON_COLOUR, FILM_CAPTION, FIRST_FRAME, Film, Scene, Shape
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.outputs import Column, or_never
from riskevac_xl.views.shared import labels, smoke_views
from riskevac_xl.views.shared.report_sections import input_section, limits_section

from . import models_panel, result_sheet
from .book import KIND, LIMITS

_NAMES = SPACES | {"other": Text("非火災室", "other rooms")}
_STAIR = Shape(Text("階段", "stair"), COMMON_COLOUR)
_ILLUSTRATION = Text(
    "人の動きは図示のために計算したもので、判定は報告の式 A〜E によります。",
    " The movement of people is simulated for this picture only: the verdict comes from the report's times A to E.",
)


def _shapes(run: BuildingRun, spaces: Sequence[str], times: Array, inside: Array) -> list[Shape]:
    """Each space with the people `inside` it, and with its layer if its smoke is calculated."""
    simulator = Simulator(run.plan, run.building.conditions.dt, model=run.model)
    heights = simulator.series(run.smoke.t_end, times).rooms["z"]
    smoke_rooms = {room.name: number for number, room in enumerate(run.plan.rooms)}
    shapes = []
    for number, name in enumerate(spaces):
        shape = Shape(_NAMES[name], people=inside[:, number], burns=name == "fire_room")
        if name in smoke_rooms:
            room = smoke_rooms[name]
            shape = shape._replace(ceiling=run.plan.rooms[room].height, heights=heights[:, room])
        shapes.append(shape)
    return shapes


def _film(runs: BuildingRuns) -> Scene:
    """The deciding run as a diagram through time. Each door to safety leads to a stair of its own."""
    run = runs.deciding
    found = run.judgement
    spaces, network = building_network(run.building, run.routes)
    times = smoke_views.chart_times(run.smoke.t_end, [found.room.egress, found.floor_egress, found.corridor.limit])
    starts = np.array([found.t1 if name == "fire_room" else found.t2 for name in spaces])
    flows = Flows(Ways(network), Pace(run.routes.speed, run.routes.flow))
    people = Evacuation(flows).headcounts(starts, times)

    shapes = _shapes(run, spaces, times, people.inside)
    links = []
    for number, door in enumerate(network.doors):
        if door.b == SAFE:
            links.append(Link(str(number), door.a, len(shapes)))
            shapes.append(_STAIR)
        else:
            links.append(Link(str(number), door.a, door.b))
    rooms = {number for number, name in enumerate(spaces) if name in ("fire_room", "other")}
    picture = diagram(len(shapes), set(range(len(shapes))) - rooms, links)

    queues = {link.name: people.queues[:, number] for number, link in enumerate(links)}
    first = min(found.corridor.limit, FIRST_FRAME * min(found.floor_egress, times[-1]))
    return Scene(picture, shapes, FILM_CAPTION + _ILLUSTRATION, Film(times, queues, run.plan.limit_height, first))


def fire_sections(runs: BuildingRuns, cells: Cells) -> Iterator[Section]:
    """The results of one fire, and its film and charts."""
    columns = (Column(Text("結果 (時間は s)", "Result; times in s")), Column(Text("値", "Value"), styles.TENTHS))
    results = grid(columns, ([RESULTS[name], or_never(value)] for name, value in results_of(runs).items()))
    words = Words([cells[names.output(name)] for name in ("fire", "reason", "difference")])
    yield Section(Text("階避難", "Floor egress"), [words, listed(models_panel.MODEL_TABLE, cells), results])
    height, *others = smoke_views.smoke_charts(len(SPACES), result_sheet.EGRESS_MARKS)
    plots = [plot_of(height, cells), *(plot_of(chart, cells, is_small=True) for chart in others)]
    yield Section(Text("煙と人の動き", "Smoke and people"), [_film(runs), Plots(plots)], starts_page=True)


def input_sections(form: Form, v: Values, cells: Cells) -> Iterator[Section]:
    """Every input, and then those that are assumed."""
    from_the_run = {name: cells[names.automatic(name)] for name in form.by_name if names.automatic(name) in cells}
    yield input_section(v, form.fields, form.tables, automatic_values(v) | from_the_run)
    yield Section(labels.ASSUMED_VALUES, [Words([cells[names.output("assumptions")]])])


def report(v: Values, runs: BuildingRuns) -> Document:
    cells = KIND.cells(v, runs)
    sections = [*fire_sections(runs, cells), *input_sections(BUILDING, v, cells), limits_section(LIMITS)]
    title = Text("階避難の判定", "Floor egress")
    return Document(title=title, verdict=runs.verdict, lead=[reason(runs)], sections=sections)
