"""The inputs of a building."""

from dataclasses import replace
from typing import Any

from riskevac_xl.core.inputs import common
from riskevac_xl.core.inputs.common import seconds
from riskevac_xl.core.inputs.fields import NAME, OPTIONAL, YES_NO, Choice, Field, Standing, Table, choice
from riskevac_xl.core.text import Text
from riskevac_xl.methods.shared import people

PUBLISHED, READ, ASSUMED = Standing.PUBLISHED, Standing.READ, Standing.ASSUMED
STAIRS = (1, 2)
SPACES = {
    "fire_room": Text("火災室", "fire room"),
    "corridor": Text("廊下", "corridor"),
    "vestibule1": Text("付室1", "vestibule 1"),
    "vestibule2": Text("付室2", "vestibule 2"),
}
EXHAUSTS = tuple(f"exhaust_{space}" for space in SPACES)
SUPPLIES = tuple(f"supply_{space}" for space in SPACES if space != "fire_room")
FAN_STARTS = (
    Choice("ignition", Text("出火時", "ignition"), ("0秒から起動",)),
    Choice("fire_room_smoke", Text("火災室の煙降下10%", "fire room smoke"), ("室煙10%",)),
    Choice("corridor_smoke", Text("廊下の煙降下10%", "corridor smoke"), ("廊下煙10%",)),
)


def _area(name: str, label: Text, example: float, **more: Any) -> Field:
    return Field(name, label, "m²", 2, 20_000, example, **more)


def _height(name: str, label: Text, example: float, **more: Any) -> Field:
    return Field(name, label + Text("の天井高さ", " height"), "m", 1.5, 30, example, **more)


def _width(name: str, label: Text, example: float | None = None, *, or_zero: bool = True, **more: Any) -> Field:
    return Field(name, label, "m", 0.01, 200, example, or_zero=or_zero, **more)


def _top(name: str, label: Text, example: float, *needs: str) -> Field:
    return Field(f"{name}_top", label + Text("の上端", " top"), "m", 0.01, 30, example, needs=needs)


def _vent(name: str, label: Text, sizes: tuple[float, float, float], *needs: str) -> tuple[Field, ...]:
    width, bottom, top = sizes
    sized = (*needs, f"{name}_width")
    return (
        _width(f"{name}_width", label + Text("の幅", " width"), width, needs=needs),
        Field(f"{name}_bottom", label + Text("の下端", " bottom"), "m", 0, 30, bottom, needs=sized),
        _top(name, label, top, *sized),
    )


def _door(name: str, label: Text, width: Field, *needs: str) -> tuple[Field, ...]:
    smoke = label + Text("の幅 (煙)", " smoke width")
    return (
        replace(width, name=f"{name}_width", label=label + Text("の幅 (避難)", " egress width")),
        _width(f"{name}_smoke_width", smoke, automatic=Text("避難用の幅と同じ", "the egress width")),
        _top(name, label, 2.1, *needs),
    )


def _core(n: int) -> tuple[Field, ...]:
    """The inputs of stair n and its vestibule."""
    vestibule = Text(f"付室{n}", f"Vestibule {n}")
    name = f"vestibule{n}"
    has_stair = f"stair{n}_door_width"
    both = (has_stair, f"{name}_area")
    no_vestibule = Text("0: 階段が廊下に直接面します。", "0: the stair opens on the corridor.")
    no_stair = Text("0: この階段と付室はありません。", "0: there is no such stair, nor its vestibule.")
    return (
        _area(f"{name}_area", vestibule + Text("の面積", " area"), 15, or_zero=True, needs=both[:1], note=no_vestibule),
        _height(f"{name}_height", vestibule, 2.4, needs=both),
        *_door(
            f"{name}_door",
            vestibule + Text("扉", " door"),
            _width("", vestibule, 1.5, or_zero=False, needs=both),
            *both,
        ),
        *_vent(f"{name}_vent", vestibule + Text("給排気口", " vent"), (0.9, 0, 0.9), *both),
        *_door(
            f"stair{n}_door",
            Text(f"階段{n}扉", f"Stair {n} door"),
            _width("", vestibule, 0.85, note=no_stair),
            has_stair,
        ),
    )


def _fan(name: str) -> tuple[Field, Field]:
    job, _, space = name.partition("_")
    label = (Text("排煙 ", "Exhaust, ") if job == "exhaust" else Text("給気 ", "Supply, ")) + SPACES[space]
    return (
        Field(name, label, "m³/min", 0, 20_000, 200 if name == "exhaust_corridor" else 0),
        seconds(
            f"{name}_start_time", label + Text(" 起動時刻", ": start"), Text("起動条件による", f"as {job}_start says")
        ),
    )


