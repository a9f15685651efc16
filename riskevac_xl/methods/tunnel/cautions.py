"""What a reader must know before relying on a tunnel's risk value."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from .bore import automatic_positions
from .model import SmokePoint, Tunnel


@dataclass(frozen=True)
class NoFires:
    """An input is 0, so there is no fire and no risk."""

    zero: Literal["daily_traffic", "accident_rate", "fire_per_accident", "fire_rate"]


@dataclass(frozen=True)
class FewPositions:
    """So few fire positions are typed that the risk may be understated."""

    count: float


@dataclass(frozen=True)
class ShortSmokeTable:
    """A smoke table ends at a point towards which smoke arrives ever sooner."""

    end: SmokePoint


TunnelCaution = NoFires | FewPositions | ShortSmokeTable


def _short_tables(tunnel: Tunnel) -> Iterator[ShortSmokeTable]:
    tables = (size.smoke(side).points for size in tunnel.sizes for side in tunnel.occupied_sides)
    for points in tables:
        if len(points) < 2:
            continue
        if points[0].distance > 0 and points[0].time < points[1].time:
            yield ShortSmokeTable(points[0])
        if points[-1].distance < tunnel.length and points[-1].time < points[-2].time:
            yield ShortSmokeTable(points[-1])


def cautions(tunnel: Tunnel) -> Iterator[TunnelCaution]:
    if tunnel.daily_traffic == 0:
        yield NoFires("daily_traffic")
    if tunnel.fire_rate is None and tunnel.accident_rate == 0:
        yield NoFires("accident_rate")
    if tunnel.fire_rate is None and tunnel.fire_per_accident == 0:
        yield NoFires("fire_per_accident")
    if tunnel.fire_rate == 0:
        yield NoFires("fire_rate")
    if tunnel.fire_positions is not None and tunnel.fire_positions < automatic_positions(tunnel) / 4:
        yield FewPositions(tunnel.fire_positions)
    yield from dict.fromkeys(_short_tables(tunnel))
