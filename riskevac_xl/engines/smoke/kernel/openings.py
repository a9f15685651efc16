"""OPFLOW: split the net flow of one opening into smoke and air."""

import math

from riskevac_xl.engines.native.jit import kernel, routine
from riskevac_xl.engines.smoke.constants import FLOW_COEFFICIENT, GRAVITY

from .records import Record

_MOST_ITERATIONS = 100
_TOLERANCE = 1e-9  # of the flow in both directions together


@kernel
def _band(height: float, low: float, high: float, out_root: float, in_root: float) -> tuple[float, float, float]:
    """∫ √(ρ |Δp|) dz outwards and inwards, and the net's slope, where Δp runs linearly from `low` to `high`.

    `out_root` and `in_root` are √ρ on each side. Neither form divides by a difference of densities.
    """
    if height <= 0:
        return 0.0, 0.0, 0.0
    a, b = math.sqrt(abs(low)), math.sqrt(abs(high))
    if low * high < 0:  # a neutral plane lies in the band
        outward, inward = (a, b) if low > 0 else (b, a)
        scale = height / (a * a + b * b)
        out, back = scale * outward * out_root, scale * inward * in_root
        return 2 / 3 * out * outward**2, 2 / 3 * back * inward**2, out + back
    scale = height / (a + b + 1e-100)
    flow = 2 / 3 * scale * (a * a + a * b + b * b)
    if low + high >= 0:
        return flow * out_root, 0.0, scale * out_root
    return 0.0, flow * in_root, scale * in_root


@kernel
def _signed_root(value: float) -> float:
    return math.copysign(math.sqrt(abs(value)), value)


@routine
def _split(o: Record, one: Record, two: Record, sign: float) -> None:
    """Find the pressure difference at the sill that gives the net flow. Side `one` has the lower layer."""
    h1, h2 = min(max(one.z, o.bottom), o.top), min(max(two.z, o.bottom), o.top)
    air, mixed, smoke = h1 - o.bottom, h2 - h1, o.top - h2
    rise1 = GRAVITY * (two.air_density - one.air_density) * air
    rise2 = rise1 + GRAVITY * (two.air_density - one.density) * mixed
    rise3 = rise2 + GRAVITY * (two.density - one.density) * smoke
    air1, air2 = math.sqrt(one.air_density), math.sqrt(two.air_density)
    smoke1, smoke2 = math.sqrt(one.density), math.sqrt(two.density)
    if o.by_volume:  # a strip carries the volume √(2 |Δp| / ρ)
        air1, air2, smoke1, smoke2 = 1.0 / air1, 1.0 / air2, 1.0 / smoke1, 1.0 / smoke2
    scale = FLOW_COEFFICIENT * o.width * math.sqrt(2.0)
    net = sign * o.net / scale

    # The unknown is ±√|Δp0|, in which the flow of the lowest band is linear. Newton's steps stay in a bracket.
    push = (net / ((o.top - o.bottom) * min(air1, air2, smoke1, smoke2))) ** 2
    low = _signed_root(-max(0.0, rise1, rise2, rise3) - push)
    high = _signed_root(-min(0.0, rise1, rise2, rise3) + push)
    root, last_miss = min(max(sign * o.root, low), high), math.inf
    for _ in range(_MOST_ITERATIONS):
        dp = root * abs(root)
        aa_out, aa_in, slope1 = _band(air, dp, dp + rise1, air1, air2)
        sa, as_, slope2 = _band(mixed, dp + rise1, dp + rise2, smoke1, air2)
        ss_out, ss_in, slope3 = _band(smoke, dp + rise2, dp + rise3, smoke1, smoke2)
        out, back = aa_out + sa + ss_out, aa_in + as_ + ss_in
        miss = out - back - net
        if abs(miss) <= _TOLERANCE * (out + back) + 1e-12:
            break
        if miss > 0:
            high = root
        else:
            low = root
        root -= miss / (2.0 * (abs(root) + 1e-100) * (slope1 + slope2 + slope3))
        if not low <= root <= high or abs(miss) > 0.7 * last_miss:
            root = 0.5 * (low + high)
        last_miss = abs(miss)

    if o.by_volume:
        aa_out, aa_in, as_ = aa_out * one.air_density, aa_in * two.air_density, as_ * two.air_density
        sa, ss_out, ss_in = sa * one.density, ss_out * one.density, ss_in * two.density
    o.root = sign * root
    o.dp_floor = sign * (dp - GRAVITY * (two.air_density - one.air_density) * o.bottom)
    o.maa, o.msa, o.mas = sign * scale * (aa_out - aa_in), sign * scale * sa, -sign * scale * as_
    o.mss12, o.mss21 = (scale * ss_out, -scale * ss_in) if sign > 0 else (scale * ss_in, -scale * ss_out)


@kernel
def is_clear(o: Record, a: Record, b: Record) -> bool:
    """Whether nothing that passes the opening can change a layer."""
    return bool(o.width <= 0 or (min(a.z, b.z) >= o.top and not o.displaces))


@kernel
def opflow(o: Record, a: Record, b: Record) -> None:
    """Set the five flows of an opening, positive from side a to side b."""
    if o.width <= 0:
        o.maa = o.msa = o.mas = o.mss12 = o.mss21 = 0.0
        o.dp_floor = a.pressure - b.pressure
    elif a.z <= b.z:
        _split(o, a, b, 1.0)
    else:
        _split(o, b, a, -1.0)
