"""SMOKE: advance the layers through time, noting when they cross the heights and temperatures that matter."""

import math

from riskevac_xl.engines.native.jit import kernel, routine
from riskevac_xl.engines.smoke.constants import DROPPED, HIGHEST_LAYER, HOT_LAYER, HOTTEST_LAYER, KELVIN, NEAR_LIMIT

from .controls import moment, next_switch, set_switches
from .layers import jacobian, rates, set_layer
from .openings import opflow
from .records import Model, Record, Rows, Work
from .rosenbrock import between, crossing, try_step

MOST_STEPS = 2_000_000
_STEPS_PER_JACOBIAN = 4
_SHORTEST_STEP = 1e-15
# Two layers level across a wide opening exchange ±√|ΔZ|, whose tangent is too flat: steps hop from side to side.
# Overstating the Jacobian damps that, and costs the formula no order.
_MOST_TROUBLE = 5.0
_EXTRA_DAMPING = 3.0
# The Jacobian leaves out how expansion changes the net flows. That can hold steps short without rejecting any.
_MANY_STEPS = 10_000


@kernel
def _start(m: Model, w: Work) -> None:
    """Fill each room with clean air, and set the bounds of its layer."""
    for i in range(len(m.rooms) - 1):
        room = m.rooms[i]
        w.low[2 * i], w.high[2 * i] = 0.0, HIGHEST_LAYER * room.height
        w.low[2 * i + 1], w.high[2 * i + 1] = room.air_temp, HOTTEST_LAYER
        w.y[2 * i] = room.lowest = w.high[2 * i]
        w.y[2 * i + 1] = room.peak_temp = room.air_temp
        room.t10 = room.t_near = room.t_limit = room.t_hot = math.inf
    outside = m.rooms[len(m.rooms) - 1]
    outside.t_limit = math.inf
    set_layer(outside, math.inf, outside.air_temp)


@kernel
def _dropping(m: Model, w: Work, i: int, h: float) -> float:
    """The share of the step at which the layer of room i has first dropped 10 %; or infinity."""
    room = m.rooms[i]
    return crossing(w, 2 * i, h, DROPPED * room.height, -1.0) if room.t10 == math.inf else math.inf


@kernel
def _breaking(m: Model, w: Work, o: Record, h: float) -> float:
    """The share of the step at which a layer beside a whole window is hot enough to break it; or infinity."""
    share = math.inf
    if o.break_time == math.inf and o.break_temp < math.inf:
        for side in (o.a, o.b):
            if side < len(m.rooms) - 1:
                share = min(share, crossing(w, 2 * side + 1, h, o.break_temp, 1.0))
    return share


@routine
def _note_crossings(m: Model, w: Work, t: float, h: float) -> float:
    """Record what the step crosses, up to the first crossing that may switch something. Returns that share."""
    share = math.inf
    for i in range(len(m.rooms) - 1):
        share = min(share, _dropping(m, w, i, h))
    for o in m.openings:
        share = min(share, _breaking(m, w, o, h))
    kept = min(share, 1.0)
    for i in range(len(m.rooms) - 1):
        room = m.rooms[i]
        if share <= 1 and _dropping(m, w, i, h) <= share:
            room.t10 = t + share * h
        if room.t_near == math.inf:
            reached = crossing(w, 2 * i, h, m.run[0].limit_height + NEAR_LIMIT, -1.0)
            if reached <= kept:
                room.t_near = t + reached * h
        if room.t_limit == math.inf:
            reached = crossing(w, 2 * i, h, m.run[0].limit_height, -1.0)
            if reached <= kept:
                room.t_limit = t + reached * h
        if room.t_hot == math.inf:
            reached = crossing(w, 2 * i + 1, h, HOT_LAYER + KELVIN, 1.0)
            if reached <= kept:
                room.t_hot = t + reached * h
    for o in m.openings:
        if share <= 1 and _breaking(m, w, o, h) <= share:
            o.break_time = t + share * h
    return share


@kernel
def _note_extremes(m: Model, w: Work) -> None:
    run = m.run[0]
    for i in range(len(m.rooms) - 1):
        room = m.rooms[i]
        room.lowest, room.peak_temp = min(room.lowest, w.y[2 * i]), max(room.peak_temp, w.y[2 * i + 1])
    for o in m.openings:
        run.peak_dp = max(run.peak_dp, abs(m.rooms[o.a].pressure - m.rooms[o.b].pressure))


