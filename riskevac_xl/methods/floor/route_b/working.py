"""The calculation sheet, in the notification's order: each item with its equation and numbers, value and unit."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from riskevac_xl.core.text import Text, as_text, join

from . import equations
from .calculation import Checked, RouteB
from .checks import EscapeTime, Flow, RouteBCheck
from .exhaust import Counted, credits
from .model import GROUND, Leg, RouteBOpening, RouteBPlan, RouteBRoom, RouteBStair
from .smoke import Fill, Wall
from .wording import FINISH_LABELS, READINGS, switch_lines, why

Basis = Literal["1441", "510", "read", "assumed", "typed"]


class Step(NamedTuple):
    """One line of the sheet. With only an `item`, it is a title."""

    item: Text
    working: Text | str | None = None
    value: float | Text | str | None = None
    unit: str = ""
    basis: Basis | None = None


def _term(japanese: str, english: str, symbol: str = "") -> Text:
    """A reviewer looks for the notification's own word, so it stands in the English too."""
    return Text(f"{japanese} {symbol}".strip(), f"{english} ({japanese}) {symbol}".strip())


def _n(value: float) -> str:
    """A number as the sheet's equations show it."""
    return f"{value:.5g}" if value < math.inf else "∞"


def _fire_steps(room: RouteBRoom) -> Iterator[Step]:
    contents = equations.growth_of_contents(room.fire_load)
    finish = equations.FINISHES[room.finish]
    basis: Basis = "typed" if room.is_fire_load_typed else "510"
    yield Step(_term("積載可燃物の発熱量", "Fire load", "q"), None, room.fire_load, "MJ/m²", basis)
    equation = "q ≤ 170" if equations.is_light_load(room.fire_load) else f"2.6×10⁻⁶ × {_n(room.fire_load)}^(5/3)"
    yield Step(Text("αf", "αf"), equation, contents, "kW/s²", "1441")
    yield Step(Text("αm", "αm"), FINISH_LABELS[room.finish], finish, "kW/s²", "510")
    yield Step(_term("火災成長率", "Growth", "α"), f"αf + αm = {_n(contents)} + {finish}", room.alpha, "kW/s²", "1441")


def _leg_step(plan: RouteBPlan, leg: Leg) -> Step:
    origin = leg.origin if isinstance(leg.origin, str) else plan.openings[leg.origin].name
    where = f"  {plan.spaces[leg.room].name}: {origin} → {plan.openings[leg.exit].name}"
    parts = " + ".join(f"{_n(length)} / {_n(speed)}" for length, speed in leg.parts)
    return Step(Text(where, where), f"l / v = {parts}", leg.time, "min", "1441")


def _stair_flow_working(flow: Flow, area: float) -> str:
    if equations.stair_holds_its_load(area, flow.load):
        return f"A_st ≥ 0.25 P_load: {_n(area)} ≥ {_n(equations.stair_area_needed(flow.load))}"
    numbers = f"320×{_n(flow.neck)}×{_n(area)} / ({_n(flow.opening.width)}×{_n(flow.load)})"
    return f"320 B_neck A_st / (B P_load) = {numbers}"


def _space_flow_working(flow: Flow, holds: float) -> str:
    if equations.space_holds_its_load(holds, flow.load):
        return f"C ≥ P_load: {_n(holds)} ≥ {_n(flow.load)}"
    first = f"80×{_n(flow.neck)}×{_n(holds)}/({_n(flow.opening.width)}×{_n(flow.load)})"
    second = f"80×{_n(flow.neck)}/{_n(flow.load_width)}"
    return f"max(80 B_neck C/(B P_load), 80 B_neck/B_load) = max({first}, {second})"


def _load_step(flow: Flow) -> Step:
    item = f"  {flow.opening.name}: " + _term("通過人数", "Load", "P_load")
    if flow.opening.load is None:
        return Step(item, "Σ p A_load", flow.load, "persons", "read")
    return Step(item, None, flow.load, "persons", "typed")


