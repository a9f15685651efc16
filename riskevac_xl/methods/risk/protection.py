"""A floor as a case to verify: its protection systems, what could be changed, and what the two disagree on."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from riskevac_xl.engines.verification.case import Case, Criteria, System
from riskevac_xl.engines.verification.remedies import Lever, reliability_lever
from riskevac_xl.methods.building.model import Building, BuildingStair, Vestibule
from riskevac_xl.methods.building.routes import routes_of


def _sprinkler(building: Building, works: bool) -> Building:
    return replace(building, sprinkler=works)


def _smoke_control(building: Building, works: bool) -> Building:
    return building if works else replace(building, fans=tuple(replace(fan, flow=0.0) for fan in building.fans))


def _door(building: Building, works: bool) -> Building:
    return replace(building, room_door=replace(building.room_door, closes=works))


def case_of(building: Building, reliabilities: Mapping[str, float | None], criteria: Criteria) -> Case[Building]:
    """Af and C0 are the area and the occupants of all the floor's rooms (read)."""
    routes = routes_of(building)
    return Case(
        subject=building,
        systems=(
            System("sprinkler", reliabilities["sprinkler"], building.sprinkler, _sprinkler),
            System("smoke_control", reliabilities["smoke_control"], building.has_fans, _smoke_control),
            System("door", reliabilities["door"], building.room_door.closes, _door),
        ),
        risk_ratio=building.use.risk_ratio,
        area=building.total_room_area,
        occupants=routes.fire_room.people + routes.other_people,
        criteria=criteria,
    )


@dataclass(frozen=True)
class SystemCaution:
    """`denied`: counted as installed, though the floor says no. `idle`: a branch with nothing to switch."""

    kind: Literal["denied", "idle", "never_fails"]
    system: System[Building]


def system_cautions(case: Case[Building]) -> list[SystemCaution]:
    absent = [system for system in case.systems if system.reliability and not system.installed]
    return [
        *(SystemCaution("denied", system) for system in absent if system.key != "smoke_control"),
        *(SystemCaution("idle", system) for system in absent if system.key == "smoke_control"),
        *(SystemCaution("never_fails", s) for s in case.systems if s.installed and s.reliability is None),
    ]


def _lever(
    key: str, sizes: list[float], step: float, most: float, raised: Callable[[Building, float], Building]
) -> Lever[Building]:
    def applied(case: Case[Building], value: float) -> Case[Building]:
        reliabilities = {system.key: system.reliability for system in case.systems}
        return case_of(raised(case.subject, value), reliabilities, case.criteria)

    return Lever(key, min(sizes, default=None), step, most, applied)


def _exhaust(building: Building, name: str) -> Lever[Building]:
    def raised(each: Building, flow: float) -> Building:
        return replace(each, fans=tuple(replace(fan, flow=flow) if fan.name == name else fan for fan in each.fans))

    return _lever(name, [fan.flow for fan in building.fans if fan.name == name], 10, 3000, raised)


def _stair_doors(building: Building, width: float) -> Building:
    wider = (replace(stair, door=replace(stair.door, width=max(stair.door.width, width))) for stair in building.stairs)
    return replace(building, stairs=tuple(wider))


def _each_vestibule(building: Building, change: Callable[[Vestibule], Vestibule]) -> Building:
    def changed(stair: BuildingStair) -> BuildingStair:
        return replace(stair, vestibule=change(stair.vestibule)) if stair.vestibule else stair

    return replace(building, stairs=tuple(map(changed, building.stairs)))


def _vestibule_doors(building: Building, width: float) -> Building:
    return _each_vestibule(building, lambda v: replace(v, door=replace(v.door, width=max(v.door.width, width))))


def _vestibule_areas(building: Building, area: float) -> Building:
    return _each_vestibule(building, lambda v: replace(v, space=replace(v.space, area=max(v.space.area, area))))


def levers(case: Case[Building]) -> Iterator[Lever[Building]]:
    building = case.subject
    yield from (_exhaust(building, name) for name in ("exhaust_corridor", "exhaust_fire_room"))
    yield _lever("stair_door_width", [stair.door.width for stair in building.stairs], 0.05, 3, _stair_doors)
    yield _lever("vestibule_door_width", [each.door.width for each in building.vestibules], 0.05, 4, _vestibule_doors)
    yield _lever("vestibule_area", [each.space.area for each in building.vestibules], 1, 100, _vestibule_areas)
    yield from (reliability_lever(case, system.key) for system in case.systems)
