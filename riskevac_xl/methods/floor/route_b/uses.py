"""What Route B takes from a use. The tables are published in Notification 510."""

from collections.abc import Iterable

from riskevac_xl.methods.floor.starting import ASLEEP

EXCLUDED_USES = ("hospital", "clinic", "welfare")

# Rooms in which a fire is unlikely (Notification 1440).
LOW_RISK_USES = ("machine_room", "inert_storage", "corridor", "vestibule", "toilet")
LOW_RISK_FINISHES = ("non_combustible", "quasi_non_combustible")

# v, in m/min, by the kind of walk.
OFFICE_SPEEDS = {"up": 35.0, "down": 47.0, "level": 78.0}
OTHER_SPEEDS = {"up": 27.0, "down": 36.0, "level": 60.0}
SEATING_SPEED = 30.0

# What the floor check adds to its start time, in minutes (Notification 1441).
DELAY_AWAKE = 3.0
DELAY_ASLEEP = 5.0

# a_n, in m² a person.
HOLDING_AREAS = {"vestibule": 0.2, "balcony": 0.2, "stair": 0.25}
OTHER_HOLDING_AREA = 0.3

# q, in MJ/m². A building's use stands for its main room. Any load up to 170 gives the same α.
_USES_BY_FIRE_LOAD = {
    2000: "storage",
    960: "furniture_sales",
    720: "dwelling apartment detached_house",
    560: "office",
    480: "sales store mall dining restaurant assembly theatre",
    400: "classroom school fixed_seats",
    240: "bedroom hotel light_dining stage exhibition museum parking_bay",
    160: "meeting machine_room",
    80: "arena balcony lobby",
    32: "parking_lane corridor vestibule stair toilet inert_storage",
}
FIRE_LOADS = {use: float(load) for load, uses in _USES_BY_FIRE_LOAD.items() for use in uses.split()}
THEATRE_OR_STORE_LOBBY_LOAD = 160.0


def fire_load(use: str, floor_use: str) -> float:
    """q of a room, in MJ/m²."""
    if use == "lobby" and floor_use in ("theatre", "store"):
        return THEATRE_OR_STORE_LOBBY_LOAD
    return FIRE_LOADS[use]


def holds(use: str, area: float) -> float:
    """C = A_co / a_n, in persons."""
    return area / HOLDING_AREAS.get(use, OTHER_HOLDING_AREA)


def is_low_risk(use: str, finish: str) -> bool:
    """Whether it is a machine room, corridor, toilet or the like, finished in quasi non-combustible or better."""
    return use in LOW_RISK_USES and finish in LOW_RISK_FINISHES


def speeds(is_office_or_school: bool) -> dict[str, float]:
    """v, in m/min, by the kind of walk."""
    by_use = OFFICE_SPEEDS if is_office_or_school else OTHER_SPEEDS
    return by_use | {"seating": SEATING_SPEED}


def start_delay(uses: Iterable[str]) -> float:
    """3 minutes, or 5 where people sleep. One such use on a floor is enough (assumed)."""
    return DELAY_ASLEEP if any(use in ASLEEP for use in uses) else DELAY_AWAKE
