"""The lines and texts of a DXF file, by the layers of our convention."""

import codecs
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import ezdxf
import ezdxf.path
import ezdxf.tools.codepage
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

from ..errors import WorkbookError
from ..inputs.parse import normalise
from ..text import Text
from .storey import check_size, damaged

LARGEST_DXF, MOST_ENTITIES = 50, 300_000  # MB; with blocks expanded
LAYERS = {"room": ("ROOM", "室"), "door": ("DOOR", "扉"), "window": ("WINDOW", "窓"), "open": ("OPEN", "開口")}
_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
_METRES = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0}  # by $INSUNITS
Point = tuple[float, float]


class Sketch(NamedTuple):
    """In the drawing's own unit. `unit` is what its header says, in metres. The layer of other texts is ""."""

    lines: dict[str, list[list[Point]]]
    texts: dict[str, list[tuple[Point, str]]]
    unit: float | None


def _decoded(content: bytes) -> str:
    """Jw_cad writes Shift_JIS and names no code page, and other programs then call it Western."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    named = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", content[:20_000])
    declared = ezdxf.tools.codepage.toencoding(named[1].decode().upper()) if named else "cp932"
    is_japanese = declared == "cp1252" and any(word.encode("cp932") in content for word in ("室", "扉", "廊下", "階段"))
    for encoding in ("utf-8-sig", "cp932" if is_japanese else declared):
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            continue
    return content.decode("cp1252", "replace")


def _open(path: Path) -> Any:
    check_size(path.stat().st_size, LARGEST_DXF)
    content = path.read_bytes()
    try:
        if content.startswith(b"AutoCAD Binary DXF"):
            return ezdxf.readfile(path)
        lines = io.StringIO(_decoded(content).lstrip("\r\n"), newline=None)
        return ezdxf.read(io.StringIO("".join(line.rstrip(" \n") + "\n" for line in lines)))
    except (ezdxf.DXFError, ValueError, IndexError, KeyError, StopIteration, TypeError) as error:
        raise damaged("DXF", error) from error


def _plain(text: str) -> str:
    return str(decode_mif_to_unicode(decode_dxf_unicode(text)))


def _expanded(entities: Iterable[Any], inherited: str = "0", depth: int = 0) -> Iterator[tuple[Any, str]]:
    """Each with its layer. What a block has on layer 0 takes the block's."""
    for entity in entities:
        layer = inherited if (own := entity.dxf.get("layer", "0")) == "0" else own
        yield entity, layer
        if entity.dxftype() == "INSERT" and depth < 10 and entity.block() is not None:
            yield from _expanded(entity.attribs, layer, depth + 1)
            for each in entity.multi_insert() if entity.mcount > 1 else (entity,):
                yield from _expanded(each.virtual_entities(), layer, depth + 1)


def _role(layer: str) -> str:
    name = normalise(_plain(layer)).upper()
    return next((role for role, endings in LAYERS.items() if name.endswith(endings)), "")


def _text(entity: Any) -> tuple[Point, str]:
    if entity.dxftype() == "MTEXT":
        at = entity.dxf.insert
    else:
        _, first, second = entity.get_placement()
        at = entity.ocs().to_wcs(first if second is None else first.lerp(second))
    return (at.x, at.y), " ".join(_plain(entity.plain_text()).split())


def read_sketch(path: Path) -> Sketch:
    drawing = _open(path)
    sketch = Sketch(defaultdict(list), defaultdict(list), _METRES.get(drawing.header.get("$INSUNITS", 0)))
    for count, (entity, layer) in enumerate(_expanded(drawing.modelspace())):
        if count > MOST_ENTITIES:
            raise WorkbookError(
                Text(
                    f"図形が上限の {MOST_ENTITIES:,} 個を超えています。",
                    f"It has more than {MOST_ENTITIES:,} entities.",
                )
            )
        role, kind = _role(layer), entity.dxftype()
        if kind in ("TEXT", "MTEXT", "ATTRIB"):
            sketch.texts[role].append(_text(entity))
        # An arc on the layer of the doors is a door's swing.
        elif role and kind in (_CURVES if role == "room" else _CURVES[:3]):
            points = ezdxf.path.make_path(entity).flattening(float("inf"), segments=6)
            sketch.lines[role].append([(point.x, point.y) for point in points])
    return sketch
