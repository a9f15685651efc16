"""One storey as either kind of file gives it. Metres, with y upwards and heights from the floor."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from shapely import Geometry, LineString, Polygon

from ..errors import WorkbookError
from ..floor.tables import MOST_ROOMS
from ..text import Text

Kind = Literal["door", "window", "open"]


@dataclass(frozen=True, kw_only=True)
class Outline:
    """A space. `doubts` are what its reader wants checked, by the column that each concerns."""

    source: str
    name: str
    shape: Polygon
    height: float
    doubts: tuple[tuple[str, Text], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Gap:
    """An opening, as a line across it. Without a `source` it is known by what it joins."""

    kind: Kind
    line: LineString
    width: float
    bottom: float
    top: float
    source: str = ""
    doubts: tuple[tuple[str, Text], ...] = ()


class Barrier(NamedTuple):
    shape: Geometry
    top: float


@dataclass(frozen=True, kw_only=True)
class Storey:
    """`barriers` is None where every opening is drawn. `is_ground` is None if the file cannot say."""

    name: str
    outlines: list[Outline]
    gaps: list[Gap]
    barriers: list[Barrier] | None = None
    is_ground: bool | None = None
    notes: list[Text] = field(default_factory=list)


class WhichStoreyError(WorkbookError):
    """The model has several storeys, and none of them was named."""


def check_spaces(count: int, where: Text) -> None:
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
