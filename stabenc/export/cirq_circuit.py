"""`to_cirq`: converting a circuit to Cirq."""

import json
from collections.abc import Iterable, Iterator
from functools import cache

import cirq
import stim
import stimcirq

from stabenc.base.arguments import check_iterable, check_switches
from stabenc.base.errors import StabencError, shorten
from stabenc.base.wording import counted
from stabenc.circuits.chunk import Chunk
from stabenc.circuits.coordinates import coordinate_lines, grid_places
from stabenc.circuits.instructions import exact_text
from stabenc.circuits.note_writing import notes_for
from stabenc.circuits.notes import qubit_word
from stabenc.circuits.operations import Operation, operations_of
from stabenc.export.basic_gates import basic_steps
from stabenc.export.cirq_json import gate_fields, moments_of
from stabenc.export.exportable import Exportable, ancillas_of, chunk_or_circuit


@cache
def _gate(name: str) -> cirq.Gate:
    return cirq.read_json(json_text=json.dumps(gate_fields(name)))


def _measured(chunk: Chunk, qubits: list[cirq.Qid]) -> Iterator[cirq.Operation]:
    """Yields a circuit with checks in Cirq's own gates, with the keys that its notes give to its outcomes."""
    made = 0
    for each in basic_steps(chunk.circuit, ancillas_of(chunk)):
        if not isinstance(each, Operation) and not each.is_plain:
            continue
        for operation in [each] if isinstance(each, Operation) else operations_of(each):
            own, key = [qubits[qubit] for qubit in operation.qubits], f"m{made + sum(operation.records)}"
            if operation.kind == "gate":
                yield _gate(operation.name).on(*own)
            elif operation.kind == "feedback":
                yield _gate(operation.letters).on(*own).with_classical_controls(key)
            else:
                yield cirq.measure(*own, key=key) if operation.has_outcome else cirq.reset(*own)
            made += operation.has_outcome


def _converted(source: Chunk | stim.Circuit, qubits: list[cirq.Qid]) -> cirq.Circuit:
    def operation(name: str, targets: tuple[str, ...]) -> cirq.Operation:
        return _gate(name).on(*[qubits[int(target)] for target in targets])

    if isinstance(source, Chunk):
        if source.is_plain:
            return cirq.Circuit.from_moments(*moments_of(source.circuit, operation))
        if source.faults is not None or source.circuit.num_measurements:
            return cirq.Circuit(_measured(source, qubits))
        source = source.circuit
    # stimcirq places qubits by their coordinates, inside loops too, where Cirq would only note a map of them.
    places = {number: (each.row, each.col) for number, each in enumerate(qubits) if isinstance(each, cirq.GridQubit)}
    rows = (row for row in exact_text(source).splitlines() if not row.lstrip().startswith("QUBIT_COORDS"))
    try:
        circuit = stimcirq.stim_circuit_to_cirq_circuit(stim.Circuit("\n".join([*coordinate_lines(places), *rows])))
    except (NotImplementedError, ValueError, IndexError) as error:
        raise StabencError(f"stimcirq cannot convert the circuit: {shorten(error, 200)}") from None
    moved = {
        cirq.q(number): each for number, each in enumerate(qubits) if number not in places and each != cirq.q(number)
    }
    return circuit.transform_qubits(lambda qubit: moved.get(qubit, qubit)) if moved else circuit


def _on_the_grid(circuit: stim.Circuit) -> list[cirq.Qid]:
    """Returns the GridQubit of each qubit that has coordinates, and the LineQubit of any other."""
    places = grid_places(circuit)
    if not places:
        raise StabencError("grid=True needs a circuit whose qubits have coordinates, from QUBIT_COORDS")
    return [cirq.q(*places.get(qubit, [qubit])) for qubit in range(circuit.num_qubits)]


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
    circuit = _converted(source, chosen)
    used = circuit.all_qubits()
    gaps = set(line).intersection(chosen) - used if grid else set()
    if idle := [qubit for qubit in chosen if qubit not in used and qubit not in gaps]:
        circuit.insert(0, cirq.I.on_each(idle))
    if (grid or qubits is not None) and not gaps:  # The note numbers the qubits from 0.
        notes.append(f"stabenc qubits: {' '.join(map(qubit_word, chosen))}")
    return circuit.with_tags(*notes)
