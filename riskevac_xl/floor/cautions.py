"""What a reader must know before relying on a floor's verdict. Each rule gives data, and `wording` says it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from ..building.cautions import PUBLISHED_LIMIT, WELL_SHORT
from ..progress import in_threads
from ..results import worst
from ..smoke.cautions import HIGHEST_FAN_PRESSURE
from ..smoke.model import OUTSIDE
from ..text import Text
from .fire import RoomFire, installed
from .model import Floor, Opening, Space
from .risk import RiskInputs
from .routes import Routes, estimated_walk
from .trial import FireRun

_SHORT_WALK = 0.3  # of √area; the middle of a square room is 0.5 √area from its wall. Assumed
_LARGEST_CORE = 80.0  # m²; assumed


class Kind(Enum):
    UNREVIEWED = auto()
    FEW_PEOPLE = auto()
    CANNOT_BURN = auto()
    TYPED_START = auto()
    SHORT_WALK = auto()
    CAPPED_WALK = auto()
    OCCUPIED_COMMON = auto()
    LARGE_CORE = auto()
    NO_OPEN_LEAF = auto()
    NO_EXIT = auto()
    OPEN_VENT = auto()
    STRAY_POINT = auto()
    UNUSED_FAN = auto()
    LOW_LIMIT = auto()
    SMALL_Q_MAX = auto()
    NEVER_FAILS = auto()
    NOT_INSTALLED = auto()
    SAME_FIRE = auto()
    NEVER_START = auto()
    HOT_LAYER = auto()
    FAN_PRESSURE = auto()
    SHUT_IN_USE = auto()
    OTHER_MODEL = auto()
    DISPLACED_AIR = auto()
    WINDOW = auto()
    SLOWER_FAILS = auto()
    TYPED_FIRE_FAILS = auto()


class Caution(NamedTuple):
    """`names` are of spaces, openings or fires. `at` is the input, with the row and column of the first of them."""

    kind: Kind
    names: tuple[str, ...] = ()
    at: tuple[str, int | None, str | None] | None = None


def _of_rows(kind: Kind, table: str, column: str, rows: Iterable[Space | Opening]) -> list[Caution]:
    rows = list(rows)
    return [Caution(kind, tuple(row.name for row in rows), (table, rows[0].row, column))] if rows else []


def _room_cautions(routes: Routes) -> Iterator[Caution]:
    floor = routes.floor
    spaces, measured = floor.spaces, {walk.space for walk in floor.walks if isinstance(walk.origin, str)}
    few = (s for s in spaces if s.usual_people and s.people < WELL_SHORT * s.usual_people)
    yield from _of_rows(Kind.FEW_PEOPLE, "rooms", "occupants", few)
    inert = ("toilet", "inert_storage", "balcony")
    unburnt = (s for s in spaces if s.role == "room" and not s.can_burn and s.use.choice.key not in inert)
    yield from _of_rows(Kind.CANNOT_BURN, "rooms", "can_burn", unburnt)
    yield from _of_rows(Kind.TYPED_START, "rooms", "start_time", (s for s in spaces if s.start_time is not None))
    used = [(n, s) for n, s in enumerate(spaces) if s.people or n in routes.usual.open_to]
    own = {n: routes.shortest.own(n, True)[1] for n, space in used if space.people}
    short = (s for n, s in used if own.get(n, routes.shortest.network.spaces[n].walk) < _SHORT_WALK * math.sqrt(s.area))
    yield from _of_rows(Kind.SHORT_WALK, "rooms", "walk", short)
    estimated = [s for n, s in used if s.walk is None and n not in measured]
    yield from _of_rows(Kind.CAPPED_WALK, "rooms", "walk", (s for s in estimated if _is_capped(s)))
    common = (s for s in spaces if s.role != "room" and s.people and not s.can_burn)
    large = (s for s in spaces if s.role in ("stair", "vestibule") and s.area > _LARGEST_CORE)
    yield from _of_rows(Kind.LARGE_CORE, "rooms", "use", large)
    yield from _of_rows(Kind.OCCUPIED_COMMON, "rooms", "can_burn", common)


def _is_capped(space: Space) -> bool:
    """The report's own corridor is nearly twice its cap, so only more than that is out of its range."""
    estimate, cap = estimated_walk(space)
    return estimate > 2 * cap


