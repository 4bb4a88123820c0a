"""From a screened circuit and what is asked of it to a verdict."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import stim

from stabenc.circuits.basis import Basis
from stabenc.circuits.screening import Screened
from stabenc.codes.code import StabilizerCode
from stabenc.errors import InputError, shorten
from stabenc.verifier import diagnosis
from stabenc.verifier.proof import Images, Operators, as_operators, inverse_images, offenders, pull_back
from stabenc.verifier.verdict import Failure, Verdict


class _Demand(NamedTuple):
    """Operators that must each be the letter on their own input or, with no letter, +1 on every output."""

    role: str
    letter: str
    pulled: Images
    operators: Callable[[], Sequence[stim.PauliString]]


def judge(
    code: StabilizerCode,
    screened: Screened,
    stated: list[int] | None,
    bases: list[Basis],
    state: str | None,
    helpers: int,
) -> Verdict:
    n, k = code.n + helpers, 0 if state else code.k
    circuit = screened.preparation + screened.unitary if screened.marked else screened.unitary
    try:
        inverse = inverse_images(circuit, n)
    except (ValueError, IndexError) as error:
        raise InputError(f"Stim cannot run the circuit as a unitary: {str(error).splitlines()[0]}") from None
    stabilizers = [
        _Demand("generator", "", pull_back(inverse, as_operators(code.generators, code.n)), lambda: code.generators)
    ]
    if helpers:
        at_rest = [stim.PauliString(f"Z{qubit}") * stim.PauliString(n) for qubit in range(code.n, n)]
        stabilizers.append(_Demand("Z on helper", "", pull_back(inverse, as_operators(at_rest, n)), lambda: at_rest))
    logicals = [demand for basis in bases for demand in _logical_demands(inverse, basis, code.n, state)]

    inputs = [] if stated is None else stated
    if stated is None and k:
        carried = diagnosis.one_by_one(logicals[0].pulled) if logicals else []
        inputs = diagnosis.infer_inputs(_listed(stabilizers), carried, n, n - k, diagnosis.mask_of(screened.marked))
    failures = [
        Failure("inputs", None, f"qubit {qubit} is given as an input, but the circuit resets it")
        for qubit in sorted(screened.marked.intersection(inputs))
    ]
    if len(inputs) != k:
        cause = "its resets leave room for" if stated is None else "it is given"
        failures.append(Failure("inputs", None, f"the circuit needs {k} inputs, but {cause} {len(inputs)}"))
    input_array = np.array(inputs, np.int64)
    for demand in stabilizers + logicals:
        count = len(demand.pulled.phases)
        if demand.role.startswith("logical") and count != code.k:
            message = f"the code has k = {code.k}, but the circuit claims {count} {demand.role} operators"
            failures.append(Failure("logical_wrong", None, message))
        elif not demand.letter or len(inputs) == k:
            wrong = offenders(*demand.pulled, input_array, "XZ".index(demand.letter) if demand.letter else -1)
            failures += _explained(demand, wrong.tolist(), inputs) if len(wrong) else ()

    if not failures or not all(failure.kind.endswith("sign") for failure in failures):
        return Verdict(inputs, failures, stated is None)
    repair = diagnosis.sign_repair(_listed(stabilizers + logicals[: 1 if state else 2]), n)
    after, before = repair.after(circuit), repair.after(screened.preparation)
    after.sign = before.sign = 1
    return Verdict(inputs, failures, stated is None, after, before)


def _logical_demands(inverse: Images, basis: Basis, n: int, state: str | None) -> Iterator[_Demand]:
    rows = basis.unopened_rows
    for side, letter in enumerate("XZ"):
        if state == ("zero", "plus")[side]:
            continue
        if rows is None:
            operators = as_operators(basis.lists[side], n)
        else:
            k = len(rows) // 2
            bits = rows[side * k : side * k + k].view(np.uint8).reshape(k, 2, 4 * rows.shape[1])
            operators = Operators(bits, np.zeros(k, np.int64))
        pulled = pull_back(inverse, operators)
        yield _Demand(f"logical {letter}", "" if state else letter, pulled, lambda side=side: basis.lists[side])  # type: ignore[misc]


def _listed(demands: list[_Demand]) -> list[diagnosis.Pulled]:
    return [each for demand in demands for each in diagnosis.one_by_one(demand.pulled)]


def _explained(demand: _Demand, wrong: list[int], inputs: list[int]) -> Iterator[Failure]:
    operators, pulled, mask = demand.operators(), _listed([demand]), diagnosis.mask_of(inputs)
    for index in wrong:
        name = f"{demand.role} {index} ({shorten(operators[index])})"
        if demand.letter:
            yield diagnosis.logical_failure(name, index, pulled[index], mask, demand.letter, inputs[index])
        else:
            yield diagnosis.stabilizer_failure(name, index, pulled[index], mask)
