"""The event tree of sprinklers, smoke control and the closing door, and each scenario's floor."""

import math
from dataclasses import dataclass

from ...inputs.values import Values
from ...risk.event_tree import branches
from ...risk.lognormal import Lognormal
from ...text import Text
from ..form import FLOOR
from ..inputs import EXHAUSTS, SUPPLIES
from ..routes import routes_of
from .acceptable import acceptable_risk

SYSTEMS = {
    "sprinkler": Text("スプリンクラー", "Sprinklers"),
    "smoke_control": Text("煙制御", "Smoke control"),
    "door": Text("扉の閉鎖", "Door closing"),
}
MOST_SCENARIOS = 2 ** len(SYSTEMS)


@dataclass(frozen=True)
class Scenario:
    """`works` has every system; one that is not a branch keeps the setting of the input sheet."""

    number: int
    works: dict[str, bool]
    probability: float
    floor: Values


def branching(v: Values) -> list[str]:
    return [system for system in SYSTEMS if v[f"p_{system}"] is not None]


def scenarios_of(v: Values) -> list[Scenario]:
    fans, systems = EXHAUSTS + SUPPLIES, branching(v)
    floor = Values({name: v[name] for name in FLOOR.by_name})
    settings = {
        "sprinkler": v["sprinkler"],
        "smoke_control": any(v[fan] for fan in fans),
        "door": v["room_door_closes"],
    }
    found = []
    for number, branch in enumerate(branches([v[f"p_{system}"] for system in systems]), 1):
        works = settings | dict(zip(systems, map(bool, branch.outcomes), strict=True))
        stopped = {} if works["smoke_control"] else dict.fromkeys(fans, 0.0)
        changed = floor.changed(sprinkler=works["sprinkler"], room_door_closes=works["door"], **stopped)
        found.append(Scenario(number, works, branch.probability, changed))
    return found


def distribution_of(v: Values) -> Lognormal:
    return Lognormal(v["mu_ln_alpha"], v["sigma_ln_alpha"])


def occupants_of(v: Values) -> float:
    """C0: everybody in the floor's rooms (read)."""
    routes = routes_of(v)
    return routes.fire_room.people + routes.other_people


def acceptable_probability(v: Values) -> float:
    """pa = Ra / C0; infinite on an empty floor."""
    people = occupants_of(v)
    return acceptable_risk(v["use"], v["total_room_area"], v["c0_h"]) / people if people else math.inf
