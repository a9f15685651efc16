"""The publication's worked example, and a small passenger deck of our own."""

from collections.abc import Iterator
from typing import Any

from riskevac_xl.core.text import Text, join
from riskevac_xl.methods.shared.rooms.tables import OUTSIDE_NAME

from .model import JOINER

_DETECTION = Text("探知", "Detection")
_EXTINGUISHER = Text("消火器", "Extinguisher")
_SPRINKLER = Text("スプリンクラー", "Sprinkler")
_DOOR = Text("防火扉", "Fire door")
_HYDRANT = Text("消火栓", "Hydrant")
_NEAR = Text("火災室の避難", "Fire room leaves")
_FAR = Text("その他の避難", "Others leave")
_MEAL = Text("A 食事中", "A mealtime")
_NIGHT = Text("B 在室中", "B in cabins")
_WHERE = Text("初期配置", "Where people are")


def _events(door_times: tuple[int, int], sprinkler_ends: str, door: Text | None = None) -> tuple[tuple[Any, ...], ...]:
    """The rows of the tree.

    The extinguisher's times are assumed; the door's are read from the times where evacuation is first.
    """
    return (
        (_DETECTION, 1, "no", None, None, "detection"),
        (_EXTINGUISHER, 0.9, "yes", 10, 60, "puts_out"),
        (_SPRINKLER, 0.96, sprinkler_ends, None, None, "caps"),
        (_DOOR, 0.99, "no", *door_times, "shuts_door", door),
        (_HYDRANT, 0.99, "no", 190, 200, "puts_out"),
    )


# An event, which of the ordered pair is first, and its boundary times.
_TIMES = (
    (_DETECTION, None, (0, 38, 70, 133)),
    (_NEAR, None, (11, 18, 22, 28)),
    (_FAR, None, (167, 177, 183, 193)),
    (_HYDRANT, None, (190, 194, 196, 200)),
    (_FAR, _FAR, (166, 176, 181, 188)),
    (_DOOR, _FAR, (177, 184, 187, 194)),
    (_FAR, _DOOR, (190, 190, 192, 200)),
    (_DOOR, _DOOR, (190, 188, 187, 188)),
)
# Successes after detection; then, for each order, the deaths in cases A and B.
_DEATHS: tuple[tuple[tuple[Text, ...], dict[Text | None, tuple[tuple[int, ...], ...]]], ...] = (
    ((_EXTINGUISHER,), {None: ((0, 0, 0, 0), (0, 0, 0, 0))}),
    ((_SPRINKLER,), {None: ((0, 3, 3, 1), (0, 3, 3, 2))}),
    ((_DOOR, _HYDRANT), {_DOOR: ((0, 10, 9, 20), (0, 13, 9, 16)), _FAR: ((0, 8, 9, 20), (0, 10, 10, 23))}),
    ((_DOOR,), {_DOOR: ((0, 10, 9, 23), (0, 12, 9, 13)), _FAR: ((0, 10, 10, 11), (0, 13, 10, 13))}),
    ((_HYDRANT,), {None: ((0, 15, 11, 18), (0, 18, 11, 23))}),
    ((), {None: ((0, 15, 11, 11), (0, 18, 11, 13))}),
)


def _plan_rows() -> Iterator[tuple[Any, ...]]:
    for successes, orders in _DEATHS:
        sequence = join((_DETECTION, *successes), JOINER)
        for index, case in enumerate((_MEAL, _NIGHT)):
            for first, by_case in orders.items():
                for j, deaths in enumerate(by_case[index], 1):
                    yield sequence, case, first, j, len(by_case[index]), deaths


