"""The calculation record: every input with its standing, each equation with its numbers, and the results."""

import math
import textwrap
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any

from ...building.calculation import FloorRun, FloorRuns
from ...building.egress import FROM_OTHER_ROOMS, Routes
from ...building.inputs import OTHER_ROOMS
from ...building.model import Floor
from ...building.protection import system_cautions
from ...building.risk_form import RISK, SYSTEMS
from ...building.risk_report import RESULTS, VerifiedFloor, risk_results
from ...building.risk_wording import SWITCHES
from ...building.routes import routes_of
from ...building.smoke_plan import q_max_by_openings
from ...building.uses import USES
from ...building.wording import FACTORS
from ...errors import worded
from ...inputs.fields import OPTIONAL, Field, Standing
from ...inputs.values import Values
from ...smoke.wording import MODELS
from ...text import Text, join
from ...verification.case import Case
from ...verification.procedure import Verified
from ..kind import Cells
from ..layout import status
from ..layout.canvas import Canvas, Page
from ..layout.outputs import WORDS, Column, Listing, open_ended
from .verification_sheet import NOT_VERIFIED

_RECORD = Listing(
    "record",
    (
        Column(Text("項目", "Item"), WORDS),
        Column(Text("式と数値", "Equation and numbers"), WORDS),
        Column(Text("値", "Value")),
        Column(Text("単位", "Unit"), WORDS),
        Column(Text("根拠", "Standing"), WORDS),
    ),
)
# Beside a worked figure, the standing is that of its equation: the figure itself is never published.
PUBLISHED, READ = Text("公表された式", "published rule"), Text("解釈した式", "rule as read")
ASSUMED = Text("仮定した式", "assumed rule")
_OURS, _TYPED = Text("本ツールの方法", "our method"), Text("入力値", "user's input")
_SECTION = "■ "
Row = list[Any]


def draw_record(canvas: Canvas) -> None:
    page = Page(canvas, Text("6計算書", "6 Record"), (33, 66, 15, 11, 14))
    status.head(page, Text("計算書 (建築研究報告 No. 154)", "Calculation record (BRI Report No. 154)"))
    status.case_line(page, 2, "project_name", "floor_name", "case_name")
    titles = open_ended(page.area(4, 0, 1, page.columns))
    page.highlight(titles, f'LEFT($A5,1)="{_SECTION[0]}"', {"bold": True, "bg_color": "#DCE2EC"})
    _RECORD.draw(page, 3, heading_height=18)


def _row(
    item: Text | str, working: Text | str | None, value: Any, unit: Text | str = "", standing: Text | None = None
) -> Row:
    if isinstance(value, float):
        value = float(f"{value:.5g}") if math.isfinite(value) else Text("到達せず", "never")
    return [item, working, value, unit or None, standing]


def _title(text: Text) -> Row:
    return [_SECTION + text, None, None, None, None]


def _input_row(field: Field, v: Values, automatic: Mapping[str, float | None], denied: Mapping[str, str]) -> Row:
    value, standing = v[field.name], field.standing and field.standing.value
    if value is None:
        if field.name == "walking_speed":
            standing = USES[v["use"]].speed_standing.value
        meaning = (
            "" if field.automatic in (None, OPTIONAL) else Text(" = 空欄: ", " = blank: ") + (field.automatic or "")
        )
        shown = automatic.get(field.name)
        if standing == Standing.PUBLISHED.value:
            standing = PUBLISHED
        return _row(field.label, field.name + meaning, shown if shown == shown else None, field.unit_label, standing)
    if reliability := denied.get(field.name):
        why = Text(
            f"(入力は「無し」ですが、{reliability} により設置とみなす)",
            f"(typed as no, but {reliability} counts it as installed)",
        )
        return [field.label, field.name + " " + why, field.shown(True), None, ASSUMED]
    is_ours = standing and value == field.example
    shown = value * 100 if field.unit == "%" else field.shown(value)
    return [field.label, field.name, shown, field.unit_label, standing if is_ours else _TYPED]


def _queue(r: Routes, people: float) -> str:
    n, direct = f"{r.flow:g}", f"{people:.4g}/({r.flow:g}×{r.direct_door:.4g})"
    if not r.vestibule_door:
        return direct
    walk = f"{r.vestibule_walk:.4g}/{r.speed:g}"
    if r.direct_door:
        also = f"{r.direct_door:.4g}"
        waiting = f"max({people:.4g}−{r.capacity:.4g}−{n}×{also}×{walk}, 0)/({n}×({r.stair_door:.4g}+{also}))"
        return f"min({direct}, max({people:.4g}/({n}×({r.vestibule_door:.4g}+{also})), {walk} + {waiting}))"
    waiting = f"max({people:.4g}−{r.capacity:.4g}, 0)/({n}×{r.stair_door:.4g})"
    return f"max({people:.4g}/({n}×{r.vestibule_door:.4g}), {walk} + {waiting})"


