"""V_e: what a room's vents take out of its smoke layer."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from .equations import fan_vent, natural_vent, push_vent
from .model import RouteBRoom, Vent, Zone

LARGEST_ZONE, LEAST_CURTAIN = 1500.0, 0.30


class Counted(NamedTuple):
    """The part of a vent above the limit height: A_s, h_s and H_c, and its e."""

    vent: Vent
    area: float
    depth: float
    centre: float
    flow: float = 0.0


class Credit(NamedTuple):
    """Of one zone, or of an undivided room. `flow` is E, `mean_top` is H_st and `share` is k."""

    zone: str
    vents: tuple[Counted, ...]
    flow: float
    mean_top: float
    share: float

    @property
    def value(self) -> float:
        return self.share * self.flow


def _above(vent: Vent, limit: float) -> Counted:
    low, whole = max(vent.bottom, limit), vent.top - vent.bottom
    return Counted(vent, vent.area * ((vent.top - low) / whole if whole else 1), vent.top - low, (vent.top + low) / 2)


def _flow(part: Counted, group_area: float, inlet: float, limit: float) -> float:
    if part.vent.type == "push":
        return push_vent(part.vent.rate, part.area)
    if not inlet:
        return 0.0
    if part.vent.type == "fan":
        return fan_vent(part.vent.rate, part.centre - limit)
    return natural_vent(part.area, part.depth, part.centre - limit, group_area, inlet)


def _credit(room: RouteBRoom, zone: Zone | None, vents: Sequence[Vent], limit: float) -> Credit:
    groups = defaultdict(list)
    for vent in (vent for vent in vents if vent.top > limit):
        groups[(vent.zone, vent.group) if vent.group and vent.type != "push" else vent.name].append(_above(vent, limit))
    if not groups:
        return Credit(zone.name if zone else "", (), 0.0, 0.0, 0.0)
    flowing = [
        [part._replace(flow=_flow(part, sum(each.area for each in group), room.inlet, limit)) for part in group]
        for group in groups.values()
    ]
    counted = tuple(part for group in flowing for part in group)
    mean_top = fmean(part.vent.top for part in counted)
    share = 0.4 * (mean_top - limit) / ((zone.top if zone else room.top_height) - limit)
    if zone and mean_top >= zone.highest_edge:
        share += 0.6 * max(1 - zone.area / room.area, 0) * ((mean_top - zone.highest_edge) / (mean_top - limit)) ** 2
    return Credit(
        zone.name if zone else "", counted, min(sum(p.flow for p in group) for group in flowing), mean_top, share
    )


def _is_zoned(room: RouteBRoom, limit: float) -> bool:
    return bool(room.zones) and all(
        zone.area <= LARGEST_ZONE and zone.lowest_edge >= limit and zone.top - zone.highest_edge >= LEAST_CURTAIN - 1e-9
        for zone in room.zones
    )


def credits(room: RouteBRoom, limit: float) -> list[Credit]:
    """The least of them is V_e. A room that mixes natural vents and fans has none, nor has a large undivided one.

    A merged room has those of its parts, so it gets nothing unless every part has vents (assumed).
    """
    if room.parts:
        each = [credits(part, limit) for part in room.parts]
        is_mixed = {"natural", "fan"} <= {vent.type for vent in room.vents}
        return (
            [credit for found in each for credit in found]
            if all(each) and not is_mixed and room.area <= LARGEST_ZONE
            else []
        )
    if not room.vents or {"natural", "fan"} <= {vent.type for vent in room.vents}:
        return []
    if _is_zoned(room, limit):
        return [_credit(room, zone, [v for v in room.vents if v.zone == zone.name], limit) for zone in room.zones]
    return [_credit(room, None, room.vents, limit)] if room.area <= LARGEST_ZONE else []


def exhaust(room: RouteBRoom, limit: float) -> float:
    return min((credit.value for credit in credits(room, limit)), default=0.0) if room.vents else 0.0
