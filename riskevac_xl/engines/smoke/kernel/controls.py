"""What changes with time: the fire, the fans, the windows and the doors."""

import math

from riskevac_xl.engines.native.jit import kernel, routine
from riskevac_xl.engines.smoke.constants import GAS

from .records import IGNITION, Array, Model, Record


@kernel
def moment(rooms: Array, start_room: int, delay: float) -> float:
    """The time of a `When`: infinite until the room's layer has dropped 10 %."""
    return delay if start_room == IGNITION else float(rooms[start_room].t10 + delay)


@routine
def set_switches(m: Model, t: float) -> None:
    """Set everything that changes in a jump. No step crosses such a jump."""
    run = m.run[0]
    if t >= run.out_time:
        run.q_ceiling = 0.0
    elif t >= run.cap_time:
        run.q_ceiling = min(run.q_max, run.cap)
    else:
        run.q_ceiling = run.q_max
    fire_room = m.rooms[run.fire_room]
    fire_room.window_area = 0.0
    for o in m.openings:
        is_open = moment(m.rooms, o.open_room, o.open_delay) <= t < moment(m.rooms, o.shut_room, o.shut_delay)
        width = o.full_width if is_open else o.shut_width
        if o.is_window:
            broken = t >= o.break_time
            width = width if broken else 0.0
            if o.a == run.fire_room or o.b == run.fire_room:
                fire_room.window_area += o.full_width * (o.top - o.bottom) * (1.0 if broken else 0.5)
        if width != o.width:
            o.width = width
            run.solved = False
    for fan in m.fans:
        start = moment(m.rooms, fan.start_room, fan.delay)
        fan.start = start if t >= start else math.inf


@kernel
def _sooner(best: float, candidate: float, t: float) -> float:
    return candidate if t < candidate < best else best


@kernel
def _next_point(times: Array, t: float) -> int:
    """The index of the first time after t."""
    low, high = 0, len(times)
    while low < high:
        middle = (low + high) // 2
        if times[middle] <= t:
            low = middle + 1
        else:
            high = middle
    return low


@routine
def next_switch(m: Model, t: float) -> float:
    """The first known time after t at which something jumps or kinks."""
    run = m.run[0]
    best = _sooner(_sooner(run.t_max, run.cap_time, t), run.out_time, t)
    point = _next_point(m.curve_times, t)
    if point < len(m.curve_times):
        best = _sooner(best, m.curve_times[point], t)
    if run.alpha > 0:
        best = _sooner(best, math.sqrt(run.q_ceiling / run.alpha), t)
    for o in m.openings:
        best = _sooner(_sooner(best, o.break_time, t), moment(m.rooms, o.shut_room, o.shut_delay), t)
        best = _sooner(best, moment(m.rooms, o.open_room, o.open_delay), t)
    for fan in m.fans:
        start = moment(m.rooms, fan.start_room, fan.delay)
        best = _sooner(_sooner(best, start, t), start + fan.ramp, t)
    return best


@kernel
def _heat_release(m: Model, t: float) -> float:
    """Q in kW: α t², or linear between the points of the curve; and no more than `q_ceiling`."""
    run, times, rates = m.run[0], m.curve_times, m.curve_rates
    if len(times) == 0:
        return float(min(run.alpha * t * t, run.q_ceiling))
    after = _next_point(times, t)
    i, j = max(after - 1, 0), min(after, len(times) - 1)
    share = (t - times[i]) / (times[j] - times[i]) if j > i else 0.0
    return float(min(rates[i] + share * (rates[j] - rates[i]), run.q_ceiling))


@kernel
def set_fire(m: Model, t: float) -> None:
    """Q, and the parts of mp = 0.08 Q^(1/3) (Z + z0)^(5/3) that depend on Q alone."""
    run = m.run[0]
    q = _heat_release(m, t)
    if q != run.q:
        diameter = math.sqrt(4.0 * q / (math.pi * run.hrr_per_area))
        root = q ** (1.0 / 15.0)  # one power serves for both Q^(1/3) and Q^(2/5)
        run.q = q
        run.plume_scale = 0.08 * root**5
        run.plume_origin = 1.02 * diameter - 0.083 * root**6


@kernel
def _fan_flow(fan: Record, t: float) -> float:
    """A fan's flow in m³/s, which rises linearly over its ramp."""
    if t < fan.start:
        return 0.0
    return float(fan.flow if t >= fan.start + fan.ramp else fan.flow * (t - fan.start) / fan.ramp)


@kernel
def set_fans(m: Model, t: float) -> None:
    """Each room's exhaust in m³/s, and what its fans add: kg/s, or m³/s with expansion."""
    by_volume = m.run[0].expands
    for room in m.rooms:
        room.exhaust = room.source = 0.0
    for fan in m.fans:
        room, flow = m.rooms[fan.room], _fan_flow(fan, t)
        if fan.is_exhaust:
            room.exhaust += flow
            room.source -= flow if by_volume else flow * GAS / room.temp
        else:
            room.source += flow if by_volume else flow * room.air_density
