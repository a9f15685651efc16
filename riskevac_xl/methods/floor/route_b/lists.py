"""Route B as lists of results, and its warnings."""

from collections.abc import Iterable, Iterator

from riskevac_xl.core.errors import Notice
from riskevac_xl.core.results import Result, Verdict, finite
from riskevac_xl.core.text import Text, join

from .calculation import Checked, RouteB
from .checks import RouteBCheck
from .equations import LIMIT_HEIGHT
from .exhaust import exhaust
from .model import RouteBPlan, RouteBRoom
from .wording import CAVEAT, governing_term, switch_lines

Rows = list[dict[str, Result]]
_MOST_NAMED = 12  # rooms in one warning
_FAILS_ACROSS_FIRES = Text(
    "ルート B: 最長の階避難時間が、別の火災室の最短の煙降下時間を超えています。この比較を求める審査もあります。",
    "Route B: the longest floor escape exceeds another fire room's shortest smoke time. Some reviewers compare those.",
)
_READINGS_DIFFER = Text(
    "ルート B の判定は、扉のない開口の扱いで変わります。悪いほうを採りました。審査機関に確認し、"
    "route_b_doorless に入力してください。",
    "Route B's verdict depends on how doorless openings are read, and the worse is taken. Ask the "
    "reviewer, and set route_b_doorless.",
)
_NOT_THE_DEFAULTS = Text(
    "ルート B で既定と異なる解釈を選んでいます。", "Route B uses readings other than the defaults. "
)
_IDLE_VENTS = Text(
    "ルート B で排煙口を算入できない室 (給気口なし、自然と機械の併用、排煙口のない区画など): ",
    "Route B gives these rooms' vents no credit, as with no inlet, mixed types or an unvented zone: ",
)


def _rows(checks: Iterable[RouteBCheck]) -> Rows:
    return [
        {
            "room": check.room.name,
            "t_escape": finite(check.escape.time),
            "t_smoke": finite(check.t_smoke),
            "verdict": check.verdict,
            "t_start": check.escape.start,
            "t_travel": finite(check.escape.travel.time),
            "t_queue": finite(check.escape.queue),
            "governing": governing_term(check),
            "smoke_path": " > ".join(step.room.name for step in check.smoke),
        }
        for check in checks
    ]


def _remedy_rows(checked: Checked) -> Iterator[dict[str, Result]]:
    for kind, by_room in (("room", checked.room_fixes), ("floor", checked.fire_fixes)):
        for number, fixes in by_room.items():
            for fix in fixes:
                yield {
                    "reading": checked.reading,
                    "check": kind,
                    "room": checked.sized.room(number).name,
                    "change": fix.key,
                    "passes_at": fix.value,
                }


def route_b_lists(route_b: RouteB | None) -> dict[str, Rows]:
    """The lists by name; empty if Route B is not asked for. The first reading has the plain names."""
    readings = route_b.readings if route_b else ()
    first, second = readings[:1], readings[1:]
    return {
        "route_b_rooms": _rows(check for each in first for check in each.rooms),
        "route_b_fires": _rows(check for each in first for check in each.fires),
        "route_b_merged_rooms": _rows(check for each in second for check in each.rooms),
        "route_b_merged_fires": _rows(check for each in second for check in each.fires),
        "route_b_remedies": [row for each in readings for row in _remedy_rows(each)],
    }


def _disagreement(verdict: Verdict, simulated: Verdict) -> Text:
    return Text(
        f"ルート B は {verdict}、シミュレーションは {simulated} で、一致しません。総合判定には両方の合格が必要です。",
        f"Route B gives {verdict} and the simulation {simulated}. The overall verdict needs both to pass.",
    )


def _rooms_with_idle_vents(plan: RouteBPlan) -> list[str]:
    vented = [space for space in plan.spaces if isinstance(space, RouteBRoom) and space.vents]
    return [room.name for room in vented if not exhaust(room, LIMIT_HEIGHT)]


def route_b_warnings(route_b: RouteB | None, simulated: Verdict) -> list[Notice]:
    """The caveat, and whatever else a reader must know. `simulated` is the simulation's verdict."""
    if route_b is None:
        return []
    found: list[Notice] = [CAVEAT]
    plan = route_b.readings[0].sized.plan
    verdict = route_b.verdict
    if verdict != simulated:
        found.append(_disagreement(verdict, simulated))
    if len({each.verdict for each in route_b.readings}) > 1:
        found.append(_READINGS_DIFFER)
    if any(each.fails_across_fires and each.verdict == "OK" for each in route_b.readings):
        found.append(_FAILS_ACROSS_FIRES)
    if alternatives := [line for line in switch_lines(plan.switches) if line.is_alternative]:
        found.append(_NOT_THE_DEFAULTS + join((line.point + ": " + line.chosen for line in alternatives), ";  "))
    if idle := _rooms_with_idle_vents(plan):
        found.append(_IDLE_VENTS + join(idle[:_MOST_NAMED]))
    return found
