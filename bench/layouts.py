"""Finding symmetries and layouts, from generators and circuits that give nothing away."""

import csv
import random

import stim

import stabenc
from bench import common
from bench.codes import reference_codes
from bench.common import heading, require, row, timed
from bench.records import MAGMA_SECONDS

_LARGEST_DENSE_CODE = 32
_FLAGS = 3
_SYMMETRIC_CODES = [
    "five_5_1_3",
    "steane_7_1_3",
    "gottesman_8_3_3",
    "shor_9_1_3",
    "reed_muller_15_1_3",
    "color_17_1_5",
    "golay_23_1_7",
    "surface_25_1_5",
    "hamming_31_21_3",
    *MAGMA_SECONDS,
    "bb_288_12_18",
]


def mixed(code, rng):
    """The same code by random products of its generators."""
    generators = code.generators
    for _ in range(10 * len(generators)):
        first, second = rng.sample(range(len(generators)), 2)
        generators[first] *= generators[second]
    return stabenc.StabilizerCode(generators)


def order_from_given_checks(code):
    """By Bliss, which proves nothing about symmetries that move a check to a product of checks."""
    n, checks = code.n, code.generators
    edges = [(qubit, n + 3 * qubit + letter) for qubit in range(n) for letter in range(3)]
    for vertex, check in enumerate(checks, 4 * n):
        edges += [(vertex, n + 3 * qubit + check[qubit] - 1) for qubit in check.pauli_indices()]
    colours = [0] * n + [1] * 3 * n + [2] * len(checks)
    return require("igraph").Graph(len(colours), edges).count_automorphisms(color=colours)


def _known_orders():
    path = common.DATA / "symmetry_targets.csv"
    rows = csv.DictReader(path.read_text().splitlines()) if path.exists() else ()
    return {each["code"]: int(each["order"]) for each in rows}


def groups():
    """`symmetries`, with its verified circuits, from the given generators and from dense products of them."""
    codes, known = reference_codes(_SYMMETRIC_CODES), _known_orders()
    heading("code", "order", "known", "complete", "seconds", "from products", "Bliss on the checks", "MAGMA, listed")
    stabenc.symmetries(stabenc.named_code("surface:9"))
    for name, code in codes.items():
        found, seconds = timed(stabenc.symmetries, code)
        again, from_products = timed(stabenc.symmetries, mixed(code, random.Random(0)))
        assert found.order == again.order or not (found.is_complete and again.is_complete)
        complete = "yes" if found.is_complete and again.is_complete else "NO"
        theirs = order_from_given_checks(code), MAGMA_SECONDS.get(name)
        row(code.name, found.order, known.get(name), complete, seconds, from_products, *theirs)


def shuffled_with_flags(circuit, code, rng):
    for flag, check in enumerate(rng.sample(code.generators, _FLAGS), code.n):
        gates = "".join(f"C{'IXYZ'[check[qubit]]} {flag} {qubit}\n" for qubit in check.pauli_indices())
        circuit += stim.Circuit(f"H {flag}\n{gates}MX {flag}")
    order = rng.sample(range(circuit.num_qubits), circuit.num_qubits)
    lines = (f"{each.name} {' '.join(str(order[target.value]) for target in each.targets_copy())}" for each in circuit)
    return stim.Circuit("\n".join(lines))


def by_stim(stabilizers):
    return stim.Tableau.from_stabilizers(stabilizers, allow_redundant=True, allow_underconstrained=True)


def shuffled():
    """Seconds for `qubits="find"` on Stim's own circuits, shuffled among three flags, with no inputs stated."""
    codes = reference_codes()
    heading("code", "encoder", "pinned", "zero", "mixed state", "slowest, times a plain verify")
    stabenc.verify(stabenc.named_code("surface:9"), "", qubits="find")
    for name, code in codes.items():
        if name.startswith("tables") and code.n > _LARGEST_DENSE_CODE:
            continue
        rng = random.Random(0)
        tableau, inputs = by_stim(mixed(code, rng).generators), range(code.d, code.n)
        xs, zs = list(map(tableau.x_output, inputs)), list(map(tableau.z_output, inputs))
        jobs = [
            (code, tableau, None),
            (stabenc.StabilizerCode(code.generators, logical_x=xs, logical_z=zs), tableau, None),
        ]
        for state in ("zero", "".join(rng.choices("01+-rl", k=code.k))):
            fixed = stabenc.verify(code, stabenc.encode(code, "packed", state=state)).fixed_by
            jobs.append((code, by_stim(code.generators + fixed), state))
        cells, ratios = [], []
        for own_code, own_tableau, state in jobs:
            circuit = shuffled_with_flags(own_tableau.to_circuit(), code, rng)
            verdict, seconds = timed(stabenc.verify, own_code, circuit, state=state, qubits="find")
            cells.append(seconds if verdict else "NOT FOUND")
            ratios.append(seconds / timed(stabenc.verify, own_code, circuit, state=state, qubits=verdict.layout)[1])
        row(code.name, *cells, max(ratios))
