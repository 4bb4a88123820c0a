"""`to_cirq`."""

import json
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import count

import cirq
import stim
import stimcirq

from stabenc.built.all_to_all import AllToAll
from stabenc.built.notes import notes_for
from stabenc.built.preparation import Preparation
from stabenc.circuits.notes import qubit_word
from stabenc.circuits.operations import operations_of
from stabenc.circuits.steps import steps_in
from stabenc.errors import StabencError
from stabenc.export.cirq_json import gate_fields, moments_of


@cache
def _gate(name: str) -> cirq.Gate:
    return cirq.read_json(json_text=json.dumps(gate_fields(name)))


def _measured(circuit: stim.Circuit, line: list[cirq.LineQubit]) -> Iterator[cirq.Operation]:
    """In Cirq's own gates. A measured ancilla is reset or left, so one that is measured in X is not turned back."""
    keys = (f"m{position}" for position in count())
    for operation in (each for step in steps_in(str(circuit)) for each in operations_of(step)):
        qubits = [line[qubit] for qubit in operation.qubits]
        turn = cirq.H.on_each(qubits if operation.letters == "X" else [])
        if operation.kind == "gate":
            yield _gate(operation.name).on(*qubits)
        elif operation.kind == "reset":
            yield from (cirq.reset(*qubits), *turn)
        elif operation.kind == "measure":
            yield from (*turn, cirq.measure(*qubits, key=next(keys)))


def to_cirq(encoder: AllToAll | stim.Circuit, qubits: Iterable[cirq.Qid] | None = None) -> cirq.Circuit:
    """The circuit in Cirq, with qubit i on `qubits[i]`, or on LineQubit(i). Idle qubits are kept, with an identity.

    An Encoder becomes plain Cirq gates, and the circuit's tags say which qubits are inputs. So does a Preparation,
    whose measurements have keys m0, m1 and so on, and whose tags list its checks. A Stim circuit, such as a
    decoder or a syndrome circuit, is converted as it is.
    """
    if not isinstance(encoder, AllToAll | stim.Circuit):
        raise StabencError(f"to_cirq takes an Encoder, a Preparation or a stim.Circuit, not a {type(encoder).__name__}")
    source = encoder.circuit if isinstance(encoder, AllToAll) else encoder
    notes = notes_for(encoder) if isinstance(encoder, AllToAll) else []
    line = cirq.LineQubit.range(source.num_qubits)
    chosen: list[cirq.Qid] = list(line if qubits is None else qubits)
    if len(chosen) != len(line) or not all(isinstance(q, cirq.Qid) for q in chosen) or len(set(chosen)) != len(line):
        raise StabencError(f"qubits must be {len(line)} different Cirq qubits, one for each of the circuit's")
    if isinstance(encoder, AllToAll) and encoder._gate_array_circuit() is not None:
        circuit = cirq.Circuit.from_moments(
            *moments_of(source, lambda name, at: _gate(name).on(*[line[int(q)] for q in at]))
        )
    elif isinstance(encoder, Preparation):
        circuit = cirq.Circuit(_measured(source, line))
    else:
        numbered = stim.Circuit("\n".join(row for row in str(source).splitlines() if "QUBIT_COORDS" not in row))
        circuit = stimcirq.stim_circuit_to_cirq_circuit(numbered)
    idle = set(line) - circuit.all_qubits()
    if idle:
        circuit.insert(0, cirq.I.on_each(sorted(idle)))
    if qubits is not None:
        circuit = circuit.transform_qubits(dict(zip(line, chosen, strict=True)))
        notes.append(f"stabenc qubits: {' '.join(map(qubit_word, chosen))}")
    return circuit.with_tags(*notes)
