"""A compiled kernel, its arguments, and its copy on disk."""

import contextlib
import hashlib
import importlib
import logging
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from riskevac_xl.core.errors import RiskEvacError, WorkbookError
from riskevac_xl.core.files import write_atomically
from riskevac_xl.core.runtime import own_folder
from riskevac_xl.core.text import Text

COMPILING = Text(
    "計算エンジンをコンパイルしています。初回のみ、1 分以内に終わります。",
    "Compiling the engine. This happens once, and takes under a minute.",
)
_WRONG_ANSWER = Text(
    "コンパイルした計算エンジンが既知の答えを再現しないため、計算しません。install.bat で入れ直してください。",
    "The compiled engine does not give a known answer, so nothing is calculated. Install again with install.bat.",
)
_CHECKSUM_BYTES = 32
_loading = threading.RLock()


class Frame:
    """Named tuples of contiguous arrays, with a table of each array's address and sizes."""

    def __init__(self, *groups: tuple[Any, ...]) -> None:
        self.groups = groups
        arrays = [array for group in groups for array in group]
        assert all(array.flags.c_contiguous and array.ndim <= 2 for array in arrays)
        self._table = np.array([(a.ctypes.data, a.shape[0], a.shape[-1]) for a in arrays], np.int64)
        self.address = self._table.ctypes.data


def _cache_folders(beside: Path) -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
        return
    yield beside / "__pycache__"
    yield own_folder()


def _stored(path: Path) -> bytes | None:
    """The code in a file, or None. Damaged machine code would crash the process, so it carries a checksum."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    code = content[_CHECKSUM_BYTES:]
    return code if hashlib.sha256(code).digest() == content[:_CHECKSUM_BYTES] else None


class Routine:
    """A kernel that is called with a `Frame`, and is loaded or compiled at the first call.

    It is `function` of `module`, which is imported only to compile it. `sources` are all that is compiled into it.
    `is_right` puts a problem with a known answer to it. New code is neither used nor stored until it has passed.
    """

    def __init__(self, module: str, function: str, sources: Sequence[Path], is_right: Callable[[], bool]) -> None:
        self._module, self._function, self._sources, self._is_right = module, function, sources, is_right
        self._entry: Callable[[int], bool] | None = None
        self._on_trial: Callable[[int], bool] | None = None

    def check(self) -> None:
        """Compile it, unless it is on disk already, and refuse it if it is wrong."""
        if not self._is_right():
            raise RiskEvacError(_WRONG_ANSWER)

    def _try(self, entry: Callable[[int], bool]) -> None:
        self._on_trial = entry
        try:
            self.check()
        except RiskEvacError as error:  # a kernel that fails on the known problem is wrong too
            raise RiskEvacError(_WRONG_ANSWER) from error
        finally:
            self._on_trial = None

    def _loaded(self, frame: Frame) -> Callable[[int], bool]:
        from .loading import load, machine_digest

        sources = [*self._sources, *sorted(Path(__file__).parent.glob("*.py"))]
        digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:16]
        name = f"{self._function}-{digest}-{machine_digest()}.bin"
        paths = [folder / name for folder in _cache_folders(self._sources[0].parent)]
        if code := next(filter(None, map(_stored, paths)), None):
            return load(code)
        logging.getLogger("riskevac_xl").warning("%s", COMPILING)
        from .compiling import object_code

        code = object_code(getattr(importlib.import_module(self._module), self._function), frame.groups)
        entry = load(code)
        self._try(entry)
        for path in paths:
            with contextlib.suppress(WorkbookError):
                write_atomically(path, hashlib.sha256(code).digest() + code)
                break
        return entry

    def __call__(self, frame: Frame) -> bool:
        if self._entry is None:
            with _loading:  # only the thread that holds it can meet code on trial
                if self._on_trial:
                    return self._on_trial(frame.address)
                self._entry = self._entry or self._loaded(frame)
        return self._entry(frame.address)


def record(floats: str, integers: str = "") -> np.dtype[Any]:
    """The type of a kernel's record, from the names of its fields with spaces between them."""
    return np.dtype([(n, "f8") for n in floats.split()] + [(n, "i8") for n in integers.split()], align=True)


def table(dtype: np.dtype[Any], rows: Sequence[dict[str, float]]) -> np.ndarray[Any, Any]:
    """An array of records. What a row does not give is 0."""
    made = np.zeros(len(rows), dtype)
    for name in {name for row in rows for name in row}:
        made[name] = [row.get(name, 0) for row in rows]
    return made
