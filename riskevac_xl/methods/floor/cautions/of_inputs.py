"""The cautions that a floor's inputs alone show. See "The verdict" in docs/floor.md."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from riskevac_xl.methods.floor.fire import RoomFire, installed
from riskevac_xl.methods.floor.model import Floor, FloorOpening, Space, Walk
from riskevac_xl.methods.floor.risk import RiskInputs
from riskevac_xl.methods.floor.starting import IN_CARE, SLEEPERS_RESPONSE, has_sleepers
from riskevac_xl.methods.floor.ways.joined import LONGEST_LAYER
from riskevac_xl.methods.floor.ways.routes import Routes
from riskevac_xl.methods.floor.ways.walks import corridor_length
from riskevac_xl.methods.shared.check import PUBLISHED_LIMIT
from riskevac_xl.methods.shared.people import WELL_SHORT

from .caution import Caution, Concern

_SHORT_WALK = 0.3  # of √area; the middle of a square room is 0.5 √area from its wall. Assumed
_LARGEST_CORE = 80.0  # m², of a stair or vestibule; assumed
_USES_WITH_NOTHING_TO_BURN = ("toilet", "inert_storage", "balcony")


def _of_input(kind: Concern, name: str, names: Iterable[str] = ()) -> Caution:
    """A caution that points at an input as a whole."""
    return Caution(kind, tuple(names), (name, None, None))


def _of_rows(kind: Concern, table: str, column: str, rows: Sequence[Space | FloorOpening]) -> Iterator[Caution]:
    """One caution that names all these rows and points at the first, if there are any."""
    if rows:
        yield Caution(kind, tuple(row.name for row in rows), (table, rows[0].row, column))


def _of_spaces(kind: Concern, column: str, floor: Floor, applies: Callable[[Space], bool]) -> Iterator[Caution]:
    """The caution of the spaces to which a rule applies."""
    return _of_rows(kind, "rooms", column, [space for space in floor.spaces if applies(space)])


def of_spaces_by_routes(
    kind: Concern, column: str, routes: Routes, applies: Callable[[Routes, int], bool]
) -> Iterator[Caution]:
    """The caution of the spaces to which a rule applies that needs the routes and the space's number."""
    spaces = [space for number, space in enumerate(routes.floor.spaces) if applies(routes, number)]
    return _of_rows(kind, "rooms", column, spaces)


def of_openings(kind: Concern, column: str, floor: Floor, applies: Callable[[FloorOpening], bool]) -> Iterator[Caution]:
    """The caution of the openings to which a rule applies."""
    return _of_rows(kind, "openings", column, [opening for opening in floor.openings if applies(opening)])


def _may_need_help_to_move(space: Space) -> bool:
    return space.use.choice.key in IN_CARE


def _has_few_people(space: Space) -> bool:
    """Whether its typed count is under 80 % of density × area."""
    return space.usual_people is not None and space.people < WELL_SHORT * space.usual_people


def _is_a_room_that_cannot_burn(space: Space) -> bool:
    """Whether a room is typed as one that cannot burn, though its use has something to burn."""
    has_fuel = space.use.choice.key not in _USES_WITH_NOTHING_TO_BURN
    return space.role == "room" and has_fuel and not space.can_burn


def _has_a_typed_start(space: Space) -> bool:
    return space.start_time is not None


def has_sleepers_to_wake(space: Space) -> bool:
    """Whether it has people who sleep or are in care, and no typed start."""
    return bool(space.people) and has_sleepers(space) and not _has_a_typed_start(space)


def _has_sleepers_typed_as_quick(space: Space) -> bool:
    is_quick = space.response_time is not None and space.response_time < SLEEPERS_RESPONSE
    return is_quick and has_sleepers_to_wake(space)


def _has_an_implausible_walk(routes: Routes, number: int) -> bool:
    """Whether its own people, or else those who pass through, walk under 0.3 √area."""
    space = routes.floor.spaces[number]
    if space.people:
        _exits, walk = routes.shortest.own(number, only_shortest=True)
    elif number in routes.usual.open_to:
        walk = routes.walks.longest(number)
    else:
        return False
    return walk < _SHORT_WALK * math.sqrt(space.area)


def _is_over_50_m_long(routes: Routes, number: int) -> bool:
    """Whether its area, its typed walk or a starting point shows a space to be too long for one layer.

    A corridor is taken to be 1.2 m wide only if neither its width nor its walk is typed.
    """
    space = routes.floor.spaces[number]
    if space.role == "corridor" and (space.width or space.walk is None):
        by_area = corridor_length(space)
    else:
        by_area = math.sqrt(space.area)
    return max([by_area, space.walk or 0.0, *routes.walks.from_starting_points(number)]) > LONGEST_LAYER


def _is_a_large_stair_or_vestibule(space: Space) -> bool:
    return space.role in ("stair", "vestibule") and space.area > _LARGEST_CORE


def _is_no_room_but_is_occupied_and_cannot_burn(space: Space) -> bool:
    return space.role != "room" and bool(space.people) and not space.can_burn


def _has_no_leaf_open_to_smoke(opening: FloorOpening) -> bool:
    return not opening.open_leaves


def _is_a_door_too_small_to_be_an_exit(opening: FloorOpening) -> bool:
    return opening.is_door and opening.is_exit and not opening.fits_a_person


def _has_a_typed_open_time(opening: FloorOpening) -> bool:
    return opening.open_time is not None


