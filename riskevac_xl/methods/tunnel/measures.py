"""What each measure is worth."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from .bore import Bore
from .calculation import TunnelRun, run_tunnel
from .model import Facility

Action = Literal["removed", "perfect", "closer"]
_ROUNDING = 1e-12  # a relative change of the risk that counts as none


@dataclass(frozen=True)
class NewExit:
    """One more exit, so many metres from the portal at 0 m."""

    position: float


@dataclass(frozen=True)
class FacilityChange:
    """A facility that is removed, made perfect, or set at half its spacing."""

    name: str
    action: Action


@dataclass(frozen=True)
class Measure:
    """One change to a tunnel, and the `risk` after it. A negative `change` is a gain."""

    what: NewExit | FacilityChange
    risk: float
    change: float


def _facility_changes(facility: Facility, with_removal: bool) -> Iterator[tuple[Action, Facility]]:
    if with_removal:
        yield "removed", replace(facility, reliability=0.0)
    yield "perfect", replace(facility, reliability=1.0)
    if facility.kind == "call":
        yield "closer", replace(facility, figure=facility.figure / 2)


def _new_exit(run: TunnelRun) -> float:
    """The middle of the longest gap between ways out; of equal gaps, the most central."""
    length = run.tunnel.length
    ways_out = np.concatenate(([0], run.bore.exits, [length]))
    gaps = np.diff(ways_out).round(6)
    middles = (ways_out[:-1] + ways_out[1:]) / 2
    return float(min(middles[gaps == gaps.max()], key=lambda middle: abs(middle - length / 2)))


def _measure(what: NewExit | FacilityChange, before: float, after: float) -> Measure:
    is_unchanged = abs(after - before) <= _ROUNDING * before
    return Measure(what, after, 0.0 if is_unchanged else after - before)


def measures(run: TunnelRun, *, with_removal: bool = True) -> list[Measure]:
    """Every single change, from the largest gain to the largest loss."""
    tunnel, before = run.tunnel, run.risk
    position = _new_exit(run)
    with_new_exit = Bore(tunnel, np.sort(np.append(run.bore.exits, position)))
    found = [_measure(NewExit(position), before, run_tunnel(tunnel, with_new_exit).risk)]
    for index, facility in enumerate(tunnel.facilities):
        for action, changed in _facility_changes(facility, with_removal):
            facilities = (*tunnel.facilities[:index], changed, *tunnel.facilities[index + 1 :])
            after = run_tunnel(replace(tunnel, facilities=facilities), run.bore).risk
            found.append(_measure(FacilityChange(facility.name, action), before, after))
    return sorted(found, key=lambda measure: measure.change)
