"""The tables of a floor: rooms, openings, walks and fans."""

from dataclasses import replace

from riskevac_xl.core.inputs.common import seconds
from riskevac_xl.core.inputs.fields import NAME, OPTIONAL, YES_NO, Field, Standing, Table, choice, words
from riskevac_xl.core.text import Text
from riskevac_xl.methods.shared.rooms import tables as shared

from .opening_types import OPENING_TYPES
from .route_b.inputs import OPENING_COLUMNS, ROOM_COLUMNS, WALK_COLUMNS
from .uses import SPACE_USES

MOST_ROOMS = 500
_ROOM_NAME = ("rooms",)
_IMPORTED = Text("図面から読み込んだ行ではない", "the row is not from a drawing")
SOURCE_ID = words("source_id", Text("図面の ID", "ID in the drawing"), automatic=_IMPORTED)
RESPONSE_TIME = replace(
    seconds(
        "response_time",
        Text("避難開始までの反応時間", "Response time"),
        Text(
            "火災室と、起きている人の室は 0。就寝・介護の室は 120",
            "0 in the fire room and where people are awake; 120 where they sleep or are in care",
        ),
        Standing.DERIVED,
    ),
    since=3,
)
_OPEN_TIME = replace(
    seconds(
        "open_time",
        Text("排煙窓の開放時刻", "Vent opens at"),
        Text("その室の煙層が 10% 降下したとき", "when its space's layer has dropped 10 %"),
        Standing.ASSUMED,
    ),
    since=3,
)

