"""Deaths from our own smoke and egress models. The publication does not describe its simulators, so all is assumed."""

import functools
import heapq
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..errors import Notice, refuse
from ..inputs.common import LONGEST_RUN
from ..inputs.parse import name_key
from ..inputs.rules import is_among, row_numbers
from ..inputs.values import Values
from ..plan.geometry import build_plan, plan_warnings, room_numbers
from ..plan.tables import OPENINGS
from ..smoke.engine import Simulator
from ..smoke.fire import sprinkler_q_max
from ..smoke.model import Fire, Plan, When
from ..smoke.results import Smoke, hot_layer
from ..text import Text
from .inputs import GROUPS, ROUTES, STARTS
from .schedule import Case, Series


class Leg(NamedTuple):
    """Walk through a room, then queue for a door that passes one person in `headway` seconds."""

    room: int
    walk: float
    door: int
    headway: float


class Party(NamedTuple):
    people: int
    start: float
    legs: tuple[Leg, ...]


def leaving_times(parties: Sequence[Party]) -> list[dict[int, float]]:
    """For each person, when they last leave each room of their route. Doors serve first come, first served."""
    people = [party for party in parties for _ in range(party.people)]
    arrivals = [(party.start + party.legs[0].walk, person, 0) for person, party in enumerate(people)]
    heapq.heapify(arrivals)
    free: dict[int, float] = {}
    left: list[dict[int, float]] = [{} for _ in people]
    while arrivals:
        time, person, index = heapq.heappop(arrivals)
        legs = people[person].legs
        leg = legs[index]
        free[leg.door] = left[person][leg.room] = max(time, free.get(leg.door, 0.0)) + leg.headway
        if index + 1 < len(legs):
            heapq.heappush(arrivals, (free[leg.door] + legs[index + 1].walk, person, index + 1))
    return left


def groups_in(v: Values, case: Case) -> list[Values]:
    return [group for group in v.rows(GROUPS.name) if is_among(group["case"], [lv["name"] for lv in case.levels])]


def fire_room_in(v: Values, case: Case) -> str | None:
    named: list[str] = [level["fire_room"] for level in case.levels if level["fire_room"]]
    return named[0] if named else v["fire_room"]


class Deck:
    """A ship's rooms, openings and routes, ready to be simulated."""

    def __init__(self, v: Values) -> None:
        self._values = v
        self._doors = row_numbers(v.rows(OPENINGS.name))
        self._starts = {name_key(start["name"]): start["name"] for start in v.rows(STARTS.name)}
        self._routes: dict[str, tuple[Leg, ...]] = {}
        self._cautions: dict[Notice, None] = {}
        self._runs: list[Smoke] = []  # that with the highest fan pressure, and the hottest
        self._hot: dict[str, float] = {}
        # Sequences share their plans, and mostly their starts of evacuation.
        self._plan = functools.cache(self._checked_plan)
        self._leaving_times = functools.lru_cache(32)(leaving_times)
        rooms = room_numbers(v)
        for row in v.rows(ROUTES.name):
            door = self._doors[name_key(row["opening"])]
            headway = 1 / (v["flow_coefficient"] * v.rows(OPENINGS.name)[door]["width"])
            leg = Leg(rooms[name_key(row["room"])], row["walk"] / v["walking_speed"], door, headway)
            self._routes[name_key(row["route"])] = (*self._routes.get(name_key(row["route"]), ()), leg)

    def _checked_plan(self, fire_room: str) -> Plan:
        plan = build_plan(self._values, fire_room)
        self._cautions |= dict.fromkeys(plan_warnings(self._values, plan))
        return plan

    def _party(self, group: Values, series: Series, j: int) -> Party:
        start = series.times[self._starts[name_key(group["start"])]][j]
        return Party(int(group["people"]), start, self._routes[name_key(group["route"])])

    def _with_events(self, plan: Plan, series: Series, j: int) -> Plan:
        """An event without times acts from ignition."""
        fire, openings = plan.fire, list(plan.openings)
        for event in series.sequence.successes:
            time = series.times[event["name"]][j] if event["name"] in series.times else 0.0
            if event["effect"] == "puts_out":
                fire = replace(fire, out_time=min(fire.out_time, time))
            elif event["effect"] == "caps" and (time < fire.cap_time or fire.cap == plan.fire.cap):
                fire = replace(fire, cap=sprinkler_q_max(plan.rooms[fire.room].height), cap_time=time)
            elif event["effect"] == "shuts_door":
                door = self._doors[name_key(event["opening"])]
                openings[door] = replace(openings[door], shuts=When(min(time, openings[door].shuts.delay)))
        return replace(plan, fire=fire, openings=tuple(openings))

    def fires(self, series: Series) -> list[Fire]:
        """The fire of each simulation, as the sequence's events cap it or put it out."""
        plan = self._plan(fire_room_in(self._values, series.case) or "")
        return [self._with_events(plan, series, j).fire for j in range(len(series.keys))]

    def _note(self, plan: Plan, smoke: Smoke, left: list[dict[int, float]]) -> None:
        runs = [*self._runs, smoke]
        self._runs = [max(runs, key=lambda run: run.peak_dp), max(runs, key=lambda run: max(run.peak_temp))]
        for room, hot in enumerate(smoke.t_hot):
            if hot < math.inf and any(hot < person.get(room, 0) <= smoke.t_limit[room] for person in left):
                self._hot[plan.rooms[room].name] = min(hot, self._hot.get(plan.rooms[room].name, hot))

    @property
    def warnings(self) -> list[Notice]:
        """Of all the simulations so far, each with its worst figure."""
        worst = [replace(self._runs[0], peak_temp=self._runs[1].peak_temp)] if self._runs else []
        hot = (hot_layer(room, time) for room, time in self._hot.items())
        return [*self._cautions, *(warning for smoke in worst for warning in smoke.warnings()), *hot]

    def deaths(self, series: Series) -> list[float]:
        """Whoever has not left a room of their route when its layer reaches the limit height is lost."""
        v = self._values
        plan, groups = self._plan(fire_room_in(v, series.case) or ""), groups_in(v, series.case)
        found = []
        for j in range(len(series.keys)):
            left = self._leaving_times(tuple(self._party(group, series, j) for group in groups))
            last = max((time for person in left for time in person.values()), default=1.0)
            if last > LONGEST_RUN:
                needs, most = f"{last:,.0f} s", f"{LONGEST_RUN:,.0f} s"
                message = Text(
                    f"避難に {needs} かかります。計算できるのは {most} までです。",
                    f"egress takes {needs}; the limit is {most}.",
                )
                raise refuse(GROUPS.name, message)
            smoke = Simulator(self._with_events(plan, series, j), v["dt"]).run(last)
            self._note(plan, smoke, left)
            found.append(float(sum(any(time > smoke.t_limit[room] for room, time in p.items()) for p in left)))
        return found