def _holds_step(flow: Flow) -> Step:
    item = f"  {flow.opening.name}: " + _term("滞留可能人数", "Holds", "C")
    if flow.is_holds_typed:
        return Step(item, None, flow.holds, "persons", "typed")
    return Step(item, "A_co / a_n", flow.holds, "persons", "read")


def _flow_steps(flow: Flow, is_floor: bool) -> Iterator[Step]:
    name = f"  {flow.opening.name}: "
    working: Text | str
    if flow.holds is None:
        working = Text("地上への出口がある", "there is an exit to the ground")
    elif is_floor:
        yield _load_step(flow)
        yield Step(name + _term("階段室の面積", "Stair area", "A_st"), None, flow.holds, "m²", "typed")
        working = _stair_flow_working(flow, flow.holds)
    else:
        yield _load_step(flow)
        yield _holds_step(flow)
        working = _space_flow_working(flow, flow.holds)
    yield Step(name + _term("有効流動係数", "Flow", "N_eff"), working, flow.coefficient, "persons/min/m", "1441")


def _narrowing_working(width: float, alpha: float, reached_at: float) -> str:
    narrows_at = equations.narrowing_time(alpha)
    if reached_at <= narrows_at:
        return f"t = {_n(reached_at)} ≤ 0.14/√α = {_n(narrows_at)}"
    return f"max(B − 7.2 √α t + 1, 0) = max({_n(width)} − 7.2×√{_n(alpha)}×{_n(reached_at)} + 1, 0)"


def _escape_steps(plan: RouteBPlan, escape: EscapeTime, room: RouteBRoom | None) -> Iterator[Step]:
    """The escape of a room check, or with no room, of a floor check."""
    travel = escape.travel
    delay = "" if room else f" + {plan.delay:g}"
    start = f"√ΣA / 30{delay} = √{_n(escape.area)} / 30{delay}"
    yield Step(_term("避難開始時間", "Start", "t_start"), start, escape.start, "min", "1441")
    for leg in travel.legs:
        yield _leg_step(plan, leg)
    legs = " + ".join(_n(leg.time) for leg in travel.legs) if travel.time < math.inf else "—"
    yield Step(_term("歩行時間", "Travel", "t_travel"), f"max Σ l / v = {legs or 0}", travel.time, "min", "1441")
    yield Step(_term("在館者数", "Occupants", "P"), "Σ p A", escape.people, "persons", "510")
    for flow in escape.flows:
        yield from _flow_steps(flow, is_floor=room is None)
        width = "B"
        if room and flow.opening is escape.hindered:
            width = _narrowing_working(flow.opening.width, room.alpha, escape.start + travel.time)
        yield Step(f"  {flow.opening.name}: " + _term("有効出口幅", "Width", "B_eff"), width, flow.width, "m", "1441")
    flows = " + ".join(f"{_n(flow.coefficient)}×{_n(flow.width)}" for flow in escape.flows) or "0"
    queue = f"P / Σ N B = {_n(escape.people)} / ({flows})"
    yield Step(_term("出口通過時間", "Queue", "t_queue"), queue, escape.queue, "min", "1441")
    terms = f"{_n(escape.start)} + {_n(travel.time)} + {_n(escape.queue)}"
    yield Step(_term("避難終了時間", "Escape", "t_escape"), terms, escape.time, "min", "1441")


def _vent_step(part: Counted, inlet: float) -> Step:
    sizes = f"A_s = {_n(part.area)}, h_s = {_n(part.depth)}, H_c = {_n(part.centre)}, "
    equation = {
        "natural": f"A_a = {_n(inlet)}: max(19 A_s √h_s, 76 A_s √(H_c−h) / √(1+(ΣA_s/A_a)²))",
        "fan": f"w = {_n(part.vent.rate)}, A_a = {_n(inlet)}: min(w, 3.9 (H_c−h) w^(2/3))",
        "push": f"w = {_n(part.vent.rate)}: min(w, 550 A_s)",
    }
    item = f"  {part.vent.name}: " + _term("排煙量", "Vent flow", "e")
    return Step(item, sizes + equation[part.vent.type], part.flow, "m³/min", "1441")


