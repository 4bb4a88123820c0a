import stim
from hypothesis import given
from hypothesis import strategies as st

from stabenc.circuits.counts import tally, tally_parts
from stabenc.circuits.from_stim import from_stim
from stabenc.circuits.gates import NAMES, gate_array, to_stim

WIDTH = 120
PAIRS = st.lists(st.integers(0, WIDTH - 1) | st.integers(0, 2), min_size=2, max_size=2, unique=True)
GATES = st.lists(st.tuples(st.integers(0, len(NAMES) - 1) | st.just(len(NAMES) - 1), PAIRS), max_size=30)


@given(GATES)
def test_an_array_is_written_and_counted_as_the_gates_appended_one_by_one(gates):
    expected, layers, one_qubit, two_qubit = stim.Circuit(f"I {WIDTH - 1}"), [0] * WIDTH, 0, 0
    for gate, (a, b) in gates:
        if stim.gate_data(NAMES[gate]).is_two_qubit_gate:
            expected.append(NAMES[gate], [a, b])
            layers[a] = layers[b] = max(layers[a], layers[b]) + 1
            two_qubit += 1
        else:
            expected.append(NAMES[gate], [a])
            one_qubit += NAMES[gate] != "I"
    array = gate_array((gate, *pair) for gate, pair in gates)
    written = to_stim(array, WIDTH)
    assert written.to_tableau() == expected.to_tableau()
    assert tuple(tally(array, WIDTH)) == tally_parts(from_stim(written).parts) == (one_qubit, two_qubit, max(layers))
