"""Kernels that only call other kernels in turn. On small input, the calls from Python cost more than the work."""

from typing import cast

from stabenc.kernels.jit import Function, Kernel


def unfused(function: Function) -> Function:
    """The kernel's source, which calls the others one by one. It gives the same, and has nothing more to compile."""
    return cast(Function, cast(Kernel, function).function)
