"""Changes to a believable floor: those that any engineer calls worse, and those that should change nothing.

Each edits a copy of the inputs in place. One that does not apply to a floor leaves it as it is.
"""

import copy
import math
import random
from typing import NamedTuple

from riskevac_xl.methods.floor.cautions.caution import Concern
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.method import run_floor
from tests.support.believable import believable_floor
from tests.support.floors import OUT, opening, room

WORSE, NEUTRAL = {}, {}


def worse(change):
    WORSE[change.__name__] = change
    return change


def neutral(change):
    NEUTRAL[change.__name__] = change
    return change


def changed(floor, change, seed):
    """None if the change does not apply."""
    edited = copy.deepcopy(floor)
    change(edited, random.Random(seed))
    return None if edited == floor else edited


def _rooms(floor):
    return [row for row in floor["rooms"] if row["name"][0] == "R"]


def _spaces(floor, use):
    return [row for row in floor["rooms"] if row["use"] == use]


def _openings(floor, name):
    return [row for row in floor["openings"] if name in (row["from"], row["to"])]


def _room_doors(floor, name=None):
    doors = (row for row in floor["openings"] if row["from"][0] == "R" and row["to"][0] == "C")
    return [row for row in doors if name in (None, row["from"])]


def _stair_doors(floor):
    return [row for row in floor["openings"] if row["to"][0] == "S"]


def _remove(floor, gone):
    floor["openings"] = [row for row in floor["openings"] if row["name"] not in gone]
    floor["walks"] = [row for row in floor["walks"] if row["from"] not in gone and row["to"] not in gone]


def _lower(floor, space, by):
    space["height"] = round(space["height"] - by, 3)
    for row in _openings(floor, space["name"]):
        if row["top"] > space["height"]:
            row["bottom"] = row.get("bottom") and row["bottom"] - (row["top"] - space["height"])
            row["top"] = space["height"]


@worse
def more_people(floor, rng):
    for row in rng.sample(_rooms(floor), 2):
        row["occupants"] *= 1.4


@worse
def another_room(floor, rng):
    like = rng.choice(_rooms(floor))
    floor["rooms"].append(like | {"name": "New"})
    floor["openings"] += [
        row | {"name": f"New {row['name']}", "from": "New"} for row in _room_doors(floor, like["name"])
    ]


@worse
def an_inner_room(floor, rng):
    outer = rng.choice(_rooms(floor))
    floor["rooms"].append(room("Inner", 20, outer["height"], occupants=4, walk=6))
    floor["openings"].append(opening("Inner", outer["name"]))


@worse
def a_connecting_door_with_no_closer(floor, rng):
    floor["openings"].append(opening("R0", "R1", name="Connecting") | {"is_exit": "no"})


@worse
def narrower_room_doors(floor, rng):
    for row in _room_doors(floor, rng.choice(_rooms(floor))["name"]):
        row["width"] *= 0.8


@worse
def narrower_stair_doors(floor, rng):
    for row in _stair_doors(floor):
        row["width"] *= 0.8


@worse
def narrower_stairs(floor, rng):
    for row in _spaces(floor, "stair"):
        row["width"], row["area"] = 0.7 * row["width"], 0.7 * row["area"]


@worse
def a_narrow_porch_at_each_stair(floor, rng):
    for stair in _spaces(floor, "stair"):
        floor["rooms"].append(room(porch := f"Porch {stair['name']}", 6, 2.6, "vestibule"))
        floor["openings"] += [opening(stair["name"], porch), opening(porch, OUT, 0.7)]


@worse
def narrower_corridors(floor, rng):
    for row in _spaces(floor, "corridor"):
        row["width"], row["area"] = 0.75 * row["width"], 0.75 * row["area"]
        for joint in _openings(floor, row["name"]):
            if joint["from"][0] == joint["to"][0]:
                joint["width"] = min(joint["width"], row["width"])


@worse
def one_stair_less(floor, rng):
    if len(_stair_doors(floor)) > 1:
        gone = rng.choice(["S0", "S1"])
        _remove(floor, [row["name"] for name in (gone, f"V{gone}") for row in _openings(floor, name)])
        floor["rooms"] = [row for row in floor["rooms"] if row["name"] not in (gone, f"V{gone}")]


@worse
def a_stair_door_that_is_no_exit(floor, rng):
    if len(_stair_doors(floor)) > 1:
        rng.choice(_stair_doors(floor))["is_exit"] = "no"


@worse
def one_room_door_less(floor, rng):
    _remove(floor, [row["name"] for row in _room_doors(floor) if row["name"].endswith("b")][:1])


@worse
def stair_doors_taken_away(floor, rng):
    heights = {row["name"]: row["height"] for row in floor["rooms"]}
    for row in _stair_doors(floor):
        row |= {"type": "open", "top": heights[row["from"]]}


@worse
def no_closers(floor, rng):
    for row in floor["openings"]:
        if row["type"] == "closing_door":
            row["type"] = "door"


@worse
def room_doors_taken_away(floor, rng):
    for row in _room_doors(floor, rng.choice(_rooms(floor))["name"]):
        row |= {"type": "open", "leaves": None}


