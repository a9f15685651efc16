"""Running many jobs in worker processes or on a cluster, in order and in flat memory."""

import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from riskevac_xl.core.errors import RiskEvacError
from riskevac_xl.core.progress import cores
from riskevac_xl.core.stopping import stop_if_asked
from riskevac_xl.core.text import Text

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

KILLED = RiskEvacError(
    Text("計算プロセスが異常終了しました (メモリ不足など)。", "The worker process died, perhaps for lack of memory.")
)
Item = TypeVar("Item")
Answer = TypeVar("Answer")

MOST_WORKERS = 61  # Windows allows no more
_QUEUED_PER_WORKER = 4
_WAIT = 0.2  # s


class Workers(NamedTuple):
    """As the user has chosen: a number of local processes, the address of a scheduler, or neither."""

    processes: int | None = None
    scheduler: str | None = None

    def for_jobs(self, jobs: int, jobs_per_worker: int) -> "Workers":
        """Starting a worker takes a second or two, so unless their number is given, each must have enough to do."""
        wanted = self.processes or min(cores(), jobs // jobs_per_worker, MOST_WORKERS)
        return self._replace(processes=max(min(wanted, jobs), 1))

    def in_order(
        self, work: Callable[[Item], Answer], items: Iterable[Item], if_killed: Callable[[Item], Answer]
    ) -> Iterator[Answer]:
        if self.scheduler:
            from .cluster import on_cluster

            return on_cluster(self.scheduler, work, items, if_killed)
        return in_order(work, items, self.processes or 1, if_killed)


def chunked(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    items = iter(items)
    while chunk := list(itertools.islice(items, size)):
        yield chunk


@contextmanager
def _pool(workers: int) -> Iterator["ProcessPoolExecutor"]:
    """On leaving it, the workers drop what they are doing and end."""
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    from . import worker

    # Windows can only spawn, so every system does, and what is tested is what users get.
    context = multiprocessing.get_context("spawn")
    their_end, our_end = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(workers, context, worker.start, (their_end,))
    try:
        yield pool
    finally:
        our_end.close()
        pool.shutdown(cancel_futures=True)
        their_end.close()


def _awaited(future: "Future[Answer]") -> Answer:
    """In short waits, as Windows does not let Ctrl+C end a long one."""
    from concurrent.futures import wait

    while not wait([future], _WAIT).done:
        stop_if_asked()
    return future.result()


def _until_one_dies(
    work: Callable[[Item], Answer], held: deque[Item], items: Iterator[Item], workers: int
) -> Iterator[Answer]:
    """First those that are `held`, which has every item that is taken but not yet answered."""
    from concurrent.futures.process import BrokenProcessPool

    from . import worker

    queue: deque[Future[Answer]] = deque()
    with _pool(workers) as pool, suppress(BrokenProcessPool):
        while True:
            held.extend(itertools.islice(items, max(workers * _QUEUED_PER_WORKER - len(held), 0)))
            queue.extend([pool.submit(worker.do, work, item) for item in itertools.islice(held, len(queue), None)])
            if not queue:
                return
            answer = _awaited(queue.popleft())
            held.popleft()
            yield answer


def in_order(
    work: Callable[[Item], Answer], items: Iterable[Item], workers: int, if_killed: Callable[[Item], Answer]
) -> Iterator[Answer]:
    """`work` on each item. If a worker dies, the first unfinished item is tried alone before it takes the blame."""
    if workers <= 1:
        yield from map(work, items)
        return
    held, items = deque[Item](), iter(items)
    while True:
        yield from _until_one_dies(work, held, items, workers)
        if not held:
            return
        suspect = deque([held.popleft()])
        yield from _until_one_dies(work, suspect, iter(()), 1)
        yield from map(if_killed, suspect)
