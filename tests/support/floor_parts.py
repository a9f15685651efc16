"""A floor's own objects, for tests of one rule at a time. Spaces and openings are numbered in the order of names."""

import math
from typing import NamedTuple

from riskevac_xl.engines.smoke.model import Deadline, Plan
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.methods.floor import trial
from riskevac_xl.methods.floor.fire import RoomFire
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.reader import read_floor
from riskevac_xl.methods.floor.spread import Working
from riskevac_xl.methods.floor.ways.routes import Routes
from tests.support.floors import inputs, room

ALL_WORK, NONE_WORKS = Working(True, True, True, True), Working(False, False, False, False)


def corridor(name="C", area=60, **more):
    return room(name, area, 2.6, "corridor", **more)


def stair(name="S", area=20, **more):
    return room(name, area, 3, "stair", **more)


def values_of(rooms, openings, **more):
    return FLOOR.check(FLOOR.merged({}, inputs(rooms, openings, **more)))


def floor_of(rooms, openings, **more):
    return read_floor(values_of(rooms, openings, **more))


def routes_of(rooms, openings, **more):
    return Routes(floor_of(rooms, openings, **more))


def number(floor, name):
    return [space.name for space in floor.spaces].index(name)


def named(floor, numbers):
    return {floor.spaces[each].name for each in numbers}


def fire_of(rooms, openings, burning="F", **more):
    routes = routes_of(rooms, openings, **more)
    return RoomFire(routes, number(routes.floor, burning))


def _smoke(layers, t_end, peak_dp=0.0, break_times=(), **times):
    def by_layer(key):
        found = (float(times.get(key, {}).get(name, math.inf)) for name in layers)
        return tuple(time if time <= t_end else math.inf for time in found)

    reached = {key: by_layer(key) for key in ("t10", "t_limit", "t_hot", "t_near")}
    return Smoke(t_end=t_end, lowest=(), peak_temp=(), break_times=break_times, peak_dp=peak_dp, steps=0, **reached)


def smoke_of(spread, t_end, **times):
    """A smoke run that is made up. Each of `times` is by the name of a space, and is never reached in the others."""
    return _smoke([spread.floor.spaces[layer[0]].name for layer in spread.layers], t_end, **times)


class Tried(NamedTuple):
    """One run that is asked of the smoke model."""

    plan: Plan
    model: str
    alpha: float
    length: float
    slack: float | None
    deadlines: list[Deadline]
    accuracy: tuple[float, bool]

    def has(self, room):
        return any(each.name == room for each in self.plan.rooms)

    def opening(self, name):
        return next(each for each in self.plan.openings if each.name == name)


def script_smoke(monkeypatch, script):
    """Puts `script` in the place of the smoke model, and returns the list to which each run is added.

    From a `Tried` it makes the times of `smoke_of`, and perhaps `stops`: when a run that may stop early does so.
    """
    runs = []

    class Scripted:
        def __init__(self, plan, dt, deadlines, model, *, strides):
            self.plan, self._model, self._settings = plan, model, (deadlines, (dt, strides))

        def run(self, length, *, alpha, slack):
            runs.append(tried := Tried(self.plan, self._model, alpha, length, slack, *self._settings))
            given = dict(script(tried))
            stops = given.pop("stops", length)
            return _smoke([each.name for each in self.plan.rooms], length if slack is None else stops, **given)

    monkeypatch.setattr(trial, "Simulator", Scripted)
    return runs
