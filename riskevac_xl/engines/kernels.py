"""Compiling both kernels ahead of need."""

from .egress import flow
from .smoke import engine


def compile_kernels() -> None:
    """Unless they are on disk already. In a cell, Excel would hang meanwhile with no word of why."""
    engine.compile_kernel()
    flow.compile_kernel()
