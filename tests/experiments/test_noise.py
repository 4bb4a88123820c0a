import pytest
import stim

from stabenc.experiments.noise import perfect_measurement, with_circuit_noise


def test_every_start_gate_reset_and_outcome_is_noisy_and_nothing_else_is():
    noisy = with_circuit_noise(stim.Circuit("RX 1\nCX 1 0\nI 0\nMX 1\nR 1"), 0.125)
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


@pytest.mark.parametrize("letter", "XYZ")
def test_a_perfect_measurement_flags_what_anticommutes(letter):
    generators, observables = [stim.PauliString("XX"), stim.PauliString("II")], [stim.PauliString("-YY")]
    circuit = stim.Circuit(f"H 0\nCX 0 1\n{letter}_ERROR(1) 0") + perfect_measurement(generators, observables)
    detectors, flips = circuit.compile_detector_sampler().sample(1, separate_observables=True)
    error = stim.PauliString(f"{letter}I")
    assert [*detectors[0], *flips[0]] == [not error.commutes(each) for each in generators + observables]
