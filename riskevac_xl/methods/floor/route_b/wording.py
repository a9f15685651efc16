"""The sentences of Route B."""

import math
from typing import NamedTuple

from riskevac_xl.core.inputs.fields import Choice
from riskevac_xl.core.text import Text, join

from .calculation import Checked, RouteB
from .checks import RouteBCheck
from .fixes import VENT_DEPTH, RouteBFix
from .model import Reading, Switches

CAVEAT = Text(
    "ルート B の式は平成 12 年建設省告示第 1441 号のもので、現行の令和 2 年国土交通省告示第 510 "
    "号とは照合できていません。"
    "この結果は検討用で、確認や認定を受けたものではありません。",
    "Route B uses the equations of Notification 1441 (2000), which we could not confirm against the current "
    "Notification 510 (2020). The result is a design aid, and has no official standing.",
)
FINISH_CHOICES = (
    Choice("non_combustible", Text("不燃", "non-combustible"), ("不燃材料",)),
    Choice("quasi_non_combustible", Text("準不燃", "quasi non-combustible"), ("準不燃材料",)),
    Choice("retardant", Text("難燃", "retardant"), ("難燃材料",)),
    Choice("wood", Text("木材", "wood"), ("木", "木材等")),
)
FINISH_LABELS = {choice.key: choice.label for choice in FINISH_CHOICES}
READINGS: dict[Reading, Text] = {
    "separate": Text("扉のない開口で別室とする", "doorless openings part rooms"),
    "merged": Text("扉のない開口で一室とする", "doorless openings join rooms into one"),
}
TERMS = {
    "start": Text("避難開始時間", "start time (避難開始時間)"),
    "travel": Text("歩行時間", "travel time (歩行時間)"),
    "queue": Text("出口通過時間", "queue time (出口通過時間)"),
}
_CHANGES = {
    "door_width": Text("出口の幅 (各)", "each exit's width"),
    "finish": Text("内装", "finish"),
    "height": Text("天井高さ", "ceiling height"),
    "vent": Text(
        f"天井下 {VENT_DEPTH} m の自然排煙口と同面積の給気口",
        f"a natural vent in the top {VENT_DEPTH} m, with an equal inlet",
    ),
    "fire_doors": Text("室の扉を遮煙・自閉式 (2 号) に", "self-closing class 2 doors on the room"),
}


class SwitchLine(NamedTuple):
    """A point on which readings differ, the one chosen, and whether that is not the default."""

    point: Text
    chosen: Text
    is_alternative: bool


def governing_term(check: RouteBCheck) -> str:
    """The largest term of the escape time, by its key in `TERMS`."""
    escape = check.escape
    terms = {"start": escape.start, "travel": escape.travel.time, "queue": escape.queue}
    return max(terms, key=terms.__getitem__)


def why(check: RouteBCheck) -> Text:
    """The chief reason that a check fails."""
    escape = check.escape
    if escape.travel.time == math.inf:
        return Text("出口を閉じると経路のない起点があります", "a starting point has no route once the exit is shut")
    if escape.queue == math.inf:
        return Text("有効な出口の幅がありません", "no exit has any effective width")
    return Text("最大の項: ", "largest term: ") + TERMS[governing_term(check)]


def fix_text(fix: RouteBFix) -> Text:
    change = _CHANGES[fix.key]
    if fix.key == "fire_doors":
        return change
    if isinstance(fix.value, str):
        return change + " " + FINISH_LABELS[fix.value]
    unit = "m²" if fix.key == "vent" else "m"
    return change + f" {fix.value:g} {unit}"


def fixes_text(fixes: list[RouteBFix]) -> Text:
    if found := [fix_text(fix) for fix in fixes if fix.value is not None]:
        return join(found, Text("、または ", "; or "))
    return Text("1 つの変更では合格しません", "no single change passes")


def _switch_line(point: Text, default: Text, alternative: Text, is_alternative: bool) -> SwitchLine:
    return SwitchLine(point, alternative if is_alternative else default, is_alternative)


def switch_lines(switches: Switches) -> list[SwitchLine]:
    return [
        _switch_line(
            Text("階の出口のある居室が火災室の時の煙伝播経路", "Smoke path from a habitable room with a floor exit"),
            Text("その室のみ", "that room alone"),
            Text("次に階の出口のある室まで", "on to the next room with one"),
            switches.continues_past_own_exit,
        ),
        _switch_line(
            Text("限界煙層高さを決める開口", "Openings that set the limit height"),
            Text("室のすべての開口", "all of the room's"),
            Text("次の室への開口のみ", "those to the next room"),
            switches.height_by_next_room,
        ),
        _switch_line(
            Text("階避難時間と煙降下時間の比較", "Comparing floor escape with smoke"),
            Text("火災室ごと", "for each fire room"),
            Text("最長の避難と最短の煙降下", "the longest with the shortest"),
            switches.is_strict,
        ),
        SwitchLine(
            Text("扉のない開口", "Doorless openings"),
            join((READINGS[reading] for reading in switches.readings), Text("・", ", and ")),
            is_alternative=len(switches.readings) == 1,
        ),
    ]


def _counts(checked: Checked) -> Text:
    rooms = sum(check.verdict != "OK" for check in checked.rooms)
    fires = sum(check.verdict != "OK" for check in checked.fires)
    return Text(
        f"居室避難 {len(checked.rooms)} 室中 {rooms} 室、階避難 {len(checked.fires)} 室中 {fires} 室が不合格",
        f"{rooms} of {len(checked.rooms)} room checks and {fires} of {len(checked.fires)} floor checks fail",
    )


def summary(route_b: RouteB) -> Text:
    """How many checks fail, under each reading."""
    if len(route_b.readings) == 1:
        counts = [_counts(route_b.readings[0])]
    else:
        counts = [_counts(each) + " (" + READINGS[each.reading] + ")" for each in route_b.readings]
    return join(counts, Text("。", "; ")) + Text("。", ".")
