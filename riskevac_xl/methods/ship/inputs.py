"""The inputs of a ship. The examples are filled in by `examples`."""

from dataclasses import replace

from riskevac_xl.core.inputs import common
from riskevac_xl.core.inputs.common import seconds
from riskevac_xl.core.inputs.fields import (
    NAME,
    OPTIONAL,
    YES_NO,
    Choice,
    Field,
    Standing,
    Table,
    choice,
    probability,
    words,
)
from riskevac_xl.core.text import Text
from riskevac_xl.methods.shared.rooms import tables as plan_tables

PUBLISHED, DERIVED, ASSUMED = Standing.PUBLISHED, Standing.DERIVED, Standing.ASSUMED
MOST_BANDS, MOST_PLAN_ROWS, MOST_PEOPLE = 100, 20_000, 10_000

EFFECTS = (
    Choice("detection", Text("探知", "detection")),
    Choice("puts_out", Text("消火", "puts the fire out")),
    Choice("caps", Text("火勢抑制", "caps the fire")),
    Choice("shuts_door", Text("扉の閉鎖", "shuts a door")),
)
TAILS = (
    Choice("half_percent", Text("片側 0.5%", "0.5 % tails"), ("0.5%", "0.005")),
    Choice("three_sigma", Text("±3σ", "±3σ"), ("3σ", "3sigma")),
)
_BAND_METHODS = (Choice("probability", Text("確率", "probability")), Choice("time", Text("等時間", "equal time")))
_SOURCES = (Choice("typed", Text("手入力", "typed")), Choice("calculated", Text("計算", "calculated")))
_NO_ORDER = Text("順序を区別しない", "order does not matter")
_TIMED = ("events", "evacuation_starts")
_UNTIMED = Text("時間を持たない", "not timed")
_EARLIEST = Text("最早時間", "Earliest")
_LATEST = Text("最遅時間", "Latest")


def _count(name: str, label: Text, low: int, high: int, example: int | None = None, unit: str = "") -> Field:
    return Field(name, label, unit, low, high, example, kind="integer")


def _money(name: str, label: Text) -> Field:
    return Field(name, label, "USD", 0, 1e12)


FIELDS = (
    common.PROJECT,
    common.CASE,
    Field(
        "accident_frequency", Text("火災の発生頻度", "Accident frequency"), "/year", 0, 100, 2.49e-3, standing=PUBLISHED
    ),
    Field("frequency_factor", Text("頻度の補正係数", "Frequency factor"), "", 0, 1000, 1.2, standing=PUBLISHED),
    _count("passengers", Text("旅客", "Passengers"), 0, MOST_PEOPLE, 80, "persons"),
    _count("crew", Text("乗組員", "Crew"), 1, MOST_PEOPLE, 40, "persons"),
    choice("deaths_source", Text("人命損失数の求め方", "Deaths are"), _SOURCES, "typed"),
    choice("band_method", Text("時間帯の分け方", "Bands are cut by"), _BAND_METHODS, "probability"),
    replace(
        _count("band_count", Text("時間帯の数 M", "Number of bands M"), 1, MOST_BANDS),
        automatic=Text("時間帯の表の行数", "the rows of the table of bands"),
    ),
    choice("band_tails", Text("最早・最遅時間の位置", "Earliest and latest lie at"), TAILS, "half_percent"),
    Field(
        "detector_room_length",
        Text("感知器のある室の長さ", "Detector's room, length"),
        "m",
        0.5,
        100,
        6,
        standing=ASSUMED,
    ),
    Field(
        "detector_room_width",
        Text("感知器のある室の幅", "Detector's room, width"),
        "m",
        0.5,
        100,
        3.5,
        standing=ASSUMED,
    ),
    seconds(
        "undetected_time",
        Text("探知失敗時の発見時刻", "Discovery if detection fails"),
        Text("探知が失敗しない時だけ空欄にできる", "may be blank only if detection cannot fail"),
    ),
    words(
        "order_door_event",
        Text("順序が効く事象 y (扉)", "Ordered event y (door)"),
        automatic=_NO_ORDER,
        refers_to=_TIMED,
    ),
    words(
        "order_evacuation_event",
        Text("順序が効く事象 x (避難)", "Ordered event x (evacuation)"),
        automatic=_NO_ORDER,
        refers_to=_TIMED,
    ),
    probability(
        "order_weight",
        Text("y が先になる確率", "Probability that y is first"),
        standing=DERIVED,
        automatic=Text("両者の正規分布から計算", "from the two fitted normals"),
    ),
    Field("ship_life", Text("船の寿命", "Ship's life"), "years", 1, 100, 25, standing=ASSUMED),
    replace(_money("caf_limit", Text("費用対効果の上限", "Limit of GCAF and NCAF")), example=3e6, standing=ASSUMED),
    probability("crew_risk_limit", Text("個人リスク上限 (乗組員)", "Individual risk, crew"), 1e-3, standing=ASSUMED),
    probability(
        "passenger_risk_limit", Text("個人リスク上限 (旅客)", "Individual risk, passengers"), 1e-4, standing=ASSUMED
    ),
    probability("negligible_risk", Text("無視できる個人リスク", "Individual risk, negligible"), 1e-6, standing=ASSUMED),
    replace(
        plan_tables.FIRE_ROOM, automatic=Text("人命損失数を計算する時だけ必要", "needed only for calculated deaths")
    ),
    common.ALPHA,
    *plan_tables.FIELDS,
    Field("walking_speed", Text("歩行速度", "Walking speed"), "m/s", 0.1, 2, 1.2, standing=PUBLISHED),
    Field(
        "flow_coefficient", Text("扉の流動係数", "Flow through doors"), "persons/m/s", 0.1, 2.5, 1.3, standing=PUBLISHED
    ),
)

