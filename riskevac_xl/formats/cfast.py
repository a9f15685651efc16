"""A plan as a CFAST input file.

CFAST needs more than our model does. What is made up for it is assumed, and is listed at the top of the file.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

from riskevac_xl.core.version import VERSION
from riskevac_xl.engines.smoke.constants import DOOR_GAP
from riskevac_xl.engines.smoke.leaks import FLOOR_LEAKAGE, WALL_LEAKAGE
from riskevac_xl.engines.smoke.model import OUTSIDE, Fire, Opening, Plan, When
from riskevac_xl.engines.smoke.results import Smoke

_LINING_DENSITY, _LINING_HEAT, _LINING_THICKNESS = 1000.0, 1.0, 0.05  # kg/m³, kJ/kg K, m
_CURVE_POINTS, _MOST_POINTS = 40, 190
_NOTES = (
    f"Written by riskevac-xl {VERSION}, for a cross-check. Assumed for CFAST:",
    "- Rooms are square, or as wide as given. Ceilings and walls have the plan's k rho c; floors lose no heat.",
    "- Walls and floors have average leakage, as a sealed room would reach pressures that no real one holds.",
    "- The fuel is wood-like, burns at the room's centre with a radiative fraction of 0.3, and never lacks oxygen.",
    "- Fans, windows and doors switch at the times that riskevac-xl calculated, not at CFAST's own.",
    "  For a fair comparison, read when CFAST's layer drops 10 %, move the first of their T = to that, and run again.",
    "- Exhaust is drawn at the ceiling, and supply enters at the floor.",
)


def _numbers(values: Iterable[float]) -> str:
    return ", ".join(f"{value:.7g}" for value in values)


def _comment(name: str) -> str:
    """A user's name can stand only in a comment: in ASCII, on one line, and with nothing that opens a record."""
    escaped = name.encode("unicode_escape").decode("ascii")
    return "".join("_" if character in "&/'" else character for character in escaped)[:100]


def _room_id(room: int) -> str:
    return "'OUTSIDE'" if room == OUTSIDE else f"'R{room + 1}'"


def _moment(when: When, smoke: Smoke) -> float:
    return when.delay + (0.0 if when.room is None else smoke.t10[when.room])


def _ramp(start: float, length: float, before: float, after: float) -> str:
    if start == math.inf:
        return f" CRITERION = 'TIME' T = 0, 1 F = {_numbers((before, before))}"
    return f" CRITERION = 'TIME' T = {_numbers((start, start + max(length, 1)))} F = {_numbers((before, after))}"


def _heat_release(fire: Fire, t_max: float) -> list[tuple[float, float]]:
    if not fire.curve:
        grown = min(math.sqrt(fire.q_max / fire.alpha), t_max)
        times = [grown * (step / _CURVE_POINTS) ** 1.5 for step in range(_CURVE_POINTS + 1)]
        return [(time, fire.alpha * time**2) for time in times] + [(t_max + 1, fire.alpha * grown**2)]
    points = [(0.0, fire.curve[0][1])] * (fire.curve[0][0] > 0) + list(fire.curve)
    for (t0, q0), (t1, q1) in pairwise(fire.curve):
        if min(q0, q1) < fire.q_max < max(q0, q1):
            points.append((t0 + (t1 - t0) * (fire.q_max - q0) / (q1 - q0), fire.q_max))
    points.sort()
    kept = [*points[: -1 : math.ceil(len(points) / _MOST_POINTS)], points[-1]]  # CFAST's tables are short
    return [(time, min(q, fire.q_max)) for time, q in (*kept, (max(t_max, kept[-1][0]) + 1, kept[-1][1]))]


def _fire(plan: Plan, sizes: list[tuple[float, float]], t_max: float) -> Iterator[str]:
    fire = plan.fire
    centre = _numbers(side / 2 for side in sizes[fire.room])
    yield f"&FIRE ID = 'FIRE' COMP_ID = {_room_id(fire.room)} FIRE_ID = 'FUEL' LOCATION = {centre} /"
    yield "&CHEM ID = 'FUEL' CARBON = 6 HYDROGEN = 10 OXYGEN = 5 HEAT_OF_COMBUSTION = 17000 RADIATIVE_FRACTION = 0.3 /"
    yield "&TABL ID = 'FUEL' LABELS = 'TIME', 'HRR', 'HEIGHT', 'AREA', 'CO_YIELD', 'SOOT_YIELD' /"
    for time, q in _heat_release(fire, t_max):
        yield f"&TABL ID = 'FUEL' DATA = {_numbers((time, q, 0, max(q / fire.hrr_per_area, 0.001), 0, 0.015))} /"


