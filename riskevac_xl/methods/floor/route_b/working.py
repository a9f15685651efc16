"""The calculation sheet, in the notification's order: each item with its equation and numbers, value and unit."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from riskevac_xl.core.text import Text, join

from .calculation import Checked, RouteB
from .checks import EscapeTime, Flow, RouteBCheck
from .equations import FINISHES, LEAKS, growth_of_contents
from .exhaust import credits
from .model import Leg, RouteBRoom, RouteBStair
from .smoke import Fill
from .wording import FINISH_LABELS, READINGS, switch_lines, why

Basis = Literal["1441", "510", "read", "assumed", "typed"]


class Step(NamedTuple):
    """With only an `item`, it is a title."""

    item: Text
    working: Text | str | None = None
    value: float | Text | str | None = None
    unit: str = ""
    basis: Basis | None = None


def _term(japanese: str, english: str, symbol: str = "") -> Text:
    """A reviewer looks for the notification's own word, so it stands in the English too."""
    return Text(f"{japanese} {symbol}".strip(), f"{english} ({japanese}) {symbol}".strip())


def _n(value: float) -> str:
    return f"{value:.5g}" if value < math.inf else "∞"


def _fire_steps(room: RouteBRoom) -> Iterator[Step]:
    contents, finish = growth_of_contents(room.fire_load), FINISHES[room.finish]
    yield Step(_term("積載可燃物の発熱量", "Fire load", "q"), None, room.fire_load, "MJ/m²", "510")
    equation = "q ≤ 170" if room.fire_load <= 170 else f"2.6×10⁻⁶ × {_n(room.fire_load)}^(5/3)"
    yield Step(Text("αf", "αf"), equation, contents, "kW/s²", "1441")
    yield Step(Text("αm", "αm"), FINISH_LABELS[room.finish], finish, "kW/s²", "510")
    yield Step(_term("火災成長率", "Growth", "α"), f"αf + αm = {_n(contents)} + {finish}", room.alpha, "kW/s²", "1441")


def _leg_step(checked: Checked, leg: Leg) -> Step:
    plan = checked.sized.plan
    origin = leg.origin if isinstance(leg.origin, str) else plan.openings[leg.origin].name
    where = f"  {plan.spaces[leg.room].name}: {origin} → {plan.openings[leg.exit].name}"
    return Step(
        Text(where, where),
        "l / v = " + " + ".join(f"{_n(length)} / {_n(v)}" for length, v in leg.parts),
        leg.time,
        "min",
        "1441",
    )


def _flow_steps(flow: Flow, is_floor: bool) -> Iterator[Step]:
    name, width, neck, load = f"  {flow.opening.name}: ", _n(flow.opening.width), _n(flow.neck), _n(flow.load)
    working: Text | str = Text("地上への出口がある", "there is an exit to the ground")
    if flow.holds is not None:
        holds = _n(flow.holds)
        typed = flow.opening.load is not None
        yield Step(
            name + _term("通過人数", "Load", "P_load"),
            None if typed else "Σ p A_load",
            flow.load,
            "persons",
            "typed" if typed else "read",
        )
        if is_floor:
            yield Step(name + _term("階段室の面積", "Stair area", "A_st"), None, flow.holds, "m²", "typed")
            working = f"A_st ≥ 0.25 P_load: {holds} ≥ {_n(flow.load / 4)}"
            limited = f"320 B_neck A_st / (B P_load) = 320×{neck}×{holds} / ({width}×{load})"
        else:
            yield Step(name + _term("滞留可能人数", "Holds", "C"), "A_co / a_n", flow.holds, "persons", "read")
            working = f"C ≥ P_load: {holds} ≥ {load}"
            numbers = f"80×{neck}×{holds}/({width}×{load}), 80×{neck}/{_n(flow.load_width)}"
            limited = f"max(80 B_neck C/(B P_load), 80 B_neck/B_load) = max({numbers})"
        working = limited if flow.holds < flow.load / (4 if is_floor else 1) else working
    yield Step(name + _term("有効流動係数", "Flow", "N_eff"), working, flow.coefficient, "persons/min/m", "1441")


