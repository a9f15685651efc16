"""The published equations once more, as plainly as possible: thin strips, general solvers and forward differences."""

import numpy as np
from scipy.optimize import brentq, least_squares

from riskevac_xl.engines.smoke.model import OUTSIDE


def strip_flows(width, bottom, top, one, two, net, strips=4000):
    """{(from side, from layer, to layer): kg/s} and Δp at the floor. A side is (z, smoke K, air K)."""
    edges = np.unique(np.clip([*np.linspace(bottom, top, strips), one[0], two[0]], bottom, top))
    z, dz = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    smoky = [z > side[0] for side in (one, two)]
    rho = [353 / np.where(s, side[1], side[2]) for s, side in zip(smoky, (one, two), strict=True)]
    rise = 9.8 * (
        np.cumsum((rho[1] - rho[0]) * dz) - (rho[1] - rho[0]) * dz / 2 + (353 / two[2] - 353 / one[2]) * bottom
    )

    def strip(dp0):
        dp = dp0 + rise
        return np.sign(dp) * 0.7 * width * np.sqrt(2 * np.where(dp > 0, *rho) * abs(dp)) * dz

    dp0 = brentq(lambda dp: strip(dp).sum() - net, -1e7, 1e7, xtol=1e-12)
    flow, layer = strip(dp0), {"a": False, "s": True}
    return {
        (side, a, b): abs(
            flow[(flow * (1 - 2 * side) > 0) & (smoky[side] == layer[a]) & (smoky[1 - side] == layer[b])].sum()
        )
        for side in (0, 1)
        for a in layer
        for b in layer
    }, dp0


def net_flows(plan, sources):
    """The flow through each opening when fans add `sources` kg/s to the rooms."""
    air = [353 / (room.air_temp + 273) for room in plan.rooms] + [353 / (plan.outside_temp + 273)]

    def flows(pressures):
        p = [*pressures, 0]
        return [
            np.sign(dp := p[o.a] - p[o.b])
            * 0.7
            * o.width
            * (o.top - o.bottom)
            * np.sqrt(2 * air[o.a if dp > 0 else o.b] * abs(dp))
            for o in plan.openings
        ]

    def imbalance(pressures):
        through = list(zip(plan.openings, flows(pressures), strict=True))
        return [s + sum(m * ((o.b == i) - (o.a == i)) for o, m in through) for i, s in enumerate(sources)]

    return flows(least_squares(imbalance, np.linspace(-1, 1.5, len(sources)), xtol=1e-14, ftol=1e-14).x)


def layers(plan, end, dt):
    """Each room's (z, K) at `end`, for a t² fire in room 0 with no fans or windows."""
    state = [[0.99 * room.height, room.air_temp + 273] for room in plan.rooms]
    air = [room.air_temp + 273 for room in plan.rooms] + [plan.outside_temp + 273]
    for t in np.arange(dt / 2, end, dt):
        sides = [(*layer, ta) for layer, ta in zip([*state, [1e9, air[OUTSIDE]]], air, strict=True)]
        heat = [
            -max(np.sqrt(r.krc / np.pi / t), 0.02) * r.area * (s[1] - s[2])
            for r, s in zip(plan.rooms, sides, strict=False)
        ] + [0]
        q = min(plan.fire.alpha * t * t, plan.fire.q_max)
        z0 = 1.02 * np.sqrt(4 * q / np.pi / 500) - 0.083 * q**0.4
        heat[0] += q
        volume, entrained = list(heat), [0.08 * q ** (1 / 3) * max(state[0][0] + z0, 0) ** (5 / 3)] + [0] * len(state)
        for o in plan.openings:
            flows, _ = strip_flows(o.width, o.bottom, o.top, sides[o.a], sides[o.b], 0, 200)
            for side, (j, i) in enumerate(((o.a, o.b), (o.b, o.a))):
                msa, moving = flows[side, "s", "a"], flows[side, "s", "a"] + flows[side, "s", "s"]
                heat[i] += moving * (sides[j][1] - sides[i][1])
                volume[i] += moving * sides[j][1]
                volume[j] -= moving * sides[j][1]
                if i != OUTSIDE and (qd := msa / o.leaves * (sides[j][1] - air[i])) > 0:
                    zd = 4.56 * ((msa / o.leaves) ** 3 / qd) ** 0.2
                    entrained[i] += max(
                        o.leaves * 0.08 * qd ** (1 / 3) * (sides[i][0] - sides[j][0] + zd) ** (5 / 3) - msa, 0
                    )
        for i, room in enumerate(plan.rooms):
            z, temp = state[i]
            mass = 353 / temp * room.area * max(room.height - z, 0.1 * room.height)
            state[i][1] += dt * (heat[i] + entrained[i] * (air[i] - temp)) / mass
            state[i][0] = np.clip(
                z - dt * (volume[i] + entrained[i] * air[i]) / (353 * room.area), 0, 0.99 * room.height
            )
    return state
