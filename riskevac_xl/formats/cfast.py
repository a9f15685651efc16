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
_CURVE_POINTS = 40  # of an α t² fire
_MOST_POINTS = 190  # CFAST's tables are short
_LEAST_FIRE_AREA = 0.001  # m²
_SOOT_YIELD = 0.015  # kg/kg
_DUCT_SPEED, _LEAST_DUCT_AREA = 5, 0.01  # m/s, m²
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
    """A user's name as it can stand in a comment: in ASCII, on one line, and with nothing that opens a record."""
    escaped = name.encode("unicode_escape").decode("ascii")
    return "".join("_" if character in "&/'" else character for character in escaped)[:100]


def _room_id(room: int) -> str:
    return "'OUTSIDE'" if room == OUTSIDE else f"'R{room + 1}'"


def _moment(when: When, smoke: Smoke) -> float:
    """The time of a switch in our own run."""
    return when.delay + (0.0 if when.room is None else smoke.t10[when.room])


def _ramp(start: float, length: float, before: float, after: float) -> str:
    """The schedule of a vent whose open fraction goes from `before` to `after`, over at least 1 s."""
    if start == math.inf:
        return f" CRITERION = 'TIME' T = 0, 1 F = {_numbers((before, before))}"
    return f" CRITERION = 'TIME' T = {_numbers((start, start + max(length, 1)))} F = {_numbers((before, after))}"


def _growing_fire(fire: Fire, t_max: float) -> list[tuple[float, float]]:
    """The (s, kW) points of Q = α t², closer together at first, and level once it is fully grown."""
    grown = min(math.sqrt(fire.q_max / fire.alpha), t_max)
    times = [grown * (step / _CURVE_POINTS) ** 1.5 for step in range(_CURVE_POINTS + 1)]
    return [(time, fire.alpha * time**2) for time in times] + [(t_max + 1, fire.alpha * grown**2)]


def _typed_fire(fire: Fire, t_max: float) -> list[tuple[float, float]]:
    """The (s, kW) points of a curve: from time 0 to beyond `t_max`, cut off at Qmax, and thinned if they are many."""
    points = list(fire.curve)
    first_time, first_q = points[0]
    if first_time > 0:
        points.append((0.0, first_q))
    for (t0, q0), (t1, q1) in pairwise(fire.curve):
        if min(q0, q1) < fire.q_max < max(q0, q1):
            points.append((t0 + (t1 - t0) * (fire.q_max - q0) / (q1 - q0), fire.q_max))
    points.sort()
    stride = math.ceil(len(points) / _MOST_POINTS)
    last_time, last_q = points[-1]
    kept = [*points[:-1:stride], points[-1], (max(t_max, last_time) + 1, last_q)]
    return [(time, min(q, fire.q_max)) for time, q in kept]


def _fire(plan: Plan, sizes: list[tuple[float, float]], t_max: float) -> Iterator[str]:
    fire = plan.fire
    centre = _numbers(side / 2 for side in sizes[fire.room])
    yield f"&FIRE ID = 'FIRE' COMP_ID = {_room_id(fire.room)} FIRE_ID = 'FUEL' LOCATION = {centre} /"
    yield "&CHEM ID = 'FUEL' CARBON = 6 HYDROGEN = 10 OXYGEN = 5 HEAT_OF_COMBUSTION = 17000 RADIATIVE_FRACTION = 0.3 /"
    yield "&TABL ID = 'FUEL' LABELS = 'TIME', 'HRR', 'HEIGHT', 'AREA', 'CO_YIELD', 'SOOT_YIELD' /"
    points = _typed_fire(fire, t_max) if fire.curve else _growing_fire(fire, t_max)
    for time, q in points:
        area = max(q / fire.hrr_per_area, _LEAST_FIRE_AREA)
        yield f"&TABL ID = 'FUEL' DATA = {_numbers((time, q, 0, area, 0, _SOOT_YIELD))} /"


def _opening(number: int, o: Opening, smoke: Smoke) -> str:
    shuts = _moment(o.shuts, smoke)
    schedule = ""
    if shuts < math.inf:
        schedule = _ramp(shuts, length=1, before=1, after=min(DOOR_GAP * o.leaves / o.width, 1))
    if o.is_window:
        schedule = _ramp(smoke.break_times[number], length=1, before=0, after=1)
    # CFAST would add a HEIGHT to BOTTOM in floating point, and refuse an opening that just reaches the ceiling.
    size = f"BOTTOM = {o.bottom:.7g} TOP = {o.top:.7g} WIDTH = {o.width:.7g}"
    sides = f"COMP_IDS = {_room_id(o.a)}, {_room_id(o.b)}"
    return f"&VENT TYPE = 'WALL' ID = 'V{number + 1}' {sides}\n      {size} FACE = 'FRONT' OFFSET = 0{schedule} /"


