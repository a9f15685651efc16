"""Random plans, for the engine's property tests and the search for solver failures."""

import math
from dataclasses import replace
from random import Random
from typing import Any

from riskevac_xl.engines.smoke.model import NEVER, OUTSIDE, Fan, Fire, Opening, Plan, Room, When


def log_uniform(rng: Random, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def random_plan(rng: Random) -> Plan:
    """Up to six rooms, anywhere in the accepted ranges and often at their ends."""

    def size(low: float, high: float) -> float:
        return rng.choice([low, high]) if rng.random() < 0.15 else log_uniform(rng, low, high)

    count, mixed_air = rng.randint(1, 6), rng.random() < 0.3
    rooms = tuple(
        Room(f"r{i}", size(2, 20000), rng.choice([2.4, 2.8, size(2, 30)]), rng.uniform(-20, 50) if mixed_air else 20)
        for i in range(count)
    )

    def opening(a: int, b: int, **more: Any) -> Opening:
        ceiling = min(rooms[a].height, rooms[b].height if b != OUTSIDE else math.inf)
        top = rng.choice([ceiling, 0.99 * ceiling, 0.9 * ceiling, 1.8, rng.uniform(0.1, 1) * ceiling])
        bottom = rng.choice([0, 0, rng.uniform(0, 0.95) * top])
        return Opening(f"{a}-{b}", a, b, size(0.01, 100), bottom, top, rng.randint(1, 4), **more)

    def door(a: int, b: int) -> Opening:
        return opening(a, b, shuts=rng.choice([NEVER, NEVER, When(rng.uniform(0, 60), 0)]))

    openings = [door(rng.randrange(i), i) for i in range(1, count)]
    openings += [door(*rng.sample(range(count), 2)) for _ in range(rng.randint(0, 2) if count > 1 else 0)]
    openings += [door(rng.randrange(count), OUTSIDE) for _ in range(rng.randint(1, 3))]
    if rng.random() < 0.7:
        openings.append(opening(0, OUTSIDE, break_temp=rng.uniform(60, 600)))
    fans = tuple(
        Fan(
            f"fan{i}",
            rng.randrange(count),
            size(1, 20000),
            rng.random() < 0.7,
            rng.choice([When(), When(0, 0), When(0, count - 1), When(100)]),
            rng.choice([0, 60]),
        )
        for i in range(rng.choice([0, 1, 2, 4]))
    )
    fire = Fire(0, size(1e-4, 2), size(10, 1e6), hrr_per_area=size(50, 5000))
    if rng.random() < 0.2:
        fire = Fire(0, curve=tuple((t, rng.choice([0, size(1, 1e5)])) for t in (0, 30, 31, 400, 900)))
    return Plan(rooms, tuple(openings), fans, fire, rng.uniform(-20, 40) if mixed_air else 20)


def random_plan_or_sealed(rng: Random) -> Plan:
    """A quarter have no way to the outside but a window, and some have leakage."""
    plan = random_plan(rng)
    if rng.random() < 0.25:
        kept = (o for o in plan.openings if o.is_window or (o.b != OUTSIDE and rng.random() < 0.8))
        plan = replace(plan, openings=tuple(kept), fans=())
    return replace(plan, leaky=rng.random() < 0.4)
