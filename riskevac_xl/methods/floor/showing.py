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
from .model import Floor, FloorOpening
from .reader import in_order
from .starting import FIRE_ROOMS_LAYER
from .trial import FireRun, ModelRun

_NEVER_EMPTY = 1e9  # s; in the place of infinity, which cannot be subtracted from itself


class History(NamedTuple):
    """One run in time.

    `smoke` has a column for each of the spread's `layers`, and `people` for each space and passable opening.
    """

    smoke: Series
    people: Headcounts


def history(run: FireRun, of: ModelRun, times: Array) -> History:
    """Runs the fire again, to record it at these times."""
    found = of.judgement
    dt = run.fire.floor.conditions.dt
    simulator = Simulator(run.trials.plan(of.setting, run.alpha), dt, model=of.setting.model, strides=True)
    people = run.trials.evacuation.headcounts(found.starts, times, found.spread.avoided(found.smoke.t10))
    return History(simulator.series(found.smoke.t_end, times), people)


def events(of: ModelRun) -> list[float]:
    """The times that a chart should reach. A limit time long after everybody is out is not one, if its space passes."""
    found = of.judgement
    last_out = float(found.cleared.spaces.max())
    limits = (check.limit for check in found.checks.values() if check.verdict != "OK" or check.limit < 2 * last_out)
    return [time for time in (last_out, found.smoke.t10[FIRE_ROOMS_LAYER], *limits) if time < math.inf]


def tightest(run: FireRun, of: ModelRun) -> list[int]:
    """The calculated spaces: the fire room, then the others by their margins, and of equals the last to empty."""

    def order(space: int) -> tuple[bool, float, float]:
        is_another = space != run.fire.space
        check = of.judgement.checks.get(space)
        if check is None:
            return is_another, math.inf, 0
        return is_another, check.limit - min(check.egress, _NEVER_EMPTY), -check.egress

    return sorted(of.judgement.spread.calculated, key=order)


def layer_heights(run: FireRun, shown: History, space: int) -> Array:
    """The height of a space's layer at each time, in the run that decides. It is the ceiling's if no smoke comes."""
    places = run.deciding.judgement.spread.places
    if space in places:
        return np.asarray(shown.smoke.rooms["z"][:, places[space]])
    return np.full(len(shown.smoke.times), run.fire.floor.spaces[space].height)


def _link(opening: FloorOpening) -> Link:
    lower, higher = sorted((opening.a, opening.b))
    return Link(opening.name, higher, None if lower == OUTSIDE else lower)


def picture_of(v: Values, floor: Floor) -> Picture:
    """The real outlines, if at least half of the spaces have one; or else a diagram."""
    drawn = drawn_picture(in_order(v, "rooms"), v.rows("openings"), read_kept(v.rows("drawing")))
    if drawn and 2 * len(drawn.outlines) >= len(floor.spaces):
        return drawn
    links = [_link(opening) for opening in floor.openings if opening.is_passable]
    not_rooms = {number for number, space in enumerate(floor.spaces) if space.role != "room"}
    return diagram(len(floor.spaces), not_rooms, links)
