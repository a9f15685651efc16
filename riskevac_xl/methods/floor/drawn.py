"""What a workbook keeps of its drawing: for each row's ID, its shape and the values that it was imported with."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from riskevac_xl.core.inputs.parse import as_words, name_key
from riskevac_xl.methods.shared.picture import Path, Picture, Point

Row = Mapping[str, Any]
Kept = dict[str, dict[str, Any]]  # by "rooms:ID" or "openings:ID"

_CHUNK = 900  # characters in one cell
_EXIT_ARROW = 2.5  # times a door's usual mark


def kept_rows(kept: Kept) -> Iterator[list[str]]:
    """Each piece is bracketed, so that trimming a cell's spaces takes nothing from it."""
    for key, item in kept.items():
        text = json.dumps(item, separators=(",", ":"))
        yield from ([key, f"<{text[start : start + _CHUNK]}>"] for start in range(0, len(text), _CHUNK))


def read_kept(rows: Iterable[Row]) -> Kept:
    """What has been edited out of shape is left out."""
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
    return "" if row["source_id"] is None else as_words(row["source_id"])


def _add_opening(
    picture: Picture, row: Row, item: dict[str, Any], rooms: Mapping[str, tuple[str, Point | None]]
) -> None:
    """A mark goes from a door into each room that it joins. It reaches far if that is not the room beside it."""
    (p, q), marks = map(_flipped, item["paths"])
    if row["type"] == "window":
        picture.windows.append((p, q))
        return
    middle = (p[0] + q[0]) / 2, (p[1] + q[1]) / 2
    path, beside = [p, q, middle], dict(zip(item["sides"], marks, strict=True))
    for source, label in (rooms.get(name_key(as_words(row[side])), ("", None)) for side in ("from", "to")):
        x, y = beside.get(source) or label or middle
        reach = 1 if source or label or row["is_exit"] is False else _EXIT_ARROW
        path += [(middle[0] + reach * (x - middle[0]), middle[1] + reach * (y - middle[1])), middle]
    picture.doors[name := as_words(row["name"])], picture.marks[name] = tuple(path), middle


def drawn_picture(rooms: Sequence[Row], openings: Iterable[Row], kept: Kept) -> Picture | None:
    """Spaces are numbered as in `rooms`. A room's paths are its label, its longest walk, and then its rings."""
    picture = Picture(is_to_scale=True)
    for number, row in enumerate(rooms):
        if len(paths := kept.get(f"rooms:{source_of(row)}", {}).get("paths", ())) > 2:
            label, walk, *rings = map(_flipped, paths)
            picture.labels[number], picture.outlines[number] = label[0], rings
            picture.walks += [walk] * bool(walk)
    named = {name_key(as_words(row["name"])): (source_of(row), picture.labels.get(n)) for n, row in enumerate(rooms)}
    for row in openings:
        if (item := kept.get(f"openings:{source_of(row)}")) and [*map(len, item["paths"]), len(item["sides"])] == [
            2,
            2,
            2,
        ]:
            _add_opening(picture, row, item, named)
    return picture if picture.outlines else None
