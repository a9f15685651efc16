"""A building as a case to verify: its protection systems, the cautions about them, and what could be changed."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from riskevac_xl.engines.verification.case import Case, Criteria, System
from riskevac_xl.engines.verification.remedies import Lever, reliability_lever
from riskevac_xl.methods.building.model import Building, BuildingStair, ExitDoor, Vestibule
from riskevac_xl.methods.building.routes import routes_of


def _sprinkler(building: Building, works: bool) -> Building:
    return replace(building, sprinkler=works)


def _smoke_control(building: Building, works: bool) -> Building:
    """All the fans work or fail together."""
    return building if works else replace(building, fans=tuple(replace(fan, flow=0.0) for fan in building.fans))


def _door(building: Building, works: bool) -> Building:
    return replace(building, room_door=replace(building.room_door, closes=works))


def case_of(building: Building, reliabilities: Mapping[str, float | None], criteria: Criteria) -> Case[Building]:
    """The case of a building. Af and C0 are the area and the occupants of all its rooms (read)."""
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
        occupants=routes.everybody,
        criteria=criteria,
    )


@dataclass(frozen=True)
class SystemCaution:
    """A system whose reliability and input sheet do not agree.

    `denied`: it counts as installed, though the input sheet says no. `idle`: it is a branch with no fan to switch.
    `never_fails`: it is installed, and its reliability is blank.
    """

    kind: Literal["denied", "idle", "never_fails"]
    system: System[Building]


def system_cautions(case: Case[Building]) -> list[SystemCaution]:
    absent = [system for system in case.systems if system.reliability and not system.installed]
    infallible = [system for system in case.systems if system.installed and system.reliability is None]
    return [
        *(SystemCaution("denied", system) for system in absent if system.key != "smoke_control"),
        *(SystemCaution("idle", system) for system in absent if system.key == "smoke_control"),
        *(SystemCaution("never_fails", system) for system in infallible),
    ]


def _lever(
    key: str, sizes: list[float], step: float, most: float, raised: Callable[[Building, float], Building]
) -> Lever[Building]:
    """A lever for some things that now have these `sizes`. Its present value is the smallest of them."""

    def applied(case: Case[Building], value: float) -> Case[Building]:
        reliabilities = {system.key: system.reliability for system in case.systems}
        return case_of(raised(case.subject, value), reliabilities, case.criteria)

    return Lever(key, min(sizes, default=None), step, most, applied)


def _exhaust(building: Building, name: str) -> Lever[Building]:
    def raised(each: Building, flow: float) -> Building:
        return replace(each, fans=tuple(replace(fan, flow=flow) if fan.name == name else fan for fan in each.fans))

    flows = [fan.flow for fan in building.fans if fan.name == name]
    return _lever(name, flows, step=10, most=3000, raised=raised)


def _widened(door: ExitDoor, width: float) -> ExitDoor:
    return replace(door, width=max(door.width, width))


def _stair_doors(building: Building, width: float) -> Building:
    wider = (replace(stair, door=_widened(stair.door, width)) for stair in building.stairs)
    return replace(building, stairs=tuple(wider))


def _each_vestibule(building: Building, change: Callable[[Vestibule], Vestibule]) -> Building:
    def changed(stair: BuildingStair) -> BuildingStair:
        return replace(stair, vestibule=change(stair.vestibule)) if stair.vestibule else stair

    return replace(building, stairs=tuple(map(changed, building.stairs)))


def _vestibule_doors(building: Building, width: float) -> Building:
    return _each_vestibule(building, lambda vestibule: replace(vestibule, door=_widened(vestibule.door, width)))


def _vestibule_areas(building: Building, area: float) -> Building:
    def enlarged(vestibule: Vestibule) -> Vestibule:
        return replace(vestibule, space=replace(vestibule.space, area=max(vestibule.space.area, area)))

    return _each_vestibule(building, enlarged)


def levers(case: Case[Building]) -> Iterator[Lever[Building]]:
    """What is raised, each on its own, for a building that fails. In m³/min, m and m²."""
    building = case.subject
    stair_doors = [stair.door.width for stair in building.stairs]
    vestibule_doors = [vestibule.door.width for vestibule in building.vestibules]
    vestibule_areas = [vestibule.space.area for vestibule in building.vestibules]
    yield _exhaust(building, "exhaust_corridor")
    yield _exhaust(building, "exhaust_fire_room")
    yield _lever("stair_door_width", stair_doors, step=0.05, most=3, raised=_stair_doors)
    yield _lever("vestibule_door_width", vestibule_doors, step=0.05, most=4, raised=_vestibule_doors)
    yield _lever("vestibule_area", vestibule_areas, step=1, most=100, raised=_vestibule_areas)
    for system in case.systems:
        yield reliability_lever(case, system.key)
