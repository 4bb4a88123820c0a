"""Code families, each built from its definition. A builder returns the generators, or the gauge operators."""

from collections.abc import Iterable, Sequence
from itertools import combinations, permutations

import numpy as np
import stim

from stabenc.codes.matrices import css_rows
from stabenc.gf2.bits import Bits, X, Y, Z, from_letters, pack_halves, product, seeded_bytes, to_paulis

Generators = list[stim.PauliString]
Monomials = Sequence[tuple[int, int]]


def _css(hx: Bits, hz: Bits) -> Generators:
    return to_paulis(*css_rows(hx, hz))


def _on(letter: str, qubits: Iterable[int], n: int) -> stim.PauliString:
    pauli = stim.PauliString(n)
    for qubit in qubits:
        pauli[qubit] = letter
    return pauli


def _binary_columns(values: np.ndarray, bits: int) -> Bits:
    return ((values >> np.arange(bits)[:, None]) & 1).astype(np.uint8)


def five_qubit() -> Generators:
    """The cyclic shifts of XZZXI."""
    word = "XZZXI"
    return [stim.PauliString(word[5 - shift :] + word[: 5 - shift]) for shift in range(4)]


def shor() -> Generators:
    """Shor's code on three blocks of three qubits: ZZ within a block, and X on two whole blocks."""
    phase_checks = [_on("X", range(start, start + 6), 9) for start in (0, 3)]
    return phase_checks + [_on("Z", (qubit, qubit + 1), 9) for qubit in range(9) if qubit % 3 != 2]


def eight_qubit() -> Generators:
    """The code of Cleve and Gottesman's equation 1. Their Y is XZ and ours iXZ, so each pair of Ys gives a minus."""
    return [stim.PauliString(row) for row in ("XXXXXXXX", "ZZZZZZZZ", "-XIXIZYZY", "-XIYZXIYZ", "-XZIYIYXZ")]


def gottesman(j: int) -> Generators:
    """Gottesman's code on 2^j qubits.

    Qubit q has q in its Z bits and t·q mod t^j + t + 1 in its X bits, so that all 3n syndromes differ.
    """
    n = 2**j
    labels = np.arange(n)
    modulus = n | 0b11
    shifted = (labels << 1) ^ np.where(labels >> (j - 1), modulus, 0)
    rows = pack_halves(_binary_columns(shifted, j), _binary_columns(labels, j))
    return [stim.PauliString("X" * n), stim.PauliString("Z" * n), *to_paulis(rows, n)]


def repetition(n: int) -> Generators:
    """ZZ on each two neighbours in a line."""
    return [_on("Z", (qubit, qubit + 1), n) for qubit in range(n - 1)]


def hamming(r: int) -> Generators:
    """The r checks of the classical Hamming code, as X checks and as Z checks."""
    checks = _binary_columns(np.arange(1, 2**r), r)
    return _css(checks, checks)


def reed_muller(m: int) -> Generators:
    """The punctured Reed-Muller code on the nonzero points of GF(2)^m.

    X checks are the points' coordinates, and Z checks their products up to degree m - 2.
    """
    coordinates = _binary_columns(np.arange(1, 2**m), m)
    subsets = [subset for degree in range(1, m - 1) for subset in combinations(range(m), degree)]
    return _css(coordinates, np.array([coordinates[list(subset)].all(axis=0) for subset in subsets], np.uint8))


def golay() -> Generators:
    """The Golay code, whose checks are shifts of (1 + t) times the binary Golay code's generator polynomial."""
    polynomial = np.zeros(23, np.uint8)
    polynomial[[0, 2, 4, 5, 6, 10, 11]] = 1
    checks = np.array([np.roll(polynomial ^ np.roll(polynomial, 1), shift) for shift in range(11)])
    return _css(checks, checks)


def rotated_surface(distance: int) -> Generators:
    """The rotated surface code, numbered along the rows. The top and bottom have X checks, and the sides Z checks."""
    span = range(distance)
    generators = []
    for row in range(-1, distance):
        for column in range(-1, distance):
            letter = "XZ"[(row + column) % 2]
            face = [r * distance + c for r in (row, row + 1) for c in (column, column + 1) if r in span and c in span]
            boundary_letter = "X" if row in (-1, distance - 1) else "Z"
            if len(face) == 4 or (len(face) == 2 and letter == boundary_letter):
                generators.append(_on(letter, face, distance**2))
    return generators


def colour(distance: int) -> Generators:
    """The triangular 6.6.6 code: a third of the points of a triangular lattice are faces, and the rest qubits."""
    side = 3 * (distance - 1) // 2
    points = [(a, b) for a in range(side + 1) for b in range(side + 1 - a)]
    qubits = {point: index for index, point in enumerate((a, b) for a, b in points if (a - b) % 3 != 1)}
    steps = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
    faces = [
        [qubits[a + da, b + db] for da, db in steps if (a + da, b + db) in qubits]
        for a, b in points
        if (a, b) not in qubits
    ]
    return [_on(letter, face, len(qubits)) for letter in "XZ" for face in faces]