def _egress_rows(r: Routes) -> Iterator[Row]:
    room, v, n, durations = r.fire_room, f"{r.speed:g}", f"{r.flow:g}", r.durations()
    crowds = {"P1": room.people} | ({"P2": r.other_people, "P1+P2": room.people + r.other_people} if r.others else {})
    queue = {name: f"{r.off_corridor(people):.4g}" for name, people in crowds.items()}
    mixed = r.direct_door and r.vestibule_door
    for name, people in crowds.items():
        yield _row(f"G({name})", _queue(r, people), r.off_corridor(people), "s", ASSUMED if mixed else PUBLISHED)
    leaving = f"{room.walk:.4g}/{v}, {room.people:.4g}/({n}×{room.door_width:.4g})"
    yield _row(
        Text("火災室の避難行動", "Leaving the fire room"),
        f"max(L1/v, P1/(N B1)) = max({leaving})",
        r.room_duration(),
        "s",
        READ,
    )
    corridor = f"{room.corridor_walk:.4g}/{v}"
    working = {"D": f"LC/v + max(L1/v, P1/(N B1), G(P1)) = {corridor} + max({r.room_duration():.4g}, {queue['P1']})"}
    if r.others:
        far = max(r.others, key=lambda g: g.corridor_walk + g.walk)
        slow = max(r.others, key=lambda g: g.corridor_walk / r.speed + g.people / (r.flow * g.door_width))
        working |= {
            "A": f"LC/v + L2/v = {far.corridor_walk:.4g}/{v} + {far.walk:.4g}/{v}",
            "B": f"LC/v + P2/(N B2) = {slow.corridor_walk:.4g}/{v} + {slow.people:.4g}/({n}×{slow.door_width:.4g})",
            "C": f"LC/v + G(P2) = {max(g.corridor_walk for g in r.others):.4g}/{v} + {queue['P2']}",
            "E": f"LC/v + G(P1+P2) = {corridor} + {queue['P1+P2']}",
        }
    for key, duration in durations.items():
        start = "t2" if key in FROM_OTHER_ROOMS else "t1"
        yield _row(f"{key} − {start}: " + FACTORS[key], working[key], duration, "s", PUBLISHED)


def _q_max_row(run: FloorRun) -> Row:
    floor, working, standing = run.floor, None, _TYPED
    if floor.q_max is None and floor.sprinkler:
        working, standing = f"150 H^1.5 = 150 × {floor.fire_room.height:g}^1.5", PUBLISHED
    elif floor.q_max is None:
        window = f"{w.width:g} × ({w.top:g} − {w.bottom:g})" if (w := floor.window) else "0"
        door = f"{floor.room_door.open_width:g} × {floor.room_door.top:g}"
        working, standing = f"1500 B (Hu − Hl)^1.5 = 1500 × {window}^1.5", PUBLISHED
        if q_max_by_openings(floor).basis != "windows":
            working = f"max(1500 × {window}^1.5, 1500 × {door}^1.5, 150 × {floor.fire_room.height:g}^1.5)"
            standing = ASSUMED
    return _row("Qmax", working, run.plan.fire.q_max, "kW", standing)


def _run_rows(run: FloorRun) -> Iterator[Row]:
    j, model = (
        run.judgement,
        Text(f"二層ゾーン計算 ({run.smoke.t_end:g} s まで)", f"two-zone model, run to {run.smoke.t_end:g} s"),
    )
    standing = PUBLISHED if run.model == "published" else _OURS
    yield _row(Text("煙モデル", "Smoke model"), MODELS[run.model], run.verdict, "", standing)
    starts = ("t1", "t_start_fire_room", run.floor.t1, j.t1), ("t2", "t_start_other", run.floor.t2, j.t2)
    for symbol, name, typed, time in starts:
        yield _row(symbol, RISK.field(name).automatic if typed is None else name, time, "s")
    yield _row(
        Text("火災室の避難完了", "Fire-room egress"),
        f"{j.t1:.1f} + {run.routes.room_duration():.1f}",
        j.room.egress,
        "s",
        READ,
    )
    yield _row(Text("火災室の限界時間", "Fire room at the limit"), model, j.room.limit, "s")
    times = ", ".join(f"{key} {time:.1f}".replace("inf", "—") for key, time in j.times.items())
    yield _row(Text("階避難の完了", "Floor egress"), f"max({times})", j.floor_egress, "s", PUBLISHED)
    yield _row(Text("廊下の限界時間", "Corridor at the limit"), model, j.floor.limit, "s")
    if j.corridor_clear:
        yield _row(
            Text("廊下", "Corridor"),
            Text("煙層が 10% 降下しないため安全とみなす", "never drops 10 %, so counts as clear"),
            None,
            "",
            ASSUMED,
        )


