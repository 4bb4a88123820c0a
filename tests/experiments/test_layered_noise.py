import pytest
import stim

from stabenc.experiments.layered_noise import with_layered_noise


def test_only_live_qubits_wait_and_one_qubit_gates_are_free():
    circuit = stim.Circuit("RX 0\nCX 0 1\nCX 0 3\nH 3\nM 3\nCX 0 2")
    noisy = with_layered_noise(circuit, 0.125, 0.5)
    waits = [each for each in noisy if each.name == "DEPOLARIZE1" and each.gate_args_copy() != [0.125]]
    (wait,) = waits  # Qubit 1 waits for two layers; qubit 2 starts late, and qubit 3 is measured at once.
    assert wait.targets_copy() == [stim.GateTarget(1)]
    assert wait.gate_args_copy() == pytest.approx([0.75 * (1 - (1 - 0.0625 / 0.75) ** 2)])
    assert with_layered_noise(circuit, 0.125, 0) == stim.Circuit("""
        DEPOLARIZE1(0.125) 1 2 3
        RX 0
        DEPOLARIZE1(0.125) 0
        CX 0 1
        DEPOLARIZE2(0.125) 0 1
        CX 0 3
        DEPOLARIZE2(0.125) 0 3
        H 3
        DEPOLARIZE1(0.125) 3
        M 3
        CX 0 2
        DEPOLARIZE2(0.125) 0 2
    """)
