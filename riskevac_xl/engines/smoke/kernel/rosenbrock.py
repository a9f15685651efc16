"""One linearly implicit step with an error estimate: the Rosenbrock pair of Shampine and Reichelt (1997).

Small rooms make the layer equations stiff, and forward differences then diverge. This formula is stable at any
step, and stays of second order when its Jacobian is out of date. Its ∂f/∂t term is left out for that reason and
another: the plume's Q^(1/3) has no derivative at ignition, and the error estimate would not see the damage.
"""

import math

from riskevac_xl.engines.native.jit import kernel, routine

from .layers import bounded, rates
from .records import Array, Model, Work

_D = 1 / (2 + math.sqrt(2))
_E = 6 + math.sqrt(2)


@kernel
def _is_held(w: Work, i: int, rate: float) -> bool:
    """Whether a value starts the step at one of its bounds, and is pushed against it."""
    return bool((w.y[i] <= w.low[i] and rate <= 0) or (w.y[i] >= w.high[i] and rate >= 0))


@kernel
def _free(w: Work, i: int, rate: float) -> float:
    return 0.0 if _is_held(w, i, rate) and _is_held(w, i, w.f0[i]) else rate


@kernel
def _factorise(w: Work, h: float) -> bool:
    """LU factors of I − h d J. False if the step is too long for a layer that is feeding its own growth."""
    a, size = w.factors, len(w.y)
    for i in range(size):
        scale = 0.0 if _is_held(w, i, w.f0[i]) else -h * _D
        for j in range(size):
            a[i, j] = scale * w.jacobian[i, j]
        a[i, i] += 1.0
    for k in range(size):
        if not a[k, k] > 0.2:
            return False
        a[k, k] = 1.0 / a[k, k]
        for i in range(k + 1, size):
            if a[i, k] != 0:
                factor = a[i, k] = a[i, k] * a[k, k]
                for j in range(k + 1, size):
                    a[i, j] -= factor * a[k, j]
    return True


@routine
def _solve(a: Array, x: Array) -> None:
    size = len(x)
    for i in range(size):
        value = x[i]
        for j in range(i):
            value -= a[i, j] * x[j]
        x[i] = value
    for i in range(size - 1, -1, -1):
        value = x[i]
        for j in range(i + 1, size):
            value -= a[i, j] * x[j]
        x[i] = value * a[i, i]


@routine
def try_step(m: Model, w: Work, t: float, h: float) -> float:
    """Step from `w.y` to `w.trial`. Returns the error as a multiple of what is allowed."""
    size = len(w.y)
    if not _factorise(w, h):
        return math.inf
    for i in range(size):
        w.k1[i] = _free(w, i, w.f0[i])
    _solve(w.factors, w.k1)
    for i in range(size):
        w.trial[i] = w.y[i] + 0.5 * h * w.k1[i]
    rates(m, w, t + 0.5 * h, w.trial, w.f1)
    for i in range(size):
        w.k2[i] = _free(w, i, w.f1[i]) - w.k1[i]
    _solve(w.factors, w.k2)
    for i in range(size):
        w.k2[i] += w.k1[i]
        w.trial[i] = w.y[i] + h * w.k2[i]
    rates(m, w, t + h, w.trial, w.f2)
    for i in range(size):
        f0, f1, f2 = _free(w, i, w.f0[i]), _free(w, i, w.f1[i]), _free(w, i, w.f2[i])
        w.k3[i] = f2 - _E * (w.k2[i] - f1) - 2.0 * (w.k1[i] - f0)
    _solve(w.factors, w.k3)

    worst = 0.0
    for i in range(size):
        room = m.rooms[i // 2]
        scale = 0.1 * room.height if i % 2 == 0 else w.y[i] - room.air_temp + 0.5
        error = abs(h / 6.0 * (w.k1[i] - 2.0 * w.k2[i] + w.k3[i])) / scale
        # A step can end well and still swing wildly on the way, and a swing would be read as an early crossing.
        swing = abs(_parabola(w, i, h)[1]) / (4.0 * scale)
        if not error + swing < math.inf:
            return math.inf
        worst = max(worst, error, swing * math.sqrt(swing))
    return float(worst / m.run[0].tolerance)


@kernel
def _parabola(w: Work, i: int, h: float) -> tuple[float, float]:
    """Within the step, y = y0 + b s + c s² for s from 0 to 1."""
    return h * (w.k1[i] - 2 * _D * w.k2[i]) / (1 - 2 * _D), h * (w.k2[i] - w.k1[i]) / (1 - 2 * _D)


@kernel
def between(w: Work, i: int, h: float, share: float) -> float:
    """Value i after a share of the step just tried."""
    b, c = _parabola(w, i, h)
    return bounded(w, i, w.y[i] + share * (b + share * c))


@routine
def crossing(w: Work, i: int, h: float, level: float, direction: float) -> float:
    """The share of the step at which value i first reaches `level`, going up (+1) or down (−1); or infinity."""
    gap = direction * (level - w.y[i])
    if gap <= 0:
        return 0.0
    b, c = _parabola(w, i, h)
    b, c = direction * b, direction * c
    discriminant = b * b + 4.0 * c * gap
    if discriminant < 0 or b + math.sqrt(discriminant) < 2.0 * gap:
        return math.inf
    return float(2.0 * gap / (b + math.sqrt(discriminant)))
