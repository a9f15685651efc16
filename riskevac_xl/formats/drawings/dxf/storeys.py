"""A DXF drawing that follows our layers, as a storey."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import shapely
from shapely import LineString

from riskevac_xl.core.text import Text, join
from riskevac_xl.formats.drawings.accounting import GAP_KINDS, SPACE, Doubt, Skipped, grave, listed, skip
from riskevac_xl.formats.drawings.shapes import polygons
from riskevac_xl.formats.drawings.storey import FULL_HEIGHT, Gap, Kind, Note, Outline, Storey, check_spaces, place_of

from . import rooms as drawn_rooms
from .convention import ROLES
from .layers import is_a_guess
from .sketch import Sketch, read_sketch
from .units import Sizes, choose_unit

DOOR_TOP, SILL = 2.1, 1.0  # m; assumed
_SHORTEST = 0.05  # m
_MOST_UNCLOSED = 0.5  # m of line on the rooms' layer that may close nothing without a word
_NO_HEIGHTS = Text("図面に高さがないため、仮の値です。", "The drawing has no heights, so this is assumed.")
_BENT = Text(
    "直線ではないため、両端の間の距離としました。",
    "The line is not straight, so this is the distance between its ends.",
)
_CLOSED = Text(
    "四角形などの閉じた線からは幅を決められません。開口を横切る 1 本の線で描いてください。",
    "A closed line, such as a rectangle, gives no width. Draw one line across the opening.",
)
_A_WALL = Text(
    "名前がなく細いか小さいため、壁か柱とみなしました。", "It is thin or small, with no name: a wall or column."
)
_UNCLOSED = Text("この室名を囲む閉じた線がありません。", "No closed line surrounds this name.")


def _convention(sketch: Sketch) -> Text:
    """How rooms must be drawn, and the first grave reasons why things were not read."""
    hint = Text(
        "名前が ROOM または「室」で終わるレイヤに各室を閉じた線で描くか、"
        "--layer room=名前 でレイヤを指定してください。",
        "Draw each as a closed line on a layer whose name ends in ROOM or 室, or name yours with --layer room=NAME.",
    )
    unread = dict.fromkeys(each.kind + ": " + each.why for each in sketch.skipped if each.is_grave)
    return join((hint, *list(unread)[:5]), "\n")


def _sizes(sketch: Sketch) -> Sizes:
    rooms = [LineString(line) for line in sketch.lines["room"]]
    left, bottom, right, top = shapely.total_bounds(rooms)
    doors = (LineString([line[0], line[-1]]).length for line in sketch.lines["door"])
    areas = [ring.area for ring in drawn_rooms.rings(rooms)]
    return Sizes(max(right - left, top - bottom), [door for door in doors if door], areas)


def _gaps(kind: Kind, lines: list[LineString]) -> Iterator[Gap | Skipped]:
    for drawn in lines:
        line = LineString([drawn.coords[0], drawn.coords[-1]])
        if line.length <= _SHORTEST:
            yield skip(GAP_KINDS[kind], place_of(drawn), _CLOSED, is_grave=drawn.length > 10 * _SHORTEST)
            continue
        doubts = [] if kind == "open" else [Doubt("top", _NO_HEIGHTS)]
        if drawn.length > 1.02 * line.length:
            doubts.append(grave("width", _BENT))
        bottom = SILL if kind == "window" else 0.0
        top = FULL_HEIGHT if kind == "open" else DOOR_TOP
        yield Gap(kind=kind, line=line, width=line.length, bottom=bottom, top=top, doubts=tuple(doubts))


def _rooms(found: list[Outline]) -> Iterator[Outline | Skipped]:
    """The faces that are rooms, each with its columns cut out. Walls and columns are skipped."""
    columns = [outline.shape for outline in found if drawn_rooms.is_a_wall_or_column(outline)]
    yield from (skip(SPACE, place_of(column), _A_WALL) for column in columns)
    for outline in found:
        if not drawn_rooms.is_a_wall_or_column(outline):
            its_columns = shapely.union_all([column for column in columns if outline.shape.covers(column)])
            rest = polygons(outline.shape.difference(its_columns))
            yield replace(outline, shape=rest[0]) if len(rest) == 1 else outline


def _layers_note(layers: Mapping[str, list[str]], typed: Mapping[str, Sequence[str]]) -> Note:
    """Which layers were read. It is grave if a door may be the architect's own, with its leaf drawn open."""
    read = join((f"{role} = " + listed(names or ["—"]) for role, names in layers.items()), "; ")
    has_a_guess = any(is_a_guess(name, role, typed) for role in ("door", "open") for name in layers[role])
    return Note(Text("読んだレイヤ: ", "Layers read: ") + read, has_a_guess)


def _unclosed_note(length: float) -> Note:
    what = Text(
        f"室のレイヤの線 {length:.1f} m が閉じていません。室の抜けを確かめてください。",
        f"{length:.1f} m of line on the rooms' layer closes nothing. Check that no room is missing.",
    )
    return Note(what, is_grave=True)


def read_dxf(
    path: Path, typed_unit: float | None, height: float | None, typed_layers: Mapping[str, Sequence[str]]
) -> Storey:
    """The drawing as a storey. The unit, the height and the layers are the user's, where any are given."""
    sketch = read_sketch(path, typed_layers)
    check_spaces(min(len(sketch.lines["room"]), 1), _convention(sketch))
    unit, notes = choose_unit(_sizes(sketch), sketch.unit, typed_unit)

    def in_metres(lines: list[list[tuple[float, float]]]) -> list[LineString]:
        return [LineString([(x * unit, y * unit) for x, y in line]) for line in lines]

    texts = {role: [((x * unit, y * unit), text) for (x, y), text in sketch.texts[role]] for role in ("room", "")}
    room_lines = in_metres(sketch.lines["room"])
    faces, unclosed = drawn_rooms.faces(room_lines)
    # A room may be drawn as a line and as a hatch, so the count is checked again once they are one.
    check_spaces(sum(face.area > 1.5 for face in faces) // 2 or min(len(faces), 1), _convention(sketch))
    kinds: tuple[Kind, ...] = ("door", "window", "open")
    found = [
        *_rooms(list(drawn_rooms.outlines(faces, texts, height))),
        *(gap for kind in kinds for gap in _gaps(kind, in_metres(sketch.lines[kind]))),
    ]
    outlines = [each for each in found if isinstance(each, Outline)]
    check_spaces(len(outlines), _convention(sketch))
    lost = [(at, text) for at, text in texts["room"] if not shapely.contains_xy(faces, *at).any()]
    layers = {role: [layer for layer, own in sketch.roles.items() if own == role] for role in ROLES}
    has_unclosed_lines = unclosed > _MOST_UNCLOSED
    if has_unclosed_lines:
        notes.append(_unclosed_note(unclosed))
    notes.append(_layers_note(layers, typed_layers))
    return Storey(
        name="",
        outlines=outlines,
        gaps=[each for each in found if isinstance(each, Gap)],
        unread=drawn_rooms.faces(in_metres(sketch.unread))[0],
        has_unplaced_rooms=sketch.has_unplaced_rooms or (bool(lost) and has_unclosed_lines),
        lost_names=[shapely.Point(at) for at, _ in lost],
        layers=layers,
        notes=notes,
        skipped=[
            *sketch.skipped,
            *(each for each in found if isinstance(each, Skipped)),
            *(skip(SPACE, " ".join(text.split()), _UNCLOSED, is_grave=True) for _, text in lost),
        ],
    )
