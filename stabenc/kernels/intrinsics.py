"""Functions that are one machine instruction in a kernel. These are their forms in plain Python."""

_WORD = (1 << 64) - 1


def popcount(word: int) -> int:
    """Returns how many of a word's 64 bits are 1. A negative word is in two's complement."""
    return (int(word) & _WORD).bit_count()


def lowest_bit(word: int) -> int:
    """The position of the lowest 1 in a word that is not 0."""
    return (int(word) & -int(word)).bit_length() - 1
