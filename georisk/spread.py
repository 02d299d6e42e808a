"""The one seam through which work is spread: over this machine's threads, or over a cluster."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol, TypeVar

Shared = TypeVar("Shared")
Part = TypeVar("Part")
Result = TypeVar("Result")

_AHEAD_PER_THREAD = 4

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
