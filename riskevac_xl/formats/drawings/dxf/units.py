"""The unit of a DXF drawing. Headers are often wrong, so a unit must also give the doors a likely size."""

import math
import statistics
from typing import NamedTuple

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.storey import Note

from .convention import UNITS

_NAMES = {metres: name for name, metres in UNITS.items()}
_USUAL_DOOR, _WIDEST_USUAL_DOOR = 0.9, 2.45  # m; assumed. Hardly a plan has no door as narrow as the second
_SMALLEST_USUAL_ROOM = 4.0  # m²; assumed


class Sizes(NamedTuple):
    """In the drawing's own unit: the plan across, the length of each door, and the area of each closed room."""

    plan: float
    doors: list[float]
    rooms: list[float]

    @property
    def door(self) -> float:
        return statistics.median(self.doors) if self.doors else 0.0

    def is_possible(self, unit: float) -> bool:
        return 1.5 < self.plan * unit < 1500 and (not self.doors or 0.4 < self.door * unit < 6)

    def is_likely(self, unit: float) -> bool:
        return self.is_possible(unit) and min(self.doors, default=0.0) * unit <= _WIDEST_USUAL_DOOR

    def has_usual_rooms(self, unit: float) -> bool:
        return len(self.rooms) > 1 and statistics.median_low(self.rooms) * unit**2 >= _SMALLEST_USUAL_ROOM


def _best_guess(sizes: Sizes, header: float | None) -> float | None:
    """The header's unit if it is likely, or else the one that gives the doors the most usual size."""
    if header and sizes.is_likely(header):
        return header
    likely = [unit for unit in UNITS.values() if sizes.is_likely(unit)]
    if not sizes.doors:
        return next((unit for unit in (UNITS["mm"], UNITS["m"]) if unit in likely), None)
    if header and sizes.is_possible(header):  # it is overruled only by a unit that suits the rooms too
        likely = [unit for unit in likely if sizes.has_usual_rooms(unit)] or [header]
    possible = likely or [unit for unit in UNITS.values() if sizes.is_possible(unit)]
    return min(possible, key=lambda unit: abs(math.log(sizes.door * unit / _USUAL_DOOR)), default=None)


def choose_unit(sizes: Sizes, header: float | None, typed: float | None) -> tuple[float, list[Note]]:
    """The drawing's unit in metres, with a note unless it is sure."""
    unit = typed or _best_guess(sizes, header)
    if unit is None or not sizes.is_possible(unit):
        raise WorkbookError(
            Text(
                f"図面の単位が分かりません。全体の幅が {sizes.plan:,.6g}、扉が {sizes.door:,.6g} です。実寸で描き、"
                "--unit (mm、cm、m、in、ft) を確かめてください。",
                f"The unit makes no sense: the plan is {sizes.plan:,.6g} across, and a door {sizes.door:,.6g}. Draw it "
                "at full size, and check --unit (mm, cm, m, in or ft).",
            )
        )
    is_metric = unit in (UNITS["mm"], UNITS["m"])
    is_the_header_borne_out = unit == header and is_metric and sizes.doors and sizes.is_likely(unit)
    if typed or is_the_header_borne_out:
        return unit, []
    name, plan, door = _NAMES[unit], f"{sizes.plan * unit:,.1f} m", f"{sizes.door * unit:.2f} m"
    note = Text(
        f"単位を {name} と推定しました。全体の幅は {plan}、扉は {door} になります。"
        "違えば --unit で読み込み直してください。",
        f"The unit was taken to be {name}, which makes the plan {plan} across, and a door {door}. If not, import it "
        "again with --unit.",
    )
    return unit, [Note(note, is_grave=True)]
