"""What `simulate` samples: a noisy circuit, and what to decode at its end."""

from typing import NamedTuple

import numpy as np
import stim

from stabenc.built.base import Built
from stabenc.built.encoder import Encoder
from stabenc.codes.code import StabilizerCode, unlimited
from stabenc.experiments.circuits import round_trip_circuit
from stabenc.experiments.correction import Corrector, correct_many
from stabenc.experiments.layered_noise import with_layered_noise
from stabenc.experiments.noise import perfect_measurement, with_circuit_noise
from stabenc.gf2.bits import Bits, from_paulis, product, unpack_halves


class SamplingTask(NamedTuple):
    """The last detectors are the generators of `decoded`; any before them are checks, on which a run is kept."""

    circuit: stim.Circuit
    decoded: StabilizerCode
    observables: list[stim.PauliString]
    kept_factor: float = 1  # The share of runs that a device keeps, over the share that this circuit does.

    @property
    def checks(self) -> int:
        return self.circuit.num_detectors - len(self.decoded.generators)

    def fails(self, correct: Corrector, syndromes: Bits, flips: Bits) -> Bits:
        """For each run, whether an observable is still flipped after the correction."""
        n, fails = self.decoded.n, np.zeros(len(flips), bool)
        is_disturbed = syndromes.any(axis=1) | flips.any(axis=1)
        if is_disturbed.any():
            logical_x, logical_z = unpack_halves(from_paulis(self.observables, n)[0], n)
            letters = correct_many(correct, syndromes[is_disturbed].astype(np.uint8))
            undone = product(np.hstack([letters & 1, letters >> 1]), np.vstack([logical_z.T, logical_x.T]))
            fails[is_disturbed] = (undone != flips[is_disturbed]).any(axis=1)
        return fails


def trial_for(made: Built, p: float, noise: str, idle: float | None = None) -> SamplingTask:
    """On a device, `p` scales the device's own rates. Off one, `idle` gives a state the noise of layers."""
    if isinstance(made, Encoder) and made.state is None:
        return SamplingTask(round_trip_circuit(made, p, noise=noise), made.code, made.logical_x + made.logical_z)
    noisy = made._under_device_noise(p)
    if noisy is None:
        circuit = made._in_stim(None, "m{}").circuit
        noisy = with_circuit_noise(circuit, p) if idle is None else with_layered_noise(circuit, p, idle)
    if made.state is not None:
        return state_trial(made.code, made._fixed_by(), noisy)._replace(kept_factor=made._kept_factor(p))
    return _with_references(made, noisy)


def state_trial(code: StabilizerCode, fixed: list[stim.PauliString], noisy: stim.Circuit) -> SamplingTask:
    """For a circuit that prepares the state which these logical operators fix."""
    decoded = _part_that_matters(code, fixed)
    return SamplingTask(noisy + perfect_measurement(decoded.generators, fixed), decoded, fixed)


def _with_references(made: Built, noisy: stim.Circuit) -> SamplingTask:
    """Each input is entangled with a perfect reference qubit, so that every logical error shows."""
    inputs = made._input_positions()
    references = range(noisy.num_qubits, noisy.num_qubits + len(inputs))
    pairs = stim.Circuit(
        "".join(f"H {reference}\nCX {reference} {qubit}\n" for reference, qubit in zip(references, inputs, strict=True))
    )
    joint = [
        logical * stim.PauliString(f"{letter}{reference}")
        for letter, logicals in (("X", made.logical_x), ("Z", made.logical_z))
        for logical, reference in zip(logicals, references, strict=True)
    ]
    circuit = pairs + noisy + perfect_measurement(made.code.generators, joint)
    return SamplingTask(circuit, made.code, made.logical_x + made.logical_z)


def _part_that_matters(code: StabilizerCode, fixed: list[stim.PauliString]) -> StabilizerCode:
    """In a CSS code, only X errors can flip logical Zs. They are decoded alone, as they are weighed alone."""
    for letter, others in (("Z", "XY"), ("X", "ZY")):
        if code.is_css and not any(each.pauli_indices(others) for each in fixed):
            parts = [_part_of(generator, letter) for generator in code.generators]
            return StabilizerCode([part for part in parts if part.weight], n=code.n, limits=unlimited(code.n))
    return code


def _part_of(pauli: stim.PauliString, letter: str) -> stim.PauliString:
    """Its X part or its Z part, without the sign."""
    xs, zs = pauli.to_numpy()
    none = np.zeros_like(xs)
    return stim.PauliString.from_numpy(xs=xs, zs=none) if letter == "X" else stim.PauliString.from_numpy(xs=none, zs=zs)
