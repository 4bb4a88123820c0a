"""Compiling kernels before they are called, on several cores."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

from stabenc.base.cores import core_count
from stabenc.base.errors import StabencError
from stabenc.kernels.compile_pool import CompilePool
from stabenc.kernels.entries import Bundle, bundles, compile_here
from stabenc.kernels.uncompiled import IS_JIT_DISABLED
from stabenc.kernels.waiting import WAITS

_one_pool_at_a_time = threading.Lock()
_needs_met: set[str] = set()


class Compilation(NamedTuple):
    """The result of `compile_all`: how many kernels there are, how many it compiled, and the cache's folder."""

    kernels: int
    compiled: int  # The rest were in the cache.
    cache: str


def compile_ahead(workers: int | None, *needs: str) -> None:
    """Readies the kernels that entries.toml lists for these needs. Any others are compiled when they are called."""
    cores = core_count(workers)
    if cores == 1 or IS_JIT_DISABLED or _needs_met.issuperset(needs):
        return
    with WAITS.waiting(), _one_pool_at_a_time:
        if _cache_folder() is not None:  # Processes have no other way to hand over what they compile.
            _compile([bundle for bundle in bundles() if bundle.need in set(needs) - _needs_met], cores)
        _needs_met.update(needs)


def compile_all(workers: int | None) -> Compilation:
    """Puts every kernel in the cache, or says why it cannot."""
    from stabenc.kernels.cache import failures

    cores = core_count(workers)
    if IS_JIT_DISABLED:
        raise StabencError("NUMBA_DISABLE_JIT is set, so nothing can be compiled; unset it")
    cache = _cache_folder()
    if cache is None:
        raise StabencError(
            "no cache can be written, beside the source or in the user's cache folder; "
            "set NUMBA_CACHE_DIR to a folder that can be"
        )
    names = [name for bundle in bundles() for name in bundle.kernels]
    earlier = len(failures)
    with WAITS.waiting(), _one_pool_at_a_time:
        compiled = _compile(bundles(), cores)
        compiled += compile_here(names)  # Loads what the others compiled, and makes up for any that failed.
    if len(failures) > earlier:
        raise StabencError(
            f"the cache in {cache} cannot be written ({failures[earlier]}); "
            "mend that, or set NUMBA_CACHE_DIR to another folder"
        )
    return Compilation(len(names), compiled, cache)


def _compile(wanted: Sequence[Bundle], cores: int) -> int:
    """Works through the bundles, and starts other processes only once a kernel proves not to be in the cache."""
    from stabenc.kernels.compiler import settings_for_children
    from stabenc.kernels.listeners import whenever_compiling

    pool = CompilePool(wanted)
    try:
        with whenever_compiling(lambda: pool.start(cores - 1, settings_for_children())):
            compiled = sum(compile_here(bundle.kernels) for bundle in pool.own_share())
        return compiled + pool.wait()
    finally:
        pool.close()


def _cache_folder() -> str | None:
    from stabenc.kernels.compiler import cache_folder

    return cache_folder()
