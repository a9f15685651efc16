"""Running jobs on Dask's distributed scheduler. Each carries all that it needs, so workers need no shared disk."""

import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar, cast

from riskevac_xl.core.errors import RiskEvacError
from riskevac_xl.core.extras import needing
from riskevac_xl.core.text import Text
from riskevac_xl.core.version import VERSION

Item = TypeVar("Item")
Answer = TypeVar("Answer")

PATIENCE = 60  # s to wait for a first worker, or for one to come back
_CONNECTING, _QUEUED_PER_THREAD = 10, 3


class ClusterError(RiskEvacError):
    """The cluster cannot be used, or is lost."""


def _remote() -> tuple[Callable[[], str], Callable[[bytes], tuple[str, Any]]]:
    """Inner functions are sent whole, so they run on a worker that has another version of ours, or none."""
    ours = VERSION

    def version() -> str:
        try:
            return str(__import__("riskevac_xl").__version__)
        except ImportError:
            return "—"

    def guarded(job: bytes) -> tuple[str, Any]:
        theirs = version()
        if theirs != ours:  # it may have joined since the first check
            return theirs, None
        work, item = pickle.loads(job)
        return ours, work(item)

    return version, guarded


def _refuse_other(version: str, worker: str = "") -> None:
    if version != VERSION:
        raise ClusterError(
            Text(
                f"ワーカー {worker} の riskevac-xl の版は {version} で、この PC の {VERSION} と異なります。"
                f"同じ版を入れてください。",
                f"The worker {worker} has version {version} of riskevac-xl, and this PC has {VERSION}. Install the "
                f"same on it.",
            )
        )


def _lost(address: str, detail: object) -> ClusterError:
    return ClusterError(
        Text(
            f"スケジューラー {address} が応答しないか、ワーカーがありません ({detail})。",
            f"The scheduler at {address} does not answer, or has no worker ({detail}).",
        )
    )


def _awaited(client: Any, future: Any) -> tuple[str, Any]:
    """The scheduler gives a dead worker's jobs to the others, but would wait for ever once there are none."""
    while True:
        try:
            answer: tuple[str, Any] = future.result(timeout=5)
            return answer
        except TimeoutError:
            client.wait_for_workers(1, timeout=PATIENCE)


def on_cluster(
    address: str, work: Callable[[Item], Answer], items: Iterable[Item], if_killed: Callable[[Item], Answer]
) -> Iterator[Answer]:
    """`work` on each item, in order. An item is to blame once it has killed several workers."""
    with needing("cluster"):
        from distributed import CancelledError, Client, KilledWorker

    (version, guarded), queue = _remote(), deque[tuple[Item, Any]]()

    def first() -> Answer:
        item, future = queue.popleft()
        try:
            theirs, answer = _awaited(client, future)
        except KilledWorker:
            return if_killed(item)
        _refuse_other(theirs)
        return cast(Answer, answer)

    try:
        with Client(address, timeout=_CONNECTING, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=PATIENCE)
            for worker, theirs in client.run(version, on_error="ignore").items():
                _refuse_other(theirs, worker)
            room = _QUEUED_PER_THREAD * max(sum(client.nthreads().values()), 2)
            for item in items:
                queue.append((item, client.submit(guarded, pickle.dumps((work, item)), pure=False)))
                if len(queue) >= room:
                    yield first()
            while queue:
                yield first()
    except (OSError, ValueError, CancelledError) as error:
        raise _lost(address, str(error).strip().partition("\n")[0] or type(error).__name__) from error
