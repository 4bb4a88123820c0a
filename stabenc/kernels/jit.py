"""Kernels: Python functions that numba compiles on first use. numba itself is imported only then."""

import time
from collections.abc import Callable
from functools import cache, cached_property, update_wrapper
from types import ModuleType
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeVar, cast

import numpy as np

from stabenc.kernels.uncompiled import IS_JIT_DISABLED, run_helper, run_kernel
from stabenc.kernels.waiting import WAITS

if TYPE_CHECKING:
    from numba.core.dispatcher import Dispatcher
    from numba.core.types import Type

Role = Literal["kernel", "quick", "helper"]
Part = Callable[..., Any]  # A function marked `part`, as the argument of a kernel.
Parts = Any  # A structure with a part in each field.
Function = TypeVar("Function", bound=Callable[..., object])

# Widens an integer, so that numba compiles the helper that it is passed to only once.
wide = cast(Callable[[object], int], np.int64)

_MOST_ELEMENTS_UNCOMPILED = 1500


class Kernel:
    """A stand-in for a function's compiled form, both when Python calls it and when another kernel does."""

    # Loading numba takes longer than this, so until it is spent, small jobs are quicker without it.
    seconds_left_uncompiled: ClassVar[float] = 0.15

    def __init__(self, function: Callable[..., object], role: Role, *, allocates: bool = True) -> None:
        self.function, self.role, self.allocates = function, role, allocates
        update_wrapper(self, function)

    @cached_property
    def compiled(self) -> "Dispatcher":
        """numba's object for the function, which compiles it or loads it when it is first called."""
        with WAITS.waiting():
            return _compiler().compile_lazily(self.function, is_entry=True, allocates=self.allocates)

    def make_ready(self) -> bool:
        """Loads or compiles the kernel for the types in entries.toml. Returns whether it had to compile."""
        misses = self.compiled.stats.cache_misses.total()
        self.compiled.compile(_compiler().argument_types(self.function))
        return self.compiled.stats.cache_misses.total() > misses

    @cached_property
    def _linked(self) -> "Dispatcher":
        """The function as a part of other kernels. They optimise it with the rest, so its own code is no use."""
        return _compiler().compile_lazily(self.function, is_entry=False, allocates=self.allocates)

    @property
    def numba_type(self) -> "Type":
        return _compiler().type_of(self._linked)

    def __call__(self, *arguments: object) -> object:
        if IS_JIT_DISABLED:
            run = run_helper if self.role == "helper" else run_kernel
            return run(self.function, arguments)
        if self.role == "helper":
            return self.function(*arguments)
        if self.role == "quick" and Kernel.seconds_left_uncompiled > 0 and _are_small(arguments):
            return self._run_against_allowance(arguments)
        return self.compiled(*arguments)

    def _run_against_allowance(self, arguments: tuple[object, ...]) -> object:
        start = time.perf_counter()
        with np.errstate(over="ignore"):
            result = self.function(*arguments)
        Kernel.seconds_left_uncompiled -= time.perf_counter() - start
        return result


class PartKernel(Kernel):
    """A helper with machine code of its own. numba takes it as a first-class function, by its wrapper address."""

    @cached_property
    def numba_type(self) -> "Type":
        return _compiler().type_of_part(self.function)

    @cached_property
    def callback(self) -> Any:
        """numba's object for the machine code, which is compiled or loaded now."""
        return _compiler().compile_part(self.function, allocates=self.allocates)

    def make_ready(self) -> bool:
        return "callback" not in vars(self) and not self.callback.cache_hits

    def __wrapper_address__(self) -> int:
        return self.callback.address


@cache
def _compiler() -> ModuleType:
    """Imports numba, and tells it what a kernel is."""
    from stabenc.kernels import compiler

    compiler.recognise(Kernel)
    return compiler


def _are_small(arguments: tuple[object, ...]) -> bool:
    return sum(each.size for each in arguments if isinstance(each, np.ndarray)) <= _MOST_ELEMENTS_UNCOMPILED


def kernel(function: Function) -> Function:
    """Compiles a function on first use. It releases the GIL, so threads run it in parallel."""
    return cast(Function, Kernel(function, "kernel"))


def quick_kernel(function: Function) -> Function:
    """Marks a kernel whose work follows the size of its arrays. A process's first small calls run uncompiled."""
    return cast(Function, Kernel(function, "quick"))


def leaf(function: Function) -> Function:
    """Marks a kernel that allocates nothing, and so can skip the atomic reference counts on its arrays."""
    return cast(Function, Kernel(function, "kernel", allocates=False))


def helper(function: Function) -> Function:
    """Marks a leaf that is compiled only as a part of other kernels. Called from Python, it runs as it is."""
    return cast(Function, Kernel(function, "helper", allocates=False))


def allocating_helper(function: Function) -> Function:
    """Marks a helper that makes arrays. Only a kernel or another allocating helper can call it."""
    return cast(Function, Kernel(function, "helper"))


def part(function: Function) -> Function:
    """Marks a helper that a kernel takes as an argument, so that the two can be compiled side by side.

    Its types are those in entries.toml, and it returns an int or None. A call costs some 30 ns, and cannot raise.
    """
    return cast(Function, PartKernel(function, "helper", allocates=False))


def allocating_part(function: Function) -> Function:
    """Marks a part that makes arrays."""
    return cast(Function, PartKernel(function, "helper"))


def always_compile() -> None:
    """Makes quick kernels run compiled even on small input, from now on in this process."""
    Kernel.seconds_left_uncompiled = 0


@helper
def bit(position: int) -> int:
    """The word with one bit set, at the position modulo 64. Python's own 1 << 63 would not fit a word."""
    return np.int64(1) << (position & 63)  # type: ignore[return-value]
