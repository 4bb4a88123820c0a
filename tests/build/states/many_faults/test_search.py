"""The flagged start, the walk and the proof, past four faults, against every sum of the effects that Stim finds."""

import threading

import numpy as np
import pytest
import stim

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, check_faults, named_code, prepare
from stabenc.build.search.control import Control
from stabenc.build.states.assembly import circuit_of
from stabenc.build.states.goals import faults_that_matter, goal_for, timing_of
from stabenc.build.states.many_faults.bipartite import flagged_gate_list
from stabenc.build.states.many_faults.incremental_walk import Temperatures, walk_incrementally
from tests.build.states.tolerance import assert_tolerant
from tests.faults.cats import cat
from tests.measured_oracles import fault_effects, least_weights

CAT = cat(12)  # The smallest cat state that five faults can harm.


def zero_of(code):
    return StabilizerCode(code.generators + stabenc.standard_form(code).logical_z)


def start_for(state, faults):
    return flagged_gate_list(state, faults, 0, Control(1, None, None, None))


def bit_flips_tolerated(circuit, checks, most):
    """By a circuit for CAT. Marks each effect that so many faults can reach, in an array of all that there are."""
    seeing = [each for each in CAT.generators if not each.pauli_indices("X")]
    bare = stim.Circuit("\n".join(line for line in str(circuit).split("\n") if not line.startswith("DETECTOR")))
    effects, weights = fault_effects(bare, [[check] for check in checks], seeing), least_weights(seeing, "X", most)
    reached = np.arange(1 << (len(checks) + len(seeing))) == 0
    for count in range(1, most + 1):
        before = np.flatnonzero(reached)
        for effect in effects:
            reached[before ^ effect] = True
        if any(weights.get(each, most + 1) > count for each in np.flatnonzero(reached[:: 1 << len(checks)]).tolist()):
            return count - 1
    return most


@pytest.mark.slow
def test_the_start_holds_and_the_proof_finds_the_harm_of_each_missing_flag():
    circuit = circuit_of(start_for(CAT, 5), CAT)
    checks, lines = list(range(circuit.num_detectors)), str(circuit).split("\n")
    assert bit_flips_tolerated(circuit, checks, 5) == check_faults(CAT, circuit, 5).order == 5
    orders = set()
    for check, line in enumerate(number for number, line in enumerate(lines) if line.startswith("DETECTOR")):
        blinded = stim.Circuit("\n".join(lines[:line] + lines[line + 1 :]))
        order = check_faults(CAT, blinded, 5).order
        assert order == bit_flips_tolerated(circuit, checks[:check] + checks[check + 1 :], 5)
        orders.add(order)
    assert 4 in orders  # Some circuit is broken by five faults and no fewer.


@pytest.mark.slow
@pytest.mark.parametrize("name, faults", [("golay", 3), ("surface:5", 5), ("repetition:14", 6)])
def test_a_hot_walk_changes_the_circuit_and_adds_no_malignant_set(name, faults):
    code = named_code(name)
    state = cat(code.n) if name.startswith("repetition") else zero_of(code)
    goal, walked = goal_for(state, state, faults, 0), [start_for(state, faults)]
    for seed in range(4):
        walked.append(
            walk_incrementally(walked[-1], goal, Temperatures(0.5, 0.002), 2 * 10**7, seed, np.zeros(1, np.int64))
        )
    assert len({each.moves.tobytes() for each in walked}) == len(walked)
    assert all(check_faults(state, circuit_of(each, state), faults) for each in walked)


@pytest.mark.slow
def test_a_seed_fixes_a_small_circuit_whatever_the_cores():
    shares = []
    one = prepare(CAT, "zero", 5, "quick", workers=1, progress=lambda share, _: shares.append(share))
    assert one.circuit == prepare(CAT, "zero", 5, "quick", workers=2).circuit
    assert shares == sorted(shares) and shares[-1] == pytest.approx(1)
    assert one.counts.two_qubit <= 30
    assert bit_flips_tolerated(one.circuit, range(one.circuit.num_detectors), 5) == 5


@pytest.mark.slow
def test_a_search_that_is_stopped_at_once_gives_the_flagged_start():
    stop = threading.Event()
    stop.set()
    assert prepare(CAT, "zero", 5, stop=stop).counts.two_qubit < 40


@pytest.mark.slow
def test_depth_is_bounded_or_minimised():
    code = named_code("surface:5")
    start = timing_of(start_for(zero_of(code), 5), code.n)[0]
    assert prepare(code, "zero", 5, "quick", objective="depth").counts.depth < start
    assert prepare(code, "zero", 5, "quick", max_depth=start - 2).counts.depth <= start - 2
    with pytest.raises(StabencError, match="no circuit of depth 2 .* the shallowest had depth"):
        prepare(code, "zero", 5, "quick", max_depth=2)


@pytest.mark.parametrize("name", ["five", "steane", "eight", "shor"])
def test_faults_matter_only_below_the_heaviest_error(name):
    code = named_code(name)
    state = zero_of(code)
    whole = stim.Tableau.from_stabilizers(state.generators).to_stabilizers(canonicalize=True)
    parts = {name: [each for each in whole if not each.pauli_indices(name + "Y")] for name in "XZ"}
    weights = [least_weights(seeing, part, 5) for part, seeing in (parts if code.is_css else {"XYZ": whole}).items()]
    assert faults_that_matter(code, state, 5) == max(max(each.values()) for each in weights) - 1


def test_every_fault_matters_to_a_large_state():
    assert faults_that_matter(CAT, CAT, 5) == 5 == faults_that_matter(CAT, CAT, 9)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["five", "steane"])
def test_small_codes_get_small_circuits(name):
    code = named_code(name)
    prepared = prepare(code, "zero", 5, "quick")
    assert prepared.faults == 5 and prepared.counts.two_qubit < 20
    assert_tolerant(code, prepared)


@pytest.mark.slow
@pytest.mark.parametrize("letter", "YZ")
def test_product_states_need_no_two_qubit_gates(letter):
    state = StabilizerCode([f"{letter}{qubit}" for qubit in range(8)])
    assert prepare(state, "zero", 5, "quick").counts.two_qubit == 0


@pytest.mark.slow
def test_a_state_that_is_not_css_falls_back_with_a_warning():
    state = StabilizerCode(["X0*X1", "Z0*Z1", *(f"Y{qubit}" for qubit in range(2, 8))], n=8)
    with pytest.warns(StabencWarning, match="unless the code and the state are CSS, so this is the plain"):
        assert prepare(state, "zero", 5, "quick").faults == 5
