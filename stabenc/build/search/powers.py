"""Powers and logarithms that are the same to the last bit on every machine.

numpy's own depend on the processor's vector unit, and a search's result must not. Products, quotients and square roots
are rounded one way only.
"""

from decimal import Decimal, localcontext
from functools import cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def power(values: Floats, exponent: float) -> Floats:
    """Returns the values to an exponent in quarters. 0 stands for the logarithm, which is the limit of the shape."""
    if exponent == 0:
        return np.array([_logarithm(value) for value in values.tolist()])
    whole, quarters = divmod(round(abs(4 * exponent)), 4)
    result = np.ones(len(values))
    for _ in range(whole):
        result *= values
    fourth_roots = np.sqrt(np.sqrt(values))
    for _ in range(quarters):
        result *= fourth_roots
    return result if exponent > 0 else 1 / result


@cache
def _logarithm(value: float) -> float:
    with localcontext(prec=30):
        return float(Decimal(value).ln())


EXPONENTIAL = -power((np.arange(1024) + 0.5) / 1024, 0)  # Quantiles of that distribution, for annealing.
