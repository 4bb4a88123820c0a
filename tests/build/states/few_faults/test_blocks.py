"""Networks whose checks are parities of random outcomes, against Stim's simulator and its error model."""

import random

import numpy as np
import pytest
import stim

from stabenc import StabilizerCode, named_code, prepare
from stabenc.build.search.control import Control
from stabenc.build.states.assembly import circuit_of
from stabenc.build.states.few_faults.blocks import checked_by, four_blocks
from stabenc.build.states.goals import GateList, goal_for, timing_of
from stabenc.build.states.network import NONE
from stabenc.build.states.parities import checks_of, has_random_outcomes
from stabenc.build.states.population import has_no_malignant_sets
from stabenc.gf2.bits import X, Z
from tests.build.states.tolerance import assert_tolerant
from tests.measured_oracles import tolerated
from tests.oracles import encodes

N = 10
PARITIES = [stim.PauliString(f"Z{a}*Z{a + 1}") * stim.PauliString(N) * (-1) ** a for a in range(N - 1)]
CAT = StabilizerCode([*PARITIES, stim.PauliString("-" + "X" * N)])


def random_cat(rng):
    order = rng.sample(range(N), N)
    moves = [(rng.choice(order[:place]), order[place], Z, X) for place in range(1, N)]
    return GateList(np.array(moves), [X if qubit == order[0] else Z for qubit in range(N)], [], [NONE] * N)


@pytest.mark.parametrize("letter", [X, Z])
def test_four_blocks_add_two_layers_and_every_constant_parity(letter):
    cats = [random_cat(random.Random(seed)) for seed in range(4)]
    gate_list = four_blocks(cats, N, letter)
    assert timing_of(gate_list, N)[0] <= 2 + max(timing_of(each, N)[0] for each in cats)
    circuit = circuit_of(gate_list, CAT)
    assert has_random_outcomes(gate_list, N) and encodes(CAT, circuit, [])
    assert circuit.num_detectors == len(checks_of(gate_list, N)) and not circuit.missing_detectors()
    outcomes = circuit.compile_sampler(seed=0).sample(50).astype(int)
    model = circuit.compile_m2d_converter(skip_reference_sample=True)
    assert outcomes.any() and not model.convert(measurements=outcomes.astype(bool), append_observables=False).any()


@pytest.mark.slow
@pytest.mark.parametrize("faults", [2, 3])
def test_no_malignant_sets_are_counted_just_when_the_parities_make_it_tolerant(faults):
    rng, control, verdicts = random.Random(faults), Control(1, None, None, None), set()
    goal = goal_for(CAT, CAT, faults, ancillas=N)._replace(has_parities=True)
    for _ in range(25):
        gate_list = checked_by(random_cat(rng), random_cat(rng), N, X)
        gates = "".join(f"CX {a} {b}\n" for a, b, _, _ in gate_list.moves.tolist())
        roots = " ".join(str(qubit) for qubit, letter in enumerate(gate_list.starts) if letter == X)
        circuit = stim.Circuit(f"H {roots}\n{gates}M {' '.join(map(str, range(N, 2 * N)))}")
        unsigned = [each * each.sign for each in PARITIES]
        is_tolerant = tolerated(circuit, [[a, a + 1] for a in range(N - 1)], unsigned, "X", faults) == faults
        assert has_no_malignant_sets(gate_list, goal, control) == is_tolerant
        verdicts.add(is_tolerant)
    assert verdicts == {False, True}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:protection makes this state worse")
def test_a_limit_that_no_single_outcomes_meet_is_met_by_parities():
    code = named_code("repetition:12")
    prepared = prepare(code, "plus", 2, "quick", max_depth=5)
    assert prepared.counts.depth <= 5 and len(prepared.checks) < prepared.counts.measurements
    assert_tolerant(code, prepared)
