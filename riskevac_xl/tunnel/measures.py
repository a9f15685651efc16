"""What each measure is worth."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..inputs.values import Values
from ..results import Result
from ..text import Text
from .bore import Bore
from .calculation import TunnelRun, run_tunnel
from .inputs import FACILITIES


@dataclass(frozen=True)
class Measure:
    """A change, and the risk after it. A negative `change` is a gain."""

    label: Text
    risk: float
    change: float

    @property
    def summary(self) -> dict[str, Result]:
        return {"measure": self.label.en, "risk_value": self.risk, "change": self.change}


def _facility_changes(facility: Values, with_removal: bool) -> Iterator[tuple[Text, Values]]:
    name = facility["name"]
    if with_removal:
        yield Text(f"{name}: 撤去", f"{name}: removed"), facility.changed(reliability=0.0)
    yield Text(f"{name}: 確実に作動", f"{name}: made perfect"), facility.changed(reliability=1.0)
    if facility["spacing"]:
        yield (
            Text(f"{name}: 間隔を半分に", f"{name}: at half the spacing"),
            facility.changed(spacing=facility["spacing"] / 2),
        )


def _new_exit(run: TunnelRun) -> float:
    """The middle of the longest gap between ways out; of equal gaps, the most central."""
    length = run.values["tunnel_length"]
    ways_out = np.concatenate(([0], run.bore.exits, [length]))
    gaps, middles = np.diff(ways_out).round(6), (ways_out[:-1] + ways_out[1:]) / 2
    return float(min(middles[gaps == gaps.max()], key=lambda middle: abs(middle - length / 2)))


def measures(run: TunnelRun, *, with_removal: bool = True) -> list[Measure]:
    """Every single change, from the largest gain to the largest loss."""
    v, facilities = run.values, run.values.rows(FACILITIES.name)
    position = _new_exit(run)
    wider = Bore(v, np.sort(np.append(run.bore.exits, position)))
    risks = [
        (Text(f"非常口を {position:,.0f} m に追加", f"An exit added at {position:,.0f} m"), run_tunnel(v, wider).risk)
    ]
    for index, facility in enumerate(facilities):
        for label, changed in _facility_changes(facility, with_removal):
            listed = (*facilities[:index], changed, *facilities[index + 1 :])
            risks.append((label, run_tunnel(v.changed(facilities=listed), run.bore).risk))
    before = run.risk
    found = [
        Measure(label, risk, 0.0 if abs(risk - before) <= 1e-12 * before else risk - before) for label, risk in risks
    ]
    return sorted(found, key=lambda measure: measure.change)
