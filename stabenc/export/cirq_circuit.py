"""`to_cirq`: converting a circuit to Cirq."""

import json
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import count

import cirq
import stim
import stimcirq

from stabenc.base.arguments import check_iterable, check_switches
from stabenc.base.errors import StabencError, shorten
from stabenc.base.wording import counted
from stabenc.circuits.chunk import Chunk
from stabenc.circuits.coordinates import grid_places
from stabenc.circuits.note_writing import notes_for
from stabenc.circuits.notes import qubit_word
from stabenc.circuits.operations import operations_of
from stabenc.circuits.steps import steps_in
from stabenc.export.cirq_json import gate_fields, moments_of
from stabenc.export.exportable import Exportable, chunk_or_circuit


@cache
def _gate(name: str) -> cirq.Gate:
    return cirq.read_json(json_text=json.dumps(gate_fields(name)))


def _measured(circuit: stim.Circuit, line: list[cirq.LineQubit]) -> Iterator[cirq.Operation]:
    """Yields a state's circuit in Cirq's own gates. A measured ancilla is reset or left, so it is not turned back."""
    keys = (f"m{position}" for position in count())
    operations = (each for step in steps_in(str(circuit)) for each in operations_of(step))
    for operation in operations:
        qubits = [line[qubit] for qubit in operation.qubits]
        turn = cirq.H.on_each(qubits) if operation.letters == "X" else []
        if operation.kind == "gate":
            yield _gate(operation.name).on(*qubits)
        elif operation.kind == "reset":
            yield from (cirq.reset(*qubits), *turn)
        elif operation.kind == "measure":
            yield from (*turn, cirq.measure(*qubits, key=next(keys)))


def _converted(source: Chunk | stim.Circuit, line: list[cirq.LineQubit]) -> cirq.Circuit:
    def operation(name: str, targets: tuple[str, ...]) -> cirq.Operation:
        return _gate(name).on(*[line[int(target)] for target in targets])

    if isinstance(source, Chunk):
        if source.is_plain:
            return cirq.Circuit.from_moments(*moments_of(source.circuit, operation))
        if source.faults is not None:
            return cirq.Circuit(_measured(source.circuit, line))
        source = source.circuit
    # stimcirq would put a qubit that has coordinates on a grid.
    rows = (row for row in str(source).splitlines() if not row.lstrip().startswith("QUBIT_COORDS"))
    try:
        return stimcirq.stim_circuit_to_cirq_circuit(stim.Circuit("\n".join(rows)))
    except (NotImplementedError, ValueError, IndexError) as error:
        raise StabencError(f"stimcirq cannot convert the circuit: {shorten(error, 200)}") from None


def _on_the_grid(circuit: stim.Circuit) -> list[cirq.Qid]:
    """Returns the GridQubit of each qubit that has coordinates, and the LineQubit of any other."""
    qubits: list[cirq.Qid] = list(cirq.LineQubit.range(circuit.num_qubits))
    places = grid_places(circuit)
    if not places:
        raise StabencError("grid=True needs a circuit whose qubits have coordinates, from QUBIT_COORDS")
    for qubit, place in places.items():
        qubits[qubit] = cirq.GridQubit(*place)
    return qubits


def to_cirq(encoder: Exportable, qubits: Iterable[cirq.Qid] | None = None, *, grid: bool = False) -> cirq.Circuit:
    """Returns the circuit in Cirq. Idle qubits are kept, with an identity.

    Args:
        encoder: An Encoder becomes plain Cirq gates, and the circuit's tags say which qubits are inputs. So does a
            Preparation, whose measurements have keys m0, m1 and so on, and whose tags list its checks. A DeviceEncoder
            gives its native circuit. A Stim circuit is converted as it is, with a moment for each tick.
        qubits: Qubit i goes on `qubits[i]`; by default, on LineQubit(i).
        grid: Whether a qubit with the coordinates (row, column) goes on that GridQubit instead. A qubit number with
            neither coordinates nor gates is then left out.

    Returns:
        A new `cirq.Circuit`.

    Examples:
        >>> import stabenc
        >>> import cirq
        >>> encoder = stabenc.encode(stabenc.StabilizerCode(["ZZ"]), "packed")
        >>> circuit = stabenc.to_cirq(encoder, cirq.GridQubit.rect(1, 2))
        >>> print(*circuit.all_operations())
        CNOT(q(0, 0), q(0, 1))
    """
    source = chunk_or_circuit(encoder, "to_cirq")
    check_switches(grid=grid)
    if qubits is not None:
        check_iterable("qubits", qubits, "a list of Cirq qubits")
        if grid or (isinstance(source, Chunk) and source.placement is not None):
            raise StabencError("qubits goes neither with grid=True nor with a DeviceEncoder, which choose the qubits")
    if isinstance(source, Chunk) and source.placement is not None:
        return source.placement.native.copy()
    own, notes = (source.circuit, notes_for(source)) if isinstance(source, Chunk) else (source, [])
    line = cirq.LineQubit.range(own.num_qubits)
    chosen: list[cirq.Qid] = _on_the_grid(own) if grid else list(line if qubits is None else qubits)
    if len(chosen) != len(line) or not all(isinstance(q, cirq.Qid) for q in chosen) or len(set(chosen)) != len(line):
        raise StabencError(
            f"qubits must be {counted(len(line), 'different Cirq qubit')}, one for each of the circuit's"
        )
    circuit = _converted(source, line)
    idle = set(line) - circuit.all_qubits()
    gaps = idle.intersection(chosen) if grid else set()
    if idle - gaps:
        circuit.insert(0, cirq.I.on_each(sorted(idle - gaps)))
    if grid or qubits is not None:
        circuit = circuit.transform_qubits(dict(zip(line, chosen, strict=True)))
        if not gaps:  # The note numbers the qubits from 0.
            notes.append(f"stabenc qubits: {' '.join(map(qubit_word, chosen))}")
    return circuit.with_tags(*notes)
