import csv
import os
import random
import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from bench.optimize import disguised, mixed
from stabenc import StabencError, StabilizerCode, named_code, optimize
from tests.conftest import run_command
from tests.oracles import assert_encoder, codes, encodes, gate_list

OBJECTIVES = st.sampled_from(["gates", "depth"])


def quick(code, objective="gates", **options):
    return optimize(code, objective, "quick", **options)


@pytest.mark.slow
@settings(max_examples=75)
@given(codes(st.integers(1, 14) | st.just(66), pinned=None), OBJECTIVES)
def test_an_ordinary_encoder_never_worse_than_the_papers(code, objective):
    encoder = quick(code, objective)
    assert_encoder(code, encoder)
    measure = "two_qubit" if objective == "gates" else "depth"
    assert getattr(encoder.counts, measure) <= getattr(stabenc.encode(code, "packed").counts, measure)
    last_size = {}
    for _, qubits in gate_list(encoder.circuit):
        assert (len(qubits), last_size.get(qubits[0])) != (1, 1)
        last_size.update(dict.fromkeys(qubits, len(qubits)))


@pytest.mark.slow
@given(codes(st.integers(2, 14), css=True, pinned=None), OBJECTIVES)
def test_css_codes_get_cx_h_and_paulis(code, objective):
    gates = gate_list(quick(code, objective).circuit)
    coupled = {qubit for _, qubits in gates if len(qubits) == 2 for qubit in qubits}
    assert {name for name, qubits in gates if qubits[0] in coupled} <= {"CX", "H", "X", "Y", "Z"}


@pytest.mark.slow
@given(codes(pinned=None), st.sampled_from(["zero", "plus"]))
def test_states(code, state):
    full, prepared = stabenc.encode(code, "packed"), quick(code, state=state)
    fixed = full.logical_z if state == "zero" else full.logical_x
    assert prepared.inputs == [] and encodes(StabilizerCode(code.generators + fixed, n=code.n), prepared.circuit, [])


@pytest.mark.slow
@pytest.mark.parametrize("name, gates, depth", [("five", 6, 3), ("steane", 9, 3), ("shor", 8, 3), ("eight", 11, 3)])
def test_small_codes_reach_their_best_known_sizes(name, gates, depth):
    assert optimize(named_code(name)).counts.two_qubit == gates
    assert optimize(named_code(name), "depth").counts.depth == depth


@pytest.mark.slow
def test_a_state_takes_fewer_gates_than_an_encoder():
    assert optimize(named_code("steane"), state="zero").counts.two_qubit == 8


@pytest.mark.slow
def test_a_seed_fixes_the_circuit_whatever_the_cores():
    code = named_code("random:12,3")
    circuits = [optimize(code, seed=seed, workers=workers).circuit for seed, workers in ((1, 1), (1, 3), (2, 3))]
    assert circuits[0] == circuits[1] != circuits[2]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["bb:72", "color:7", "random:20,4", "golay"])
def test_presentation_hardly_matters(name):
    code, rng = named_code(name), random.Random(0)
    plain = quick(code).counts.two_qubit
    assert abs(quick(StabilizerCode(disguised(code.generators, rng))).counts.two_qubit - plain) <= max(1, plain / 20)
    assert quick(StabilizerCode(mixed(code, rng))).counts.two_qubit <= 1.12 * plain


@pytest.mark.slow
def test_stopping_returns_the_best_so_far():
    code, stop, reports = named_code("bb:144"), threading.Event(), []

    def progress(share, best):
        reports.append((share, best))
        stop.set()

    encoder = optimize(code, effort="max", progress=progress, stop=stop)
    assert_encoder(code, encoder)
    assert reports[-1][0] < 0.1 and encoder.counts.two_qubit == reports[-1][1] < 500
    assert_encoder(code, optimize(code, effort="max", time_limit=1e-6))


@pytest.mark.parametrize(
    "options", [{"objective": "size"}, {"effort": "all"}, {"seed": -1}, {"time_limit": 0}, {"workers": 0}]
)
def test_bad_arguments(options):
    with pytest.raises(StabencError, match=next(iter(options))):
        optimize(named_code("five"), **options)


@pytest.mark.slow
def test_quick_is_no_larger_than_mqt(shared):
    for row in csv.DictReader((shared / "codes" / "targets.csv").read_text().splitlines()):
        if row["mqt_default"]:
            code = stabenc.read_code(shared / "codes" / "named" / f"{row['code']}.txt")
            assert quick(code).counts.two_qubit <= int(row["mqt_default"]), row["code"]


@pytest.mark.slow
def test_a_seed_gives_one_circuit_whatever_the_processor_and_the_hash_seed():
    oldest = {"OPENBLAS_CORETYPE": "Nehalem", "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR"}
    arguments = "encode", "golay", "--device", "grid:5x5", "--effort", "quick", "--format", "stim"
    here = run_command(*arguments)
    elsewhere = run_command(*arguments, env={**os.environ, **oldest, "PYTHONHASHSEED": "7"})
    assert here.status == 0 and here.out == elsewhere.out
