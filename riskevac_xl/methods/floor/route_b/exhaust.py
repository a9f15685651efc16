"""V_e: what a room's vents take out of its smoke layer. `limit` is the limit height h."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from .equations import curtain_efficiency, fan_vent, natural_vent, push_vent, vent_efficiency
from .model import RouteBRoom, Vent, Zone

LARGEST_ZONE = 1500.0  # m², of a zone or an undivided room
LEAST_CURTAIN = 0.30  # m deep
_ROUNDING = 1e-9  # m


class Counted(NamedTuple):
    """The part of a vent above the limit height."""

    vent: Vent
    area: float  # A_s
    depth: float  # h_s
    centre: float  # H_c
    flow: float = 0.0  # e


class Credit(NamedTuple):
    """What the vents of one zone, or of an undivided room, take out."""

    zone: str
    vents: tuple[Counted, ...]
    flow: float  # E
    mean_top: float  # H_st
    share: float  # k

    @property
    def value(self) -> float:
        """k E."""
        return self.share * self.flow


def _part_above(vent: Vent, limit: float) -> Counted:
    """Only a vent's part above h counts. One that lies flat, as in a ceiling, counts whole."""
    bottom = max(vent.bottom, limit)
    depth = vent.top - bottom
    whole_depth = vent.top - vent.bottom
    area = vent.area * (depth / whole_depth) if whole_depth else vent.area
    return Counted(vent, area, depth, centre=(vent.top + bottom) / 2)


def _vent_flow(part: Counted, group_area: float, inlet: float, limit: float) -> float:
    """e, by the vent's type. Natural vents and fans need an inlet."""
    if part.vent.type == "push":
        return push_vent(part.vent.rate, part.area)
    if not inlet:
        return 0.0
    if part.vent.type == "fan":
        return fan_vent(part.vent.rate, part.centre - limit)
    return natural_vent(part.area, part.depth, part.centre - limit, group_area, inlet)


def _groups(vents: Sequence[Vent], limit: float) -> list[list[Counted]]:
    """The vents that reach above h, by the group in which they open. Each push vent is its own group."""
    groups: dict[str | tuple[str, str], list[Counted]] = defaultdict(list)
    for vent in vents:
        if vent.top > limit:
            opens_alone = not vent.group or vent.type == "push"
            key = vent.name if opens_alone else (vent.zone, vent.group)
            groups[key].append(_part_above(vent, limit))
    return list(groups.values())


def _with_flows(group: list[Counted], inlet: float, limit: float) -> list[Counted]:
    group_area = sum(part.area for part in group)
    return [part._replace(flow=_vent_flow(part, group_area, inlet, limit)) for part in group]


def _efficiency(room: RouteBRoom, zone: Zone | None, mean_top: float, limit: float) -> float:
    """k. A zone's curtains add to it if H_st ≥ H_w."""
    if zone is None:
        return vent_efficiency(mean_top, room.top_height, limit)
    share = vent_efficiency(mean_top, zone.top, limit)
    if mean_top >= zone.highest_edge:
        share += curtain_efficiency(zone.area, room.area, mean_top, zone.highest_edge, limit)
    return share


def _credit(room: RouteBRoom, zone: Zone | None, limit: float) -> Credit:
    """The credit of one zone, or with none, of the whole room. E is the smallest group's total of e."""
    name = zone.name if zone else ""
    vents = [vent for vent in room.vents if zone is None or vent.zone == zone.name]
    groups = [_with_flows(group, room.inlet, limit) for group in _groups(vents, limit)]
    if not groups:
        return Credit(name, (), 0.0, 0.0, 0.0)
    counted = tuple(part for group in groups for part in group)
    smallest_total = min(sum(part.flow for part in group) for group in groups)
    mean_top = fmean(part.vent.top for part in counted)
    return Credit(name, counted, smallest_total, mean_top, _efficiency(room, zone, mean_top, limit))


def _is_proper_zone(zone: Zone, limit: float) -> bool:
    """Whether it is 1500 m² or less, with curtains at least 0.30 m deep that end no lower than h."""
    is_small_enough = zone.area <= LARGEST_ZONE
    curtains_are_deep_enough = zone.top - zone.highest_edge >= LEAST_CURTAIN - _ROUNDING
    curtains_end_above_limit = zone.lowest_edge >= limit
    return is_small_enough and curtains_are_deep_enough and curtains_end_above_limit


def _mixes_natural_vents_and_fans(room: RouteBRoom) -> bool:
    types = {vent.type for vent in room.vents}
    return "natural" in types and "fan" in types


def _credits_of_parts(room: RouteBRoom, limit: float) -> list[Credit]:
    """A merged room has the credits of its parts, but none unless every part has some (assumed)."""
    by_part = [credits(part, limit) for part in room.parts]
    if not all(by_part):
        return []
    return [credit for own in by_part for credit in own]


def credits(room: RouteBRoom, limit: float) -> list[Credit]:
    """The credit of each zone if all are proper ones, and else that of the whole room.

    A room that mixes natural vents and fans has none. Nor has an undivided or merged room above 1500 m² (read).
    """
    if not room.vents or _mixes_natural_vents_and_fans(room):
        return []
    is_zoned = bool(room.zones) and all(_is_proper_zone(zone, limit) for zone in room.zones)
    if is_zoned:
        return [_credit(room, zone, limit) for zone in room.zones]
    if room.area > LARGEST_ZONE:
        return []
    if room.parts:
        return _credits_of_parts(room, limit)
    return [_credit(room, None, limit)]


def exhaust(room: RouteBRoom, limit: float) -> float:
    """V_e, in m³/min: k E of the room's vents, or of its weakest zone or part."""
    found = credits(room, limit)
    return min(credit.value for credit in found) if found else 0.0
