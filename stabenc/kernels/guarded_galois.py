"""galois, imported so that a damaged or full cache costs only time. It caches functions of its own as it loads."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numba

from stabenc.kernels.cache import cached_at_once

__all__ = ["galois"]


@contextmanager
def _caching_guarded() -> Iterator[None]:
    plain_jit = numba.jit

    def jit(*signatures: Any, **options: Any) -> Any:
        if not (options.get("cache") and signatures and isinstance(signatures[0], list)):
            return plain_jit(*signatures, **options)
        return partial(guarded, partial(plain_jit, *signatures, **options))

    def guarded(decorator: Callable[..., Any], function: Callable[..., object]) -> Any:
        is_ours_to_guard = function.__module__.startswith("galois.") and not numba.config.DISABLE_JIT
        return cached_at_once(function, decorator) if is_ours_to_guard else decorator()(function)

    numba.jit = jit
    try:
        yield
    finally:
        numba.jit = plain_jit


with _caching_guarded():
    import galois
