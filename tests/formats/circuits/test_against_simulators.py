"""On random circuits, the verdict, the checks and the faults are what the library's own simulator finds."""

import random
import re
from collections import Counter

import pytest

from stabenc import StabilizerCode, check_faults, verify
from tests.formats.circuits.simulators.cirq_cases import cirq_case, cirq_json_case
from tests.formats.circuits.simulators.oracle import Fault, Oracle, mask_of, span
from tests.formats.circuits.simulators.plans import random_plan
from tests.formats.circuits.simulators.qasm_cases import qasm2_case, qasm3_case
from tests.formats.circuits.simulators.qiskit_cases import qiskit_case, transpiled_case

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")

CASES = {cirq_case: 40, cirq_json_case: 30, qiskit_case: 40, transpiled_case: 20, qasm2_case: 40, qasm3_case: 30}
KINDS = {"wrong", "encoder", "tolerant", "intolerant", "saved by checks", "read out"}


@pytest.mark.slow
@pytest.mark.parametrize("write", CASES)
def test_verdicts_checks_and_faults_are_those_of_the_simulator(write):
    seen = Counter()
    for seed in range(CASES[write]):
        try:
            seen.update(compare(write, seed))
        except Exception as error:
            error.add_note(f"the case is compare({write.__name__}, {seed})")
            raise
    assert seen.keys() >= KINDS, seen


def compare(write, seed):
    """Returns the kinds that the case is of."""
    rng = random.Random(f"{write.__name__} {seed}")
    plan = random_plan(rng)
    case = write(plan, rng)
    oracle = Oracle(plan, case)
    if plan.logical_x is None:
        code = StabilizerCode(plan.generators, logical_z=[plan.logical_z])
        found = check_faults(code, case.circuit, 1, state="zero", part="whole", qubits=case.layout)
        verdict = found.verdict
    else:
        code = StabilizerCode(plan.generators, logical_x=[plan.logical_x], logical_z=[plan.logical_z])
        found, verdict = None, verify(code, case.circuit, [0], qubits=case.layout)
    assert verdict.ok == oracle.is_right
    assert any("read-out" in what for what in verdict.set_aside) == bool(oracle.read_out)
    compare_checks(verdict, oracle)
    if not verdict.ok:
        return ["wrong"]
    kinds = ["encoder"] if found is None else compare_faults(found, oracle)
    return [*kinds, "read out"] if oracle.read_out else kinds


def compare_checks(verdict, oracle):
    assert [name.partition("#")[0] for name in verdict.measurement_names] == [each.name for each in oracle.outcomes]
    masks = [mask_of(check.measurements) for check in verdict.checks]
    assert [check.value for check in verdict.checks] == list(map(oracle.value_of, masks))
    if oracle.declared_hold:
        assert span(masks) == span([*oracle.constants, *(mask for mask, _ in oracle.declared)])


def compare_faults(found, oracle):
    assert found.order == int(oracle.tolerates_a_fault(oracle.counted))
    if found.ok:
        return ["tolerant"] if oracle.tolerates_a_fault([]) else ["tolerant", "saved by checks"]
    would_help = oracle.tolerates_a_fault(oracle.constants)
    assert (found.hint is not None) == would_help
    names, error = found.verdict.qubit_names, found.error
    syndrome = oracle.syndrome_of(
        {oracle.case.qubit_names.index(names[qubit]): "IXYZ"[error[qubit]] for qubit in error.pauli_indices()}
    )
    assert syndrome not in oracle.light
    (reported,) = found.faults
    assert any(leaves_unseen(oracle, fault, syndrome) for fault in places_of(reported, oracle))
    return ["intolerant", "hinted"] if would_help else ["intolerant"]


def places_of(reported, oracle):
    """A line can hold several operations, as a loop or a moment does."""
    paulis = {}
    for factor in reported.pauli.split("*") if reported.pauli else ():
        name = re.fullmatch(r"[XYZ](?:\((.*)\)|([0-9]+))", factor)
        paulis[oracle.case.qubit_names.index(name[1] or name[2])] = factor[0]
    if reported.line is None:
        yield Fault(-1, {}, paulis)
    for index in oracle.body:
        if oracle.steps[index].line != reported.line:
            continue
        if not paulis:
            yield from oracle.flips(index)
        elif any(paulis.keys() <= set(qubits) for qubits in oracle.operations(index)):
            yield Fault(index, {}, paulis)


def leaves_unseen(oracle, fault, syndrome):
    branches = oracle.branches_with(fault)
    return all(oracle.is_kept(ones, oracle.counted) and oracle.syndrome(state) == syndrome for state, ones in branches)
