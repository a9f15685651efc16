"""The form of a floor, with the checks that need the whole floor."""

from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.form import Form, cell_problem
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import output_rows
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.engine import SEALED
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.shared.risk import read_criteria, scenario_problems

from .example import EXAMPLE
from .fitting import sizes_fit
from .inputs import FIELDS, SHARES, SYSTEMS
from .model import NARROWEST_EXIT, Floor
from .reach import usual_reach
from .reader import read_floor, space_numbers
from .risk import RiskInputs, case_of
from .route_b.inputs import VENTS, ZONES
from .route_b.rules import cell_problems, plan_problems
from .rules import names_match, openings_fit, room_problems, walks_join
from .tables import DRAWING, FANS, OPENINGS, ROOMS, TO_REVIEW, WALKS
from .ways.routes import Routes

MOST_CALCULATED = 100  # spaces in one fire; the time of a smoke run grows faster than their square
_NO_WAY_OUT = Text(
    f"この室から階段または屋外へ至る経路がありません。幅 {NARROWEST_EXIT} m 以上の扉か開口でつないでください。"
    "「出口とする」が無しの開口は通れません。"
    "人のいない閉じた空間なら、人数を 0、出火を無しにします。",
    f"no way out leads from this room to a stair or the outside. Join it by doors or openings of {NARROWEST_EXIT} m "
    "or more, whose is_exit is not no. For a sealed void, type 0 occupants and that it cannot burn.",
)
_NO_STAIR_OR_EXIT = Text(
    "この階には、人が入れる階段も、屋外への出口もありません。階段の室の用途を「階段」にして扉でつなぐか、屋外への扉を"
    "入力してください。図面からなら、--stair で階段を指定して読み込み直せます。",
    "there is no way out of this floor: no door leads to a stair or the outside. Make a room's use stair and give it "
    "its doors, or add an exit. From a drawing, import again with --stair NAME.",
)
_NOTHING_BURNS = Text("出火する室が 1 つもありません。", "no room can burn, so there is nothing to verify.")
_NOBODY = Text(
    "この階には誰もいません。人数か用途を入力してください。",
    "nobody is on this floor. Type the occupants, or the uses.",
)
_CANNOT_BURN = Text("この室は出火しない設定です。", "this room is not one that can burn.")
_FAN_IN_A_STAIR = Text(
    "階段は屋外とみなすため、ファンは計算できません。",
    "a stair counts as the outside, so it cannot have a fan or start one.",
)


def read_risk(v: Values) -> RiskInputs | None:
    """What is typed for the verification of the risk. None if it is not asked for."""
    if not v.flag("verify_risk"):
        return None
    return RiskInputs({key: v.number_or_none(f"p_{key}") for key in SYSTEMS}, read_criteria(v, SHARES))


def _vented_spaces(routes: Routes) -> set[int]:
    """The spaces from which air has a path to a stair or the outside while the windows are shut."""
    stairs = [number for number, space in enumerate(routes.floor.spaces) if space.role == "stair"]
    waiting = [OUTSIDE, *stairs]
    vented = set(waiting)
    while waiting:
        space = waiting.pop()
        for opening in routes.openings_of[space]:
            beyond = opening.other(space)
            if opening.open_width and opening.type != "window" and beyond not in vented:
                vented.add(beyond)
                waiting.append(beyond)
    return vented


def _fan_problems(v: Values, routes: Routes) -> Iterator[Problem]:
    numbers = space_numbers(v)
    vented = _vented_spaces(routes)
    for row in v.rows(FANS.name):
        for column in ("room", "trigger"):
            if row[column] and routes.floor.is_safe(numbers[name_key(row[column])]):
                yield cell_problem(FANS, row, column, _FAN_IN_A_STAIR)
        if row["flow"] and numbers[name_key(row["room"])] not in vented:
            yield cell_problem(FANS, row, "flow", SEALED)


def _size_problems(routes: Routes) -> Iterator[Problem]:
    count = max((len(usual_reach(routes, routes.usual, n)) for n in routes.floor.burning), default=0)
    if count > MOST_CALCULATED:
        yield Problem(
            ROOMS.name,
            Text(
                f"煙を計算する空間 (廊下、付室、通過する室) が {count} あります。上限は {MOST_CALCULATED} です。",
                f"smoke would be calculated in {count} corridors, vestibules and rooms passed through. "
                f"The limit is {MOST_CALCULATED}.",
            ),
        )


def _way_out_problems(routes: Routes) -> list[Problem]:
    """One for each space that needs a way out and has none; or one for them all, if the floor has no exit."""
    floor = routes.floor
    not_stairs = [number for number in range(len(floor.spaces)) if not floor.is_stair(number)]
    problems = []
    for number in not_stairs:
        space = floor.spaces[number]
        is_sealed_fire = space.can_burn and not routes.openings_of[number]
        if (space.people or is_sealed_fire) and not routes.has_way_out(number):
            problems.append(Problem(ROOMS.name, _NO_WAY_OUT, space.name, space.row, 0))
    if len(problems) > 1 and not any(map(routes.has_way_out, not_stairs)):
        return [Problem(ROOMS.name, _NO_STAIR_OR_EXIT)]
    return problems


def _risk_problems(v: Values, floor: Floor) -> Iterator[Problem]:
    """The typed shares and scenario must suit the fire room that is allowed the least."""
    given = read_risk(v)
    if given and floor.burning:
        cases = (case_of(floor, given, space) for space in floor.burning)
        strictest = min(cases, key=lambda case: case.allowed)
        scenario_count = 2 ** len(strictest.branching)
        yield from scenario_problems(v, SHARES, scenario_count, strictest.allowed)


def _can_be_run(v: Values) -> Iterator[Problem]:
    """The problems that only the whole floor shows. The others are looked for once everybody has a way out."""
    floor = read_floor(v)
    routes = Routes(floor)
    if trapped := _way_out_problems(routes):
        yield from trapped
        return
    yield from _size_problems(routes)
    yield from _fan_problems(v, routes)
    if not floor.burning:
        yield Problem(ROOMS.name, _NOTHING_BURNS)
    if not floor.people:
        yield Problem(ROOMS.name, _NOBODY)
    if v["show_fire"] and space_numbers(v)[name_key(v["show_fire"])] not in floor.burning:
        yield Problem("show_fire", _CANNOT_BURN, v["show_fire"])
    if v["verify_route_b"]:
        yield from plan_problems(v, floor)
    yield from _risk_problems(v, floor)


FLOOR = Form(
    FIELDS,
    (ROOMS, OPENINGS, WALKS, FANS, VENTS, ZONES, TO_REVIEW, DRAWING),
    (names_match, room_problems, openings_fit, walks_join, cell_problems, output_rows),
    (sizes_fit, _can_be_run),
).with_example(EXAMPLE)