def _opening(number: int, o: Opening, smoke: Smoke) -> str:
    shuts = _moment(o.shuts, smoke)
    schedule = _ramp(shuts, 1, 1, min(DOOR_GAP * o.leaves / o.width, 1)) if shuts < math.inf else ""
    if o.is_window:
        schedule = _ramp(smoke.break_times[number], 1, 0, 1)
    # CFAST would add a HEIGHT to BOTTOM in floating point, and refuse an opening that just reaches the ceiling.
    size = f"BOTTOM = {o.bottom:.7g} TOP = {o.top:.7g} WIDTH = {o.width:.7g}"
    sides = f"COMP_IDS = {_room_id(o.a)}, {_room_id(o.b)}"
    return f"&VENT TYPE = 'WALL' ID = 'V{number + 1}' {sides}\n      {size} FACE = 'FRONT' OFFSET = 0{schedule} /"


def _fans(plan: Plan, smoke: Smoke) -> Iterator[str]:
    for number, fan in enumerate((fan for fan in plan.fans if fan.flow > 0), 1):
        ends = (fan.room, OUTSIDE) if fan.exhaust else (OUTSIDE, fan.room)
        area, height = max(fan.flow / 60 / 5, 0.01), plan.rooms[fan.room].height if fan.exhaust else 0
        yield f"!! F{number}: {_comment(fan.name)}"
        yield (
            f"&VENT TYPE = 'MECHANICAL' ID = 'F{number}' COMP_IDS = {', '.join(map(_room_id, ends))}\n"
            f"      AREAS = {_numbers((area, area))} HEIGHTS = {_numbers((height, height))}\n"
            f"      FLOW = {fan.flow / 60:.7g}\n"
            f"      ORIENTATIONS = 'HORIZONTAL', 'HORIZONTAL' CUTOFFS = 20000, 30000 OFFSETS = 0, 0\n"
            f"     {_ramp(_moment(fan.starts, smoke), fan.ramp, 0, 1)} /"
        )


def cfast_input(plan: Plan, smoke: Smoke, interval: float) -> str:
    """`smoke` is our own run of the plan, whose length and switching times CFAST is given. Room i is called Ri."""
    depths = [room.width or math.sqrt(room.area) for room in plan.rooms]
    sizes = [(room.area / depth, depth) for room, depth in zip(plan.rooms, depths, strict=True)]
    inside = plan.rooms[plan.fire.room].air_temp
    lines = [
        "&HEAD VERSION = 7700 TITLE = 'riskevac-xl export' /",
        *(f"!! {note}" for note in _NOTES),
        "!! - Every room starts at the fire room's air temperature.",
        f"&TIME SIMULATION = {smoke.t_end:.7g} PRINT = 0 SMOKEVIEW = 0 SPREADSHEET = {interval:.7g} /",
        "&INIT PRESSURE = 101325 RELATIVE_HUMIDITY = 50",
        f"      INTERIOR_TEMPERATURE = {inside:g} EXTERIOR_TEMPERATURE = {plan.outside_temp:g} /",
        "&MISC LOWER_OXYGEN_LIMIT = 0 /",
    ]
    linings = {krc: f"'LINING{number}'" for number, krc in enumerate(dict.fromkeys(r.krc for r in plan.rooms), 1)}
    for krc, lining in linings.items():
        properties = f"DENSITY = {_LINING_DENSITY:g} SPECIFIC_HEAT = {_LINING_HEAT:g} THICKNESS = {_LINING_THICKNESS:g}"
        conductivity = 1000 * krc / (_LINING_DENSITY * _LINING_HEAT)
        lines.append(
            f"&MATL ID = {lining} MATERIAL = {lining} CONDUCTIVITY = {conductivity:.7g}\n"
            f"      {properties} EMISSIVITY = 0.9 /"
        )
    along = 0.0
    for number, (room, (length, depth)) in enumerate(zip(plan.rooms, sizes, strict=True)):
        lining = linings[room.krc]
        lines += [
            f"!! R{number + 1}: {_comment(room.name)}",
            f"&COMP ID = {_room_id(number)} WIDTH = {length:.7g} DEPTH = {depth:.7g} HEIGHT = {room.height:.7g}",
            f"      CEILING_MATL_ID = {lining} WALL_MATL_ID = {lining} ORIGIN = 0, {along:.7g}, 0",
            f"      LEAK_AREA_RATIO = {_numbers((WALL_LEAKAGE, FLOOR_LEAKAGE))} /",
        ]
        along += depth
    for number, opening in enumerate(plan.openings):
        lines += [f"!! V{number + 1}: {_comment(opening.name)}", _opening(number, opening, smoke)]
    return "\n".join([*lines, *_fans(plan, smoke), *_fire(plan, sizes, smoke.t_end), "&TAIL /", ""])
