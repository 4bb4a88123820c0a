"""The search, against published counts and against MQT QECC. `optimize` verifies each circuit that it returns."""

import random

import stim

import stabenc
from bench.codes import reference_codes
from bench.common import codes_in, heading, require, row, timed
from bench.other_tools import at_most, by_mqt, mqt_code
from bench.peers import two_qubit_gates
from bench.records import ENCODER_DEPTH, ENCODER_GATES
from stabenc.codes.code import independent_generators

_MQT_SECONDS = 40
_TOO_SLOW_FOR_MQT = ("tables_48_5_10", "tables_64_13_12", "tables_100_4_20", "bb_288_12_18")


def _warm():
    stabenc.optimize(stabenc.named_code("steane"))


def gates():
    """Two-qubit gates at default effort, with the logical basis free."""
    _warm()
    codes = reference_codes()
    heading("code", "published", "encode", "default", "seconds")
    for name, code in codes.items():
        encoder, seconds = timed(stabenc.optimize, code)
        paper = stabenc.encode(code, "packed").counts.two_qubit
        row(code.name, ENCODER_GATES.get(name), paper, encoder.counts.two_qubit, seconds)


def hardest():
    """Two-qubit gates at max effort."""
    _warm()
    codes = reference_codes()
    heading("code", "published", "max", "seconds")
    for name, code in codes.items():
        encoder, seconds = timed(stabenc.optimize, code, effort="max")
        row(code.name, ENCODER_GATES.get(name), encoder.counts.two_qubit, seconds)


def depth():
    """Two-qubit depth at default effort."""
    _warm()
    codes = reference_codes(ENCODER_DEPTH)
    heading("code", "published depth", "depth", "its gates", "seconds")
    for name, code in codes.items():
        encoder, seconds = timed(stabenc.optimize, code, "depth")
        row(code.name, ENCODER_DEPTH[name], encoder.counts.depth, encoder.counts.two_qubit, seconds)


def _warm_mqt():
    require("mqt.qecc")
    for name in ("five", "steane"):
        by_mqt(stabenc.named_code(name))


def _mqt_run(name, code):
    """MQT's gates and seconds, or None where it takes too long."""
    if name in _TOO_SLOW_FOR_MQT:
        return None
    try:
        with at_most(_MQT_SECONDS):
            circuit, seconds = timed(by_mqt, code)
    except TimeoutError:
        return None
    return two_qubit_gates(circuit), seconds


def quick():
    """Quick effort on one core, beside MQT QECC's default."""
    _warm_mqt()
    _warm()
    codes, (large,), times = reference_codes(), codes_in("ldpc/QX900.mtx"), []
    heading("code", "MQT", "MQT, s", "quick", "quick, s")
    for name, code in codes.items():
        encoder, seconds = timed(stabenc.optimize, code, effort="quick", workers=1)
        count, its_seconds = _mqt_run(name, code) or (None, None)
        row(code.name, count, its_seconds, encoder.counts.two_qubit, seconds)
        if count:
            times.append((its_seconds, seconds))
    if times:
        theirs, ours = map(sum, zip(*times, strict=True))
        print(f"\nOver the codes that MQT finishes: {theirs:.1f} s / {ours:.2f} s = {theirs / ours:.1f}.")
    encoder, seconds = timed(stabenc.optimize, large, effort="quick", workers=1)
    paper = stabenc.encode(large).counts.two_qubit
    print(f"[[{large.n},{large.k}]]: {encoder.counts.two_qubit} gates in {seconds:.1f} s; encode takes {paper}.")


def pinned():
    """Default effort with MQT QECC's own logical operators pinned, beside its default."""
    _warm_mqt()
    _warm()
    codes = reference_codes()
    heading("code", "MQT", "pinned", "seconds")
    for name, code in codes.items():
        if run := _mqt_run(name, code):
            theirs = mqt_code(code)
            logicals = {"logical_x": map(str, theirs.x_logicals), "logical_z": map(str, theirs.z_logicals)}
            encoder, seconds = timed(stabenc.optimize, stabenc.StabilizerCode(code.generators, **logicals))
            row(code.name, run[0], encoder.counts.two_qubit, seconds)


def disguised(generators, rng):
    """Shuffled qubits and generators, under random one-qubit Cliffords, which also give random signs."""
    n, one_qubit = len(generators[0]), list(stim.Tableau.iter_all(1))
    rotation, order = sum(rng.choices(one_qubit, k=n), stim.Tableau(0)), rng.sample(range(n), n)
    rotated = map(rotation, rng.sample(generators, len(generators)))
    return [stim.PauliString([each[qubit] for qubit in order]) * each.sign for each in rotated]


def mixed(code, rng):
    """Dense random products of the generators."""
    generators = independent_generators(code)
    for _ in range(20 * len(generators)):
        target, factor = rng.sample(range(len(generators)), 2)
        generators[target] = generators[target] * generators[factor]
    return generators


def presentation():
    """Gates for the same code presented in other ways: quick effort, and default effort up to 32 qubits."""
    _warm()
    codes = reference_codes()
    heading("code", "effort", "as given", "disguised, 3 ways", "mixed")
    for code in codes.values():
        for effort in ("quick", "default")[: 1 + (code.n <= 32)]:
            rng = random.Random(1)
            lists = [code.generators, *(disguised(code.generators, rng) for _ in range(3)), mixed(code, rng)]
            plain, *others, dense = (
                stabenc.optimize(stabenc.StabilizerCode(each), effort=effort).counts.two_qubit for each in lists
            )
            row(code.name, effort, plain, " ".join(map(str, others)), dense)
