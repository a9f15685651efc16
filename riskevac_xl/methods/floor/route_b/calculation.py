"""Every room check and floor check of a plan, under each reading that is asked for."""

import functools
from dataclasses import dataclass

from riskevac_xl.core.results import Verdict, worst

from .checks import FloorChecks, RouteBCheck, floor_check, room_check
from .doorless import merged, separate
from .fixes import RouteBFix, fixes
from .layout import Sized
from .model import Reading, RouteBPlan

MOST_FIXED = 60  # failing checks of each kind for which fixes are looked for
FixesByRoom = dict[int, list[RouteBFix]]


@dataclass(frozen=True)
class Checked:
    """The checks of one reading: `rooms` of each habitable room, and `fires` of the floor for each fire room."""

    reading: Reading
    sized: Sized
    rooms: tuple[RouteBCheck, ...]
    fires: tuple[RouteBCheck, ...]
    room_fixes: FixesByRoom
    fire_fixes: FixesByRoom

    @property
    def fails_across_fires(self) -> bool:
        """Whether the longest escape of any fire exceeds the shortest t_s of any."""
        if not self.fires:
            return False
        longest_escape = max(check.escape.time for check in self.fires)
        shortest_t_smoke = min(check.t_smoke for check in self.fires)
        return longest_escape > shortest_t_smoke

    @property
    def verdict(self) -> Verdict:
        """OK needs every room check and floor check to pass, and under `strict` the comparison across fires too."""
        if self.sized.plan.switches.is_strict and self.fails_across_fires:
            return "NG"
        return worst(check.verdict for check in (*self.rooms, *self.fires))


@dataclass(frozen=True)
class RouteB:
    """Route B's result for a floor. The worse reading decides."""

    readings: tuple[Checked, ...]

    @property
    def verdict(self) -> Verdict:
        return worst(reading.verdict for reading in self.readings)


def _worst_failures(checks: tuple[RouteBCheck, ...]) -> list[RouteBCheck]:
    """The failing checks whose t_s is the least share of their escape time."""
    failing = [check for check in checks if check.verdict != "OK"]
    return sorted(failing, key=lambda check: check.t_smoke / check.escape.time)[:MOST_FIXED]


def _room_fixes(sized: Sized, checks: tuple[RouteBCheck, ...]) -> FixesByRoom:
    found = {}
    for check in _worst_failures(checks):
        again = functools.partial(room_check, number=check.number)
        found[check.number] = fixes(sized, check, again, sized.layout.exits[check.number])
    return found


def _fire_fixes(sized: Sized, checks: tuple[RouteBCheck, ...]) -> FixesByRoom:
    found = {}
    for check in _worst_failures(checks):
        again = functools.partial(floor_check, number=check.number)
        found[check.number] = fixes(sized, check, again, sized.layout.floor_exits)
    return found


def _checked(reading: Reading, sized: Sized, with_fixes: bool) -> Checked:
    floor = FloorChecks(sized)
    rooms = tuple(room_check(sized, number) for number in sized.layout.rooms if sized.room(number).is_habitable)
    fires = tuple(floor.check(number) for number in sized.layout.rooms if sized.room(number).burns)
    room_fixes = _room_fixes(sized, rooms) if with_fixes else {}
    fire_fixes = _fire_fixes(sized, fires) if with_fixes else {}
    return Checked(reading, sized, rooms, fires, room_fixes, fire_fixes)


def _readings(plan: RouteBPlan) -> dict[Reading, Sized]:
    """The plan under each reading that is asked for. With no doorless opening, the two are one: the separate."""
    wanted = plan.switches.readings
    as_one = merged(plan) if "merged" in wanted else None
    if as_one is None:
        return {"separate": separate(plan)}
    if "separate" in wanted:
        return {"separate": separate(plan), "merged": as_one}
    return {"merged": as_one}


def verify_route_b(plan: RouteBPlan, with_fixes: bool = True) -> RouteB:
    return RouteB(tuple(_checked(reading, sized, with_fixes) for reading, sized in _readings(plan).items()))
