"""The entities of a drawing as CAD shows them: with blocks expanded, and each with whether it can be seen."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import ezdxf.path
import ezdxf.xclip
import shapely
from ezdxf.tools.text import plain_mtext, plain_text

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.text import Text

from .file import unescaped

MOST_ENTITIES = 300_000  # with blocks expanded
_DEEPEST_BLOCK = 30
Point = tuple[float, float]
FROZEN = Text(
    "非表示またはフリーズのレイヤにあり、CAD では見えません。", "Its layer is off or frozen, so CAD hides it."
)
INVISIBLE = Text("不可視の図形で、CAD では見えません。", "It is invisible in CAD.")
CLIPPED = Text("ブロックのクリップ境界の外にかかっています。", "It reaches outside the clip of its block.")


class Clip(NamedTuple):
    """A block shows what is inside the boundary or, if it is inverted, what is outside."""

    boundary: shapely.Geometry
    is_inverted: bool

    def shows(self, shape: shapely.Geometry) -> bool:
        slack = 1e-6 * self.boundary.length
        if self.is_inverted:
            return not self.boundary.buffer(-slack).intersects(shape)
        return bool(self.boundary.buffer(slack).covers(shape))


class Placed(NamedTuple):
    """An entity on the layer that it takes, with why it is `hidden`, and the clips of the blocks that hold it."""

    entity: Any
    layer: str
    hidden: Text | None = None
    clips: tuple[Clip, ...] = ()

    def why_hidden(self, points: list[Point]) -> Text | None:
        if self.hidden or not (self.clips and points):
            return self.hidden
        shape = shapely.LineString(points) if len(points) > 1 else shapely.Point(points[0])
        return None if all(clip.shows(shape) for clip in self.clips) else CLIPPED


def _clips_of(insert: Any) -> tuple[Clip, ...]:
    clip = ezdxf.xclip.XClip(insert)
    if not (clip.has_clipping_path and clip.is_clipping_enabled):
        return ()
    path = clip.get_wcs_clipping_path()
    corners = [(corner.x, corner.y) for corner in path.inner_polygon()]
    return (Clip(shapely.make_valid(shapely.Polygon(corners)), path.is_inverted_clip),) if len(corners) > 2 else ()


def _is_invisible(entity: Any) -> bool:
    return bool(entity.dxf.get("invisible", 0)) or (entity.dxftype() == "ATTRIB" and entity.is_invisible)


class _Walker:
    """Goes through entities, and into their blocks.

    A frozen layer hides all that its blocks hold. One that is off hides only what takes that layer.
    """

    def __init__(self, drawing: Any) -> None:
        self._frozen = {layer.dxf.name.casefold() for layer in drawing.layers if layer.is_frozen()}
        self._off = {layer.dxf.name.casefold() for layer in drawing.layers if layer.is_off()}

    def _why_all_is_hidden(self, entity: Any, layer: str) -> Text | None:
        """What hides an entity together with all that it holds, if anything does."""
        if _is_invisible(entity):
            return INVISIBLE
        return FROZEN if layer.casefold() in self._frozen else None

    def expanded(self, entities: Iterable[Any], block: Placed, depth: int = 0) -> Iterator[Placed]:
        for entity in entities:
            own = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
            layer = block.layer if own == "0" else own
            hidden = block.hidden or self._why_all_is_hidden(entity, layer)
            off = FROZEN if layer.casefold() in self._off else None
            yield Placed(entity, layer, hidden or off, block.clips)
            if entity.dxftype() == "INSERT" and depth < _DEEPEST_BLOCK and entity.block() is not None:
                inner = Placed(entity, layer, hidden, block.clips + _clips_of(entity))
                yield from self.expanded(entity.attribs, inner, depth + 1)
                for each in entity.multi_insert() if entity.mcount > 1 else (entity,):
                    yield from self.expanded(each.virtual_entities(), inner, depth + 1)


def placed_entities(drawing: Any) -> list[Placed]:
    found = []
    for each in _Walker(drawing).expanded(drawing.modelspace(), Placed(None, "0")):
        found.append(each._replace(layer=unescaped(each.layer)))
        if len(found) > MOST_ENTITIES:
            most = f"{MOST_ENTITIES:,}"
            raise WorkbookError(Text(f"図形が上限の {most} 個を超えています。", f"It has more than {most} entities."))
    return found


def is_text(entity: Any) -> bool:
    return entity.dxftype() in ("TEXT", "MTEXT", "ATTRIB")


def is_outer_reference(entity: Any) -> bool:
    """Whether it shows another file, whose content is not in this one."""
    if entity.dxftype() != "INSERT":
        return False
    block = entity.block()
    return block is None or (not len(block) and (block.block.is_xref or block.block.is_xref_overlay))


def text_of(entity: Any) -> tuple[Point, list[str]]:
    """Its place and its lines. Escapes are read first, since a format code also starts with a backslash."""
    if entity.dxftype() == "MTEXT":
        at = entity.dxf.insert
        text = str(plain_mtext(unescaped(entity.text)))
    else:
        _, first, second = entity.get_placement()
        at = entity.ocs().to_wcs(first if second is None else first.lerp(second))
        text = plain_text(unescaped(entity.dxf.text))
    return (at.x, at.y), [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def lines_of(entity: Any) -> list[list[Point]]:
    """The lines of a curve, or the boundaries of a hatch. Any other entity has none."""
    kind = entity.dxftype()
    try:
        paths = list(ezdxf.path.from_hatch(entity)) if kind in ("HATCH", "MPOLYGON") else [ezdxf.path.make_path(entity)]
    except TypeError:  # such as a region, or a mesh
        return []
    lines = ([(point.x, point.y) for point in path.flattening(float("inf"), segments=6)] for path in paths)
    return [line for line in lines if len(line) > 1]
