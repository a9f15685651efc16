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
from riskevac_xl.views.layout.outputs import NEVER
from riskevac_xl.views.shared import labels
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
    scenario_verdict_row,
    sprinklered_q_max_row,
    title,
    warning_rows,
)


def _queue_working(routes: BuildingRoutes, people: float) -> str:
    """G(P) with its numbers, as `BuildingRoutes.off_corridor` works it out."""
    p, n = f"{people:.4g}", f"{routes.flow:g}"
    direct_door = f"{routes.direct_door:.4g}"
    direct = f"{p}/({n}×{direct_door})"
    if not routes.vestibule_door:
        return direct
    vestibule_door = f"{routes.vestibule_door:.4g}"
    stair_door = f"{routes.stair_door:.4g}"
    capacity = f"{routes.capacity:.4g}"
    walk = f"{routes.vestibule_walk:.4g}/{routes.speed:g}"
    if routes.direct_door:
        waiting = f"max({p}−{capacity}−{n}×{direct_door}×{walk}, 0)/({n}×({stair_door}+{direct_door}))"
        return f"min({direct}, max({p}/({n}×({vestibule_door}+{direct_door})), {walk} + {waiting}))"
    waiting = f"max({p}−{capacity}, 0)/({n}×{stair_door})"
    return f"max({p}/({n}×{vestibule_door}), {walk} + {waiting})"


def _crowds(routes: BuildingRoutes) -> dict[str, float]:
    """The numbers of people whose queue G is needed, by their symbols."""
    crowds = {"P1": routes.fire_room.people}
    if routes.others:
        crowds |= {"P2": routes.other_people, "P1+P2": routes.fire_room.people + routes.other_people}
    return crowds


def _duration_workings(routes: BuildingRoutes) -> dict[str, str]:
    """The equations of A to E with their numbers, as `BuildingRoutes.durations` works them out."""
    speed, n = f"{routes.speed:g}", f"{routes.flow:g}"
    queue = {name: f"{routes.off_corridor(people):.4g}" for name, people in _crowds(routes).items()}
    corridor = f"{routes.fire_room.corridor_walk:.4g}/{speed}"
    leaving = f"{routes.room_duration():.4g}"
    fire_room = f"LC/v + max(L1/v, P1/(N B1), G(P1)) = {corridor} + max({leaving}, {queue['P1']})"
    if not routes.others:
        return {"D": fire_room}
    far = max(routes.others, key=lambda group: group.corridor_walk + group.walk)
    slow = max(
        routes.others,
        key=lambda group: group.corridor_walk / routes.speed + group.people / (routes.flow * group.door_width),
    )
    longest_corridor_walk = max(group.corridor_walk for group in routes.others)
    return {
        "A": f"LC/v + L2/v = {far.corridor_walk:.4g}/{speed} + {far.walk:.4g}/{speed}",
        "B": f"LC/v + P2/(N B2) = {slow.corridor_walk:.4g}/{speed} + {slow.people:.4g}/({n}×{slow.door_width:.4g})",
        "C": f"LC/v + G(P2) = {longest_corridor_walk:.4g}/{speed} + {queue['P2']}",
        "D": fire_room,
        "E": f"LC/v + G(P1+P2) = {corridor} + {queue['P1+P2']}",
    }


def _egress_rows(routes: BuildingRoutes) -> Iterator[Row]:
    """The working of the queues, of leaving the fire room, and of A to E from their starts."""
    has_both_kinds_of_stair = routes.direct_door and routes.vestibule_door
    standing = ASSUMED if has_both_kinds_of_stair else PUBLISHED
    for name, people in _crowds(routes).items():
        yield line(f"G({name})", _queue_working(routes, people), routes.off_corridor(people), "s", standing)

    room = routes.fire_room
    numbers = f"{room.walk:.4g}/{routes.speed:g}, {room.people:.4g}/({routes.flow:g}×{room.door_width:.4g})"
    leaving = f"max(L1/v, P1/(N B1)) = max({numbers})"
    yield line(Text("火災室の避難行動", "Leaving the fire room"), leaving, routes.room_duration(), "s", READ)

    workings = _duration_workings(routes)
    for key, duration in routes.durations().items():
        start = "t2" if key in FROM_OTHER_ROOMS else "t1"
        yield line(f"{key} − {start}: " + FACTORS[key], workings[key], duration, "s", PUBLISHED)


