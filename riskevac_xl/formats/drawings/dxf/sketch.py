"""The lines and texts of a DXF file, by their roles, with an account of what is left out."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import Skipped, skip

from .entities import Placed, Point, is_outer_reference, is_text, lines_of, placed_entities, text_of
from .file import open_drawing, unescaped
from .layers import choose_layers, role_like

_METRES = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0}  # by $INSUNITS
_STRAIGHT = ("LINE", "LWPOLYLINE", "POLYLINE")
_SWINGS = ("ARC", "CIRCLE", "ELLIPSE")
_NOT_SHAPES = ("INSERT", "POINT", "DIMENSION", "LEADER", "MULTILEADER", "ATTDEF")
_A_SWING = Text("円弧は扉の開き勝手とみなしました。", "An arc is taken for the swing of a door.")
_NO_LINE = Text("線ではない図形は読めません。線で描いてください。", "Only lines can be read. Draw it as lines.")
_REFERENCE = Text("外部参照", "external reference")
_ELSEWHERE = Text(
    "内容が別のファイルにあります。室が含まれるなら、バインドしてから保存し直してください。",
    "Its content is in another file. If that has rooms, bind it and save the drawing again.",
)


@dataclass
class Sketch:
    """The lines and texts of each role, in the drawing's own unit. `unit` is what its header says, in metres.

    The role of other texts is "". `unread` are the lines on layers that look like the rooms', and are not read.
    """

    unit: float | None
    roles: dict[str, str]
    lines: dict[str, list[list[Point]]] = field(default_factory=lambda: defaultdict(list))
    texts: dict[str, list[tuple[Point, str]]] = field(default_factory=lambda: defaultdict(list))
    unread: list[list[Point]] = field(default_factory=list)
    has_unplaced_rooms: bool = False
    skipped: list[Skipped] = field(default_factory=list)

    def _skip(self, placed: Placed, why: Text, is_grave: bool = False) -> None:
        layer = Text(f"レイヤ {placed.layer}", f"layer {placed.layer}")
        self.skipped.append(skip(layer, placed.entity.dxftype(), why, is_grave=is_grave))

    def _add_text(self, placed: Placed) -> None:
        at, lines = text_of(placed.entity)
        role = "room" if self.roles.get(placed.layer) == "room" else ""
        why = placed.why_hidden([at])
        if why and role:
            self._skip(placed, why, is_grave=True)
        elif lines and not why and (role or placed.layer not in self.roles):
            self.texts[role].append((at, "\n".join(lines)))

    def _add_unread(self, placed: Placed, like: str) -> None:
        """A shape on a layer that only looks like one of ours."""
        lines = lines_of(placed.entity) if like == "room" and not placed.hidden else []
        self.unread += [line for line in lines if not placed.why_hidden(line)]
        why = Text(
            f"読むレイヤに名前が似ていますが、読んでいません。読むなら --layer {like}=名前 と指定します。",
            f"Its name is like one of ours, but it is not read. To read it, give --layer {like}=NAME.",
        )
        self._skip(placed, placed.hidden or why, is_grave=not placed.hidden)

    def _add_shape(self, placed: Placed, role: str) -> None:
        kind = placed.entity.dxftype()
        lines = lines_of(placed.entity)
        why = placed.why_hidden([point for line in lines for point in line])
        if why:
            self._skip(placed, why, is_grave=role == "room")
            if role == "room":
                self.unread += lines
        elif lines and (role == "room" or kind in _STRAIGHT):
            self.lines[role] += lines
        elif role != "room" and kind in _SWINGS:
            self._skip(placed, _A_SWING)
        else:
            self._skip(placed, _NO_LINE, is_grave=True)
            self.has_unplaced_rooms |= role == "room"

    def add(self, placed: Placed) -> None:
        entity = placed.entity
        if is_text(entity):
            self._add_text(placed)
        elif is_outer_reference(entity):
            why = placed.hidden or _ELSEWHERE
            self.skipped.append(skip(_REFERENCE, unescaped(entity.dxf.name), why, is_grave=not placed.hidden))
            self.has_unplaced_rooms |= not placed.hidden
        elif entity.dxftype() in _NOT_SHAPES:
            return
        elif placed.layer in self.roles:
            self._add_shape(placed, self.roles[placed.layer])
        elif like := role_like(placed.layer):
            self._add_unread(placed, like)


def _is_a_shown_shape(placed: Placed) -> bool:
    return not (placed.hidden or is_text(placed.entity) or placed.entity.dxftype() in _NOT_SHAPES)


def read_sketch(path: Path, typed_layers: Mapping[str, Sequence[str]]) -> Sketch:
    drawing = open_drawing(path)
    entities = placed_entities(drawing)
    shown = {placed.layer for placed in entities if _is_a_shown_shape(placed)}
    roles = choose_layers(shown, {placed.layer for placed in entities}, typed_layers)
    sketch = Sketch(_METRES.get(drawing.header.get("$INSUNITS", 0)), roles)
    for placed in entities:
        sketch.add(placed)
    return sketch
