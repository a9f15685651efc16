"""The one compiled entry point, and its cache on disk."""

import functools
import hashlib
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from ...text import Text
from .jit import OPTIONS
from .records import Array, Model, Rows, Work
from .stepping import smoke

COMPILING = Text(
    "煙計算エンジンをコンパイルしています。初回のみ、1 分以内に終わります。",
    "Compiling the smoke engine. This happens once, and takes under a minute.",
)


def source_digest() -> str:
    """A hash of everything that is compiled into the kernel."""
    folder = Path(__file__).parent
    sources = [*sorted(folder.glob("*.py")), folder.parent / "constants.py"]
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()


def _entry_point(digest: str) -> Any:
    # Numba watches only this file for changes, but it keys its cache on the values that a closure holds.
    # Plain tuples cross into compiled code many times faster than named ones.
    def entry(model: tuple[Array, ...], work: tuple[Array, ...], rows: tuple[Array, ...]) -> bool:
        return len(digest) > 0 and smoke(Model(*model), Work(*work), Rows(*rows))

    try:
        return numba.njit(cache=True, **OPTIONS)(entry)
    except RuntimeError:  # no folder can hold the cache
        return numba.njit(**OPTIONS)(entry)


class _Announcer(event.Listener):  # type: ignore[misc]
    """Numba raises its compile event only when the cache has missed."""

    said = False

    def on_start(self, _event: object) -> None:
        if not self.said:
            self.said = True
            logging.getLogger("riskevac_xl").warning("%s", COMPILING)

    def on_end(self, _event: object) -> None:
        """Numba requires this method; the end needs no announcement."""


@functools.cache
def _compiled() -> Callable[..., bool]:
    return _entry_point(source_digest())  # type: ignore[no-any-return]


def run(model: Model, work: Work, rows: Rows) -> bool:
    """Run the kernel, compiling it if need be. False means that a solver has failed."""
    entry: Any = _compiled()
    if entry.overloads:
        return bool(entry(tuple(model), tuple(work), tuple(rows)))
    with event.install_listener("numba:compile", _Announcer()):
        return bool(entry(tuple(model), tuple(work), tuple(rows)))