def _exhaust_steps(room: RouteBRoom, limit: float) -> Iterator[Step]:
    for credit in credits(room, limit):
        for part in credit.vents:
            yield _vent_step(part, room.inlet)
        name = f"  {credit.zone} ".rstrip() + " "
        efficiency = f"H_st = {_n(credit.mean_top)}: 0.4 (H_st − h)/(H_top − h)"
        if credit.zone:
            efficiency += " + 0.6 (1 − A_sc/A) ((H_st − H_w)/(H_st − h))² [H_st ≥ H_w]"
        yield Step(name + _term("排煙効果係数", "Efficiency", "k"), efficiency, credit.share, "", "read")
        yield Step(name + Text("k E", "k E"), f"{_n(credit.share)} × {_n(credit.flow)}", credit.value, "m³/min", "1441")


def _own_smoke_working(room: RouteBRoom, limit: float) -> str:
    heights = f"{_n(room.low_height)}^(5/3) + ({_n(room.low_height)} − {_n(room.height)} + {_n(limit)})^(5/3)"
    return f"9 × ({_n(room.alpha)}×{_n(room.area)})^(1/3) × ({heights})"


def _wall_working(wall: Wall) -> Text:
    if wall.fire_class:
        leak = equations.LEAKS[wall.fire_class]
        equation = f"{leak:g} A_op = {leak:g}×{_n(wall.area)}"
    else:
        equation = "max(V_s0 − V_e0, 0)"
    kind = Text(f"壁の開口 ({wall.fire_class} 号) ", f"class {wall.fire_class} wall: ")
    return kind + f"{equation} = {_n(wall.rate)}" + Text("。経路上の最小値", "; the least so far")


def _fill_steps(fill: Fill) -> Iterator[Step]:
    room = fill.room
    name = f"  {room.name}: "
    yield Step(name + _term("限界煙層高さ", "Limit height", "h"), None, fill.limit, "m", "510")
    smoke = name + _term("煙等発生量", "Smoke", "V_s")
    if fill.wall is None:
        yield Step(smoke, _own_smoke_working(room, fill.limit), fill.rate, "m³/min", "1441")
    else:
        yield Step(smoke, _wall_working(fill.wall), fill.rate, "m³/min", "read")
    yield from _exhaust_steps(room, fill.limit)
    exhaust = "min k E" if fill.exhaust else Text("算入できる排煙なし", "no vent counts")
    yield Step(name + _term("有効排煙量", "Exhaust", "V_e"), exhaust, fill.exhaust, "m³/min", "1441")
    volume = f"{_n(room.area)} × ({_n(room.height)} − {_n(fill.limit)})"
    working = f"A (H − h) / max(V_s − V_e, 0.01) = {volume} / max({_n(fill.rate)} − {_n(fill.exhaust)}, 0.01)"
    yield Step(name + _term("降下時間", "Fill"), working, fill.time, "min", "1441")


def _smoke_and_verdict_steps(check: RouteBCheck) -> Iterator[Step]:
    for fill in check.smoke:
        yield from _fill_steps(fill)
    path = " → ".join(f"{fill.room.name} {_n(fill.time)}" for fill in check.smoke)
    no_path = Text("階の出口のある室に至る経路なし", "no path to a room with a floor exit")
    yield Step(_term("煙降下時間", "Smoke", "t_s"), path or no_path, check.t_smoke, "min", "1441")
    if check.verdict == "OK":
        compared = as_text(f"t_escape {_n(check.escape.time)} ≤ t_s {_n(check.t_smoke)}")
    else:
        compared = f"t_escape {_n(check.escape.time)} > t_s {_n(check.t_smoke)};  " + why(check)
    yield Step(_term("判定", "Verdict"), compared, check.verdict, "", "read")


def _room_check_steps(plan: RouteBPlan, check: RouteBCheck, suffix: Text | str) -> Iterator[Step]:
    yield Step(_term("居室避難", "Room check") + f": {check.room.name}" + suffix)
    yield from _fire_steps(check.room)
    yield from _escape_steps(plan, check.escape, check.room)
    yield from _smoke_and_verdict_steps(check)


