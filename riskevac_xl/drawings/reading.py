"""Reading a drawing of either kind."""

from pathlib import Path

from ..errors import RiskEvacError, WorkbookError
from ..files import failure
from ..text import Text
from .storey import Storey, damaged

UNITS = {"mm": 0.001, "m": 1.0}
_OTHER_KIND = Text(
    "読み込めるのは .ifc、.ifczip、.zip、.dxf です。DWG や JWW は DXF で保存してください。",
    "A drawing is .ifc, .ifczip, .zip or .dxf. Save a DWG or JWW as DXF.",
)


def read_storey(path: Path, storey: str | None, unit: str | None, height: float | None) -> Storey:
    """Each library is loaded only for its own files."""
    suffix = path.suffix.lower()
    try:
        if suffix == ".dxf":
            from .dxf import read_dxf

            return read_dxf(path, UNITS.get(unit or ""), height)
        if suffix not in (".ifc", ".ifczip", ".zip"):
            raise WorkbookError(_OTHER_KIND)
        from .ifc import read_ifc

        return read_ifc(path, storey, height)
    except OSError as error:
        raise WorkbookError(f"{path}: " + failure(error)) from error
    except (RiskEvacError, ImportError):
        raise
    except Exception as error:  # the libraries fail in many ways on a file that breaks its schema
        raise damaged(suffix[1:4].upper(), f"{type(error).__name__}: {error}") from error
