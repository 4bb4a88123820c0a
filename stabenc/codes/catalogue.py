"""Codes by name, such as `steane` or `surface:5`, and sweeps over them, such as `surface:3..25..2`."""

import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from stabenc.base.arguments import check_type
from stabenc.base.errors import StabencError, located, shorten
from stabenc.base.limits import DEFAULT_LIMITS, Limits, check_limits
from stabenc.codes import families
from stabenc.codes.code import StabilizerCode


class Family(NamedTuple):
    """A family of the catalogue. Its functions take the parameters in `usage`; `rule` puts `accepts` in words."""

    usage: str
    description: str
    build: Callable[..., families.Generators]
    qubits: Callable[..., int]
    rule: str = ""
    accepts: Callable[..., bool] = lambda: True
    gauge: Callable[..., families.Generators] | None = None


# Torus sizes and polynomials of the codes of Bravyi et al. (arXiv:2308.07915).
_BICYCLES = {
    72: (6, 6, [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]),
    90: (15, 3, [(9, 0), (0, 1), (0, 2)], [(0, 0), (2, 0), (7, 0)]),
    108: (9, 6, [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]),
    144: (12, 6, [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]),
    288: (12, 12, [(3, 0), (0, 2), (0, 7)], [(0, 3), (1, 0), (2, 0)]),
}

