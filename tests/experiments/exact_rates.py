"""Logical error rates with no sampling."""

import numpy as np
from scipy.stats import binom

from stabenc.experiments.correction import corrector


def five_qubit_rate(p):
    """The code corrects 1, 15, 0, 60, 135 and 45 errors of the weights from 0 to 5, and fails on these."""
    return sum(count * (p / 3) ** w * (1 - p) ** (5 - w) for w, count in enumerate([0, 0, 90, 210, 270, 198]))


def repetition_rate(n, p):
    """Of logical zero under flips of chance p, for odd n."""
    return binom.sf(n // 2, n, p)


def rate_by_convolution(task):
    """From the chance of every pattern of detectors and observables, of which there must be few."""
    model = task.circuit.detector_error_model(approximate_disjoint_errors=True).flattened()
    detectors, width = model.num_detectors, model.num_detectors + model.num_observables
    patterns = np.arange(1 << width)
    chances = (patterns == 0).astype(float)
    for error in (each for each in model if each.type == "error"):
        flipped = sum(1 << (each.val + detectors * each.is_logical_observable_id()) for each in error.targets_copy())
        (chance,) = error.args_copy()
        chances = (1 - chance) * chances + chance * chances[patterns ^ flipped]
    kept = patterns[:: 1 << task.checks]
    bits = (kept[:, None] >> np.arange(width) & 1).astype(np.uint8)
    fails = task.fails(corrector(task.decoded), bits[:, task.checks : detectors], bits[:, detectors:])
    return chances[kept[fails]].sum() / chances[kept].sum()
