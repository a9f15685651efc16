"""The event tree of sprinklers, smoke control and the closing door, and each scenario's floor."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ..building.form import FLOOR
from ..building.inputs import EXHAUSTS, SUPPLIES
from ..building.routes import routes_of
from ..errors import Problem
from ..inputs.values import Values
from ..probability.event_tree import branches
from ..probability.lognormal import Lognormal
from ..text import Text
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


def installed(v: Values) -> dict[str, bool]:
    """What the input sheet says of each system."""
    fans = any(v[fan] for fan in EXHAUSTS + SUPPLIES)
    return {"sprinkler": v["sprinkler"], "smoke_control": fans, "door": v["room_door_closes"]}


def denied(v: Values) -> dict[str, str]:
    """The switches of the input sheet that say no to a system with a reliability, and that reliability's name."""
    switches = {"sprinkler": "p_sprinkler", "room_door_closes": "p_door"}
    return {switch: reliability for switch, reliability in switches.items() if v[reliability] and not v[switch]}


def system_cautions(v: Values) -> Iterator[Problem]:
    for switch, reliability in denied(v).items():
        message = Text(
            f"{switch} は「無し」ですが、作動確率があるため設置されているものとして判定しています。"
            f"設置しないなら作動確率を空欄に、設置するなら {switch} を「有り」にしてください。",
            f"{switch} is no, but this reliability makes the verdict count on that system as installed. "
            f"Clear the reliability if the floor has none, or set {switch} to yes.",
        )
        yield Problem(reliability, message, v[reliability])
    if v["p_smoke_control"] and not installed(v)["smoke_control"]:
        message = Text(
            "ファンがないため、この分岐は何も変えません。", "the floor has no fan, so this branch changes nothing."
        )
        yield Problem("p_smoke_control", message, v["p_smoke_control"])
    for system, is_installed in installed(v).items():
        if is_installed and v[f"p_{system}"] is None:
            message = Text(
                "作動確率が空欄のため、必ず作動するものとして判定しています。",
                "this reliability is blank, so the verdict takes it that the system never fails.",
            )
            yield Problem(f"p_{system}", message)


def scenarios_of(v: Values) -> list[Scenario]:
    fans, systems, settings = EXHAUSTS + SUPPLIES, branching(v), installed(v)
    floor = Values({name: v[name] for name in FLOOR.by_name})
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
