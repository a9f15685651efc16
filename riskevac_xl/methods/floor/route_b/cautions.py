"""Warnings about the values that are typed for Route B: one that is not used, and those that an OK may owe to."""

from collections.abc import Callable, Iterable, Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text, join
from riskevac_xl.methods.floor.model import Floor, Space
from riskevac_xl.methods.floor.reader import in_order
from riskevac_xl.methods.floor.tables import OPENINGS, ROOMS, WALKS

from . import uses
from .calculation import RouteB
from .equations import growth_of_contents
from .layout import Sized
from .model import GROUND
from .reader import finish_of, is_habitable, is_usually_a_fire_room, is_usually_habitable

_ROUNDED = 0.99  # of a figure: what is typed above this may be that figure, rounded
_MOST_NAMED = 20
_ALWAYS_COUNTS = Text(
    "居室は必ず避難開始の面積に算入するため、この指定は使っていません",
    "a habitable room always counts in start areas, so this is not used for",
)
_OWES = Text("ルート B の OK はこの入力によるものかもしれません。", "Route B's OK may rest on this. ")
_NOT_HABITABLE = Text(
    "在館者または居室の用途があるのに非居室とし、居室避難を検証していない室",
    "These have people or a habitable use, but get no room check",
)
_LOW_RISK = Text(
    "用途や居室であることに反して火災のおそれの少ない室とし、階避難を検証していない室",
    "These would be fire rooms, but get no floor check",
)
_LIGHT_LOAD = Text("発熱量が用途の値より小さい室", "These have a smaller fire load than their use gives")
_FEW_PASS = Text(
    "通過人数が、そこを通りうる人数より少ない開口", "These have a smaller load than the people who can reach them"
)
_SMALL_LEAK = Text("開口面積が幅 × 高さより小さい防火設備", "These fire doors have a smaller area than width × height")
_SHORT_WALK = Text(
    "壁に平行な距離が、最短の距離より短い室", "In these, a walk along the walls is shorter than the direct one"
)


def _naming(table: Table, column: str, rows: Iterable[Values], what: Text, by: str = "name") -> Iterator[Problem]:
    """One warning that names all these rows and points at the first, if there are any."""
    found = sorted(rows, key=lambda row: row.row or 0)
    if found:
        names = list(dict.fromkeys(row.text(by) for row in found))
        named = join([*names[:_MOST_NAMED], "…"] if len(names) > _MOST_NAMED else names)
        yield Problem(table.name, what + ": " + named, row=found[0].row, column=table.index(column))


def _is_less(typed: float | None, usual: float) -> bool:
    return typed is not None and typed < _ROUNDED * usual


def _rooms_where(v: Values, floor: Floor, applies: Callable[[Space, Values], bool]) -> list[Values]:
    """The rows of the spaces, other than stairs, to which a rule applies."""
    rooms = zip(floor.spaces, in_order(v, "rooms"), strict=True)
    return [row for space, row in rooms if space.role != "stair" and applies(space, row)]


def _cannot_be_left_out(space: Space, row: Values) -> bool:
    return row["in_start_area"] is False and is_habitable(space, row)


def _milder_rooms(v: Values, floor: Floor) -> Iterator[Problem]:
    def loses_its_room_check(space: Space, row: Values) -> bool:
        return row["habitable"] is False and is_usually_habitable(space)

    def loses_its_floor_check(space: Space, row: Values) -> bool:
        return row["low_risk"] is True and is_usually_a_fire_room(space, row, finish_of(v, row))

    def grows_more_slowly(space: Space, row: Values) -> bool:
        usual = uses.fire_load(space.use.choice.key, v.text("use"))
        return _is_less(growth_of_contents(row.typed_or("fire_load", usual)), growth_of_contents(usual))

    yield from _naming(ROOMS, "habitable", _rooms_where(v, floor, loses_its_room_check), _OWES + _NOT_HABITABLE)
    yield from _naming(ROOMS, "low_risk", _rooms_where(v, floor, loses_its_floor_check), _OWES + _LOW_RISK)
    yield from _naming(ROOMS, "fire_load", _rooms_where(v, floor, grows_more_slowly), _OWES + _LIGHT_LOAD)


def _milder_openings(v: Values, floor: Floor, sized: Sized) -> Iterator[Problem]:
    rows = {row.text("name"): row for row in v.rows(OPENINGS.name)}
    with_a_typed_load = [each for each in sized.plan.openings if each.load is not None]
    inner_exits = [each for each in with_a_typed_load if each.is_exit and each.b != GROUND]
    few_pass = [rows[each.name] for each in inner_exits if _is_less(each.load, sized.people_behind(each.b))]
    yield from _naming(OPENINGS, "load", few_pass, _OWES + _FEW_PASS)

    fire_doors = [each for each in floor.openings if rows[each.name]["fire_class"]]
    leak_less = [
        rows[door.name]
        for door in fire_doors
        if _is_less(rows[door.name].number_or_none("smoke_area"), door.width * (door.top - door.bottom))
    ]
    yield from _naming(OPENINGS, "smoke_area", leak_less, _OWES + _SMALL_LEAK)


def _milder_walks(v: Values) -> Iterator[Problem]:
    """No walk along the walls can be shorter than the direct one."""
    short = [row for row in v.rows(WALKS.name) if _is_less(row.number_or_none("square_length"), row.number("length"))]
    return _naming(WALKS, "square_length", short, _OWES + _SHORT_WALK, by="room")


def typed_value_warnings(v: Values, floor: Floor, route_b: RouteB) -> Iterator[Problem]:
    """An OK names each typed value that is milder than its blank, since a slip in one could have made it."""
    yield from _naming(ROOMS, "in_start_area", _rooms_where(v, floor, _cannot_be_left_out), _ALWAYS_COUNTS)
    if route_b.verdict == "OK":
        yield from _milder_rooms(v, floor)
        yield from _milder_openings(v, floor, route_b.readings[0].sized)
        yield from _milder_walks(v)
