"""SMKLAY: how fast each layer's temperature and height change.

`heat` is the right side of  cp ρs A (H − Z) dT/dt = …, and `volume` that of  cp ρa Ta A d(H − Z)/dt = ….
"""

import math

from riskevac_xl.engines.native.jit import kernel, routine
from riskevac_xl.engines.smoke.constants import CP, DROPPED, GAS, LEAST_HEAT_TRANSFER, STEFAN_BOLTZMANN

from .controls import set_fans, set_fire
from .openings import is_clear, opflow
from .pressures import avepre
from .records import Array, Model, Record, Work

_JET = 0.08 * 4.56 ** (5 / 3)

Terms = tuple[float, float]


@kernel
def _door_jet(msa: float, leaves: float, source: Record, room: Record) -> float:
    """ment, from  ment + msa = 0.08 Qd^(1/3) (Z − Zj + zd)^(5/3)  for each leaf, with Qd^(1/3) zd^(5/3) ∝ msa."""
    excess = source.temp - room.air_temp
    if msa < 1e-30 or excess <= 0:
        return 0.0
    origin = 4.56 * ((msa / leaves) ** 2 / (CP * excess)) ** 0.2
    return float(msa * (_JET * (1.0 + (room.z - source.z) / origin) ** (5 / 3) - 1.0))


@kernel
def _arrivals(room: Record, source: Record, msa: float, mss: float, leaving: float, leaves: float) -> Terms:
    """What one opening adds to a room's two equations."""
    if room.area == 0:  # the outside
        return 0.0, 0.0
    entrained, arriving = _door_jet(msa, leaves, source, room), msa + mss
    heat = arriving * (source.temp - room.temp) + entrained * (room.air_temp - room.temp)
    volume = arriving * source.temp - leaving * room.temp + entrained * room.air_temp
    return CP * heat, CP * volume


@kernel
def _displaced(o: Record, source: Record, room: Record) -> Terms:
    """Clean air from the fire room, put into the next room's layer. This bounds CFAST's rule, and is not physics."""
    air = max(o.displaces * o.maa, 0.0) + max(o.displaces * o.mas, 0.0)
    return CP * air * (source.air_temp - room.temp), CP * air * source.air_temp


@routine
def _exchange(o: Record, a: Record, b: Record) -> tuple[float, float, float, float]:
    """What an opening adds to `heat` and `volume` of side a, then of side b."""
    if is_clear(o, a, b):
        return 0.0, 0.0, 0.0, 0.0
    opflow(o, a, b)
    into_b, into_a = max(o.msa, 0.0), max(-o.msa, 0.0)
    heat_a, volume_a = _arrivals(a, b, into_a, -o.mss21, into_b + o.mss12, o.leaves)
    heat_b, volume_b = _arrivals(b, a, into_b, o.mss12, into_a - o.mss21, o.leaves)
    if o.displaces > 0:
        heat, volume = _displaced(o, a, b)
        return heat_a, volume_a, heat_b + heat, volume_b + volume
    if o.displaces < 0:
        heat, volume = _displaced(o, b, a)
        return heat_a + heat, volume_a + volume, heat_b, volume_b
    return heat_a, volume_a, heat_b, volume_b


@kernel
def _own_terms(run: Record, room: Record, burning: bool, t: float) -> Terms:
    """The fire, its plume, the heat loss and the exhaust. Sets the room's `gain`, Q − Qw."""
    transfer = max(math.sqrt(room.krc / (math.pi * max(t, run.shortest_time))), LEAST_HEAT_TRANSFER)
    gain, plume = -transfer * room.area * (room.temp - room.air_temp), 0.0
    if burning:
        gain += run.q - STEFAN_BOLTZMANN * room.window_area * (room.temp**4 - room.air_temp**4)
        plume = run.plume_scale * max(room.z + run.plume_origin, 0.0) ** (5 / 3)
    room.gain = gain
    return gain + CP * plume * (room.air_temp - room.temp), gain + CP * (plume * room.air_temp - GAS * room.exhaust)


