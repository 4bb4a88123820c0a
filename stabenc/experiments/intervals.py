"""95% confidence intervals that hold even where few events were seen, or none."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv, gammaincinv, ndtri

_EACH_TAIL = 0.025
_FEW_EVENTS = 100  # Below this, Wilson's interval can miss as often as one time in six.


def binomial_interval(failures: int, shots: int) -> tuple[float, float]:
    """Wilson's interval, widened to hold Clopper and Pearson's where either outcome was rare."""
    if not shots:
        return 0.0, 1.0
    successes, z = shots - failures, ndtri(1 - _EACH_TAIL)
    middle, spread = failures + z**2 / 2, z * np.sqrt(failures * successes / shots + z**2 / 4)
    low, high = (middle - spread) / (shots + z**2), (middle + spread) / (shots + z**2)
    if min(failures, successes) < _FEW_EVENTS:
        low = min(low, betaincinv(failures, successes + 1, _EACH_TAIL)) if failures else 0
        high = max(high, betaincinv(failures + 1, successes, 1 - _EACH_TAIL)) if successes else 1
    return float(low), float(high)


class WeightedCount:
    """A sum of exact terms and of sampled events with unequal weights.

    Its interval is the gamma interval of Fay and Feuer (Statistics in Medicine 16, 791). The upper end allows for one
    more event of the heaviest weight that any could have had, so a sample with no events still counts.
    """

    def __init__(self) -> None:
        self._exact = self._sampled = 0.0
        self.deviation = self.heaviest = 0.0

    @property
    def total(self) -> float:
        return self._exact + self._sampled

    def add_exact(self, term: float) -> None:
        self._exact += term

    def add_sample(self, events: NDArray[np.float64], heaviest: float, scale: float) -> None:
        """Adds sampled events of these weights, none of which could be above `heaviest`. All count `scale` times."""
        self._sampled += scale * float(events.sum())
        self.deviation = float(np.hypot(self.deviation, scale * np.linalg.norm(events)))  # A variance could underflow.
        self.heaviest = max(self.heaviest, scale * heaviest)

    def interval(self) -> tuple[float, float]:
        low = _gamma_quantile(self._sampled, self.deviation, _EACH_TAIL)
        deviation = float(np.hypot(self.deviation, self.heaviest))
        high = _gamma_quantile(self._sampled + self.heaviest, deviation, 1 - _EACH_TAIL)
        return self._exact + low, self._exact + high


def _gamma_quantile(mean: float, deviation: float, share: float) -> float:
    if not mean or not deviation:
        return mean
    shape = (mean / deviation) ** 2
    return mean * float(gammaincinv(shape, share) / shape)
