"""One room of a floor on fire: its design fire, and each spread of its smoke that is calculated."""

import functools

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.smoke.fire import QMax, unsprinklered_q_max
from riskevac_xl.engines.smoke.model import Fire

from .model import Floor
from .reach import reaches
from .spread import Spread, Working
from .starting import FIRE_ROOMS_LAYER
from .ways.routes import Routes


def installed(floor: Floor) -> Working:
    """The systems that the floor has."""
    has_fans = any(fan.flow for fan in floor.fans)
    has_outer_vents = any(map(floor.is_outer_vent, floor.openings))
    has_closers = any(opening.type == "closing_door" for opening in floor.openings)
    has_closing_times = any(opening.close_time is not None for opening in floor.openings)
    return Working(
        sprinkler=floor.sprinkler,
        smoke_control=has_fans or has_outer_vents,
        door=has_closers or has_closing_times,
        alarm=floor.alarm_delay is not None,
    )


class RoomFire:
    """The fire in one `space`. `all_spreads` has every spread that any working systems give, the usual one first."""

    def __init__(self, routes: Routes, space: int) -> None:
        self._routes = routes
        self.floor = routes.floor
        self.space = space
        self.name = routes.floor.spaces[space].name
        self.escape = routes.escape(space)

        if_doors_work = reaches(routes, self.escape, space, doors_work=True)
        if_doors_fail = reaches(routes, self.escape, space, doors_work=False)
        usual = if_doors_work[0]
        different = dict.fromkeys(if_doors_work + if_doors_fail)
        spread_of = {reach: Spread(routes, self.escape, space, reach, usual) for reach in different}
        self._if_doors_work = [spread_of[reach] for reach in if_doors_work]
        self._if_doors_fail = [spread_of[reach] for reach in if_doors_fail]
        self.all_spreads = list(spread_of.values())

        self._has_smoke_control = any(spread.has_smoke_control for spread in self.all_spreads)
        self._has_doors_that_shut = any(spread.has_doors_that_shut for spread in self.all_spreads)

    def spreads(self, working: Working) -> list[Spread]:
        """The ways in which the fire is run with these systems. The worst of them decides."""
        return self._if_doors_work if working.door else self._if_doors_fail

    @functools.cached_property
    def q_max_rules(self) -> QMax:
        """Qmax by the fire room's own ceiling, windows and doors. Any opening but a window counts as a door.

        The spaces that share its layer are one room, so an opening between them feeds no fire.
        """
        parts = self._routes.joined.one_layer[self.space]
        windows: list[tuple[float, float]] = []
        doors: list[tuple[float, float]] = []
        for part in sorted(parts):
            for opening in self._routes.openings_of[part]:
                if opening.other(part) not in parts:
                    sizes = windows if opening.type == "window" else doors
                    sizes.append((opening.open_width, opening.top - opening.bottom))
        return unsprinklered_q_max(self.floor.spaces[self.space].height, windows, doors)

    def q_max(self, sprinkler: bool) -> float:
        """Qmax in kW: the ceiling's if sprinklers work, and else the largest that any rule gives. A typed one wins."""
        rules = self.q_max_rules
        return typed_or(self.floor.q_max, rules.sprinklered if sprinkler else max(rules))

    def design_fire(self, alpha: float, sprinkler: bool) -> Fire:
        return Fire(FIRE_ROOMS_LAYER, alpha, self.q_max(sprinkler), hrr_per_area=self.floor.conditions.hrr_per_area)

    def that_matter(self, working: Working) -> Working:
        """These systems, less any that this fire has nothing of. Those count as failed, so equal runs are shared."""
        return working._replace(
            smoke_control=working.smoke_control and self._has_smoke_control,
            door=working.door and self._has_doors_that_shut,
        )
