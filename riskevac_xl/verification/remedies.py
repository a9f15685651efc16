"""For a floor that fails: the smallest change of each kind that would pass on its own."""

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..building.inputs import STAIRS
from ..building.risk_form import RISK
from ..building.routes import has_vestibule
from ..errors import InputError
from ..inputs.values import Values
from ..results import Result
from ..text import Text
from .allocation import is_affordable
from .critical import Trials
from .procedure import Verification, verify
from .scenarios import SYSTEMS, scenarios_of

_SCREENING_RATIO = 1.6
_GROWTH = 1.6  # of the change, from one try to the next; more of a thing is not always better


@dataclass(frozen=True)
class Lever:
    """Raises each input in `names` to a common value, a multiple of `step` up to `most`."""

    key: str
    label: Text
    names: tuple[str, ...]
    step: float
    most: float
    unit: str = ""

    def applied(self, v: Values, value: float) -> Values:
        return v.changed(**{name: max(v[name], value) for name in self.names})


@dataclass(frozen=True)
class Remedy:
    """`value` is None if nothing in range passes, and `present` is None if the floor has no such thing."""

    lever: Lever
    present: float | None
    value: float | None = None
    confirmed: Verification | None = None

    @property
    def summary(self) -> dict[str, Result]:
        return {"change": self.lever.key, "present": self.present, "passes_at": self.value}


def _levers(v: Values) -> Iterator[Lever]:
    stairs = tuple(f"stair{n}_door_width" for n in STAIRS if v[f"stair{n}_door_width"])
    vestibules = [f"vestibule{n}" for n in STAIRS if has_vestibule(v, n)]
    for fan in ("exhaust_corridor", "exhaust_fire_room"):
        yield Lever(fan, RISK.field(fan).label, (fan,), 10, 3000, "m³/min")
    yield Lever("stair_door_width", Text("階段扉の幅 (各)", "Each stair door"), stairs, 0.05, 3, "m")
    doors, areas = (tuple(f"{name}_{size}" for name in vestibules) for size in ("door_width", "area"))
    yield Lever("vestibule_door_width", Text("付室扉の幅 (各)", "Each vestibule door"), doors, 0.05, 4, "m")
    yield Lever("vestibule_area", Text("付室の面積 (各)", "Each vestibule's area"), areas, 1, 100, "m²")
    for name in (f"p_{system}" for system in SYSTEMS):
        yield Lever(name, RISK.field(name).label, () if v[name] is None else (name,), 0.001, 0.999)


def _first_passing(failing: int, last: int, passes: Callable[[int], bool]) -> int | None:
    """Step up from a whole number that fails, ever further, then halve back to the first that passes."""
    stride = 1.0
    while failing < last:
        passing = min(failing + round(stride), last)
        if passes(passing):
            while passing - failing > 1:
                middle = (failing + passing) // 2
                failing, passing = (failing, middle) if passes(middle) else (middle, passing)
            return passing
        failing, stride = passing, stride * _GROWTH
    return None


def _remedy(failed: Verification, lever: Lever, screening: Trials) -> Remedy:
    v = failed.values
    if not lever.names:
        return Remedy(lever, None)

    def changed(steps: int) -> Values:
        return lever.applied(v, round(steps * lever.step, 6))

    def affordable(trials: Trials, steps: int) -> bool:
        try:
            return is_affordable(changed(steps), scenarios_of(changed(steps)), trials.critical)
        except InputError:  # a new fan with no path to the outside
            return False

    def confirmed(steps: int) -> Verification | None:
        full_run = verify(changed(steps), failed.trials) if affordable(failed.trials, steps) else None
        return full_run if full_run and full_run.verdict == "OK" else None

    present = min(v[name] for name in lever.names)
    start = steps = math.floor(present / lever.step + 1e-9)
    last = round(lever.most / lever.step)
    while steps < last:
        steps = _first_passing(steps, last, functools.partial(affordable, screening)) or last
        if full_run := confirmed(steps):
            while steps - 1 > start and (lower := confirmed(steps - 1)):  # the coarser scan can be a little stricter
                steps, full_run = steps - 1, lower
            return Remedy(lever, present, round(steps * lever.step, 6), full_run)
    return Remedy(lever, present)


def remedies(verification: Verification) -> list[Remedy]:
    """Found with a coarser scan of α, then confirmed by a full run. A floor that passes needs none."""
    if verification.verdict == "OK":
        return []
    screening = Trials(verification.trials.slowest, _SCREENING_RATIO)
    return [_remedy(verification, lever, screening) for lever in _levers(verification.values)]
