"""Deaths from our own smoke and egress models. The publication does not describe its simulators, so all is assumed."""

import functools
import math
from dataclasses import replace

from riskevac_xl.core.errors import refuse
from riskevac_xl.core.inputs.common import LONGEST_RUN
from riskevac_xl.core.text import Text
from riskevac_xl.engines.egress.queues import Party, leaving_times
from riskevac_xl.engines.smoke.cautions import HotLayer, range_cautions
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.fire import sprinkler_q_max
from riskevac_xl.engines.smoke.model import BOTH, Plan, SmokeModel, When
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.methods.shared.rooms.layout import LayoutCaution

from .inputs import GROUPS
from .model import Deck, Event
from .schedule import EventSeries

LeavingTimes = dict[int, float]  # when one person leaves each room of their route


def _after(event: Event, time: float, plan: Plan, untouched: Plan) -> Plan:
    """The plan once an event has put the fire out, capped it or shut a door. Of two alike, the earlier holds."""
    fire = plan.fire
    if event.effect == "puts_out":
        return replace(plan, fire=replace(fire, out_time=min(fire.out_time, time)))
    if event.effect == "caps":
        is_first_cap = fire.cap == untouched.fire.cap
        if is_first_cap or time < fire.cap_time:
            cap = sprinkler_q_max(plan.rooms[fire.room].height)
            return replace(plan, fire=replace(fire, cap=cap, cap_time=time))
    if event.effect == "shuts_door" and event.door is not None:
        openings = list(plan.openings)
        door = openings[event.door]
        openings[event.door] = replace(door, shuts=When(min(time, door.shuts.delay)))
        return replace(plan, openings=tuple(openings))
    return plan


def plans_of(deck: Deck, series: EventSeries) -> list[Plan]:
    """The plan of each simulation, as the sequence's events leave it. An event without times acts from ignition."""
    burning = deck.fire_room_in(series.case)
    assert burning is not None
    untouched = deck.layout.plan(burning)
    found = []
    for j in range(len(series.simulations)):
        plan = untouched
        for event in series.sequence.successes:
            time = series.times[event.name][j] if event.name in series.times else 0.0
            plan = _after(event, time, plan, untouched)
        found.append(plan)
    return found


def _is_lost(person: LeavingTimes, smoke: Smoke) -> bool:
    """Whoever has not left a room of their route when its layer reaches the limit height is lost."""
    return any(time > smoke.t_limit[room] for room, time in person.items())


def _escapes_under_a_hot_layer(person: LeavingTimes, room: int, smoke: Smoke) -> bool:
    """Whether somebody leaves a room after its layer is hot, and yet before it reaches the limit height."""
    return room in person and smoke.t_hot[room] < person[room] <= smoke.t_limit[room]


def _too_long(time: float) -> Text:
    needs = f"{time:,.0f} s"
    most = f"{LONGEST_RUN:,.0f} s"
    return Text(
        f"避難に {needs} かかります。計算できるのは {most} までです。", f"egress takes {needs}; the limit is {most}."
    )


class DeckSimulator:
    """Counts the deaths of a deck's simulations, and gathers their cautions, each with its worst figure."""

    def __init__(self, deck: Deck) -> None:
        self._deck = deck
        self._fire_rooms: dict[int, None] = {}
        self._strongest: list[Smoke] = []  # the published run with the highest fan pressure
        self._hottest: list[Smoke] = []  # the deciding run with the highest temperature
        self._hot: dict[str, float] = {}  # by room: how soon a layer is hot over people who count as safe
        self._leaving_times = functools.lru_cache(32)(leaving_times)  # sequences mostly share their starts

    def _note(self, plan: Plan, smoke: Smoke, people: list[LeavingTimes]) -> None:
        """Keeps what the cautions need of a run that decides."""
        self._fire_rooms[plan.fire.room] = None
        self._hottest = [max([*self._hottest, smoke], key=lambda run: max(run.peak_temp))]
        for room, hot in enumerate(smoke.t_hot):
            if hot < math.inf and any(_escapes_under_a_hot_layer(person, room, smoke) for person in people):
                name = plan.rooms[room].name
                self._hot[name] = min(hot, self._hot.get(name, hot))

    @property
    def cautions(self) -> list[LayoutCaution]:
        of_layout = dict.fromkeys(each for room in self._fire_rooms for each in self._deck.layout.cautions(room))
        out_of_range = range_cautions(self._strongest[0], self._hottest)
        return [*of_layout, *out_of_range, *(HotLayer(*pair) for pair in self._hot.items())]

    def deaths(self, series: EventSeries) -> dict[SmokeModel, list[float]]:
        """N(j) of a series, by each smoke model."""
        groups = self._deck.groups_in(series.case)
        conditions = self._deck.layout.conditions
        found: dict[SmokeModel, list[float]] = {model: [] for model in BOTH}
        for j, plan in enumerate(plans_of(self._deck, series)):
            parties = tuple(Party(group.people, series.times[group.start][j], group.legs) for group in groups)
            people = self._leaving_times(parties)
            last = max((time for person in people for time in person.values()), default=1.0)
            if last > LONGEST_RUN:
                raise refuse(GROUPS.name, _too_long(last))
            for model in BOTH:
                smoke = Simulator(plan, conditions.dt, model=model).run(last)
                lost = sum(_is_lost(person, smoke) for person in people)
                found[model].append(float(lost))
                if model == "published":
                    self._strongest = [max([*self._strongest, smoke], key=lambda run: run.peak_dp)]
                if model in conditions.models:
                    self._note(plan, smoke, people)
        return found
