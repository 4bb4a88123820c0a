"""How much work each effort is."""

from stabenc.errors import StabencError, check_choice
from stabenc.search.portfolio import Effort

OBJECTIVES = ("gates", "depth")
EFFORTS = ("quick", "default", "max")


def effort_for(effort: str, n: int, seed: int) -> Effort:
    """Work grows with the code up to a ceiling. A unit takes about two nanoseconds."""
    check_choice("effort", effort, EFFORTS)
    if not isinstance(seed, int) or not 0 <= seed < 2**62:
        raise StabencError(f"seed must be a whole number from 0, not {seed!r}")
    if effort == "quick":
        return Effort(min(8_000 * n * n, 4 * 10**9), 3 * 10**9, 2)
    work = min(250_000 * n**3, 3 * 10**9) if n <= 50 else min(2 * 10**6 * n * n, 20 * 10**9)
    return Effort(work, 12 * 10**9, 8) if effort == "default" else Effort(3 * work, 50 * 10**9, 16)
