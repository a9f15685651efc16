"""The calculation record of a floor: what each space was given, and the working of the fire shown."""

from collections.abc import Iterator

from riskevac_xl.core.inputs.fields import Field, Standing
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.inputs import SHARES, SYSTEMS
from riskevac_xl.methods.floor.method import METHOD, RESULTS, FloorResult, results_of
from riskevac_xl.methods.floor.starting import response_time
from riskevac_xl.methods.floor.trial import FireRun
from riskevac_xl.methods.floor.ways.routes import Routes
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
    title,
)
from riskevac_xl.views.shared.risk_layout import NOT_VERIFIED


def used_fields(v: Values) -> list[Field]:
    """Without those of a verification that was not asked for."""
    names = [field.name for field in FLOOR.fields]
    unused = (
        names[names.index("verify_risk") + 1 :] if not v.flag("verify_risk") else SHARES * (v["allocation"] != "manual")
    )
    used = [field for field in FLOOR.fields if field.name not in unused]
    return [field for field in used if v["verify_route_b"] or not field.name.startswith("route_b_")]


def _space_rows(v: Values, routes: Routes) -> Iterator[Row]:
    typed = {row.row for row in v.rows("rooms") if row["occupants"] is not None}
    spaces = zip(routes.floor.spaces, routes.shortest.network.spaces, strict=True)
    for space, moving in sorted((pair for pair in spaces if pair[0].role != "stair"), key=lambda pair: pair[0].row):
        if space.people:
            product = None if space.row in typed else f"{space.people / space.area:.4g} × {space.area:g}"
            yield line(
                space.name + Text(": 人数", ": occupants"), product, space.people, "", READ if product else TYPED
            )
        holds = Text(f"滞留できる人数 {moving.capacity:.0f}", f"it holds {moving.capacity:.0f} people")
        yield line(
            space.name + Text(": 歩行距離", ": walk"), holds, moving.walk, "m", ASSUMED if space.walk is None else TYPED
        )
        response = response_time(space, burns=False)
        if space.people and response and space.start_time is None:
            working = Text("火災室のときは 0", "0 when it burns itself") if space.response_time is None else None
            label = space.name + Text(": 反応時間", ": response time")
            yield line(label, working, response, "s", Standing.DERIVED.value if working else TYPED)


def _stair_rows(routes: Routes) -> Iterator[Row]:
    limited = [space for space in routes.floor.spaces if space.role == "stair" and space.width is not None]
    for space, stair in zip(limited, routes.shortest.network.stairs, strict=True):
        holds = Text(f"滞留できる人数 {stair.holds:.0f}", f"it holds {stair.holds:.0f} people")
        yield line(space.name + Text(": 流動量 (人/s)", ": flow (persons/s)"), holds, stair.rate, "", ASSUMED)


def _q_max_row(run: FireRun) -> Row:
    rules, q_max = run.fire.q_max_rules, run.fire.q_max(run.working.sprinkler)
    if run.fire.floor.q_max is not None:
        return line("Qmax", None, q_max, "kW", TYPED)
    if run.working.sprinkler:
        return line(
            "Qmax", f"150 H^1.5 = 150 × {run.fire.floor.spaces[run.fire.space].height:g}^1.5", q_max, "kW", PUBLISHED
        )
    windows, doors, least = (f"{value:,.0f}" for value in rules)
    working = Text(
        f"max(窓 {windows}, 扉 {doors}, 150 H^1.5 = {least})",
        f"max(windows {windows}, doors {doors}, 150 H^1.5 = {least})",
    )
    return line("Qmax", working, q_max, "kW", PUBLISHED if rules.basis == "windows" else ASSUMED)


def _run_rows(run: FireRun) -> Iterator[Row]:
    yield _q_max_row(run)
    for each in run.runs:
        found, model = each.judgement, MODELS[each.setting.model]
        if (space := found.governing) is None:
            yield line(model, None, found.verdict, "", OURS)
            continue
        name, check = run.fire.floor.spaces[space].name, found.checks[space]
        empty, limit = (f"{time:.1f} s".replace("inf s", "—") for time in (check.egress, check.limit))
        working = Text(f"{name}: 無人 {empty}、限界 {limit}", f"{name}: empty at {empty}, at the limit at {limit}")
        yield line(model, working, found.verdict, "", OURS)


def working_rows(v: Values, run: FloorResult) -> Iterator[Row]:
    yield title(Text("各空間", "The spaces"))
    yield from _space_rows(v, run.fires.routes)
    yield from _stair_rows(run.fires.routes)
    for fire in run.fires.ranked:
        yield title(Text("火災: ", "Fire: ") + fire.fire.name)
        yield from _run_rows(fire)
    if risk := run.risk:
        yield from acceptable_rows(risk.case)
        for room in risk.ranked:
            found = room.verification
            needed = (
                "Σ Pi (1 − F(α_crit)) = "
                + f"{found.needed:.4g} {'≤' if found.needed <= found.allowed else '>'} {found.allowed:.4g}"
            )
            yield line(room.fire.name, f"r = {found.case.risk_ratio:g},  {needed}", found.verdict, "", OURS)
        room = next(each for each in risk.ranked if not v.text("show_fire") or each.fire.space == run.shown.fire.space)
        yield title(Text("火災室 ", "Fire room ") + room.fire.name)
        for row in room.verification.rows:
            yield from design_fire_rows(room.verification.case, row, SYSTEMS)
            yield from _run_rows(row.run) if row.run else ()
            yield line(Text("判定", "Verdict"), None, row.verdict if row.run else NOT_VERIFIED)


def record_rows(v: Values, run: FloorResult) -> Iterator[Row]:
    automatic = METHOD.automatic(v)
    yield title(Text("入力 (表は各入力シート)", "Inputs; the tables are on their own sheets"))
    yield from (input_row(field, v, automatic, {}) for field in used_fields(v))
    yield from working_rows(v, run)
    yield title(Text("結果 (警告はメッセージのシート)", "Results; the warnings are on the sheet of messages"))
    yield from (line(RESULTS[name], name, value) for name, value in results_of(run).items() if value is not None)