def bivariate_bicycle(rows: int, columns: int, a: Monomials, b: Monomials) -> Generators:
    """The code with Hx = [A|B] and Hz = [Bᵀ|Aᵀ], for sums A and B of shifts x^i y^j of a torus."""
    cells = rows * columns

    def check(letter: str, cell: int, direction: int, blocks: tuple[Monomials, Monomials]) -> stim.PauliString:
        row, column = divmod(cell, columns)
        qubits = (
            side * cells + (row + direction * i) % rows * columns + (column + direction * j) % columns
            for side, block in enumerate(blocks)
            for i, j in block
        )
        return _on(letter, qubits, 2 * cells)

    x_checks = [check("X", cell, 1, (a, b)) for cell in range(cells)]
    z_checks = [check("Z", cell, -1, (b, a)) for cell in range(cells)]
    return x_checks + z_checks


def toric(size: int) -> Generators:
    """The toric code with `size` cells each way, as the bicycle code of 1 + x and 1 + y."""
    return bivariate_bicycle(size, size, [(0, 0), (1, 0)], [(0, 0), (0, 1)])


def hypergraph_product(bits: int, seed: int) -> Generators:
    """The product with itself of a seeded classical code that has 3/4 as many checks as bits, three on each bit."""
    checks = 3 * bits // 4
    h = np.zeros((checks, bits), np.uint8)
    draws = seeded_bytes(f"hgp {bits} {seed}", checks * bits).reshape(bits, checks)
    for bit in range(bits):
        least_used = np.lexsort((draws[bit], h.sum(axis=1)))
        h[least_used[:3], bit] = 1
    on_bits, on_checks = np.eye(bits, dtype=np.uint8), np.eye(checks, dtype=np.uint8)
    hx = np.hstack([np.kron(h, on_bits), np.kron(on_checks, h.T)])
    hz = np.hstack([np.kron(on_bits, h), np.kron(h.T, on_checks)])
    return _css(hx.astype(np.uint8), hz.astype(np.uint8))


def _on_grid(letter: str, rows: Iterable[int], columns: Sequence[int], size: int) -> stim.PauliString:
    return _on(letter, (row * size + column for row in rows for column in columns), size**2)


def _product_checks(checks: list[list[int]], words: list[list[int]], size: int) -> Generators:
    """Returns operators on a square: X on each check's rows and each word's columns, and then Z the other way round."""
    xs = [_on_grid("X", check, word, size) for check in checks for word in words]
    return xs + [_on_grid("Z", word, check, size) for word in words for check in checks]


def _neighbours(size: int) -> list[list[int]]:
    return [[place, place + 1] for place in range(size - 1)]


def _singles(size: int) -> list[list[int]]:
    return [[place] for place in range(size)]


def bacon_shor(size: int) -> Generators:
    """The Bacon-Shor stabilizers: X on each two neighbouring rows, and Z on each two such columns.

    Qubits are numbered along the rows.
    """
    return _product_checks(_neighbours(size), [list(range(size))], size)


def bacon_shor_gauge(size: int) -> Generators:
    """XX on each two neighbours in a column, and ZZ on each two in a row."""
    return _product_checks(_neighbours(size), _singles(size), size)


def _simplex(r: int) -> tuple[list[list[int]], list[list[int]]]:
    """The supports of the cyclic checks of a primitive trinomial 1 + t^a + t^r, and of r independent codewords."""
    size = 2**r - 1
    for middle in range(r - 1, 0, -1):
        bits = [1] + [0] * (r - 1)
        for place in range(size):
            bits.append(bits[place] ^ bits[place + middle])
        if len({tuple(bits[place : place + r]) for place in range(size)}) == size:
            break
    checks = [[(place + step) % size for step in (0, middle, r)] for place in range(size)]
    return checks, [[place for place in range(size) if bits[place + shift]] for shift in range(r)]


def shyps(r: int) -> Generators:
    """The subsystem hypergraph product of a simplex code with itself, of Malcolm et al. (arXiv:2502.07150)."""
    checks, words = _simplex(r)
    return _product_checks(checks[:-r], words, len(checks))


def shyps_gauge(r: int) -> Generators:
    """The simplex code's checks of weight 3: of Xs down each column, and of Zs along each row."""
    checks, _ = _simplex(r)
    return _product_checks(checks, _singles(len(checks)), len(checks))


def random_code(n: int, k: int, seed: int) -> Generators:
    """A dense signed code: random products of a random graph state's generators, under random one-qubit Cliffords."""
    d = n - k
    draws = seeded_bytes(f"random {n} {k} {seed}", (n + 5) * n).reshape(n + 5, n)
    square, local, signs = draws[:n], draws[n], draws[n + 1, :d] & 1
    order = np.lexsort(draws[n + 2 :])
    graph = np.triu(square & 1, 1)
    # Unit triangular factors keep the d products independent.
    lower = np.tril((square[:d, :d] >> 1) & 1, -1) | np.eye(d, dtype=np.uint8)
    upper = np.triu((square[:d] >> 1) & 1, 1) | np.eye(d, n, dtype=np.uint8)
    x = product(lower, upper)
    letters = x | (product(x, graph | graph.T) << 1)
    relabel = np.array([(0, *images) for images in permutations((X, Z, Y))], np.uint8)
    return to_paulis(from_letters(relabel[local % len(relabel), letters][:, order]), n, signs)
