"""What `simulate` samples: a noisy circuit, and what to decode at its end."""

from typing import NamedTuple

import numpy as np
import stim

from stabenc.built.base import Built
from stabenc.built.encoder import Encoder
from stabenc.codes.code import StabilizerCode, unlimited
from stabenc.recovery.circuits import round_trip_circuit
from stabenc.recovery.noise import perfect_measurement, with_circuit_noise


class Trial(NamedTuple):
    """The last detectors are the generators of `decoded`; any before them are checks, on which a run is kept."""

    circuit: stim.Circuit
    decoded: StabilizerCode
    observables: list[stim.PauliString]


def trial_for(made: Built, p: float, noise: str) -> Trial:
    """On a device, `p` scales the device's own rates."""
    if isinstance(made, Encoder) and made.state is None:
        return Trial(round_trip_circuit(made, p, noise=noise), made.code, made.logical_x + made.logical_z)
    noisy = made._under_device_noise(p)
    if noisy is None:
        noisy = with_circuit_noise(made._in_stim(None, "m{}").circuit, p)
    if made.state is not None:
        fixed = made._fixed_by()
        decoded = _part_that_matters(made.code, fixed)
        return Trial(noisy + perfect_measurement(decoded.generators, fixed), decoded, fixed)
    return _with_references(made, noisy)


def _with_references(made: Built, noisy: stim.Circuit) -> Trial:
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
    return Trial(circuit, made.code, made.logical_x + made.logical_z)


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
