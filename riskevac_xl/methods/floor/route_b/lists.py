"""The statutory check as lists of results, and its warnings."""

from collections.abc import Iterable

from riskevac_xl.core.errors import Notice
from riskevac_xl.core.results import Result, Verdict, finite
from riskevac_xl.core.text import Text, join

from .calculation import RouteB
from .checks import RouteBCheck
from .exhaust import exhaust
from .model import RouteBRoom
from .wording import CAVEAT, governing_term, switch_lines

Rows = list[dict[str, Result]]
_CROSSES = Text(
    "ルート B: 最長の階避難時間が、別の火災室の最短の煙降下時間を超えています。この比較を求める審査もあります。",
    "Route B: the longest floor escape exceeds another fire room's shortest smoke time. Some reviewers compare those.",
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


def route_b_lists(route_b: RouteB | None) -> dict[str, Rows]:
    """The first reading has the plain names."""
    first, *second = route_b.readings if route_b else (None,)
    return {
        "route_b_rooms": _rows(first.rooms if first else ()),
        "route_b_fires": _rows(first.fires if first else ()),
        "route_b_merged_rooms": _rows(check for each in second if each for check in each.rooms),
        "route_b_merged_fires": _rows(check for each in second if each for check in each.fires),
        "route_b_remedies": [
            {
                "reading": each.reading,
                "check": kind,
                "room": each.sized.room(number).name,
                "change": fix.key,
                "passes_at": fix.value,
            }
            for each in (route_b.readings if route_b else ())
            for kind, found in (("room", each.room_fixes), ("floor", each.fire_fixes))
            for number, fixes in found.items()
            for fix in fixes
        ],
    }


def route_b_warnings(route_b: RouteB | None, simulated: Verdict) -> list[Notice]:
    if route_b is None:
        return []
    found: list[Notice] = [CAVEAT]
    plan, verdict = route_b.readings[0].sized.plan, route_b.verdict
    if verdict != simulated:
        found.append(
            Text(
                f"ルート B は {verdict}、シミュレーションは {simulated} で、一致しません。"
                f"総合判定には両方の合格が必要です。",
                f"Route B gives {verdict} and the simulation {simulated}. The overall verdict needs both to pass.",
            )
        )
    if len({each.verdict for each in route_b.readings}) > 1:
        found.append(
            Text(
                "ルート B の判定は、扉のない開口の扱いで変わります。悪いほうを採りました。審査機関に確認し、"
                "route_b_doorless に入力してください。",
                "Route B's verdict depends on how doorless openings are read, and the worse is taken. Ask the "
                "reviewer, and set route_b_doorless.",
            )
        )
    found += [_CROSSES] * any(each.crosses and each.verdict == "OK" for each in route_b.readings)
    if chosen := [
        point + ": " + choice for point, choice, is_alternative in switch_lines(plan.switches) if is_alternative
    ]:
        found.append(
            Text("ルート B で既定と異なる解釈を選んでいます。", "Route B uses readings other than the defaults. ")
            + join(chosen, ";  ")
        )
    if idle := [
        room.name for room in plan.spaces if isinstance(room, RouteBRoom) and room.vents and not exhaust(room, 1.8)
    ]:
        found.append(
            Text(
                "ルート B で排煙口を算入できない室 (給気口なし、自然と機械の併用、排煙口のない区画など): ",
                "Route B gives these rooms' vents no credit, as with no inlet, mixed types or an unvented zone: ",
            )
            + join(idle[:12])
        )
    return found