def _escape_steps(checked: Checked, escape: EscapeTime, room: RouteBRoom | None) -> Iterator[Step]:
    """Of a room check, or with no room, of a floor check."""
    delay = "" if room else f" + {checked.sized.plan.delay:g}"
    yield Step(
        _term("避難開始時間", "Start", "t_start"),
        f"√ΣA / 30{delay} = √{_n(escape.area)} / 30{delay}",
        escape.start,
        "min",
        "1441",
    )
    yield from (_leg_step(checked, leg) for leg in escape.travel.legs)
    legs = " + ".join(_n(leg.time) for leg in escape.travel.legs) if escape.travel.time < math.inf else "—"
    yield Step(_term("歩行時間", "Travel", "t_travel"), f"max Σ l / v = {legs or 0}", escape.travel.time, "min", "1441")
    yield Step(_term("在館者数", "Occupants", "P"), "Σ p A", escape.people, "persons", "510")
    for flow in escape.flows:
        yield from _flow_steps(flow, room is None)
        working, reached = "B", escape.start + escape.travel.time
        if room and flow.opening is escape.hindered:
            early = f"t = {_n(reached)} ≤ 0.14/√α = {_n(0.14 / math.sqrt(room.alpha))}"
            late = (
                f"max(B − 7.2 √α t + 1, 0) = max({_n(flow.opening.width)} − 7.2×√{_n(room.alpha)}×{_n(reached)} + 1, 0)"
            )
            working = early if reached <= 0.14 / math.sqrt(room.alpha) else late
        yield Step(f"  {flow.opening.name}: " + _term("有効出口幅", "Width", "B_eff"), working, flow.width, "m", "1441")
    flows = " + ".join(f"{_n(flow.coefficient)}×{_n(flow.width)}" for flow in escape.flows) or "0"
    yield Step(
        _term("出口通過時間", "Queue", "t_queue"),
        f"P / Σ N B = {_n(escape.people)} / ({flows})",
        escape.queue,
        "min",
        "1441",
    )
    terms = " + ".join(map(_n, (escape.start, escape.travel.time, escape.queue)))
    yield Step(_term("避難終了時間", "Escape", "t_escape"), terms, escape.time, "min", "1441")


def _exhaust_steps(room: RouteBRoom, limit: float) -> Iterator[Step]:
    for credit in credits(room, limit):
        for part in credit.vents:
            sizes = f"A_s = {_n(part.area)}, h_s = {_n(part.depth)}, H_c = {_n(part.centre)}, "
            equation = {
                "natural": f"A_a = {_n(room.inlet)}: max(19 A_s √h_s, 76 A_s √(H_c−h) / √(1+(ΣA_s/A_a)²))",
                "fan": f"w = {_n(part.vent.rate)}, A_a = {_n(room.inlet)}: min(w, 3.9 (H_c−h) w^(2/3))",
                "push": f"w = {_n(part.vent.rate)}: min(w, 550 A_s)",
            }
            yield Step(
                f"  {part.vent.name}: " + _term("排煙量", "Vent flow", "e"),
                sizes + equation[part.vent.type],
                part.flow,
                "m³/min",
                "1441",
            )
        zoned = " + 0.6 (1 − A_sc/A) ((H_st − H_w)/(H_st − h))²" * bool(credit.zone)
        name = f"  {credit.zone} ".rstrip() + " "
        yield Step(
            name + _term("排煙効果係数", "Efficiency", "k"),
            f"H_st = {_n(credit.mean_top)}: 0.4 (H_st − h)/(H_top − h){zoned}",
            credit.share,
            "",
            "read",
        )
        yield Step(name + Text("k E", "k E"), f"{_n(credit.share)} × {_n(credit.flow)}", credit.value, "m³/min", "1441")


def _fill_steps(step: Fill) -> Iterator[Step]:
    room, limit, name = step.room, _n(step.limit), f"  {step.room.name}: "
    yield Step(name + _term("限界煙層高さ", "Limit height", "h"), None, step.limit, "m", "510")
    if (wall := step.wall) is None:
        heights = f"{_n(room.low_height)}^(5/3) + ({_n(room.low_height)} − {_n(room.height)} + {limit})^(5/3)"
        yield Step(
            name + _term("煙等発生量", "Smoke", "V_s"),
            f"9 × ({_n(room.alpha)}×{_n(room.area)})^(1/3) × ({heights})",
            step.rate,
            "m³/min",
            "1441",
        )
    else:
        equation = (
            f"{LEAKS[wall.fire_class]:g} A_op = {LEAKS[wall.fire_class]:g}×{_n(wall.area)}"
            if wall.fire_class
            else "max(V_s0 − V_e0, 0)"
        )
        through = (
            Text(f"壁の開口 ({wall.fire_class} 号) ", f"class {wall.fire_class} wall: ")
            + f"{equation} = {_n(wall.rate)}"
        )
        yield Step(
            name + _term("煙等発生量", "Smoke", "V_s"),
            through + Text("。経路上の最小値", "; the least so far"),
            step.rate,
            "m³/min",
            "read",
        )
    yield from _exhaust_steps(room, step.limit)
    none = Text("算入できる排煙なし", "no vent counts") if not step.exhaust else "min k E"
    yield Step(name + _term("有効排煙量", "Exhaust", "V_e"), none, step.exhaust, "m³/min", "1441")
    numbers = f"{_n(room.area)} × ({_n(room.height)} − {limit}) / max({_n(step.rate)} − {_n(step.exhaust)}, 0.01)"
    yield Step(
        name + _term("降下時間", "Fill"), f"A (H − h) / max(V_s − V_e, 0.01) = {numbers}", step.time, "min", "1441"
    )


