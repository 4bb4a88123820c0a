"""How a logical state is spelled: by a name for all its logical qubits, or by one letter for each."""

from stabenc.base.errors import StabencError, short_repr, shorten

NAMED = {"zero": "0", "one": "1", "plus": "+", "minus": "-"}
# By letter, the logical operator that fixes the qubit, and whether it is negated. Logical Y is iXZ.
FIXED_BY = {
    "0": ("Z", False),
    "1": ("Z", True),
    "+": ("X", False),
    "-": ("X", True),
    "r": ("Y", False),
    "l": ("Y", True),
}
SPELLINGS = f"{', '.join(NAMED)}, or one of {' '.join(FIXED_BY)} for each logical qubit"


def is_state(word: object) -> bool:
    """Whether the word spells a state of some code."""
    return isinstance(word, str) and (word in NAMED or (word != "" and FIXED_BY.keys() >= set(word)))


def check_state(state: object) -> None:
    """Refuses what is no state of any code."""
    if not is_state(state):
        raise StabencError(f"state must be {SPELLINGS}, not {short_repr(state)}")


def letters_of(state: str, k: int) -> str:
    """Returns the state as one letter for each of k logical qubits."""
    check_state(state)
    if state in NAMED:
        return NAMED[state] * k
    if len(state) != k:
        raise StabencError(f"the state '{shorten(state)}' needs one letter for each logical qubit, and k = {k}")
    return state


def name_of(letters: str) -> str:
    """The state's name if it has one, and otherwise its letters."""
    return next((name for name, letter in NAMED.items() if set(letters) <= {letter}), letters)


def axes_of(state: str) -> set[str]:
    """Returns which of logical X, Y and Z fix the state's qubits."""
    return {FIXED_BY[letter][0] for letter in NAMED.get(state, state)}
