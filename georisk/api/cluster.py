"""Tiles and counts of deaths on a `dask.distributed` cluster, which does all the scheduling."""

import logging
import pickle
import threading
import time
import uuid
import warnings
import zlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from georisk.errors import GeoriskError
from georisk.messages import Message, joined
from georisk.parallel import Mapper, Part, Result, Shared, as_worker
from georisk.version import __version__

_CONNECTING_S = 4
_FIRST_WORKER_S = 10.0
# Long enough for a supervisor to start a worker again.
_NO_WORKERS_S = 60.0
_POLL_S = 0.5
_AHEAD_PER_THREAD = 4

_unpacked: dict[str, Any] = {}
_unpacking = threading.Lock()


@contextmanager
def connected(address: str) -> Iterator[Mapper]:
    try:
        import distributed
    except ImportError:
        raise GeoriskError(
            Message('a cluster needs dask, which is not installed. Run: pip install "georisk[cluster]"')
        ) from None

    # It would print its own traceback beside each of our errors.
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        with _client(distributed, address) as client:
            cluster = _Cluster(client, address)
            cluster.check()
            yield cluster
    finally:
        log.setLevel(level)


def _client(distributed: Any, address: str) -> Any:
    host, _, port = address.rpartition("://")[2].rpartition(":")
    if not (host and port.isdecimal() and 0 < int(port) < 2**16):
        raise GeoriskError(
            Message(
                'the scheduler is "{address}", but must be a host and a port, such as tcp://head-node:8786.',
                address=address,
            )
        )
    try:
        return distributed.Client(address, timeout=_CONNECTING_S, set_as_default=False, name="georisk")
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise GeoriskError(
            Message(
                'no dask scheduler answers at "{address}" ({reason}). '
                "Start one with `dask scheduler`, or check the address.",
                address=address,
                reason=str(error),
            )
        ) from None


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address

    def check(self) -> None:
        # A nested function travels whole, so that it also runs where georisk is missing.
        def installed() -> str:
            try:
                from georisk.version import __version__
            except ImportError:
                return ""
            return __version__

        with self._failures():
            self._wait_for_workers(_FIRST_WORKER_S)
            scheduler = Message("the scheduler at {address}", address=self._address)
            versions = {scheduler: self._client.run_on_scheduler(installed)}
            found = self._client.run(installed, on_error="ignore")
        versions |= {
            Message("the worker at {address}", address=worker): version for worker, version in found.items()
        }
        if faults := [
            _mismatch(who, each, __version__) for who, each in versions.items() if each != __version__
        ]:
            raise GeoriskError(joined(faults, "\n"))

    def __call__(
        self, work: Callable[[Shared, Part], Result], shared: Shared, parts: Sequence[Part], /
    ) -> Iterator[Result]:
        import cloudpickle  # type: ignore[import-untyped]

        name = uuid.uuid4().hex
        waiting: deque[Any] = deque()
        with self._failures():
            with warnings.catch_warnings():
                # The scheduler keeps a task, however large. Scattered data would die with its worker.
                warnings.filterwarnings("ignore", "Sending large graph")
                packed = zlib.compress(cloudpickle.dumps((work, shared)), 1)
                sent = self._client.submit(bytes, packed, key=f"georisk-site-{name}")
            ahead = _AHEAD_PER_THREAD * self._wait_for_workers(_NO_WORKERS_S)
            for number, part in enumerate(parts):
                task = _on_a_worker, __version__, name, sent, pickle.dumps(part)
                waiting.append(self._client.submit(*task, key=f"georisk-{name}-{number}"))
                if len(waiting) > ahead:
                    yield self._result(waiting.popleft())
            while waiting:
                yield self._result(waiting.popleft())

    def _result(self, future: Any) -> Any:
        while True:
            try:
                return future.result(_POLL_S)
            except TimeoutError:
                if future.status == "error":
                    raise
                self._wait_for_workers(_NO_WORKERS_S)

    def _wait_for_workers(self, patience_s: float) -> int:
        """How many threads they have."""
        start = time.monotonic()
        while not (threads := sum(self._client.nthreads().values())):
            if time.monotonic() - start > patience_s:
                raise GeoriskError(
                    Message(
                        'the scheduler at "{address}" has had no workers for {time:g} s. '
                        "Start some with: dask worker {address}",
                        address=self._address,
                        time=patience_s,
                    )
                )
            time.sleep(_POLL_S)
        return int(threads)

    @contextmanager
    def _failures(self) -> Iterator[None]:
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        try:
            yield
        except KilledWorker:
            raise GeoriskError(
                Message(
                    "one part of the work ended several workers in turn, probably for lack of memory. "
                    "Give them more with `dask worker --memory-limit`."
                )
            ) from None
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or self._client.status != "running":
                raise GeoriskError(
                    Message(
                        'the scheduler at "{address}" stopped answering. Start it again, and run again.',
                        address=self._address,
                    )
                ) from None
            raise


def _mismatch(who: Message, version: str, wanted: str) -> Message:
    return Message(
        "{who} has georisk {version}, but this machine has {wanted}. Run there: {command}"
        if version
        else "{who} has no georisk, but this machine has {wanted}. Run there: {command}",
        who=who,
        version=version,
        wanted=wanted,
        command=f'pip install "georisk[cluster]=={wanted}"',
    )


def _on_a_worker(version: str, name: str, packed: bytes, part: bytes) -> Any:
    # A worker may have joined since the check.
    if version != __version__:
        raise GeoriskError(_mismatch(Message("a worker"), __version__, version))
    as_worker()
    with _unpacking:
        if name not in _unpacked:
            _unpacked.clear()
            _unpacked[name] = pickle.loads(zlib.decompress(packed))
        work, shared = _unpacked[name]
    return work(shared, pickle.loads(part))
