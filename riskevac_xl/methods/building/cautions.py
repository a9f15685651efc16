"""What a reader must know before relying on a building's verdict. Each rule gives data, and `wording` says it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Literal

from riskevac_xl.core.inputs.fields import Standing
from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.engines.smoke.agreement import Disagreement, disagreements
from riskevac_xl.engines.smoke.cautions import HotLayer, SmokeCaution, q_max_cautions, range_cautions
from riskevac_xl.engines.smoke.model import Models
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

_ROUNDED_START = 1  # s; a start that was rounded from the automatic one is no earlier than it

Counted = Literal["fire_room", "other", "listed"]


@dataclass(frozen=True)
class ShortCount:
    """A typed count of people, or the table of other rooms, is well short of density × area."""

    of: Counted
    counted: float
    expected: float


@dataclass(frozen=True)
class LowLimit:
    """The limit height is under the published one."""

    height: float


@dataclass(frozen=True)
class EarlyStart:
    """A typed start, before the layer of this room would start anybody."""

    room: int
    time: float


@dataclass(frozen=True)
class VestibuleFills:
    """A vestibule's layer reaches the limit height while people wait in it."""

    room: str
    time: float


class Plain(Enum):
    """The cautions that have no figures."""

    NO_OPEN_LEAF = auto()
    OTHERS_NEVER_START = auto()
    RELIES_ON_THE_WINDOW = auto()


BuildingCaution = ShortCount | LowLimit | EarlyStart | VestibuleFills | Plain | SmokeCaution | Disagreement | Misfit


def _short_count(of: Counted, counted: float | None, expected: float | None) -> Iterator[ShortCount]:
    if counted is not None and expected and counted < WELL_SHORT * expected:
        yield ShortCount(of, counted, expected)


def input_cautions(building: Building) -> Iterator[BuildingCaution]:
    """Inputs that flatter the building, whatever the fire."""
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
    """A typed start that is 0, or earlier than the smoke would start people."""
    for room, start in ((FIRE_ROOM, building.t1), (CORRIDOR, building.t2)):
        if start is None:
            continue
        by_smoke = min(smoke.t10[room], smoke.t_end)
        if start == 0 or start < by_smoke - _ROUNDED_START:
            yield EarlyStart(room, start)


def _smoke_over_people(run: BuildingRun) -> Iterator[HotLayer | VestibuleFills]:
    """A layer that passes 200 °C while people are under it, and a vestibule that fills while people wait in it."""
    smoke, judgement, rooms = run.smoke, run.judgement, run.plan.rooms
    for room, check in ((FIRE_ROOM, judgement.room), (CORRIDOR, judgement.corridor)):
        if smoke.t_hot[room] < check.egress:
            yield HotLayer(rooms[room].name, smoke.t_hot[room])
    empty = run.routes.vestibules_empty(judgement.t1, judgement.t2)
    for vestibule in range(CORRIDOR + 1, len(rooms)):
        if smoke.t_hot[vestibule] < empty:
            yield HotLayer(rooms[vestibule].name, smoke.t_hot[vestibule])
        if smoke.t_limit[vestibule] < empty:
            yield VestibuleFills(rooms[vestibule].name, smoke.t_limit[vestibule])


def _earliest_smoke_over_people(runs: list[BuildingRun]) -> list[HotLayer | VestibuleFills]:
    """Each such caution once, at the earliest time that any of the runs gives it."""
    earliest: dict[tuple[type, str], HotLayer | VestibuleFills] = {}
    for run in runs:
        for caution in _smoke_over_people(run):
            key = type(caution), caution.room
            if key not in earliest or caution.time < earliest[key].time:
                earliest[key] = caution
    return list(earliest.values())


def fire_cautions(runs: BuildingRuns) -> Iterator[BuildingCaution]:
    """The cautions of one fire, under any chosen model. One that both models give is given once."""
    building, chosen = runs.building, runs.chosen
    yield from range_cautions(runs.of("published").smoke, (run.smoke for run in chosen))
    yield from dict.fromkeys(start for run in chosen for start in _early_starts(building, run.smoke))
    sprinklers_set_q_max = building.sprinkler and not building.q_max
    if not sprinklers_set_q_max:
        yield from q_max_cautions(q_max_by_openings(building), building.q_max)
    if any(run.judgement.corridor_clear for run in chosen):
        yield Plain.OTHERS_NEVER_START
    yield from _earliest_smoke_over_people(chosen)


def relies_on_the_window(building: Building, verdict: Verdict, of: Callable[[Building], Verdict]) -> bool:
    """Whether an OK is NG if the fire room's window never breaks, where no break time is typed.

    A broken window vents smoke, and our layer, being on the hot side, breaks it early (docs/validation.md).
    """
    if verdict != "OK" or not building.window or building.window.break_time is not None:
        return False
    never_breaks = replace(building.window, break_time=math.inf)
    return of(replace(building, window=never_breaks)) == "NG"


def owed_to_the_model(
    building: Building, verdict: Verdict, verdict_of: Callable[[Building, Models], Verdict]
) -> Iterator[Disagreement | Plain]:
    """What a verdict owes to the smoke model: the other model, displaced air or an unbroken window changes it.

    `verdict_of` judges a building under some models, in the way that gave `verdict`.
    """
    yield from disagreements(building.conditions, verdict, lambda model: verdict_of(building, (model,)))
    if relies_on_the_window(building, verdict, lambda other: verdict_of(other, building.conditions.models)):
        yield Plain.RELIES_ON_THE_WINDOW


def model_cautions(runs: BuildingRuns) -> Iterator[Disagreement | Plain]:
    """What the verdict of one fire owes to the smoke model."""

    def verdict_of(building: Building, models: Models) -> Verdict:
        its_runs = runs if building is runs.building else BuildingRuns(building)
        return worst(its_runs.of(model).verdict for model in models)

    return owed_to_the_model(runs.building, runs.verdict, verdict_of)


@dataclass(frozen=True)
class CappedWalk:
    """An estimated walk that is cut to its published cap, which takes it that no real walk is longer."""

    symbol: str
    estimate: float
    cap: float


def assumptions(building: Building, door_may_close: bool = False) -> Iterator[AssumedRule | CappedWalk]:
    """The assumed rules that this building uses. Assumed inputs are listed by their form."""
    routes = routes_of(building)
    typed = building.typed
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