ROOMS = Table(
    "rooms",
    Text("室", "Rooms"),
    (
        NAME,
        Field("area", Text("面積", "Area"), "m²", 0.5, 20_000),
        Field("height", Text("天井高さ", "Height"), "m", 1.5, 30),
        choice(
            "use",
            Text("用途", "Use"),
            tuple(use.choice for use in SPACE_USES.values()),
            automatic=Text("階の用途", "the floor's"),
        ),
        Field(
            "occupants",
            Text("人数", "Occupants"),
            "persons",
            0,
            100_000,
            automatic=Text("用途の密度 × 面積", "the use's density × area"),
            standing=Standing.READ,
        ),
        Field(
            "walk",
            Text("最長の歩行距離", "Longest walk"),
            "m",
            0,
            1000,
            automatic=Text(
                "室 1.5 √面積、廊下 0.75 面積/幅 (出口が片側だけなら 面積/幅)、付室 面積/2.5",
                "room 1.5 √area; corridor 0.75 area / width, or area / width if a dead end; vestibule area / 2.5",
            ),
            standing=Standing.ASSUMED,
        ),
        Field(
            "width",
            Text("廊下・階段の幅", "Corridor or stair width"),
            "m",
            0.5,
            100,
            automatic=Text(
                "流動量を制限しない。廊下の長さには 1.2", "no limit on the flow; 1.2 for a corridor's length"
            ),
            standing=Standing.ASSUMED,
        ),
        choice(
            "can_burn",
            Text("出火する", "Can burn"),
            YES_NO,
            automatic=Text("廊下・付室・階段以外は有り", "yes, except a corridor, vestibule or stair"),
            standing=Standing.ASSUMED,
        ),
        seconds("start_time", Text("避難開始", "Starts at"), Text("煙または警報による", "by smoke or the alarm")),
        *ROOM_COLUMNS,
        SOURCE_ID,
        replace(RESPONSE_TIME, automatic=Text("階の反応時間", "the floor's"), standing=None),
    ),
    least=1,
    most=MOST_ROOMS,
    spare=10,
    note=Text(
        "廊下、付室、階段も 1 行ずつ入力します。階段と屋外は安全な場所です。",
        "Corridors, vestibules and stairs each have a row too. Stairs and the outside are safe.",
    ),
    grows=True,
)
OPENINGS = Table(
    "openings",
    Text("開口", "Openings"),
    (
        NAME,
        words("from", Text("室", "From"), refers_to=_ROOM_NAME),
        words("to", Text("避難先の室", "To"), refers_to=_ROOM_NAME),
        Field("width", Text("有効幅の合計", "Whole clear width"), "m", 0.01, 200),
        Field("top", Text("上端", "Top"), "m", 0.01, 30),
        choice("type", Text("種別", "Type"), OPENING_TYPES, automatic=Text("扉", "door")),
        Field("bottom", Text("下端", "Bottom"), "m", 0, 30, automatic=Text("0", "0")),
        Field("leaves", Text("扉の枚数", "Leaves"), "", 1, 200, automatic=Text("1", "1"), kind="integer"),
        Field(
            "open_leaves",
            Text("煙が通る枚数", "Leaves open to smoke"),
            "",
            0,
            200,
            automatic=Text("すべて", "all"),
            kind="integer",
        ),
        Field(
            "break_temp",
            Text("窓の破損温度", "Window breaks at"),
            "°C",
            60,
            1200,
            automatic=Text("300", "300"),
            standing=Standing.ASSUMED,
        ),
        seconds(
            "close_time",
            Text("閉鎖時刻", "Shuts at"),
            Text(
                "火災室の自閉扉だけが、無人になると閉まる", "only the fire room's closing doors shut, once it is empty"
            ),
        ),
        *OPENING_COLUMNS,
        SOURCE_ID,
        _OPEN_TIME,
    ),
    least=1,
    most=4 * MOST_ROOMS,
    spare=10,
    note=Text(
        "外に面する開口の避難先は「屋外」です。屋外への扉は出口になります。幅 0.6 m 未満は出口になりません。",
        'An opening in an outer wall leads to "outside", and a door there is an exit. One under 0.6 m is no exit.',
    ),
    grows=True,
)
WALKS = Table(
    "walks",
    Text("歩行距離", "Walks"),
    (
        words("room", Text("室", "Room"), refers_to=_ROOM_NAME),
        words("from", Text("開口、または起点の名前", "From an opening, or a starting point"), refers_to=("openings",)),
        words("to", Text("行き先の開口", "To an opening"), refers_to=("openings",)),
        Field("length", Text("距離", "Length"), "m", 0, 1000),
        *WALK_COLUMNS,
        Field("drawn_length", Text("図面での距離", "As measured on the drawing"), "m", 0, 1000, automatic=_IMPORTED),
    ),
    most=20 * MOST_ROOMS,
    spare=10,
    note=Text(
        "任意です。開口の間の距離がなければ、通過する人はその室の最長の歩行距離を歩きます。",
        "Optional. Where two openings have no walk between them, people cover the space's longest walk.",
    ),
    grows=True,
)
FANS = replace(shared.FANS, most=MOST_ROOMS, spare=10, grows=True)
TO_REVIEW = Table(
    "to_review",
    Text("図面の確認事項", "To review after an import"),
    (
        words("input", Text("入力", "Input"), automatic=OPTIONAL),
        words("cell", Text("セル", "Cell"), automatic=OPTIONAL),
        words("what", Text("確認すること", "What to check"), automatic=OPTIONAL),
        choice("confirmed", Text("確認済み", "Confirmed"), YES_NO, automatic=Text("未確認", "not yet")),
    ),
    most=20 * MOST_ROOMS,
    note=Text(
        "! の行は判定を変えることがあります。確かめ、必要なら直してから「有り」にします。"
        "すべて確認するまで、判定に警告が付きます。",
        "Rows marked ! could change the verdict. Check each, mend it if need be, and say yes. Until all are "
        "confirmed, the verdict carries a warning.",
    ),
    grows=True,
)
DRAWING = Table(
    "drawing",
    Text("図面のデータ", "The drawing's data"),
    (words("key", Text("対象", "Of")), words("data", Text("データ", "Data"))),
    most=40 * MOST_ROOMS,
    note=Text(
        "読み込んだ輪郭と値の控えです。計算には使いません。編集しないでください。",
        "The outlines and values as imported. No calculation uses them. Do not edit them.",
    ),
    grows=True,
)
