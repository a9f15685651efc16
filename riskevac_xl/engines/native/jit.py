"""The decorator of every kernel function."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

# Without Numba's runtime (_nrt) a function that allocates does not compile, and no array is reference-counted.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": True}


def kernel(function: F) -> F:
    """Compile a function that only other compiled functions call."""
    return cast(F, numba.njit(forceinline=True, **OPTIONS)(function))


def routine(function: F) -> F:
    """As `kernel`, for a function too large to copy into each of its callers."""
    return cast(F, numba.njit(**OPTIONS)(function))
