"""Risk-based verification of a floor: pa is the whole floor's, and each fire room must pass by itself."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..progress import in_threads
from ..results import Verdict, worst
from ..text import Text
from ..verification import critical
from ..verification.case import Case, Criteria, System
from ..verification.procedure import Verification, verify_with
from .calculation import SEVERITY
from .fire import RoomFire, Working, installed
from .model import Floor
from .routes import Routes
from .trial import FireRun, ScenarioTrial, Trials

RoomVerification = Verification[Working, FireRun]


@dataclass(frozen=True)
class RiskInputs:
    reliabilities: Mapping[str, float | None]
    criteria: Criteria


@dataclass(frozen=True)
class VerifiedRoom:
    fire: RoomFire
    verification: RoomVerification


@dataclass(frozen=True)
class Risk:
    """`ranked` has the fire room that needs the most first."""

    case: Case[Working]
    ranked: tuple[VerifiedRoom, ...]

    @property
    def verdict(self) -> Verdict:
        return worst(room.verification.verdict for room in self.ranked)

    def of(self, space: int) -> RoomVerification:
        return next(room.verification for room in self.ranked if room.fire.space == space)


def case_of(floor: Floor, given: RiskInputs, fire: RoomFire | None = None) -> Case[Working]:
    """A reliability counts only for a system that the floor has."""
    has = installed(floor)

    def switch(key: str, working: Working, works: bool) -> Working:
        switched = working._replace(**{key: works})
        return fire.that_matter(switched) if fire else switched

    systems = (
        System(key, given.reliabilities[key] if present else None, present, functools.partial(switch, key))
        for key, present in has._asdict().items()
    )
    return Case(
        subject=has,
        systems=tuple(systems),
        risk_ratio=floor.use.risk_ratio,
        area=floor.room_area or sum(space.area for space in floor.spaces),
        occupants=floor.people,
        criteria=given.criteria,
    )


def scans(trials: Trials, given: RiskInputs, ratio: float = critical.SCAN_RATIO) -> critical.Trials[Working, FireRun]:
    slowest = critical.slowest_alpha(given.criteria.fires)
    return critical.Trials(functools.partial(ScenarioTrial, trials), slowest, ratio)


def unlikely(case: Case[Working], share: float) -> Iterator[Working]:
    """The least likely scenarios, which together could need no more than this share of pa."""
    probabilities: dict[Working, float] = defaultdict(float)
    for scenario in case.scenarios():
        probabilities[scenario.subject] += scenario.probability
    left = share * case.allowed if share and case.criteria.allocation == "auto" else -1.0
    for subject, probability in sorted(probabilities.items(), key=lambda pair: pair[1]):
        if (left := left - probability) >= 0:
            yield subject


def verify_room(routes: Routes, given: RiskInputs, space: int, written_off: float = 0.0) -> VerifiedRoom:
    """To save time, scenarios up to a share of pa can be `written_off`."""
    trials = Trials(fire := RoomFire(routes, space))
    case, scan = case_of(routes.floor, given, fire), scans(trials, given)
    for subject in unlikely(case, written_off):
        scan.write_off(subject)
    verification = verify_with(case, scan)
    trials.forget()
    return VerifiedRoom(fire, verification)


def verify_floor(routes: Routes, given: RiskInputs) -> Risk:
    floor, what = routes.floor, Text("リスク検証: 火災室", "Verifying the risk: fire room")
    rooms = in_threads(what, functools.partial(verify_room, routes, given), floor.burning)
    ranked = sorted(rooms, key=lambda room: (SEVERITY[room.verification.verdict], -room.verification.needed))
    return Risk(case_of(floor, given), tuple(ranked))
