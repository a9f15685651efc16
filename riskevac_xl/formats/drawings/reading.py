"""Reading a drawing of either kind."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from riskevac_xl.core import log
from riskevac_xl.core.errors import RiskEvacError, WorkbookError
from riskevac_xl.core.files import failure
from riskevac_xl.core.text import Text

from .dxf.convention import UNITS
from .storey import Storey, damaged

_OTHER_KIND = Text(
    "読み込めるのは .ifc、.ifczip、.zip、.dxf です。DWG や JWW は DXF で保存してください。",
    "A drawing is .ifc, .ifczip, .zip or .dxf. Save a DWG or JWW as DXF.",
)


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the user says of a drawing. `layers` has the names for each role."""

    storey: str | None = None
    unit: str | None = None
    height: float | None = None
    stairs: Sequence[str] = ()
    layers: Mapping[str, Sequence[str]] = field(default_factory=dict)


def read_storey(path: Path, choices: Choices) -> Storey:
    """One storey of a drawing, by the file's suffix. Each library is loaded only for its own files."""
    suffix = path.suffix.lower()
    try:
        if suffix == ".dxf":
            from .dxf.storeys import read_dxf

            return read_dxf(path, UNITS.get(choices.unit or ""), choices.height, choices.layers)
        if suffix not in (".ifc", ".ifczip", ".zip"):
            raise WorkbookError(_OTHER_KIND)
        from .ifc.storeys import read_ifc

        return read_ifc(path, choices.storey, choices.height)
    except OSError as error:
        raise WorkbookError(f"{path}: " + failure(error)) from error
    except (RiskEvacError, ImportError):
        raise
    except Exception as error:  # the libraries fail in many ways on a file that breaks its schema
        log.record(error)
        raise damaged(suffix[1:4].upper(), f"{type(error).__name__}: {error}") from error
