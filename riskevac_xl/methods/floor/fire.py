"""One room of a floor on fire: its design fire, and each spread of its smoke that is calculated."""

import functools

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.smoke.fire import QMax, unsprinklered_q_max
from riskevac_xl.engines.smoke.model import Fire

from .model import Floor
from .reach import reaches
from .spread import Spread, Working
from .ways.routes import Routes


def installed(floor: Floor) -> Working:
    return Working(
        sprinkler=floor.sprinkler,
        smoke_control=any(fan.flow for fan in floor.fans) or any(map(floor.is_outer_vent, floor.openings)),
        door=any(o.type == "closing_door" or o.close_time is not None for o in floor.openings),
        alarm=floor.alarm_delay is not None,
    )


class RoomFire:
    """The fire in one `space`. `all_spreads` has every spread that any working systems give."""

    def __init__(self, routes: Routes, space: int) -> None:
        self.floor, self.space, self.escape = routes.floor, space, routes.escape(space)
        self._routes, self.name = routes, routes.floor.spaces[space].name
        by_doors = {works: reaches(routes, self.escape, space, works) for works in (True, False)}
        usual = by_doors[True][0]
        different = dict.fromkeys((*by_doors[True], *by_doors[False]))
        spreads = {reach: Spread(routes, self.escape, space, reach, usual) for reach in different}
        self._spreads = {works: [spreads[reach] for reach in found] for works, found in by_doors.items()}
        self.all_spreads = list(spreads.values())
        self._has_smoke_control = any(spread.has_smoke_control for spread in self.all_spreads)
        self._has_doors_that_shut = any(spread.has_doors_that_shut for spread in self.all_spreads)

    def spreads(self, working: Working) -> list[Spread]:
        """The worst of these decides."""
        return self._spreads[working.door]

    @functools.cached_property
    def q_max_rules(self) -> QMax:
        """From the openings round the spaces that share the fire room's layer."""
        parts = self._routes.joined.one_layer[self.space]
        own = [o for part in sorted(parts) for o in self._routes.openings_of[part] if o.other(part) not in parts]
        windows, doors = (
            [(o.open_width, o.top - o.bottom) for o in own if (o.type == "window") == is_window]
            for is_window in (True, False)
        )
        return unsprinklered_q_max(self.floor.spaces[self.space].height, windows, doors)

    def q_max(self, sprinkler: bool) -> float:
        rules = self.q_max_rules
        return typed_or(self.floor.q_max, rules.sprinklered if sprinkler else max(rules))

    def design_fire(self, alpha: float, sprinkler: bool) -> Fire:
        return Fire(0, alpha, self.q_max(sprinkler), hrr_per_area=self.floor.conditions.hrr_per_area)

    def that_matter(self, working: Working) -> Working:
        """A system that this fire has nothing of is counted as failed, so that equal runs are shared."""
        return working._replace(
            smoke_control=working.smoke_control and self._has_smoke_control,
            door=working.door and self._has_doors_that_shut,
        )