# fmt: off
FAMILIES = {family.usage.partition(":")[0]: family for family in (
    Family("five", "the [[5,1,3]] code", families.five_qubit, lambda: 5),
    Family("steane", "Steane's [[7,1,3]] code", lambda: families.hamming(3), lambda: 7),
    Family("shor", "Shor's [[9,1,3]] code", families.shor, lambda: 9),
    Family("eight", "the [[8,3,3]] code of Cleve and Gottesman's paper", families.eight_qubit, lambda: 8),
    Family("sixteen", "the paper's [[16,10,3]] code, gottesman:4", lambda: families.gottesman(4), lambda: 16),
    Family("golay", "the [[23,1,7]] Golay code", families.golay, lambda: 23),
    Family("gottesman:J", "Gottesman's [[2^J, 2^J-J-2, 3]] codes", families.gottesman,
           lambda j: 2**j, "J from 3 to 30", lambda j: 3 <= j <= 30),
    Family("repetition:N", "bit-flip codes on N qubits", families.repetition,
           lambda n: n, "N from 1", lambda n: n >= 1),
    Family("hamming:R", "CSS Hamming codes [[2^R-1, 2^R-1-2R, 3]]", families.hamming,
           lambda r: 2**r - 1, "R from 3 to 30", lambda r: 3 <= r <= 30),
    Family("reed_muller:M", "punctured Reed-Muller codes [[2^M-1, 1, 3]]", families.reed_muller,
           lambda m: 2**m - 1, "M from 3 to 30", lambda m: 3 <= m <= 30),
    Family("surface:D", "rotated surface codes [[D^2, 1, D]]", families.rotated_surface,
           lambda size: size**2, "D from 2", lambda size: size >= 2),
    Family("toric:D", "toric codes [[2D^2, 2, D]]", families.toric,
           lambda size: 2 * size**2, "D from 2", lambda size: size >= 2),
    Family("color:D", "triangular 6.6.6 colour codes [[(3D^2+1)/4, 1, D]]", families.colour,
           lambda size: (3 * size**2 + 1) // 4, "D odd, from 3", lambda size: size >= 3 and size % 2 == 1),
    Family("bb:N", "bivariate bicycle codes of Bravyi et al.", lambda n: families.bivariate_bicycle(*_BICYCLES[n]),
           lambda n: n, "N one of 72, 90, 108, 144, 288", lambda n: n in _BICYCLES),
    Family("hgp:BITS,SEED", "hypergraph product of a seeded (3,4) LDPC code with itself", families.hypergraph_product,
           lambda bits, _: bits**2 + (3 * bits // 4) ** 2, "BITS from 4", lambda bits, _: bits >= 4),
    Family("bacon-shor:N", "Bacon-Shor subsystem codes [[N^2, 1, N]]", families.bacon_shor,
           lambda size: size**2, "N from 2", lambda size: size >= 2, families.bacon_shor_gauge),
    Family("shyps:R", "SHYPS subsystem codes [[(2^R-1)^2, R^2, 2^(R-1)]]", families.shyps,
           lambda r: (2**r - 1) ** 2, "R from 2 to 7", lambda r: 2 <= r <= 7, families.shyps_gauge),
    Family("random:N,K,SEED", "dense random codes with random signs", families.random_code,
           lambda n, _k, _seed: n, "K from 0 to N", lambda n, k, _: n >= 1 and k <= n),
)}
# fmt: on

_ALIASES = {
    "colour": "color",
    "five_qubit": "five",
    "eight_qubit": "eight",
    "bivariate_bicycle": "bb",
    "bacon_shor": "bacon-shor",
}
_RANGE = re.compile(r"([0-9]{1,18})(?:\.\.([0-9]{1,18})(?:\.\.([1-9][0-9]{0,17}))?)?")


def _family_key(name: str) -> str:
    key = name.partition(":")[0].strip().lower().replace("-", "_")
    return _ALIASES.get(key, key)


def is_catalogue_name(name: str) -> bool:
    """Whether the part before any colon names a family. The parameters are not looked at."""
    return _family_key(name) in FAMILIES


def _parse(name: str) -> tuple[str, list[range]]:
    key = _family_key(name)
    if key not in FAMILIES:
        usages = ", ".join(family.usage for family in FAMILIES.values())
        raise StabencError(f"no code is named '{shorten(name)}'; the catalogue has {usages}")
    usage = FAMILIES[key].usage
    parts = re.split("[,:]", name)[1:]
    wanted = len(re.split("[,:]", usage)) - 1
    if usage.endswith("SEED") and len(parts) == wanted - 1:
        parts.append("0")
    ranges = []
    for part in parts:
        match = _RANGE.fullmatch(part.strip())
        if match:
            first, last, step = match.groups()
            ranges.append(range(int(first), int(last or first) + 1, int(step or 1)))
    if len(ranges) != wanted or len(parts) != wanted:
        form = f"{usage}, in whole numbers" if wanted else usage
        raise StabencError(f"'{shorten(name)}' must have the form {form}")
    if not all(ranges):
        raise StabencError(f"'{shorten(name)}' has a range that ends before it starts")
    return key, ranges


def sweep_size(name: str) -> int:
    """How many names `sweep` would give."""
    return math.prod(map(len, _parse(name)[1]))


def sweep(name: str) -> Iterator[str]:
    """The name of each code in a sweep, lazily. Any parameter may be FIRST..LAST or FIRST..LAST..STEP.

    >>> from stabenc.codes.catalogue import sweep
    >>> list(sweep("surface:3..7..2"))
    ['surface:3', 'surface:5', 'surface:7']
    """
    key, ranges = _parse(name)
    for position in range(sweep_size(name)):
        values: list[str] = []
        for choices in reversed(ranges):
            position, index = divmod(position, len(choices))
            values.insert(0, str(choices[index]))
        yield f"{key}:{','.join(values)}" if values else key


def named_code(name: str, *, limits: Limits = DEFAULT_LIMITS) -> StabilizerCode:
    """Builds a code from the catalogue, which `stabenc codes` lists.

    Args:
        name: A code such as "steane", or a family with its parameters such as "surface:5" or "random:20,4,1".
        limits: Sizes past which the code is refused before it is built.

    Returns:
        The code, with that name and no pinned logical operators.

    Examples:
        >>> import stabenc
        >>> stabenc.named_code("surface:5")
        <StabilizerCode 'surface:5' n=25 k=1 d=24>
    """
    check_type("name", name, str, 'text such as "steane" or "surface:5"')
    check_limits(limits)
    key, ranges = _parse(name)
    if any(len(choices) > 1 for choices in ranges):
        raise StabencError(f"'{shorten(name)}' is a sweep over several codes; only a batch takes those")
    family, parameters = FAMILIES[key], [choices[0] for choices in ranges]
    if not family.accepts(*parameters):
        raise StabencError(f"'{shorten(name)}' is out of range: {family.usage} takes {family.rule}")
    n = family.qubits(*parameters)
    try:
        limits.check_qubits(n)
    except StabencError as error:
        raise located(error, name) from None
    gauge = None if family.gauge is None else family.gauge(*parameters)
    return StabilizerCode(family.build(*parameters), name=name, gauge=gauge, n=n, limits=limits)