@kernel
def _per_second(room: Record, heat: float, volume: float) -> Terms:
    """dZ/dt and dT/dt. A layer thinner than 10 % of the height warms as if it were that thick."""
    depth = room.height - min(room.z, DROPPED * room.height)
    return -volume / (CP * GAS * room.area), heat / (CP * room.density * room.area * depth)


@kernel
def bounded(w: Work, i: int, value: float) -> float:
    return float(min(max(value, w.low[i]), w.high[i]))


@kernel
def set_layer(room: Record, z: float, temp: float) -> None:
    room.z, room.temp, room.density = z, temp, GAS / temp


@routine
def rates(m: Model, w: Work, t: float, y: Array, out: Array) -> None:
    """One pass of the model at time t: controls, AVEPRE, OPFLOW and SMKLAY."""
    run, count = m.run[0], len(m.rooms) - 1
    for i in range(count):
        set_layer(m.rooms[i], bounded(w, 2 * i, y[2 * i]), bounded(w, 2 * i + 1, y[2 * i + 1]))
    set_fire(m, t)
    has_sources = len(m.fans) > 0 or run.expands
    if has_sources:
        set_fans(m, t)
    for i in range(count):
        room = m.rooms[i]
        room.own_heat, room.own_volume = _own_terms(run, room, i == run.fire_room, t)
        room.heat, room.volume = room.own_heat, room.own_volume
        if run.expands:  # ρT is the same in every layer, so heat makes volume at one rate
            room.source += room.gain / (CP * GAS)
    if has_sources:
        avepre(m)
    for o in m.openings:
        a, b = m.rooms[o.a], m.rooms[o.b]
        o.heat_a, o.volume_a, o.heat_b, o.volume_b = _exchange(o, a, b)
        a.heat += o.heat_a
        a.volume += o.volume_a
        b.heat += o.heat_b
        b.volume += o.volume_b
    for i in range(count):
        room = m.rooms[i]
        out[2 * i], out[2 * i + 1] = _per_second(room, room.heat, room.volume)


@kernel
def _fill_column(m: Model, w: Work, t: float, i: int, column: int, change: float) -> None:
    """The effect on room i and its neighbours of `change`, which has been made to that room's layer."""
    run, room = m.run[0], m.rooms[i]
    heat, volume = _own_terms(run, room, i == run.fire_room, t)
    heat, volume = heat + room.heat - room.own_heat, volume + room.volume - room.own_volume
    for o in m.openings:
        if i != o.a and i != o.b:
            continue
        heat_a, volume_a, heat_b, volume_b = _exchange(o, m.rooms[o.a], m.rooms[o.b])
        on_a, on_b = (heat_a - o.heat_a, volume_a - o.volume_a), (heat_b - o.heat_b, volume_b - o.volume_b)
        j, here, there = (o.b, on_a, on_b) if i == o.a else (o.a, on_b, on_a)
        heat, volume = heat + here[0], volume + here[1]
        if j < len(m.rooms) - 1:
            dz, dtemp = _per_second(m.rooms[j], there[0], there[1])
            w.jacobian[2 * j, column] += dz / change
            w.jacobian[2 * j + 1, column] += dtemp / change
    dz, dtemp = _per_second(room, heat, volume)
    w.jacobian[2 * i, column] = (dz - w.f0[2 * i]) / change
    w.jacobian[2 * i + 1, column] = (dtemp - w.f0[2 * i + 1]) / change


@routine
def jacobian(m: Model, w: Work, t: float, weight: float) -> None:
    """`weight` times the differences of `rates`, which must just have filled `w.f0`."""
    for column in range(len(w.y)):
        for row in range(len(w.y)):
            w.jacobian[row, column] = 0.0
        room = m.rooms[column // 2]
        z, temp = room.z, room.temp
        if column % 2 == 0:
            change = -1e-6 * room.height if z > 1e-6 * room.height else 1e-6 * room.height
            set_layer(room, z + change, temp)
        else:
            change = 1e-5 * (temp - room.air_temp) + 1e-6
            set_layer(room, z, temp + change)
        _fill_column(m, w, t, column // 2, column, change / weight)
        set_layer(room, z, temp)
