import random

import numpy as np
import pytest
import stim

import stabenc
from stabenc.circuits.basis import Operators
from stabenc.verifier import proof


@pytest.mark.parametrize("n", [1, 7, 8, 9, 63, 64, 65, 128, 130, 200, 1100])
def test_pulling_back_agrees_with_stim(n):
    rng = random.Random(n)
    paulis = [stim.PauliString(rng.choice("+-") + "".join(rng.choices("IXYZ", k=n))) for _ in range(20)]
    circuit = stabenc.encode(stabenc.named_code(f"random:{n},{n // 3}"), "packed").circuit
    circuit += stim.Circuit("\n".join(f"{rng.choice(['H', 'S', 'C_XYZ', 'Y'])} {qubit}" for qubit in range(n)))
    inverse = circuit.to_tableau().inverse()
    pulled = proof.pull_back(proof.inverse_images(circuit, n), Operators.of(paulis, n))
    for pauli, words, phase in zip(paulis, *pulled, strict=True):
        xs, zs = np.unpackbits(words.view(np.uint8), axis=1, count=n, bitorder="little").astype(bool)
        assert stim.PauliString.from_numpy(xs=xs, zs=zs) * 1j ** int(phase) == inverse(pauli)
