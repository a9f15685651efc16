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
from .model import Deck
from .schedule import EventSeries


def plans_of(deck: Deck, series: EventSeries) -> list[Plan]:
    """That of each simulation, as the sequence's events leave it. An event without times acts from ignition."""
    burning = deck.fire_room_in(series.case)
    assert burning is not None
    plan, found = deck.layout.plan(burning), []
    for j in range(len(series.simulations)):
        fire, openings = plan.fire, list(plan.openings)
        for event in series.sequence.successes:
            time = series.times[event.name][j] if event.name in series.times else 0.0
            if event.effect == "puts_out":
                fire = replace(fire, out_time=min(fire.out_time, time))
            elif event.effect == "caps" and (time < fire.cap_time or fire.cap == plan.fire.cap):
                fire = replace(fire, cap=sprinkler_q_max(plan.rooms[fire.room].height), cap_time=time)
            elif event.effect == "shuts_door" and (door := event.door) is not None:
                openings[door] = replace(openings[door], shuts=When(min(time, openings[door].shuts.delay)))
        found.append(replace(plan, fire=fire, openings=tuple(openings)))
    return found


def _too_long(time: float) -> Text:
    needs, most = f"{time:,.0f} s", f"{LONGEST_RUN:,.0f} s"
    return Text(
        f"避難に {needs} かかります。計算できるのは {most} までです。", f"egress takes {needs}; the limit is {most}."
    )


class DeckSimulator:
    """Gathers the cautions of all its simulations, each with its worst figure."""

    def __init__(self, deck: Deck) -> None:
        self._deck = deck
        self._fire_rooms: dict[int, None] = {}
        self._strongest: list[Smoke] = []  # the published run with the highest fan pressure
        self._hottest: list[Smoke] = []
        self._hot: dict[str, float] = {}
        self._leaving_times = functools.lru_cache(32)(leaving_times)  # sequences mostly share their starts

    def _note(self, plan: Plan, smoke: Smoke, left: list[dict[int, float]]) -> None:
        self._fire_rooms[plan.fire.room] = None
        self._hottest = [max([*self._hottest, smoke], key=lambda run: max(run.peak_temp))]
        for room, hot in enumerate(smoke.t_hot):
            if hot < math.inf and any(hot < person.get(room, 0) <= smoke.t_limit[room] for person in left):
                self._hot[plan.rooms[room].name] = min(hot, self._hot.get(plan.rooms[room].name, hot))

    @property
    def cautions(self) -> list[LayoutCaution]:
        of_layout = dict.fromkeys(each for room in self._fire_rooms for each in self._deck.layout.cautions(room))
        out_of_range = range_cautions(self._strongest[0], self._hottest)
        return [*of_layout, *out_of_range, *(HotLayer(*pair) for pair in self._hot.items())]

    def deaths(self, series: EventSeries) -> dict[SmokeModel, list[float]]:
        """Whoever has not left a room of their route when its layer reaches the limit height is lost."""
        groups, conditions = self._deck.groups_in(series.case), self._deck.layout.conditions
        found: dict[SmokeModel, list[float]] = {model: [] for model in BOTH}
        for j, plan in enumerate(plans_of(self._deck, series)):
            left = self._leaving_times(tuple(Party(g.people, series.times[g.start][j], g.legs) for g in groups))
            last = max((time for person in left for time in person.values()), default=1.0)
            if last > LONGEST_RUN:
                raise refuse(GROUPS.name, _too_long(last))
            for model, counts in found.items():
                smoke = Simulator(plan, conditions.dt, model=model).run(last)
                counts.append(float(sum(any(time > smoke.t_limit[room] for room, time in p.items()) for p in left)))
                if model == "published":
                    self._strongest = [max([*self._strongest, smoke], key=lambda run: run.peak_dp)]
                if model in conditions.models:
                    self._note(plan, smoke, left)
        return found
