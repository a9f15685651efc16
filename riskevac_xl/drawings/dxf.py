"""A DXF drawing that follows our layers, as a storey."""

import re
import statistics
from collections.abc import Iterator
from pathlib import Path

import shapely
from shapely import LineString, Polygon

from ..errors import WorkbookError
from ..text import Text, join
from .dxf_file import Point, Sketch, read_sketch
from .storey import Gap, Kind, Outline, Storey, check_spaces

LOWEST_CEILING = 2.1  # m; assumed, as the safe side
DOOR_TOP, SILL = 2.1, 1.0  # assumed
_SNAP = 0.01  # m between ends that count as meeting
_THINNEST = 0.5  # m; a face with no name that is thinner is a wall
_CONVENTION = Text(
    "名前が ROOM または「室」で終わるレイヤに、各室を閉じた線で描いてください。",
    "Draw each as a closed line on a layer whose name ends in ROOM or 室.",
)
_UNITS = {0.001: "mm", 0.01: "cm", 0.0254: "in", 0.3048: "ft", 1.0: "m"}
_NOT_A_NAME = re.compile(r"(?i)(C?H ?[=:]? ?)?[\d.,]+ ?(m2|m²|㎡|m|mm|帖|畳)?")


def _unit(sketch: Sketch, typed: float | None) -> tuple[float, list[Text]]:
    """Headers are often wrong, so a unit must also give the floor, or its doors, a likely size."""
    xs, ys = zip(*(point for line in sketch.lines["room"] for point in line), strict=True)
    doors = [LineString(line).length for line in sketch.lines["door"] if len(line) > 1]
    size, door = max(max(xs) - min(xs), max(ys) - min(ys)), statistics.median(doors) if doors else None

    def is_likely(unit: float | None) -> bool:
        return unit is not None and 1.5 < size * unit < 1500 and (door is None or 0.4 < door * unit < 6)

    if (unit := next(filter(is_likely, (typed,) if typed else (sketch.unit, 0.001, 1.0)), None)) is None:
        raise WorkbookError(
            Text(
                f"図面の単位が分かりません。全体の幅が {size:,.6g}、扉が {door or 0:,.6g} です。実寸の mm か m "
                f"で描き、--unit を確かめてください。",
                f"The unit makes no sense: the plan is {size:,.6g} across, and a door {door or 0:,.6g}. Draw it at "
                f"full size in mm or m, and check --unit.",
            )
        )
    note = Text(
        f"単位を {_UNITS[unit]} と推定しました。全体の幅は {size * unit:,.1f} m になります。違えば --unit "
        f"で読み込み直してください。",
        f"The unit was taken to be {_UNITS[unit]}, which makes the plan {size * unit:,.1f} m across. If not, import "
        f"it again with --unit.",
    )
    return unit, [] if typed or (unit == sketch.unit and unit in (0.001, 1.0) and doors) else [note]


def _faces(lines: list[LineString]) -> tuple[list[Polygon], float]:
    """Closed lines, and what loose ones close; then the length of the loose ones that close nothing."""
    closed = [
        len(line.coords) > 3 and shapely.Point(line.coords[0]).distance(shapely.Point(line.coords[-1])) < _SNAP
        for line in lines
    ]
    rings = [
        shapely.make_valid(Polygon(line.coords)) for line, is_closed in zip(lines, closed, strict=True) if is_closed
    ]
    whole = [part for part in shapely.get_parts(rings) if isinstance(part, Polygon)] if rings else []
    loose = [_stretched(line) for line, is_closed in zip(lines, closed, strict=True) if not is_closed]
    if not loose:
        return whole, 0.0
    edges = shapely.union_all([*loose, *(face.exterior for face in whole)], grid_size=1e-3)
    taken = shapely.union_all(whole)
    closing = [
        f for f in shapely.get_parts(shapely.polygonize([edges])) if not taken.contains(f.representative_point())
    ]
    used = shapely.union_all([face.boundary for face in (*whole, *closing)]).buffer(3 * _SNAP)
    return [*whole, *closing], float(shapely.union_all(loose).difference(used).length)


def _stretched(line: LineString) -> LineString:
    """A little longer at each end, so that ends which nearly meet cross."""
    points = shapely.get_coordinates(line)
    for end, inner in ((0, 1), (-1, -2)):
        step = points[end] - points[inner]
        points[end] += step * _SNAP / (float((step**2).sum() ** 0.5) or 1)
    return LineString(points)


