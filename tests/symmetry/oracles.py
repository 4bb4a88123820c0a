"""Shuffling codes and circuits, and their symmetries by brute force and by Bliss."""

from itertools import product

import igraph
import stim

import stabenc

CLIFFORDS = ["I", "H", "S", "SQRT_X", "C_XYZ", "C_ZYX", "X", "Z", "SQRT_Y", "S_DAG"]


def moved(pauli, order):
    """Qubit q goes to order[q]."""
    return stim.PauliString([pauli[order.index(qubit)] for qubit in range(len(order))]) * pauli.sign


def disguised(code, rng, *, local=False):
    """In another order, and by other generators."""
    order = rng.sample(range(code.n), code.n)
    twist = stim.Circuit("\n".join(f"{rng.choice(CLIFFORDS)} {qubit}" for qubit in range(code.n) if local))
    generators = [moved(each.after(twist), order) for each in code.generators]
    for _ in range(3 * len(generators) if len(generators) > 1 else 0):
        first, second = rng.sample(range(len(generators)), 2)
        generators[first] *= generators[second]
    return stabenc.StabilizerCode(generators, n=code.n)


def renumbered(circuit, order):
    """The circuit with qubit q on order[q]."""
    lines = []
    for instruction in circuit.flattened():
        words = [str(instruction).split()[0]]
        for target in instruction.targets_copy():
            if target.is_measurement_record_target:
                words.append(f"rec[{target.value}]")
            else:
                words.append(f"{'!' * target.is_inverted_result_target}{order[target.value]}")
        lines.append(" ".join(words))
    return stim.Circuit("\n".join(lines))


def every_element(code):
    elements = {str(stim.PauliString(code.n))}
    for generator in code.generators:
        elements |= {str(stim.PauliString(each) * generator) for each in elements}
    return elements


def graph_of(code, *, local):
    """With a vertex for every element of the group, so that nothing rests on which are light."""
    n, elements = code.n, sorted(every_element(code))
    edges = [(qubit, n + 3 * qubit + letter) for qubit, letter in product(range(n), range(3))]
    for vertex, element in enumerate(elements, 4 * n):
        edges += [(vertex, n + 3 * q + "XYZ".index(letter)) for q, letter in enumerate(element[1:]) if letter != "_"]
    letters = [1, 1, 1] if local else [1, 2, 3]
    colours = [0] * n + letters * n + [5 if each[0] == "-" and not local else 4 for each in elements]
    return igraph.Graph(len(colours), edges), colours


def order_by_bliss(code):
    graph, colours = graph_of(code, local=True)
    return graph.count_automorphisms(color=colours)


def are_equivalent(a, b, *, local):
    (first, its_colours), (second, other_colours) = graph_of(a, local=local), graph_of(b, local=local)
    return first.isomorphic_bliss(second, color1=its_colours, color2=other_colours)
