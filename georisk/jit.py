"""How loops are compiled."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# These loops allocate nothing, so numba need not count references to arrays. Threads would queue for those
# counts, and they take a third of the time to compile.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}


class _Notice(event.Listener):
    """Says why the first run is slow. Loading from the cache is no such event."""

    is_given = False

    def on_start(self, _: object) -> None:
        if not self.is_given:
            self.is_given = True
            logging.getLogger("georisk").info("Compiling for this computer. It takes a few seconds, once.")

    def on_end(self, _: object) -> None:
        pass


_NOTICE = _Notice()
event.register("numba:compile", _NOTICE)  # type: ignore[no-untyped-call]


def loop(function: Function) -> Function:
    """For Python to call. It is compiled once and kept on disk, and lets other threads run."""
    return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))


def inner(function: Function) -> Function:
    """For compiled code to call. A cached loop does not notice a change to one in another file."""
    return cast(Function, numba.njit(**_INNER)(function))


def inner_sum(function: Function) -> Function:
    """The same, where all numbers are finite and the compiler may choose the order of a sum."""
    freedoms: Any = {"reassoc", "contract", "nnan", "nsz", "ninf"}
    return cast(Function, numba.njit(fastmath=freedoms, **_INNER)(function))