def _without_inner(faces: list[Polygon]) -> list[Polygon]:
    """A room or a column drawn inside another is cut out of it, and one drawn twice counts once."""
    kept: list[Polygon] = []
    for face in sorted(faces, key=lambda each: each.area):
        inner = [other for other in kept if face.intersection(other).area > 0.95 * other.area]
        if (rest := face.difference(shapely.union_all(inner)) if inner else face).area > 0.02 * face.area:
            kept.append(max(shapely.get_parts(rest), key=lambda part: part.area))
    return kept


def _outlines(
    faces: list[Polygon], texts: dict[str, list[tuple[Point, str]]], typed: float | None
) -> Iterator[Outline]:
    guessed = Text(
        f"図面に高さがないため、安全側の {LOWEST_CEILING} m としました。",
        f"The drawing has no heights, so this is a safe {LOWEST_CEILING} m.",
    )
    for face in sorted(faces, key=lambda each: (round(-each.bounds[3], 1), each.bounds[0])):
        inside = (
            [text for at, text in texts[layer] if text and shapely.contains_xy(face, *at)] for layer in ("room", "")
        )
        found = next(filter(None, inside), [])
        names = [text for text in found if not _NOT_A_NAME.fullmatch(text)] or found
        if not names and (face.buffer(-_THINNEST / 2).is_empty or face.area < 1.5):
            continue
        doubts = [("height", guessed)] * (typed is None)
        if len(names) != 1:
            doubts.append(
                (
                    "name",
                    Text("室名の文字が 1 つではありません: ", "It does not have exactly one name: ")
                    + join(names[:5] or ["—"]),
                )
            )
        name = " / ".join(dict.fromkeys(names[:3]))
        yield Outline(
            source=name, name=name, shape=face.simplify(0.002), height=typed or LOWEST_CEILING, doubts=tuple(doubts)
        )


def _gaps(kind: Kind, lines: list[LineString]) -> Iterator[Gap]:
    """A line that is drawn twice is one opening."""
    heights = Text("図面に高さがないため、仮の値です。", "The drawing has no heights, so this is assumed.")
    bent = Text(
        "直線ではないため、両端の間の距離としました。",
        "The line is not straight, so this is the distance between its ends.",
    )
    seen: list[LineString] = []
    for drawn in lines:
        line = LineString([drawn.coords[0], drawn.coords[-1]])
        if line.length > 0.05 and not any(
            line.hausdorff_distance(other) < 0.3 for other in seen if line.dwithin(other, 0.3)
        ):
            seen.append(line)
            doubts = (*[("top", heights)] * (kind != "open"), *[("width", bent)] * (drawn.length > 1.02 * line.length))
            top = 30.0 if kind == "open" else DOOR_TOP
            yield Gap(kind=kind, line=line, width=line.length, bottom=SILL * (kind == "window"), top=top, doubts=doubts)


def read_dxf(path: Path, typed_unit: float | None, height: float | None) -> Storey:
    sketch = read_sketch(path)
    check_spaces(min(sum(map(len, sketch.lines["room"])), 1), _CONVENTION)
    unit, notes = _unit(sketch, typed_unit)
    lines = {
        role: [LineString([(x * unit, y * unit) for x, y in line]) for line in sketch.lines[role] if len(line) > 1]
        for role in ("room", "door", "window", "open")
    }
    texts = {role: [((x * unit, y * unit), text) for (x, y), text in sketch.texts[role]] for role in ("room", "")}
    faces, unclosed = _faces(lines["room"])
    check_spaces(sum(face.area > 1.5 for face in faces) or min(len(faces), 1), _CONVENTION)
    outlines = list(_outlines(_without_inner(faces), texts, height))
    check_spaces(len(outlines), _CONVENTION)
    if unclosed > 0.5:
        notes.append(
            Text(
                f"室のレイヤの線 {unclosed:.1f} m が閉じていません。室の抜けを確かめてください。",
                f"{unclosed:.1f} m of line on the rooms' layer closes nothing. Check that no room is missing.",
            )
        )
    for at, text in texts["room"]:
        if text and not any(shapely.contains_xy(outline.shape, *at) for outline in outlines):
            notes.append(
                Text(f"室名「{text}」を囲む閉じた線がありません。", f'No closed line surrounds the name "{text}".')
            )
    kinds: tuple[Kind, ...] = ("door", "window", "open")
    return Storey(
        name="", outlines=outlines, gaps=[gap for kind in kinds for gap in _gaps(kind, lines[kind])], notes=notes
    )
