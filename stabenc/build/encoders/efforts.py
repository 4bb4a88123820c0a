"""How much work each effort is."""

from stabenc.base.arguments import as_whole_number
from stabenc.base.errors import check_choice
from stabenc.build.search.portfolio import Effort

OBJECTIVES = ("gates", "depth")
EFFORTS = ("quick", "default", "max")

_BILLION = 10**9  # Units of work: about two seconds.
_LARGEST_SMALL_CODE = 50  # Up to so many qubits, work grows as their cube; then as their square.
_MAX_OVER_DEFAULT = 3
SEED_LIMIT = 2**62  # A kernel's hash takes any seed below this.


def as_seed(seed: object) -> int:
    """Returns a checked seed as Python's own int, which is what its generators take."""
    return as_whole_number("seed", seed, 0, SEED_LIMIT - 1)


def effort_for(effort: str, n: int, seed: int) -> Effort:
    """Returns the work for an effort on n qubits, and refuses a bad effort or seed.

    Work grows with the code up to a ceiling. A unit takes about two nanoseconds.
    """
    check_choice("effort", effort, EFFORTS)
    as_seed(seed)
    if effort == "quick":
        return Effort(work=min(8_000 * n * n, 4 * _BILLION), longest_probe=3 * _BILLION, tasks=2)
    if effort == "default":
        return Effort(work=_default_work(n), longest_probe=12 * _BILLION, tasks=8)
    return Effort(work=_MAX_OVER_DEFAULT * _default_work(n), longest_probe=50 * _BILLION, tasks=16)


def _default_work(n: int) -> int:
    if n <= _LARGEST_SMALL_CODE:
        return min(250_000 * n**3, 3 * _BILLION)
    return min(2_000_000 * n * n, 20 * _BILLION)
