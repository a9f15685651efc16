"""Risk-based verification of a floor: each fire room must pass by itself, with the whole floor's area and people."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from riskevac_xl.core.progress import in_threads
from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.core.text import Text
from riskevac_xl.engines.verification.case import Case, Criteria, System
from riskevac_xl.engines.verification.procedure import Verification, verify
from riskevac_xl.methods.shared.uses import USES

from .fire import RoomFire, installed
from .model import Floor
from .spread import Working
from .trial import FireRun, FireTrials, ScenarioTrial
from .verdict import SEVERITY
from .ways.routes import Routes

RoomVerification = Verification[Working, FireRun]
# The use in table C.2 of a room whose own use is not in it (read). Any other room is of the floor's use.
_IN_TABLE_C2 = {
    **dict.fromkeys(("dining", "light_dining"), "restaurant"),
    **dict.fromkeys(("sales", "furniture_sales", "mall"), "store"),
    **dict.fromkeys(("assembly", "fixed_seats", "stage"), "theatre"),
    **dict.fromkeys(("clinic", "welfare"), "hospital"),
    "classroom": "school",
    "dwelling": "apartment",
    "bedroom": "hotel",
}


@dataclass(frozen=True)
class RiskInputs:
    """What is typed for the verification. `reliabilities` are by the fields of `Working`, and None if blank."""

    reliabilities: Mapping[str, float | None]
    criteria: Criteria


@dataclass(frozen=True)
class VerifiedRoom:
    """One fire room, and its verification."""

    fire: RoomFire
    verification: RoomVerification

    @property
    def use_of_allowance(self) -> float:
        """The casualty probability that it needs, as a share of the acceptable one, pa."""
        return self.verification.needed / self.verification.allowed


@dataclass(frozen=True)
class Risk:
    """Every fire room's verification, `ranked` by verdict and then by how much of what it is allowed each needs."""

    ranked: tuple[VerifiedRoom, ...]

    @property
    def governing(self) -> RoomVerification:
        """The one whose figures stand for the floor: that which needs the most of what it is allowed."""
        return max(self.ranked, key=lambda room: room.use_of_allowance).verification

    @property
    def case(self) -> Case[Working]:
        return self.governing.case

    @property
    def verdict(self) -> Verdict:
        """The floor passes if every fire room does."""
        return worst(room.verification.verdict for room in self.ranked)

    def of(self, space: int) -> RoomVerification:
        return next(room.verification for room in self.ranked if room.fire.space == space)


def risk_ratio(floor: Floor, space: int) -> float:
    """r of a fire room: the lesser of its own use's and the floor's. Table C.2 goes by the use of the fire room."""
    key = floor.spaces[space].use.choice.key
    own_use = USES.get(_IN_TABLE_C2.get(key, key), floor.use)
    return min(own_use.risk_ratio, floor.use.risk_ratio)


def _systems(floor: Floor, given: RiskInputs, fire: RoomFire | None) -> Iterator[System[Working]]:
    """The systems of the event tree. A reliability counts only for one that the floor has."""

    def switch(key: str, working: Working, works: bool) -> Working:
        switched = working._replace(**{key: works})
        return fire.that_matter(switched) if fire else switched

    for key, is_installed in installed(floor)._asdict().items():
        reliability = given.reliabilities[key] if is_installed else None
        yield System(key, reliability, is_installed, functools.partial(switch, key))


def case_of(floor: Floor, given: RiskInputs, space: int, fire: RoomFire | None = None) -> Case[Working]:
    """What one fire room is verified against: its own r, and the whole floor's area and people.

    With the `fire`, scenarios that are alike for it share their runs.
    """
    return Case(
        subject=installed(floor),
        systems=tuple(_systems(floor, given, fire)),
        risk_ratio=risk_ratio(floor, space),
        area=floor.room_area or sum(each.area for each in floor.spaces),
        occupants=floor.people,
        criteria=given.criteria,
    )


def unlikely(case: Case[Working], share: float) -> Iterator[Working]:
    """The least likely scenarios, which together could need no more than this share of pa.

    There are none unless pa is allocated automatically.
    """
    if not share or case.criteria.allocation != "auto":
        return
    probabilities: dict[Working, float] = defaultdict(float)
    for scenario in case.scenarios():
        probabilities[scenario.subject] += scenario.probability
    left = share * case.allowed
    for subject, probability in sorted(probabilities.items(), key=lambda pair: pair[1]):
        left -= probability
        if left >= 0:
            yield subject


def verify_room(routes: Routes, given: RiskInputs, space: int) -> VerifiedRoom:
    """One fire room goes through the verification by itself."""
    fire = RoomFire(routes, space)
    trials = FireTrials(fire)
    case = case_of(routes.floor, given, space, fire)
    verification = verify(case, functools.partial(ScenarioTrial, trials))
    trials.forget()
    return VerifiedRoom(fire, verification)


def ranked_risk(rooms: Iterable[VerifiedRoom]) -> Risk:
    def rank(room: VerifiedRoom) -> tuple[int, float, float]:
        return SEVERITY[room.verification.verdict], -room.use_of_allowance, room.verification.allowed

    return Risk(tuple(sorted(rooms, key=rank)))


def verify_floor(routes: Routes, given: RiskInputs) -> Risk:
    what = Text("リスク検証: 火災室", "Verifying the risk: fire room")
    return ranked_risk(in_threads(what, functools.partial(verify_room, routes, given), routes.floor.burning))
