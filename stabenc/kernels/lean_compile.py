"""Sparing numba work that it would throw away, which is over half of a first run's compile time.

numba optimises each helper and makes machine code for it, and then does both again in every caller. It also compiles
a function anew for each constant that is passed to it. Avoiding these takes numba's internals, so it is done only on
the releases listed here. Any other release compiles the same kernels in the ordinary way.
"""

from typing import Any

import numba
from numba.core import codegen, compiler, types

IS_TESTED = numba.version_info.short in [(0, 68)]


class _NoEngine:
    """A library's code generator, less the one call that needs the library to be loaded as machine code."""

    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)

    def set_env(self, *_: Any) -> None:
        """Only a wrapper for Python would read it."""


class _LinkOnlyLibrary(codegen.JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        return _NoEngine(self._codegen)

    def _optimize_final_module(self) -> None:
        """The kernel that links this in optimises the whole."""

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, _name: str) -> int:
        return 0


class LinkOnlyCompiler(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


def one_version_for_all_constants(dispatcher: Any) -> Any:
    template_for = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: template_for(tuple(map(types.unliteral, given)), named)
    return dispatcher
