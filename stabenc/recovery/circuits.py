"""The syndrome circuit, and the whole round trip with detectors and observables. Neither is fault-tolerant."""

from collections.abc import Iterable
from numbers import Real

import stim

from stabenc.built.encoder import Encoder
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.errors import StabencError, check_choice

NOISE_MODELS = ("channel", "gates")
BASES = ("both", "X", "Z")


def _line(gate: str, targets: Iterable[object]) -> str:
    return f"{gate} {' '.join(map(str, targets))}"


def syndrome_circuit(code: StabilizerCode) -> stim.Circuit:
    """Measures generator i, as given, through ancilla n + i, which starts in |0>. Result i is 0 where it is +1.

    There is one two-qubit gate for each letter of each generator. `to_cirq` converts it, with keys "0", "1" and so on.
    """
    check_is_code(code)
    generators = code.generators
    ancillas = range(code.n, code.n + len(generators))
    lines = [_line("H", ancillas)] if generators else []
    for ancilla, generator in zip(ancillas, generators, strict=True):
        for letter in "XYZ":
            qubits = generator.pauli_indices(letter)
            lines += [_line(f"C{letter}", (f"{ancilla} {qubit}" for qubit in qubits))] * bool(qubits)
        lines += [f"Z {ancilla}"] * (generator.sign == -1)
    lines += [_line("H", ancillas), _line("M", ancillas)] if generators else [f"I {code.n - 1}"]
    return stim.Circuit("\n".join(lines))


def check_rate(p: float) -> float:
    """The rate as a Python float, which is what Stim and the decoders take."""
    if not isinstance(p, Real) or not 0 <= p <= 0.75:
        raise StabencError(f"an error rate must be from 0 to 0.75, where a qubit is fully mixed, not {p!r}")
    return float(p)


def round_trip_circuit(encoder: Encoder, p: float, *, noise: str = "channel", basis: str = "both") -> stim.Circuit:
    """Encode, depolarize each qubit with probability p, measure the generators, and decode; for sinter and decoders.

    `noise="gates"` also depolarizes after each of the encoder's gates. Detector i is generator i. With `basis` "X" or
    "Z", observable i is that logical operator of qubit i. With "both", each input starts entangled with a noiseless
    reference qubit, and observables are the k logical Xs, then the k logical Zs, so that every logical error shows.
    """
    if not isinstance(encoder, Encoder) or encoder.state is not None:
        raise StabencError("a round trip needs an Encoder that has inputs, from encode or optimize without a state")
    check_choice("noise", noise, NOISE_MODELS)
    check_choice("basis", basis, BASES)
    check_rate(p)
    code, inputs, checks = encoder.code, encoder.inputs, len(encoder.code.generators)
    references = range(code.n + checks, code.n + checks + code.k)
    pairs = [qubit for pair in zip(references, inputs, strict=True) for qubit in pair]
    prepare = {"Z": [], "X": [_line("H", inputs)], "both": [_line("H", references), _line("CX", pairs)]}[basis]
    measured = [*references, *inputs] if basis == "both" else inputs
    encoding = _with_gate_noise(encoder.circuit, float(p)) if noise == "gates" else str(encoder.circuit)
    stages = [
        prepare,
        [encoding],
        [_line(f"DEPOLARIZE1({float(p)!r})", range(code.n))],
        [str(syndrome_circuit(code)), *(f"DETECTOR({index}) rec[{index - checks}]" for index in range(checks))],
        [str(encoder.decoder)],
        [*reversed(prepare), _line("M", measured)],
        [f"OBSERVABLE_INCLUDE({index}) rec[{index - len(measured)}]" for index in range(len(measured))],
    ]
    return stim.Circuit("\nTICK\n".join("\n".join(stage) for stage in stages if stage))


def _with_gate_noise(circuit: stim.Circuit, p: float) -> str:
    lines = []
    for instruction in circuit:
        assert isinstance(instruction, stim.CircuitInstruction)
        for group in instruction.target_groups():
            qubits = [target.value for target in group]
            lines.append(_line(instruction.name, qubits))
            lines += [_line(f"DEPOLARIZE{len(qubits)}({p!r})", qubits)] * (instruction.name != "I")
    return "\n".join(lines)
