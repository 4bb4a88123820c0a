"""No t faults in a prepared state may beat the code's own decoder, which is what the definition is for."""

import threading
from itertools import combinations, product

import numpy as np
import pytest
import stim

import stabenc
from stabenc import StabilizerCode, named_code
from tests.measured_oracles import fault_effects

EIGHT, STEANE = named_code("eight"), named_code("steane")
EIGHT_BASIS = stabenc.standard_form(EIGHT)
CODES = {
    "five": named_code("five"),
    "surface": named_code("surface:3"),
    "shor": named_code("shor"),
    "eight, whose zero is CSS": EIGHT,
    "eight, with a plus that is CSS": StabilizerCode(
        EIGHT.generators, logical_x=EIGHT_BASIS.logical_z, logical_z=EIGHT_BASIS.logical_x
    ),
    "steane, in mixed generators": StabilizerCode(
        [each * STEANE.generators[0] for each in STEANE.generators[1:]] + STEANE.generators[:1]
    ),
    "steane, with Y for its logical Z": StabilizerCode(STEANE.generators, logical_x=["X" * 7], logical_z=["Y" * 7]),
    "steane, with a stabilizer in its logical Z": StabilizerCode(
        STEANE.generators, logical_z=[stim.PauliString("Z" * 7) * STEANE.generators[0]]
    ),
}


def flips(error, operators):
    return sum(int(not error.commutes(each)) << index for index, each in enumerate(operators))


def errors_up_to(n, letters, most):
    for weight in range(most + 1):
        for qubits, word in product(combinations(range(n), weight), product(letters, repeat=weight)):
            error = stim.PauliString(n)
            for qubit, letter in zip(qubits, word, strict=True):
                error[qubit] = letter
            yield error


def corrected_effects(code, operators, faults):
    """What each error that a least-weight decoder must correct does to the operators."""
    whole = stim.Tableau.from_stabilizers(code.generators, allow_redundant=True, allow_underconstrained=True)
    group = [whole.z_output(index) for index in range(code.d)]
    x_parts = [stim.PauliString.from_numpy(xs=each.to_numpy()[0], zs=np.zeros(code.n, bool)) for each in group]
    logicals = [output(index) for index in range(code.d, code.n) for output in (whole.x_output, whole.z_output)]
    if any(flips(part, group + logicals) for part in x_parts):
        return {flips(error, operators) for error in errors_up_to(code.n, "XYZ", faults)}
    xs, zs = ({flips(error, operators) for error in errors_up_to(code.n, letter, faults)} for letter in "XZ")
    return {x ^ z for x in xs for z in zs}


def assert_never_miscorrected(made, circuit):
    """The code's distance must be above twice the faults."""
    code, checks = made.code, [check.measurements for check in made.checks]
    fixed = made.logical_z if made.state == "zero" else made.logical_x
    effects, sums = fault_effects(circuit, checks, code.generators + fixed), {0}
    for _ in range(made.faults):
        sums |= {total ^ effect for total in sums for effect in effects}
    unseen = {total >> len(checks) for total in sums if total % (1 << len(checks)) == 0}
    assert unseen <= corrected_effects(code, code.generators + fixed, made.faults)
    correct = stabenc.corrector(code, "lookup")
    for effect in unseen:
        correction = correct([effect >> index & 1 for index in range(len(code.generators))])
        assert flips(correction, code.generators + fixed) == effect


@pytest.mark.slow
@pytest.mark.parametrize("state", ["zero", "plus"])
@pytest.mark.parametrize("name", CODES)
def test_one_fault_never_beats_the_decoder(name, state):
    prepared = stabenc.prepare(CODES[name], state, 1, "quick")
    assert_never_miscorrected(prepared, prepared.circuit)


@pytest.mark.slow
def test_nor_in_the_circuit_of_a_search_that_is_stopped():
    stop = threading.Event()
    stop.set()
    prepared = stabenc.prepare(EIGHT, "zero", 1, stop=stop)
    assert_never_miscorrected(prepared, prepared.circuit)


@pytest.mark.slow
def test_nor_on_a_device():
    placed = stabenc.to_device(EIGHT, "grid:5x5", state="zero", faults=1, effort="quick")
    assert_never_miscorrected(placed, placed.stim_circuit)


@pytest.mark.slow
def test_a_circuit_that_holds_only_part_by_part_fails_for_a_code_that_is_not_css():
    state = StabilizerCode(EIGHT.generators + EIGHT_BASIS.logical_z)
    circuit = stabenc.prepare(state, "zero", 1, "quick").circuit
    assert stabenc.check_faults(state, circuit, 1).orders == {"X": 1, "Z": 1}
    assert stabenc.check_faults(EIGHT, circuit, 1, state="zero").orders == {"whole": 0}


def test_the_limit_counts_whole_errors_for_a_code_that_is_not_css():
    with pytest.raises(stabenc.StabencError, match="weighing 6.6e.04 errors"):
        stabenc.prepare(EIGHT, "zero", 8, max_work=1000)