def _air(space: str, label: Text) -> Field:
    automatic = Text("初期温度と同じ", "air_temp")
    return replace(
        common.AIR_TEMP,
        name=f"air_temp_{space}",
        label=Text("温度 ", "Air, ") + label,
        example=None,
        automatic=automatic,
    )


def _override(name: str, label: Text, unit: str, span: tuple[float, float], automatic: Text, mark: Standing) -> Field:
    return Field(name, label, unit, *span, automatic=automatic, standing=mark)


_PEOPLE, _WALK, _DOORS = (0, 100_000), (0, 1000), (0.01, 2000)
_SUMMED = Text("各階段の合計", "summed over the stairs")
_CROWD = Text("在館者密度 × 面積", "density × area")
_FIRE_ROOM, _CORRIDOR = Text("火災室", "Fire room"), Text("廊下", "Corridor")

EGRESS_OVERRIDES = (
    people.OCCUPANT_DENSITY,
    people.WALKING_SPEED,
    people.FLOW_COEFFICIENT,
    _override("occupants_fire_room", Text("火災室の人数 P1", "In the fire room P1"), "persons", _PEOPLE, _CROWD, READ),
    _override("occupants_other", Text("非火災室の人数 P2", "In other rooms P2"), "persons", _PEOPLE, _CROWD, READ),
    _override(
        "room_door_total_width",
        Text("火災室の扉幅合計 B1", "Fire room doors B1"),
        "m",
        _DOORS,
        Text("扉幅 × 避難に使う枚数", "leaf width × leaves for egress"),
        PUBLISHED,
    ),
    _override(
        "other_door_total_width",
        Text("非火災室の扉幅合計 B2", "Other rooms' doors B2"),
        "m",
        _DOORS,
        Text("扉幅単位 × 非火災室の面積 / 1 枚あたりの面積", "door unit × their area / area for each door"),
        PUBLISHED,
    ),
    _override(
        "vestibule_door_total_width", Text("付室扉幅の合計 BV", "Vestibule doors BV"), "m", _DOORS, _SUMMED, PUBLISHED
    ),
    _override("stair_door_total_width", Text("階段扉幅の合計 BS", "Stair doors BS"), "m", _DOORS, _SUMMED, PUBLISHED),
    _override(
        "walk_fire_room",
        Text("火災室の歩行距離 L1", "Walk, fire room L1"),
        "m",
        _WALK,
        Text("1.5 √面積、最大 30", "1.5 √area, at most 30"),
        PUBLISHED,
    ),
    _override(
        "walk_other",
        Text("非火災室の歩行距離 L2", "Walk, other rooms L2"),
        "m",
        _WALK,
        Text("2 √(1 枚あたりの面積)、最大 30", "2 √(area for each door), at most 30"),
        PUBLISHED,
    ),
    _override(
        "walk_corridor",
        Text("廊下の歩行距離 LC", "Walk, corridor LC"),
        "m",
        _WALK,
        Text("0.75 × 面積 / 幅、最大 40", "0.75 × area / width, at most 40"),
        PUBLISHED,
    ),
    _override(
        "walk_vestibule",
        Text("付室の歩行距離 LV", "Walk, vestibule LV"),
        "m",
        _WALK,
        Text("付室面積合計 / 2.5 / 2", "total vestibule area / 2.5 / 2"),
        PUBLISHED,
    ),
    _override(
        "vestibule_capacity",
        Text("付室の滞留人数 PV", "Vestibules hold PV"),
        "persons",
        _PEOPLE,
        Text("付室面積合計 / 0.2", "total vestibule area / 0.2"),
        PUBLISHED,
    ),
)

