"""`memory_circuit`: a syndrome round repeated under noise."""

import warnings
from collections.abc import Sequence

import stim

from stabenc.api.accepted import AnyCircuit
from stabenc.api.encoded import EncodedOptions, Proof
from stabenc.api.proving import proved_round
from stabenc.base.arguments import as_whole_number
from stabenc.base.errors import StabencError, StabencWarning, check_choice
from stabenc.base.limits import DEFAULT_LIMITS, Limits
from stabenc.base.wording import listed
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.experiments.memory import memory_of
from stabenc.faults.kept_runs import readable_parities
from stabenc.noise.rates import check_rate

_MOST_REPEATS = 2**63 - 1  # That Stim takes.


def memory_circuit(
    code: StabilizerCode,
    round: AnyCircuit,
    rounds: int = 3,
    basis: str = "Z",
    p: float = 0.001,
    *,
    qubits: Sequence[object] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    ignore_noise: bool = False,
) -> stim.Circuit:
    """Repeats a syndrome round under noise, with local detectors and the observables, for sinter and decoders.

    The round is verified first, and one that is wrong raises `StabencError`. It may leave a Pauli frame.

    Args:
        code: The code that is kept.
        round: In any form that `verify` takes. Its ancillas are reset between rounds, if it does not do that itself.
        rounds: How many times it runs.
        basis: "Z" or "X": observable i is that logical operator of qubit i.
        p: The chance of each error: after a gate or a reset, before a measurement, and on the data before a round.
        qubits: The round's qubits in the code's order, where they are not its first.
        limits: The sizes past which the round is refused.
        ignore_noise: Whether to leave the round's own noise out instead of refusing it.

    Returns:
        A Stim circuit on the round's qubit numbers. A detector's coordinates are its generator and its round.

    Examples:
        >>> import stabenc
        >>> code = stabenc.named_code("repetition:3")
        >>> memory = stabenc.memory_circuit(code, stabenc.syndrome_circuit(code), rounds=2)
        >>> memory.num_detectors, memory.num_observables, stabenc.fault_distance(memory).upper
        (6, 1, 3)
    """
    check_is_code(code)
    rounds = as_whole_number("rounds", rounds, 1, _MOST_REPEATS)
    check_choice("basis", basis, ("Z", "X"))
    p = check_rate(p)
    reading = EncodedOptions(1, None, qubits, limits, ignore_noise, frame=True).checked()
    chunk, proof = proved_round(code, round, reading)
    if chunk.inputs != list(chunk.block.qubits):
        raise StabencError("only a round that ends on the qubits that it starts on can be repeated")
    _warn_of_unread_outcomes(proof)
    return memory_of(chunk, rounds, basis, p)


def _warn_of_unread_outcomes(proof: Proof) -> None:
    """Warns of detectors on outcomes that the round loses. Stim keeps them all, so the experiment sees more."""
    readable, channel = readable_parities(proof.screened), proof.action.channel
    if readable is not None and len(readable) < len(channel.tracker.outcomes):
        unread = [each for each in range(len(channel.tracker.outcomes)) if [each] not in readable]
        outcomes = listed(list(map(channel.names.measurement, unread)))
        cause = f"the experiment has detectors on outcomes that the round overwrites or never stores ({outcomes})"
        warnings.warn(f"{cause}, so its error rate may be lower than the round's own", StabencWarning, stacklevel=3)
