"""The syndrome circuit, and the whole round trip with detectors and observables. Neither is fault-tolerant."""

from collections.abc import Iterable

import stim

from stabenc.base.arguments import as_number
from stabenc.base.errors import StabencError, check_choice
from stabenc.built.encoder import Encoder
from stabenc.circuits.records import CircuitWriter
from stabenc.codes.code import StabilizerCode, check_is_code

NOISE_MODELS = ("channel", "gates")
BASES = ("both", "X", "Z")
_FULLY_MIXING = 0.75


def _line(gate: str, targets: Iterable[object]) -> str:
    return f"{gate} {' '.join(map(str, targets))}"


def syndrome_circuit(code: StabilizerCode) -> stim.Circuit:
    """Measures generator i, as given, through ancilla n + i, which starts in |0>.

    There is one two-qubit gate for each letter of each generator. `to_cirq` converts it, with keys "0", "1" and so on.

    Args:
        code: The code whose generators are measured.

    Returns:
        A Stim circuit, whose result i is 0 where generator i is +1.

    Examples:
        >>> import stabenc
        >>> import stim
        >>> checks = stabenc.syndrome_circuit(stabenc.StabilizerCode(["ZZI", "IZZ"]))
        >>> (stim.Circuit("X 0") + checks).compile_sampler().sample(1).tolist()
        [[True, False]]
    """
    check_is_code(code)
    generators = code.generators
    if not generators:
        return stim.Circuit(f"I {code.n - 1}")
    ancillas = range(code.n, code.n + len(generators))
    lines = [_line("H", ancillas)]
    for ancilla, generator in zip(ancillas, generators, strict=True):
        for letter in "XYZ":
            if qubits := generator.pauli_indices(letter):
                lines.append(_line(f"C{letter}", (f"{ancilla} {qubit}" for qubit in qubits)))
        if generator.sign == -1:
            lines.append(f"Z {ancilla}")
    lines += [_line("H", ancillas), _line("M", ancillas)]
    return stim.Circuit("\n".join(lines))


def check_rate(p: object) -> float:
    """The rate as a Python float, which is what Stim and the decoders take."""
    return as_number("p", p, "an error rate from 0 to 0.75, where a qubit is fully mixed", 0, _FULLY_MIXING)


def round_trip_circuit(encoder: Encoder, p: float, *, noise: str = "channel", basis: str = "both") -> stim.Circuit:
    """Encodes, depolarizes each qubit, measures the generators, and decodes; for sinter and decoders.

    Args:
        encoder: An Encoder that has inputs, and so prepares no fixed state.
        p: The probability with which each qubit is depolarized, from 0 to 0.75.
        noise: "channel" for that alone, or "gates" to depolarize after each of the encoder's gates too.
        basis: With "X" or "Z", observable i is that logical operator of qubit i. With "both", each input starts
            entangled with a noiseless reference qubit, and observables are the k logical Xs, then the k logical Zs,
            so that every logical error shows.

    Returns:
        A Stim circuit, in which detector i is generator i.

    Examples:
        >>> import stabenc
        >>> encoder = stabenc.encode(stabenc.named_code("five"), "packed")
        >>> model = stabenc.round_trip_circuit(encoder, 0.01).detector_error_model()
        >>> model.num_detectors, model.num_observables, model.num_errors
        (4, 2, 15)
    """
    if not isinstance(encoder, Encoder) or encoder.state is not None:
        raise StabencError("a round trip needs an Encoder that has inputs, from encode or optimize without a state")
    check_choice("noise", noise, NOISE_MODELS)
    check_choice("basis", basis, BASES)
    p = check_rate(p)
    code, inputs = encoder.code, encoder.inputs
    checks = len(code.generators)
    references = range(code.n + checks, code.n + checks + code.k)
    pairs = [qubit for pair in zip(references, inputs, strict=True) for qubit in pair]
    prepare = {"Z": [], "X": [_line("H", inputs)], "both": [_line("H", references), _line("CX", pairs)]}[basis]
    measured = [*references, *inputs] if basis == "both" else inputs
    logicals = {"X": encoder.logical_x, "Z": encoder.logical_z, "both": encoder.logical_x + encoder.logical_z}[basis]
    encoding = _with_gate_noise(encoder.circuit, p) if noise == "gates" else str(encoder.circuit)
    writer = CircuitWriter()
    if prepare:
        writer.add(*prepare, "TICK")
    writer.add(encoding, "TICK", _line(f"DEPOLARIZE1({p!r})", range(code.n)), "TICK")
    ancillas = range(code.n, code.n + checks)
    writer.add(str(syndrome_circuit(code)), outcomes=ancillas)  # Each outcome's key is its qubit.
    for index, ancilla in enumerate(ancillas):
        writer.detector([ancilla], index)
    writer.add("TICK", str(encoder.decoder), "TICK", *reversed(prepare), _line("M", measured), outcomes=measured)
    if measured:
        writer.add("TICK")
    for index, qubit in enumerate(measured):
        writer.observable(index, [qubit])
    if code.gauge_qubits:
        _correct_for_the_gauge(writer, encoder, logicals)
    return writer.circuit()


def _correct_for_the_gauge(writer: CircuitWriter, encoder: Encoder, logicals: list[stim.PauliString]) -> None:
    """Adds to the observables the Pauli that decoding leaves on the message after a harmless error on gauge qubits."""
    inverse, inputs = encoder.decoder.to_tableau(), set(encoder.inputs)
    supports = [sorted(set(inverse(each).pauli_indices()) - inputs) for each in logicals]
    if read := sorted(set().union(*supports)):
        writer.add("TICK", _line("M", read), outcomes=read)
    for index, support in enumerate(supports):
        if support:
            writer.observable(index, support)


def _with_gate_noise(circuit: stim.Circuit, p: float) -> str:
    lines = []
    for instruction in circuit:
        assert isinstance(instruction, stim.CircuitInstruction)
        for group in instruction.target_groups():
            qubits = [target.value for target in group]
            lines.append(_line(instruction.name, qubits))
            if instruction.name != "I":
                lines.append(_line(f"DEPOLARIZE{len(qubits)}({p!r})", qubits))
    return "\n".join(lines)
