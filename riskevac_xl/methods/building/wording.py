"""The sentences of a building's verdict, cautions and assumptions."""

import math

from riskevac_xl.core.errors import Notice, Problem
from riskevac_xl.core.inputs.common import LONGEST_RUN
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.smoke.agreement import Disagreement
from riskevac_xl.engines.smoke.wording import MODELS, disagreement_notice, smoke_notice
from riskevac_xl.methods.shared.assumptions import AssumedRule
from riskevac_xl.methods.shared.check import Check
from riskevac_xl.methods.shared.size_wording import misfit_problem
from riskevac_xl.methods.shared.sizes import Misfit

from .calculation import BuildingRuns
from .cautions import BuildingCaution, CappedWalk, EarlyStart, LowLimit, Plain, ShortCount, VestibuleFills
from .inputs import OTHER_ROOMS, STAIRS
from .model import FIRE_ROOM
from .verdict import BuildingJudgement

FACTORS = {
    "A": Text("非火災室からの最長歩行", "Longest walk from the other rooms"),
    "B": Text("非火災室の扉", "Doors of the other rooms"),
    "C": Text("非火災室からの階段での滞留", "Their queue at the stairs"),
    "D": Text("火災室からの避難", "From the fire room"),
    "E": Text("両者の合流", "Both streams merged"),
}
_ROOMS = {
    "fire_room": Text("火災室", "the fire room"),
    "corridor": Text("廊下", "the corridor"),
    **{f"vestibule{n}": Text(f"付室{n} ", f"vestibule {n}") for n in STAIRS},
}
_NEVER_START = Text(
    "廊下の煙層が 10% 降下しないため、非火災室の在館者は避難を始めません。廊下は安全とみなしています (仮定)。",
    "The other rooms never start to leave, as the corridor's layer never drops 10 %. "
    "The corridor counts as clear (assumed).",
)
_NO_OPEN_DOOR = Text(
    "煙が通る扉が 0 枚のため、煙は廊下に出ません。実際には避難の間、扉が開きます。",
    "No door leaf is open to smoke, so none reaches the corridor. Real doors open while people leave.",
)
_PLAIN: dict[Plain, Notice] = {
    Plain.NO_OPEN_LEAF: Problem("room_door_open_count", _NO_OPEN_DOOR, 0),
    Plain.OTHERS_NEVER_START: _NEVER_START,
    Plain.RELIES_ON_THE_WINDOW: Text(
        "この OK は、火災室の窓が割れて煙が抜けることに依存します。割れなければ NG です。"
        "本モデルの煙層温度は高めで、実際の窓はもっと遅く割れることがあります。",
        "This OK relies on the fire room's window breaking and venting smoke. If it holds, the verdict is NG. "
        "Our layer is on the hot side, so a real window may break later.",
    ),
}


def _check_reason(check: Check, egress: Text, space: Text) -> Text:
    done, limit, end = f"{check.egress:.1f} s", f"{check.limit:.1f} s", f"{check.t_end:g} s"
    if check.egress == math.inf and check.limit < math.inf:
        return Text(
            f"{space.ja}の煙層が {limit} で限界高さに達しますが、避難はまだ始まっていません。",
            f"The {space.en}'s layer reaches the limit at {limit}, before everyone has started to leave.",
        )
    if check.egress == math.inf:
        return Text(
            f"{egress.ja}は {end} までに始まりません (煙層が 10% 降下しないため)。",
            f"{egress.en} has not started by {end}, as the layer has not dropped 10 %.",
        )
    if check.limit == math.inf:
        return Text(
            f"{egress.ja}は {done} で完了し、{space.ja}の煙層は {end} まで限界高さに達しません。",
            f"{egress.en} ends at {done}; the {space.en}'s layer is above the limit until {end}.",
        )
    gap = f"{abs(check.limit - check.egress):.1f} s"
    if check.limit < check.egress:
        return Text(
            f"{egress.ja}の完了 {done} は、{space.ja}の限界時間 {limit} より {gap} 遅れます。",
            f"{egress.en} ends at {done}, {gap} after the {space.en}'s layer reaches the limit ({limit}).",
        )
    return Text(
        f"{egress.ja}は {done} で完了し、{space.ja}の限界時間 {limit} まで {gap} の余裕があります。",
        f"{egress.en} ends at {done}, {gap} before the {space.en}'s layer reaches the limit ({limit}).",
    )


