"""A request to stop, such as Ctrl+C or SIGTERM. It raises KeyboardInterrupt, and is remembered.

Python drops an exception that is raised in a finaliser or a callback, and some libraries turn it into another. So the
request is made again if Python drops it, and `stop_if_asked` stands wherever the next step would change a file.
"""

import _thread
import math
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")  # no system has all four
_ECHO = 2.0  # s within which another signal is the same request, and must not cut short the saving of finished work
_RETRY = 0.05  # s for Python to leave the finaliser

_asked = threading.Event()


def ask_to_stop() -> None:
    _asked.set()


def stop_if_asked() -> None:
    if _asked.is_set():
        raise KeyboardInterrupt


class _Handler:
    """What turns a signal into KeyboardInterrupt, and repeats the signal if Python drops that exception."""

    def __init__(self) -> None:
        self._signal = signal.SIGINT
        self._raised_at = -math.inf
        self.usual_hook = sys.unraisablehook
        self.retry: threading.Timer | None = None

    def on_signal(self, number: int, _: object) -> None:
        if time.monotonic() - self._raised_at > _ECHO:
            self._signal = signal.Signals(number)
            self._raised_at = time.monotonic()
            ask_to_stop()
            raise KeyboardInterrupt

    def on_dropped(self, dropped: Any) -> None:
        if dropped.exc_type is not KeyboardInterrupt:
            self.usual_hook(dropped)
            return
        self.retry = threading.Timer(_RETRY, _thread.interrupt_main, [self._signal])
        self.retry.start()
        self._raised_at = -math.inf


@contextmanager
def stoppable() -> Iterator[None]:
    """A block that ends in KeyboardInterrupt if it is asked to stop. A signal ignored, as by nohup, stays so."""
    if threading.current_thread() is not threading.main_thread():  # only that one hears signals
        yield
        return
    handler = _Handler()
    known = [getattr(signal, name) for name in _SIGNALS if hasattr(signal, name)]
    heard = [number for number in known if signal.getsignal(number) not in (signal.SIG_IGN, None)]
    usual = {}
    for number in heard:
        usual[number] = signal.signal(number, handler.on_signal)
    sys.unraisablehook = handler.on_dropped
    try:
        yield
        stop_if_asked()
    except Exception:
        stop_if_asked()  # the failure may be the interruption, under another name
        raise
    finally:
        if handler.retry:
            handler.retry.cancel()
        sys.unraisablehook = handler.usual_hook
        for number, action in usual.items():
            signal.signal(number, action)
        _asked.clear()
