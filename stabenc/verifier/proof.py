"""Pulling operators back through the tableau that Stim's simulator finds, and testing what they become.

U encodes the code exactly when there are d ancillas and, for every generator g, U†gU is + a product of Zs on them.
That holds for every input state at once. Logical X and Z must pull back to +X and +Z on their input, times such Zs.
"""

from typing import NamedTuple

import numpy as np
import stim

from stabenc.circuits.basis import Operators
from stabenc.gf2.bits import Bits, Ints, Words
from stabenc.kernels.intrinsics import lowest_bit, popcount
from stabenc.kernels.jit import bit, helper, quick_kernel

Quadrants = tuple[Bits, Bits, Bits, Bits, Bits, Bits]  # As Stim packs a tableau: four of bits, and two of signs.

_MOST_WORDS_IN_A_SHORT_ROW = 16


class Images(NamedTuple):
    """Operators i^phase X^x Z^z, as words by operator and half."""

    words: Words
    phases: Ints


def inverse_images(circuit: stim.Circuit, n: int) -> Images:
    """Returns U†PU for P = X on each qubit, and then Z on each."""
    return Images(*as_words(*inverse_quadrants(circuit, n)))


def inverse_quadrants(circuit: stim.Circuit, n: int) -> Quadrants:
    """The inverse tableau that Stim's simulator finds, on at least n qubits."""
    simulator = stim.TableauSimulator(seed=0)  # Nothing is sampled; a seed only saves gathering entropy.
    simulator.set_num_qubits(n)
    simulator.do_circuit(circuit)
    inverse = simulator.current_inverse_tableau()
    del simulator  # At 20,000 qubits each copy of the tableau takes 200 MB.
    return inverse.to_numpy(bit_packed=True)


@quick_kernel
def as_words(x2x: Bits, x2z: Bits, z2x: Bits, z2z: Bits, x_signs: Bits, z_signs: Bits) -> tuple[Words, Ints]:
    """The fields of `Images`, from `Quadrants`."""
    n, used = x2x.shape
    words = np.zeros((2 * n, 2, (used + 7) >> 3), np.int64)
    as_bytes, phases = words.view(np.uint8), np.empty(2 * n, np.int64)
    for row in range(2 * n):
        qubit = row % n
        xs, zs, signs = (x2x[qubit], x2z[qubit], x_signs) if row < n else (z2x[qubit], z2z[qubit], z_signs)
        to_xs, to_zs = as_bytes[row, 0], as_bytes[row, 1]
        for index in range(used):
            to_xs[index], to_zs[index] = xs[index], zs[index]
        phases[row] = 2 * ((np.int64(signs[qubit >> 3]) >> (qubit & 7)) & 1)
        for index in range(words.shape[2]):
            phases[row] += popcount(words[row, 0, index] & words[row, 1, index])
    return words, phases


def pull_back(inverse: Images, operators: Operators) -> Images:
    """Returns U†PU for each operator P. They are written with Y = iXZ again, so a phase of 0 is a plus sign."""
    return Images(*pull_back_rows(*inverse, operators.rows, operators.signs))


@helper
def _multiply(images: Words, factors: np.ndarray, xs: Words, zs: Words) -> int:
    """Multiplies images into xs and zs. Returns a word whose parity is that of the Zs moved past Xs."""
    crossings, width = 0, len(xs)
    if width > _MOST_WORDS_IN_A_SHORT_ROW:  # Long rows are best read in order, and vectorize.
        for factor in factors:
            factor_xs, factor_zs = images[factor, 0], images[factor, 1]
            for index in range(width):
                crossings ^= zs[index] & factor_xs[index]
                xs[index] ^= factor_xs[index]
            for index in range(width):
                zs[index] ^= factor_zs[index]
        return crossings
    for first in range(0, width, 2):  # Short ones, two words at a time, stay in registers through the whole product.
        low, high = np.uint64(first), np.uint64(min(first + 1, width - 1))
        x_low = z_low = x_high = z_high = crossed_low = crossed_high = 0
        for factor in factors:
            crossed_low ^= z_low & images[factor, 0, low]
            crossed_high ^= z_high & images[factor, 0, high]
            x_low, z_low = x_low ^ images[factor, 0, low], z_low ^ images[factor, 1, low]
            x_high, z_high = x_high ^ images[factor, 0, high], z_high ^ images[factor, 1, high]
        xs[low], zs[low], xs[high], zs[high] = x_low, z_low, x_high, z_high
        crossings ^= crossed_low ^ (crossed_high if high != low else 0)
    return crossings


@quick_kernel
def pull_back_rows(images: Words, image_phases: Ints, rows: Words, signs: Bits) -> tuple[Words, Ints]:
    """Returns what `pull_back` does, from bare arrays."""
    count, n, width, given_width = len(rows), len(images) >> 1, images.shape[2], rows.shape[1] >> 1
    words, phases = np.zeros((count, 2, width), np.int64), np.empty(count, np.int64)
    factors = np.empty(2 * n, np.uint64)
    for row in range(count):
        phase, used = 2 * np.int64(signs[row]), 0
        for half in range(2):
            for index in range(given_width):
                remaining = rows[row, half * given_width + index]
                phase += half * popcount(remaining & rows[row, index])
                while remaining:
                    factors[used] = half * n + 64 * index + lowest_bit(remaining)
                    phase += image_phases[factors[used]]
                    used += 1
                    remaining &= remaining - 1
        crossings = _multiply(images, factors[:used], words[row, 0], words[row, 1])
        for index in range(width):
            phase -= popcount(words[row, 0, index] & words[row, 1, index])
        phases[row] = (phase + 2 * popcount(crossings)) & 3
    return words, phases


@quick_kernel
def offenders(words: Words, phases: Ints, inputs: Ints, letter: int) -> Ints:
    """The pulled-back operators that are not + Zs on ancillas, times X (letter 0) or Z (1) on their own input.

    With letter -1 they have no input of their own.
    """
    is_input = np.zeros(words.shape[2], np.int64)
    for qubit in inputs:
        is_input[qubit >> 6] |= bit(qubit)
    found, count = np.empty(len(words), np.int64), 0
    for row in range(len(words)):
        wrong = phases[row]
        for index in range(len(is_input)):
            own = bit(inputs[row]) if letter >= 0 and inputs[row] >> 6 == index else 0
            wrong |= words[row, 0, index] ^ (own if letter == 0 else 0)
            wrong |= (words[row, 1, index] & is_input[index]) ^ (own if letter == 1 else 0)
        if wrong:
            found[count] = row
            count += 1
    return found[:count]


@quick_kernel
def untouched_qubits(words: Words, n: int) -> Ints:
    """Returns the qubits, of the first n, on which none of these operators acts."""
    touched = np.zeros(words.shape[2], np.int64)
    for row in range(len(words)):
        for index in range(len(touched)):
            touched[index] |= words[row, 0, index] | words[row, 1, index]
    found, count = np.empty(n, np.int64), 0
    for qubit in range(n):
        found[count] = qubit
        count += not touched[qubit >> 6] & bit(qubit)
    return found[:count]
