"""A cirq.Device for any graph of qubits."""

import cirq
import networkx as nx


class GraphDevice(cirq.Device):
    """Qubits with CZ on given pairs, and PhasedXZ, measurement and reset anywhere."""

    def __init__(self, graph: nx.Graph) -> None:
        self._metadata = cirq.DeviceMetadata(graph.nodes, graph)

    @property
    def metadata(self) -> cirq.DeviceMetadata:
        return self._metadata

    def validate_operation(self, operation: cirq.Operation) -> None:
        if not self._metadata.qubit_set.issuperset(operation.qubits):
            raise ValueError(f"{operation} is on a qubit that the device lacks")
        is_coupled = operation.gate == cirq.CZ and self._metadata.nx_graph.has_edge(*operation.qubits)
        is_local = isinstance(operation.gate, cirq.PhasedXZGate | cirq.MeasurementGate | cirq.ResetChannel)
        if not is_coupled and not is_local:
            raise ValueError(f"{operation} is not a native gate on the device's couplers")