FIELDS = (
    common.PROJECT,
    common.FLOOR_NAME,
    common.CASE,
    people.USE,
    Field("total_room_area", Text("居室面積合計", "Area of all rooms"), "m²", 2, 100_000, 2000),
    _area("fire_room_area", _FIRE_ROOM + Text("の面積", " area"), 500),
    _height("fire_room_height", _FIRE_ROOM, 2.8),
    Field(
        "parent_room_ratio",
        Text("親室率", "Parent room ratio"),
        "%",
        0.02,
        1,
        1,
        standing=ASSUMED,
        kind="fraction",
        note=Text("火災室のうち蓄煙できる面積の割合とみなします。", "Taken as the share of the room that holds smoke."),
    ),
    common.CEILING_FINISH,
    common.CEILING_KRC,
    _width("room_door_width", Text("居室扉の幅 (1 枚)", "Room door, one leaf"), 0.8, or_zero=False),
    _top("room_door", Text("居室扉", "Room door"), 2.4),
    Field("room_door_count", Text("避難に使う枚数", "Leaves for egress"), "", 1, 200, 3, kind="integer"),
    Field("room_door_open_count", Text("煙が通る枚数", "Leaves open to smoke"), "", 0, 200, 2, kind="integer"),
    choice("room_door_closes", Text("扉の自動閉鎖", "Door closes itself"), YES_NO, "no"),
    *_vent("window", Text("窓", "Window"), (25, 1.1, 2.8)),
    Field("window_break_temp", Text("窓の破損温度", "Window breaks at"), "°C", 60, 1200, 300, needs=("window_width",)),
    seconds(
        "window_break_time",
        Text("窓の破損時刻", "Window break time"),
        Text("煙層が破損温度に達した時", "when the layer reaches the breaking temperature"),
        PUBLISHED,
    ),
    _area("corridor_area", _CORRIDOR + Text("の面積", " area"), 200),
    _height("corridor_height", _CORRIDOR, 2.6),
    Field("corridor_width", _CORRIDOR + Text("の幅", " width"), "m", 0.5, 100, 2),
    *_vent("corridor_vent", Text("廊下排煙窓", "Corridor vent"), (0, 1.1, 2.3)),
    *(field for n in STAIRS for field in _core(n)),
    *(field for name in EXHAUSTS + SUPPLIES for field in _fan(name)),
    choice("exhaust_start", Text("排煙の起動条件", "Exhaust starts at"), FAN_STARTS, "corridor_smoke"),
    choice("supply_start", Text("給気の起動条件", "Supply starts at"), FAN_STARTS, "corridor_smoke"),
    common.FAN_RAMP_TIME,
    common.AIR_TEMP,
    *(_air(space, label) for space, label in (SPACES | {"outside": Text("外気", "outside")}).items()),
    common.ALPHA,
    common.SPRINKLER,
    common.Q_MAX,
    common.HRR_PER_AREA,
    seconds(
        "t_start_fire_room",
        Text("火災室の避難開始 t1", "Start, fire room t1"),
        Text("火災室の煙層が 10% 降下した時", "when its layer has dropped 10 %"),
        PUBLISHED,
    ),
    seconds(
        "t_start_other",
        Text("非火災室の避難開始 t2", "Start, other rooms t2"),
        Text("廊下の煙層が 10% 降下した時", "when the corridor's layer has dropped 10 %"),
        PUBLISHED,
    ),
    *EGRESS_OVERRIDES,
    Field(
        "door_unit_width",
        Text("扉幅単位", "Door unit"),
        "m",
        0.3,
        10,
        automatic=Text("0.8", "0.8"),
        standing=PUBLISHED,
        since=2,
    ),
    Field(
        "area_per_door",
        Text("1 枚あたりの想定面積", "Area for each door"),
        "m²",
        2,
        20_000,
        automatic=Text("190", "190"),
        standing=PUBLISHED,
        since=2,
    ),
    common.LIMIT_HEIGHT,
    common.SMOKE_MODEL,
    common.LEAKAGE,
    common.DT,
    common.T_MAX,
    common.OUTPUT_INTERVAL,
    seconds(
        "pressure_time",
        Text("圧力を表示する時刻", "Show pressures at"),
        Text("階避難の完了時", "the end of floor egress"),
    ),
)

OTHER_ROOMS = Table(
    "other_rooms",
    Text("非火災室の一覧 (任意)", "Other rooms, one by one (optional)"),
    (
        replace(NAME, automatic=OPTIONAL),
        Field("occupants", Text("人数", "Occupants"), "persons", *_PEOPLE),
        Field("door_width", Text("扉幅合計", "Door width"), "m", *_DOORS),
        Field("walk", Text("室内の歩行距離 L2", "Walk in the room L2"), "m", *_WALK),
        Field("corridor_walk", Text("廊下の歩行距離 LC", "Walk in the corridor LC"), "m", *_WALK),
    ),
    most=500,
    spare=15,
    note=Text(
        "間仕切りが決まっている場合に、火災室以外のすべての室を入力します。P2、B2、L2 の概算値を置き換えます。",
        "Where the partitions are known, list every room but the fire room. This replaces the estimates P2, B2 and L2.",
    ),
)
