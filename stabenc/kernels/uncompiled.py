"""Running kernels as plain Python, for NUMBA_DISABLE_JIT, with the arithmetic that they have when compiled."""

import os
import time
from collections.abc import Callable
from functools import cache

import numpy as np

from stabenc.kernels.notices import announce

# numba computes with these as 64-bit words. Python's own would grow without bound, and numpy's would stay narrow.
_WIDENED = {int, np.int8, np.int16, np.int32}
_SLOW_SECONDS = 1


def _is_jit_disabled() -> bool:
    try:
        return bool(int(os.environ.get("NUMBA_DISABLE_JIT", "0")))
    except ValueError:  # numba too goes by its default then.
        return False


IS_JIT_DISABLED = _is_jit_disabled()


def run_helper(function: Callable[..., object], arguments: tuple[object, ...]) -> object:
    """Calls the function with its integer arguments as 64-bit words."""
    return function(*[np.int64(each) if type(each) in _WIDENED else each for each in arguments])  # type: ignore[arg-type]


def run_kernel(function: Callable[..., object], arguments: tuple[object, ...]) -> object:
    """Calls the function as `run_helper` does, but silent about overflow, and returns Python's own numbers."""
    start = time.monotonic()
    with np.errstate(all="ignore"):  # Hashes overflow by design.
        result = run_helper(function, arguments)
    if time.monotonic() - start > _SLOW_SECONDS:
        _say_why_it_is_slow()
    return _as_python(result)


@cache
def _say_why_it_is_slow() -> None:
    announce("NUMBA_DISABLE_JIT is set, so this takes hundreds of times as long as usual")


def _as_python(result: object) -> object:
    """Returns the result with Python's numbers in place of numpy's, as a compiled kernel does. JSON needs that."""
    if type(result) is tuple:
        return tuple(map(_as_python, result))
    return result.item() if isinstance(result, np.generic) else result
