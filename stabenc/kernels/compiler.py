"""Handing kernels to numba: cached on disk where possible, and announced because compiling takes a while."""

import os
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

import numba
from numba.core import event
from numba.core.base import BaseContext
from numba.core.dispatcher import Dispatcher
from numba.core.types import Type
from numba.core.typing import Context, Signature
from numba.extending import lower_builtin, type_callable

from stabenc.kernels.intrinsics import lowest_bit, popcount
from stabenc.kernels.lean_compile import IS_TESTED, LinkOnlyCompiler, one_version_for_all_constants
from stabenc.kernels.sources import digest_behind
from stabenc.wording import counted

if TYPE_CHECKING:
    from llvmlite.ir import IRBuilder, Value

_SECONDS_BETWEEN_NOTICES = 5


def compile_lazily(function: Callable[..., object], *, is_entry: bool, allocates: bool) -> Dispatcher:
    """An *entry* can be called from Python, and is cached. Any other function can be called only by kernels."""
    options: dict[str, object] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": allocates}
    if is_entry:
        dispatcher = _cached(function, options)
    else:
        if IS_TESTED:
            options["pipeline_class"] = LinkOnlyCompiler
        dispatcher = numba.njit(no_cpython_wrapper=True, **options)(function)
    return one_version_for_all_constants(dispatcher) if IS_TESTED else dispatcher


def _cached(function: Callable[..., object], options: dict[str, object]) -> Dispatcher:
    function.__qualname__ = f"{function.__name__}_{digest_behind(function.__module__)}"
    try:
        return numba.njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:  # Neither the install nor the user's cache folder can be written.
        return numba.njit(nogil=True, **options)(function)


@type_callable(popcount)
@type_callable(lowest_bit)
def _type_bit_counts(_context: Context) -> Callable[[Type], Type]:
    return lambda word: numba.int64


@lower_builtin(popcount, numba.types.Integer)
def _lower_popcount(
    target: BaseContext, builder: "IRBuilder", signature: Signature, arguments: list["Value"]
) -> "Value":
    return builder.ctpop(target.cast(builder, arguments[0], signature.args[0], numba.int64))


@lower_builtin(lowest_bit, numba.types.Integer)
def _lower_lowest_bit(
    target: BaseContext, builder: "IRBuilder", signature: Signature, arguments: list["Value"]
) -> "Value":
    word = target.cast(builder, arguments[0], signature.args[0], numba.int64)
    return builder.cttz(word, target.get_constant(numba.boolean, False))


class _CompileNotice(event.Listener):
    """numba calls this for everyone's functions, a jitclass's too, so it assumes nothing about the event."""

    last_shown: float | None = None
    done = under_way = 0

    def _is_ours(self, happened: event.Event) -> bool:
        dispatcher = happened.data.get("dispatcher")
        return isinstance(dispatcher, Dispatcher) and str(dispatcher.py_func.__module__).startswith("stabenc.")

    def on_start(self, started: event.Event) -> None:
        if self._is_ours(started):
            if self.last_shown is None:
                self._say("compiling kernels; later runs reuse them if a cache can be written")
            elif not self.under_way and time.monotonic() - self.last_shown > 2 * _SECONDS_BETWEEN_NOTICES:
                self.last_shown = time.monotonic()  # The time since then went on other work.
            self.under_way += 1

    def on_end(self, ended: event.Event) -> None:
        if self._is_ours(ended):
            self.done += 1
            self.under_way -= 1
            if time.monotonic() - (self.last_shown or 0) > _SECONDS_BETWEEN_NOTICES:
                self._say(f"still compiling: {counted(self.done, 'function')} done")

    def _say(self, message: str) -> None:
        self.last_shown = time.monotonic()
        if not os.environ.get("STABENC_QUIET_COMPILE"):
            print(f"stabenc: {message}", file=sys.stderr)


event.register("numba:compile", _CompileNotice())
