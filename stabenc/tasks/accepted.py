"""The types that public functions accept. The libraries they name are imported by type checkers only."""

from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import os
    from collections.abc import Iterable, Sequence

    import cirq
    import networkx
    import numpy as np
    import qiskit
    import stim

    from stabenc.built.encoder import Encoder
    from stabenc.built.preparation import Preparation
    from stabenc.devices.placed import DeviceEncoder

Made: TypeAlias = "Encoder | Preparation | DeviceEncoder"
AnyCircuit: TypeAlias = (
    "Made | stim.Circuit | cirq.AbstractCircuit | qiskit.QuantumCircuit | stim.Tableau"
    " | np.ndarray | Sequence[Sequence[int]] | str | os.PathLike[str]"
)
AnyDevice: TypeAlias = (
    "str | os.PathLike[str] | cirq.Device | networkx.Graph | qiskit.transpiler.CouplingMap | Iterable[Sequence[object]]"
)
