"""One storey as either kind of file gives it. Metres, with y upwards and heights from the storey's main floor."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from shapely import Geometry, LineString, Point, Polygon

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.text import Text
from riskevac_xl.methods.floor.tables import MOST_ROOMS

from .accounting import Doubt, Skipped

Kind = Literal["door", "window", "open"]
Way = Literal["up", "down"]
HEAD_HEIGHT = 2.0  # a lower wall stops people, but not smoke
FULL_HEIGHT = 30.0  # m; the top of an open side, until it is cut to its rooms' ceilings
PASSED_UNDER = 1.5  # m; what starts so far above a floor is in nobody's way there
ONE_LEVEL = 0.8  # floors that differ by no more are joined by steps; assumed


@dataclass(frozen=True, kw_only=True)
class Outline:
    """A space whose floor is at `level`. `doubts` are what its reader wants checked.

    `within` is the name of the space that it was cut out of, whose use it has if its own name gives none.
    `free_floor` is where people can walk, if anything stands in their way. One that has `flights` was made for them.
    `stated_density` is the crowd that the drawing gives it, in persons a m².
    """

    source: str
    name: str
    shape: Polygon
    height: float
    level: float = 0.0
    within: str = ""
    stated_density: float = 0.0
    free_floor: Polygon | None = None
    flights: "DrawnStair | None" = None
    doubts: tuple[Doubt, ...] = ()

    def is_level_with(self, level: float) -> bool:
        return abs(self.level - level) <= ONE_LEVEL


@dataclass(frozen=True, kw_only=True)
class Gap:
    """An opening, as a line across it. Without a `source` it is known by what it joins.

    A door such as a shutter is not `is_usable` as a way out. `is_outer` is whether the model says so.
    `is_panel` marks a curtain wall's glass. A door with a `misgiving` is used only by those who have no other way,
    and so is an outer one with an `outer_misgiving`.
    """

    kind: Kind
    line: LineString
    width: float
    bottom: float
    top: float
    source: str = ""
    name: str = ""
    leaves: int = 1
    has_closer: bool = False
    is_usable: bool = True
    is_outer: bool = False
    is_panel: bool = False
    misgiving: Text | None = None
    outer_misgiving: Text | None = None
    doubts: tuple[Doubt, ...] = ()

    @property
    def label(self) -> str:
        return self.name or place_of(self.line)


class Barrier(NamedTuple):
    """A wall, column or railing."""

    shape: Geometry
    top: float
    bottom: float = 0.0

    def height_over(self, level: float) -> float:
        """Its height on a floor at this level. It is 0 if people pass under it."""
        return max(self.top - level, 0.0) if self.bottom < level + PASSED_UNDER else 0.0


class Landing(NamedTuple):
    """Where a stair meets a floor."""

    at: Point
    level: float


@dataclass(frozen=True, kw_only=True)
class DrawnStair:
    """Flights that lead up or down from this storey. People step on to them at `near`, and off at `far`."""

    source: str
    name: str
    shape: Polygon
    width: float
    leads: Way
    near: Landing
    far: Landing


class Note(NamedTuple):
    """Something to review that concerns no one cell."""

    what: Text
    is_grave: bool = False


@dataclass(frozen=True, kw_only=True)
class Storey:
    """The spaces, openings, walls and stairs of one storey, with an account of what its reader left out.

    `barriers` is None where every opening is drawn. `is_ground` is None if the file cannot say.
    `ground_lies` is the way that a stair must lead; None on the ground, or if the model has no storey that way.
    `slabs` are the floor's own, and `roofed` what has a slab or roof over it; each is None if the model has none.
    `unread` are the shapes of rooms that were skipped. With `has_unplaced_rooms`, some shapes are unknown.
    `lost_names` are where a room's name stands with no outline round it.
    """

    name: str
    outlines: list[Outline]
    gaps: list[Gap]
    barriers: list[Barrier] | None = None
    stairs: list[DrawnStair] = field(default_factory=list)
    is_ground: bool | None = None
    ground_lies: Way | None = None
    slabs: list[Geometry] | None = None
    roofed: Geometry | None = None
    unread: list[Geometry] = field(default_factory=list)
    has_unplaced_rooms: bool = False
    lost_names: list[Point] = field(default_factory=list)
    model_has_doors: bool = True
    layers: dict[str, list[str]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)

    def with_spaces(self, found: Sequence[Outline | Skipped]) -> "Storey":
        """With these in place of its outlines."""
        outlines = [each for each in found if isinstance(each, Outline)]
        skipped = [each for each in found if isinstance(each, Skipped)]
        return replace(self, outlines=outlines, skipped=[*self.skipped, *skipped])


def place_of(shape: Geometry) -> str:
    middle = shape.centroid
    return f"({middle.x:.1f}, {middle.y:.1f}) m"


class WhichStoreyError(WorkbookError):
    """The model has several storeys, and none of them was named."""


def check_spaces(count: int, where: Text) -> None:
    """Refuse a storey with too many spaces, or with none: `where` then says how to draw them."""
    if not count:
        raise WorkbookError(Text("室が見つかりません。", "No spaces were found. ") + where)
    if count > MOST_ROOMS:
        raise WorkbookError(
            Text(
                f"室が {count} あります。上限は {MOST_ROOMS} です。",
                f"It has {count} spaces. The limit is {MOST_ROOMS}.",
            )
        )


def check_size(size: int, most: int) -> None:
    """Refuse a file whose `size` in bytes is over `most` MB."""
    if size > most * 10**6:
        raise WorkbookError(
            Text(
                f"図面が {size / 10**6:,.0f} MB あります。上限は {most} MB です。1 つの階だけを書き出してください。",
                f"The drawing is {size / 10**6:,.0f} MB. The limit is {most} MB: export the one storey alone.",
            )
        )


def damaged(kind: str, detail: object) -> WorkbookError:
    return WorkbookError(
        Text(
            f"{kind} として読めません。壊れているか、途中で切れています",
            f"This cannot be read as {kind}. It is damaged, or cut short",
        )
        + f" ({str(detail)[:200]})."
    )
