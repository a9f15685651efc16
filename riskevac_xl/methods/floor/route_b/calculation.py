"""Every room check and floor check of a plan, under each reading that is asked for."""

import functools
from dataclasses import dataclass

from riskevac_xl.core.results import Verdict, worst

from .checks import FloorChecks, RouteBCheck, room_check
from .fixes import RouteBFix, fixes
from .layout import Sized, merged, separate
from .model import Reading, RouteBPlan

MOST_FIXED = 60  # failing checks of each kind for which fixes are looked for


@dataclass(frozen=True)
class Checked:
    """One reading. `room_fixes` and `fire_fixes` are by a check's number."""

    reading: Reading
    sized: Sized
    rooms: tuple[RouteBCheck, ...]
    fires: tuple[RouteBCheck, ...]
    room_fixes: dict[int, list[RouteBFix]]
    fire_fixes: dict[int, list[RouteBFix]]

    @property
    def crosses(self) -> bool:
        """Whether the longest escape of any fire exceeds the shortest smoke time of any."""
        return bool(self.fires) and max(c.escape.time for c in self.fires) > min(c.t_smoke for c in self.fires)

    @property
    def verdict(self) -> Verdict:
        is_refused = self.sized.plan.switches.is_strict and self.crosses
        return "NG" if is_refused else worst(check.verdict for check in (*self.rooms, *self.fires))


@dataclass(frozen=True)
class RouteB:
    readings: tuple[Checked, ...]

    @property
    def verdict(self) -> Verdict:
        return worst(reading.verdict for reading in self.readings)


def _failing(checks: tuple[RouteBCheck, ...], most: int) -> list[RouteBCheck]:
    failing = (check for check in checks if check.verdict != "OK")
    return sorted(failing, key=lambda check: check.t_smoke / check.escape.time)[:most]


def _floor_check(sized: Sized, number: int) -> RouteBCheck:
    return FloorChecks(sized).check(number)


def _checked(reading: Reading, sized: Sized, most: int) -> Checked:
    layout, floor = sized.layout, FloorChecks(sized)
    rooms = tuple(room_check(sized, number) for number in layout.rooms if sized.room(number).is_habitable)
    fires = tuple(floor.check(number) for number in layout.rooms if sized.room(number).burns)
    of_rooms, of_fires = (
        {
            check.number: list(
                fixes(sized, check, functools.partial(again, number=check.number), exits or layout.exits[check.number])
            )
            for check in _failing(checks, most)
        }
        for checks, again, exits in ((rooms, room_check, None), (fires, _floor_check, layout.floor_exits))
    )
    return Checked(reading, sized, rooms, fires, of_rooms, of_fires)


def verify_route_b(plan: RouteBPlan, with_fixes: bool = True) -> RouteB:
    """With no doorless opening, the two readings are one."""
    wanted, most = plan.switches.readings, MOST_FIXED * with_fixes
    joined = merged(plan) if "merged" in wanted else None
    apart = [_checked("separate", separate(plan), most)] if "separate" in wanted or not joined else []
    return RouteB((*apart, *([_checked("merged", joined, most)] if joined else [])))
