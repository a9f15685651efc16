"""The life of a local worker process. It drops its work when its pool is closed, and ends when its parent does."""

import _thread
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from multiprocessing.connection import wait
from typing import Any, TypeVar

from riskevac_xl.core.stopping import ask_to_stop, stop_if_asked

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_GRACE = 2.0  # s in which an orphan can tidy away a half-written file
_working = threading.Lock()


def _on_interrupt(*_: object) -> None:
    """Ctrl+C reaches every process of a console, and is left to the parent. Only work is ever interrupted."""
    if _working.locked():
        stop_if_asked()


def _watch(line: Any) -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    wait([line, parent.sentinel])  # on every system, the sentinel is ready once the parent is gone, however it went
    ask_to_stop()
    _thread.interrupt_main()
    parent.join()
    _working.acquire(timeout=_GRACE)
    os._exit(1)


def start(line: Any) -> None:
    """`line` is a pipe, of which the parent closes the other end when it wants no more answers."""
    signal.signal(signal.SIGINT, _on_interrupt)
    threading.Thread(target=_watch, args=(line,), daemon=True).start()


def do(work: Callable[[Item], Answer], item: Item) -> Answer:
    with _working:
        stop_if_asked()
        return work(item)