EVENTS = Table(
    "events",
    Text("イベントツリーの事象", "Events of the tree"),
    (
        NAME,
        probability("probability", Text("成功確率", "Success probability")),
        choice("ends", Text("成功で終了", "Success ends it"), YES_NO),
        seconds("earliest", _EARLIEST, _UNTIMED),
        seconds("latest", _LATEST, _UNTIMED),
        choice("effect", Text("働き", "Effect"), EFFECTS, automatic=Text("煙に影響しない", "none on the smoke")),
        words("opening", Text("閉じる開口", "Opening that it shuts"), automatic=OPTIONAL, refers_to=("openings",)),
    ),
    least=1,
    most=12,
    note=Text(
        "起こる順に並べます。時間は探知から数えます。探知の時間が空欄なら、感知器の式で求めます。",
        "In the tree's order. Times count from detection; detection's own, if blank, come from the detector's formula.",
    ),
)
STARTS = Table(
    "evacuation_starts",
    Text("避難開始", "Starts of evacuation"),
    (NAME, seconds("earliest", _EARLIEST), seconds("latest", _LATEST)),
    least=1,
    most=8,
    spare=2,
)
BANDS = Table(
    "bands",
    Text("時間帯の確率 (早い順)", "Band probabilities, earliest first"),
    (Field("probability", Text("確率", "Probability"), "", 1e-6, 1, kind="fraction"),),
    most=MOST_BANDS,
)
CASES = Table(
    "cases",
    Text("場合分け", "Cases"),
    (
        NAME,
        words("factor", Text("要因", "Factor")),
        probability("probability", Text("確率", "Probability")),
        replace(plan_tables.FIRE_ROOM, automatic=Text("船全体の設定", "the ship's fire_room")),
    ),
    least=1,
    most=40,
    note=Text(
        "同じ要因の行の確率は合計 1 にします。要因が複数あれば、すべての組合せを作ります。",
        "The rows of one factor sum to 1. Several factors multiply out.",
    ),
)
_FIRST = words("first", Text("先に起こる事象", "Which is first"), automatic=_NO_ORDER, refers_to=_TIMED)
_BOUNDARY = _count("boundary", Text("境界 j", "Boundary j"), 1, MOST_BANDS + 1)
TYPED_TIMES = Table(
    "typed_times",
    Text("境界時間の手入力", "Typed boundary times"),
    (words("event", Text("事象", "Event"), refers_to=_TIMED), _FIRST, _BOUNDARY, seconds("time", Text("時間", "Time"))),
    most=2500,
    note=Text(
        "計算した境界時間を置き換えます。重みは変わりません。", "These replace computed times. The weights stay."
    ),
)
OPTIONS = Table(
    "control_options",
    Text("リスク制御オプション", "Risk control options"),
    (
        NAME,
        words("event", Text("改善する事象", "Event improved"), automatic=OPTIONAL, refers_to=("events",)),
        probability("probability", Text("新しい成功確率", "Its new probability"), automatic=OPTIONAL),
        Field("frequency_factor", Text("火災頻度の倍率", "Fire frequency times"), "", 0, 10, automatic=Text("1", "1")),
        _money("cost", Text("生涯費用 ΔCost", "Lifetime ΔCost")),
        _money("benefit", Text("生涯便益 ΔBenefit", "Lifetime ΔBenefit")),
    ),
    most=12,
    standing=ASSUMED,
)
GROUPS = Table(
    "groups",
    Text("避難者のグループ", "Groups of people"),
    (
        NAME,
        words("case", Text("場合", "Case"), automatic=Text("すべての場合", "every case"), refers_to=("cases",)),
        _count("people", Text("人数", "People"), 0, MOST_PEOPLE, unit="persons"),
        words("start", Text("避難開始", "Start of evacuation"), refers_to=("evacuation_starts",)),
        words("route", Text("経路", "Route"), refers_to=("routes",)),
    ),
)
ROUTES = Table(
    "routes",
    Text("経路", "Routes"),
    (
        words("route", Text("経路", "Route")),
        words("room", Text("室", "Room"), refers_to=("rooms",)),
        Field("walk", Text("歩行距離", "Walk in it"), "m", 0, 1000),
        words("opening", Text("出口の開口", "Way out of it"), refers_to=("openings",)),
    ),
    most=500,
    note=Text(
        "経路ごとに、通る室を順に並べます。最後の開口は「屋外」に通じます。",
        'Each route\'s rooms in order. The last way out leads "outside".',
    ),
)
DEATHS = Table(
    "simulation_plan",
    Text("シミュレーション計画", "Simulation plan"),
    (
        words("sequence", Text("成功する事象", "Events that succeed"), automatic=OPTIONAL),
        words("case", Text("場合", "Case"), automatic=OPTIONAL),
        _FIRST,
        replace(_BOUNDARY, automatic=OPTIONAL),
        replace(_BOUNDARY, name="boundaries", label=Text("境界の数", "of"), automatic=OPTIONAL),
        Field(
            "deaths",
            Text("人命損失数", "Deaths, typed"),
            "persons",
            0,
            2 * MOST_PEOPLE,
            automatic=Text("人命損失数を計算する時だけ空欄にできる", "may be blank only for calculated deaths"),
        ),
    ),
    most=2 * MOST_PLAN_ROWS,
    spare=0,
)

TABLES = (
    EVENTS,
    STARTS,
    BANDS,
    CASES,
    OPTIONS,
    TYPED_TIMES,
    plan_tables.ROOMS,
    plan_tables.OPENINGS,
    plan_tables.FANS,
    GROUPS,
    ROUTES,
    DEATHS,
)
