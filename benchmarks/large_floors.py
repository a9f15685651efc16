"""Made-up floors of any size, as inputs of the kind `floor`."""

import random
from typing import Any

import riskevac_xl


def large_floor(rooms: int, corridors: int, seed: int = 1) -> dict[str, Any]:
    """Offices of 30 to 200 m² on a ring of corridors, with a stair at every second one. No two rooms are alike."""
    rng, spaces, openings = random.Random(seed), list[dict[str, Any]](), list[dict[str, Any]]()

    def join(a: str, b: str, width: float, kind: str = "door", top: float = 2.1, **more: Any) -> None:
        openings.append({"name": f"{a}>{b}", "from": a, "to": b, "width": width, "top": top, "type": kind, **more})

    for n in range(corridors):
        spaces.append({"name": f"C{n}", "area": 120, "height": 2.7, "use": "corridor", "width": 2.4, "walk": 40})
        ends = (f"C{n}", f"C{(n + 1) % corridors}")
        join(*(ends if n % 2 else ends[::-1]), 2.0)
        if n % 2 == 0:
            spaces.append({"name": f"S{n}", "area": 20, "height": 3.6, "use": "stair", "width": 1.5, "exit_width": 1.5})
            join(f"C{n}", f"S{n}", 1.5)
    for n in range(rooms):
        spaces.append({"name": f"R{n}", "area": round(rng.uniform(30, 200), 1), "height": 2.9, "walk": 15})
        join(f"R{n}", f"C{n % corridors}", 0.9, "closing_door")
        join(f"R{n}", "outside", round(rng.uniform(3, 10), 1), "window", 2.6, bottom=1.0)
    fans = [
        {"name": f"F{n}", "room": f"C{n}", "job": "exhaust", "flow": 150, "trigger": f"C{n}"} for n in range(corridors)
    ]
    return riskevac_xl.example_inputs("floor") | {
        "rooms": spaces,
        "openings": openings,
        "walks": [],
        "fans": fans,
        "route_b_finish": "non_combustible",
    }
