"""What is drawn of a floor and of the fire shown, on a sheet or in a report."""

import math
from typing import NamedTuple

import numpy as np

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.egress.flow import Headcounts
from riskevac_xl.engines.egress.records import Array
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.engines.smoke.results import Series
from riskevac_xl.methods.shared.picture import Link, Picture, diagram

from .drawn import drawn_picture, read_kept
from .model import Floor
from .reader import in_order
from .trial import FireRun, ModelRun


class History(NamedTuple):
    """`smoke` has a column for each of the spread's `layers`, and `people` for each space and passable opening."""

    smoke: Series
    people: Headcounts


def history(run: FireRun, of: ModelRun, times: Array) -> History:
    found, dt = of.judgement, run.fire.floor.conditions.dt
    simulator = Simulator(run.trials.plan(of.setting, run.alpha), dt, model=of.setting.model, strides=True)
    people = run.trials.evacuation.headcounts(found.starts, times, found.spread.avoided(found.smoke.t10))
    return History(simulator.series(found.smoke.t_end, times), people)


def events(of: ModelRun) -> list[float]:
    """The times that a chart should reach."""
    found = of.judgement
    last = float(found.cleared.spaces.max())
    limits = (check.limit for check in found.checks.values() if check.verdict != "OK" or check.limit < 2 * last)
    return [time for time in (last, found.smoke.t10[0], *limits) if time < math.inf]


def tightest(run: FireRun, of: ModelRun) -> list[int]:
    """The calculated spaces: the fire room, then the others by their margins."""
    checks = of.judgement.checks
    gaps = {space: (check.limit - min(check.egress, 1e9), -check.egress) for space, check in checks.items()}
    return sorted(of.judgement.spread.calculated, key=lambda s: (s != run.fire.space, gaps.get(s, (math.inf, 0))))


def layer_heights(run: FireRun, shown: History, space: int) -> Array:
    """In the run that decides."""
    places = run.deciding.judgement.spread.places
    if space in places:
        return np.asarray(shown.smoke.rooms["z"][:, places[space]])
    return np.full(len(shown.smoke.times), run.fire.floor.spaces[space].height)


def picture_of(v: Values, floor: Floor) -> Picture:
    """The real outlines, if at least half of the spaces have one."""
    drawn = drawn_picture(in_order(v, "rooms"), v.rows("openings"), read_kept(v.rows("drawing")))
    if drawn and 2 * len(drawn.outlines) >= len(floor.spaces):
        return drawn
    sides = ((o.name, max(o.a, o.b), min(o.a, o.b)) for o in floor.openings if o.is_passable)
    links = [Link(name, a, None if b == OUTSIDE else b) for name, a, b in sides]
    return diagram(len(floor.spaces), {n for n, space in enumerate(floor.spaces) if space.role != "room"}, links)
