"""The inputs of a road tunnel. The publication gives a structure and almost no numbers: most examples are assumed."""

from dataclasses import replace
from typing import Any

from riskevac_xl.core.inputs import common
from riskevac_xl.core.inputs.common import seconds
from riskevac_xl.core.inputs.fields import NAME, OPTIONAL, Choice, Field, Standing, Table, choice, probability, words
from riskevac_xl.core.text import Text

PUBLISHED, ASSUMED = Standing.PUBLISHED, Standing.ASSUMED
LONGEST, MOST_EXITS, MOST_FACILITIES, MOST_SIZES = 60_000, 1000, 12, 6
SIDES = ("upstream", "downstream")
SMOKE_COLUMNS = ("t_down", "d_down", "spread")

_DIRECTIONS = (
    Choice("two_way", Text("対面通行", "two-way"), ("対面", "双方向", "2")),
    Choice("one_way", Text("一方通行", "one-way"), ("一方", "一方向", "1")),
)
_CLASSES = tuple(Choice(name, Text(name, name)) for name in ("AA", "A", "B", "C", "D"))
_SIDES = (
    Choice("upstream", Text("上流側", "upstream"), ("上流",)),
    Choice("downstream", Text("下流側", "downstream"), ("下流",)),
)
KINDS = (
    Choice("call", Text("通報装置", "call device")),
    Choice("detector", Text("検知器", "detector")),
    Choice("warning", Text("警報設備", "warning")),
    Choice("guidance", Text("誘導設備", "guidance")),
    Choice("smoke_delay", Text("煙の抑制", "delays smoke")),
)
NEEDED_BY_KIND = {
    "call": "spacing",
    "detector": "delay",
    "warning": "delay",
    "guidance": "speed",
    "smoke_delay": "delay",
}
_SMALL = Text("乗用車", "Car")
_MEDIUM = Text("大型車", "Lorry")
_LARGE = Text("複数の大型車", "Several lorries")


def _assumed(name: str, label: Text, unit: str, low: float, high: float, example: float, **more: Any) -> Field:
    return Field(name, label, unit, low, high, example, standing=ASSUMED, **more)


def _distance(name: str, label: Text, **more: Any) -> Field:
    return Field(name, label, "m", 0, LONGEST, **more)


FIELDS = (
    words("tunnel_name", Text("トンネル名", "Tunnel"), automatic=OPTIONAL),
    common.CASE,
    choice("tunnel_class", Text("トンネル等級", "Class"), _CLASSES, automatic=OPTIONAL),
    Field("tunnel_length", Text("延長", "Length"), "m", 20, LONGEST, 2100),
    choice(
        "traffic_direction",
        Text("通行方式", "Traffic"),
        _DIRECTIONS,
        "two_way",
        note=Text("一方通行は 0 m 側の坑口から進入します。", "One-way traffic enters at the portal at 0 m."),
    ),
    _assumed("daily_traffic", Text("日交通量", "Daily traffic"), "vehicles/day", 0, 500_000, 10_000),
    _assumed("vehicle_density", Text("停止車両の密度", "Stopped vehicles"), "vehicles/km", 1, 1000, 100),
    _assumed("persons_per_vehicle", Text("平均乗車人数", "Persons per vehicle"), "persons", 1, 60, 1.5),
    Field(
        "accident_rate",
        Text("事故率 (件/億台 km)", "Accidents per 10⁸ vehicle-km"),
        "",
        0,
        10_000,
        4.5,
        standing=PUBLISHED,
        note=Text(
            "高速道路の死傷事故率 (2022)。トンネル固有ではありません。",
            "Japanese expressways, 2022; not specific to tunnels.",
        ),
    ),
    probability("fire_per_accident", Text("事故が火災になる確率", "Fires per accident"), 0.1, standing=ASSUMED),
    Field(
        "fire_rate",
        Text("火災率 (件/億台 km)", "Fires per 10⁸ vehicle-km"),
        "",
        0,
        10_000,
        automatic=Text("事故率 × 火災になる確率", "accident rate × fires per accident"),
    ),
    _assumed("correction_factor", Text("補正係数の積", "Correction factors, multiplied"), "", 0.01, 100, 1),
    Field(
        "exit_spacing",
        Text("非常口の間隔", "Exit spacing"),
        "m",
        20,
        LONGEST,
        350,
        or_zero=True,
        standing=ASSUMED,
        automatic=Text("非常口の位置の表を使う (空なら非常口なし)", "the table of exits; none if that is empty"),
    ),
    _assumed("exit_blocked_distance", Text("火点で使えない非常口の範囲", "Exit unusable within"), "m", 0, 200, 10),
    _assumed("walking_speed", Text("歩行速度", "Walking speed"), "m/s", 0.1, 3, 1.0),
    _assumed("response_time", Text("警報から行動までの時間", "Response time"), "s", 0, 3600, 150),
    Field(
        "fire_positions",
        Text("火点の数", "Fire positions"),
        "",
        10,
        5000,
        kind="integer",
        automatic=Text("10 m ごと (100〜2000 点)", "every 10 m; 100 to 2000 of them"),
    ),
    words(
        "case_fire_size",
        Text("図の火災規模", "Charted fire"),
        _MEDIUM,
        automatic=Text("表の最初の規模", "the first size"),
        refers_to=("fire_sizes",),
    ),
    _distance(
        "case_fire_position", Text("図の火点位置", "Its position"), example=1050, automatic=Text("中央", "the centre")
    ),
    replace(seconds("case_start_time", Text("図の避難開始時刻", "Its start of evacuation")), example=270),
)

