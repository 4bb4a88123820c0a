import pytest
import stim

from stabenc.experiments.perfect_round import perfect_measurement


@pytest.mark.parametrize("letter", "XYZ")
def test_a_perfect_measurement_flags_what_anticommutes(letter):
    generators, observables = [stim.PauliString("XX"), stim.PauliString("II")], [stim.PauliString("-YY")]
    circuit = stim.Circuit(f"H 0\nCX 0 1\n{letter}_ERROR(1) 0") + perfect_measurement(generators, observables)
    detectors, flips = circuit.compile_detector_sampler().sample(1, separate_observables=True)
    error = stim.PauliString(f"{letter}I")
    assert [*detectors[0], *flips[0]] == [not error.commutes(each) for each in generators + observables]
