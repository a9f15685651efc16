"""Seeded floors that an architect might draw: offices, hotels, schools and shops along a corridor.

Each has one to three lengths of corridor in a row, and a stair at one end or both. Their systems differ, so that about
half of them pass.
"""

import math
import random
from typing import NamedTuple

from tests.support.floors import OUT, inputs, opening, room


class Type(NamedTuple):
    use: str
    rooms: tuple[int, int]
    areas: tuple[float, float]
    heights: tuple[float, ...]
    corridor_widths: tuple[float, ...]
    density: float


TYPES = (
    Type("office", (3, 6), (30, 350), (2.6, 2.7, 2.8, 3.0), (1.6, 1.8, 2.0, 2.4), 0.125),
    Type("hotel", (5, 9), (18, 45), (2.5, 2.6, 2.8), (1.6, 1.8, 2.0), 0.16),
    Type("school", (3, 6), (55, 90), (3.0, 3.2), (2.3, 2.7, 3.0), 0.6),
    Type("store", (2, 5), (40, 260), (3.0, 3.4, 4.0), (2.0, 2.4, 3.0), 0.5),
)


class _Drawing:
    def __init__(self, rng, kind):
        self.rng, self.kind = rng, kind
        self.rooms, self.openings, self.fans = [], [], []
        self.doors_at = {}  # of each corridor: how far along it each door is
        self.width, self.height = rng.choice(kind.corridor_widths), rng.choice([2.4, 2.5, 2.6, 2.7])
        self.door_type = rng.choice(["closing_door", "closing_door", "door"])

    def door(self, a, corridor, at, width, kind, name=None, **more):
        leaves = 2 if width > 1.2 and kind != "open" else None
        self.openings.append(made := opening(a, corridor, width, kind, name=name, leaves=leaves, **more))
        self.doors_at[corridor][made["name"]] = at

    def corridors(self, count):
        joint, exhaust = self.rng.choice(["open", "open", "closing_door"]), self.rng.choice([0, 0, 120, 200])
        lengths = [self.rng.randint(14, 34) for _ in range(count)]
        for n, length in enumerate(lengths):
            name = f"C{n}"
            self.rooms.append(room(name, length * self.width, self.height, "corridor", width=self.width))
            self.doors_at[name] = {}
            if exhaust:
                self.fans.append({"name": f"X{n}", "room": name, "job": "exhaust", "flow": exhaust, "trigger": name})
            if n:
                sizes = {"width": self.width, "top": self.height} if joint == "open" else {"width": 1.6}
                self.door(f"C{n - 1}", name, 0, kind=joint, **sizes)
                self.doors_at[f"C{n - 1}"][f"C{n - 1}>{name}"] = lengths[n - 1]
        return lengths

    def core(self, stair, corridor, at, has_a_vestibule):
        width, door = self.rng.choice([1.2, 1.2, 1.4, 1.8]), self.rng.choice([0.9, 1.0, 1.2])
        self.rooms.append(room(stair, 15 * width, 3.6, "stair", width=width))
        entered = f"V{stair}" if has_a_vestibule else stair
        self.openings.append(opening(corridor, entered, 1.2 if has_a_vestibule else door, "closing_door"))
        self.doors_at[corridor][f"{corridor}>{entered}"] = at
        if has_a_vestibule:
            self.rooms.append(room(entered, self.rng.choice([8, 12, 16]), self.height, "vestibule", walk=4))
            self.openings.append(opening(entered, stair, door, "closing_door"))

    def room(self, name, corridor, length, height, has_vents):
        rng = self.rng
        area = round(rng.uniform(*self.kind.areas))
        people, at = math.ceil(area * self.kind.density), rng.uniform(1, length - 7)
        self.rooms.append(room(name, area, height, occupants=people, walk=round(1.4 * math.sqrt(area))))
        self.door(name, corridor, at, 1.6 if people > 25 else 0.9, self.door_type)
        if people > 30:
            self.door(name, corridor, at + 6, 1.6 if people > 70 else 0.9, self.door_type, f"{name}b")
        if rng.random() < 0.8:
            self.openings.append(opening(name, OUT, 0.7 * math.sqrt(area), "window", 2.3, f"W{name}", bottom=0.9))
        if has_vents:
            self.openings.append(opening(name, OUT, area / 25, "vent", height, f"N{name}", bottom=height - 0.5))

    def walks(self):
        return [
            {"room": corridor, "from": one, "to": other, "length": round(abs(doors[one] - doors[other]) + 1, 1)}
            for corridor, doors in self.doors_at.items()
            for one in doors
            for other in doors
            if one < other and "C" in (one[0], other[0])
        ]


def believable_floor(seed):
    """The inputs of a floor. Its rooms are R0, R1 …, its corridors C0 …, and its stairs S0 and perhaps S1."""
    rng, kind = random.Random(seed), TYPES[seed % len(TYPES)]
    drawing = _Drawing(rng, kind)
    lengths, has_vestibules = drawing.corridors(rng.choice([1, 1, 2, 2, 3])), rng.random() < 0.3
    drawing.core("S0", "C0", 0, has_vestibules)
    if len(lengths) > 1 or rng.random() < 0.7:
        drawing.core("S1", f"C{len(lengths) - 1}", lengths[-1], has_vestibules)
    height, has_vents = rng.choice(kind.heights), rng.random() < 0.2
    for n in range(rng.randint(*kind.rooms)):
        drawing.room(f"R{n}", f"C{n % len(lengths)}", lengths[n % len(lengths)], height, has_vents)
    if kind.use in ("office", "store") and rng.random() < 0.3:
        drawing.rooms.append(room("Back room", 20, height, "meeting", occupants=3, walk=6))
        drawing.openings.append(opening("Back room", "R1"))
    return inputs(
        drawing.rooms,
        drawing.openings,
        walks=drawing.walks() if rng.random() < 0.6 else [],
        fans=drawing.fans,
        use=kind.use,
        alpha=rng.choice([0.0125, 0.0125, 0.025, 0.05]),
        sprinkler=rng.choice(["yes", "yes", "no"]),
        alarm_delay=rng.choice([None, 30, 60]),
        exit_choice=rng.choice(["avoid_smoke", "avoid_smoke", "quickest"]),
        smoke_model="both",
    )
