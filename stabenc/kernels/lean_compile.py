"""Sparing numba work that it would throw away, which is over half of a first run's compile time.

numba optimises each helper and makes machine code for it, and then does both again in every caller. It also compiles
a function anew for each constant that is passed to it. Avoiding these takes numba's internals, so this module is
imported only on the releases that `compiler` lists. Any other compiles the same kernels in the ordinary way.
"""

from collections.abc import Callable

from numba.core import codegen, compiler, types
from numba.core.dispatcher import Dispatcher


class _NoEngine:
    """A library's code generator, less the one call that needs the library to be loaded as machine code."""

    def __init__(self, generator: codegen.JITCPUCodegen) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> object:
        return getattr(self._generator, name)

    def set_env(self, *_: object) -> None:
        """Does nothing, since only a wrapper for Python would read the environment."""


class _LinkOnlyLibrary(codegen.JITCodeLibrary):
    """A helper's code library, which is linked into kernels and never made into machine code itself."""

    @property
    def codegen(self) -> _NoEngine:
        return _NoEngine(self._codegen)

    def _optimize_final_module(self) -> None:
        """Does nothing, since the kernel that links this in optimises the whole."""

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, _name: str) -> int:
        return 0


class _LinkOnlyCompiler(compiler.Compiler):
    """A compiler that takes a helper only as far as a kernel needs to link it in."""

    def compile_extra(self, function: Callable[..., object]) -> compiler.CompileResult:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


def lean_options(*, is_part: bool, is_entry: bool, allocates: bool) -> dict[str, object]:
    """numba's undocumented options that leave out reference counts, unused wrappers, and a helper's machine code."""
    options: dict[str, object] = {"_nrt": allocates}
    if not is_part:
        options["no_cfunc_wrapper"] = True
    if not is_entry:
        options |= {"no_cpython_wrapper": True, "pipeline_class": _LinkOnlyCompiler}
    return options


def one_version_for_all_constants(dispatcher: Dispatcher) -> Dispatcher:
    """Changes the dispatcher so that a constant argument has its plain type, and shares a version with the rest."""
    template_for = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: template_for(tuple(map(types.unliteral, given)), named)
    return dispatcher
