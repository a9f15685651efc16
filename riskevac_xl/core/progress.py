"""Telling whoever is waiting how far long work has come."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from .text import Text

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Progress = Callable[[Text], None]

_MOST_THREADS = 8
_listener: ContextVar[Progress] = ContextVar("listener", default=lambda _: None)


def cores() -> int:
    """The number of processors that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def listening(show: Progress, interval: float = 1.0) -> Iterator[None]:
    """A block whose progress goes to `show`: at most once in each `interval` of seconds, so quick work says nothing."""
    last = time.monotonic()

    def now_and_then(text: Text) -> None:
        nonlocal last
        if time.monotonic() - last >= interval:
            show(text)
            last = time.monotonic()

    token = _listener.set(now_and_then)
    try:
        yield
    finally:
        _listener.reset(token)


def tell(text: Text) -> None:
    _listener.get()(text)


def counted(what: Text, items: Iterable[Item], total: int) -> Iterator[Item]:
    """The items, each told as "number / total" as it is taken."""
    for number, item in enumerate(items, 1):
        tell(what + f" {number:,} / {total:,}")
        yield item


def in_threads(what: Text, work: Callable[[Item], Answer], items: Sequence[Item]) -> Iterator[Answer]:
    """`work` on each item, in order. It is worth while where most of the work is in a kernel."""
    from concurrent.futures import ThreadPoolExecutor

    threads = min(cores(), len(items), _MOST_THREADS)
    pool = ThreadPoolExecutor(max(threads, 1))
    try:
        yield from counted(what, pool.map(work, items), len(items))
    finally:
        pool.shutdown(cancel_futures=True)
