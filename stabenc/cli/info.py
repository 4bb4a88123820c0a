"""The command `stabenc info`."""

import cmath
import json
from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import stim

from stabenc.base.errors import StabencError
from stabenc.base.wording import counted
from stabenc.build.encoders.codewords import MOST_TERMS, codewords
from stabenc.build.encoders.standard_form import StandardForm, standard_form
from stabenc.circuits.basis import basis_of
from stabenc.circuits.bounds import paper_bounds
from stabenc.cli.code_or_circuit import code_or_circuit
from stabenc.cli.console import share_bar
from stabenc.cli.inputs import code_facts, code_label
from stabenc.cli.statuses import SUCCESS
from stabenc.codes.code import StabilizerCode
from stabenc.codes.paulis import sparse_text
from stabenc.faults.distance import Distance, distance
from stabenc.gf2.bits import Bits

if TYPE_CHECKING:
    from stabenc.api.relabellings import Symmetries

Codewords = dict[str, dict[str, complex]]

_MOST_QUBITS_SHOWN = 100
_MOST_TERMS_UNASKED = 256
_TERMS_PER_LINE = 4
_QUARTER_TURNS = ("+ ", "+i", "- ", "-i")
_TITLES = {
    "primary": "primary generators",
    "secondary": "secondary generators",
    "seeds": "seed generators",
    "logical_x": "logical X",
    "logical_z": "logical Z",
}


def run(arguments: Namespace) -> int:
    """Describes a code. Codewords that have too many terms are left out, unless they were asked for."""
    code, is_of_circuit = code_or_circuit(arguments)
    is_asked = arguments.codewords or arguments.max_terms
    words: Codewords = {}
    too_many = ""
    try:
        words = codewords(code, max_terms=arguments.max_terms or (MOST_TERMS if is_asked else _MOST_TERMS_UNASKED))
    except StabencError as error:
        if is_asked:
            raise
        too_many = str(error).partition(", past")[0]
    form = standard_form(code)
    found = None
    if arguments.distance:
        with share_bar("seeking the distance") as progress:
            found = distance(code, max_work=arguments.max_work, progress=progress)
    group = _symmetries(code, arguments.max_work) if arguments.symmetries else None
    if arguments.json:
        more = {} if group is None else {"symmetries": group.to_dict()}
        print(json.dumps(_facts(code, form, found, words) | more))
        return SUCCESS

    print("\n".join(_outline(code, form, found)))
    is_brief = code.n > _MOST_QUBITS_SHOWN and not arguments.full
    if is_of_circuit or (code.gauge_qubits and not is_brief):  # Then the user may never have written them down.
        print("\ngenerators:", *(code.generators or ["none"]), sep="\n  ")
    if is_brief:
        print("\nthe standard form, seeds and logical operators are left out at this size; --full shows them")
    else:
        print("\n".join(_matrices(form)))
        for key, operators in _operators(code, form).items():
            pinned = " (pinned)" if key.startswith("logical") and code.logical_x is not None else ""
            print(f"\n{_TITLES[key]}{pinned}:", *(operators or ["none"]), sep="\n  ")
    print("\n".join(_written_out(words)) if words else f"\nnot listed: {too_many}; see --codewords and --max-terms")
    if group is not None:
        print(f"\n{group}")
    return SUCCESS


def _symmetries(code: StabilizerCode, max_work: float) -> "Symmetries":
    from stabenc.api.comparing import symmetries

    with share_bar("seeking symmetries") as progress:
        return symmetries(code, max_work=max_work, progress=progress)


def _operators(code: StabilizerCode, form: StandardForm) -> dict[str, list[stim.PauliString]]:
    basis = basis_of(code)
    return {
        "primary": form.primary,
        "secondary": form.secondary,
        "seeds": form.seeds,
        "logical_x": basis.xs.paulis(),
        "logical_z": basis.zs.paulis(),
    }


def _facts(code: StabilizerCode, form: StandardForm, found: Distance | None, words: Codewords) -> dict[str, object]:
    bound, tight = paper_bounds(code.n, form.r + form.b, form.b)
    facts = code_facts(code) | {"r": form.r, "b": form.b, "css": code.is_css, "bound": bound, "two_qubit_bound": tight}
    if found is not None:
        facts |= {
            "distance": found.upper if found.is_exact else None,
            "distance_lower": found.lower,
            "distance_upper": found.upper,
            "distance_witness": str(found.witness),
        }
    amplitudes = {
        label: {state: [value.real, value.imag] for state, value in terms.items()} for label, terms in words.items()
    }
    return {
        **facts,
        "inputs": form.inputs,
        "qubit_order": form.qubit_order,
        "pinned": code.logical_x is not None,
        "generators": list(map(str, code.generators)),
        **({"gauge": list(map(str, code.gauge))} if code.gauge else {}),
        **{key: list(map(str, operators)) for key, operators in _operators(code, form).items()},
        "codewords": amplitudes or None,
    }


def _outline(code: StabilizerCode, form: StandardForm, found: Distance | None) -> Iterator[str]:
    given = counted(len(code.gauge), "gauge operator") if code.gauge else len(code.generators)
    yield f"{code_label(code)} ({given} given), {'CSS' if code.is_css else 'not CSS'}"
    if code.gauge_qubits:
        yield "the standard form, bounds and codewords are with the gauge fixed as encode fixes it, which adds to d"
    yield f"n = {code.n}, k = {code.k}, b = {form.b} primary, r = {form.r} secondary"
    if found is not None:
        kind = "logical operator" if code.k else "stabilizer"
        if code.gauge_qubits:
            kind = "dressed logical operator" if code.k else "gauge operator"
        advice = "" if found.is_exact else " (see --max-work)"
        yield f"{found}{advice}; the {kind} {sparse_text(found.witness)} has weight {found.upper}"
    bound, tight = paper_bounds(code.n, form.r + form.b, form.b)
    yield f"bounds: n*d = {counted(bound, 'gate')}, r*k + (n-1)*b = {counted(tight, 'two-qubit gate')}"


def _matrices(form: StandardForm) -> Iterator[str]:
    yield "\nstandard form, X | Z; a row is a qubit, and the columns are seeds, secondary and primary generators:"
    roles = ["input"] * form.k + ["secondary"] * form.r + ["primary"] * form.b
    cuts = [form.k, form.k + form.r]
    for qubit, role, x, z in zip(form.qubit_order, roles, np.asarray(form.x), np.asarray(form.z), strict=True):
        yield f"  {qubit:>4} {role:<9}  {_in_blocks(x, cuts)} | {_in_blocks(z, cuts)}"


def _in_blocks(row: Bits, cuts: list[int]) -> str:
    return " ".join("".join(map(str, block)) for block in np.split(row, cuts) if len(block))


def _written_out(words: Codewords) -> Iterator[str]:
    yield "\ncodewords, with qubit 0 leftmost:"
    for label, terms in words.items():
        name = f"|{label}> =" if label else "the code's one state is"
        yield f"  {name} 1/sqrt({len(terms)}) times" if len(terms) > 1 else f"  {name}"
        shown = [f"{_phase_of(amplitude)}|{state}>" for state, amplitude in terms.items()]
        for start in range(0, len(shown), _TERMS_PER_LINE):
            yield "    " + " ".join(shown[start : start + _TERMS_PER_LINE])


def _phase_of(amplitude: complex) -> str:
    return _QUARTER_TURNS[round(cmath.phase(amplitude) / (cmath.pi / 2))]