def _scenario_rows(case: Case[Floor], row: Verified[Floor, FloorRuns]) -> Iterator[Row]:
    s, (mu, sigma) = row.scenario, case.criteria.fires
    yield _title(Text(f"シナリオ {s.number}", f"Scenario {s.number}"))
    yield _row(
        Text("対策", "Systems"),
        join((SYSTEMS[name] + (" ○" if works else " ×") for name, works in s.works.items()), ",  "),
        None,
    )
    factors = [f"{p:g}" if s.works[name] else f"(1 − {p:g})" for name, p in case.branching.items()]
    yield _row("Pi", " × ".join(factors) or "1", s.probability, "", PUBLISHED)
    search = Text(
        "これ以下のすべての α で合格する最大値 (≤ 0.2)", "the largest α ≤ 0.2 that passes, with every slower fire"
    )
    yield _row(Text("限界 α", "Critical α"), search, row.critical, "kW/s²", _OURS)
    needed = f"Pi (1 − F(α_crit)) = {s.probability:.4g} × (1 − F({row.critical:.4g}))" if row.needed else "α_crit = 0.2"
    yield _row(Text("必要な配分", "Share needed"), needed, row.needed, "", _OURS)
    yield _row(Text("配分 pa,i", "Share pa,i"), RISK.field("allocation").shown(case.criteria.allocation), row.share)
    yield _row(
        Text("条件付き確率", "Conditional probability"),
        f"pa,i / Pi = {row.share:.4g} / {s.probability:.4g}",
        row.conditional,
        "",
        PUBLISHED,
    )
    formula = (
        f"min(LOGNORM.INV(1 − {row.conditional:.4g}, {mu:g}, {sigma:g}), 0.2)" if 0 < row.conditional < 1 else None
    )
    yield _row(Text("設計 α", "Design α"), formula, row.alpha, "kW/s²", PUBLISHED)
    if row.run:
        yield _q_max_row(row.run.shown)
        yield from (line for run in row.run.chosen for line in _run_rows(run))
    yield _row(Text("判定", "Verdict"), None, row.verdict if row.run else NOT_VERIFIED)


def _warning_rows(warning: Text) -> Iterator[Row]:
    """A run cannot make a row taller, so a long text takes several."""
    lines = zip_longest(textwrap.wrap(warning.ja, 44), textwrap.wrap(warning.en, 78), fillvalue="")
    for number, (ja, en) in enumerate(lines):
        yield _row(Text("警告", "Warning") if number == 0 else "…", Text(ja, en), None)


def _rows(v: Values, floor: VerifiedFloor, automatic: Mapping[str, float | None]) -> Iterator[Row]:
    verification = floor.verification
    case, risk = verification.case, verification.case.acceptable_risk
    denied = {SWITCHES[c.system.key]: f"p_{c.system.key}" for c in system_cautions(case) if c.kind == "denied"}
    yield _title(Text("入力", "Inputs"))
    yield from (_input_row(field, v, automatic, denied) for field in RISK.fields)
    for number, room in enumerate(v.rows(OTHER_ROOMS.name), 1):
        figures = join((c.label + f" {room[c.name]:g}" for c in OTHER_ROOMS.columns[1:]), ",  ")
        yield _row(Text("非火災室 ", "Other room ") + (room["name"] or str(number)), figures, None, "", _TYPED)
    yield _title(Text("許容リスク", "Acceptable risk"))
    yield _row(
        "Ra",
        f"0.14 r √(175/Af) C0H = 0.14 × {case.risk_ratio:g} × √(175/{case.area:g}) × {case.criteria.c0_h:g}",
        risk,
        "",
        PUBLISHED,
    )
    yield _row("pa", f"Ra / C0 = {risk:.5g} / {case.occupants:g}", verification.allowed, "", READ)
    yield _title(Text("避難行動時間 (全シナリオ共通)", "Egress, in every scenario"))
    yield from _egress_rows(routes_of(case.subject))
    for row in verification.rows:
        yield from _scenario_rows(case, row)
    yield _title(Text("結果", "Results"))
    for name, value in risk_results(verification).items():
        yield _row(RESULTS[name], name, value)
    for warning in floor.warnings:
        yield from _warning_rows(worded(warning))


def record_cells(v: Values, floor: VerifiedFloor, automatic: Mapping[str, float | None]) -> Cells:
    return _RECORD.cells(_rows(v, floor, automatic))
