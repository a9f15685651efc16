"""The kind `building`, for the tests."""

from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.building.method import results_of
from riskevac_xl.methods.building.reader import read_building


def building(**changes):
    return read_building(BUILDING.check(BUILDING.example() | changes))


def results(**changes):
    return results_of(BuildingRuns(building(**changes)))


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