def _fans(plan: Plan, smoke: Smoke) -> Iterator[str]:
    for number, fan in enumerate((fan for fan in plan.fans if fan.flow > 0), 1):
        ends = (fan.room, OUTSIDE) if fan.exhaust else (OUTSIDE, fan.room)
        area = max(fan.flow / 60 / _DUCT_SPEED, _LEAST_DUCT_AREA)
        height = plan.rooms[fan.room].height if fan.exhaust else 0
        yield f"!! F{number}: {_comment(fan.name)}"
        yield (
            f"&VENT TYPE = 'MECHANICAL' ID = 'F{number}' COMP_IDS = {', '.join(map(_room_id, ends))}\n"
            f"      AREAS = {_numbers((area, area))} HEIGHTS = {_numbers((height, height))}\n"
            f"      FLOW = {fan.flow / 60:.7g}\n"
            f"      ORIENTATIONS = 'HORIZONTAL', 'HORIZONTAL' CUTOFFS = 20000, 30000 OFFSETS = 0, 0\n"
            f"     {_ramp(_moment(fan.starts, smoke), fan.ramp, 0, 1)} /"
        )


def _head(plan: Plan, t_max: float, interval: float) -> Iterator[str]:
    inside = plan.rooms[plan.fire.room].air_temp
    yield "&HEAD VERSION = 7700 TITLE = 'riskevac-xl export' /"
    yield from (f"!! {note}" for note in _NOTES)
    yield "!! - Every room starts at the fire room's air temperature."
    yield f"&TIME SIMULATION = {t_max:.7g} PRINT = 0 SMOKEVIEW = 0 SPREADSHEET = {interval:.7g} /"
    yield "&INIT PRESSURE = 101325 RELATIVE_HUMIDITY = 50"
    yield f"      INTERIOR_TEMPERATURE = {inside:g} EXTERIOR_TEMPERATURE = {plan.outside_temp:g} /"
    yield "&MISC LOWER_OXYGEN_LIMIT = 0 /"


def _lining(name: str, krc: float) -> str:
    """A material whose conductivity, in W/m K, gives it this kρc."""
    properties = f"DENSITY = {_LINING_DENSITY:g} SPECIFIC_HEAT = {_LINING_HEAT:g} THICKNESS = {_LINING_THICKNESS:g}"
    conductivity = 1000 * krc / (_LINING_DENSITY * _LINING_HEAT)
    return (
        f"&MATL ID = {name} MATERIAL = {name} CONDUCTIVITY = {conductivity:.7g}\n      {properties} EMISSIVITY = 0.9 /"
    )


def _rooms(plan: Plan, sizes: list[tuple[float, float]]) -> Iterator[str]:
    """A lining for each different kρc, and then the rooms, set out in a row."""
    different = dict.fromkeys(room.krc for room in plan.rooms)
    linings = {krc: f"'LINING{number}'" for number, krc in enumerate(different, 1)}
    for krc, lining in linings.items():
        yield _lining(lining, krc)
    along = 0.0
    for number, (room, (length, depth)) in enumerate(zip(plan.rooms, sizes, strict=True)):
        lining = linings[room.krc]
        yield f"!! R{number + 1}: {_comment(room.name)}"
        yield f"&COMP ID = {_room_id(number)} WIDTH = {length:.7g} DEPTH = {depth:.7g} HEIGHT = {room.height:.7g}"
        yield f"      CEILING_MATL_ID = {lining} WALL_MATL_ID = {lining} ORIGIN = 0, {along:.7g}, 0"
        yield f"      LEAK_AREA_RATIO = {_numbers((WALL_LEAKAGE, FLOOR_LEAKAGE))} /"
        along += depth


def _openings(plan: Plan, smoke: Smoke) -> Iterator[str]:
    for number, opening in enumerate(plan.openings):
        yield f"!! V{number + 1}: {_comment(opening.name)}"
        yield _opening(number, opening, smoke)


def cfast_input(plan: Plan, smoke: Smoke, interval: float) -> str:
    """The text of the file, in which room i is called Ri.

    `smoke` is our own run of the plan, whose length and switching times CFAST is given.
    """
    depths = [room.width or math.sqrt(room.area) for room in plan.rooms]
    sizes = [(room.area / depth, depth) for room, depth in zip(plan.rooms, depths, strict=True)]
    lines = [
        *_head(plan, smoke.t_end, interval),
        *_rooms(plan, sizes),
        *_openings(plan, smoke),
        *_fans(plan, smoke),
        *_fire(plan, sizes, smoke.t_end),
        "&TAIL /",
    ]
    return "\n".join(lines) + "\n"
