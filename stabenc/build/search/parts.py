"""The parts of a search in one structure of numba's. Importing this imports numba.

numba takes 5 µs to look up each part that Python hands to a kernel, which would slow a small search by a tenth. Those
in a structure have been looked up already.
"""

from types import SimpleNamespace

import numba
from numba.experimental import structref

from stabenc.build.search.children import make_children, offer_on_any_pair, offer_on_couplers
from stabenc.build.search.forcing import force_lightest
from stabenc.build.search.rows import replay_moves
from stabenc.build.search.sparsify import run_rounds
from stabenc.kernels.compiler import type_of
from stabenc.kernels.jit import Part, Parts, kernel
from stabenc.kernels.uncompiled import IS_JIT_DISABLED

_ON_ANY_PAIR: dict[str, Part] = {
    "offer": offer_on_any_pair,
    "branch": make_children,
    "replay": replay_moves,
    "rounds": run_rounds,
    "force": force_lightest,
}
_ON_A_DEVICE = {**_ON_ANY_PAIR, "offer": offer_on_couplers}


@structref.register
class _HeldType(numba.types.StructRef):
    """numba's type for the structure."""


class _HeldParts(structref.StructRefProxy):
    """The structure, as Python sees it."""


structref.define_proxy(_HeldParts, _HeldType, list(_ON_ANY_PAIR))
HELD_PARTS = _HeldType([(field, type_of(part)) for field, part in _ON_ANY_PAIR.items()])  # For entries.toml.


@kernel
def _hold(offer: Part, branch: Part, replay: Part, rounds: Part, force: Part) -> Parts:
    return _HeldParts(offer, branch, replay, rounds, force)


def held_parts(*, on_device: bool) -> Parts:
    """Compiles or loads the parts. Only a kernel that may allocate can take one out of the structure."""
    parts = _ON_A_DEVICE if on_device else _ON_ANY_PAIR
    return SimpleNamespace(**parts) if IS_JIT_DISABLED else _hold(*parts.values())
