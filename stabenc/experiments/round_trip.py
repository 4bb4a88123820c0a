"""The syndrome circuit, and the whole round trip with detectors and observables. Neither is fault-tolerant."""

import stim

from stabenc.circuits.chunk import Chunk
from stabenc.circuits.instructions import instructions_of, one_by_one
from stabenc.circuits.records import CircuitWriter
from stabenc.circuits.steps import stim_line
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.noise.applying import noisy_lines
from stabenc.noise.channels import depolarize_each
from stabenc.noise.presets import gate_noise

NOISE_MODELS = ("channel", "gates")
BASES = ("both", "X", "Z")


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
    lines = [stim_line("H", ancillas)]
    for ancilla, generator in zip(ancillas, generators, strict=True):
        for letter in "XYZ":
            if qubits := generator.pauli_indices(letter):
                lines.append(stim_line(f"C{letter}", (f"{ancilla} {qubit}" for qubit in qubits)))
        if generator.sign == -1:
            lines.append(f"Z {ancilla}")
    lines += [stim_line("H", ancillas), stim_line("M", ancillas)]
    return stim.Circuit("\n".join(lines))


def logical_paulis(encoder: Chunk) -> list[stim.PauliString]:
    """Returns what an encoder makes of X on each input, and then of Z."""
    return [each for side in encoder.block.basis or () for each in side.paulis()]


def round_trip(encoder: Chunk, p: float, noise: str, basis: str) -> stim.Circuit:
    """Returns the circuit of `round_trip_circuit`."""
    code, inputs = encoder.code, encoder.inputs
    checks = len(code.generators)
    references = range(code.n + checks, code.n + checks + code.k)
    pairs = [qubit for pair in zip(references, inputs, strict=True) for qubit in pair]
    prepare = {"Z": [], "X": [stim_line("H", inputs)], "both": [stim_line("H", references), stim_line("CX", pairs)]}[
        basis
    ]
    measured = [*references, *inputs] if basis == "both" else inputs
    encoding = [str(encoder.circuit)]
    if noise == "gates":
        encoding = noisy_lines(one_by_one(instructions_of(encoder.circuit)), gate_noise(p))
    writer = CircuitWriter()
    if prepare:
        writer.add(*prepare, "TICK")
    writer.add(*encoding, "TICK", depolarize_each(p, range(code.n)), "TICK")
    ancillas = range(code.n, code.n + checks)
    writer.add(str(syndrome_circuit(code)), outcomes=ancillas)  # Each outcome's key is its qubit.
    for index, ancilla in enumerate(ancillas):
        writer.detector([ancilla], index)
    writer.add(
        "TICK", str(encoder.circuit.inverse()), "TICK", *reversed(prepare), stim_line("M", measured), outcomes=measured
    )
    if measured:
        writer.add("TICK")
    for index, qubit in enumerate(measured):
        writer.observable(index, [qubit])
    if code.gauge_qubits:
        both = logical_paulis(encoder)
        _correct_for_the_gauge(writer, encoder, {"X": both[: code.k], "Z": both[code.k :], "both": both}[basis])
    return writer.circuit()


def _correct_for_the_gauge(writer: CircuitWriter, encoder: Chunk, logicals: list[stim.PauliString]) -> None:
    """Adds to the observables the Pauli that decoding leaves on the message after a harmless error on gauge qubits."""
    inverse, inputs = encoder.circuit.inverse().to_tableau(), set(encoder.inputs)
    supports = [sorted(set(inverse(each).pauli_indices()) - inputs) for each in logicals]
    if read := sorted(set().union(*supports)):
        writer.add("TICK", stim_line("M", read), outcomes=read)
    for index, support in enumerate(supports):
        if support:
            writer.observable(index, support)
