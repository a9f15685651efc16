"""The calculation record of a floor: what each space was given, and the working of the fire shown."""

from collections.abc import Iterator

from riskevac_xl.core.inputs.fields import Field, Standing
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.inputs import SHARES, SYSTEMS
from riskevac_xl.methods.floor.method import METHOD, RESULTS, FloorResult, results_of
from riskevac_xl.methods.floor.risk import Risk
from riskevac_xl.methods.floor.starting import response_time
from riskevac_xl.methods.floor.trial import FireRun
from riskevac_xl.methods.floor.ways.routes import Routes
from riskevac_xl.views.layout.outputs import NEVER
from riskevac_xl.views.shared.record import (
    ASSUMED,
    OURS,
    PUBLISHED,
    READ,
    TYPED,
    Row,
    acceptable_rows,
    design_fire_rows,
    input_row,
    line,
    scenario_verdict_row,
    sprinklered_q_max_row,
    title,
)


def used_fields(v: Values) -> list[Field]:
    """The single inputs, without those of a verification that was not asked for."""
    names = [field.name for field in FLOOR.fields]
    unused: set[str] = set()
    if not v.flag("verify_risk"):
        unused.update(names[names.index("verify_risk") + 1 :])  # the form ends with the risk's inputs
    elif v["allocation"] != "manual":
        unused.update(SHARES)
    if not v.flag("verify_route_b"):
        unused.update(name for name in names if name.startswith("route_b_"))
    return [field for field in FLOOR.fields if field.name not in unused]


def _holds(people: float) -> Text:
    return Text(f"滞留できる人数 {people:.0f}", f"it holds {people:.0f} people")


def _space_rows(v: Values, routes: Routes) -> Iterator[Row]:
    """The occupants, the walk and the response time of each space but the stairs, in the order of their table."""
    with_typed_occupants = {row.row for row in v.rows("rooms") if row["occupants"] is not None}
    pairs = zip(routes.floor.spaces, routes.shortest.network.spaces, strict=True)
    spaces = [(space, moving) for space, moving in pairs if space.role != "stair"]
    for space, moving in sorted(spaces, key=lambda pair: pair[0].row):
        if space.people:
            label = space.name + Text(": 人数", ": occupants")
            if space.row in with_typed_occupants:
                yield line(label, None, space.people, "", TYPED)
            else:
                yield line(label, f"{space.people / space.area:.4g} × {space.area:g}", space.people, "", READ)

        standing = ASSUMED if space.walk is None else TYPED
        yield line(space.name + Text(": 歩行距離", ": walk"), _holds(moving.capacity), moving.walk, "m", standing)

        response = response_time(space, burns=False)
        if space.people and response and space.start_time is None:
            label = space.name + Text(": 反応時間", ": response time")
            if space.response_time is None:
                working = Text("火災室のときは 0", "0 when it burns itself")
                yield line(label, working, response, "s", Standing.DERIVED.value)
            else:
                yield line(label, None, response, "s", TYPED)


def _stair_rows(routes: Routes) -> Iterator[Row]:
    """The flow of each stair that has a width."""
    limited = [space for space in routes.floor.spaces if space.role == "stair" and space.width is not None]
    for space, stair in zip(limited, routes.shortest.network.stairs, strict=True):
        label = space.name + Text(": 流動量 (人/s)", ": flow (persons/s)")
        yield line(label, _holds(stair.holds), stair.rate, "", ASSUMED)


def _q_max_row(run: FireRun) -> Row:
    fire = run.fire
    q_max = fire.q_max(run.working.sprinkler)
    if fire.floor.q_max is not None:
        return line("Qmax", None, q_max, "kW", TYPED)
    if run.working.sprinkler:
        return sprinklered_q_max_row(fire.floor.spaces[fire.space].height, q_max)
    rules = fire.q_max_rules
    windows, doors, least = (f"{value:,.0f}" for value in rules)
    working = Text(
        f"max(窓 {windows}, 扉 {doors}, 150 H^1.5 = {least})",
        f"max(windows {windows}, doors {doors}, 150 H^1.5 = {least})",
    )
    return line("Qmax", working, q_max, "kW", PUBLISHED if rules.basis == "windows" else ASSUMED)


def _seconds(time: float) -> str:
    return f"{time:.1f} s".replace("inf s", NEVER)


def _run_rows(run: FireRun) -> Iterator[Row]:
    """A fire's Qmax, and by each smoke model its verdict and the times of the space that governs."""
    yield _q_max_row(run)
    for each in run.runs:
        found = each.judgement
        working = None
        if found.governing is not None:
            name = run.fire.floor.spaces[found.governing].name
            check = found.checks[found.governing]
            empty = _seconds(check.egress)
            limit = _seconds(check.limit)
            working = Text(f"{name}: 無人 {empty}、限界 {limit}", f"{name}: empty at {empty}, at the limit at {limit}")
        yield line(MODELS[each.setting.model], working, found.verdict, "", OURS)


def _risk_rows(risk: Risk, chosen: int | None) -> Iterator[Row]:
    """Each fire room's verdict, and the scenarios of the `chosen` space, or else of the worst."""
    yield from acceptable_rows(risk.case)
    for room in risk.ranked:
        found = room.verification
        sign = "≤" if found.needed <= found.allowed else ">"
        needed = f"Σ Pi (1 − F(α_crit)) = {found.needed:.4g} {sign} {found.allowed:.4g}"
        yield line(room.fire.name, f"r = {found.case.risk_ratio:g},  {needed}", found.verdict, "", OURS)
    shown = next(room for room in risk.ranked if chosen is None or room.fire.space == chosen)
    yield title(Text("火災室 ", "Fire room ") + shown.fire.name)
    for row in shown.verification.rows:
        yield from design_fire_rows(shown.verification.case, row, SYSTEMS)
        if row.run:
            yield from _run_rows(row.run)
        yield scenario_verdict_row(row)


def working_rows(v: Values, run: FloorResult) -> Iterator[Row]:
    """The record without its inputs and results, which is how the report has it."""
    yield title(Text("各空間", "The spaces"))
    yield from _space_rows(v, run.fires.routes)
    yield from _stair_rows(run.fires.routes)
    for fire in run.fires.ranked:
        yield title(Text("火災: ", "Fire: ") + fire.fire.name)
        yield from _run_rows(fire)
    if run.risk:
        chosen = run.shown.fire.space if v.text("show_fire") else None
        yield from _risk_rows(run.risk, chosen)


def record_rows(v: Values, run: FloorResult) -> Iterator[Row]:
    automatic = METHOD.automatic(v)
    yield title(Text("入力 (表は各入力シート)", "Inputs; the tables are on their own sheets"))
    yield from (input_row(field, v, automatic, {}) for field in used_fields(v))
    yield from working_rows(v, run)
    yield title(Text("結果 (警告はメッセージのシート)", "Results; the warnings are on the sheet of messages"))
    yield from (line(RESULTS[name], name, value) for name, value in results_of(run).items() if value is not None)
