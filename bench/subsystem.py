"""Subsystem codes, against fixing a gauge by hand."""

import warnings
from itertools import combinations

import stim

import stabenc
from bench.common import heading, is_wanted, row, timed


def _on(letter, qubits, n):
    return stim.PauliString([letter if qubit in qubits else "I" for qubit in range(n)])


def _gauge_colour():
    """The 15-qubit code whose gauge operators are the Z checks of the Reed-Muller code, in both letters."""
    subsets = [subset for size in (1, 2) for subset in combinations(range(4), size)]
    faces = [{point - 1 for point in range(1, 16) if all(point >> bit & 1 for bit in bits)} for bits in subsets]
    return stabenc.StabilizerCode(gauge=[_on(letter, face, 15) for letter in "XZ" for face in faces], name="color_15")


def _subsystem_toric(size):
    """Of Bravyi et al. (arXiv:1207.1443): a qubit on each vertex and edge, and a triangle in each corner of a face."""

    def qubit(x, y, kind):
        return 3 * (x % size * size + y % size) + kind

    gauge = []
    for x, y, across, up in ((x, y, a, u) for x in range(size) for y in range(size) for a in (0, 1) for u in (0, 1)):
        corner = {qubit(x + across, y + up, 0), qubit(x, y + up, 1), qubit(x + across, y, 2)}
        gauge.append(_on("X" if across == up else "Z", corner, 3 * size**2))
    return stabenc.StabilizerCode(gauge=gauge, name=f"toric_{3 * size**2}")


def _fixed_by_hand(code):
    """With all the gauge operators of one letter as stabilizers, for each letter."""
    kinds = ([each for each in code.gauge if each.pauli_indices(letter)] for letter in "XZ")
    return [stabenc.StabilizerCode(code.generators + kind) for kind in kinds]


def gauges():
    """Two-qubit gates at default effort. "By hand" is the better of the same search with all Xs or all Zs fixed."""
    warnings.simplefilter("ignore", stabenc.StabencWarning)
    codes = [*map(stabenc.named_code, ("bacon-shor:3", "bacon-shor:5", "shyps:3")), _gauge_colour()]
    codes += [_subsystem_toric(3), _subsystem_toric(4)]
    builders = [
        stabenc.optimize,
        lambda code: stabenc.optimize(code, state="zero"),
        lambda code: stabenc.prepare(code, "zero", 1),
    ]
    heading("code", "`encode`", "encoder", "by hand", "zero", "by hand", "zero, 1 fault", "by hand", "times as long")
    for code in (each for each in codes if is_wanted(each.name)):
        cells, ours, theirs = [], 0, 0
        for build in builders:
            (found, seconds), *by_hand = (timed(build, each) for each in (code, *_fixed_by_hand(code)))
            cells += [found.counts.two_qubit, min(each.counts.two_qubit for each, _ in by_hand)]
            ours, theirs = ours + seconds, theirs + sum(taken for _, taken in by_hand)
        row(code.name, stabenc.encode(code, "packed").counts.two_qubit, *cells, ours / theirs)