@worse
def longer_walks(floor, rng):
    for row in _rooms(floor):
        row["walk"] *= 1.4
    for row in floor["walks"]:
        row["length"] *= 1.4


@worse
def slower_people(floor, rng):
    floor["walking_speed"] = 0.7


@worse
def lower_rooms(floor, rng):
    for row in _rooms(floor):
        _lower(floor, row, 0.2)


@worse
def lower_corridors(floor, rng):
    for row in _spaces(floor, "corridor"):
        _lower(floor, row, 0.2)


@worse
def no_sprinklers(floor, rng):
    floor["sprinkler"] = "no"


@worse
def no_alarm(floor, rng):
    floor["alarm_delay"] = None


@worse
def a_later_alarm(floor, rng):
    floor["alarm_delay"] = floor["alarm_delay"] and floor["alarm_delay"] + 45


@worse
def a_slower_response(floor, rng):
    floor["response_time"] = 150 if floor["use"] == "hotel" else 20


@worse
def sleepers(floor, rng):
    if floor["use"] != "hotel":
        rng.choice(_rooms(floor))["use"] = "bedroom"


@worse
def half_the_exhaust(floor, rng):
    for row in floor["fans"]:
        row["flow"] /= 2


@worse
def no_exhaust(floor, rng):
    floor["fans"] = []


@worse
def no_vents(floor, rng):
    _remove(floor, [row["name"] for row in floor["openings"] if row["type"] == "vent"])


@worse
def a_faster_fire(floor, rng):
    floor["alpha"] *= 2


@worse
def a_higher_limit(floor, rng):
    floor["limit_height"] = 2.0


@neutral
def a_room_cut_in_two(floor, rng):
    front = rng.choice(_rooms(floor))
    side, name = math.sqrt(front["area"]), front["name"]
    front |= {key: front[key] / 2 for key in ("area", "occupants", "walk")}
    floor["rooms"].append(front | {"name": "Far half"})
    for row in [row for row in _openings(floor, name) if row["to"] == OUT]:
        row["width"] /= 2
        floor["openings"].append(row | {"name": f"Far {row['name']}", "from": "Far half"})
    floor["openings"].append(opening("Far half", name, side, "open", front["height"]))


@neutral
def a_door_as_two_rows(floor, rng):
    for door in [row for row in _room_doors(floor) if row["leaves"] == 2][:1]:
        door |= {"width": door["width"] / 2, "leaves": 1}
        floor["openings"].append(door | {"name": "Other leaf"})
        own = [row for row in floor["walks"] if door["name"] in (row["from"], row["to"])]
        floor["walks"] += [{key: "Other leaf" if v == door["name"] else v for key, v in row.items()} for row in own]


@neutral
def doors_typed_the_other_way(floor, rng):
    for row in floor["openings"]:
        row["from"], row["to"] = row["to"], row["from"]


@neutral
def other_names_in_another_order(floor, rng):
    names = {row["name"] for table in ("rooms", "openings", "fans") for row in floor[table]}
    new = {name: f"{rng.random():.6f} {name}" for name in sorted(names)}
    for table in ("rooms", "openings", "walks", "fans"):
        floor[table] = [{key: new.get(value, value) for key, value in row.items()} for row in floor[table]]
        rng.shuffle(floor[table])


@neutral
def a_cupboard_that_cannot_burn(floor, rng):
    floor["rooms"].append(room("Cupboard", 4, 2.4, "inert_storage", can_burn="no"))
    floor["openings"].append(opening("Cupboard", "C0", 0.7))


@neutral
def a_longer_run(floor, rng):
    floor["t_max"] = 3600


# The warnings of the ways in which a worse design can really be the safer.
REAL_PHYSICS = {
    Concern.THIN_MARGIN,
    Concern.NEAR_LIMIT,
    Concern.NO_DOOR,
    Concern.OPEN_STAIR,
    Concern.WINDOW,
    Concern.CONNECTING_DOOR,
}


class Outcome(NamedTuple):
    """What one change did to one floor's verdict. `warned` has the warnings of real physics on the one that is OK."""

    seed: int
    change: str
    before: str
    after: str
    warned: frozenset[str]

    @property
    def is_a_flip(self):
        return self.before != self.after if self.change in NEUTRAL else self.before != "OK" == self.after


def _run(floor):
    return run_floor(FLOOR.check(floor), with_fixes=False)


def outcomes(seed, names):
    """Of each of these changes that applies to a believable floor. A worse one is tried only if the floor fails."""
    floor = believable_floor(seed)
    before = _run(floor)
    for name in names:
        edited = changed(floor, (WORSE | NEUTRAL)[name], seed)
        if edited is None or (name in WORSE and before.simulated == "OK"):
            continue
        after, kinds = _run(edited), set()
        if after.simulated != before.simulated:
            kinds = {caution.kind for caution in (after if after.simulated == "OK" else before).cautions}
        warned = frozenset(kind.name for kind in kinds & REAL_PHYSICS)
        yield Outcome(seed, name, before.simulated, after.simulated, warned)