_BY_TABLE = Text("煙の表を使う", "from the smoke table")
_AS_UPSTREAM = Text("上流側と同じ", "as upstream")
_SMOKE = (
    seconds("t_down", Text("煙の降下時刻", "Smoke down at"), _BY_TABLE),
    _distance("d_down", Text("降下位置", "Where it comes down"), automatic=_BY_TABLE),
    Field("spread", Text("広がる速さ", "Spread speed"), "m/s", 0.01, 20, automatic=_BY_TABLE),
)
SIZES = Table(
    "fire_sizes",
    Text("火災規模と煙", "Fire sizes and their smoke"),
    (
        NAME,
        probability("share", Text("割合", "Share")),
        seconds("standard_start", Text("標準の避難開始", "Standard start")),
        seconds("alighting_time", Text("降車時間", "Alighting time")),
        *_SMOKE,
        *(
            replace(
                f, name=f"{f.name}_downstream", label=Text("下流側: ", "Downstream: ") + f.label, automatic=_AS_UPSTREAM
            )
            for f in _SMOKE
        ),
    ),
    (
        (_SMALL, 0.8, 600, 0, 1200, 400, 0.3),
        (_MEDIUM, 0.17, 540, 30, 660, 300, 0.5),
        (_LARGE, 0.03, 480, 60, 420, 200, 0.8),
    ),
    least=1,
    most=MOST_SIZES,
    standing=ASSUMED,
    note=Text(
        "煙の到達時刻 = 降下時刻 + |火点からの距離 − 降下位置| / 広がる速さ。上流側は 0 m 側です。",
        "Smoke arrives at: down time + |distance − where it comes down| / spread. Upstream is towards 0 m.",
    ),
)
FACILITIES = Table(
    "facilities",
    Text("非常用施設", "Facilities"),
    (
        NAME,
        choice("kind", Text("種別", "Kind"), KINDS),
        probability("reliability", Text("作動確率", "Reliability")),
        Field(
            "spacing", Text("設置間隔", "Spacing"), "m", 1, LONGEST, automatic=Text("通報装置だけ", "call devices only")
        ),
        seconds(
            "delay",
            Text("所要・遅延時間", "Time or delay"),
            Text("通報装置と誘導設備では不要", "not for call devices or guidance"),
        ),
        Field(
            "speed", Text("歩行速度", "Walking speed"), "m/s", 0.1, 3, automatic=Text("誘導設備だけ", "guidance only")
        ),
    ),
    (
        (Text("非常電話", "Phones"), "call", 0.9, 200),
        (Text("押しボタン", "Push buttons"), "call", 0.8, 50),
        (Text("火災検知器", "Fire detectors"), "detector", 0.9, None, 60),
        (Text("警報表示板", "Warning boards"), "warning", 0.85, None, 30),
        (Text("誘導表示板", "Guide signs"), "guidance", 0.9, None, None, 1.2),
        (Text("排煙設備", "Smoke extraction"), "smoke_delay", 0.9, None, 120),
    ),
    most=MOST_FACILITIES,
    spare=6,
    standing=ASSUMED,
    note=Text(
        "時間は、検知器では検知時間、警報設備では表示までの遅れ、煙の抑制では煙を遅らせる時間です。",
        "The time is a detector's detection time, a warning's own delay, or how long smoke is held back.",
    ),
)
EXITS = Table(
    "exit_positions",
    Text("非常口の位置", "Exit positions"),
    (_distance("position", Text("位置", "Position")),),
    most=MOST_EXITS,
    spare=8,
    note=Text("間隔の代わりに使います。", "In place of a spacing."),
)
SMOKE_TABLE = Table(
    "smoke_table",
    Text("煙の表 (実験や CFD から)", "Smoke from a test or CFD"),
    (
        words("size", Text("火災規模", "Fire size"), refers_to=("fire_sizes",)),
        choice("side", Text("側", "Side"), _SIDES, automatic=Text("両側", "both")),
        _distance("distance", Text("火点からの距離", "Distance from the fire")),
        seconds("time", Text("到達時刻", "Smoke arrives")),
    ),
    most=300,
    spare=10,
    note=Text(
        "その規模・側の式を置き換えます。点の間は直線で、範囲外は端の時刻を保ちます。",
        "Replaces the formula for that size and side. Linear between rows; beyond them the end times hold.",
    ),
)
