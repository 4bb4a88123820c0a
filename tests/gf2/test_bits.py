import numpy as np
import pytest
import stim

from stabenc.gf2 import bits

WIDTHS = [1, 7, 8, 63, 64, 65, 129]


@pytest.mark.parametrize("n", WIDTHS)
def test_column_q_is_bit_q_and_the_padding_is_zero(n):
    matrix = np.random.default_rng(n).integers(0, 2, (5, n), np.uint8)
    words = bits.pack(matrix)
    assert words.shape == (5, -(-n // 64))
    for row, packed in zip(matrix.tolist(), words.view(np.uint64).tolist(), strict=True):
        assert sum(word << 64 * at for at, word in enumerate(packed)) == sum(bit << at for at, bit in enumerate(row))
    assert np.array_equal(bits.unpack(words, n), matrix)


@pytest.mark.parametrize("n", WIDTHS)
def test_letters_and_signs_are_stims(n):
    texts = ["".join(row) for row in np.random.default_rng(n).choice(list("IXYZ"), (4, n))]
    paulis = [stim.PauliString(sign + text) for sign, text in zip("+--+", texts, strict=True)]
    rows, signs = bits.from_paulis(paulis, n)
    letters = bits.to_letters(rows, n)
    assert ["".join(bits.LETTERS[letter] for letter in row) for row in letters] == texts
    assert signs.tolist() == [0, 1, 1, 0]
    assert bits.to_paulis(bits.from_letters(letters), n, signs) == paulis


def test_no_operators_make_no_rows():
    rows, signs = bits.from_paulis([], 70)
    assert rows.shape == (0, 4) and bits.to_paulis(rows, 70, signs) == []


def test_a_product_is_exact_where_sums_pass_a_byte():
    rng = np.random.default_rng(0)
    left, right = rng.integers(0, 2, (6, 3000), np.uint8), rng.integers(0, 2, (3000, 5), np.uint8)
    assert np.array_equal(bits.product(left, right), left.astype(np.int64) @ right % 2)


def test_seeded_bytes_are_those_of_shake_128():
    assert bits.seeded_bytes("", 4).tobytes().hex() == "7f9c2ba4"  # The standard's own vector for no input.
