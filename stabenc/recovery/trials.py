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
    # Each input is entangled with a perfect reference, so that every logical error shows.
    inputs, first = made._input_positions(), noisy.num_qubits
    pairs = stim.Circuit("".join(f"H {first + i}\nCX {first + i} {qubit}\n" for i, qubit in enumerate(inputs)))
    sides = ("X", made.logical_x), ("Z", made.logical_z)
    joint = [each * stim.PauliString(f"{letter}{first + i}") for letter, side in sides for i, each in enumerate(side)]
    return Trial(
        pairs + noisy + perfect_measurement(made.code.generators, joint), made.code, made.logical_x + made.logical_z
    )


def _part_that_matters(code: StabilizerCode, fixed: list[stim.PauliString]) -> StabilizerCode:
    """In a CSS code, only X errors can flip logical Zs. They are decoded alone, as they are weighed alone."""
    for letter, others in (("Z", "XY"), ("X", "ZY")):
        if code.is_css and not any(each.pauli_indices(others) for each in fixed):
            halves = (each.to_numpy()[letter == "Z"] for each in code.generators)
            parts = [
                stim.PauliString((np.array(half, int) * "IXYZ".index(letter)).tolist()) for half in halves if half.any()
            ]
            return StabilizerCode(parts, n=code.n, limits=unlimited(code.n))
    return code
