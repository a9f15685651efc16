"""The calculation record: every input with its standing, each equation with its numbers, and the results."""

from collections.abc import Iterator, Mapping

from riskevac_xl.core.errors import worded
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.engines.verification.case import Case
from riskevac_xl.engines.verification.procedure import Verified
from riskevac_xl.methods.building.calculation import BuildingRun, BuildingRuns
from riskevac_xl.methods.building.egress import FROM_OTHER_ROOMS, BuildingRoutes
from riskevac_xl.methods.building.inputs import OTHER_ROOMS
from riskevac_xl.methods.building.model import Building
from riskevac_xl.methods.building.routes import routes_of
from riskevac_xl.methods.building.smoke_plan import q_max_by_openings
from riskevac_xl.methods.building.wording import FACTORS
from riskevac_xl.methods.risk.form import RISK
from riskevac_xl.methods.risk.method import RESULTS, VerifiedBuilding, risk_results
from riskevac_xl.methods.risk.protection import system_cautions
from riskevac_xl.methods.risk.wording import SWITCHES
from riskevac_xl.methods.shared.risk import SYSTEMS
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.shared.record import (
    ASSUMED,
    OURS,
    PUBLISHED,
    READ,
    RECORD,
    TYPED,
    Row,
    acceptable_rows,
    design_fire_rows,
    input_row,
    line,
    title,
    warning_rows,
)
from riskevac_xl.views.shared.risk_layout import NOT_VERIFIED


def _queue(r: BuildingRoutes, people: float) -> str:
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


def _egress_rows(r: BuildingRoutes) -> Iterator[Row]:
    room, v, n, durations = r.fire_room, f"{r.speed:g}", f"{r.flow:g}", r.durations()
    crowds = {"P1": room.people} | ({"P2": r.other_people, "P1+P2": room.people + r.other_people} if r.others else {})
    queue = {name: f"{r.off_corridor(people):.4g}" for name, people in crowds.items()}
    mixed = r.direct_door and r.vestibule_door
    for name, people in crowds.items():
        yield line(f"G({name})", _queue(r, people), r.off_corridor(people), "s", ASSUMED if mixed else PUBLISHED)
    leaving = f"{room.walk:.4g}/{v}, {room.people:.4g}/({n}×{room.door_width:.4g})"
    yield line(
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
        yield line(f"{key} − {start}: " + FACTORS[key], working[key], duration, "s", PUBLISHED)


def _q_max_row(run: BuildingRun) -> Row:
    building, working, standing = run.building, None, TYPED
    if building.q_max is None and building.sprinkler:
        working, standing = f"150 H^1.5 = 150 × {building.fire_room.height:g}^1.5", PUBLISHED
    elif building.q_max is None:
        window = f"{w.width:g} × ({w.top:g} − {w.bottom:g})" if (w := building.window) else "0"
        door = f"{building.room_door.open_width:g} × {building.room_door.top:g}"
        working, standing = f"1500 B (Hu − Hl)^1.5 = 1500 × {window}^1.5", PUBLISHED
        if q_max_by_openings(building).basis != "windows":
            working = f"max(1500 × {window}^1.5, 1500 × {door}^1.5, 150 × {building.fire_room.height:g}^1.5)"
            standing = ASSUMED
    return line("Qmax", working, run.plan.fire.q_max, "kW", standing)


def _run_rows(run: BuildingRun) -> Iterator[Row]:
    j, model = (
        run.judgement,
        Text(f"二層ゾーン計算 ({run.smoke.t_end:g} s まで)", f"two-zone model, run to {run.smoke.t_end:g} s"),
    )
    standing = PUBLISHED if run.model == "published" else OURS
    yield line(Text("煙モデル", "Smoke model"), MODELS[run.model], run.verdict, "", standing)
    starts = ("t1", "t_start_fire_room", run.building.t1, j.t1), ("t2", "t_start_other", run.building.t2, j.t2)
    for symbol, name, typed, time in starts:
        yield line(symbol, RISK.field(name).automatic if typed is None else name, time, "s")
    yield line(
        Text("火災室の避難完了", "Fire-room egress"),
        f"{j.t1:.1f} + {run.routes.room_duration():.1f}",
        j.room.egress,
        "s",
        READ,
    )
    yield line(Text("火災室の限界時間", "Fire room at the limit"), model, j.room.limit, "s")
    times = ", ".join(f"{key} {time:.1f}".replace("inf", "—") for key, time in j.times.items())
    yield line(Text("階避難の完了", "Floor egress"), f"max({times})", j.floor_egress, "s", PUBLISHED)
    yield line(Text("廊下の限界時間", "Corridor at the limit"), model, j.corridor.limit, "s")
    if j.corridor_clear:
        yield line(
            Text("廊下", "Corridor"),
            Text("煙層が 10% 降下しないため安全とみなす", "never drops 10 %, so counts as clear"),
            None,
            "",
            ASSUMED,
        )


def _scenario_rows(case: Case[Building], row: Verified[Building, BuildingRuns]) -> Iterator[Row]:
    yield from design_fire_rows(case, row, SYSTEMS)
    if row.run:
        yield _q_max_row(row.run.shown)
        yield from (each for run in row.run.chosen for each in _run_rows(run))
    yield line(Text("判定", "Verdict"), None, row.verdict if row.run else NOT_VERIFIED)


def working_rows(building: VerifiedBuilding) -> Iterator[Row]:
    case = (verification := building.verification).case
    yield from acceptable_rows(case)
    yield title(Text("避難行動時間 (全シナリオ共通)", "Egress, in every scenario"))
    yield from _egress_rows(routes_of(case.subject))
    for row in verification.rows:
        yield from _scenario_rows(case, row)


def _rows(v: Values, building: VerifiedBuilding, automatic: Mapping[str, float | None]) -> Iterator[Row]:
    verification = building.verification
    case = verification.case
    denied = {SWITCHES[c.system.key]: f"p_{c.system.key}" for c in system_cautions(case) if c.kind == "denied"}
    yield title(Text("入力", "Inputs"))
    yield from (input_row(field, v, automatic, denied) for field in RISK.fields)
    for number, room in enumerate(v.rows(OTHER_ROOMS.name), 1):
        figures = join((c.label + f" {room[c.name]:g}" for c in OTHER_ROOMS.columns[1:]), ",  ")
        yield line(Text("非火災室 ", "Other room ") + (room["name"] or str(number)), figures, None, "", TYPED)
    yield from working_rows(building)
    yield title(Text("結果", "Results"))
    for name, value in risk_results(verification).items():
        yield line(RESULTS[name], name, value)
    for warning in building.warnings:
        yield from warning_rows(worded(warning))


def record_cells(v: Values, building: VerifiedBuilding, automatic: Mapping[str, float | None]) -> Cells:
    return RECORD.cells(_rows(v, building, automatic))
