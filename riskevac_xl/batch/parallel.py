"""Running many jobs in worker processes, in order and in flat memory."""

import signal
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

from ..errors import RiskEvacError
from ..progress import cores
from ..text import Text

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

KILLED = RiskEvacError(
    Text("計算プロセスが異常終了しました (メモリ不足など)。", "The worker process died, perhaps for lack of memory.")
)
Item = TypeVar("Item")
Answer = TypeVar("Answer")
MOST_WORKERS = 61  # Windows allows no more
_QUEUED_PER_WORKER = 4


def default_workers(jobs: int, jobs_per_worker: int) -> int:
    """Starting a worker takes a second or two, so each must have enough to do."""
    return max(1, min(cores(), jobs // jobs_per_worker, MOST_WORKERS))


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _pool(workers: int) -> "ProcessPoolExecutor":
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Windows can only spawn, so every system does, and what is tested is what users get.
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _leave_interrupts_to_the_parent)


def in_order(
    work: Callable[[Item], Answer], items: Sequence[Item], workers: int, if_killed: Callable[[Item], Answer]
) -> Iterator[Answer]:
    """`work` on each item. If a worker dies, the first unfinished item is tried alone before it takes the blame."""
    if min(workers, len(items)) <= 1:
        yield from map(work, items)
        return
    from concurrent.futures.process import BrokenProcessPool

    done, suspect = 0, False
    while done < len(items):
        end, pool = (done + 1, _pool(1)) if suspect else (len(items), _pool(min(workers, len(items))))
        queue: deque[Future[Answer]] = deque()
        try:
            while done < end:
                while done + len(queue) < end and len(queue) < workers * _QUEUED_PER_WORKER:
                    queue.append(pool.submit(work, items[done + len(queue)]))
                yield queue.popleft().result()
                done += 1
            suspect = False
        except BrokenProcessPool:
            if suspect:
                yield if_killed(items[done])
                done += 1
            suspect = not suspect
        finally:
            pool.shutdown(cancel_futures=True)
