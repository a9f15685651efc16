"""A floor as a case to verify: its protection systems, what could be changed, and what the two disagree on."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from ..verification.case import Case, Criteria, System
from ..verification.remedies import Lever, reliability_lever
from .model import Floor, Stair, Vestibule
from .routes import routes_of


def _sprinkler(floor: Floor, works: bool) -> Floor:
    return replace(floor, sprinkler=works)


def _smoke_control(floor: Floor, works: bool) -> Floor:
    return floor if works else replace(floor, fans=tuple(replace(fan, flow=0.0) for fan in floor.fans))


def _door(floor: Floor, works: bool) -> Floor:
    return replace(floor, room_door=replace(floor.room_door, closes=works))


def case_of(floor: Floor, reliabilities: Mapping[str, float | None], criteria: Criteria) -> Case[Floor]:
    """Af and C0 are the area and the occupants of all the floor's rooms (read)."""
    routes = routes_of(floor)
    return Case(
        subject=floor,
        systems=(
            System("sprinkler", reliabilities["sprinkler"], floor.sprinkler, _sprinkler),
            System("smoke_control", reliabilities["smoke_control"], floor.has_fans, _smoke_control),
            System("door", reliabilities["door"], floor.room_door.closes, _door),
        ),
        risk_ratio=floor.use.risk_ratio,
        area=floor.total_room_area,
        occupants=routes.fire_room.people + routes.other_people,
        criteria=criteria,
    )


@dataclass(frozen=True)
class SystemCaution:
    """`denied`: counted as installed, though the floor says no. `idle`: a branch with nothing to switch."""

    kind: Literal["denied", "idle", "never_fails"]
    system: System[Floor]


def system_cautions(case: Case[Floor]) -> list[SystemCaution]:
    absent = [system for system in case.systems if system.reliability and not system.installed]
    return [
        *(SystemCaution("denied", system) for system in absent if system.key != "smoke_control"),
        *(SystemCaution("idle", system) for system in absent if system.key == "smoke_control"),
        *(SystemCaution("never_fails", s) for s in case.systems if s.installed and s.reliability is None),
    ]


def _lever(
    key: str, sizes: list[float], step: float, most: float, raised: Callable[[Floor, float], Floor]
) -> Lever[Floor]:
    def applied(case: Case[Floor], value: float) -> Case[Floor]:
        reliabilities = {system.key: system.reliability for system in case.systems}
        return case_of(raised(case.subject, value), reliabilities, case.criteria)

    return Lever(key, min(sizes, default=None), step, most, applied)


def _exhaust(floor: Floor, name: str) -> Lever[Floor]:
    def raised(each: Floor, flow: float) -> Floor:
        return replace(each, fans=tuple(replace(fan, flow=flow) if fan.name == name else fan for fan in each.fans))

    return _lever(name, [fan.flow for fan in floor.fans if fan.name == name], 10, 3000, raised)


def _stair_doors(floor: Floor, width: float) -> Floor:
    wider = (replace(stair, door=replace(stair.door, width=max(stair.door.width, width))) for stair in floor.stairs)
    return replace(floor, stairs=tuple(wider))


def _each_vestibule(floor: Floor, change: Callable[[Vestibule], Vestibule]) -> Floor:
    def changed(stair: Stair) -> Stair:
        return replace(stair, vestibule=change(stair.vestibule)) if stair.vestibule else stair

    return replace(floor, stairs=tuple(map(changed, floor.stairs)))


def _vestibule_doors(floor: Floor, width: float) -> Floor:
    return _each_vestibule(floor, lambda v: replace(v, door=replace(v.door, width=max(v.door.width, width))))


def _vestibule_areas(floor: Floor, area: float) -> Floor:
    return _each_vestibule(floor, lambda v: replace(v, space=replace(v.space, area=max(v.space.area, area))))


def levers(case: Case[Floor]) -> Iterator[Lever[Floor]]:
    floor = case.subject
    yield from (_exhaust(floor, name) for name in ("exhaust_corridor", "exhaust_fire_room"))
    yield _lever("stair_door_width", [stair.door.width for stair in floor.stairs], 0.05, 3, _stair_doors)
    yield _lever("vestibule_door_width", [each.door.width for each in floor.vestibules], 0.05, 4, _vestibule_doors)
    yield _lever("vestibule_area", [each.space.area for each in floor.vestibules], 1, 100, _vestibule_areas)
    yield from (reliability_lever(case, system.key) for system in case.systems)
