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


def cautions(v: Values, routes: Routes, smoke: Smoke, judgement: Judgement) -> list[Text]:
    found = smoke.warnings()
    if not (v["window_width"] or v["sprinkler"] or v["q_max"]):
        found.append(NO_WINDOW)
    if not v["room_door_open_count"]:
        found.append(_NO_OPEN_DOOR)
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