def _reason(judged: BuildingJudgement) -> Text:
    corridor = _check_reason(judged.corridor, Text("階避難", "Floor egress"), Text("廊下", "corridor"))
    if judged.corridor_clear and judged.corridor.verdict == "OK":
        end = f"{judged.corridor.t_end:g} s"
        corridor = Text(
            f"廊下の煙層は {end} まで 10% 降下せず、非火災室の避難は始まりません。廊下は安全とみなします (仮定)。",
            f"The corridor's layer has not dropped 10 % by {end}, so the other rooms never start "
            "and the corridor counts as clear (assumed).",
        )
    lines = [
        _check_reason(judged.room, Text("火災室の避難", "Fire-room egress"), Text("火災室", "fire room")),
        corridor,
    ]
    if judged.verdict == "UNDETERMINED" and judged.run_needed > LONGEST_RUN and judged.settled_at:
        lines.append(
            Text(
                "最長の計算でも判定できません。避難開始時刻を入力してください。",
                "Even the longest run is too short to tell. Type the start times.",
            )
        )
    elif judged.verdict == "UNDETERMINED":
        needed = f"{min(judged.run_needed, LONGEST_RUN):g} s"
        lines.append(
            Text(
                f"計算時間が足りません。t_max を {needed} 以上にするか、避難開始時刻を入力してください。",
                f"The run is too short to tell. Set t_max to {needed} or more, or type the start times.",
            )
        )
    return join(lines, "\n")


def reason(runs: BuildingRuns) -> Text:
    """Why the verdict is what it is, by the model that decides it."""
    run = runs.deciding
    model = MODELS[run.model]
    return Text(f"{model.ja}: ", f"By the {model.en}: ") + _reason(run.judgement)


def _when(time: float) -> Text:
    return Text(f"{time:.0f} s", f"{time:.0f} s") if time < math.inf else Text("到達せず", "never")


def difference(runs: BuildingRuns) -> Text:
    """Why the two models agree or not, by the check on which they part."""
    old, new = runs.of("published").judgement, runs.of("expansion").judgement
    in_room = old.corridor.verdict == new.corridor.verdict and old.room.verdict != new.room.verdict
    was, now = (old.room, new.room) if in_room else (old.corridor, new.corridor)
    space = _ROOMS["fire_room" if in_room else "corridor"]
    limit = _when(was.limit) + " → " + _when(now.limit)
    egress = _when(was.egress) + " → " + _when(now.egress)
    opening = (
        Text("両モデルの判定は同じです。", "The models agree. ")
        if old.verdict == new.verdict
        else Text("両モデルの判定は異なります。", "The models differ. ")
    )
    return opening + Text(
        "熱膨張モデルでは、熱せられた空気が煙を火災室から押し出し、避難とファンの開始もその煙で決まるため、"
        f"{space.ja}の限界時間は {limit.ja}、避難完了は {egress.ja} になります。",
        "With expansion, heated air pushes smoke out of the fire room, and people and fans start on that smoke: "
        f"the limit time in {space.en} goes {limit.en}, and the end of egress {egress.en}.",
    )


def notice(caution: BuildingCaution) -> Notice:
    match caution:
        case Plain():
            return _PLAIN[caution]
        case Misfit():
            return misfit_problem(caution)
        case Disagreement():
            return disagreement_notice(caution)
        case ShortCount(of, counted, expected):
            message = Text(
                f"人数は {counted:.0f} 人ですが、在館者密度 × 面積では {expected:.0f} 人です。"
                f"残りの {expected - counted:.0f} 人は計算に入っていません。",
                f"this counts {counted:.0f} people, where density × area gives {expected:.0f}. "
                f"The other {expected - counted:.0f} are left out of the calculation.",
            )
            return Problem(OTHER_ROOMS.name if of == "listed" else f"occupants_{of}", message)
        case LowLimit(height):
            return Problem(
                "limit_height", Text("公表値の 1.8 m より低い値です。", "this is below the published 1.8 m."), height
            )
        case EarlyStart(room, time):
            message = Text(
                "煙層が 10% 降下する前に避難が始まる設定です。この時刻までに確実に気付ける根拠 (警報など) が必要です。",
                "people start before the layer has dropped 10 %. The result relies on something, such as an alarm, "
                "that starts them by then.",
            )
            return Problem("t_start_fire_room" if room == FIRE_ROOM else "t_start_other", message, time)
        case VestibuleFills(name, time):
            return Text(
                f"{_ROOMS[name].ja}の煙層は、避難者がまだ待っている {time:.0f} s に限界高さに達します。",
                f"The layer in {_ROOMS[name].en} reaches the limit height at {time:.0f} s, "
                "while people still wait in it.",
            )
        case _:
            return smoke_notice(caution, _ROOMS)


def assumption(rule: AssumedRule | CappedWalk) -> Text:
    if isinstance(rule, AssumedRule):
        return rule.value
    return Text(
        f"実際の {rule.symbol} は上限の {rule.cap:g} m 以下 (面積からの概算は {rule.estimate:.0f} m)",
        f"the real {rule.symbol} is within its cap of {rule.cap:g} m, though the area suggests {rule.estimate:.0f} m",
    )
