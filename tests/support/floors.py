"""Floors for the tests."""

from riskevac_xl.building.calculation import FloorRuns
from riskevac_xl.building.form import FLOOR
from riskevac_xl.building.reader import read_floor
from riskevac_xl.building.report import results_of


def floor(**changes):
    return read_floor(FLOOR.check(FLOOR.example() | changes))


def results(**changes):
    return results_of(FloorRuns(floor(**changes)))


def random_changes(rng):
    """An ordinary office floor."""
    total = rng.choice([500, 1000, 2000])
    return {
        "total_room_area": total,
        "fire_room_area": round(total * rng.uniform(0.08, 0.9)),
        "corridor_area": total / 10,
        "occupant_density": rng.uniform(0.05, 0.25),
        "exhaust_corridor": rng.choice([0, 100, 300]),
        "exhaust_fire_room": rng.choice([0, 0, 200]),
        "room_door_open_count": rng.randint(1, 3),
        "vestibule1_area": rng.choice([0, 10, 20]),
        "stair2_door_width": rng.choice([0, 0.85, 1.2]),
    }
