"""`to_cirq`."""

import json
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import count

import cirq
import stim
import stimcirq

from stabenc.base.arguments import check_iterable
from stabenc.base.errors import StabencError
from stabenc.base.wording import counted
from stabenc.built.all_to_all import AllToAll
from stabenc.built.notes import notes_for
from stabenc.built.preparation import Preparation
from stabenc.circuits.notes import qubit_word
from stabenc.circuits.operations import operations_of
from stabenc.circuits.steps import steps_in
from stabenc.export.cirq_json import gate_fields, moments_of


@cache
def _gate(name: str) -> cirq.Gate:
    return cirq.read_json(json_text=json.dumps(gate_fields(name)))


def _measured(circuit: stim.Circuit, line: list[cirq.LineQubit]) -> Iterator[cirq.Operation]:
    """In Cirq's own gates. A measured ancilla is reset or left, so one that is measured in X is not turned back."""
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


def _converted(encoder: AllToAll | stim.Circuit, source: stim.Circuit, line: list[cirq.LineQubit]) -> cirq.Circuit:
    def operation(name: str, targets: tuple[str, ...]) -> cirq.Operation:
        return _gate(name).on(*[line[int(target)] for target in targets])

    if isinstance(encoder, AllToAll) and encoder._gate_array_circuit() is not None:
        return cirq.Circuit.from_moments(*moments_of(source, operation))
    if isinstance(encoder, Preparation):
        return cirq.Circuit(_measured(source, line))
    # stimcirq would put a qubit that has coordinates on a grid.
    numbered = stim.Circuit("\n".join(row for row in str(source).splitlines() if "QUBIT_COORDS" not in row))
    return stimcirq.stim_circuit_to_cirq_circuit(numbered)


def to_cirq(encoder: AllToAll | stim.Circuit, qubits: Iterable[cirq.Qid] | None = None) -> cirq.Circuit:
    """The circuit in Cirq. Idle qubits are kept, with an identity.

    Args:
        encoder: An Encoder becomes plain Cirq gates, and the circuit's tags say which qubits are inputs. So does a
            Preparation, whose measurements have keys m0, m1 and so on, and whose tags list its checks. A Stim
            circuit, such as a decoder or a syndrome circuit, is converted as it is.
        qubits: Qubit i goes on `qubits[i]`; by default, on LineQubit(i).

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
    if not isinstance(encoder, AllToAll | stim.Circuit):
        raise StabencError(f"to_cirq takes an Encoder, a Preparation or a stim.Circuit, not a {type(encoder).__name__}")
    if qubits is not None:
        check_iterable("qubits", qubits, "a list of Cirq qubits")
    source = encoder.circuit if isinstance(encoder, AllToAll) else encoder
    notes = notes_for(encoder) if isinstance(encoder, AllToAll) else []
    line = cirq.LineQubit.range(source.num_qubits)
    chosen: list[cirq.Qid] = list(line if qubits is None else qubits)
    if len(chosen) != len(line) or not all(isinstance(q, cirq.Qid) for q in chosen) or len(set(chosen)) != len(line):
        raise StabencError(
            f"qubits must be {counted(len(line), 'different Cirq qubit')}, one for each of the circuit's"
        )
    circuit = _converted(encoder, source, line)
    idle = set(line) - circuit.all_qubits()
    if idle:
        circuit.insert(0, cirq.I.on_each(sorted(idle)))
    if qubits is not None:
        circuit = circuit.transform_qubits(dict(zip(line, chosen, strict=True)))
        notes.append(f"stabenc qubits: {' '.join(map(qubit_word, chosen))}")
    return circuit.with_tags(*notes)
