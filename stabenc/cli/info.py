"""`stabenc info`."""

import cmath
import json
from argparse import Namespace
from collections.abc import Iterator

import numpy as np

from stabenc.circuits.bounds import paper_bounds
from stabenc.cli.console import share_bar
from stabenc.cli.inputs import code_facts, code_label, the_code
from stabenc.codes.paulis import sparse_text
from stabenc.errors import StabencError
from stabenc.faults.distance import distance
from stabenc.synthesis.codewords import MOST_TERMS, codewords
from stabenc.synthesis.standard_form import StandardForm, standard_form

_MOST_QUBITS_SHOWN = 100
_MOST_TERMS_UNASKED = 256
_TITLES = {
    "primary": "primary generators",
    "secondary": "secondary generators",
    "seeds": "seed generators",
    "logical_x": "logical X",
    "logical_z": "logical Z",
}


def run(arguments: Namespace) -> int:
    code = the_code(arguments)
    is_asked = arguments.codewords or arguments.max_terms
    words = None
    try:
        words = codewords(code, max_terms=arguments.max_terms or (MOST_TERMS if is_asked else _MOST_TERMS_UNASKED))
    except StabencError as error:
        if is_asked:
            raise
        too_many = str(error).partition(", past")[0]
    form = standard_form(code)
    bound, tight = paper_bounds(code.n, code.d, form.b)
    operators = {key: list(map(str, getattr(code, key, None) or getattr(form, key))) for key in _TITLES}
    with share_bar("seeking the distance", is_wanted=arguments.distance) as progress:
        found = distance(code, max_work=arguments.max_work, progress=progress) if arguments.distance else None
    if arguments.json:
        shape: dict[str, object] = {
            "r": form.r,
            "b": form.b,
            "css": code.is_css,
            "bound": bound,
            "two_qubit_bound": tight,
        }
        order = {"inputs": form.inputs, "qubit_order": form.qubit_order, "pinned": code.logical_x is not None}
        listed = {
            label: {state: [value.real, value.imag] for state, value in terms.items()}
            for label, terms in (words or {}).items()
        } or None
        if found is not None:
            shape["distance"] = found.upper if found.is_exact else None
            shape |= {
                "distance_lower": found.lower,
                "distance_upper": found.upper,
                "distance_witness": str(found.witness),
            }
        generators = list(map(str, code.generators))
        print(
            json.dumps(
                {**code_facts(code), **shape, **order, "generators": generators, **operators, "codewords": listed}
            )
        )
        return 0

    print(f"{code_label(code)} ({len(code.generators)} given), {'CSS' if code.is_css else 'not CSS'}")
    print(f"n = {code.n}, k = {code.k}, b = {form.b} primary, r = {form.r} secondary")
    if found is not None:
        kind, advice = "logical operator" if code.k else "stabilizer", "" if found.is_exact else " (see --max-work)"
        print(f"{found}{advice}; the {kind} {sparse_text(found.witness)} has weight {found.upper}")
    print(f"bounds: n*d = {bound} gates, r*k + (n-1)*b = {tight} two-qubit gates")
    if code.n > _MOST_QUBITS_SHOWN and not arguments.full:
        print("\nthe standard form, seeds and logical operators are left out at this size; --full shows them")
    else:
        print("\n".join(_matrices(form)))
        for key, title in _TITLES.items():
            pinned = " (pinned)" * (key.startswith("logical") and code.logical_x is not None)
            print(f"\n{title}{pinned}:", *(operators[key] or ["none"]), sep="\n  ")
    print("\n".join(_written_out(words)) if words else f"\nnot listed: {too_many}; see --codewords and --max-terms")
    return 0


def _matrices(form: StandardForm) -> Iterator[str]:
    yield "\nstandard form, X | Z; a row is a qubit, and the columns are seeds, secondary and primary generators:"
    roles = ["input"] * form.k + ["secondary"] * form.r + ["primary"] * form.b
    cuts = [form.k, form.k + form.r]
    for qubit, role, *halves in zip(form.qubit_order, roles, np.asarray(form.x), np.asarray(form.z), strict=True):
        x, z = (" ".join(filter(None, ("".join(map(str, block)) for block in np.split(half, cuts)))) for half in halves)
        yield f"  {qubit:>4} {role:<9}  {x} | {z}"


def _written_out(words: dict[str, dict[str, complex]]) -> Iterator[str]:
    yield "\ncodewords, with qubit 0 leftmost:"
    for label, terms in words.items():
        yield f"  |{label}> = 1/sqrt({len(terms)}) times" if len(terms) > 1 else f"  |{label}> ="
        phases = {
            state: ("+ ", "+i", "- ", "-i")[round(cmath.phase(value) / (cmath.pi / 2))]
            for state, value in terms.items()
        }
        shown = [f"{phase}|{state}>" for state, phase in phases.items()]
        yield from ("    " + " ".join(shown[start : start + 4]) for start in range(0, len(shown), 4))
