import pytest
import stim

from stabenc.circuits.instructions import instructions_of
from stabenc.circuits.scheduling import late_layers
from stabenc.noise.applying import with_noise
from stabenc.noise.model import NoiseModel
from tests.circuits.random_circuits import assert_same_channel, random_circuit


def scheduled(circuit):
    return with_noise(instructions_of(stim.Circuit(str(circuit))), NoiseModel())


def test_each_operation_is_as_late_as_it_can_be():
    assert late_layers([(4, 5), (0, 1), (1,), (1, 2), (3,)]) == [1, 3, 2, 1, 1]
    assert late_layers([(4, 5), (0, 1), (1,), (1, 2), (3,)], instant={2, 4}) == [1, 2, 1, 1, 0]
    assert late_layers([(4, 5), (0, 1), (1,), (1, 2), (3,)], ordered={0, 2}) == [2, 3, 2, 1, 1]


def test_a_qubit_starts_late_and_coordinates_stay_first():
    found = scheduled("QUBIT_COORDS(1, 1) 2\nR 0 1 2\nCX 0 1 1 2\nM 0 1 2\nDETECTOR rec[-1]")
    assert found == stim.Circuit("""
        QUBIT_COORDS(1, 1) 2
        R 0 1
        TICK
        R 2
        CX 0 1
        TICK
        CX 1 2
        TICK
        M 0 1 2
        DETECTOR rec[-1]
    """)


def test_a_circuit_with_a_tick_is_left_alone():
    circuit = stim.Circuit("H 0 0\nREPEAT 2 {\nTICK\n}\nH 0 0")
    assert scheduled(circuit) == circuit


@pytest.mark.parametrize("seed", range(60))
def test_the_channel_is_kept_and_no_tick_uses_a_qubit_twice(seed):
    circuit = random_circuit(seed, ticks=False)
    found = scheduled(circuit)
    assert_same_channel(circuit, found)
    busy = []
    for each in found.flattened():
        if each.name == "TICK":
            busy = []
        elif each.name not in ("I", "II"):
            groups = (group for group in each.target_groups() if not group[0].is_measurement_record_target)
            busy += [target.value for group in groups for target in group]
        assert len(set(busy)) == len(busy)