def _closing_steps(check: RouteBCheck) -> Iterator[Step]:
    yield from (line for step in check.smoke for line in _fill_steps(step))
    path = " → ".join(f"{step.room.name} {_n(step.time)}" for step in check.smoke) or Text(
        "階の出口のある室に至る経路なし", "no path to a room with a floor exit"
    )
    yield Step(_term("煙降下時間", "Smoke", "t_s"), path, check.t_smoke, "min", "1441")
    compared = f"t_escape {_n(check.escape.time)} {'≤' if check.verdict == 'OK' else '>'} t_s {_n(check.t_smoke)}"
    yield Step(
        _term("判定", "Verdict"),
        compared + (";  " + why(check) if check.verdict != "OK" else Text("", "")),
        check.verdict,
        "",
        "read",
    )


def _reading_steps(checked: Checked, suffix: Text, skipped: set[tuple[str, float, float]]) -> Iterator[Step]:
    for check in (c for c in checked.rooms if (c.room.name, c.escape.time, c.t_smoke) not in skipped):
        yield Step(_term("居室避難", "Room check") + f": {check.room.name}" + suffix)
        yield from _fire_steps(check.room)
        yield from _escape_steps(checked, check.escape, check.room)
        yield from _closing_steps(check)
    for escape in dict.fromkeys(check.escape for check in checked.fires):
        shut = (
            Text(f" ({escape.hindered.name} を閉鎖)", f", with {escape.hindered.name} shut") if escape.hindered else ""
        )
        yield Step(_term("階避難", "Floor check") + ": " + _term("避難時間", "escape") + shut + suffix)
        yield from _escape_steps(checked, escape, None)
        for check in (check for check in checked.fires if check.escape == escape):
            yield Step(_term("階避難", "Floor check") + Text(": 火災室 ", ": fire in ") + check.room.name + suffix)
            yield from _fire_steps(check.room)
            yield from _closing_steps(check)


def _room_step(space: RouteBRoom | RouteBStair) -> Step:
    if isinstance(space, RouteBStair):
        sizes = (
            Text("階段。幅と地上への出口の小さいほう ", "a stair; the lesser of its width and final exit is ")
            + f"{_n(space.neck)} m"
        )
        return Step(Text(space.name, space.name), sizes, space.area, "m²", "typed")
    kinds = [Text("居室", "habitable") if space.is_habitable else Text("非居室", "not habitable")]
    kinds += [
        Text("火災室", "a fire room") if space.burns else Text("火災のおそれの少ない室", "low-risk"),
        FINISH_LABELS[space.finish],
    ]
    figures = f"P = {_n(space.people)}, H = {_n(space.height)}, "
    figures += f"H_low = {_n(space.low_height)}, H_top = {_n(space.top_height)}"
    outside = [Text("避難開始の面積に算入しない", "left out of start areas")] * (space.start_area < space.area)
    return Step(Text(space.name, space.name), join((*kinds, figures, *outside)), space.area, "m²", "typed")


def steps(route_b: RouteB) -> Iterator[Step]:
    """A room check that the second reading leaves as it was is not repeated."""
    plan, done = route_b.readings[0].sized.plan, set[tuple[str, float, float]]()
    yield Step(Text("解釈が分かれる点", "Where readings differ"))
    for point, chosen, is_alternative in switch_lines(plan.switches):
        yield Step(point, chosen, Text("選択", "chosen") if is_alternative else Text("既定", "default"), "", "read")
    yield Step(Text("室", "Rooms"))
    yield from map(_room_step, plan.spaces)
    yield Step(Text("開口", "Openings"))
    for o in plan.openings:
        sides = (" → " if o.is_exit else " | ").join(
            plan.spaces[side].name if side >= 0 else "GL" for side in (o.a, o.b)
        )
        kind = Text(f"{o.fire_class} 号" if o.fire_class else "防火設備でない", f"class {o.fire_class}")
        closes = [Text("自閉式", "self-closing")] * o.closes
        yield Step(
            Text(o.name, o.name),
            join((sides, kind, *closes, f"top = {_n(o.top)}, A_op = {_n(o.area)}")),
            o.width,
            "m",
            "typed",
        )
    for checked in route_b.readings:
        suffix = " [" + READINGS[checked.reading] + "]" if checked.reading == "merged" else Text("", "")
        yield from _reading_steps(checked, suffix, done)
        done |= {(check.room.name, check.escape.time, check.t_smoke) for check in checked.rooms}
