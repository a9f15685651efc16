"""Tables of rooms, openings and fans, which free plans and ships share."""

from dataclasses import replace

from riskevac_xl.core.inputs import common
from riskevac_xl.core.inputs.common import seconds
from riskevac_xl.core.inputs.fields import NAME, Choice, Field, Table, choice, words
from riskevac_xl.core.text import Text

OUTSIDE_NAME = Text("屋外", "outside")
OUTSIDE_NAMES = [OUTSIDE_NAME.ja, OUTSIDE_NAME.en, "外気"]
_AS_AIR_TEMP = Text("初期温度と同じ", "air_temp")
_FAN_JOBS = (Choice("exhaust", Text("排煙", "exhaust"), ("排気",)), Choice("supply", Text("給気", "supply")))

ROOMS = Table(
    "rooms",
    Text("室", "Rooms"),
    (
        NAME,
        Field("area", Text("面積", "Area"), "m²", 2, 20_000),
        Field("height", Text("天井高さ", "Height"), "m", 1.5, 30),
        replace(common.AIR_TEMP, example=None, automatic=_AS_AIR_TEMP),
    ),
    most=100,
)
OPENINGS = Table(
    "openings",
    Text("開口", "Openings"),
    (
        NAME,
        words("from", Text("室", "From room"), refers_to=("rooms",)),
        words("to", Text("相手の室", "To room"), refers_to=("rooms",)),
        Field("width", Text("幅の合計", "Whole width"), "m", 0.01, 200),
        Field("bottom", Text("下端", "Bottom"), "m", 0, 30),
        Field("top", Text("上端", "Top"), "m", 0.01, 30),
        Field("leaves", Text("扉の枚数", "Leaves"), "", 1, 200, automatic=Text("1", "1"), kind="integer"),
        seconds("close_time", Text("閉鎖時刻", "Shuts at"), Text("閉まらない", "never")),
        Field(
            "break_temp",
            Text("窓の破損温度", "Window breaks at"),
            "°C",
            60,
            1200,
            automatic=Text("窓ではない", "no window"),
        ),
    ),
    most=300,
    note=Text(
        "外に面する開口は、相手の室を「屋外」とします。破損温度を入れた開口は窓で、破損まで閉じています。",
        'An opening to the open air or a stair leads to "outside". One with a breaking temperature is a shut window.',
    ),
)
FANS = Table(
    "fans",
    Text("ファン", "Fans"),
    (
        NAME,
        words("room", Text("室", "Room"), refers_to=("rooms",)),
        choice("job", Text("種別", "Job"), _FAN_JOBS),
        Field("flow", Text("風量", "Flow"), "m³/min", 0, 20_000),
        words(
            "trigger",
            Text("煙で起動する室", "Started by smoke in"),
            automatic=Text("出火から数える", "counts from ignition"),
            refers_to=("rooms",),
        ),
        seconds("delay", Text("起動の遅れ", "Delay"), Text("0", "0")),
    ),
    note=Text(
        "指定した室の煙層が 10% 降下した時 (空欄なら出火時) から、遅れの後に起動します。",
        "A fan starts its delay after that room's layer has dropped 10 %, or after ignition if no room is named.",
    ),
)

FIRE_ROOM = words("fire_room", Text("火災室", "Fire room"), refers_to=("rooms",))
FIELDS = (
    common.CEILING_FINISH,
    common.CEILING_KRC,
    common.AIR_TEMP,
    replace(
        common.AIR_TEMP,
        name="air_temp_outside",
        label=Text("外気温度", "Air, outside"),
        example=None,
        automatic=_AS_AIR_TEMP,
    ),
    common.Q_MAX,
    common.HRR_PER_AREA,
    common.FAN_RAMP_TIME,
    common.LIMIT_HEIGHT,
    common.SMOKE_MODEL,
    common.LEAKAGE,
    common.DT,
)
