"""What a user of a fault-tolerant state gets: the share of runs that are kept, and how many of those are wrong."""

from typing import NamedTuple


class Outlook(NamedTuple):
    """Estimates, under the `noise` described.

    An error is None where no failure was seen, and all are None where there is a `reason`.
    """

    noise: str
    kept_share: float | None = None
    logical_error: float | None = None
    margin: float | None = None  # Of that, at 95% confidence.
    unprotected_error: float | None = None
    reason: str | None = None

    @property
    def is_worse_than_unprotected(self) -> bool:
        if self.logical_error is None or self.unprotected_error is None:
            return False
        return self.logical_error - (self.margin or 0) > self.unprotected_error

    def __str__(self) -> str:
        if self.kept_share is None:
            return f"the logical error was not estimated: {self.reason}"
        error = "too few of them failed to give the logical error"
        if self.logical_error is not None:
            error = f"their logical error is {self.logical_error:.1e} (+-{self.margin:.0e})"
        theirs = (
            ""
            if self.unprotected_error is None
            else f"; for the best unprotected circuit tried, it is {self.unprotected_error:.1e}"
        )
        return f"{self.noise}, {100 * self.kept_share:.3g}% of runs are kept, and {error}{theirs}"

    def facts(self) -> dict[str, object]:
        """For a record."""
        return {
            "noise": self.noise,
            "kept_share": self.kept_share,
            "logical_error": self.logical_error,
            "logical_error_margin": self.margin,
            "unprotected_error": self.unprotected_error,
        }