WORKED: dict[str, Any] = {
    "order_door_event": _DOOR,
    "order_evacuation_event": _FAR,
    "order_weight": 0.2,
    "events": _events((177, 194), "yes"),
    "evacuation_starts": ((_NEAR, 11, 28), (_FAR, 167, 193)),
    "bands": ((0.3,), (0.4,), (0.3,)),
    "cases": ((_MEAL, _WHERE, 3 / 24), (_NIGHT, _WHERE, 21 / 24)),
    "control_options": (
        (Text("消火器の訓練", "Extinguisher drills"), _EXTINGUISHER, 0.95, None, 8000, 3000),
        (Text("スプリンクラーの点検強化", "Sprinkler inspections"), _SPRINKLER, 0.99, None, 20000, 2000),
        (Text("出火防止", "Fire prevention"), None, None, 0.8, 30000, 20000),
    ),
    "typed_times": tuple((event, first, j, time) for event, first, times in _TIMES for j, time in enumerate(times, 1)),
    "simulation_plan": tuple(_plan_rows()),
}

_CABIN = Text("出火客室", "Burning cabin")
_PASSAGE = Text("客室通路", "Cabin passage")
_HALL = Text("ホール", "Hall")
_AFT = Text("後部通路", "Aft passage")
_DINING = Text("食堂", "Dining room")
_CABIN_DOOR = Text("客室扉", "Cabin door")
_FIRE_DOOR = Text("通路防火扉", "Passage fire door")
_AFT_DOOR = Text("後部扉", "Aft door")
_DINING_DOOR = Text("食堂扉", "Dining door")
_STAIR = Text("階段扉", "Stair door")

DECK: dict[str, Any] = WORKED | {
    "deaths_source": "calculated",
    "order_weight": None,
    "fire_room": _CABIN,
    "alpha": 0.0125,
    # Our sprinkler only caps the fire. If it ended the sequence, the door would stay open whenever it worked.
    "events": _events((70, 130), "no", _FIRE_DOOR),
    "evacuation_starts": ((_NEAR, 11, 28), (_FAR, 50, 130)),
    "typed_times": (),
    "simulation_plan": (),
    "rooms": ((_CABIN, 21, 2.5), (_PASSAGE, 110, 2.5), (_HALL, 160, 2.6), (_AFT, 90, 2.5), (_DINING, 180, 2.6)),
    "openings": (
        (Text("舷窓", "Cabin window"), _CABIN, OUTSIDE_NAME, 1.2, 1.1, 2.0, None, None, 300),
        (_CABIN_DOOR, _CABIN, _PASSAGE, 0.7, 0, 2.0),
        (_FIRE_DOOR, _PASSAGE, _HALL, 0.9, 0, 2.0),
        (_AFT_DOOR, _AFT, _HALL, 0.9, 0, 2.0),
        (_DINING_DOOR, _DINING, _HALL, 1.6, 0, 2.0, 2),
        (_STAIR, _HALL, OUTSIDE_NAME, 1.2, 0, 2.0),
    ),
    "groups": (
        (Text("出火客室の旅客", "In the burning cabin"), _NIGHT, 2, _NEAR, _CABIN),
        (Text("前部の旅客", "Forward cabins"), _NIGHT, 28, _FAR, _PASSAGE),
        (Text("後部の旅客", "Aft cabins"), _NIGHT, 50, _FAR, _AFT),
        (Text("客室に残る旅客", "Staying in cabins"), _MEAL, 6, _FAR, _PASSAGE),
        (Text("食事中の旅客", "Diners"), _MEAL, 74, _FAR, _DINING),
        (Text("当直の乗組員", "Crew on this deck"), None, 10, _FAR, _DINING),
    ),
    "routes": (
        (_CABIN, _CABIN, 5, _CABIN_DOOR),
        (_CABIN, _PASSAGE, 20, _FIRE_DOOR),
        (_CABIN, _HALL, 10, _STAIR),
        (_PASSAGE, _PASSAGE, 20, _FIRE_DOOR),
        (_PASSAGE, _HALL, 10, _STAIR),
        (_AFT, _AFT, 25, _AFT_DOOR),
        (_AFT, _HALL, 10, _STAIR),
        (_DINING, _DINING, 15, _DINING_DOOR),
        (_DINING, _HALL, 8, _STAIR),
    ),
}