def _starts_where_nobody_does(floor: Floor, walk: Walk) -> bool:
    """Whether a typed starting point is in an empty space that is no room. It is then likely a mistyped opening."""
    space = floor.spaces[walk.space]
    is_from_a_typed_point = isinstance(walk.origin, str) and not walk.is_drawn
    return is_from_a_typed_point and space.role != "room" and not space.people


def _fans_that_never_run(floor: Floor, fires: Sequence[RoomFire]) -> list[str]:
    running: set[str] = set()
    for fire in fires:
        for spread in fire.all_spreads:
            running.update(fan.name for fan in spread.fans)
    return [fan.name for fan in floor.fans if fan.flow and fan.name not in running]


def _has_a_low_limit_height(floor: Floor) -> bool:
    return floor.conditions.limit_height < PUBLISHED_LIMIT


def _is_smaller_than_a_sprinklered_fire(fire: RoomFire) -> bool:
    return fire.q_max(sprinkler=False) < fire.q_max_rules.sprinklered


def _need_help(floor: Floor) -> Iterator[Caution]:
    """People may need help to move by the use of the whole floor, or else by that of some rooms."""
    if floor.use.choice.key in IN_CARE:
        yield _of_input(Concern.NEED_HELP, "use")
    else:
        yield from _of_spaces(Concern.NEED_HELP, "use", floor, _may_need_help_to_move)


def _people_cautions(floor: Floor) -> Iterator[Caution]:
    yield from _of_spaces(Concern.FEW_PEOPLE, "occupants", floor, _has_few_people)
    yield from _of_spaces(Concern.CANNOT_BURN, "can_burn", floor, _is_a_room_that_cannot_burn)
    yield from _of_spaces(Concern.TYPED_START, "start_time", floor, _has_a_typed_start)
    if quick := [space.name for space in floor.spaces if _has_sleepers_typed_as_quick(space)]:
        yield _of_input(Concern.QUICK_SLEEPERS, "response_time", quick)


def _long_spaces(routes: Routes, fires: Sequence[RoomFire]) -> list[Space]:
    """The spaces over 50 m long in which the smoke of any fire is calculated."""
    with_smoke: set[int] = set()
    for fire in fires:
        for spread in fire.all_spreads:
            with_smoke.update(spread.places)
    return [routes.floor.spaces[number] for number in sorted(with_smoke) if _is_over_50_m_long(routes, number)]


def _space_cautions(routes: Routes, fires: Sequence[RoomFire]) -> Iterator[Caution]:
    floor = routes.floor
    yield from of_spaces_by_routes(Concern.SHORT_WALK, "walk", routes, _has_an_implausible_walk)
    yield from _of_rows(Concern.LONG_SPACE, "rooms", "area", _long_spaces(routes, fires))
    yield from _of_spaces(Concern.LARGE_CORE, "use", floor, _is_a_large_stair_or_vestibule)
    yield from _of_spaces(Concern.OCCUPIED_COMMON, "can_burn", floor, _is_no_room_but_is_occupied_and_cannot_burn)


def _opening_cautions(floor: Floor) -> Iterator[Caution]:
    yield from of_openings(Concern.NO_OPEN_LEAF, "open_leaves", floor, _has_no_leaf_open_to_smoke)
    yield from of_openings(Concern.NO_EXIT, "width", floor, _is_a_door_too_small_to_be_an_exit)
    yield from of_openings(Concern.TYPED_VENT, "open_time", floor, _has_a_typed_open_time)


def _stray_points(floor: Floor) -> Iterator[Caution]:
    if stray := [walk for walk in floor.walks if _starts_where_nobody_does(floor, walk)]:
        names = tuple(dict.fromkeys(str(walk.origin) for walk in stray))
        yield Caution(Concern.STRAY_POINT, names, ("walks", stray[0].row, "from"))


def input_cautions(routes: Routes, fires: Sequence[RoomFire]) -> Iterator[Caution]:
    """The cautions that a floor has whatever its verdict, in the order in which they are told."""
    floor = routes.floor
    yield from _need_help(floor)
    yield from of_openings(Concern.OPEN_STAIR, "type", floor, floor.is_open_stair)
    yield from _people_cautions(floor)
    yield from _space_cautions(routes, fires)
    yield from _opening_cautions(floor)
    yield from _stray_points(floor)
    if unused := _fans_that_never_run(floor, fires):
        yield _of_input(Concern.UNUSED_FAN, "fans", unused)
    if _has_a_low_limit_height(floor):
        yield _of_input(Concern.LOW_LIMIT, "limit_height")
    if small := [fire.name for fire in fires if _is_smaller_than_a_sprinklered_fire(fire)]:
        yield _of_input(Concern.SMALL_Q_MAX, "q_max", small)


def system_cautions(floor: Floor, given: RiskInputs) -> Iterator[Caution]:
    """What a risk verdict takes to work though it is no branch, and branches that have nothing to switch."""
    for system, is_installed in installed(floor)._asdict().items():
        has_a_reliability = given.reliabilities[system] is not None
        if is_installed and not has_a_reliability:
            yield _of_input(Concern.NEVER_FAILS, f"p_{system}")
        elif has_a_reliability and not is_installed:
            yield _of_input(Concern.NOT_INSTALLED, f"p_{system}")
    grows_no_larger_if_sprinklers_fail = floor.sprinkler and floor.q_max is not None
    if grows_no_larger_if_sprinklers_fail:
        yield _of_input(Concern.SAME_FIRE, "q_max")
