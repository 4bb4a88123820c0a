"""The search, against published counts and against MQT QECC. `optimize` verifies each circuit that it returns."""

import random
from functools import cache

import stim

import stabenc
from bench.common import data_file, heading, met, named_codes, require, row, timed
from bench.other_tools import at_most, by_mqt, mqt_code
from bench.peers import two_qubit_gates
from stabenc.codes.code import independent_generators


def _warm():
    stabenc.optimize(stabenc.named_code("steane"))


def gates():
    """Two-qubit gates at default effort, with the logical basis free."""
    _warm()
    heading("code", "encode", "published", "target", "default", "seconds", "met")
    for code, figures in named_codes():
        encoder, seconds = timed(stabenc.optimize, code)
        count, paper = encoder.counts.two_qubit, stabenc.encode(code, "packed").counts.two_qubit
        row(
            code.name,
            paper,
            figures["published"],
            figures["gate_target"],
            count,
            seconds,
            met(count, figures["gate_target"]),
        )


def hardest():
    """Two-qubit gates at max effort."""
    _warm()
    heading("code", "trial", "max", "seconds", "met")
    for code, figures in named_codes():
        encoder, seconds = timed(stabenc.optimize, code, effort="max")
        row(
            code.name,
            figures["trial"],
            encoder.counts.two_qubit,
            seconds,
            met(encoder.counts.two_qubit, figures["trial"]),
        )


def depth():
    """Two-qubit depth at default effort."""
    _warm()
    heading("code", "published depth", "depth", "its gates", "seconds", "met")
    for code, figures in named_codes():
        if figures["depth_target"]:
            encoder, seconds = timed(stabenc.optimize, code, "depth")
            counts, target = encoder.counts, figures["depth_target"]
            row(code.name, target, counts.depth, counts.two_qubit, seconds, met(counts.depth, target))


@cache
def _mqt_runs():
    """MQT's gates and seconds on each code that it is known to finish, if it does so here within 40 s."""
    require("mqt.qecc")
    for name in ("five", "steane"):
        by_mqt(stabenc.named_code(name))
    runs = {}
    for code, figures in named_codes():
        if figures["mqt_default"]:
            try:
                with at_most(40):
                    circuit, seconds = timed(by_mqt, code)
            except TimeoutError:
                continue
            runs[code.name] = two_qubit_gates(circuit), seconds
    return runs


def quick():
    """Quick effort on one core, beside MQT QECC's default."""
    runs, ours, theirs = _mqt_runs(), 0, 0
    _warm()
    heading("code", "MQT", "MQT, s", "quick", "quick, s", "met")
    for code, _ in named_codes():
        encoder, seconds = timed(stabenc.optimize, code, effort="quick", workers=1)
        count, its_seconds = runs.get(code.name, (None, None))
        row(code.name, count, its_seconds, encoder.counts.two_qubit, seconds, met(encoder.counts.two_qubit, count))
        if count:
            ours, theirs = ours + seconds, theirs + its_seconds
    print(f"\nOver the {len(runs)} codes that MQT finishes: {theirs:.1f} s / {ours:.2f} s = {theirs / ours:.1f}.")
    code = stabenc.read_code(data_file("ldpc/QX900.mtx"))
    encoder, seconds = timed(stabenc.optimize, code, effort="quick", workers=1)
    paper = stabenc.encode(code).counts.two_qubit
    print(f"[[900,182]]: {encoder.counts.two_qubit} gates in {seconds:.1f} s; encode takes {paper}.")


def pinned():
    """Default effort with MQT QECC's own logical operators pinned, beside its default."""
    runs = _mqt_runs()
    _warm()
    heading("code", "MQT", "pinned", "seconds", "met")
    for code, _ in named_codes():
        if code.name in runs:
            theirs = mqt_code(code)
            logicals = {"logical_x": map(str, theirs.x_logicals), "logical_z": map(str, theirs.z_logicals)}
            encoder, seconds = timed(stabenc.optimize, stabenc.StabilizerCode(code.generators, **logicals))
            count = runs[code.name][0]
            row(code.name, count, encoder.counts.two_qubit, seconds, met(encoder.counts.two_qubit, count))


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
    heading("code", "effort", "as given", "disguised, 3 ways", "mixed", "met")
    for code, _ in named_codes():
        for effort in ("quick", "default")[: 1 + (code.n <= 32)]:
            rng = random.Random(1)
            lists = [code.generators, *(disguised(code.generators, rng) for _ in range(3)), mixed(code, rng)]
            plain, *others, dense = (
                stabenc.optimize(stabenc.StabilizerCode(each), effort=effort).counts.two_qubit for each in lists
            )
            row(
                code.name,
                effort,
                plain,
                " ".join(map(str, others)),
                dense,
                met(max(abs(each - plain) for each in others), max(1, plain / 20)),
            )
