"""The example tables that `riskevac demo` writes."""

from typing import Any

from riskevac_xl.core.text import Text
from riskevac_xl.engines.verification.acceptable import DEFAULT_ALPHA

_FITTED = Text(
    "火源・扉の設定は報告の判定に合わせたフィット値で、検証ではありません。",
    "The fire and door settings are fitted to the report's verdicts: a fit, not a validation.",
)
# BRI Report No. 154, appendix 3: all rooms, fire rooms, corridor, and the vestibule doors (none in the a cases).
_FLOORS = (
    ("a", 500, (450, 250, 100), 50, (None,)),
    ("b", 1000, (900, 500, 200), 100, (0.85, 1.5)),
    ("c", 2000, (1900, 1000, 200), 200, (0.85, 1.5)),
)
REPORTED_NG = ("a-3", "b-3", "b-6", "c-3", "c-6")


def fifteen_floors() -> list[list[Any]]:
    """BRI 154's study without exhaust, to be run against the example building workbook."""
    cases = []
    for letter, total, fire_rooms, corridor, doors in _FLOORS:
        for number, (door, area) in enumerate(((door, area) for door in doors for area in fire_rooms), 1):
            vestibule = {"area": 15 if door else 0, "door_width": door or 0.85}
            cases.append(
                {
                    "case": f"{letter}-{number}",
                    "total_room_area": total,
                    "fire_room_area": area,
                    "corridor_area": corridor,
                    **{f"vestibule{n}_{size}": value for n in (1, 2) for size, value in vestibule.items()},
                    "occupant_density": 0.25,
                    "exhaust_corridor": 0,
                    "alpha": 0.0125,
                    "sprinkler": "yes",
                    "room_door_open_count": 1,
                    "room_door_total_width": round(max(1.6, 0.8 * area / 190), 3),
                    "note": _FITTED,
                }
            )
    return [list(cases[0]), *(list(case.values()) for case in cases)]


def made_up_tunnels() -> list[list[Any]]:
    note = Text("架空のトンネルです。", "A made-up tunnel.")
    return [
        [
            "tunnel_name",
            "tunnel_length",
            "daily_traffic",
            "traffic_direction",
            "exit_spacing",
            "facilities.1.spacing",
            "note",
        ],
        ["T1", 800, 6000, "two_way", 0, 200, note],
        ["T2", 2100, 10000, "two_way", 350, 200, note],
        ["T3", 3400, 24000, "one_way", 750, 200, note],
        ["T4", 1500, 3000, "two_way", 0, 400, note],
        ["T5", 5200, 18000, "one_way", 400, 100, note],
    ]


def uncertain_inputs() -> list[list[Any]]:
    """For the example building. α has the risk method's distribution (derived); the others are made up."""
    return [
        ["input", "distribution", "a", "b", "c"],
        ["alpha", "lognormal", *DEFAULT_ALPHA, None],
        ["occupant_density", "triangular", 0.06, 0.125, 0.25],
        ["walking_speed", "normal", 1.3, 0.1, None],
        ["exhaust_corridor", "uniform", 100, 220, None],
        ["sprinkler", "yes_no", 0.5, None, None],
    ]