def _q_max_row(run: BuildingRun) -> Row:
    building, q_max = run.building, run.plan.fire.q_max
    if building.q_max is not None:
        return line("Qmax", None, q_max, "kW", TYPED)
    if building.sprinkler:
        return sprinklered_q_max_row(building.fire_room.height, q_max)
    by_window = "1500 × 0^1.5"
    if window := building.window:
        by_window = f"1500 × {window.width:g} × ({window.top:g} − {window.bottom:g})^1.5"
    if q_max_by_openings(building).basis == "windows":
        return line("Qmax", f"1500 B (Hu − Hl)^1.5 = {by_window}", q_max, "kW", PUBLISHED)
    by_door = f"1500 × {building.room_door.open_width:g} × {building.room_door.top:g}^1.5"
    sprinklered = f"150 × {building.fire_room.height:g}^1.5"
    return line("Qmax", f"max({by_window}, {by_door}, {sprinklered})", q_max, "kW", ASSUMED)


def _start_row(symbol: str, name: str, typed: float | None, time: float) -> Row:
    """The row of t1 or t2: its input's name if it was typed, or else what a blank means."""
    return line(symbol, RISK.field(name).automatic if typed is None else name, time, "s")


def _run_rows(run: BuildingRun) -> Iterator[Row]:
    """The times of one design fire, by one smoke model."""
    found = run.judgement
    standing = PUBLISHED if run.model == "published" else OURS
    yield line(labels.SMOKE_MODEL, MODELS[run.model], run.verdict, "", standing)
    yield _start_row("t1", "t_start_fire_room", run.building.t1, found.t1)
    yield _start_row("t2", "t_start_other", run.building.t2, found.t2)

    model = Text(f"二層ゾーン計算 ({run.smoke.t_end:g} s まで)", f"two-zone model, run to {run.smoke.t_end:g} s")
    leaving = f"{found.t1:.1f} + {run.routes.room_duration():.1f}"
    yield line(Text("火災室の避難完了", "Fire-room egress"), leaving, found.room.egress, "s", READ)
    yield line(Text("火災室の限界時間", "Fire room at the limit"), model, found.room.limit, "s")

    times = ", ".join(f"{key} {time:.1f}".replace("inf", NEVER) for key, time in found.times.items())
    yield line(Text("階避難の完了", "Floor egress"), f"max({times})", found.floor_egress, "s", PUBLISHED)
    yield line(Text("廊下の限界時間", "Corridor at the limit"), model, found.corridor.limit, "s")
    if found.corridor_clear:
        clear = Text("煙層が 10% 降下しないため安全とみなす", "never drops 10 %, so counts as clear")
        yield line(Text("廊下", "Corridor"), clear, None, "", ASSUMED)


def _scenario_rows(case: Case[Building], row: Verified[Building, BuildingRuns]) -> Iterator[Row]:
    yield from design_fire_rows(case, row, SYSTEMS)
    if row.run:
        yield _q_max_row(row.run.shown)
        for run in row.run.chosen:
            yield from _run_rows(run)
    yield scenario_verdict_row(row)


def working_rows(building: VerifiedBuilding) -> Iterator[Row]:
    """The record without its inputs and results, which is how the report has it."""
    case = building.verification.case
    yield from acceptable_rows(case)
    yield title(Text("避難行動時間 (全シナリオ共通)", "Egress, in every scenario"))
    yield from _egress_rows(routes_of(case.subject))
    for row in building.verification.rows:
        yield from _scenario_rows(case, row)


def _rows(v: Values, building: VerifiedBuilding, automatic: Mapping[str, float | None]) -> Iterator[Row]:
    verification = building.verification
    systems = [caution.system.key for caution in system_cautions(verification.case) if caution.kind == "denied"]
    denied = {SWITCHES[system]: f"p_{system}" for system in systems}
    yield title(labels.INPUTS)
    yield from (input_row(field, v, automatic, denied) for field in RISK.fields)
    for number, room in enumerate(v.rows(OTHER_ROOMS.name), 1):
        figures = join((column.label + f" {room[column.name]:g}" for column in OTHER_ROOMS.columns[1:]), ",  ")
        yield line(Text("非火災室 ", "Other room ") + (room["name"] or str(number)), figures, None, "", TYPED)
    yield from working_rows(building)
    yield title(Text("結果", "Results"))
    for name, value in risk_results(verification).items():
        yield line(RESULTS[name], name, value)
    for warning in building.warnings:
        yield from warning_rows(worded(warning))


def record_cells(v: Values, building: VerifiedBuilding, automatic: Mapping[str, float | None]) -> Cells:
    return RECORD.cells(_rows(v, building, automatic))
