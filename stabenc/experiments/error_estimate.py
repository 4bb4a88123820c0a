"""The error estimate of a fault-tolerant state: the share of runs that are kept, and how many of those are wrong."""

from typing import NamedTuple

_ROUGH_FACTOR = 2  # A rate that may be so many times too low is not given as a figure.


class SampledRate(NamedTuple):
    """A logical error `rate` among kept runs, which is from `low` to `high` at 95% confidence."""

    rate: float
    low: float
    high: float
    kept_share: float
    runs: int
    failures: int

    @property
    def margin(self) -> float:
        """The longer side of the interval."""
        return max(self.high - self.rate, self.rate - self.low)

    @property
    def is_rough(self) -> bool:
        """Whether too few runs failed for anything but the interval to be used."""
        return self.high > _ROUGH_FACTOR * self.rate

    @property
    def in_bounds(self) -> str:
        """The interval in words."""
        return f"between {self.low:.1e} and {self.high:.1e}" if self.low else f"at most {self.high:.1e}"


class ErrorEstimate(NamedTuple):
    """Estimates under the `noise` described, for the circuit and the best unprotected one, or a `reason` for none."""

    noise: str
    own: SampledRate | None = None
    unprotected: SampledRate | None = None
    reason: str | None = None

    @property
    def unprotected_error(self) -> float | None:
        """The logical error of the unprotected circuit, or None where too few runs failed to give it."""
        return None if self.unprotected is None or self.unprotected.is_rough else self.unprotected.rate

    @property
    def is_worse_than_unprotected(self) -> bool:
        """Whether the two intervals are apart, with the unprotected one below."""
        return self.own is not None and self.unprotected is not None and self.own.low > self.unprotected.high

    def __str__(self) -> str:
        own, theirs = self.own, self.unprotected
        if own is None or theirs is None:
            return f"the logical error was not estimated: {self.reason}"
        error = f"their logical error is {own.rate:.1e} (+-{own.margin:.0e})"
        if own.is_rough:
            error = f"too few of them failed to give the logical error, which is {own.in_bounds}"
        their_error = theirs.in_bounds if theirs.is_rough else f"{theirs.rate:.1e}"
        return (
            f"{self.noise}, {100 * own.kept_share:.3g}% of runs are kept, and {error}; "
            f"for the best unprotected circuit tried, it is {their_error}"
        )

    def facts(self) -> dict[str, object]:
        """Returns the estimate as plain values. The error and its margin are None where no failure was seen."""
        seen = self.own if self.own is not None and self.own.failures else None
        return {
            "noise": self.noise,
            "kept_share": None if self.own is None else self.own.kept_share,
            "logical_error": None if seen is None else seen.rate,
            "logical_error_margin": None if seen is None else seen.margin,
            "unprotected_error": self.unprotected_error,
        }
