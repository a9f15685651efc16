"""What each measure is worth."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from .bore import Bore
from .calculation import TunnelRun, run_tunnel
from .model import Facility

Action = Literal["removed", "perfect", "closer"]


@dataclass(frozen=True)
class NewExit:
    position: float


@dataclass(frozen=True)
class FacilityChange:
    name: str
    action: Action


@dataclass(frozen=True)
class Measure:
    """The risk after it is `risk`. A negative `change` is a gain."""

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
    gaps, middles = np.diff(ways_out).round(6), (ways_out[:-1] + ways_out[1:]) / 2
    return float(min(middles[gaps == gaps.max()], key=lambda middle: abs(middle - length / 2)))


def measures(run: TunnelRun, *, with_removal: bool = True) -> list[Measure]:
    """Every single change, from the largest gain to the largest loss."""
    tunnel, facilities, position = run.tunnel, run.tunnel.facilities, _new_exit(run)
    wider = Bore(tunnel, np.sort(np.append(run.bore.exits, position)))
    risks: list[tuple[NewExit | FacilityChange, float]] = [(NewExit(position), run_tunnel(tunnel, wider).risk)]
    for index, facility in enumerate(facilities):
        for action, changed in _facility_changes(facility, with_removal):
            altered = replace(tunnel, facilities=(*facilities[:index], changed, *facilities[index + 1 :]))
            risks.append((FacilityChange(facility.name, action), run_tunnel(altered, run.bore).risk))
    before = run.risk
    found = [
        Measure(what, risk, 0.0 if abs(risk - before) <= 1e-12 * before else risk - before) for what, risk in risks
    ]
    return sorted(found, key=lambda measure: measure.change)
