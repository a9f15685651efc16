"""Comparing egress with smoke. A run that is too short never gives OK."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from ..inputs.common import LONGEST_RUN
from ..inputs.values import Values
from ..smoke.engine import Simulator
from ..smoke.results import Smoke
from ..text import Text, join
from .egress import FROM_OTHER_ROOMS, Routes
from .smoke_plan import CORRIDOR, FIRE_ROOM

Verdict = Literal["OK", "NG", "UNDETERMINED"]
CLEAR_CORRIDOR_RUN = 1800.0  # assumed


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    found = set(verdicts)
    return "NG" if "NG" in found else "UNDETERMINED" if "UNDETERMINED" in found else "OK"


@dataclass(frozen=True)
class Check:
    """Egress must end no later than the layer reaches the limit height. Times not reached are infinite."""

    egress: float
    limit: float
    t_end: float

    @property
    def verdict(self) -> Verdict:
        if self.limit < self.egress:
            return "NG"
        return "OK" if self.egress <= self.t_end else "UNDETERMINED"

    @property
    def margin(self) -> float:
        """Seconds to spare; a lower bound if the limit was never reached, and NaN if it is not known."""
        if self.verdict == "UNDETERMINED" or self.egress == math.inf:
            return math.nan
        return min(self.limit, self.t_end) - self.egress

    def reason(self, egress: Text, space: Text) -> Text:
        done, limit, end = f"{self.egress:.1f} s", f"{self.limit:.1f} s", f"{self.t_end:g} s"
        if self.egress == math.inf and self.limit < math.inf:
            return Text(
                f"{space.ja}の煙層が {limit} で限界高さに達しますが、避難はまだ始まっていません。",
                f"The {space.en}'s layer reaches the limit at {limit}, before everyone has started to leave.",
            )
        if self.egress == math.inf:
            return Text(
                f"{egress.ja}は {end} までに始まりません (煙層が 10% 降下しないため)。",
                f"{egress.en} has not started by {end}, as the layer has not dropped 10 %.",
            )
        if self.limit == math.inf:
            return Text(
                f"{egress.ja}は {done} で完了し、{space.ja}の煙層は {end} まで限界高さに達しません。",
                f"{egress.en} ends at {done}; the {space.en}'s layer is above the limit until {end}.",
            )
        gap = f"{abs(self.limit - self.egress):.1f} s"
        if self.limit < self.egress:
            return Text(
                f"{egress.ja}の完了 {done} は、{space.ja}の限界時間 {limit} より {gap} 遅れます。",
                f"{egress.en} ends at {done}, {gap} after the {space.en}'s layer reaches the limit ({limit}).",
            )
        return Text(
            f"{egress.ja}は {done} で完了し、{space.ja}の限界時間 {limit} まで {gap} の余裕があります。",
            f"{egress.en} ends at {done}, {gap} before the {space.en}'s layer reaches the limit ({limit}).",
        )


@dataclass(frozen=True)
class Judgement:
    """`corridor_clear`: the corridor's layer never drops 10 %, so the other rooms never start.

    `settled_at`: it had not dropped when the run ended, but a run of this length tells otherwise.
    """

    t1: float
    t2: float
    times: dict[str, float]
    room: Check
    floor: Check
    corridor_clear: bool
    settled_at: float | None = None

    @property
    def verdict(self) -> Verdict:
        return worst((self.room.verdict, self.floor.verdict))

    @property
    def margin(self) -> float:
        known = [check.margin for check in (self.room, self.floor) if check.verdict == self.verdict]
        return math.nan if any(map(math.isnan, known)) else min(known)

    @property
    def floor_egress(self) -> float:
        return max(self.times.values())

    @property
    def governing(self) -> str | None:
        return max(self.times, key=lambda key: self.times[key]) if self.floor_egress < math.inf else None

    @property
    def run_needed(self) -> float:
        """A length of run worth trying after UNDETERMINED. It is enough, if both starts are known."""
        t_end = self.room.t_end
        if self.settled_at:
            return math.ceil(self.settled_at / 60) * 60
        if self.floor.egress < math.inf and self.room.egress < math.inf:
            return math.ceil(max(self.floor.egress, self.room.egress) / 60) * 60
        return CLEAR_CORRIDOR_RUN if t_end < CLEAR_CORRIDOR_RUN else 2 * t_end

    @property
    def reason(self) -> Text:
        floor = self.floor.reason(Text("階避難", "Floor egress"), Text("廊下", "corridor"))
        if self.corridor_clear and self.floor.verdict == "OK":
            end = f"{self.floor.t_end:g} s"
            floor = Text(
                f"廊下の煙層は {end} まで 10% 降下せず、非火災室の避難は始まりません。廊下は安全とみなします (仮定)。",
                f"The corridor's layer has not dropped 10 % by {end}, so the other rooms never start "
                "and the corridor counts as clear (assumed).",
            )
        lines = [self.room.reason(Text("火災室の避難", "Fire-room egress"), Text("火災室", "fire room")), floor]
        if self.verdict == "UNDETERMINED" and self.run_needed > LONGEST_RUN and self.settled_at:
            lines.append(
                Text(
                    "最長の計算でも判定できません。避難開始時刻を入力してください。",
                    "Even the longest run is too short to tell. Type the start times.",
                )
            )
        elif self.verdict == "UNDETERMINED":
            needed = f"{min(self.run_needed, LONGEST_RUN):g} s"
            lines.append(
                Text(
                    f"計算時間が足りません。t_max を {needed} 以上にするか、避難開始時刻を入力してください。",
                    f"The run is too short to tell. Set t_max to {needed} or more, or type the start times.",
                )
            )
        return join(lines, "\n")


def judge(v: Values, routes: Routes, smoke: Smoke, lasting: float = CLEAR_CORRIDOR_RUN) -> Judgement:
    """A corridor counts as clear only if the run was at least `lasting` long."""
    t1, t2 = v.typed_or("t_start_fire_room", smoke.t10[FIRE_ROOM]), v.typed_or("t_start_other", smoke.t10[CORRIDOR])
    times = routes.times(t1, t2)
    untouched = t2 == smoke.t_limit[CORRIDOR] == math.inf
    clear = bool(routes.others) and untouched and smoke.t_end >= lasting
    floor_egress = max(time for key, time in times.items() if not (clear and key in FROM_OTHER_ROOMS))
    room = Check(t1 + routes.room_duration(), smoke.t_limit[FIRE_ROOM], smoke.t_end)
    return Judgement(t1, t2, times, room, Check(floor_egress, smoke.t_limit[CORRIDOR], smoke.t_end), clear)


def lasting_run(simulator: Simulator, alpha: float) -> float:
    """A run so long that no longer one could change it: the longest allowed, and well past the last change."""
    return max(LONGEST_RUN, math.ceil(simulator.plan.last_change(alpha) + CLEAR_CORRIDOR_RUN))


def judge_run(v: Values, routes: Routes, simulator: Simulator, smoke: Smoke) -> Judgement:
    """The verdict of a whole run. A corridor that is clear at its end must stay clear on a lasting one."""
    judgement, lasting = judge(v, routes, smoke), lasting_run(simulator, v["alpha"])
    if not judgement.corridor_clear or smoke.t_end >= lasting:
        return judgement
    later = judge(v, routes, simulator.run(lasting))
    if later.corridor_clear:
        return judgement
    return replace(judge(v, routes, smoke, lasting), settled_at=min(later.floor.egress, later.floor.limit))
