"""The sampling tasks of `simulate`: a noisy circuit, and what to decode at its end."""

from typing import NamedTuple

import numpy as np
import stim

from stabenc.circuits.chunk import Chunk
from stabenc.circuits.instructions import instructions_of, one_by_one
from stabenc.codes.code import StabilizerCode, unlimited
from stabenc.experiments.correction import Corrector, correct_many
from stabenc.experiments.perfect_round import perfect_measurement
from stabenc.experiments.round_trip import logical_paulis, round_trip
from stabenc.gf2.bits import Bits, from_paulis, product, unpack_halves
from stabenc.noise.applying import with_noise
from stabenc.noise.presets import LayeredNoise, circuit_noise


class SamplingTask(NamedTuple):
    """A noisy circuit to sample, with the code and the observables to decode at its end.

    The last detectors are the generators of `decoded`; any before them are checks, on which a run is kept.
    """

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


def makes_a_round_trip(chunk: Chunk) -> bool:
    """Whether it is an encoder off a device, which is sampled by `round_trip`."""
    return chunk.placement is None and chunk.block.state is None


def sampling_task_for(chunk: Chunk, p: float, noise: str, idle: float | None = None) -> SamplingTask:
    """Returns what to sample. On a device, `p` scales its rates. Off one, `idle` gives a state the noise of layers."""
    code, block = chunk.code, chunk.block
    if makes_a_round_trip(chunk):
        return SamplingTask(round_trip(chunk, p, noise, "both"), code, logical_paulis(chunk))
    if chunk.placement is not None:
        noisy, kept_factor = chunk.placement.under_noise(p)
    else:
        model = circuit_noise(p) if idle is None else LayeredNoise(p, idle)
        noisy, kept_factor = with_noise(one_by_one(instructions_of(chunk.circuit)), model), 1.0
    if block.fixed_by is None:
        return _with_references(chunk, noisy)
    return state_sampling_task(code, block.fixed_by.paulis(), noisy)._replace(kept_factor=kept_factor)


def state_sampling_task(code: StabilizerCode, fixed: list[stim.PauliString], noisy: stim.Circuit) -> SamplingTask:
    """Returns the task for a circuit that prepares the state which these logical operators fix."""
    decoded = _part_that_matters(code, fixed)
    return SamplingTask(noisy + perfect_measurement(decoded.generators, fixed), decoded, fixed)


def _with_references(chunk: Chunk, noisy: stim.Circuit) -> SamplingTask:
    """Returns the task in which each input is entangled with a perfect reference, so that every logical error shows."""
    inputs, logicals = chunk.inputs, logical_paulis(chunk)
    references = range(noisy.num_qubits, noisy.num_qubits + len(inputs))
    pairs = stim.Circuit(
        "".join(f"H {reference}\nCX {reference} {qubit}\n" for reference, qubit in zip(references, inputs, strict=True))
    )
    partners = [stim.PauliString(f"{letter}{reference}") for letter in "XZ" for reference in references]
    joint = [logical * partner for logical, partner in zip(logicals, partners, strict=True)]
    return SamplingTask(pairs + noisy + perfect_measurement(chunk.code.generators, joint), chunk.code, logicals)


def _part_that_matters(code: StabilizerCode, fixed: list[stim.PauliString]) -> StabilizerCode:
    """Returns the code to decode: only the generators' Z parts or X parts, where those suffice.

    In a CSS code, only X errors can flip logical Zs. They are decoded alone, as they are weighed alone.
    """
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
