"""The single inputs of a floor."""

from dataclasses import replace

from riskevac_xl.core.inputs import common
from riskevac_xl.core.inputs.fields import YES_NO, Choice, Field, choice, words
from riskevac_xl.core.text import Text
from riskevac_xl.methods.shared import people, risk
from riskevac_xl.methods.shared.rooms import tables as rooms

from .route_b import inputs as route_b
from .tables import RESPONSE_TIME

SYSTEMS = risk.SYSTEMS | {"alarm": Text("警報", "Alarm")}
SHARES = tuple(f"manual_share_{n}" for n in range(1, 2 ** len(SYSTEMS) + 1))
NO = Text("無し", "no")
_EXIT_CHOICES = (
    Choice("quickest", Text("最短時間", "quickest"), ("最速",)),
    Choice("nearest", Text("最短距離", "nearest"), ("最寄り",)),
    Choice("avoid_smoke", Text("煙を避ける", "avoid smoke"), ("煙回避",)),
)


def _only_if_verified(field: Field) -> Field:
    """A field of the risk with no automatic value is required only if the risk is verified."""
    return replace(field, needs=("verify_risk",)) if field.automatic is None else field


FIELDS = (
    common.PROJECT,
    common.CASE,
    common.FLOOR_NAME,
    people.USE,
    people.OCCUPANT_DENSITY,
    people.WALKING_SPEED,
    people.FLOW_COEFFICIENT,
    common.ALPHA,
    common.SPRINKLER,
    *rooms.FIELDS,
    common.T_MAX,
    common.OUTPUT_INTERVAL,
    common.seconds(
        "alarm_delay",
        Text("警報: 火災室の避難開始からの遅れ", "Alarm, after the fire room starts"),
        Text("警報なし", "no alarm"),
    ),
    RESPONSE_TIME,
    choice(
        "exit_choice",
        Text("出口の選び方", "Choice of exit"),
        _EXIT_CHOICES,
        "avoid_smoke",
        automatic=_EXIT_CHOICES[0].label,
    ),
    words(
        "show_fire",
        Text("詳しく示す火災室", "Fire to show"),
        automatic=Text("最も不利な火災", "the worst fire"),
        refers_to=("rooms",),
    ),
    choice(
        "find_fixes",
        Text("不合格なら対策を探す", "If it fails, find fixes"),
        YES_NO,
        "yes",
        automatic=Text("有り", "yes"),
    ),
    *route_b.FIELDS,
    choice("verify_risk", Text("リスク基盤検証", "Verify the risk"), YES_NO, "no", automatic=NO),
    *map(_only_if_verified, risk.risk_fields(SYSTEMS, SHARES)),
)
