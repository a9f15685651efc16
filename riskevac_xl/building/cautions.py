"""What a reader must know before relying on a floor's verdict."""

import math
from collections.abc import Iterator

from ..errors import Notice, Problem
from ..inputs.common import LIMIT_HEIGHT
from ..inputs.fields import Standing
from ..inputs.values import Values
from ..smoke.fire import q_max_cautions
from ..smoke.results import Smoke, hot_layer
from ..text import Text
from .egress import Routes
from .inputs import OTHER_ROOMS, STAIRS
from .routes import LONGEST_CORRIDOR_WALK, LONGEST_ROOM_WALK, automatic_egress, has_vestibule
from .smoke_plan import CORRIDOR, FIRE_ROOM, q_max_by_openings
from .uses import USES
from .verdict import Judgement

WELL_SHORT = 0.8  # of density × area; assumed
_NEVER_START = Text(
    "廊下の煙層が 10% 降下しないため、非火災室の在館者は避難を始めません。廊下は安全とみなしています (仮定)。",
    "The other rooms never start to leave, as the corridor's layer never drops 10 %. "
    "The corridor counts as clear (assumed).",
)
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


def input_cautions(v: Values) -> Iterator[Problem]:
    """Inputs that flatter the floor, whatever the fire."""
    automatic, listed = automatic_egress(v), v.rows(OTHER_ROOMS.name)
    counts = {name: (v[name], automatic[name]) for name in ("occupants_fire_room", "occupants_other")}
    if listed:
        counts[OTHER_ROOMS.name] = sum(room["occupants"] for room in listed), automatic["occupants_other"]
    for name, (counted, expected) in counts.items():
        if counted is not None and counted < WELL_SHORT * expected:
            message = Text(
                f"人数は {counted:.0f} 人ですが、在館者密度 × 面積では {expected:.0f} 人です。"
                f"残りの {expected - counted:.0f} 人は計算に入っていません。",
                f"this counts {counted:.0f} people, where density × area gives {expected:.0f}. "
                f"The other {expected - counted:.0f} are left out of the calculation.",
            )
            yield Problem(name, message)
    if not v["room_door_open_count"]:
        yield Problem("room_door_open_count", _NO_OPEN_DOOR, 0)
    if v["limit_height"] < LIMIT_HEIGHT.example:
        message = Text("公表値の 1.8 m より低い値です。", "this is below the published 1.8 m.")
        yield Problem("limit_height", message, v["limit_height"])


def _early_starts(v: Values, smoke: Smoke) -> Iterator[Problem]:
    for name, room in (("t_start_fire_room", FIRE_ROOM), ("t_start_other", CORRIDOR)):
        # A start rounded from the automatic one is no earlier than it.
        if v[name] is not None and (v[name] == 0 or v[name] < min(smoke.t10[room], smoke.t_end) - 1):
            message = Text(
                "煙層が 10% 降下する前に避難が始まる設定です。この時刻までに確実に気付ける根拠 (警報など) が必要です。",
                "people start before the layer has dropped 10 %. The result relies on something, such as an alarm, "
                "that starts them by then.",
            )
            yield Problem(name, message, v[name])


def cautions(v: Values, routes: Routes, smoke: Smoke, judgement: Judgement) -> list[Notice]:
    found: list[Notice] = [*smoke.warnings(), *_early_starts(v, smoke)]
    if not v["sprinkler"] or v["q_max"]:
        found += q_max_cautions(q_max_by_openings(v), v["q_max"])
    if judgement.corridor_clear:
        found.append(_NEVER_START)
    for room, space, check in (
        (FIRE_ROOM, Text("火災室", "the fire room"), judgement.room),
        (CORRIDOR, Text("廊下", "the corridor"), judgement.floor),
    ):
        if smoke.t_hot[room] < check.egress:
            found.append(hot_layer(space, smoke.t_hot[room]))
    if judgement.verdict == "OK" and (late := late_corridor(v)):
        found.append(late)
    empty = routes.vestibules_empty(judgement.t1, judgement.t2)
    for room, n in enumerate((n for n in STAIRS if has_vestibule(v, n)), CORRIDOR + 1):
        if smoke.t_hot[room] < empty:
            found.append(hot_layer(Text(f"付室{n} ", f"vestibule {n}"), smoke.t_hot[room]))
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
    return [text for in_use, text in rules if in_use] + capped_walks(v)


def capped_walks(v: Values) -> list[Text]:
    """The published caps take it that no real walk is longer."""
    walks = (
        ("walk_fire_room", "L1", 1.5 * math.sqrt(v["fire_room_area"]), LONGEST_ROOM_WALK),
        ("walk_corridor", "LC", 0.75 * v["corridor_area"] / v["corridor_width"], LONGEST_CORRIDOR_WALK),
    )
    return [
        Text(
            f"実際の {symbol} は上限の {cap:g} m 以下 (面積からの概算は {walk:.0f} m)",
            f"the real {symbol} is within its cap of {cap:g} m, though the area suggests {walk:.0f} m",
        )
        for name, symbol, walk, cap in walks
        if v[name] is None and walk > cap
    ]
