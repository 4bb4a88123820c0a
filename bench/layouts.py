"""Finding symmetries and layouts, from generators and circuits that give nothing away."""

import random

import stim

import stabenc
from bench.common import heading, named_codes, require, row, timed

_LARGEST_DENSE_CODE = 32
_FLAGS = 3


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


def groups():
    """`symmetries`, with its verified circuits, from the given generators and from dense products of them."""
    heading(
        "code", "order", "as listed", "complete", "seconds", "from products", "Bliss on the checks", "MAGMA, listed"
    )
    stabenc.symmetries(stabenc.named_code("surface:9"))
    for code, listed in named_codes("symmetry_targets.csv"):
        found, seconds = timed(stabenc.symmetries, code)
        again, from_products = timed(stabenc.symmetries, mixed(code, random.Random(0)))
        agrees = "yes" if found.order == again.order == listed["order"] else "NO"
        complete = "yes" if found.is_complete and again.is_complete else "NO"
        bliss = order_from_given_checks(code)
        row(listed["code"], found.order, agrees, complete, seconds, from_products, bliss, listed["magma_seconds"])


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
    heading("code", "encoder", "pinned", "zero", "mixed state", "slowest, times a plain verify")
    stabenc.verify(stabenc.named_code("surface:9"), "", qubits="find")
    for code, listed in named_codes():
        if listed["code"].startswith("tables") and code.n > _LARGEST_DENSE_CODE:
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
        row(listed["code"], *cells, max(ratios))
