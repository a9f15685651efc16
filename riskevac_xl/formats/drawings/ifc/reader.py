"""What the readers of one IFC storey share: its floor's height, the products near it, and what they skip."""

import functools
from collections.abc import Iterator
from typing import Any

import ifcopenshell.util.element

from riskevac_xl.core.progress import counted
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import Skipped, skip

from .file import Entity, label_of, level_of, placement_of, scale_of, storey_of
from .meshes import Mesh, Mesher

NO_SHAPE = Text("形状を読めません。", "Its shape cannot be read.")
DEMOLISHED = Text("モデルでは撤去するものとされています。", "The model says that it is to be demolished.")


class Reader:
    """Finds and meshes the products near one storey, and keeps what was `skipped` of its `own`.

    `floor` is the height of the storey's main floor in the world, in metres.
    """

    def __init__(self, model: Any, storey: Entity, floor: float, mesher: Mesher) -> None:
        self.model, self.floor, self.mesh = model, floor, mesher
        self.scale = scale_of(model)
        self.own = set(ifcopenshell.util.element.get_decomposition(storey)) if storey else set()
        self.skipped: list[Skipped] = []
        self._level_of = functools.cache(level_of)

    def _origins(self, product: Entity) -> Iterator[float]:
        """The heights at which a product may be. Some programs place all at zero, so its storey's is a second guess."""
        yield float(placement_of(product)[2, 3]) * self.scale
        if storey := storey_of(product):
            yield self._level_of(storey)

    def near(self, *types: str, below: float = 2.0, above: float = 3.5) -> list[Entity]:
        """The products of these types that are the storey's own, or are placed so far `below` or `above` it."""
        found = dict.fromkeys(product for kind in types for product in self.model.by_type(kind))
        return [
            product
            for product in found
            if product in self.own or any(-below < origin - self.floor < above for origin in self._origins(product))
        ]

    def meshes(self, what: Text, products: list[Entity], with_holes: bool = False) -> Iterator[tuple[Entity, Mesh]]:
        for product in counted(what, products, len(products)):
            if mesh := self.mesh(product, with_holes):
                yield product, mesh

    def skip(self, kind: Text, product: Entity, why: Text, *, is_grave: bool = False) -> None:
        """Note a product that is left out, unless it is another storey's, which accounts for its own."""
        if product in self.own or not self.own:
            self.skipped.append(skip(kind, label_of(product), why, is_grave=is_grave))