def _stray_points(floor: Floor) -> Iterator[Caution]:
    """A mistyped opening is taken for a starting point, which shows where nobody starts."""
    stray = [w for w in floor.walks if isinstance(w.origin, str) and floor.spaces[w.space].role != "room"]
    if stray := [walk for walk in stray if not (floor.spaces[walk.space].people or walk.is_drawn)]:
        names = tuple(dict.fromkeys(str(walk.origin) for walk in stray))
        yield Caution(Kind.STRAY_POINT, names, ("walks", stray[0].row, "from"))


def input_cautions(routes: Routes, fires: Sequence[RoomFire]) -> Iterator[Caution]:
    floor = routes.floor
    yield from _room_cautions(routes)
    yield from _of_rows(Kind.NO_OPEN_LEAF, "openings", "open_leaves", (o for o in floor.openings if not o.open_leaves))
    narrow = (o for o in floor.openings if o.is_door and not o.is_passable)
    yield from _of_rows(Kind.NO_EXIT, "openings", "width", narrow)
    yield from _stray_points(floor)
    used = {fan.name for fire in fires for fan in fire.fans}
    if unused := tuple(fan.name for fan in floor.fans if fan.flow and fan.name not in used):
        yield Caution(Kind.UNUSED_FAN, unused, ("fans", None, None))
    if floor.conditions.limit_height < PUBLISHED_LIMIT:
        yield Caution(Kind.LOW_LIMIT, at=("limit_height", None, None))
    if small := tuple(fire.name for fire in fires if fire.q_max(False) < fire.q_max_rules.sprinklered):
        yield Caution(Kind.SMALL_Q_MAX, small, ("q_max", None, None))


def system_cautions(floor: Floor, given: RiskInputs) -> Iterator[Caution]:
    """What a risk verdict takes to work though it is no branch, and branches that have nothing to switch."""
    for key, present in installed(floor)._asdict().items():
        if present and given.reliabilities[key] is None:
            yield Caution(Kind.NEVER_FAILS, at=(f"p_{key}", None, None))
        elif not present and given.reliabilities[key] is not None:
            yield Caution(Kind.NOT_INSTALLED, at=(f"p_{key}", None, None))
    if floor.q_max is not None and floor.sprinkler:
        yield Caution(Kind.SAME_FIRE, at=("q_max", None, None))
    vents = (o for o in floor.openings if o.type == "vent" and OUTSIDE in (o.a, o.b))
    yield from _of_rows(Kind.OPEN_VENT, "openings", "type", vents)


def _of_one_fire(run: FireRun, floor_passes: bool) -> Iterator[Kind]:
    fire, conditions = run.fire, run.fire.floor.conditions
    doors = [fire.floor.openings[number] for number in fire.escape.doors]
    for found in (each.judgement for each in run.runs):
        if found.unstarted and found.verdict == "OK":
            yield Kind.NEVER_START
        if (fire.by_space(found.smoke.t_hot) < found.cleared.spaces).any():
            yield Kind.HOT_LAYER
        passing = zip(doors, found.cleared.doors, strict=False)
        if run.working.door and any(door.close_time is not None and door.close_time < last for door, last in passing):
            yield Kind.SHUT_IN_USE
    if run.working.smoke_control and fire.fans and run.under("published").smoke.peak_dp > HIGHEST_FAN_PRESSURE:
        yield Kind.FAN_PRESSURE
    if any(run.under(model).verdict != run.verdict for model in conditions.unchosen):
        yield Kind.OTHER_MODEL
    if floor_passes and run.under("displaced_air").verdict != "OK":
        yield Kind.DISPLACED_AIR
    has_broken = floor_passes and any(
        min(each.judgement.smoke.break_times, default=math.inf) < math.inf for each in run.runs
    )
    if has_broken and worst(run.under(model, windows_break=False).verdict for model in conditions.models) == "NG":
        yield Kind.WINDOW


def fire_cautions(fires: Sequence[Sequence[FireRun]], floor_passes: bool) -> Iterator[Caution]:
    """Each kind once, with the fires that have it. A fire has a run for each of its scenarios."""

    def of(runs: Sequence[FireRun]) -> set[Kind]:
        kinds = {kind for run in runs for kind in _of_one_fire(run, floor_passes)}
        for run in runs[:1]:
            run.trials.forget()
        return kinds

    names = defaultdict(list)
    for runs, kinds in zip(
        fires, in_threads(Text("警告の確認: 火災", "Checking for warnings: fire"), of, fires), strict=True
    ):
        for kind in kinds:
            names[kind].append(runs[0].fire.name)
    yield from (Caution(kind, tuple(sorted(names[kind]))) for kind in Kind if kind in names)
