"""What a reader must know before relying on a floor's verdict. Each rule gives data, and `wording` says it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Literal

from riskevac_xl.core.inputs.fields import Standing
from riskevac_xl.core.results import Verdict
from riskevac_xl.engines.smoke.agreement import Disagreement, disagreements
from riskevac_xl.engines.smoke.cautions import HotLayer, SmokeCaution, q_max_cautions, range_cautions
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.methods.shared.assumptions import AssumedRule
from riskevac_xl.methods.shared.check import PUBLISHED_LIMIT
from riskevac_xl.methods.shared.people import WELL_SHORT
from riskevac_xl.methods.shared.sizes import Misfit

from .calculation import BuildingRun, BuildingRuns
from .fitting import misfits
from .model import CORRIDOR, FIRE_ROOM, Building
from .routes import LONGEST_CORRIDOR_WALK, LONGEST_ROOM_WALK, automatic_egress, corridor_walk, room_walk, routes_of
from .smoke_plan import q_max_by_openings


@dataclass(frozen=True)
class ShortCount:
    of: Literal["fire_room", "other", "listed"]
    counted: float
    expected: float


@dataclass(frozen=True)
class LowLimit:
    height: float


@dataclass(frozen=True)
class EarlyStart:
    """A typed start, before the layer of this room would start anybody."""

    room: int
    time: float


@dataclass(frozen=True)
class VestibuleFills:
    room: str
    time: float


class Plain(Enum):
    NO_OPEN_LEAF = auto()
    OTHERS_NEVER_START = auto()
    RELIES_ON_THE_WINDOW = auto()


BuildingCaution = ShortCount | LowLimit | EarlyStart | VestibuleFills | Plain | SmokeCaution | Disagreement | Misfit


def _short_count(
    of: Literal["fire_room", "other", "listed"], counted: float | None, expected: float | None
) -> list[ShortCount]:
    return (
        [ShortCount(of, counted, expected)]
        if counted is not None and expected and counted < WELL_SHORT * expected
        else []
    )


def input_cautions(building: Building) -> Iterator[BuildingCaution]:
    """Inputs that flatter the floor, whatever the fire."""
    yield from misfits(building)
    expected = automatic_egress(building)
    yield from _short_count("fire_room", building.typed.occupants_fire_room, expected.occupants_fire_room)
    yield from _short_count("other", building.typed.occupants_other, expected.occupants_other)
    if building.other_rooms:
        yield from _short_count("listed", sum(room.people for room in building.other_rooms), expected.occupants_other)
    if not building.room_door.open_leaves:
        yield Plain.NO_OPEN_LEAF
    if building.conditions.limit_height < PUBLISHED_LIMIT:
        yield LowLimit(building.conditions.limit_height)


def _early_starts(building: Building, smoke: Smoke) -> Iterator[EarlyStart]:
    for room, start in ((FIRE_ROOM, building.t1), (CORRIDOR, building.t2)):
        # A start rounded from the automatic one is no earlier than it.
        if start is not None and (start == 0 or start < min(smoke.t10[room], smoke.t_end) - 1):
            yield EarlyStart(room, start)


def _smoke_over_people(run: BuildingRun) -> Iterator[HotLayer | VestibuleFills]:
    smoke, judgement, rooms = run.smoke, run.judgement, run.plan.rooms
    for room, check in ((FIRE_ROOM, judgement.room), (CORRIDOR, judgement.corridor)):
        if smoke.t_hot[room] < check.egress:
            yield HotLayer(rooms[room].name, smoke.t_hot[room])
    empty = run.routes.vestibules_empty(judgement.t1, judgement.t2)
    for room in range(CORRIDOR + 1, len(rooms)):
        if smoke.t_hot[room] < empty:
            yield HotLayer(rooms[room].name, smoke.t_hot[room])
        if smoke.t_limit[room] < empty:
            yield VestibuleFills(rooms[room].name, smoke.t_limit[room])


def fire_cautions(runs: BuildingRuns) -> Iterator[BuildingCaution]:
    """Those of one fire, under any chosen model. One that both models give has the earlier time."""
    building, chosen = runs.building, runs.chosen
    yield from range_cautions(runs.of("published").smoke, (run.smoke for run in chosen))
    yield from dict.fromkeys(start for run in chosen for start in _early_starts(building, run.smoke))
    if not building.sprinkler or building.q_max:
        yield from q_max_cautions(q_max_by_openings(building), building.q_max)
    if any(run.judgement.corridor_clear for run in chosen):
        yield Plain.OTHERS_NEVER_START
    earliest: dict[tuple[type, str], HotLayer | VestibuleFills] = {}
    for found in (found for run in chosen for found in _smoke_over_people(run)):
        key = type(found), found.room
        earliest[key] = min(earliest.get(key, found), found, key=lambda caution: caution.time)
    yield from earliest.values()


def relies_on_the_window(building: Building, verdict: Verdict, of: Callable[[Building], Verdict]) -> bool:
    """A broken window vents smoke, and our layer, being on the hot side, breaks it early (docs/validation.md)."""
    if verdict != "OK" or not building.window or building.window.break_time is not None:
        return False
    return of(replace(building, window=replace(building.window, break_time=math.inf))) == "NG"


def model_cautions(runs: BuildingRuns) -> Iterator[Disagreement | Plain]:
    """What the verdict owes to the model."""
    yield from disagreements(runs.building.conditions, runs.verdict, lambda model: runs.of(model).verdict)
    if relies_on_the_window(runs.building, runs.verdict, lambda building: BuildingRuns(building).verdict):
        yield Plain.RELIES_ON_THE_WINDOW


@dataclass(frozen=True)
class CappedWalk:
    """The published caps take it that no real walk is longer."""

    symbol: str
    estimate: float
    cap: float


def assumptions(building: Building, door_may_close: bool = False) -> Iterator[AssumedRule | CappedWalk]:
    """The assumed rules that this floor uses. Assumed inputs are listed by their form."""
    routes, typed = routes_of(building), building.typed
    if building.room_door.closes or door_may_close:
        yield AssumedRule.DOOR_GAP
    if building.use.speed_standing is Standing.ASSUMED and typed.walking_speed is None:
        yield AssumedRule.WALKING_SPEED
    if routes.direct_door and routes.vestibule_door:
        yield AssumedRule.MIXED_STAIRS
    if "expansion" in building.conditions.models and not building.conditions.leaky:
        yield AssumedRule.NO_LEAKAGE
    if typed.walk_fire_room is None and room_walk(building) > LONGEST_ROOM_WALK:
        yield CappedWalk("L1", room_walk(building), LONGEST_ROOM_WALK)
    if typed.walk_corridor is None and corridor_walk(building) > LONGEST_CORRIDOR_WALK:
        yield CappedWalk("LC", corridor_walk(building), LONGEST_CORRIDOR_WALK)
