"""Handing kernels to numba: cached on disk where possible."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numba
from numba.core.base import BaseContext
from numba.core.dispatcher import Dispatcher
from numba.core.types import Type
from numba.core.typing import Context, Signature
from numba.extending import lower_builtin, type_callable

from stabenc.kernels.intrinsics import lowest_bit, popcount
from stabenc.kernels.lean_compile import IS_TESTED, LinkOnlyCompiler, one_version_for_all_constants
from stabenc.kernels.listeners import listen
from stabenc.kernels.sources import digest_behind

if TYPE_CHECKING:
    from llvmlite.ir import IRBuilder, Value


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


listen()
