"""Ways to weigh a state. No one of them is best on every code, so a search tries several."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stabenc.build.search.powers import power
from stabenc.build.search.problem import Problem
from stabenc.build.search.scoring import TIE_BITS
from stabenc.build.search.space import NOT_CSS, WEIGHT, Space, half_words, new_space
from stabenc.gf2.bits import Ints

_FULL = 16  # Emphasis is in sixteenths.
_QUARTER = 4
_HEAVIEST_SPARSE = 8  # A code is dense if its median generator is heavier.
_DENSE_SPARSIFY_PERCENT = 60
_LARGEST_SMALL_DEVICE = 25  # Qubits.
_MOST_COST_BITS = 36
_BITS_FOR_A_COST = 61 - TIE_BITS - 4  # What a word has left beside its ties, and four bits of emphasis.
# Each list below has the likeliest first, and these say how many are tried where there is less work for each.
_LAYERED_BEFORE_PLAIN = 3
_PINNED_STYLES = 6
_DEVICE_STYLES = 5
_STYLES_BEYOND_CX, _DEVICE_STYLES_BEYOND_CX = 3, 2


class Style(NamedTuple):
    """A cost for operators: (w + shift)^exponent / exponent at weight w. A lower exponent favours light ones more."""

    exponent: float
    shift: int = 0
    layered: bool = False
    only_cx: bool = True
    sparsify_percent: int = 30
    logicals: int = _FULL  # Emphasis on pinned logical operators, and on each type in a CSS code.
    x_type: int = _FULL
    z_type: int = _FULL


_SPARSE = [Style(-0.5), Style(-1), Style(0), Style(-2, 4), Style(-1.5), Style(-0.25), Style(-3, 12), Style(-3)]
_DENSE = [Style(-3), Style(-5, 4), Style(-2), Style(-1), Style(-8, 12), Style(-1.5), Style(-3, 4), Style(-0.5)]
_LAYERED = [Style(exponent, layered=True) for exponent in (0, -1, 1, 2, 0.5, -0.5, 1.5, -2, 3)]


def styles_for(problem: Problem, objective: str, *, any_gates: bool) -> list[Style]:
    """Returns styles to try, the likeliest first. With `any_gates`, some leave CX behind even on a CSS code."""
    typical_weight = np.median(problem.state[WEIGHT, : problem.stabilizers]) if problem.stabilizers else 0
    if typical_weight <= _HEAVIEST_SPARSE:
        styles = _SPARSE
    else:
        styles = [style._replace(sparsify_percent=_DENSE_SPARSIFY_PERCENT) for style in _DENSE]
    if objective == "depth":
        styles = [*_LAYERED[:_LAYERED_BEFORE_PLAIN], styles[0], *_LAYERED[_LAYERED_BEFORE_PLAIN:]]
    if problem.state.shape[1] > problem.stabilizers:
        styles = [style._replace(logicals=share) for style in styles[:_PINNED_STYLES] for share in (_FULL, _QUARTER)]
        if problem.x_checks >= 0:
            styles += one_sided_styles(objective)
    if any_gates and problem.x_checks >= 0:
        styles = styles + [style._replace(only_cx=False) for style in styles[:_STYLES_BEYOND_CX]]
    return styles


def one_sided_styles(objective: str, other_side: int = 1) -> list[Style]:
    """Returns styles for a CSS state or pinned code, where finishing one type of operator finishes the other."""
    styles = [Style(exponent, layered=objective == "depth") for exponent in (0, 1, -0.5, 0.5)]
    return [
        style._replace(x_type=x, z_type=z) for style in styles for x, z in ((other_side, _FULL), (_FULL, other_side))
    ]


def device_styles(problem: Problem, objective: str) -> list[Style]:
    """Returns an odd number of styles, so that in turn they meet every way of choosing a layout."""
    styles = styles_for(problem, objective, any_gates=False)[:_DEVICE_STYLES]
    if objective == "gates" and problem.n > _LARGEST_SMALL_DEVICE:
        # Long paths make every operator heavy, which calls for steep costs.
        styles[0], styles[3] = _DENSE[:2]
    return [*styles, *(style._replace(only_cx=False) for style in styles[:_DEVICE_STYLES_BEYOND_CX])]


def space_for(problem: Problem, style: Style) -> Space:
    """Returns a fresh space in which the problem's operators cost what the style says."""
    d, count = problem.stabilizers, problem.state.shape[1]
    emphasis = np.full(count, _FULL, np.int64)
    if problem.x_checks >= 0:
        is_x = problem.state[: half_words(problem.state)].any(axis=0)
        emphasis[:] = np.where(is_x, style.x_type, style.z_type)
    emphasis[d:] = np.maximum(emphasis[d:] * style.logicals // _FULL, 1)
    x_checks = problem.x_checks if style.only_cx else NOT_CSS
    cost = _cost_table(style, 4 * problem.n + 4)  # Weights on a device count the gaps too, and so pass n.
    return new_space(problem.n, d, x_checks, cost=cost, emphasis=emphasis, distance=problem.distance)


@lru_cache(maxsize=256)
def _cost_table(style: Style, size: int) -> Ints:
    weights = (np.maximum(np.arange(size), 1) + style.shift) / (1 + style.shift)
    costs = power(weights, style.exponent)
    if style.exponent:
        costs = (costs - 1) / style.exponent
    # As fine as 62 bits allow for the sum over all operators. The added slope keeps every step above 0.
    scale = 2.0 ** min(_MOST_COST_BITS, _BITS_FOR_A_COST - size.bit_length())
    return (np.round(costs / costs[-1] * scale).astype(np.int64) + np.maximum(np.arange(size), 1)) << TIE_BITS
