"""Opening an IFC file, and choosing its storey."""

import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.text import Text, join
from riskevac_xl.formats.drawings.encodings import repaired
from riskevac_xl.formats.drawings.storey import WhichStoreyError, check_size, check_spaces, damaged

from .step_text import as_ascii

LARGEST_IFC = 200  # MB, unzipped
NO_SPACES = Text("IfcSpace を含めて書き出してください。", "Export the model with its IfcSpace elements.")
Entity = Any


def _content(path: Path) -> bytes:
    if not zipfile.is_zipfile(path):
        check_size(path.stat().st_size, LARGEST_IFC)
        return path.read_bytes()
    try:
        with zipfile.ZipFile(path) as archive:
            members = [
                m for m in archive.infolist() if m.filename.lower().endswith(".ifc") and "__MACOSX" not in m.filename
            ]
            if len(members) != 1:
                raise WorkbookError(
                    Text("ZIP には IFC ファイルを 1 つだけ入れてください。", "The zip must hold exactly one .ifc file.")
                )
            check_size(members[0].file_size, LARGEST_IFC)
            return archive.read(members[0])
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise damaged("IFC", error) from error


def _check_schema(text: str) -> None:
    named = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']{1,40})'", text[:100_000])
    if named and not re.fullmatch(r"IFC2X3|IFC4|IFC4X3(_\w+)?", named[1].upper()):
        raise WorkbookError(
            Text(
                f"このモデルのスキーマ {named[1]} は読めません。IFC2X3、IFC4、IFC4X3 のどれかで書き出してください。",
                f"The model's schema is {named[1]}, which cannot be read. Export it as IFC2X3, IFC4 or IFC4X3.",
            )
        )


def open_model(path: Path) -> Any:
    """The model in a file. The library reads half a file without a word, so its end is looked for first."""
    text = as_ascii(_content(path))
    if "ISO-10303-21" not in text[:1000] or "END-ISO-10303-21" not in text[-1000:]:
        raise damaged("IFC", "ISO-10303-21")
    _check_schema(text)
    try:
        return ifcopenshell.file.from_string(re.sub(r"'(?i:IFC4X3)\w*'", "'IFC4X3_ADD2'", text, count=1))
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise damaged("IFC", error) from error


def words_of(entity: Entity, attribute: str) -> str:
    """The text of an attribute, or "". Some programs write * for a blank."""
    value = getattr(entity, attribute, None)
    return repaired(value).strip() if isinstance(value, str) and value != "*" else ""


def label_of(product: Entity) -> str:
    return words_of(product, "Name")[:60] or str(product.GlobalId)


def property_of(product: Entity, name: str) -> Any:
    """A property from any of its sets, or its type's. None if it has none."""
    sets = ifcopenshell.util.element.get_psets(product).values()
    return next((values[name] for values in sets if values.get(name) is not None), None)


def stated_number(product: Entity, name: str) -> float:
    """A property that is a number above 0. It is 0 if there is none."""
    value = property_of(product, name)
    return float(value) if type(value) in (int, float) and value > 0 else 0.0


def is_demolished(product: Entity) -> bool:
    return any(
        values.get("Status") in ("DEMOLISH", ["DEMOLISH"])
        for values in ifcopenshell.util.element.get_psets(product).values()
    )


def parts_of(product: Entity) -> list[Entity]:
    relations = (*getattr(product, "IsDecomposedBy", ()), *getattr(product, "IsNestedBy", ()))
    return [part for relation in relations for part in relation.RelatedObjects if part.is_a("IfcProduct")]


def whole_of(product: Entity) -> Entity:
    """What it is a part of, if anything."""
    relations = (*getattr(product, "Decomposes", ()), *getattr(product, "Nests", ()))
    return next((relation.RelatingObject for relation in relations), None)


def is_part_of(product: Entity, *types: str) -> bool:
    whole = whole_of(product)
    return whole is not None and any(whole.is_a(kind) for kind in types)


def storey_of(product: Entity) -> Entity:
    for _ in range(20):
        product = whole_of(product) or ifcopenshell.util.element.get_container(product)
        if product is None or product.is_a("IfcBuildingStorey"):
            return product
    return None


def spaces_by_storey(model: Any) -> dict[Entity, list[Entity]]:
    """The spaces of each storey that has any, from the lowest up. Those in no storey come last, under None."""
    found: dict[Entity, list[Entity]] = {
        storey: [] for storey in sorted(model.by_type("IfcBuildingStorey"), key=level_of)
    }
    for space in model.by_type("IfcSpace"):
        found.setdefault(storey_of(space), []).append(space)
    return {storey: spaces for storey, spaces in found.items() if spaces}


def scale_of(model: Any) -> float:
    """Metres in its unit."""
    return float(ifcopenshell.util.unit.calculate_unit_scale(model))


def stated_level(storey: Entity) -> float | None:
    return storey.Elevation * scale_of(storey.file) if isinstance(storey.Elevation, float) else None


def level_of(product: Entity) -> float:
    """The height of its origin, in metres. A storey that is placed at zero may state another."""
    placed = float(placement_of(product)[2, 3]) * scale_of(product.file)
    if placed:
        return placed
    stated = stated_level(product) if product.is_a("IfcBuildingStorey") else None
    return stated or 0.0


def placement_of(product: Entity) -> Any:
    return ifcopenshell.util.placement.get_local_placement(product.ObjectPlacement)


def _storey_names(storeys: Collection[Entity]) -> dict[Entity, str]:
    """The name of each storey. Those that share one are numbered."""
    own = {storey: words_of(storey, "Name") or "?" for storey in storeys}
    counts = Counter(own.values())
    so_far = Counter[str]()
    names = {}
    for storey, name in own.items():
        so_far[name] += 1
        names[storey] = f"{name} ({so_far[name]})" if counts[name] > 1 else name
    return names


def choose_storey(storeys: dict[Entity, list[Entity]], wanted: str | None) -> tuple[Entity, str]:
    """The storey that is `wanted`, or the only one, and its name. Otherwise the error lists them."""
    check_spaces(min(len(storeys), 1), NO_SPACES)
    names = _storey_names(storeys)
    chosen = [storey for storey, name in names.items() if wanted is None or name_key(name) == name_key(wanted)]
    if len(chosen) == 1:
        return chosen[0], names[chosen[0]]
    ask = Text("階の名前を 1 つ指定してください (--storey)。", "Name one storey (--storey).")
    if wanted is not None:
        ask = Text(f"室のある階「{wanted}」はありません。", f'No storey "{wanted}" has spaces. ') + ask
    lines = [ask]
    for storey, name in names.items():
        count = len(storeys[storey])
        lines.append(Text(f"  {name}  ({count} 室)", f"  {name}  ({count} spaces)"))
    raise WhichStoreyError(join(lines, "\n"))