def _floor_check_steps(checked: Checked, suffix: Text | str) -> Iterator[Step]:
    """Each escape of the floor once, followed by the fire rooms that share it."""
    title = _term("階避難", "Floor check")
    for escape in dict.fromkeys(check.escape for check in checked.fires):
        shut = escape.hindered
        with_shut = Text(f" ({shut.name} を閉鎖)", f", with {shut.name} shut") if shut else ""
        yield Step(title + ": " + _term("避難時間", "escape") + with_shut + suffix)
        yield from _escape_steps(checked.sized.plan, escape, None)
        for check in checked.fires:
            if check.escape == escape:
                yield Step(title + Text(": 火災室 ", ": fire in ") + check.room.name + suffix)
                yield from _fire_steps(check.room)
                yield from _smoke_and_verdict_steps(check)


def _space_step(space: RouteBRoom | RouteBStair) -> Step:
    name = Text(space.name, space.name)
    if isinstance(space, RouteBStair):
        kind = Text("階段。幅と地上への出口の小さいほう ", "a stair; the lesser of its width and final exit is ")
        return Step(name, kind + f"{_n(space.neck)} m", space.area, "m²", "typed")
    facts: list[Text | str] = [
        Text("居室", "habitable") if space.is_habitable else Text("非居室", "not habitable"),
        Text("火災室", "a fire room") if space.burns else Text("火災のおそれの少ない室", "low-risk"),
        FINISH_LABELS[space.finish],
        f"P = {_n(space.people)}, H = {_n(space.height)}, H_low = {_n(space.low_height)}, "
        f"H_top = {_n(space.top_height)}",
    ]
    if space.start_area < space.area:
        facts.append(Text("避難開始の面積に算入しない", "left out of start areas"))
    return Step(name, join(facts), space.area, "m²", "typed")


def _opening_step(plan: RouteBPlan, opening: RouteBOpening) -> Step:
    sides = ["GL" if side == GROUND else plan.spaces[side].name for side in (opening.a, opening.b)]
    link = " → " if opening.is_exit else " | "
    fire_class = opening.fire_class
    facts: list[Text | str] = [
        link.join(sides),
        Text(f"{fire_class} 号" if fire_class else "防火設備でない", f"class {fire_class}"),
    ]
    if opening.closes:
        facts.append(Text("自閉式", "self-closing"))
    facts.append(f"top = {_n(opening.top)}, A_op = {_n(opening.area)}")
    return Step(Text(opening.name, opening.name), join(facts), opening.width, "m", "typed")


def _given_steps(plan: RouteBPlan) -> Iterator[Step]:
    yield Step(Text("解釈が分かれる点", "Where readings differ"))
    for point, chosen, is_alternative in switch_lines(plan.switches):
        yield Step(point, chosen, Text("選択", "chosen") if is_alternative else Text("既定", "default"), "", "read")
    yield Step(Text("室", "Rooms"))
    for space in plan.spaces:
        yield _space_step(space)
    yield Step(Text("開口", "Openings"))
    for opening in plan.openings:
        yield _opening_step(plan, opening)


def _outcome(check: RouteBCheck) -> tuple[str, float, float]:
    return check.room.name, check.escape.time, check.t_smoke


def steps(route_b: RouteB) -> Iterator[Step]:
    """The whole sheet. A room check that the second reading leaves as it was is not repeated."""
    yield from _given_steps(route_b.readings[0].sized.plan)
    shown: set[tuple[str, float, float]] = set()
    for checked in route_b.readings:
        suffix = " [" + READINGS["merged"] + "]" if checked.reading == "merged" else ""
        for check in checked.rooms:
            if _outcome(check) not in shown:
                yield from _room_check_steps(checked.sized.plan, check, suffix)
        yield from _floor_check_steps(checked, suffix)
        shown |= {_outcome(check) for check in checked.rooms}
