"""What a workbook keeps of its drawing: for each row's ID, its shape and the values that it was imported with."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from riskevac_xl.core.inputs.parse import as_words, name_key
from riskevac_xl.methods.shared.picture import Path, Picture, Point

Row = Mapping[str, Any]
Kept = dict[str, dict[str, Any]]  # by "rooms:ID" or "openings:ID"

_CHUNK = 900  # characters in one cell
_EXIT_ARROW = 2.5  # times a door's usual mark


def kept_rows(kept: Kept) -> Iterator[list[str]]:
    """The rows of the table `drawing`. Each piece is bracketed, so that trimming a cell takes nothing from it."""
    for key, item in kept.items():
        text = json.dumps(item, separators=(",", ":"))
        for start in range(0, len(text), _CHUNK):
            yield [key, f"<{text[start : start + _CHUNK]}>"]


def read_kept(rows: Iterable[Row]) -> Kept:
    """What those rows hold. An item that has been edited out of shape is left out."""
    texts: dict[str, str] = defaultdict(str)
    for row in rows:
        texts[str(row["key"])] += str(row["data"])[1:-1]
    kept = {}
    for key, text in texts.items():
        try:
            item = json.loads(text)
            kept[key] = {
                "values": dict(item["values"]),
                "paths": [_path(path) for path in item["paths"]],
                "sides": list(item["sides"]),
            }
        except (ValueError, TypeError, KeyError):
            continue
    return kept


def _path(points: Iterable[Sequence[float]]) -> Path:
    return tuple((float(x), float(y)) for x, y in points)


def _flipped(path: Path) -> Path:
    return tuple((x, -y) for x, y in path)


def source_of(row: Row) -> str:
    """A row's ID in the drawing, or "" if it was typed."""
    return "" if row["source_id"] is None else as_words(row["source_id"])


class _PicturedRoom(NamedTuple):
    """A room's ID in the drawing and the place of its label, where it has them."""

    source: str = ""
    label: Point | None = None


def _is_a_whole_opening(item: dict[str, Any]) -> bool:
    """Whether it has its two ends, and a mark and a room for each of its two sides."""
    return [len(path) for path in item["paths"]] == [2, 2] and len(item["sides"]) == 2


def _add_opening(picture: Picture, row: Row, item: dict[str, Any], rooms: Mapping[str, _PicturedRoom]) -> None:
    """Draws a window, or a door with a mark into each room that it joins.

    The mark reaches to the room's label if that is not the room beside the door. An exit's is long.
    """
    (start, end), marks = map(_flipped, item["paths"])
    if row["type"] == "window":
        picture.windows.append((start, end))
        return
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    mark_beside = dict(zip(item["sides"], marks, strict=True))
    path = [start, end, middle]
    for side in ("from", "to"):
        room = rooms.get(name_key(as_words(row[side])), _PicturedRoom())
        x, y = mark_beside.get(room.source) or room.label or middle
        is_an_exit = not (room.source or room.label) and row["is_exit"] is not False
        stretch = _EXIT_ARROW if is_an_exit else 1
        tip = middle[0] + stretch * (x - middle[0]), middle[1] + stretch * (y - middle[1])
        path += [tip, middle]
    name = as_words(row["name"])
    picture.doors[name] = tuple(path)
    picture.marks[name] = middle


def _add_room(picture: Picture, number: int, paths: Sequence[Path]) -> None:
    """Draws a room from its paths: its label, its longest walk, and then its rings."""
    label, walk, *rings = map(_flipped, paths)
    picture.labels[number] = label[0]
    picture.outlines[number] = rings
    if walk:
        picture.walks.append(walk)


def drawn_picture(rooms: Sequence[Row], openings: Iterable[Row], kept: Kept) -> Picture | None:
    """The floor as it was drawn, with its spaces numbered as in `rooms`. None if no room has an outline."""
    picture = Picture(is_to_scale=True)
    by_name = {}
    for number, row in enumerate(rooms):
        source = source_of(row)
        paths = kept.get(f"rooms:{source}", {}).get("paths", ())
        has_an_outline = len(paths) > 2
        if has_an_outline:
            _add_room(picture, number, paths)
        by_name[name_key(as_words(row["name"]))] = _PicturedRoom(source, picture.labels.get(number))
    for row in openings:
        item = kept.get(f"openings:{source_of(row)}")
        if item and _is_a_whole_opening(item):
            _add_opening(picture, row, item, by_name)
    return picture if picture.outlines else None
