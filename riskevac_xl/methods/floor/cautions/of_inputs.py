"""What a reader must know before relying on a floor's verdict: the kinds, and those that its inputs alone show.

Each rule gives data, and `caution_wording` says it. Those that only an OK needs are in `passing_cautions`, and
those that need a run in `run_cautions`.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from riskevac_xl.methods.floor.fire import RoomFire, installed
from riskevac_xl.methods.floor.model import Floor, FloorOpening, Space
from riskevac_xl.methods.floor.risk import RiskInputs
from riskevac_xl.methods.floor.starting import IN_CARE, SLEEPERS_RESPONSE, has_sleepers
from riskevac_xl.methods.floor.ways.joined import LONGEST_LAYER
from riskevac_xl.methods.floor.ways.routes import Routes
from riskevac_xl.methods.floor.ways.walks import corridor_length
from riskevac_xl.methods.shared.check import PUBLISHED_LIMIT
from riskevac_xl.methods.shared.people import WELL_SHORT

_SHORT_WALK = 0.3  # of √area; the middle of a square room is 0.5 √area from its wall. Assumed
_LARGEST_CORE = 80.0  # m²; assumed


class Concern(Enum):
    UNREVIEWED = auto()
    NEED_HELP = auto()
    OPEN_STAIR = auto()
    UNLIMITED_STAIR = auto()
    SHUT_STAIR = auto()
    TALL_STAIR_DOOR = auto()
    EXITS_APART = auto()
    NO_DOOR = auto()
    FEW_PEOPLE = auto()
    CANNOT_BURN = auto()
    TYPED_START = auto()
    QUICK_SLEEPERS = auto()
    ROUSED_SLEEPERS = auto()
    CONNECTING_DOOR = auto()
    SHORT_WALK = auto()
    LONG_SPACE = auto()
    OCCUPIED_COMMON = auto()
    LARGE_CORE = auto()
    NO_OPEN_LEAF = auto()
    NO_EXIT = auto()
    TYPED_VENT = auto()
    STRAY_POINT = auto()
    UNUSED_FAN = auto()
    LOW_LIMIT = auto()
    SMALL_Q_MAX = auto()
    NEVER_FAILS = auto()
    NOT_INSTALLED = auto()
    SAME_FIRE = auto()
    NEVER_START = auto()
    THIN_MARGIN = auto()
    NEAR_LIMIT = auto()
    HOT_LAYER = auto()
    FAN_PRESSURE = auto()
    SHUT_IN_USE = auto()
    RAISED_Q_MAX = auto()
    OTHER_MODEL = auto()
    DISPLACED_AIR = auto()
    WINDOW = auto()
    SLOWER_FAILS = auto()
    TYPED_FIRE_FAILS = auto()


class Caution(NamedTuple):
    """`names` are of spaces, openings or fires. `at` is the input, with the row and column of the first of them."""

    kind: Concern
    names: tuple[str, ...] = ()
    at: tuple[str, int | None, str | None] | None = None


def of_rows(kind: Concern, table: str, column: str, rows: Iterable[Space | FloorOpening]) -> list[Caution]:
    rows = list(rows)
    return [Caution(kind, tuple(row.name for row in rows), (table, rows[0].row, column))] if rows else []


def _need_help(floor: Floor) -> list[Caution]:
    in_care = [space for space in floor.spaces if space.use.choice.key in IN_CARE]
    if floor.use.choice.key in IN_CARE:
        return [Caution(Concern.NEED_HELP, at=("use", None, None))]
    return of_rows(Concern.NEED_HELP, "rooms", "use", in_care)


def _people_cautions(floor: Floor) -> Iterator[Caution]:
    spaces = floor.spaces
    few = (s for s in spaces if s.usual_people and s.people < WELL_SHORT * s.usual_people)
    yield from of_rows(Concern.FEW_PEOPLE, "rooms", "occupants", few)
    inert = ("toilet", "inert_storage", "balcony")
    unburnt = (s for s in spaces if s.role == "room" and not s.can_burn and s.use.choice.key not in inert)
    yield from of_rows(Concern.CANNOT_BURN, "rooms", "can_burn", unburnt)
    yield from of_rows(Concern.TYPED_START, "rooms", "start_time", (s for s in spaces if s.start_time is not None))
    sleeping = (s for s in spaces if s.people and has_sleepers(s) and s.start_time is None)
    quick = [s.name for s in sleeping if s.response_time is not None and s.response_time < SLEEPERS_RESPONSE]
    if quick:
        yield Caution(Concern.QUICK_SLEEPERS, tuple(quick), ("response_time", None, None))


def _has_a_short_walk(routes: Routes, number: int) -> bool:
    space = routes.floor.spaces[number]
    if space.people:
        _, walk = routes.shortest.own(number, True)
    elif number in routes.usual.open_to:
        walk = routes.walks.longest(number)
    else:
        return False
    return walk < _SHORT_WALK * math.sqrt(space.area)


def _length(routes: Routes, number: int) -> float:
    """How long a space is, as far as its inputs tell."""
    space = routes.floor.spaces[number]
    if space.role == "corridor" and (space.width or space.walk is None):
        by_area = corridor_length(space)
    else:
        by_area = math.sqrt(space.area)
    points = routes.walks.points[number].values()
    return max([by_area, space.walk or 0.0, *(min(point.values()) for point in points)])


def _space_cautions(routes: Routes, fires: Sequence[RoomFire]) -> Iterator[Caution]:
    spaces = routes.floor.spaces
    short = (s for n, s in enumerate(spaces) if _has_a_short_walk(routes, n))
    yield from of_rows(Concern.SHORT_WALK, "rooms", "walk", short)
    with_smoke = {room for fire in fires for spread in fire.all_spreads for room in spread.places}
    long = (spaces[n] for n in sorted(with_smoke) if _length(routes, n) > LONGEST_LAYER)
    yield from of_rows(Concern.LONG_SPACE, "rooms", "area", long)
    large = (s for s in spaces if s.role in ("stair", "vestibule") and s.area > _LARGEST_CORE)
    yield from of_rows(Concern.LARGE_CORE, "rooms", "use", large)
    common = (s for s in spaces if s.role != "room" and s.people and not s.can_burn)
    yield from of_rows(Concern.OCCUPIED_COMMON, "rooms", "can_burn", common)


def _opening_cautions(floor: Floor) -> Iterator[Caution]:
    openings = floor.openings
    yield from of_rows(Concern.NO_OPEN_LEAF, "openings", "open_leaves", (o for o in openings if not o.open_leaves))
    narrow = (o for o in openings if o.is_door and o.is_exit and not o.fits_a_person)
    yield from of_rows(Concern.NO_EXIT, "openings", "width", narrow)
    yield from of_rows(Concern.TYPED_VENT, "openings", "open_time", (o for o in openings if o.open_time is not None))


def _stray_points(floor: Floor) -> Iterator[Caution]:
    """A mistyped opening is taken for a starting point, which shows where nobody starts."""
    stray = [w for w in floor.walks if isinstance(w.origin, str) and floor.spaces[w.space].role != "room"]
    if stray := [walk for walk in stray if not (floor.spaces[walk.space].people or walk.is_drawn)]:
        names = tuple(dict.fromkeys(str(walk.origin) for walk in stray))
        yield Caution(Concern.STRAY_POINT, names, ("walks", stray[0].row, "from"))


def input_cautions(routes: Routes, fires: Sequence[RoomFire]) -> Iterator[Caution]:
    floor = routes.floor
    yield from _need_help(floor)
    yield from of_rows(Concern.OPEN_STAIR, "openings", "type", (o for o in floor.openings if floor.is_open_stair(o)))
    yield from _people_cautions(floor)
    yield from _space_cautions(routes, fires)
    yield from _opening_cautions(floor)
    yield from _stray_points(floor)
    used = {fan.name for fire in fires for spread in fire.all_spreads for fan in spread.fans}
    if unused := tuple(fan.name for fan in floor.fans if fan.flow and fan.name not in used):
        yield Caution(Concern.UNUSED_FAN, unused, ("fans", None, None))
    if floor.conditions.limit_height < PUBLISHED_LIMIT:
        yield Caution(Concern.LOW_LIMIT, at=("limit_height", None, None))
    if small := tuple(fire.name for fire in fires if fire.q_max(False) < fire.q_max_rules.sprinklered):
        yield Caution(Concern.SMALL_Q_MAX, small, ("q_max", None, None))


def system_cautions(floor: Floor, given: RiskInputs) -> Iterator[Caution]:
    """What a risk verdict takes to work though it is no branch, and branches that have nothing to switch."""
    for key, present in installed(floor)._asdict().items():
        if present and given.reliabilities[key] is None:
            yield Caution(Concern.NEVER_FAILS, at=(f"p_{key}", None, None))
        elif not present and given.reliabilities[key] is not None:
            yield Caution(Concern.NOT_INSTALLED, at=(f"p_{key}", None, None))
    if floor.q_max is not None and floor.sprinkler:
        yield Caution(Concern.SAME_FIRE, at=("q_max", None, None))
