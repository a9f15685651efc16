"""Each kind's sheets and report, which are found in the folder of its name."""

import functools
import importlib.util
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.lazy import Lazy
from riskevac_xl.methods.registry import KIND_LABELS

from .kind import AnyKind

if TYPE_CHECKING:
    from .html.document import Document

KINDS = Lazy[AnyKind](__package__, {kind: f".{kind}.book:KIND" for kind in KIND_LABELS})


@functools.cache
def reports() -> "Lazy[Callable[[Values, Any], Document]]":
    """For each kind that has a report, what makes it from the checked inputs and the run."""
    having = [kind for kind in KIND_LABELS if importlib.util.find_spec(f".{kind}.report", __package__)]
    return Lazy(__package__, {kind: f".{kind}.report:report" for kind in having})
