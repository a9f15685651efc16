"""Rooms, openings and fans on one level, in which any room may burn. Free plans and ships share it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.smoke.cautions import SmokeCaution, q_max_cautions
from riskevac_xl.engines.smoke.fire import QMax, unsprinklered_q_max
from riskevac_xl.engines.smoke.model import OUTSIDE, Conditions, Fan, Fire, Opening, Plan, Room

Curve = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class CurveCutOff:
    """A typed Qmax is below the peak of the heat release curve."""

    q_max: float
    peak: float


@dataclass(frozen=True)
class NoFire:
    """Every point of the curve is 0."""


@dataclass(frozen=True)
class OutOfReach:
    """No opening leads from the fire room to these rooms."""

    rooms: tuple[str, ...]


LayoutCaution = CurveCutOff | NoFire | OutOfReach | SmokeCaution


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A plan whose fire is not yet placed. `burning` is always the number of the room that has it.

    The fire follows `curve` if there is one, or else α t². `q_max` is None unless it is typed.
    """

    rooms: tuple[Room, ...]
    openings: tuple[Opening, ...]
    fans: tuple[Fan, ...]
    conditions: Conditions
    alpha: float
    q_max: float | None
    curve: Curve = ()

    def q_max_by_openings(self, burning: int) -> QMax:
        in_its_walls = [each for each in self.openings if burning in (each.a, each.b)]
        windows = [(each.width, each.top - each.bottom) for each in in_its_walls if each.is_window]
        doors = [(each.width, each.top - each.bottom) for each in in_its_walls if not each.is_window]
        return unsprinklered_q_max(self.rooms[burning].height, windows, doors)

    def automatic_q_max(self, burning: int) -> float:
        return math.inf if self.curve else self.q_max_by_openings(burning).value

    def plan(self, burning: int) -> Plan:
        given = self.conditions
        q_max = typed_or(self.q_max, self.automatic_q_max(burning))
        fire = Fire(burning, self.alpha, q_max, self.curve, given.hrr_per_area)
        return Plan(self.rooms, self.openings, self.fans, fire, given.outside_temp, given.limit_height, given.leaky)

    def cautions(self, burning: int) -> Iterator[LayoutCaution]:
        peak = max((q for _, q in self.curve), default=None)
        if peak is None:
            yield from q_max_cautions(self.q_max_by_openings(burning), self.q_max)
        elif self.q_max is not None and peak > self.q_max:
            yield CurveCutOff(self.q_max, peak)
        elif not peak:
            yield NoFire()
        reached = Plan.joined_to(burning, (each for each in self.openings if each.b != OUTSIDE))
        if apart := tuple(room.name for number, room in enumerate(self.rooms) if number not in reached):
            yield OutOfReach(apart)
