"""The flagged circuit of a CSS state is tolerant by construction, as brute force confirms."""

import random
from itertools import combinations

import pytest

import stabenc
from stabenc import StabilizerCode, named_code
from stabenc.build.states.many_faults import bipartite
from stabenc.build.states.many_faults.bipartite import flagged_gate_list
from stabenc.build.states.many_faults.flagging import LEG, Fan
from stabenc.gf2.bits import X, Z
from tests.build.states.oracles import prepares, tolerates
from tests.build.states.samples import random_state
from tests.faults.cats import cat


def zero_of(name):
    code = named_code(name)
    return StabilizerCode(code.generators + stabenc.standard_form(code).logical_z)


@pytest.mark.slow
@pytest.mark.parametrize(
    "state, faults",
    [
        (lambda: zero_of("steane"), 2),
        (lambda: zero_of("surface:3"), 2),
        (lambda: cat(8), 3),
        (lambda: random_state(random.Random(0), "CSS", n=10, gates=60)[0], 2),
        (lambda: StabilizerCode(["XXXXII", "ZZIIII", "IZZIII", "IIZZII", "IIIIXI", "IIIIIZ"]), 1),
    ],
    ids=["steane", "surface", "cat", "random", "with idle qubits"],
)
def test_it_prepares_the_state_and_tolerates_the_faults(state, faults, control):
    control.flag[0] = 1  # Less work goes into saving flags.
    state = state()
    gate_list = flagged_gate_list(state, faults, 0, control)
    assert gate_list.measured and prepares(gate_list, state) and tolerates(gate_list, state, faults)


def fewest_gates(state):
    """Over every choice of controls. Each has the X stabilizer that touches no other, with a gate to each target."""
    group = {frozenset()}
    for each in state.generators:
        group |= {support ^ frozenset(each.pauli_indices("X")) for support in group}
    choices = map(frozenset, combinations(range(state.n), len(group).bit_length() - 1))
    bases = (controls for controls in choices if len({support & controls for support in group}) == len(group))
    return min(sum(len(support) - 1 for support in group if len(support & controls) == 1) for controls in bases)


@pytest.mark.parametrize("name", ["surface:3", "toric:2"])
def test_without_flags_the_fewest_gates_run_from_controls_to_targets(name, control, monkeypatch):
    monkeypatch.setattr(bipartite, "flagged_fan", lambda gates, *_: Fan([LEG] * gates, set()))
    state = zero_of(name)
    gate_list = flagged_gate_list(state, 1, 0, control)
    assert prepares(gate_list, state) and len(gate_list.moves) == fewest_gates(state)
    assert {(gate_list.starts[a], gate_list.starts[b], p, q) for a, b, p, q in gate_list.moves.tolist()} == {
        (X, Z, Z, X)
    }


def test_there_is_no_circuit_if_a_qubit_cannot_be_flagged(control, monkeypatch):
    monkeypatch.setattr(bipartite, "flagged_fan", lambda *_: None)
    assert flagged_gate_list(cat(5), 1, 0, control) is None
