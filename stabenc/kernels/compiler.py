"""Handing kernels to numba: cached on disk where possible."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numba
from numba.extending import lower_builtin, type_callable, typeof_impl
from numba.types import Type

from stabenc.kernels.cache import cached_at_once, cached_on_first_call, folder_of
from stabenc.kernels.entries import examples_of, name_of, signature_of
from stabenc.kernels.intrinsics import lowest_bit, popcount
from stabenc.kernels.listeners import listen
from stabenc.kernels.sources import digest_behind

if TYPE_CHECKING:
    from llvmlite.ir import IRBuilder, Value
    from numba.core.base import BaseContext
    from numba.core.dispatcher import Dispatcher
    from numba.core.typing import Context, Signature

# Only on these releases does stabenc use any of numba's internals.
IS_TESTED = numba.version_info.short in [(0, 68)]
if IS_TESTED:
    from stabenc.kernels import lean_compile

_RESULTS_OF_PARTS = {None: numba.void, int: numba.int64}


def compile_lazily(function: Callable[..., object], *, is_entry: bool, allocates: bool) -> "Dispatcher":
    """Returns numba's dispatcher.

    An *entry* can be called from Python, and is cached; any other is only for kernels.
    """
    options = _options(is_part=False, is_entry=is_entry, allocates=allocates)
    if is_entry:
        dispatcher = cached_on_first_call(_named_for_the_cache(function), partial(numba.njit, nogil=True, **options))
    else:
        dispatcher = numba.njit(**options)(function)
    return lean_compile.one_version_for_all_constants(dispatcher) if IS_TESTED else dispatcher


def compile_part(function: Callable[..., object], *, allocates: bool) -> Any:
    """Returns the part as a C callback, which is compiled or loaded at once."""
    options = _options(is_part=True, is_entry=True, allocates=allocates)
    decorator = partial(numba.cfunc, _signature_of_part(function), **options)
    return cached_at_once(_named_for_the_cache(function), decorator)


def type_of_part(function: Callable[..., object]) -> Type:
    """Returns numba's type for the part, which is all that a kernel needs to know to call it."""
    return numba.types.FunctionType(_signature_of_part(function))


def recognise(kind: type) -> None:
    """Makes numba take an object of this class to have the type in its `numba_type`."""
    typeof_impl.register(kind)(lambda value, _context: value.numba_type)


def type_of(value: object) -> Type:
    """numba's type for the value."""
    return value.numba_type if hasattr(value, "numba_type") else numba.typeof(value)


def argument_types(function: Callable[..., object]) -> tuple[Type, ...]:
    """numba's types for what entries.toml says that the function takes."""
    examples = examples_of(signature_of(name_of(function)))
    return tuple(each if isinstance(each, Type) else type_of(each) for each in examples)


def _signature_of_part(function: Callable[..., object]) -> "Signature":
    return _RESULTS_OF_PARTS[function.__annotations__["return"]](*argument_types(function))


def _options(**role: bool) -> dict[str, object]:
    return {"error_model": "numpy", **(lean_compile.lean_options(**role) if IS_TESTED else {})}


def _named_for_the_cache(function: Callable[..., object]) -> Callable[..., object]:
    function.__qualname__ = f"{function.__name__}_{digest_behind(function.__module__)}"
    return function


def cache_folder() -> str | None:
    """The folder in or below which kernels are cached, or None if there is nowhere to write."""
    ours = folder_of(popcount)
    if ours is None:
        return None
    is_beside_the_source = ours.name == "__pycache__"
    return str((ours.parents[1] if is_beside_the_source else ours.parent).absolute())


def settings_for_children() -> dict[str, str]:
    """The environment in which another process finds this one's cache, even if the program itself chose that."""
    return {"NUMBA_CACHE_DIR": str(numba.config.CACHE_DIR)}


@type_callable(popcount)
@type_callable(lowest_bit)
def _type_bit_counts(_context: "Context") -> Callable[[Type], Type]:
    return lambda word: numba.int64


@lower_builtin(popcount, numba.types.Integer)
def _lower_popcount(
    target: "BaseContext", builder: "IRBuilder", signature: "Signature", arguments: list["Value"]
) -> "Value":
    return builder.ctpop(target.cast(builder, arguments[0], signature.args[0], numba.int64))


@lower_builtin(lowest_bit, numba.types.Integer)
def _lower_lowest_bit(
    target: "BaseContext", builder: "IRBuilder", signature: "Signature", arguments: list["Value"]
) -> "Value":
    word = target.cast(builder, arguments[0], signature.args[0], numba.int64)
    return builder.cttz(word, target.get_constant(numba.boolean, False))


listen()