@kernel
def _is_settled(m: Model, t: float) -> bool:
    """Whether a deadline has been missed, or all have been met with the slack that was asked for."""
    all_met = bool(len(m.deadlines) > 0 and m.run[0].slack > 0)
    if not all_met:
        return False
    for deadline in m.deadlines:
        until, t_limit = moment(m.rooms, deadline.start_room, deadline.delay), m.rooms[deadline.room].t_limit
        if t_limit < until:
            return True
        all_met = all_met and (t_limit < math.inf or t >= until * m.run[0].slack)
    return all_met


@kernel
def _fill_layers(w: Work, rows: Rows, row: int, t: float, h: float, end: float) -> int:
    """Interpolate the output rows that fall in this step, so that they never decide where steps fall."""
    while row < len(rows.times) and rows.times[row] <= end:
        share = (rows.times[row] - t) / h
        for i in range(len(w.y) // 2):
            cell = rows.rooms[row, i]
            cell.z, cell.temp = between(w, 2 * i, h, share), between(w, 2 * i + 1, h, share)
        row += 1
    return row


@routine
def _fill_flows(m: Model, w: Work, rows: Rows) -> None:
    """Pressures and flows of the output rows, from their layers."""
    for row in range(len(rows.q)):
        for i in range(len(m.rooms) - 1):
            w.y[2 * i], w.y[2 * i + 1] = rows.rooms[row, i].z, rows.rooms[row, i].temp
        set_switches(m, rows.times[row])
        rates(m, w, rows.times[row], w.y, w.f0)
        rows.q[row] = m.run[0].q
        for i in range(len(m.rooms) - 1):
            rows.rooms[row, i].pressure = m.rooms[i].pressure
        for j in range(len(m.openings)):
            o, cell = m.openings[j], rows.openings[row, j]
            opflow(o, m.rooms[o.a], m.rooms[o.b])
            cell.maa, cell.mas, cell.msa, cell.mss12, cell.mss21 = o.maa, o.mas, o.msa, o.mss12, o.mss21
            cell.dp_floor = o.dp_floor
            cell.net = o.maa + o.mas + o.msa + o.mss12 + o.mss21 if o.by_volume else o.net


@routine
def smoke(m: Model, w: Work, rows: Rows) -> bool:
    """Run to `t_max`, or until the deadlines are settled. False if a solver has failed."""
    run = m.run[0]
    _start(m, w)
    t = 0.0
    wanted = run.shortest_time  # the length of the next step
    row = 0  # the next output row
    age = 0  # of the Jacobian, in steps
    switch = 0.0  # the next time at which something jumps
    switched = True
    trouble = 0.0  # a fading count of rejected steps
    while t < run.t_max and not _is_settled(m, t):
        if run.steps + run.rejected >= MOST_STEPS or run.unsolved:
            return False
        if switched:
            set_switches(m, t)
            switch = next_switch(m, t)
            age = _STEPS_PER_JACOBIAN
            switched = False
            rates(m, w, t, w.y, w.f0)
        if age >= _STEPS_PER_JACOBIAN:
            is_struggling = trouble > _MOST_TROUBLE or (run.expands and run.steps > _MANY_STEPS)
            jacobian(m, w, t, _EXTRA_DAMPING if is_struggling else 1.0)
            age = 0
        h = min(wanted, switch - t)
        error = try_step(m, w, t, h)
        factor = min(max(0.85 * (error + 1e-10) ** (-1 / 3), 0.2), 4.0)
        if error > 1:
            run.rejected += 1
            trouble += 1.0
            wanted = h * factor
            if wanted < _SHORTEST_STEP:
                return False
            if age > 0:
                rates(m, w, t, w.y, w.f0)
                age = _STEPS_PER_JACOBIAN
            continue

        share = _note_crossings(m, w, t, h)
        if share <= 1:
            end = t + share * h
        elif h == switch - t:  # exactly, where t + h might round to either side of it
            end = switch
        else:
            end = t + h
        row = _fill_layers(w, rows, row, t, h, end)
        for i in range(len(w.y)):
            w.y[i], w.f0[i] = between(w, i, h, min(share, 1.0)), w.f2[i]
        _note_extremes(m, w)
        wanted = min(max(h * factor, wanted if h < wanted else 0.0), max(run.longest_step, run.stride * t))
        t = end
        age += 1
        switched = share <= 1 or end >= switch
        run.steps += 1
        trouble *= 0.96
    run.t_end = t
    _fill_flows(m, w, rows)
    return not run.unsolved
