"""Long work in a process of its own. One is kept between jobs, since starting it takes seconds."""

import atexit
import contextlib
import logging
import multiprocessing
import os
import queue
import threading
import time
from collections.abc import Callable
from typing import Any, Generic, NamedTuple

from riskevac_xl.apps.excel.session import Notices
from riskevac_xl.core.errors import RiskEvacError, expected
from riskevac_xl.core.progress import listening
from riskevac_xl.core.text import Text
from riskevac_xl.jobs.workers import worker
from riskevac_xl.jobs.workers.parallel import KILLED

from .steps import Question, Result, Steps, Wait

_STARTING = Text("計算しています…", "Working…")
_GRACE = 5.0  # s in which a process that is told to stop can tidy up
_parent: list[tuple[Any, Any]] = []  # in the working process: its pipes from and to the one that Excel calls


class _Asked(NamedTuple):
    """From the working process: its job waits for an answer."""

    question: Any


class _Ended(NamedTuple):
    """From the working process: its job is over."""

    result: Any
    error: RiskEvacError | None = None


def ask(question: Question | str) -> str:
    """From within a job. A `Question` is for the user, and a text for the `answer` of `BackgroundJob.steps`."""
    ((orders, reports),) = _parent
    try:
        reports.send(_Asked(question))
        return str(orders.recv())
    except (EOFError, OSError):  # the job was stopped
        raise KeyboardInterrupt from None


def _serve(orders: Any, reports: Any, line: Any) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # for the workers that it starts, which would compete
    worker.start(line)
    _parent.append((orders, reports))
    logging.getLogger("riskevac_xl").addHandler(Notices(reports.send))
    with contextlib.suppress(EOFError, OSError, KeyboardInterrupt):
        while True:
            work = orders.recv()
            try:
                with listening(reports.send, 0.3):
                    reports.send(_Ended(worker.do(lambda job: job(), work)))
            except Exception as error:
                reports.send(_Ended(None, expected(error)))


class _Process:
    """The working process, as its parent sees it. What it sends arrives in `events`."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        orders, self._orders = context.Pipe(duplex=False)
        reports, their_reports = context.Pipe(duplex=False)
        line, self._line = context.Pipe(duplex=False)  # the process ends when this is closed
        self._process = context.Process(target=_serve, args=(orders, their_reports, line))
        self._process.start()
        for end in (orders, their_reports, line):
            end.close()
        self.events: queue.Queue[Any] = queue.Queue()
        threading.Thread(target=self._listen, args=(reports,), daemon=True).start()
        atexit.register(self.end)

    def _listen(self, reports: Any) -> None:
        """In a thread, so that the work never waits for Excel to read its progress."""
        with reports, contextlib.suppress(Exception):
            while True:
                self.events.put(reports.recv())
        self.events.put(_Ended(None, KILLED))

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    def send(self, order: object) -> None:
        with contextlib.suppress(OSError):  # `_listen` tells of a process that is gone
            self._orders.send(order)

    def end(self) -> None:
        """It returns at once. Work that does not notice, deep in a library, is ended by force."""
        atexit.unregister(self.end)
        self._line.close()
        self._orders.close()
        with contextlib.suppress(RuntimeError):  # no thread can be started while Python exits
            timer = threading.Timer(_GRACE, self._process.terminate)
            timer.daemon = True
            timer.start()


_idle: list[_Process] = []


class BackgroundJob(Generic[Result]):
    """One piece of work in the working process. `work` must be one that can be pickled, as must its result."""

    def __init__(self, work: Callable[[], Result]) -> None:
        kept = _idle.pop() if _idle else None
        self._process = kept if kept and kept.is_alive else _Process()
        self._progress: Text = _STARTING
        self._held: _Asked | _Ended | None = None
        self._process.send(work)

    def wait(self, seconds: float) -> bool:
        """Whether it has ended, or needs an answer, by then."""
        deadline = time.monotonic() + seconds
        with contextlib.suppress(queue.Empty):
            while self._held is None:
                event = self._process.events.get(timeout=max(deadline - time.monotonic(), 0))
                if isinstance(event, Text):
                    self._progress = event
                else:
                    self._held = event
                    self._release()
        return self._held is not None

    def _release(self) -> None:
        if isinstance(self._held, _Ended):
            if _idle or self._held.error is KILLED:
                self._process.end()
            else:
                _idle.append(self._process)

    def result(self) -> Result:
        """Once it has ended."""
        assert isinstance(self._held, _Ended)
        if self._held.error:
            raise self._held.error
        result: Result = self._held.result
        return result

    def steps(self, answer: Callable[[str], str] = str) -> Steps[None]:
        """Until it has ended. If they are closed before that, the work is stopped."""
        try:
            while not isinstance(self._held, _Ended):
                if isinstance(self._held, _Asked):
                    question = self._held.question
                    self._held = None
                    reply = (yield question) if isinstance(question, Question) else answer(question)
                    self._process.send(reply)
                elif not self.wait(0):
                    yield Wait(self._progress)
        finally:
            if not isinstance(self._held, _Ended):
                self._process.end()


def apart(work: Callable[[], Result], answer: Callable[[str], str] = str) -> Steps[Result]:
    job = BackgroundJob(work)
    yield from job.steps(answer)
    return job.result()
