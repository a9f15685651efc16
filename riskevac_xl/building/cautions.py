"""What a reader must know before relying on a floor's verdict."""

from ..inputs.fields import Standing
from ..inputs.values import Values
from ..smoke.fire import NO_WINDOW
from ..smoke.results import Smoke
from ..text import Text
from .egress import Routes
from .floor import CORRIDOR
from .inputs import STAIRS
from .routes import has_vestibule
from .uses import USES
from .verdict import Judgement

_NO_OPEN_DOOR = Text(
    "煙が通る扉が 0 枚のため、煙は廊下に出ません。実際には避難の間、扉が開きます。",
    "No door leaf is open to smoke, so none reaches the corridor. Real doors open while people leave.",
)


LATE_IN_A_LARGE_ROOM = Text(
    "この OK は廊下の降下時間に依存します。火災室がこれほど大きい階では、CFAST の廊下の煙層はずっと早く降下しました。"
    "riskevac cfast で照合してください。",
    "This OK rests on the corridor's descent time. With a fire room this large, CFAST's corridor filled much earlier "
    "than ours. Cross-check with riskevac cfast.",
)
LATE_BEHIND_A_SHUT_DOOR = Text(
    "この OK は扉の閉鎖後の廊下の降下時間に依存します。本モデルには熱膨張で煙を隙間から押し出す効果がなく、"
    "CFAST の廊下の煙層はずっと早く降下しました。riskevac cfast で照合してください。",
    "This OK rests on the corridor's descent time behind a shut door. Our model has no expansion to push smoke "
    "through the gap, and CFAST's corridor filled much earlier. Cross-check with riskevac cfast.",
)


def late_corridor(v: Values) -> Text | None:
    """Whether this is a floor on which CFAST's corridor could fail where ours passes (docs/validation.md).

    The limits are the largest sizes on our grid of floors at which that never happened.
    """
    room, corridor = v["fire_room_area"], v["corridor_area"]
    if v["room_door_closes"] and room >= corridor:
        return LATE_BEHIND_A_SHUT_DOOR
    return LATE_IN_A_LARGE_ROOM if room > 500 or room > max(200, 2.5 * corridor) else None


def cautions(v: Values, routes: Routes, smoke: Smoke, judgement: Judgement) -> list[Text]:
    found = smoke.warnings()
    if not (v["window_width"] or v["sprinkler"] or v["q_max"]):
        found.append(NO_WINDOW)
    if not v["room_door_open_count"]:
        found.append(_NO_OPEN_DOOR)
    if judgement.verdict == "OK" and (late := late_corridor(v)):
        found.append(late)
    empty = routes.vestibules_empty(judgement.t1, judgement.t2)
    for room, n in enumerate((n for n in STAIRS if has_vestibule(v, n)), CORRIDOR + 1):
        if smoke.t_limit[room] < empty:
            time = f"{smoke.t_limit[room]:.0f} s"
            found.append(
                Text(
                    f"付室{n} の煙層は、避難者がまだ待っている {time} に限界高さに達します。",
                    f"The layer in vestibule {n} reaches the limit height at {time}, while people still wait in it.",
                )
            )
    return found


def assumptions(v: Values, routes: Routes, door_may_close: bool = False) -> list[Text]:
    """The assumed rules that this floor uses. Assumed inputs are listed by their form."""
    use = USES[v["use"]]
    rules = (
        (
            v["room_door_closes"] or door_may_close,
            Text("閉鎖後の扉の隙間 0.01 m/枚", "a shut door's gap of 0.01 m a leaf"),
        ),
        (
            use.speed_standing is Standing.ASSUMED and v["walking_speed"] is None,
            Text("この用途の歩行速度 1.0 m/s", "this use's walking speed of 1.0 m/s"),
        ),
        (
            routes.direct_door and routes.vestibule_door,
            Text("付室の有る階段と無い階段への配分", "the sharing between stairs with and without a vestibule"),
        ),
    )
    return [text for in_use, text in rules if in_use]
