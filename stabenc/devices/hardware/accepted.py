"""The devices that public functions accept. The libraries named here are imported by type checkers only."""

from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import os
    from collections.abc import Iterable, Sequence

    import cirq
    import networkx
    import qiskit

AnyDevice: TypeAlias = (
    "str | os.PathLike[str] | cirq.Device | networkx.Graph | qiskit.transpiler.CouplingMap | Iterable[Sequence[object]]"
)
