"""The one seam through which work is spread: over this machine's threads, or over a cluster."""

import queue
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Protocol, TypeVar

from georisk.messages import Message
from georisk.progress import Progress

Shared = TypeVar("Shared")
Part = TypeVar("Part")
Result = TypeVar("Result")

_AHEAD_PER_THREAD = 4
# Threads that run short compiled loops must not wait Python's usual 5 ms for each turn.
_TURN_S = 1e-4

_this_thread = threading.local()


class Mapper(Protocol):
    def __call__(
        self, work: Callable[[Shared, Part], Result], shared: Shared, parts: Sequence[Part], /
    ) -> Iterator[Result]:
        """`work(shared, part)` for each part, in their order. Only a few results wait at a time."""


def slices(count: int, size: int) -> list[slice]:
    return [slice(first, first + size) for first in range(0, count, size)]


def thread_count() -> int:
    import numba

    return 1 if getattr(_this_thread, "is_worker", False) else int(vars(numba.config)["NUMBA_NUM_THREADS"])


def as_worker() -> None:
    """From now on, this thread starts no others."""
    _this_thread.is_worker = True


def on_threads(
    work: Callable[[Shared, Part], Result], shared: Shared, parts: Sequence[Part], /
) -> Iterator[Result]:
    threads = min(thread_count(), len(parts))
    if threads < 2:
        yield from (work(shared, part) for part in parts)
        return
    pool = ThreadPoolExecutor(threads, initializer=as_worker)
    waiting: deque[Future[Result]] = deque()
    try:
        for part in parts:
            waiting.append(pool.submit(work, shared, part))
            if len(waiting) > _AHEAD_PER_THREAD * threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def each_on_threads(work: Callable[[Part], Result], every: Sequence[Part], at_once: int) -> Iterator[Result]:
    """For many small parts, of which a thread takes several at once."""
    for found in on_threads(lambda _, some: list(map(work, every[some])), None, slices(len(every), at_once)):
        yield from found


class _Stopped(Exception):
    pass


@contextmanager
def meanwhile(work: Callable[[Progress], None], report: Progress, mapper: Mapper) -> Iterator[None]:
    """Does some work beside the block. Its progress is reported afterwards, from the block's own thread."""
    # What is being packed for a cluster must not change, so there the work comes first.
    if thread_count() < 2 or mapper is not on_threads:
        work(report)
        yield
        return
    reports: queue.SimpleQueue[tuple[Message, int, int] | None] = queue.SimpleQueue()
    is_stopped = threading.Event()

    def keep(stage: Message, done: int, total: int) -> None:
        if is_stopped.is_set():
            raise _Stopped
        reports.put((stage, done, total))

    usual_s = sys.getswitchinterval()
    with ThreadPoolExecutor(1) as pool:
        try:
            sys.setswitchinterval(_TURN_S)
            future = pool.submit(work, keep)
            future.add_done_callback(lambda _: reports.put(None))
            yield
            for each in iter(reports.get, None):
                report(*each)
            future.result()
        finally:
            is_stopped.set()
            sys.setswitchinterval(usual_s)
