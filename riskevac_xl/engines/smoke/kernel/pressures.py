"""AVEPRE: each room's mean pressure, and the net mass flow through every opening.

An opening carries m = Cd B (Hu − Hl) √(2 ρa |Δp|), so Δp = R m |m|. Newton's method is applied to that form, with
flows and pressures both unknown (Todini and Pilati's gradient method). Every iterate balances every room exactly,
and an opening that carries nothing is no singularity. With expansion, volumes balance in place of masses.
"""

from riskevac_xl.engines.native.jit import kernel, routine
from riskevac_xl.engines.smoke.constants import FLOW_COEFFICIENT

from .records import Array, Model, Record

_MOST_ITERATIONS = 100
_TOLERANCE = 1e-6  # of the sources' total flow


@kernel
def _resistance(o: Record, rooms: Array) -> float:
    """R, with the air density of the side that the flow leaves."""
    density = rooms[o.a].air_density if o.net >= 0 else rooms[o.b].air_density
    density = 1.0 / density if o.by_volume else density
    return float(1.0 / (2.0 * density * (FLOW_COEFFICIENT * o.width * (o.top - o.bottom)) ** 2))


@kernel
def _linearise(m: Model, least_flow: float, least_slope: float) -> None:
    """Write each flow as idle_flow + conductance × Δp, and gather the rooms' balances."""
    for i in range(len(m.rooms)):
        m.loads[i] = m.rooms[i].source
        for j in range(len(m.rooms)):
            m.links[i, j] = 0.0
    for o in m.openings:
        o.conductance = o.idle_flow = 0.0
        if o.width > 0:
            resistance = _resistance(o, m.rooms)
            o.conductance = 1.0 / max(2.0 * resistance * max(abs(o.net), least_flow), least_slope)
            o.idle_flow = o.net - o.conductance * resistance * o.net * abs(o.net)
            m.links[min(o.a, o.b), max(o.a, o.b)] += o.conductance
            m.loads[o.a] -= o.idle_flow
            m.loads[o.b] += o.idle_flow


@kernel
def _solve_network(m: Model) -> None:
    """Eliminate the rooms one by one. Only sums are taken, so a 1 cm gap beside a 25 m window loses no digits."""
    links, size = m.links, len(m.rooms)
    for k in range(size - 1):
        total = 0.0
        for j in range(k + 1, size):
            total += links[k, j]
        links[k, k] = total
        for i in range(k + 1, size):
            if links[k, i] > 0:
                share = links[k, i] / total
                m.loads[i] += share * m.loads[k]
                for j in range(i + 1, size):
                    links[i, j] += share * links[k, j]
    for k in range(size - 2, -1, -1):
        inflow = m.loads[k]
        for j in range(k + 1, size):
            inflow += links[k, j] * m.rooms[j].pressure
        m.rooms[k].pressure = inflow / links[k, k] if links[k, k] > 0 else 0.0


@routine
def _iterate(m: Model, total: float) -> None:
    for iteration in range(_MOST_ITERATIONS):
        highest = 0.0
        for room in m.rooms:
            highest = max(highest, abs(room.pressure))
        cold_start = iteration == 0 and not m.run[0].solved
        _linearise(m, total * (1.0 if cold_start else _TOLERANCE), 1e-8 * highest / total)
        _solve_network(m)
        change = 0.0
        for o in m.openings:
            flow = o.idle_flow + o.conductance * (m.rooms[o.a].pressure - m.rooms[o.b].pressure)
            change = max(change, abs(flow - o.net))
            o.net = flow
        if change <= 100 * _TOLERANCE * total and not cold_start:  # the error left is about the square of this
            return
    m.run[0].unsolved = True


@kernel
def avepre(m: Model) -> None:
    """Set `net` of every opening and `pressure` of every room from the rooms' `source`."""
    run = m.run[0]
    total = overlap = norm = 0.0
    for room in m.rooms:
        total += abs(room.source)
        overlap += room.source * room.solved_source
        norm += room.solved_source**2
    # Flows are proportional to the fans', so the last solution, scaled, is exact for one fan and close for several.
    scale = overlap / norm if run.solved and overlap > 0 else 0.0
    misfit = 0.0
    for room in m.rooms:
        misfit += abs(room.source - scale * room.solved_source)
        room.solved_source = room.source
        room.pressure *= scale * scale
    for o in m.openings:
        o.net *= scale
    run.solved = scale > 0
    if misfit > 1e-12 * total:
        _iterate(m, total)
        run.solved = True
