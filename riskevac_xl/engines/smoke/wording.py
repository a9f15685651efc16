"""The sentences of the smoke model's cautions."""

from collections.abc import Mapping

from riskevac_xl.core.errors import Notice, Problem
from riskevac_xl.core.text import Text, as_text

from .agreement import Disagreement
from .cautions import (
    HIGHEST_FAN_PRESSURE,
    FanPressure,
    HotLayer,
    IncredibleTemperature,
    RaisedQMax,
    SmallTypedQMax,
    SmokeCaution,
)
from .constants import HOT_LAYER
from .fire import QMax
from .model import SmokeModel

MODELS: dict[SmokeModel, Text] = {
    "published": Text("公表モデル", "published model"),
    "expansion": Text("熱膨張モデル", "expansion model"),
    "displaced_air": Text("押し出し空気の計算", "displaced-air run"),
}
CHOOSE_BOTH = Text("「両方」を選ぶと、悪いほうで判定します。", " Choose both to let the worse decide.")


def disagreement_notice(found: Disagreement) -> Notice:
    if found.model == "displaced_air":
        return Text(
            "この OK は、火災室から押し出されるほぼ常温の空気が廊下で層を作るかどうかに左右されます。"
            f"CFAST のように層を作るとすると {found.verdict} です。どちらが正しいかを示す実験は見当たりません。",
            "This OK depends on whether barely warm air, pushed out of the fire room, forms a layer in the corridor. "
            f"If it does, as in CFAST, the verdict is {found.verdict}. We know of no experiment that settles it.",
        )
    model = MODELS[found.model]
    message = Text(f"{model.ja}では判定が {found.verdict} になります。", f"the {model.en} gives {found.verdict}.")
    return Problem("smoke_model", message + CHOOSE_BOTH)


def _raised(rules: QMax) -> Text:
    size = f"{rules.windows:,.0f} kW"
    small = Text(f"火災室の窓が小さい ({size}) ため、", f"The fire room's window is small ({size}), so ")
    cause = small if rules.windows else Text("火災室に窓がないため、", "The fire room has no window, so ")
    if rules.basis == "doors":
        return cause + Text("Qmax は開いている扉から求めました (仮定)。", "Qmax comes from its open doors (assumed).")
    return cause + Text(
        "Qmax はスプリンクラー作動時の値としました (仮定)。", "Qmax is that of a sprinklered fire (assumed)."
    )


def smoke_notice(caution: SmokeCaution, labels: Mapping[str, Text] | None = None) -> Notice:
    """The sentence of a caution. A room goes by its label, or else by its name."""
    match caution:
        case FanPressure(pascals):
            dp, most = f"{pascals:,.0f} Pa", f"{HIGHEST_FAN_PRESSURE:g} Pa"
            return Text(
                f"ファンに必要な圧力差が {dp} で、{most} (仮定値) を超えます。実機は定格風量を出せません。",
                f"The fans need a pressure difference of {dp}, above {most} (assumed). "
                "A real fan would not deliver its rated flow.",
            )
        case IncredibleTemperature(celsius):
            temp = f"{celsius:,.0f} °C"
            return Text(
                f"煙層温度が {temp} に達します。モデルに酸素量の制限がないためで、この温度は現実的ではありません。",
                f"A layer reaches {temp}. The model has no oxygen limit, and such a temperature is not real.",
            )
        case RaisedQMax(rules):
            return _raised(rules)
        case SmallTypedQMax(typed, sprinklered):
            least = f"{sprinklered:,.0f} kW"
            message = Text(
                f"スプリンクラー作動時の {least} より小さい火源です。単位は kW です。",
                f"this is less than the {least} of a sprinklered fire. The unit is kW.",
            )
            return Problem("q_max", message, typed)
        case HotLayer(room, time):
            space = as_text((labels or {}).get(room, room))
            when, hot = f"{time:.0f} s", f"{HOT_LAYER:g} °C"
            return Text(
                f"{space.ja}の煙層は、避難が終わる前の {when} に {hot} (仮定値) を超えます。"
                "判定は放射熱を考慮していません。",
                f"The layer in {space.en} passes {hot} (assumed) at {when}, while people are under it. "
                "The result does not allow for its radiant heat.",
            )
