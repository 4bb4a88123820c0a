import pytest
import stim

from stabenc import StabencError, add_noise


def test_only_live_qubits_wait_and_one_qubit_gates_are_free():
    circuit = stim.Circuit("RX 0\nCX 0 1\nCX 0 3\nH 3\nM 3\nCX 0 2")
    noisy = add_noise(circuit, "layered:0.125,0.5")
    waits = [each for each in noisy if each.name == "DEPOLARIZE1" and each.gate_args_copy() != [0.125]]
    (wait,) = waits  # Qubit 1 waits for two layers; qubit 2 starts late, and qubit 3 is measured at once.
    assert wait.targets_copy() == [stim.GateTarget(1)]
    assert wait.gate_args_copy() == pytest.approx([0.75 * (1 - (1 - 0.0625 / 0.75) ** 2)])
    assert add_noise(circuit, "layered:0.125,0") == stim.Circuit("""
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


def test_every_start_gate_reset_and_outcome_is_noisy_and_nothing_else_is():
    noisy = add_noise(stim.Circuit("RX 1\nCX 1 0\nI 0\nMX 1\nR 1"), "circuit:0.125")
    assert noisy == stim.Circuit("""
        X_ERROR(0.125) 0
        RX 1
        Z_ERROR(0.125) 1
        CX 1 0
        DEPOLARIZE2(0.125) 1 0
        I 0
        MX(0.125) 1
        R 1
        X_ERROR(0.125) 1
    """)


@pytest.mark.parametrize(
    "text",
    ["uniform", "uniform:", "uniform:x", "uniform:0.1,1,1", "si1000:0.1,1", "si1000:0.3", "gates:nan", "memory:-1"]
    + ["uniform:0.1,10", "uniform:0,inf", "layered:0.1,-1", "uniform:0.1,"],
)
def test_a_malformed_preset_is_refused_by_its_text(text):
    with pytest.raises(StabencError, match=f"the noise '{text}'"):
        add_noise("H 0", text)
