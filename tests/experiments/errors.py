"""Errors and their syndromes, by Stim."""

from itertools import combinations, product

import stim


def errors_of_weight(n, weight):
    for qubits, letters in product(combinations(range(n), weight), product("XYZ", repeat=weight)):
        error = stim.PauliString(n)
        for qubit, letter in zip(qubits, letters, strict=True):
            error[qubit] = letter
        yield error


def syndrome_of(code, error):
    return [int(not error.commutes(each)) for each in code.generators]
