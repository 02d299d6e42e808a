"""How loops are compiled."""

import hashlib
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event

from georisk.messages import Message
from georisk.version import __version__

COMPILED = (
    "consequences",
    "field",
    "physics",
    "risk/social",
    "scenarios/escalation",
    "writers/coordinates.py",
    "jit.py",
)
"""The folders and files that hold compiled functions, and the constants that those read."""

Function = TypeVar("Function", bound=Callable[..., Any])

# Most loops allocate nothing, so numba need not count references to arrays. Threads would queue for those
# counts, and they take a third of the time to compile.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}


class _Notice(event.Listener):
    """Says why the first run is slow. Loading from the cache is no such event."""

    is_given = False
    is_kept = True

    def on_start(self, _: object) -> None:
        if not self.is_given:
            self.is_given = True
            logging.getLogger("georisk").info(
                Message("Compiling for this computer. It takes a few seconds, once.")
                if self.is_kept
                else Message(
                    "Compiling for this computer. There is no folder to keep the result in, so every run "
                    "takes a few seconds more. NUMBA_CACHE_DIR can name one."
                )
            )

    def on_end(self, _: object) -> None:
        pass


_NOTICE = _Notice()
event.register("numba:compile", _NOTICE)  # type: ignore[no-untyped-call]


def compiled_files() -> list[Path]:
    places = [Path(__file__).parent / each for each in COMPILED]
    return [file for each in places for file in (sorted(each.rglob("*.py")) if each.is_dir() else [each])]


@cache
def _digest() -> str:
    sources = [__version__.encode(), *(file.read_bytes() for file in compiled_files())]
    return hashlib.sha256(b"\0".join(sources)).hexdigest()


class _Cache(caching.FunctionCache):
    """Numba's own looks at a function's file alone, and so keeps old code from the files that it calls."""

    _cache_file: Any

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        self._cache_file._source_stamp = self._cache_file._source_stamp, _digest()

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # On a full disk the run goes on, and the next one compiles again.
        with suppress(OSError):
            super().save_overload(signature, compiled)  # type: ignore[no-untyped-call]


def loop(function: Function) -> Function:
    """For Python to call. It is compiled once and kept on disk, and lets other threads run."""
    return _kept(function, _OPTIONS)


def allocating_loop(function: Function) -> Function:
    """The same, for one that makes arrays of its own."""
    return _kept(function, _OPTIONS | {"_nrt": True})


def _kept(function: Function, options: dict[str, Any]) -> Function:
    compiled: Any = numba.njit(nogil=True, **options)(function)
    try:
        compiled._cache = _Cache(function)
    except RuntimeError:
        # Numba has found no folder that it can write to.
        _NOTICE.is_kept = False
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """For compiled code to call."""
    return cast(Function, numba.njit(**_INNER)(function))


def inner_sum(function: Function) -> Function:
    """The same, where all numbers are finite and the compiler may choose the order of a sum."""
    freedoms: Any = {"reassoc", "contract", "nnan", "nsz", "ninf"}
    return cast(Function, numba.njit(fastmath=freedoms, **_INNER)(function))
