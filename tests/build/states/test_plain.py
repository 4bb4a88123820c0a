import pytest
import stim

import stabenc
from stabenc import StabilizerCode, named_code
from stabenc.build.states.plain import plain_construction
from tests.measured_oracles import tolerated
from tests.oracles import encodes


@pytest.mark.parametrize("name", ["five", "repetition:4"])
def test_it_makes_a_bare_circuit_tolerant(name):
    encoder = stabenc.encode(named_code(name), state="plus")
    state = StabilizerCode(encoder.code.generators + encoder.logical_x)
    circuit = plain_construction(encoder.circuit, state, 1)
    assert encodes(state, circuit, []) and not circuit.compile_detector_sampler(seed=0).sample(20).any()
    lines, checks, measured = [], [], 0
    for each in circuit:
        measured += each.num_measurements
        if each.name == "DETECTOR":
            checks.append([measured + target.value for target in each.targets_copy()])
        else:
            lines.append(str(each))
    assert tolerated(stim.Circuit("\n".join(lines)), checks, state.generators, "XYZ", 1) == 1
