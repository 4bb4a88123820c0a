"""Compiling kernels with numba: cached on disk where possible, and announced because it takes a while."""

import os
import sys
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.extending import intrinsic

from stabenc.version import __version__

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _helpers_digest() -> str:
    """numba renews a cached kernel only when its own file changes, but helpers from other files are built into it."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].glob("search/*.py")))
    return f"{zlib.crc32(b''.join([__version__.encode(), *sources])):08x}"


def _compile(function: Function, **options: Any) -> Function:
    if function.__module__.startswith(("stabenc.search.", "stabenc.devices.")):
        function.__qualname__ += f"_{_helpers_digest()}"  # The name is part of the cache's key.
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function)
    except RuntimeError:  # Neither the install nor the user's cache folder can be written.
        return numba.njit(nogil=True, error_model="numpy", **options)(function)


def kernel(function: Function) -> Function:
    """Compiles a function on first use. It releases the GIL, so threads run it in parallel."""
    return _compile(function)


def leaf(function: Function) -> Function:
    """A kernel that allocates nothing, and so can skip the atomic reference counts on its arrays."""
    return _compile(function, _nrt=False)


def helper(function: Function) -> Function:
    """A leaf that only other kernels call. It is stored inside them, and compiles faster without a wrapper."""
    return numba.njit(error_model="numpy", _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)


@intrinsic
def _popcount(_context: Any, word: Any) -> Any:
    return numba.int64(word), lambda _target, builder, _signature, args: builder.ctpop(args[0])


@intrinsic
def _lowest_bit(_context: Any, word: Any) -> Any:
    def generate(target: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], target.get_constant(numba.boolean, False))

    return numba.int64(word), generate


popcount: Callable[[Any], int] = _popcount
lowest_bit: Callable[[Any], int] = _lowest_bit


class _CompileNotice(event.Listener):
    shown = False

    def on_start(self, started: Any) -> None:
        ours = started.data["dispatcher"].py_func.__module__.startswith("stabenc.")
        if ours and not self.shown and not os.environ.get("STABENC_QUIET_COMPILE"):
            self.shown = True
            print("stabenc: compiling kernels; later runs reuse them if a cache can be written", file=sys.stderr)

    def on_end(self, ended: Any) -> None:
        """Only the start is announced."""


event.register("numba:compile", _CompileNotice())
